// The plain problem's network. Its blocks are the layers 0 to n: the nodes after so many jobs. The
// root is the only node of layer 0, and every node of layer n is an end. A node holds a range of
// backlogs within one cell.
#pragma once

#include "network/network.hpp"

namespace flowlag {

class LayeredNetwork final : public Network {
 public:
  /// As yet without any node, and with cells that are 2^`cell_bits` wide.
  LayeredNetwork(const Model& model, Multipliers multipliers, Time ceiling, int cell_bits)
      : Network(std::move(multipliers), ceiling, model.size() + 1, 1),
        backlogs(model.size() + 1),
        cell_bits_(cell_bits) {}

  std::vector<std::vector<BacklogRange>> backlogs;  ///< per layer and node

  [[nodiscard]] int jobs() const { return last_block(); }
  [[nodiscard]] bool holds(int layer, NodeId node, Time backlog) const {
    const BacklogRange range = backlogs[layer][node];
    return range.low <= backlog && backlog <= range.high;
  }

  [[nodiscard]] NodeId first_end() const override { return 0; }
  [[nodiscard]] std::vector<Span> spans() const override;
  [[nodiscard]] std::vector<NodeBand> bands() const override;
  /// Its least backlog.
  [[nodiscard]] double coordinate(int layer, NodeId node) const override {
    return static_cast<double>(backlogs[layer][node].low);
  }
  [[nodiscard]] int cell_bits() const override { return cell_bits_; }
  [[nodiscard]] double locality() const override;

  [[nodiscard]] std::unique_ptr<Network> clone() const override {
    return std::make_unique<LayeredNetwork>(*this);
  }
  [[nodiscard]] std::unique_ptr<Network> split(const Model& model,
                                               std::span<const Stretch> stretches,
                                               std::size_t most_arcs,
                                               const StopCheck& stop) const override;
  void keep_nodes(int layer, std::span<const NodeId> kept_before) override;

  /// Adds deferral (see deferral.hpp).
  void prepare_search(const Model& model, const Parameters& parameters,
                      std::shared_ptr<NetworkBound>& bound, const StopCheck& stop) override;
  void expand(const NetworkBound& bound, Expansion expansion) const override;
  [[nodiscard]] PlacementLosses placement_losses(const Model& model,
                                                 const StopCheck& stop) const override;

 private:
  int cell_bits_;
};

/// For the steps that only the plain problem has. Throws std::bad_cast for any other network.
inline LayeredNetwork& as_layered(Network& network) {
  return dynamic_cast<LayeredNetwork&>(network);
}
inline const LayeredNetwork& as_layered(const Network& network) {
  return dynamic_cast<const LayeredNetwork&>(network);
}

/// Of a layered network that is filtered and not empty; infinite where there is no such arc. An
/// arc's `local` loss is what it has beyond the mean of its two nodes' losses, and so leaves out
/// the way there and back.
[[nodiscard]] PlacementLosses placement_losses_under(const NetworkBound& bound, bool local);

}  // namespace flowlag
