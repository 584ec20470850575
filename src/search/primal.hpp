// Local search for better schedules, which runs between and beside the work on the bound.
// Any thread may call it.
#pragma once

#include <tbb/task_group.h>

#include "heuristics/improver.hpp"
#include "heuristics/local_search.hpp"
#include "search/context.hpp"
#include "system/tasks.hpp"

namespace flowlag {

class Primal {
 public:
  Primal(const Context& context, std::unique_ptr<Improver> improver)
      : context_(context), improver_(std::move(improver)) {}

  [[nodiscard]] const Improver& improver() const { return *improver_; }

  std::uint64_t next_seed() { return Random(context_.options.seed + (++turns_ << 32U)).next(); }

  /// Takes `sequence` to a local optimum.
  Sequence descend(Sequence sequence, std::string_view cause = "local search") {
    if (enabled_)
      sequence = improver_->descended(std::move(sequence), next_seed(), context_.stop());
    share(sequence, cause);
    return sequence;
  }

  /// Annealing, for so much effort or until it is no longer `wanted`.
  void perturb(Sequence sequence, Effort effort, const std::atomic<bool>& wanted = true) {
    const StopCheck stop = [&] { return !enabled_ || !wanted || context_.stopped(); };
    improver_->anneal(std::move(sequence), effort, next_seed(), stop,
                      [&](const Sequence& cooled) { return share(cooled, "annealing"); });
  }

  /// The same from the best schedule, on all threads.
  void perturb(Effort effort) {
    for_each_rival(context_.threads,
                   [&](int) { perturb(context_.monitor.best(), effort / context_.threads); });
  }

  /// For a first target, before there is a bound to follow.
  void perturb_first() { perturb(improver_->first_effort() * context_.model.free_jobs()); }

  /// Runs `work`, which keeps to one thread, while the other threads perturb.
  void perturb_beside(const std::function<void()>& work) {
    std::atomic<bool> working = true;
    tbb::task_group helpers;
    for (int thread = 1; thread < context_.threads && !TaskMeter::active; ++thread)
      helpers.run([&] { perturb(context_.monitor.best(), INFINITY, working); });
    helpers.run_and_wait([&] {
      const auto finish = [](std::atomic<bool>* flag) { *flag = false; };
      const std::unique_ptr<std::atomic<bool>, decltype(finish)> guard(&working);
      work();
    });
  }

  /// Offers it with the better parts of the best schedule, and returns that.
  Sequence share(const Sequence& sequence, std::string_view cause) const {
    Sequence merged = crossover(context_.model, sequence, context_.monitor.best());
    context_.monitor.offer(merged, cause);
    return merged;
  }

 private:
  const Context& context_;
  std::unique_ptr<Improver> improver_;
  const bool enabled_ = context_.parameters.techniques.local_search;
  std::atomic<std::uint64_t> turns_ = 0;
};

}  // namespace flowlag
