// The bound that every search reads: shortest paths in a network, under a table of potentials.
//
// With one multiplier per job, a mix of paths can place a job twice on one path and never on
// another. So each node v also has a potential p(v, j) per job, and p(v, S) is their sum over a set
// of jobs. An arc from u to v that places job t gets the reduced length
//     net length - p(u, t) - the sum over all other jobs j of max(0, p(u, j) - p(v, j)).
// If S holds the jobs that a sequence places after u, then term by term
//     net length + p(v, S - t)  >=  reduced length + p(u, S).
// Adding this up along the sequence, for any node v on it with the jobs S still to come:
//     the net length after v   >=  to_go(v) + p(v, S),
//     the net length before v  >=  so_far(v) - p(v, S),
// where both labels are shortest paths in reduced lengths, and so_far starts at p(root, all jobs).
// That holds for any potentials, and for any floor under to_go that is proved in another way. Of
// identical jobs, an arc is taken to place the one that makes it shortest.
#pragma once

#include <optional>

#include "network/grid.hpp"
#include "network/row_kernels.hpp"

namespace flowlag {

/// Nothing that was stopped is to be read: neither a bound, nor a network that it was filtering.
class NetworkBound {
 public:
  struct Level {
    std::vector<Ticks> lengths;  ///< reduced, of the arcs into the layer
    std::vector<Ticks> so_far;
    std::vector<Ticks> to_go;
  };

  /// Per position, the limit below which a search has raised `to_go`.
  std::vector<std::optional<Ticks>> searched;

  NetworkBound(const Model& model, const Network& network, const Potentials& potentials,
               const StopCheck& stop);
  NetworkBound(const Model& model, const Network& network, const StopCheck& stop)
      : NetworkBound(model, network, no_potentials, stop) {}

  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] const Potentials& potentials() const { return potentials_; }
  [[nodiscard]] const Level& level(int layer) const { return at_layer(levels_, layer); }
  [[nodiscard]] Level& level(int layer) { return at_layer(levels_, layer); }

  /// A bound on the net length of every sequence.
  [[nodiscard]] Ticks shortest() const {
    return network_.empty() ? no_path : levels_[0].so_far[0] + levels_[0].to_go[0];
  }
  /// What is left up to the ceiling.
  [[nodiscard]] double gap() const {
    return static_cast<double>(network_.limit() - 1 + network_.multipliers.scale() - shortest());
  }
  /// The shortest path over one of the arcs into a layer.
  [[nodiscard]] Ticks through(int layer, const Arc& arc) const {
    return level(layer - 1).so_far[arc.tail()] +
           level(layer).lengths[&arc - network_.layer(layer).arcs.data()] +
           level(layer).to_go[arc.head()];
  }
  /// p(node, all jobs).
  [[nodiscard]] Ticks potential(int layer, NodeId node) const;
  /// Of a filtered network that is neither empty nor flat. Infinite where there is no such arc. An
  /// arc's `local` loss is beyond the mean of its two nodes', and so leaves out the way there and
  /// back.
  [[nodiscard]] PlacementLosses placement_losses(bool local = false) const;

  /// Raises the layer's `to_go` to what follows from the next layer's.
  void pull_back(int layer);

  /// Deletes the arcs and nodes of its network that lie on no path below the ceiling. For a bound
  /// without floors, which stays up to date.
  void filter(Network& network, const StopCheck& stop);

 private:
  static inline const Potentials no_potentials;

  void reduce(const Model& model, int layer);
  void push_on(int layer);

  const Network& network_;
  const Potentials& potentials_;
  std::vector<Level> levels_;
};

}  // namespace flowlag
