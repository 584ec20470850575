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
#include <utility>

#include <boost/container/small_vector.hpp>

#include "network/row_kernels.hpp"

namespace flowlag {

/// Nothing that was stopped is to be read: neither a bound, nor a network that it was filtering.
class NetworkBound {
 public:
  struct Level {
    std::vector<Ticks> lengths;  ///< reduced, of the arcs into the block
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
  [[nodiscard]] const Level& level(int block) const { return levels_[block]; }
  [[nodiscard]] Level& level(int block) { return levels_[block]; }

  /// A bound on the net length of every sequence.
  [[nodiscard]] Ticks shortest() const {
    return network_.empty() ? no_path : levels_[0].so_far[0] + levels_[0].to_go[0];
  }
  /// What is left up to the ceiling.
  [[nodiscard]] double gap() const {
    return static_cast<double>(network_.limit() - 1 + network_.multipliers.scale() - shortest());
  }
  /// The shortest path over one of the arcs into a block.
  [[nodiscard]] Ticks through(int block, const Arc& arc) const {
    return level(network_.block_before(block)).so_far[arc.tail()] +
           level(block).lengths[&arc - network_.blocks[block].arcs.data()] +
           level(block).to_go[arc.head()];
  }
  /// The shortest path over a node.
  [[nodiscard]] Ticks over(int block, NodeId node) const {
    return level(block).so_far[node] + level(block).to_go[node];
  }
  /// p(node, all jobs).
  [[nodiscard]] Ticks potential(int block, NodeId node) const;

  /// Raises the block's `to_go` to what follows from the heads of its arcs.
  void pull_back(int block);

  /// Deletes the arcs and nodes of its network that lie on no path below the ceiling. For a bound
  /// without floors, which stays up to date.
  void filter(Network& network, const StopCheck& stop);

 private:
  static inline const Potentials no_potentials;

  void reduce(const Model& model, int block, std::size_t first, std::size_t end);
  void keep_arcs(int block, std::vector<Arc>& arcs, std::span<const NodeId> new_tails,
                 std::span<const NodeId> new_heads);
  void push_on(int block);

  const Network& network_;
  const Potentials& potentials_;
  std::vector<Level> levels_;
};

/// The bound to_go(v) + p(v, S) on what follows each child of a prefix.
class ChildBounds {
 public:
  ChildBounds(const NetworkBound& bound, const Expansion& expansion)
      : types_(expansion.model.types()),
        unplaced_(expansion.unplaced),
        potentials_(bound.potentials()),
        open_(potentials_.row_size) {
    const int heads = bound.network().block_at(expansion.depth + 1);
    to_go_ = bound.level(heads).to_go.data();
    rows_ = potentials_.row(heads, 0);
    if (open_.empty()) return;
    for (TypeId id = 0; id < std::ssize(types_); ++id) {
      for (int copy = 0; copy < unplaced_[id]; ++copy) open_[next_job(id) + copy] = 1;
    }
  }

  /// For an arc from the prefix's node whose type has a job left.
  [[gnu::always_inline]] Ticks after(const Arc& arc) {
    if (rows_ == nullptr) return to_go_[arc.head()];
    const Potential* const row = rows_ + arc.head() * potentials_.stride;
    if (row != std::exchange(last_row_, row))
      sum_ = std::inner_product(open_.data(), open_.data() + open_.size(), row, 0);
    return to_go_[arc.head()] + potentials_.unit * (sum_ - row[next_job(arc.type())]);
  }

 private:
  // Identical jobs keep their order, as in the enumerations, so the last ones are open.
  [[nodiscard]] int next_job(TypeId id) const {
    return types_[id].first_slot + types_[id].count - unplaced_[id];
  }

  std::span<const JobType> types_;
  std::span<const int> unplaced_;
  const Potentials& potentials_;
  boost::container::small_vector<Potential, max_row_size> open_;  // per job, 1 if it is unplaced
  const Ticks* to_go_ = nullptr;
  const Potential* rows_ = nullptr;
  const Potential* last_row_ = nullptr;
  std::int32_t sum_ = 0;  // of the open jobs in that row
};

}  // namespace flowlag
