// Whole solves against the oracle, with random techniques, threads and limits.
#include <set>

#include <tbb/global_control.h>

#include "solver/solve.hpp"
#include "support/cases.hpp"
#include "support/catch.hpp"
#include "support/oracle.hpp"

namespace flowlag {
namespace {

// An instance with its answer, against which each step of a solve is checked.
struct Trial {
  Trial(Instance jobs, Parameters chosen, Options wanted, const FixedJobs& fixed = {})
      : instance(std::move(jobs)), parameters(std::move(chosen)), options(std::move(wanted)) {
    options.first = fixed.first;
    options.last = fixed.last;
    parameters.known_solution = oracle::best_sequence(instance, fixed.first, fixed.last);
    optimum = oracle::objective(instance, parameters.known_solution);
  }

  // Without the memo, a weak bound leaves nearly all permutations to visit.
  static Trial random(Dice& dice, std::uint64_t seed) {
    const Parameters parameters = random_parameters(dice);
    const Instance instance =
        random_instance(dice, dice.up_to(parameters.techniques.memo ? 13 : 8));
    const Options options{.threads = dice.one_of({1, 1, 1, 2, 3, 4}), .seed = seed};
    return {instance, parameters, options, random_fixed_jobs(dice, instance)};
  }

  [[nodiscard]] Result truthful_result() const {
    Result result = solve(instance, options, parameters);
    REQUIRE(result.objective == oracle::objective(instance, result.sequence));
    REQUIRE(result.sequence.size() == instance.size());
    REQUIRE(keeps(result.sequence, {options.first, options.last}));
    REQUIRE(result.lower_bound <= optimum);
    REQUIRE(result.optimal() == (result.stop_reason == StopReason::proved));
    return result;
  }

  void require_proof() const {
    const Result result = truthful_result();
    REQUIRE(result.optimal());
    REQUIRE(result.objective == optimum);
  }

