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
    const StopCheck stop = [&] { return !enabled_ || !wanted || context_.stopped(); };
    const Model& model = context_.model;
    const Parameters& parameters = context_.parameters;
    // Each cooling is twice as slow as the last, and without an end the first is the shortest.
    const auto repeat = [&](Effort left, Effort shortest, Effort longest, const auto& cool) {
      for (Effort run = std::isinf(left) ? shortest : left; left > 0 && !stop(); run *= 2) {
        run = std::min({run, left, longest});
        cool(run);
        share(sequence, "annealing");
        left -= run;
      }
    };
    if (model.book()) {
      Annealing search = annealing(sequence);
      repeat(effort, longest_cooling(), longest_cooling(), [&](Effort run) {
        sequence = search.run(run, parameters.annealing.heat, false, stop);
      });
    } else if (exchanges_blocks) {
      const BlocksParameters& blocks = parameters.blocks;
      const Effort longest = blocks.run_per_job * std::min(blocks.length, model.free_jobs()) + 1;
      BlockExchange search(model, blocks, next_seed());
      repeat(effort, longest, longest, [&](Effort run) { search.perturb(sequence, run, stop); });
    } else {
      const SwapsParameters& swaps = parameters.swaps;
      JobExchange search(model, swaps, next_seed());
      repeat(effort / std::max(1, model.free_jobs()), swaps.least_run, swaps.longest_run,
             [&](Effort per_job) {
               sequence = crossover(model, search.cooled(sequence, per_job, stop), sequence);
             });
    }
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

  void share(const Sequence& sequence, std::string_view cause) const {
    context_.monitor.offer(crossover(context_.model, sequence, context_.monitor.best()), cause);
  }

  const Context& context_;
  const bool enabled_ = context_.parameters.techniques.local_search;
  std::atomic<std::uint64_t> turns_ = 0;
};

}  // namespace flowlag
