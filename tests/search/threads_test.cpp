// What threads share, driven by plain threads. TSan can follow these; it cannot follow how the
// system's oneTBB, which is not instrumented, hands over tasks.
#include <future>

#include "search/memo.hpp"
#include "search/monitor.hpp"
#include "support/cases.hpp"
#include "support/catch.hpp"

namespace flowlag {
namespace {

template <typename Work>
auto on_four_threads(const Work& work) {
  std::vector<std::future<decltype(work(0))>> futures(4);
  for (int thread = 0; thread < 4; ++thread)
    futures[thread] = std::async(std::launch::async, work, thread);
  return std::array{futures[0].get(), futures[1].get(), futures[2].get(), futures[3].get()};
}

}  // namespace

TEST_CASE("of equal prefixes on several threads, the memo lets exactly one pass", "[threads]") {
  const Model model(uniform_instance(1, 64, 100, 100));
  Memo memo(model, 1'000'000, SIZE_MAX);
  const auto passed = on_four_threads([&](int) {
    int count = 0;
    for (std::uint64_t jobs = 1; jobs <= 5000; ++jobs)
      count += memo.dominated({&jobs, 1}, {7, 3}, 5) ? 0 : 1;
    return count;
  });
  CHECK(passed[0] + passed[1] + passed[2] + passed[3] == 5000);
}

TEST_CASE("the monitor keeps the best of all threads, and their node limit", "[threads]") {
  const Model model(uniform_instance(1, 30, 100, 100));
  Time last_reported = 0;
  const Options options{.node_limit = 3000,
                        .on_progress = [&](const Progress& now) { last_reported = now.objective; }};
  Monitor monitor(model, options, Monitor::Clock::now(), unbounded);
  const auto least = on_four_threads([&](int thread) {
    Dice dice(thread);
    Time best = unbounded;
    for (Time bound = 0; monitor.count_node() && !monitor.done(); ++bound) {
      const Sequence sequence = dice.permutation(30);
      monitor.offer(sequence, "test");
      monitor.raise_bound(bound, "test");
      best = std::min(best, model.after(sequence).cost);
    }
    return best;
  });
  CHECK(model.after(monitor.best()).cost == std::ranges::min(least));
  CHECK(last_reported == model.objective(std::ranges::min(least)));
  CHECK(monitor.nodes() == 3000);
}

TEST_CASE("solves side by side run as they do alone", "[threads]") {
  const Instance instance = uniform_instance(4, 22, 20, 100);
  const Result alone = solve(instance, {.threads = 1});
  for (const Result& result :
       on_four_threads([&](int) { return solve(instance, {.threads = 1}); })) {
    CHECK((result.sequence == alone.sequence && result.nodes == alone.nodes));
  }
}

}  // namespace flowlag
