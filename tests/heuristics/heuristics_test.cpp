#include <algorithm>
#include <array>
#include <numeric>

#include "flowlag/flowlag.hpp"
#include "heuristics/block_exchange.hpp"
#include "heuristics/job_exchange.hpp"
#include "heuristics/local_search.hpp"
#include "heuristics/move.hpp"
#include "support/cases.hpp"
#include "support/catch.hpp"
#include "support/oracle.hpp"

namespace flowlag {
namespace {

constexpr std::array rules{Rule::h1, Rule::h2, Rule::h3, Rule::h4, Rule::h5, Rule::h6};

// The heuristics as the paper defines them, with every insertion priced from scratch.
Sequence by_definition(const Instance& instance, Rule rule) {
  Sequence waiting(instance.size());
  std::iota(waiting.begin(), waiting.end(), 0);
  Sequence sequence;
  while (!waiting.empty()) {
    Sequence whole = sequence;
    whole.insert(whole.end(), waiting.begin(), waiting.end());
    const ScheduledJob last =
        sequence.empty()
            ? ScheduledJob{.end1 = instance.ready().machine1, .end2 = instance.ready().machine2}
            : evaluate(instance, whole).schedule[sequence.size() - 1];
    const auto key = [&](JobId id) {
      const Job& job = instance.jobs()[id];
      const Time p1 = job.setup1 + job.p1;
      const Time lag = job.lag - job.setup2;
      const Time p2 = job.setup2 + job.p2;
      return std::array{2 * std::max(last.end2, last.end1 + p1 + lag) + p2,
                        -(p1 + lag + p2),
                        p1,
                        p2,
                        p1 + lag,
                        p2 + lag}[static_cast<int>(rule)];
    };
    const auto next = std::min_element(waiting.begin(), waiting.end(),
                                       [&](JobId a, JobId b) { return key(a) < key(b); });
    Sequence best;
    for (int position = 0; position <= std::ssize(sequence); ++position) {
      Sequence trial = sequence;
      trial.insert(trial.begin() + position, *next);
      if (best.empty() || oracle::objective(instance, trial) < oracle::objective(instance, best))
        best = trial;
    }
    sequence = best;
    waiting.erase(next);
  }
  return sequence;
}

}  // namespace

TEST_CASE("the worked example gives the paper's values") {
  const auto [lags, best] = GENERATE(std::pair{LagKind::min, 674}, std::pair{LagKind::exact, 681});
  const Instance instance = worked_example(lags);
  for (const Rule rule : rules) {
    const bool worse = rule == Rule::h2 || rule == Rule::h3;
    CHECK(heuristic(instance, rule).objective == (worse ? 682 : best));
    CHECK(heuristic(instance, rule).sequence ==
          (worse ? Sequence{2, 4, 1, 0, 3} : Sequence{2, 4, 0, 1, 3}));
  }
  CHECK(lb_pmtn(instance) == 476);
  CHECK(solve(instance).objective == best);
}

TEST_CASE("H1 to H6 follow their definitions, ties included") {
  for (const auto seed : seeds(400)) {
    Dice dice(seed);
    const Instance instance = random_instance(dice, dice.up_to(25));
    INFO(describe(instance));
    for (const Rule rule : rules) {
      REQUIRE(heuristic(instance, rule).sequence == by_definition(instance, rule));
    }
  }
}

TEST_CASE("no result is worse than a plain sort, however soon the solve ends") {
  for (const auto seed : seeds(12)) {
    Dice dice(seed);
    std::vector<Job> jobs(dice.one_of({40, 1500}));
    const Time longest_lag = dice.one_of({50, 700'000});
    const Time longest_setup = dice.one_of({0, 0, 40});
    for (Job& job : jobs) {
      job = {dice.between(1, 80), dice.between(0, longest_lag), dice.between(1, 80)};
      job.setup2 = dice.between(0, longest_setup);
    }
    const Instance instance(jobs, dice.one_of({LagKind::min, LagKind::exact}));
    const Bound bound = dice.one_of({Bound::network, Bound::pmtn});
    const Time objective = solve(instance, {.time_limit = 1e-9, .bound = bound}).objective;
    for (const auto [p1, lag, p2] : std::vector<std::array<Time, 3>>{
             {0, 1, 0}, {1, 1, 1}, {-1, -1, -1}, {1, 0, 0}, {0, 0, 1}, {1, 1, 0}, {0, 1, 1}}) {
      Sequence sorted(jobs.size());
      std::iota(sorted.begin(), sorted.end(), 0);
      std::ranges::stable_sort(sorted, {}, [&, p1 = p1, lag = lag, p2 = p2](JobId id) {
        return p1 * jobs[id].p1 + lag * jobs[id].lag + p2 * jobs[id].p2;
      });
      REQUIRE(objective <= oracle::objective(instance, sorted));
    }
  }
}

TEST_CASE("local search and crossover never make a sequence worse") {
  for (const auto seed : seeds(60)) {
    Dice dice(seed);
    const Instance instance = random_instance(dice, dice.up_to(150));
    const Model model(instance);
    const auto value = [&](const Sequence& order) { return evaluate(instance, order).objective; };
    const PrimalParameters parameters;
    LocalSearch search(model, parameters, seed, never_stop);
    const Sequence start = dice.permutation(instance.size());
    Sequence descended = start;
    search.descend(descended);
    REQUIRE(value(descended) <= value(start));
    const SwapsParameters swaps{.length = 20};
    const Sequence cooled = JobExchange(model, swaps, seed).cooled(descended, 5, never_stop);
    REQUIRE(value(crossover(model, cooled, descended)) <=
            std::min(value(cooled), value(descended)));
  }
}

TEST_CASE("a move is priced in the order that it leaves") {
  for (const auto seed : seeds(200)) {
    Dice dice(seed);
    const int size = static_cast<int>(dice.between(2, 9));
    const Move move = Move::drawn(
        2, size, 3, [&](int count) { return static_cast<int>(dice.between(0, count - 1)); });
    REQUIRE((2 <= move.low && move.low < move.high && move.high < 2 + size));
    Sequence sequence(size + 4);
    std::iota(sequence.begin(), sequence.end(), 0);
    move.apply(sequence);
    for (int position = 0; position < std::ssize(sequence); ++position)
      REQUIRE(sequence[position] == (position < move.low ? position : move.source(position)));
  }
}

TEST_CASE("the exchange of jobs keeps fixed jobs, and without heat takes only what is no worse") {
  int improved = 0;
  for (const auto seed : seeds(200)) {
    Dice dice(seed);
    const Instance instance = random_instance(dice, dice.up_to(60));
    const FixedJobs fixed = random_fixed_jobs(dice, instance);
    const Model model(instance, fixed.first, fixed.last);
    const SwapsParameters parameters{.length = dice.one_of({5, 256}),
                                     .heat = dice.one_of({0, 4}) * 1.0};
    JobExchange search(model, parameters, seed);
    Sequence sequence = model.fixed_order();
    for (int cooling = 0; cooling < 20; ++cooling) {
      const Time before = oracle::objective(instance, sequence);
      sequence = search.cooled(sequence, 0.01, never_stop);
      REQUIRE(std::ranges::is_permutation(sequence, model.fixed_order()));
      REQUIRE(keeps(sequence, fixed));
      if (parameters.heat > 0) continue;
      REQUIRE(oracle::objective(instance, sequence) <= before);
      improved += oracle::objective(instance, sequence) < before ? 1 : 0;
    }
  }
  REQUIRE(improved > 200);
}

TEST_CASE("the exchange of jobs finds the optimum of a few jobs with long lags") {
  for (const auto seed : seeds(20)) {
    const Instance instance = uniform_instance(seed, 11, 20, 100, LagKind::min);
    const Model model(instance);
    const SwapsParameters parameters;
    JobExchange search(model, parameters, seed);
    Time best = unbounded;
    for (int cooling = 0; cooling < 10; ++cooling) {
      const Sequence sequence = search.cooled(model.fixed_order(), 100, never_stop);
      best = std::min(best, oracle::objective(instance, sequence));
    }
    REQUIRE(best == oracle::optimum(instance));
  }
}

TEST_CASE("the exchange of blocks keeps fixed jobs, and never makes a sequence worse") {
  int tried = 0;
  for (const auto seed : seeds(300)) {
    Dice dice(seed);
    const Instance instance = random_instance(dice, dice.up_to(60));
    const FixedJobs fixed = random_fixed_jobs(dice, instance);
    const Model model(instance, fixed.first, fixed.last);
    if (!BlockExchange::applies(model)) continue;
    ++tried;
    const BlocksParameters parameters{.length = dice.one_of({5, 256}),
                                      .reach = dice.one_of({4, 128})};
    BlockExchange search(model, parameters, seed);
    Sequence sequence = model.fixed_order();
    for (int cooling = 0; cooling < 20; ++cooling) {
      const Time before = oracle::objective(instance, sequence);
      search.perturb(sequence, dice.one_of({1, 100}), never_stop);
      REQUIRE(std::ranges::is_permutation(sequence, model.fixed_order()));
      REQUIRE(keeps(sequence, fixed));
      REQUIRE(oracle::objective(instance, sequence) <= before);
    }
  }
  REQUIRE(tried > 50);
}

TEST_CASE("the exchange of blocks finds the optimum of a few jobs") {
  for (const auto seed : seeds(20)) {
    const Instance instance = uniform_instance(seed, 11, 20, 100, LagKind::exact);
    const Model model(instance);
    const BlocksParameters parameters;
    BlockExchange search(model, parameters, seed);
    Sequence sequence = model.fixed_order();
    for (int cooling = 0; cooling < 20; ++cooling) search.perturb(sequence, 2000, never_stop);
    REQUIRE(oracle::objective(instance, sequence) == oracle::optimum(instance));
  }
}

}  // namespace flowlag
