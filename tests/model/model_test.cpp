#include "flowlag/flowlag.hpp"
#include "support/cases.hpp"
#include "support/catch.hpp"
#include "support/oracle.hpp"

namespace flowlag {

TEST_CASE("the two oracles agree") {
  for (const auto seed : seeds(500)) {
    Dice dice(seed);
    const Instance instance = random_instance(dice, dice.up_to(7));
    INFO(describe(instance));
    REQUIRE(oracle::optimum(instance) == oracle::optimum_by_permutations(instance));
  }
}

TEST_CASE("the two oracles agree on fixed jobs") {
  for (const auto seed : seeds(500)) {
    Dice dice(seed);
    const Instance instance = random_instance(dice, dice.up_to(6));
    const FixedJobs fixed = random_fixed_jobs(dice, instance);
    Time best = INT64_MAX;
    oracle::for_each_sequence(instance, [&](const Sequence& sequence, Time total) {
      if (keeps(sequence, fixed)) best = std::min(best, total);
    });
    REQUIRE(oracle::optimum(instance, fixed.first, fixed.last) == best);
  }
}

TEST_CASE("a schedule keeps the order and the lags, and has the oracle's objective") {
  for (const auto seed : seeds(500)) {
    Dice dice(seed);
    const Instance instance = random_instance(dice, dice.up_to(30));
    const Solution solution = evaluate(instance, dice.permutation(instance.size()));
    INFO(describe(instance));
    REQUIRE(solution.objective == oracle::objective(instance, solution.sequence));
    ScheduledJob previous{.end1 = instance.ready().machine1, .end2 = instance.ready().machine2};
    for (const ScheduledJob& entry : solution.schedule) {
      const Job& job = instance.jobs()[entry.job];
      const Time wait = entry.start2 - entry.end1;
      const Time longest = instance.lags() == LagKind::exact ? job.lag : job.max_lag.value_or(wait);
      REQUIRE((entry.end1 - entry.start1 == job.p1 && entry.end2 - entry.start2 == job.p2));
      REQUIRE((entry.start1 - job.setup1 >= previous.end1 &&
               entry.start2 - job.setup2 >= previous.end2));
      REQUIRE((job.lag <= wait && wait <= longest));
      previous = entry;
    }
  }
}

TEST_CASE("an instance refuses bad jobs and names the cause") {
  const auto make = [](const std::vector<Job>& jobs, LagKind lags = LagKind::min) {
    return Instance(jobs, lags);
  };
  CHECK_THROWS_WITH(make({}), mentions("no jobs"));
  CHECK_THROWS_WITH(make({{1, 1, 1}, {-1, 1, 1}}), "job 2: p1 is negative");
  CHECK_THROWS_WITH(make({{5, -4, 3}}), mentions("job 1: lag is -4, but the least allowed is -3"));
  CHECK_THROWS_WITH(make({{.p1 = 1, .setup2 = -1}}), "job 1: setup2 is negative");
  CHECK_THROWS_WITH(Instance({{1, 1, 1}}, LagKind::min, {0, -1}), mentions("ready time"));
  CHECK_THROWS_WITH(make({{1, 1, max_time + 1}}), mentions("p2 is above the limit"));
  CHECK_THROWS_WITH(make({{1, 5, 1, 4}}, LagKind::window), mentions("max_lag is below lag"));
  CHECK_THROWS_WITH(make({{1, 5, 1, 6}}), mentions("not windows"));
  CHECK_THROWS_WITH(make({{1, 1, 1, {}, "a"}, {1, 1, 1, {}, "a"}}), mentions("used twice"));
  CHECK_THROWS_WITH(make({30'000, {max_time, max_time, max_time}}), mentions("overflow"));
}

TEST_CASE("a sequence must hold each job once") {
  const Instance instance = worked_example(LagKind::min);
  CHECK_THROWS_WITH(evaluate(instance, {0, 1, 2, 3}), mentions("job 5 is missing"));
  CHECK_THROWS_WITH(evaluate(instance, {0, 1, 2, 3, 3}),
                    mentions("job 4 is in the sequence twice"));
  CHECK_THROWS_WITH(evaluate(instance, {0, 1, 2, 3, 5}), mentions("no job"));
}

}  // namespace flowlag
