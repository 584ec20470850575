// One machine's bound on the late jobs against the oracle, and against the checker's.
#include "bounds/late_weight.hpp"

#include "check/proof/late_weight.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace flowlag {

TEST_CASE("no machine alone has more late weight than the shop",
          "[pruning][oracle][forgery][soundness][books]") {
  std::size_t tight = 0;
  for (const auto seed : seeds(5000)) {
    Dice dice(seed);
    const BookCase book = BookCase::random(dice, dice.up_to(8));
    if (book.instance.rules().objective != Objective::late_jobs) continue;
    const std::optional<Time> optimum = book.optimum();
    if (!optimum) continue;
    INFO(seed << " " << book.text());
    const Model model(book.instance, book.fixed.first, book.fixed.last);
    const checker::Book theirs = given_by(book.instance, book.fixed).book.value();
    for (const int machine : {0, 1}) {
      const Time bound =
          least_late_weight(model, machine, *optimum + 5, 1e9, never_stop).value().bound;
      REQUIRE(bound <= optimum);
      REQUIRE(checker::is_late_by(theirs, machine, bound));
      REQUIRE(!checker::is_late_by(theirs, machine, *optimum + 1));
      tight += bound == optimum && bound > 0 ? 1 : 0;
    }
  }
  CHECK(tight > seeds(5000).size() / 20);
}

TEST_CASE("where one machine does all the work, its bound is the optimum",
          "[pruning][forgery][books]") {
  for (const auto seed : seeds(300)) {
    Dice dice(seed);
    const int machine = dice.up_to(2) - 1;
    std::vector<Job> jobs(dice.between(2, 9));
    for (Job& job : jobs) {
      job = {.weight = dice.up_to(9), .due = dice.between(0, 30)};
      (machine == 0 ? job.p1 : job.p2) = dice.up_to(9);
    }
    const BookCase book{Instance(jobs, LagKind::min, {}, {Objective::late_jobs}), {}};
    INFO(seed << " " << book.text());
    const LateWeight least =
        least_late_weight(Model(book.instance), machine, 1000, 1e9, never_stop).value();
    REQUIRE(least.bound == book.optimum());
    REQUIRE(!checker::is_late_by(given_by(book.instance).book.value(), machine, least.bound + 1));
    Sequence order(least.on_time.rbegin(), least.on_time.rend());
    for (JobId id = 0; id < std::ssize(jobs); ++id) {
      if (std::ranges::count(least.on_time, id) == 0) order.push_back(id);
    }
    REQUIRE(book.objective(order) == least.bound);
  }
}

}  // namespace flowlag
