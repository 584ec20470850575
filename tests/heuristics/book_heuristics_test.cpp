// The heuristics for order books, against the definition.
#include <cmath>

#include "flowlag/heuristics.hpp"
#include "heuristics/book_improver.hpp"
#include "heuristics/packing.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace flowlag {
namespace {

// The greatest goes first.
double priority_by(Rule rule, const Job& job, Time now, double mean_work) {
  const auto work = static_cast<double>(job.setup1 + job.p1 + job.setup2 + job.p2);
  const Time slack = *job.due - now - job.setup1 - job.p1 - job.lag - job.p2;
  if (rule == Rule::edd) return static_cast<double>(-*job.due);
  const double urgency = std::exp(static_cast<double>(-std::max<Time>(0, slack)) / (2 * mean_work));
  return static_cast<double>(job.weight) / work * (rule == Rule::atc ? urgency : 1);
}

}  // namespace

TEST_CASE("a dispatching rule takes the released job of the highest priority", "[books]") {
  for (const auto seed : seeds(200)) {
    Dice dice(seed);
    std::vector<Job> jobs = uniform_instance(seed, 25, 50, 50).jobs();
    double work = 0;
    for (Job& job : jobs) {
      job.setup1 = dice.between(0, 9);
      job.setup2 = dice.between(0, 9);
      job.weight = dice.up_to(9);
      job.release = dice.between(0, 900);
      job.due = job.release + dice.up_to(700);
      work += static_cast<double>(job.setup1 + job.p1 + job.setup2 + job.p2);
    }
    const Instance instance(jobs, LagKind::min, {}, {Objective::tardiness});
    const Rule rule = dice.one_of({Rule::edd, Rule::wspt, Rule::atc});
    const std::vector<ScheduledJob> plan = heuristic(instance, rule).schedule;
    INFO(seed);
    Time free = 0;
    for (auto next = plan.begin(); next != plan.end(); free = (next++)->end1) {
      Time first_release = INT64_MAX;
      for (auto other = next; other != plan.end(); ++other)
        first_release = std::min(first_release, jobs[other->job].release);
      const Time now = std::max(free, first_release);
      const auto priority = [&](JobId id) { return priority_by(rule, jobs[id], now, work / 25); };
      REQUIRE(jobs[next->job].release <= now);
      for (auto other = next; other != plan.end(); ++other) {
        if (jobs[other->job].release <= now)
          REQUIRE(priority(other->job) <= priority(next->job) + 1e-9);
      }
    }
  }
}

TEST_CASE("a dispatching rule keeps the precedences of any book", "[books]") {
  for (const auto seed : seeds(500)) {
    Dice dice(seed);
    const BookCase book = BookCase::random(dice, dice.up_to(10));
    INFO(seed << " " << book.text());
    const Sequence sequence =
        heuristic(book.instance, dice.one_of({Rule::edd, Rule::wspt, Rule::atc})).sequence;
    for (const auto& [earlier, later] : book.instance.rules().before)
      REQUIRE(std::ranges::find(sequence, earlier) < std::ranges::find(sequence, later));
  }
}

TEST_CASE("the quick timing is exact where no operation is empty", "[books]") {
  for (const auto seed : seeds(3000)) {
    Dice dice(seed);
    const BookCase book = BookCase::random(dice, dice.up_to(10));
    const auto is_empty = [](const Job& job) { return job.p1 == 0 || job.p2 == 0; };
    if (is_plain(book.instance) || std::ranges::any_of(book.instance.jobs(), is_empty)) continue;
    INFO(seed << " " << book.text());
    const Model model(book.instance);
    const QuickTiming timing(model, dice.permutation(book.instance.size()));
    QuickTiming::Slot slot = timing.front();
    for (const ScheduledJob& times :
         evaluate(book.instance, dice.permutation(book.instance.size())).schedule) {
      const Ends free = slot.ends;
      slot = timing.after(free, times.job);
      REQUIRE(slot.clock == times.end2);
      REQUIRE(timing.after(free, times.job, slot).clock == times.end2);
    }
  }
}

TEST_CASE("a book's annealing keeps its rules, and mostly finds a small optimum", "[books]") {
  std::size_t tried = 0;
  std::size_t optimal = 0;
  for (const auto seed : seeds(300)) {
    Dice dice(seed);
    const BookCase book = BookCase::random(dice, static_cast<int>(dice.between(6, 9)));
    const Model model(book.instance, book.fixed.first, book.fixed.last);
    const Sequence start = model.repaired(model.fixed_order());
    if (!model.is_book() || !book.objective(start)) continue;
    INFO(seed << " " << book.text());
    Parameters parameters = book_parameters();
    parameters.annealing.window = dice.one_of({4, 400, 400});
    parameters.annealing.least_length = dice.one_of({3, 50});
    Sequence best = start;
    BookImprover(model, parameters)
        .anneal(start, 2000, seed, never_stop, [&](const Sequence& cooled) {
          REQUIRE(keeps(cooled, book.fixed));
          REQUIRE(model.repaired(cooled) == cooled);
          if (book.objective(cooled).value_or(INT64_MAX) < book.objective(best)) best = cooled;
          return best;
        });
    ++tried;
    optimal += book.objective(best) == book.optimum() ? 1 : 0;
  }
  CHECK(optimal > tried * 9 / 10);
}

TEST_CASE("packing puts the late jobs last, and leaves none out that would fit", "[books]") {
  const auto dated = [](Time length, Time weight, Time due) {
    return Job{.p1 = length, .weight = weight, .due = due};
  };
  const Instance instance({dated(4, 4, 9), dated(5, 10, 6), dated(2, 1, 11), dated(3, 9, 3)},
                          LagKind::min, {}, {Objective::late_jobs});
  const Model model(instance);
  Random random(0);
  CHECK(Packing(model).run({}, 0, random, never_stop) == Sequence{3, 0, 2, 1});
  CHECK(Packing(model).run({1}, 0, random, never_stop) == Sequence{1, 0, 2, 3});
}

}  // namespace flowlag
