#include "flowlag/schedule.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace flowlag {
namespace {

// By the oracle, as a book of these jobs alone that has no rule to break.
Time cost_alone(const Instance& instance, const Sequence& order) {
  if (order.empty()) return 0;
  std::vector<Job> jobs;
  Sequence all;
  for (const JobId id : order) {
    all.push_back(static_cast<JobId>(jobs.size()));
    jobs.emplace_back(instance.jobs()[id]).deadline.reset();
  }
  Rules rules = instance.rules();
  rules.before.clear();
  return BookCase{Instance(jobs, instance.lags(), instance.ready(), rules), {}}
      .objective(all)
      .value_or(-1);
}

}  // namespace

TEST_CASE("whole and partial orders, and insertions, cost what the oracle says", "[pricing]") {
  for (const auto seed : seeds(1500)) {
    Dice dice(seed);
    const int size = dice.up_to(12);
    const Instance instance =
        dice.chance(30) ? random_instance(dice, size) : BookCase::random(dice, size).instance;
    INFO(seed << " " << BookCase({instance, {}}).text());
    Sequence order = dice.permutation(size);
    const JobId job = order.back();
    order.resize(dice.chance(50) ? size - 1 : dice.between(0, size - 1));
    REQUIRE(cost(instance, order) == cost_alone(instance, order));
    const std::vector<Time> costs = insertion_costs(instance, order, job);
    REQUIRE(costs.size() == order.size() + 1);
    for (int position = 0; position < std::ssize(costs); ++position) {
      Sequence longer = order;
      longer.insert(longer.begin() + position, job);
      REQUIRE(costs[position] == cost_alone(instance, longer));
    }
  }
}

TEST_CASE("pricing refuses an index that is no job's or is there twice", "[pricing]") {
  const Instance instance = worked_example(LagKind::min);
  CHECK(cost(instance, Sequence{2, 4, 0, 1, 3}) == 674);
  for (const Sequence& order : {Sequence{5}, Sequence{-1}, Sequence{1, 2, 1}})
    CHECK_THROWS_AS(cost(instance, order), std::invalid_argument);
  for (const JobId job : {-1, 1, 5})
    CHECK_THROWS_AS(insertion_costs(instance, Sequence{0, 1}, job), std::invalid_argument);
}

}  // namespace flowlag
