// The search for better schedules, which runs between and beside the work on the bound.
// Any thread may call it.
#pragma once

#include "model/random.hpp"
#include "search/branching.hpp"
#include "search/context.hpp"

namespace flowlag {

class Primal {
 public:
  explicit Primal(const Context& context) : context_(context) {}

  /// Takes `sequence` to a local optimum.
  void descend(Sequence sequence);

  /// Iterated greedy search from the best schedule, on all threads.
  void perturb(Effort effort);

  /// Runs `work`, which keeps to one thread, while the other threads perturb.
  void perturb_beside(const std::function<void()>& work);

  /// Several beams with different charges for deferred jobs, each followed by local search.
  void follow(const Branching& branching, PlacementLosses losses, Effort effort, double bytes);

  /// The same along the grid, if there is one and memory allows. Otherwise it perturbs.
  void follow(const Grid* grid, Effort effort);

 private:
  std::uint64_t next_seed() { return Random(context_.options.seed + (++turns_ << 32U)).next(); }
  /// For so much effort, or until `wanted` is false.
  void perturb(Sequence sequence, std::uint64_t seed, Effort effort,
               const std::atomic<bool>& wanted = true) const;

  const Context& context_;
  const PrimalParameters& parameters_ = context_.parameters.primal;
  const bool enabled_ = context_.parameters.techniques.local_search;
  std::atomic<std::uint64_t> turns_ = 0;
};

}  // namespace flowlag
