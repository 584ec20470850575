// The promises of the library's interface.
#include "flowlag/solve.hpp"

#include <cmath>
#include <future>

#include "flowlag/flowlag.hpp"
#include "search/memo.hpp"
#include "support/cases.hpp"
#include "support/catch.hpp"

namespace flowlag {
namespace {

Instance hard_instance() {
  return uniform_instance(1, 150, 20, 100);
}

}  // namespace

TEST_CASE("one thread and one seed repeat a run, in any unit of time") {
  const Instance instance = uniform_instance(3, 30, 20, 100);
  std::vector<Job> in_thousandths = instance.jobs();
  for (Job& job : in_thousandths) job = {1000 * job.p1, 1000 * job.lag, 1000 * job.p2};
  const Options options{.threads = 1, .seed = 7};
  const Result first = solve(instance, options);
  const Result again = solve(instance, options);
  const Result scaled = solve(Instance(in_thousandths), options);
  CHECK(first.history.size() > 10);
  CHECK((again.sequence == first.sequence && again.history.size() == first.history.size()));
  CHECK((scaled.sequence == first.sequence && scaled.history.size() == first.history.size()));
  CHECK(scaled.objective == 1000 * first.objective);
}

TEST_CASE("a time limit of 0 gives a schedule that is no worse than the start") {
  const Instance instance = hard_instance();
  const Solution start = heuristic(instance, Rule::h3);
  const Bound bound = GENERATE(Bound::network, Bound::pmtn);
  const Result result = solve(instance, {.time_limit = 0, .start = start.sequence, .bound = bound});
  CHECK(result.stop_reason == StopReason::time_limit);
  CHECK(result.objective <= start.objective);
  CHECK(result.lower_bound >= result.lb_pmtn);
  CHECK_FALSE(result.h1.has_value());
}

TEST_CASE("a proof at the root closes the gap") {
  const Result result = solve(Instance({{0, 0, 0}}));
  CHECK((result.optimal() && result.objective == 0 && result.gap == 0 && result.nodes == 0));
  CHECK(solve(Instance({300, {5, 9, 3}})).optimal());
}

TEST_CASE("solves side by side keep their own limits and threads") {
  auto limited = std::async(std::launch::async, [] {
    return solve(hard_instance(), {.time_limit = 0.05, .threads = 1});
  });
  const Result unlimited = solve(uniform_instance(2, 40, 100, 100));
  const Result cut = limited.get();
  CHECK(unlimited.optimal());
  CHECK((cut.stop_reason == StopReason::time_limit && cut.threads == 1));
}

TEST_CASE("progress only improves, and ends at the result") {
  std::vector<Progress> reports;
  std::vector<Time> costs;
  const Instance instance = uniform_instance(5, 40, 100, 100);
  const auto note = [&](const Progress& now) {
    reports.push_back(now);
    costs.push_back(evaluate(instance, {now.sequence.begin(), now.sequence.end()}).objective);
  };
  const Result result = solve(instance, {.on_progress = note});
  CHECK(std::ranges::equal(costs, reports, {}, {}, &Progress::objective));
  CHECK(std::is_sorted(reports.begin(), reports.end(), [](const Progress& a, const Progress& b) {
    return a.objective > b.objective || a.lower_bound < b.lower_bound;
  }));
  CHECK(reports.front().cause == "H1");
  CHECK(reports.back().lower_bound == result.objective);
}

TEST_CASE("an exception in the callback ends the solve and reaches the caller") {
  const auto fail = [](const Progress& now) {
    if (now.cause == "network bound") throw std::runtime_error("from the callback");
  };
  CHECK_THROWS_WITH(solve(hard_instance(), {.on_progress = fail}), "from the callback");
}

TEST_CASE("options out of range are refused") {
  const Instance instance = worked_example(LagKind::min);
  CHECK_THROWS_WITH(solve(instance, {.time_limit = -1}), mentions("time limit"));
  CHECK_THROWS_WITH(solve(instance, {.time_limit = NAN}), mentions("time limit"));
  CHECK_THROWS_WITH(solve(instance, {.gap = 2}), mentions("gap"));
  CHECK_THROWS_WITH(solve(instance, {.memory_limit = 0}), mentions("memory"));
  CHECK_THROWS_WITH(solve(instance, {.threads = -1}), mentions("threads"));
  CHECK_THROWS_WITH(solve(instance, {.start = {0, 1}}), mentions("missing"));
  CHECK_THROWS_WITH(solve(instance, {.first = {5}}), mentions("no job"));
  CHECK_THROWS_WITH(solve(instance, {.first = {0, 1}, .last = {1}}),
                    mentions("job 2 is in first and last twice"));
  CHECK_THROWS_WITH(solve(instance, {.start = {0, 1, 2, 3, 4}, .last = {3}}), mentions("start"));
}

TEST_CASE(
    "the memo drops a prefix only for one of the same jobs that is sure to be better, or equal",
    "[pruning]") {
  const Model model(uniform_instance(1, 100, 100, 100));
  Memo memo(model, 64, SIZE_MAX);
  const std::vector<std::uint64_t> jobs{5, 1};
  const std::vector<std::uint64_t> other_jobs{5, 2};
  CHECK_FALSE(memo.dominated(jobs, {100, 10}, 97));
  CHECK(memo.dominated(jobs, {100, 10}, 97));
  CHECK(memo.dominated(jobs, {107, 8}, 97));
  CHECK_FALSE(memo.dominated(jobs, {106, 8}, 97));  // a tie at another backlog
  CHECK_FALSE(memo.dominated(jobs, {99, 50}, 97));
  CHECK_FALSE(memo.dominated(other_jobs, {500, 50}, 97));
}

}  // namespace flowlag
