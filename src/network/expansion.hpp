// How a prefix grows by one job, and how multipliers bound each of its children.
#pragma once

#include "network/lattice.hpp"
#include "network/multipliers.hpp"

namespace flowlag {

using NodeId = std::uint32_t;

struct Prefix {
  State state;
  Ticks unplaced_multipliers = 0;
  Time bound = 0;             ///< on the cost of every completion
  Ticks rank = 0;             ///< smaller is more promising
  NodeId node = 0;            ///< in the network, if there is one
  TypeId last = -1;           ///< the type placed last
  Lattice::Point point = {};  ///< in a book's lattice, while there is no network
};

/// A search's request for the children of a prefix that may lead below the cutoff.
struct Expansion {
  const Model& model;
  const Prefix& parent;
  int depth;                      ///< the number of jobs in the prefix
  std::span<const int> unplaced;  ///< per type
  Time cutoff;
  std::vector<Prefix>& children;

  /// Bounds a child, and keeps it if that is below the cutoff. The jobs after it must add a net
  /// length of at least `to_go`.
  [[gnu::always_inline]] void offer(const Multipliers& multipliers, Prefix child,
                                    Ticks to_go) const {
    child.unplaced_multipliers = parent.unplaced_multipliers - multipliers.of_type[child.last];
    child.rank = child.state.cost * multipliers.scale() + child.unplaced_multipliers +
                 multipliers.slopes[depth + 1] * child.state.backlog + to_go;
    child.bound = std::max(parent.bound, multipliers.round_up(child.rank));
    if (child.bound < cutoff) children.push_back(child);
  }
};

/// The same where `to_go` comes from a lattice, whose paths may have paid for some of it already.
class LatticeExpansion {
 public:
  LatticeExpansion(const Expansion& expansion, const Lattice& lattice,
                   const Multipliers& multipliers)
      : expansion_(expansion), lattice_(lattice), multipliers_(multipliers) {}

  [[gnu::always_inline]] void offer(Prefix child, Ticks to_go) const {
    const Model& model = expansion_.model;
    const int depth = expansion_.depth;
    child.state = model.append(expansion_.parent.state, child.last, depth);
    const bool misses_deadline = child.state.cost >= model.most_cost_per_job();
    if (misses_deadline) return;
    const Time open_weight = parents_open_weight_ - model.order(child.last).weight;
    const Time prepaid = lattice_.prepaid(depth + 1, open_weight, child.state.clock);
    expansion_.offer(multipliers_, child, to_go + multipliers_.scale() * prepaid);
  }

 private:
  Expansion expansion_;
  const Lattice& lattice_;
  const Multipliers& multipliers_;
  Time parents_open_weight_ = expansion_.model.weight_of(expansion_.unplaced);
};

}  // namespace flowlag
