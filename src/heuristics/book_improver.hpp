// The local search of an order book: which coolings (see annealing.hpp) follow each other.
//
// Longer coolings soon stop paying. So after a first one of the whole sequence, each round cuts it
// into segments at random, and gives each a short one of its own.
#pragma once

#include "heuristics/annealing.hpp"
#include "heuristics/improver.hpp"

namespace flowlag {

class BookImprover final : public Improver {
 public:
  BookImprover(const Model& model, const Parameters& parameters);

  Sequence descended(Sequence sequence, std::uint64_t seed, const StopCheck& stop) const override;
  void anneal(Sequence sequence, Effort effort, std::uint64_t seed, const StopCheck& stop,
              const Listener& listener) const override;
  Effort first_effort() const override { return parameters_.primal.first_effort; }
  bool adds_to_scouts() const override { return true; }

  /// One cooling of a sequence in which each job is only roughly in its place.
  [[nodiscard]] Sequence cooled(Sequence sequence, Effort per_job, std::uint64_t seed,
                                const StopCheck& stop) const;
  /// With a lower total completion time, and no higher objective.
  [[nodiscard]] Sequence polished(Sequence sequence, std::uint64_t seed,
                                  const StopCheck& stop) const;

 private:
  /// Its heat is in typical costs, and its ramp a share of the longest.
  [[nodiscard]] CoolingPlan cooling(Effort per_job, double heat, double ramp, Random& random) const;

  const Model& model_;
  const Parameters& parameters_;
  const AnnealingParameters& limits_ = parameters_.annealing;
  QuickTiming timing_;
  double typical_cost_;  // of a move between neighbours
  double leap_ = 1;      // a factor on the heat
};

}  // namespace flowlag
