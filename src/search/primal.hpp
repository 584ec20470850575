// The search for better schedules, which runs between and beside the work on the bound.
// Any thread may call it.
#pragma once

#include <atomic>
#include <functional>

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

  /// Several beams with different charges for deferral, each followed by local search.
  void follow(const Branching& branching, const PlacementLosses& losses, Effort effort,
              double bytes);

 private:
  std::uint64_t next_seed() { return Random(context_.options.seed + (++turns_ << 32U)).next(); }
  void follow_once(const Branching& branching, const PlacementLosses& losses, Effort effort,
                   double bytes, std::uint64_t turn);
  void perturb_while(Sequence sequence, std::uint64_t seed,
                     const std::function<bool()>& go_on) const;

  const Context& context_;
  std::atomic<std::uint64_t> turns_ = 0;
};

}  // namespace flowlag
