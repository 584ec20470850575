// Local search for better schedules, which runs between and beside the work on the bound.
// Any thread may call it.
#pragma once

#include <tbb/parallel_for.h>
#include <tbb/task_group.h>

#include "heuristics/annealing.hpp"
#include "heuristics/block_exchange.hpp"
#include "heuristics/job_exchange.hpp"
#include "heuristics/local_search.hpp"
#include "search/context.hpp"

namespace flowlag {

class Primal {
 public:
  explicit Primal(const Context& context)
      : exchanges_blocks(BlockExchange::applies(context.model)), context_(context) {}

  const bool exchanges_blocks;  ///< in place of single jobs

  std::uint64_t next_seed() { return Random(context_.options.seed + (++turns_ << 32U)).next(); }

  /// Takes `sequence` to a local optimum.
  Sequence descend(Sequence sequence, std::string_view cause = "local search") {
    const Model& model = context_.model;
    if (enabled_ && !model.book())
      LocalSearch(model, context_.parameters.primal, next_seed(), context_.stop())
          .descend(sequence);
    if (enabled_ && model.book())
      sequence = annealing(sequence).run(longest_cooling() / 20, 0, false, context_.stop());
    share(sequence, cause);
    return sequence;
  }

  /// Annealing, for so much effort or until it is no longer `wanted`.
  void perturb(Sequence sequence, Effort effort, const std::atomic<bool>& wanted = true) {
    if (context_.model.book()) return anneal(sequence, effort, wanted);
    if (exchanges_blocks) return exchange_blocks(sequence, effort, wanted);
    exchange_jobs(sequence, effort, wanted);
  }

  /// The same from the best schedule, on all threads.
  void perturb(Effort effort) {
    tbb::parallel_for(0, context_.threads,
                      [&](int) { perturb(context_.monitor.best(), effort / context_.threads); });
  }

  /// For a first target, before there is a bound to follow.
  void perturb_first() {
    const Parameters& parameters = context_.parameters;
    const int jobs = context_.model.free_jobs();
    if (context_.model.book()) return perturb(parameters.primal.first_effort * jobs);
    if (jobs <= parameters.ascent.few_jobs) return perturb(parameters.primal.few_effort * jobs);
    perturb((exchanges_blocks ? parameters.primal.first_effort : parameters.swaps.first_effort) *
            jobs);
  }

  /// Runs `work`, which keeps to one thread, while the other threads perturb.
  void perturb_beside(const std::function<void()>& work) {
    std::atomic<bool> working = true;
    tbb::task_group helpers;
    for (int thread = 1; thread < context_.threads; ++thread)
      helpers.run([&] { perturb(context_.monitor.best(), INFINITY, working); });
    helpers.run_and_wait([&] {
      const auto finish = [](std::atomic<bool>* flag) { *flag = false; };
      const std::unique_ptr<std::atomic<bool>, decltype(finish)> guard(&working);
      work();
    });
  }

 private:
  [[nodiscard]] Effort longest_cooling() const {
    return context_.parameters.annealing.run_per_job * context_.model.free_jobs() + 1;
  }

  Annealing annealing(const Sequence& sequence) {
    return {context_.model, context_.parameters, next_seed(), sequence};
  }

  void anneal(const Sequence& sequence, Effort effort, const std::atomic<bool>& wanted) {
    const StopCheck stop = [&] { return !wanted || context_.stopped(); };
    Annealing search = annealing(sequence);
    for (; enabled_ && effort > 0 && !stop(); effort -= longest_cooling()) {
      share(search.run(std::min(effort, longest_cooling()), context_.parameters.annealing.heat,
                       false, stop),
            "annealing");
    }
  }

  void exchange_blocks(Sequence sequence, Effort effort, const std::atomic<bool>& wanted) {
    const StopCheck stop = [&] { return !wanted || context_.stopped(); };
    const BlocksParameters& parameters = context_.parameters.blocks;
    const Effort longest =
        parameters.run_per_job * std::min(parameters.length, context_.model.free_jobs()) + 1;
    BlockExchange search(context_.model, parameters, next_seed());
    for (; enabled_ && effort > 0 && !stop(); effort -= longest) {
      search.perturb(sequence, std::min(effort, longest), stop);
      share(sequence, "annealing");
    }
  }

  // If the effort has no end, each cooling is twice as slow as the last.
  void exchange_jobs(Sequence sequence, Effort effort, const std::atomic<bool>& wanted) {
    const StopCheck stop = [&] { return !wanted || context_.stopped(); };
    const SwapsParameters& parameters = context_.parameters.swaps;
    JobExchange search(context_.model, parameters, next_seed());
    Effort left = effort / std::max(1, context_.model.free_jobs());
    for (Effort run = std::isinf(left) ? parameters.least_run : left;
         enabled_ && left > 0 && !stop(); run *= 2) {
      run = std::min({run, left, parameters.longest_run});
      sequence = crossover(context_.model, search.cooled(sequence, run, stop), sequence);
      share(sequence, "annealing");
      left -= run;
    }
  }

  void share(const Sequence& sequence, std::string_view cause) const {
    context_.monitor.offer(crossover(context_.model, sequence, context_.monitor.best()), cause);
  }

  const Context& context_;
  const bool enabled_ = context_.parameters.techniques.local_search;
  std::atomic<std::uint64_t> turns_ = 0;
};

}  // namespace flowlag
