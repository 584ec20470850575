// The search for better schedules, which runs between and beside the work on the bound.
#pragma once

#include <functional>

#include "model/random.hpp"
#include "search/branching.hpp"
#include "search/context.hpp"

namespace flowlag {

class Primal {
 public:
  explicit Primal(const Context& context) : context_(context), seeds_(context.options.seed) {}

  /// Takes `sequence` to a local optimum.
  void descend(Sequence sequence);

  /// Iterated greedy search from the best schedule, on all threads.
  void perturb(Effort effort);

  /// Runs `work`, which keeps to one thread, while the other threads perturb.
  void perturb_beside(const std::function<void()>& work);

  /// Several beams with different charges for lateness, each followed by local search.
  void follow(const Branching& branching, const PlacementLosses& losses, Effort effort);

  /// One such beam, on the calling thread. Any thread may call it, each with a `turn` of its own.
  void follow_once(const Branching& branching, const PlacementLosses& losses, Effort effort,
                   std::uint64_t turn) const;

 private:
  void perturb_while(Sequence sequence, std::uint64_t seed,
                     const std::function<bool()>& go_on) const;

  const Context& context_;
  Random seeds_;
};

}  // namespace flowlag
