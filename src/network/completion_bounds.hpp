// Completion bounds: each node's arcs, and a bound on the rest of a sequence without potentials.
//
// The plain network bound lets a prefix put off a job for free. These charge for that as it
// happens. Each type has a price of deferral that never falls from one layer to the next, and for
// any real suffix from node v of layer k,
//     its net length  >=  to_go(k)[v] + the sum of deferral(k) over its jobs.
// Proof: let to_go(k)[v] be the least, over v's arcs, of net length - deferral(k) + to_go(k + 1).
// The claim follows by induction, as the remaining jobs' deferral only grows. It holds for any
// such deferral, and for any floor under to_go that is proved in another way (see dolls.hpp).
#pragma once

#include <span>
#include <vector>

#include "network/network.hpp"

namespace flowlag {

class CompletionBounds {
 public:
  struct Edge {
    Ticks length = 0;  ///< net of the reward
    NodeId head = 0;
    TypeId type = 0;
  };

  /// For a filtered network that is not exhausted. Not to be used if stopped.
  CompletionBounds(const Network& network, bool charge_deferral, const StopCheck& stop);

  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] const PlacementLosses& losses() const { return losses_; }
  [[nodiscard]] std::span<const Edge> edges(int layer, NodeId node) const {
    const Level& level = levels_[layer];
    return {level.edges.data() + level.first_edge[node],
            level.edges.data() + level.first_edge[node + 1]};
  }
  [[nodiscard]] std::span<const Ticks> deferral(int layer) const { return levels_[layer].deferral; }
  /// Each deferral is below 2^15 of these.
  [[nodiscard]] Ticks deferral_unit() const {
    return (network_.longest() - network_.shortest()) / INT16_MAX + 1;
  }
  [[nodiscard]] std::optional<Ticks> floor(int layer) const { return levels_[layer].floor; }
  [[nodiscard]] std::span<const Ticks> to_go(int layer) const { return levels_[layer].to_go; }
  [[nodiscard]] Time lower_bound() const;

  /// Records that so_far + to_go is at least `length` for each node of the layer.
  void raise_floor(int layer, Ticks length);
  /// Raises the layer's `to_go` to what follows from the next layer's.
  void pull_back(int layer);
  /// Sorts each node's edges by length - deferral + to_go, the last two at the next layer.
  void sort_edges(int layer);

 private:
  struct Level {
    std::vector<std::uint32_t> first_edge;
    std::vector<Edge> edges;
    std::vector<Ticks> deferral;
    std::vector<Ticks> to_go;
    std::optional<Ticks> floor;
  };

  void index_edges(int layer);
  void set_deferral(std::span<const double> shares);
  void recompute(const StopCheck& stop);
  void fit_deferral(const StopCheck& stop);
  [[nodiscard]] Ticks via(int layer, const Edge& edge) const {
    return edge.length - levels_[layer].deferral[edge.type] + levels_[layer + 1].to_go[edge.head];
  }

  const Network& network_;
  PlacementLosses losses_;
  std::vector<Level> levels_;
};

}  // namespace flowlag
