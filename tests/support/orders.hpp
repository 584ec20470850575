// Every sequence of a small instance, so that no lucky optimum can hide a fault in a bound.
#pragma once

#include <algorithm>

#include "network/grid_relaxation.hpp"
#include "solver/known_solution.hpp"
#include "support/cases.hpp"
#include "support/catch.hpp"
#include "support/oracle.hpp"

namespace flowlag {

struct Priced {
  Time cost;
  Sequence sequence;

  auto operator<=>(const Priced&) const = default;
};

// Every order of types that the model allows, the cheapest first, priced by the oracle.
inline std::vector<Priced> all_orders(const Instance& instance, const Model& model) {
  std::vector<TypeId> order;
  for (const JobId job : model.fixed_order()) order.push_back(model.type_of(job));
  const auto first = order.begin() + model.first_free();
  const auto end = order.begin() + model.end_free();
  std::sort(first, end);
  std::vector<Priced> orders;
  do {
    const Sequence sequence = model.sequence_of(order);
    orders.push_back({model.cost_from(oracle::objective(instance, sequence)), sequence});
  } while (std::next_permutation(first, end));
  std::sort(orders.begin(), orders.end());
  return orders;
}

inline bool admits_all(const Branching& branching, std::span<const Priced> orders) {
  return std::all_of(orders.begin(), orders.end(), [&](const Priced& priced) {
    return priced.cost >= branching.ceiling() || admits(branching, priced.sequence);
  });
}

// One time in four, with fixed jobs.
inline Model random_model(Dice& dice, const Instance& instance) {
  const FixedJobs fixed = random_fixed_jobs(dice, instance);
  return Model(instance, fixed.first, fixed.last);
}

inline GridRelaxation somewhat_optimised(const Model& model, int cells, Time target, int steps) {
  static const Parameters parameters;
  GridRelaxation ascent(model, sorting_bound(model), cells, parameters);
  for (; steps > 0; --steps) ascent.step(target, never_stop);
  ascent.settle(never_stop);
  return ascent;
}

}  // namespace flowlag
