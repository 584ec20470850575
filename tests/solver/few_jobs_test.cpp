// Solves of few free jobs, which the programme over subsets takes, against the oracles.
#include <numeric>

#include "search/subsets.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"
#include "support/oracle.hpp"
#include "support/proved.hpp"

namespace flowlag {
namespace {

// The default solve, which must have been by subsets if it has a schedule.
Proved proved_by_subsets(const Instance& instance, const FixedJobs& fixed, bool& by_subsets) {
  const auto note = [&](const Progress& now) { by_subsets = by_subsets || now.cause == "subsets"; };
  Parameters parameters = parameters_for(instance);
  parameters.subsets.pruned_jobs = instance.size() % 2 == 0 ? 0 : most_jobs_in_subsets;
  return {instance, {.on_progress = note, .first = fixed.first, .last = fixed.last}, parameters};
}

Time total_completion(const Instance& instance, const Sequence& sequence) {
  Time total = 0;
  for (const ScheduledJob& job : evaluate(instance, sequence).schedule) total += job.end2;
  return total;
}

}  // namespace

TEST_CASE("subsets give the plain optimum, with a proof", "[pruning][oracle][proof]") {
  for (const auto seed : seeds(300)) {
    Dice dice(seed);
    const Instance instance = random_instance(dice, dice.up_to(11));
    const FixedJobs fixed = random_fixed_jobs(dice, instance);
    INFO(seed << " " << describe(instance));
    bool by_subsets = false;
    const Proved proved = proved_by_subsets(instance, fixed, by_subsets);
    const Time optimum =
        oracle::objective(instance, oracle::best_sequence(instance, fixed.first, fixed.last));
    REQUIRE(by_subsets);
    REQUIRE(keeps(proved.result.sequence, fixed));
    REQUIRE(oracle::objective(instance, proved.result.sequence) == optimum);
    REQUIRE(proved.result.lower_bound == optimum);
    REQUIRE(verify_proof(instance, proved.path(), {}, fixed) == optimum);
  }
}

TEST_CASE("subsets give a book's optimum, with a proof of no more",
          "[pruning][oracle][forgery][soundness][books]") {
  for (const auto seed : seeds(1500)) {
    Dice dice(seed);
    const BookCase book = BookCase::random(dice, dice.up_to(9));
    const std::optional<Time> optimum = book.optimum();
    if (is_plain(book.instance)) continue;
    INFO(seed << " " << book.text());
    bool by_subsets = false;
    const Proved proved = proved_by_subsets(book.instance, book.fixed, by_subsets);
    REQUIRE(by_subsets == optimum.has_value());
    REQUIRE(proved.result.infeasible() == !optimum);
    if (!optimum) continue;
    REQUIRE(book.objective(proved.result.sequence) == optimum);
    REQUIRE(proved.result.lower_bound == optimum);
    const checker::Given given = given_by(book.instance, book.fixed);
    Numbers numbers = proved.numbers();
    REQUIRE(certified(given, numbers) == optimum);
    ++numbers.rbegin()[1];
    REQUIRE(!certified(given, numbers));
  }
}

TEST_CASE("of a small book's optima, the one that ends its jobs soonest is taken", "[books]") {
  for (const auto seed : seeds(400)) {
    Dice dice(seed);
    const BookCase book = BookCase::random(dice, dice.up_to(5));
    if (book.instance.rules().objective == Objective::completion || !book.optimum()) continue;
    INFO(seed << " " << book.text());
    const Result result =
        solve(book.instance, {.first = book.fixed.first, .last = book.fixed.last});
    Sequence order(book.instance.size());
    std::iota(order.begin(), order.end(), 0);
    do {
      if (book.objective(order) == result.objective)
        REQUIRE(total_completion(book.instance, order) >=
                total_completion(book.instance, result.sequence));
    } while (std::ranges::next_permutation(order).found);
  }
}

TEST_CASE("a few free jobs among many get the best of their orders", "[pruning][oracle][books]") {
  for (const auto seed : seeds(40)) {
    Dice dice(seed);
    std::vector<Job> jobs = uniform_instance(seed, 150, 100, 300).jobs();
    const Objective objective = dice.one_of(
        {Objective::completion, Objective::tardiness, Objective::late_jobs, Objective::makespan});
    const bool dated = dice.chance(75);
    for (Time position = 0; Job & job : jobs) {
      if (dated) job.release = dice.between(0, 50 * ++position);
      if (dated) job.due = job.release + dice.up_to(2000);
    }
    const Instance instance(jobs, dice.one_of({LagKind::min, LagKind::exact}), {},
                            {dated ? objective : Objective::completion});
    Sequence order(jobs.size());
    std::iota(order.begin(), order.end(), 0);
    const auto free = std::span(order).subspan(dice.up_to(100), 5);
    const FixedJobs fixed{{order.data(), free.data()},
                          {free.data() + 5, order.data() + order.size()}};
    Time least = INT64_MAX;
    do {
      least = std::min(least, evaluate(instance, order).objective);
    } while (std::ranges::next_permutation(free).found);
    INFO(seed);
    bool by_subsets = false;
    const Proved proved = proved_by_subsets(instance, fixed, by_subsets);
    REQUIRE(by_subsets);
    REQUIRE(proved.result.objective == least);
    REQUIRE(verify_proof(instance, proved.path(), {}, fixed) == least);
  }
}

TEST_CASE("a solve of few jobs has a certificate if it is asked for one") {
  const Instance instance = worked_example(LagKind::min);
  CHECK(!solve(instance).certificate);
  const Time bound = solve(instance, {.certificate = true}).certificate.value().bound;
  CHECK(bound > 600);
  CHECK(bound <= 674);
}

}  // namespace flowlag