  Instance instance;
  Parameters parameters;
  Options options;
  Time optimum = 0;
};

}  // namespace

TEST_CASE("every mix of techniques proves the oracle's optimum", "[pruning][oracle]") {
  const tbb::global_control more_than_cores(tbb::global_control::max_allowed_parallelism, 4);
  for (const auto seed : seeds(2000)) {
    Dice dice(seed);
    Trial trial = Trial::random(dice, seed);
    if (dice.chance(50)) trial.parameters.upper_bound = trial.optimum + 1;
    if (trial.instance.size() <= 8 && dice.chance(10)) trial.options.bound = Bound::pmtn;
    INFO(seed << " " << describe(trial.instance));
    trial.require_proof();
  }
}

// Here the potentials reach their longest turn and gain no more, so only a search can finish.
TEST_CASE("a step whose turns have stopped growing does not starve the rest", "[oracle]") {
  const std::vector<std::array<Time, 5>> rows{
      {0, 51, 0, 14, 0}, {0, 0, 1, 0, 3},  {0, 24, 0, 13, 0},  {19, 0, 7, 0, 15},
      {1, 68, 6, 18, 0}, {0, 50, 0, 8, 0}, {0, 0, 7, 13, 20},  {0, 0, 1, 17, 0},
      {0, 81, 3, 0, 5},  {14, 0, 0, 0, 0}, {16, 70, 1, 14, 0}, {0, 100, 0, 0, 7}};
  std::vector<Job> jobs;
  jobs.reserve(rows.size());
  for (const auto& [p1, lag, p2, setup1, setup2] : rows)
    jobs.push_back({.p1 = p1, .lag = lag, .p2 = p2, .setup1 = setup1, .setup2 = setup2});
  Trial trial(Instance(jobs, LagKind::min, {0, 5}), stirred_parameters(),
              {.time_limit = 60, .threads = 1, .seed = 8804});
  TechniquesParameters& techniques = trial.parameters.techniques;
  techniques.sorting = techniques.narrower_cells = techniques.suffixes = false;
  trial.parameters.ascent = {.most_cells = 4, .most_steps = 1};
  trial.parameters.upper_bound = trial.optimum + 1;
  trial.require_proof();
}

// Here a division leaves two subproblems that run side by side, and no tree fits in half the
// memory.
TEST_CASE("a solve ends even if its subproblems share too little memory", "[oracle]") {
  const tbb::global_control more_than_cores(tbb::global_control::max_allowed_parallelism, 4);
  const Instance instance({{51, 502, 69, {}, {}, 34, 290},
                           {63, 272, 22, {}, {}, 2, 12},
                           {25, 312, 49, {}, {}, 36, 223},
                           {96, 375, 86, {}, {}, 85, 210},
                           {8, 690, 2, {}, {}, 66, 25},
                           {74, 518, 62, {}, {}, 7, 146},
                           {90, 373, 25, {}, {}, 33, 253}},
                          LagKind::min, {73, 402});
  // A time limit would ask it to go on, so a hang is ended from outside.
  std::atomic<bool> cancel = false;
  Options options{.threads = 4, .seed = 11048};
  options.memory_limit = 0.3;
  options.cancel = &cancel;
  options.on_progress = [&](const Progress& progress) { cancel = progress.seconds > 60; };
  Trial trial(instance, stirred_parameters(), options);
  TechniquesParameters& techniques = trial.parameters.techniques;
  techniques.memo = techniques.splitting = techniques.enumeration = false;
  trial.parameters.ascent = {.most_cells = 1, .most_steps = 30};
  const Result result = trial.truthful_result();
  REQUIRE((result.optimal() || result.stop_reason == StopReason::memory_limit));
}

TEST_CASE("potentials, splits and divisions prove the oracle's optimum under long lags",
          "[pruning][oracle]") {
  const tbb::global_control more_than_cores(tbb::global_control::max_allowed_parallelism, 4);
  std::set<std::string> causes;
  for (const auto seed : seeds(300)) {
    Dice dice(seed);
    std::vector<Job> jobs(dice.between(7, 11));
    for (Job& job : jobs) {
      job.p1 = dice.between(1, 10);
      job.lag = dice.between(0, 60);
      job.p2 = dice.between(1, 10);
    }
    const Instance instance(jobs, dice.chance(70) ? LagKind::min : LagKind::exact);
    Options options{.threads = dice.one_of({1, 2, 4}), .seed = seed};
    options.on_progress = [&](const Progress& now) { causes.emplace(now.cause); };
    INFO(seed << " " << describe(instance));
    Trial trial(instance, stirred_parameters(), options);
    trial.parameters.techniques.dolls = false;
    trial.parameters.techniques.splitting = dice.chance(80);
    trial.parameters.techniques.enumeration = dice.chance(80);
    trial.parameters.ascent.most_cells = dice.one_of({16, 1024, 1024});
    trial.parameters.upper_bound = trial.optimum + dice.one_of({1, 1, 30});
    trial.require_proof();
  }
  if (seeds(300).size() < 100) return;  // too few to meet every step
  for (const char* step : {"potentials", "splitting", "division", "enumeration"}) {
    INFO(step);
    CHECK(causes.contains(step));
  }
}

TEST_CASE("the default solver proves the oracle's optimum at 14 to 16 jobs", "[oracle]") {
  for (const auto seed : seeds(30)) {
    Dice dice(seed);
    const Instance instance = random_instance(dice, static_cast<int>(dice.between(14, 16)));
    INFO(seed << " " << describe(instance));
    const bool heuristics = dice.chance(50);
    Trial(instance, {.techniques = {.heuristics = heuristics, .local_search = heuristics}}, {},
          random_fixed_jobs(dice, instance))
        .require_proof();
  }
}

TEST_CASE("a solve that is cut short anywhere still tells the truth", "[pruning][oracle]") {
  const tbb::global_control more_than_cores(tbb::global_control::max_allowed_parallelism, 4);
  for (const auto seed : seeds(1500)) {
    Dice dice(seed);
    Trial trial = Trial::random(dice, seed);
    const Instance& instance = trial.instance;
    Options& options = trial.options;
    RandomLimit drawn(dice, options, {1e-6, 0.01, 0.3, 2.0});
    const StopReason limit = drawn.reason();
    if (limit == StopReason::memory_limit && instance.size() > 9) options.memory_limit = 8;
    INFO(seed << " " << describe(instance));
    const Result result = trial.truthful_result();
    REQUIRE((result.optimal() || result.stop_reason == limit));
    REQUIRE(result.nodes <= options.node_limit.value_or(UINT64_MAX));
    if (limit == StopReason::gap) REQUIRE(result.gap <= options.gap);
  }
}

}  // namespace flowlag
