#include "heuristics/improver.hpp"

#include "heuristics/block_exchange.hpp"
#include "heuristics/job_exchange.hpp"
#include "heuristics/local_search.hpp"

namespace flowlag {
namespace {

// Spends an effort on calls of `cool(effort)`, none of which gets more than the `longest`. An
// infinite effort may be stopped at any time, so its first cooling is the `shortest`, and each
// further one twice as long.
void spend_on_coolings(Effort effort, Effort shortest, Effort longest, const StopCheck& stop,
                       const std::function<void(Effort)>& cool) {
  for (Effort run = std::isinf(effort) ? shortest : effort; effort > 0 && !stop(); run *= 2) {
    run = std::min({run, effort, longest});
    cool(run);
    effort -= run;
  }
}

class InsertingImprover : public Improver {
 public:
  InsertingImprover(const Model& model, const Parameters& parameters)
      : model_(model), parameters_(parameters) {}

  Sequence descended(Sequence sequence, std::uint64_t seed, const StopCheck& stop) const override {
    LocalSearch(model_, parameters_.primal, seed, stop).descend(sequence);
    return sequence;
  }

 protected:
  [[nodiscard]] Effort unless_few_jobs(Effort first_effort) const {
    const bool few = model_.free_jobs() <= parameters_.ascent.few_jobs;
    return few ? parameters_.primal.few_effort : first_effort;
  }

  const Model& model_;
  const Parameters& parameters_;
};

class JobImprover final : public InsertingImprover {
 public:
  using InsertingImprover::InsertingImprover;

  void anneal(Sequence sequence, Effort effort, std::uint64_t seed, const StopCheck& stop,
              const Listener& listener) const override {
    const SwapsParameters& swaps = parameters_.swaps;
    JobExchange search(model_, swaps, seed);
    const Effort per_job = effort / std::max(1, model_.free_jobs());
    spend_on_coolings(per_job, swaps.least_run, swaps.longest_run, stop, [&](Effort run) {
      sequence = crossover(model_, search.cooled(sequence, run, stop), sequence);
      listener(sequence);
    });
  }
  Effort first_effort() const override { return unless_few_jobs(parameters_.swaps.first_effort); }
  bool adds_to_scouts() const override { return false; }
};

class BlockImprover final : public InsertingImprover {
 public:
  using InsertingImprover::InsertingImprover;

  void anneal(Sequence sequence, Effort effort, std::uint64_t seed, const StopCheck& stop,
              const Listener& listener) const override {
    const BlocksParameters& blocks = parameters_.blocks;
    BlockExchange search(model_, blocks, seed);
    const Effort longest = blocks.run_per_job * std::min(blocks.length, model_.free_jobs()) + 1;
    spend_on_coolings(effort, longest, longest, stop, [&](Effort run) {
      search.perturb(sequence, run, stop);
      listener(sequence);
    });
  }
  Effort first_effort() const override { return unless_few_jobs(parameters_.primal.first_effort); }
  bool adds_to_scouts() const override { return true; }
};

}  // namespace

std::unique_ptr<Improver> plain_improver(const Model& model, const Parameters& parameters) {
  if (BlockExchange::applies(model)) return std::make_unique<BlockImprover>(model, parameters);
  return std::make_unique<JobImprover>(model, parameters);
}

}  // namespace flowlag
