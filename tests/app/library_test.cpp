#include "flowlag/app.hpp"
#include "support/catch.hpp"
#include "support/folder.hpp"

namespace flowlag::app {
namespace {

const Flags mornings{{"clock", "2026-03-02 06:00"}, {"shifts", "Mon-Fri 06:00-10:00"}};

class Orders {
 public:
  Orders() {
    folder_.write(
        "orders.csv",
        "job,p1 (h),p2 (h),due\nA,1.5,2,2026-03-03\nB,2,1,2026-03-02\nC,1,3,2026-03-03\n");
  }
  [[nodiscard]] std::filesystem::path path(const char* name) const { return folder_.path() / name; }
  [[nodiscard]] Problem problem() const { return read(path("orders.csv"), mornings); }

 private:
  Folder folder_;
};

}  // namespace

TEST_CASE("the library solves, checks and writes a book", "[app]") {
  const Orders orders;
  const Problem problem = orders.problem();
  const Flags proof{{"proof", orders.path("proof").string()}};
  const Plan plan = solve(problem, proof, {.last = {0}});
  CHECK(plan.result().sequence == Sequence{1, 2, 0});
  CHECK(plan.failures().empty());
  CHECK(problem.instance().jobs()[0].p1 == 1.5 * problem.steps_per_unit());
  CHECK(check(problem, plan, proof).optimal);
  CHECK_FALSE(check(problem, plan).optimal);
  for (const char* const name : {"plan.json", "plan.csv", "plan.xlsx"}) {
    plan.write(orders.path(name));
    CHECK(check(problem, orders.path(name)).valid());
  }
  CHECK_FALSE(check(problem, plan, {{"closed", "2026-03-03"}}).valid());
  CHECK(problem.write(orders.path("copy.csv")).size() == 1);
  CHECK(read(orders.path("copy.csv"), mornings).instance().jobs() == problem.instance().jobs());
}

TEST_CASE("the library replans, and times an order against a plan", "[app]") {
  const Orders orders;
  const Problem problem = orders.problem();
  const Plan monday = solve(problem);
  const Plan later = replan(problem, monday, "2026-03-02 07:00", {{"closed2", "2026-03-03"}});
  CHECK(later.result().first == Sequence{monday.result().sequence[0]});
  CHECK(later.result().objective > monday.result().objective);
  CHECK(check(later.problem(), later).valid());
  CHECK(check(problem, later).valid());
  later.write(orders.path("later.json"));
  const Problem again =
      read(orders.path("orders.csv"), {{"replan", orders.path("later.json").string()}});
  CHECK_THROWS_WITH(solve(again, {{"now", "2026-03-02 08:00"}, {"forget", "closed2"}}),
                    "the problem has the plan's flags already; give forget when you read it");
  const Plan own = schedule(problem, {2, 0, 1}, monday);
  CHECK(own.result().objective == evaluate(problem.instance(), {2, 0, 1}).objective);
  CHECK(own.summary().find("Other plan") != std::string::npos);
}

TEST_CASE("the library refuses what it would have to ignore", "[app]") {
  const Orders orders;
  const Problem problem = orders.problem();
  CHECK_THROWS_WITH(read(orders.path("orders.csv"), {{"gap", "0.1"}}),
                    "read takes no flag \"gap\"");
  CHECK_THROWS_WITH(solve(problem, {{"sheet", "2"}}), "solve takes no flag \"sheet\"");
  CHECK_THROWS_AS(read(orders.path("orders.csv"), {{"no-pauses", "false"}}), std::invalid_argument);
  CHECK_THROWS_AS(solve(problem, {}, {.first = {7}}), std::invalid_argument);
  CHECK_THROWS_AS(schedule(problem, {}), std::invalid_argument);
  CHECK_THROWS_AS(solve(problem).write(orders.path("plan.pdf")), std::invalid_argument);
  CHECK_THROWS_AS(solve(problem, {{"output", orders.path("orders.csv").string()}}),
                  std::invalid_argument);
}

}  // namespace flowlag::app
