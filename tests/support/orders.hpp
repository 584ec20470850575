// Every sequence of a small instance, so that no lucky optimum can hide a fault in a bound.
#pragma once

#include <algorithm>

#include "network/grid_ascent.hpp"
#include "search/branching.hpp"
#include "support/catch.hpp"
#include "support/oracle.hpp"

namespace flowlag {

struct Priced {
  Time cost;
  std::vector<TypeId> order;

  auto operator<=>(const Priced&) const = default;
};

// Every order of types, the cheapest first, priced by the oracle.
inline std::vector<Priced> all_orders(const Instance& instance, const Problem& problem) {
  std::vector<TypeId> order;
  for (TypeId id = 0; id < problem.type_count(); ++id) {
    order.insert(order.end(), problem.types()[id].count, id);
  }
  std::vector<Priced> orders;
  do {
    orders.push_back(
        {problem.cost_from(oracle::objective(instance, problem.sequence_of(order))), order});
  } while (std::next_permutation(order.begin(), order.end()));
  std::sort(orders.begin(), orders.end());
  return orders;
}

// Whether the branching lets the order through, with no bound on the way above its cost.
inline bool admits(const Problem& problem, const Branching& branching, const Priced& priced) {
  std::vector<int> unplaced = problem.counts();
  Prefix prefix = branching.root();
  std::vector<Prefix> children;
  for (int depth = 0; depth < problem.size(); ++depth) {
    children.clear();
    branching.expand(prefix, depth, unplaced, priced.cost + 1, children);
    std::erase_if(children, [&](const Prefix& child) { return child.last != priced.order[depth]; });
    if (children.size() != 1) return false;
    prefix = children[0];
    --unplaced[prefix.last];
  }
  return prefix.state.cost == priced.cost;
}

inline bool admits_all(const Problem& problem, const Branching& branching,
                       std::span<const Priced> orders) {
  return std::all_of(orders.begin(), orders.end(), [&](const Priced& priced) {
    return priced.cost >= branching.ceiling() || admits(problem, branching, priced);
  });
}

inline void optimise_somewhat(const Problem& problem, Grid& grid, Time target, int steps) {
  GridAscent ascent(problem, sorting_bound(problem), grid);
  while (ascent.steps() < steps) ascent.step(target, never_stop);
  REQUIRE(ascent.settle(never_stop));
}

}  // namespace flowlag
