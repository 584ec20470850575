// A book's network has machine 1's time as its clock, and no use for the position. So it is flat:
// one block, whose arcs lead from its nodes to later ones, from the root to one end that comes
// last.
//
// A node is a point of the lattice, with a count of the jobs that have just stayed at that point.
// The count keeps the network free of cycles. Both make up the node's place, which rises along
// arcs.
#pragma once

#include "network/network.hpp"

namespace flowlag {

class FlatNetwork final : public Network {
 public:
  /// As yet without any node. The lattice must outlive it.
  FlatNetwork(const Lattice& lattice, Multipliers multipliers, Time ceiling)
      : Network(std::move(multipliers), ceiling, 1, 0),
        lattice_(lattice),
        places_per_period_(lattice.places_per_period()) {}

  [[nodiscard]] const Lattice& lattice() const { return lattice_; }
  [[nodiscard]] std::vector<Node>& nodes() { return blocks[0].nodes; }
  [[nodiscard]] const std::vector<Node>& nodes() const { return blocks[0].nodes; }
  [[nodiscard]] std::vector<Arc>& arcs() { return blocks[0].arcs; }
  [[nodiscard]] const std::vector<Arc>& arcs() const { return blocks[0].arcs; }
  [[nodiscard]] NodeId end() const { return static_cast<NodeId>(nodes().size() - 1); }
  /// 0 for the root, and else from 1 to n up to the end, which has n + 1.
  [[nodiscard]] int period(NodeId node) const {
    return node == 0 ? 0 : static_cast<int>(1 + nodes()[node].place / places_per_period_);
  }
  /// Whether a sequence can take an arc at a position. Paths have any number of jobs, but a
  /// sequence reaches the end with its last job, and keeps the fixed ones in their places.
  [[nodiscard]] bool allows(const Model& model, TypeId id, NodeId head, int position) const {
    const bool last_job = position + 1 == model.size();
    return (head == end()) == last_job && model.fits(id, position);
  }

  [[nodiscard]] NodeId first_end() const override { return end(); }
  [[nodiscard]] std::vector<Span> spans() const override;
  [[nodiscard]] std::vector<NodeBand> bands() const override;
  [[nodiscard]] double coordinate(int /*block*/, NodeId node) const override {
    return static_cast<double>(nodes()[node].place);
  }
  /// A node is a single point.
  [[nodiscard]] int cell_bits() const override { return 0; }
  /// Every arc serves at every position.
  [[nodiscard]] double locality() const override { return 0; }

  [[nodiscard]] std::unique_ptr<Network> clone() const override {
    return std::make_unique<FlatNetwork>(*this);
  }
  [[nodiscard]] std::unique_ptr<Network> split(const Model& model,
                                               std::span<const Stretch> stretches,
                                               std::size_t most_arcs,
                                               const StopCheck& stop) const override;

  void prepare_search(const Model& model, const Parameters& parameters,
                      std::shared_ptr<NetworkBound>& bound, const StopCheck& stop) override;
  void expand(const NetworkBound& bound, Expansion expansion) const override;
  [[nodiscard]] PlacementLosses placement_losses(const Model& model,
                                                 const StopCheck& /*stop*/) const override {
    return no_placement_losses(model);
  }

 private:
  const Lattice& lattice_;
  Time places_per_period_;
};

/// For the steps that only a book has. Throws std::bad_cast for any other network.
inline const FlatNetwork& as_flat(const Network& network) {
  return dynamic_cast<const FlatNetwork&>(network);
}

}  // namespace flowlag
