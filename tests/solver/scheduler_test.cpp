#include "solver/scheduler.hpp"

#include "support/catch.hpp"

namespace flowlag {
namespace {

// Two steps on a subproblem with a gap of 100, of which each expects to close half for 10.
struct Contest {
  const Bid usual{Kind::closes, {.first = 0.5, .persistence = 1, .least = 0.01}, 100, 900, 10,
                  INFINITY};
  std::vector<std::optional<Bid>> bids{usual, usual};
  std::vector<StepRecord> records{2};
  Standing standing{900, 1000};

  [[nodiscard]] Choice choice() const { return choose(bids, records, standing, {}); }

  // Each step gains the same in every turn. Returns the effort that each has had.
  std::array<Effort, 2> play(int turns, std::array<double, 2> gains) {
    for (; turns > 0; --turns) {
      const auto [step, effort] = choice();
      records[step] = {effort, records[step].spent + effort, gains[step]};
      standing.spent += effort;
    }
    return {records[0].spent, records[1].spent};
  }
};

}  // namespace

TEST_CASE("the step with the most gain per effort is chosen, among those that bid") {
  Contest contest;
  CHECK((contest.choice().step == 0 && contest.choice().effort == 10));
  contest.bids[1]->least_effort = 9;
  CHECK(contest.choice().step == 1);
  contest.bids[0]->outlook.first = 0.6;
  CHECK(contest.choice().step == 0);
  contest.bids[0].reset();
  CHECK(contest.choice().step == 1);
}

TEST_CASE("a step's effort grows from turn to turn, as far as its bid allows") {
  Contest contest;
  contest.bids[1].reset();
  contest.records[0].effort = 20;
  CHECK(contest.choice().effort == 60);
  contest.bids[0]->most_effort = 50;
  CHECK(contest.choice().effort == 50);
}

TEST_CASE("a step is judged by its last gain, unless that was at another stage") {
  Contest contest;
  contest.records[0].gain = 2;
  CHECK(contest.choice().step == 1);
  contest.standing.stage = Stage::network;
  CHECK(contest.choice().step == 0);
}

TEST_CASE("a gain counts for less if it builds on a weaker bound") {
  Contest contest;
  contest.bids[0]->base = 800;
  contest.bids[0]->stake = 300;
  CHECK(contest.choice().step == 1);
}

TEST_CASE("a refinement yields to a search that is about to close the gap, and pays for the next") {
  Contest contest;
  contest.bids[0]->kind = Kind::refines;
  contest.records[1] = {30, 30, 50};
  CHECK(contest.choice().step == 0);
  contest.standing.search = 100;
  CHECK(contest.choice().step == 1);
  contest.standing.search = 0;
  contest.records[1].gain = 100;
  CHECK(contest.choice().step == 1);
}

TEST_CASE("the work on each step follows its gains, and none is given up") {
  const auto [good, poor] = Contest().play(30, {30, 3});
  CHECK((3 * poor < good && good < 30 * poor));
  CHECK(Contest().play(30, {100, 0})[1] > 1000);
}

TEST_CASE("a step whose turns cannot grow gives way in the end") {
  Contest contest;
  contest.bids[0]->most_effort = 10;
  CHECK(contest.play(20'000, {50, 1})[1] > 100);
}

TEST_CASE("a sure way to close the gap is taken before the others have cost as much") {
  Contest contest;
  contest.bids[1] = Bid{Kind::closes, {}, 0, 900, 10, INFINITY, 1e6};
  while (contest.choice().step == 0) contest.play(1, {50, 0});
  CHECK(contest.choice().effort == 1e6);
  CHECK((1e4 < contest.standing.spent && contest.standing.spent < 1e6 / 2));
}

TEST_CASE("near a time limit, a refinement is dropped only if half its turn does not fit") {
  Bid bid{Kind::refines, {}, 100, 900, 100};
  CHECK(fit_to_time(bid, {}, 51, {900, 1000}, {}));
  CHECK_FALSE(fit_to_time(bid, {}, 49, {900, 1000}, {}));
}

TEST_CASE("near a time limit, a search is cut down, and comes last if it cannot outdo itself") {
  const auto fitted = [](const StepRecord& record) {
    Bid bid = Contest().usual;
    REQUIRE(fit_to_time(bid, record, 1000, {900, 1000}, {}));
    return bid;
  };
  const Bid cautious = fitted({100, 100, 10});
  CHECK((500 < cautious.most_effort && cautious.most_effort < 1000));
  CHECK(cautious.outlook.least > 0);
  CHECK(fitted({100, 100, 90}).most_effort > 1000);  // likely to close the gap
  CHECK(fitted({600, 600, 10}).outlook.least == 0);
}

}  // namespace flowlag
