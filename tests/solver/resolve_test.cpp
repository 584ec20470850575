// The blind re-solve, for sizes beyond the oracle, where the heavy machinery runs unforced. The
// second solve has no heuristics and other techniques, so it must find the optimum by search alone,
// and a rule that prunes wrongly makes the two disagree.
#include "support/books.hpp"
#include "support/catch.hpp"

namespace flowlag {
namespace {

Instance instance_of(Dice& dice, int size) {
  const Time longest = dice.one_of({8, 20, 20, 100, 10'000});
  // Larger instances get shorter lags, so that each takes seconds.
  const Time longest_lag = longest * dice.between(0, size <= 35 ? 12 : size <= 60 ? 5 : 3);
  const LagKind lags = dice.one_of({LagKind::min, LagKind::min, LagKind::exact, LagKind::window});
  const Time longest_setup = dice.chance(30) ? longest : 0;
  std::vector<Job> jobs;
  while (std::ssize(jobs) < size) {
    Job job{dice.between(1, longest), dice.between(0, longest_lag), dice.between(1, longest)};
    job.setup1 = dice.between(0, longest_setup);
    job.setup2 = dice.between(0, longest_setup);
    if (lags == LagKind::window) job.max_lag = job.lag + dice.between(0, 2 * longest);
    jobs.push_back(!jobs.empty() && dice.chance(5) ? jobs.back() : job);
  }
  return Instance(jobs, lags, {0, dice.chance(30) ? dice.between(0, 10 * longest) : 0});
}

// With every objective and rule, in sizes of which most take well under a second.
Instance book_of(Dice& dice, int size) {
  const Instance times =
      uniform_instance(dice.between(0, max_time), size, 20, dice.one_of({20, 60}),
                       dice.one_of({LagKind::min, LagKind::min, LagKind::exact}));
  std::vector<Job> jobs = times.jobs();
  const Time latest_release = dice.one_of({0, 5 * size});
  for (Job& job : jobs) {
    job.weight = dice.up_to(10);
    job.release = dice.between(0, latest_release);
    job.due = job.release + job.p1 + job.lag + job.p2 + dice.between(0, 5 * size);
  }
  Rules rules{dice.one_of(
      {Objective::completion, Objective::tardiness, Objective::late_jobs, Objective::makespan})};
  if (dice.chance(30)) rules.before = {{0, 1}, {1, 2}, {4, 3}};
  if (dice.chance(30)) jobs[5].deadline = 12 * size;
  if (dice.chance(30)) rules.hours1 = rules.hours2 = {.closed = {{5 * size, 5 * size + 40}}};
  return Instance(jobs, times.lags(), {}, rules);
}

// Returns whether both ended in time. If not, their bounds must still allow one optimum.
bool resolve(std::uint64_t seed, int fewest_jobs, int most_jobs, std::optional<double> seconds,
             Instance (*draw)(Dice&, int) = instance_of) {
  Dice dice(seed);
  const Instance instance = draw(dice, static_cast<int>(dice.between(fewest_jobs, most_jobs)));
  INFO(seed << " " << describe(instance));
  const Result first = solve(instance, {.time_limit = seconds});
  REQUIRE(first.objective == BookCase{instance, {}}.objective(first.sequence));

  Parameters parameters{.techniques = random_parameters(dice).techniques};
  TechniquesParameters& techniques = parameters.techniques;
  techniques.heuristics = techniques.local_search = false;
  // What no proof at these sizes can do without.
  techniques.grid = techniques.filtering = techniques.narrower_cells = true;
  techniques.potentials = techniques.enumeration = true;
  parameters.ascent.most_cells = dice.one_of({200, 1024});
  parameters.upper_bound = first.objective + 1;
  if (first.optimal()) parameters.known_solution = first.sequence;
  const Result second =
      solve(instance, {.time_limit = seconds, .threads = dice.up_to(2), .seed = seed}, parameters);
  REQUIRE(second.lower_bound <= first.objective);
  REQUIRE(first.lower_bound <= second.objective);
  return first.optimal() && second.optimal();
}

}  // namespace

TEST_CASE("a blind re-solve agrees at 25 to 45 jobs", "[pruning][resolve]") {
  for (const auto seed : seeds(20)) REQUIRE(resolve(seed, 25, 45, std::nullopt));
}

TEST_CASE("a blind re-solve agrees on books of 14 to 20 jobs", "[pruning][resolve][books]") {
  for (const auto seed : seeds(20)) REQUIRE(resolve(seed, 14, 20, std::nullopt, book_of));
}

TEST_CASE("a blind re-solve agrees on books of 25 to 45 jobs", "[.][long-resolve][books-long]") {
  const std::vector<std::uint64_t> all = seeds(40);
  const auto ended =
      std::ranges::count_if(all, [](auto seed) { return resolve(seed, 25, 45, 20, book_of); });
  WARN(ended << " of " << all.size() << " were proved twice");
  CHECK(ended > std::ssize(all) / 2);
}

TEST_CASE("a blind re-solve agrees at 45 to 90 jobs", "[.][long-resolve]") {
  const std::vector<std::uint64_t> all = seeds(40);
  const auto ended =
      std::ranges::count_if(all, [](auto seed) { return resolve(seed, 45, 90, 40); });
  WARN(ended << " of " << all.size() << " were proved twice");
  CHECK(ended > std::ssize(all) / 2);
}

}  // namespace flowlag
