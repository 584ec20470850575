// Each bound against every sequence of small instances, so that no lucky optimum can hide a fault.
#include <algorithm>
#include <numeric>

#include "bounds/dolls.hpp"
#include "bounds/grid_ascent.hpp"
#include "bounds/network_ascent.hpp"
#include "bounds/split.hpp"
#include "bounds/srpt.hpp"
#include "bounds/unfold.hpp"
#include "search/branching.hpp"
#include "support/cases.hpp"
#include "support/catch.hpp"
#include "support/oracle.hpp"

namespace flowlag {
namespace {

struct Priced {
  Time cost;
  std::vector<TypeId> order;

  auto operator<=>(const Priced&) const = default;
};

// Every order of types, the cheapest first, priced by the oracle.
std::vector<Priced> all_orders(const Instance& instance, const Problem& problem) {
  std::vector<TypeId> order;
  for (TypeId id = 0; id < problem.type_count(); ++id) {
    order.insert(order.end(), problem.types()[id].count, id);
  }
  std::vector<Priced> orders;
  do {
    orders.push_back(
        {problem.cost_from(oracle::objective(instance, problem.sequence_of(order))), order});
  } while (std::next_permutation(order.begin(), order.end()));
  std::sort(orders.begin(), orders.end());
  return orders;
}

// Whether the branching lets the order through, with no bound on the way above its cost.
bool admits(const Problem& problem, const Branching& branching, const Priced& priced) {
  std::vector<int> unplaced = problem.counts();
  Prefix prefix = branching.root();
  std::vector<Prefix> children;
  for (int depth = 0; depth < problem.size(); ++depth) {
    children.clear();
    branching.expand(prefix, depth, unplaced, priced.cost + 1, children);
    std::erase_if(children, [&](const Prefix& child) { return child.last != priced.order[depth]; });
    if (children.size() != 1) return false;
    prefix = children[0];
    --unplaced[prefix.last];
  }
  return prefix.state.cost == priced.cost;
}

bool admits_all(const Problem& problem, const Branching& branching,
                std::span<const Priced> orders) {
  return std::all_of(orders.begin(), orders.end(), [&](const Priced& priced) {
    return priced.cost >= branching.ceiling() || admits(problem, branching, priced);
  });
}

void optimise_somewhat(const Problem& problem, Grid& grid, Time target, int steps) {
  GridAscent ascent(problem, best_blend(problem), grid);
  while (ascent.steps() < steps) ascent.step(target, never_stop);
  REQUIRE(ascent.settle(never_stop));
}

// One way of refining, picked at random. The network stays as it is if that way does not apply.
void refine(const Problem& problem, Network& network, Dice& dice) {
  std::optional<Network> refined;
  if (dice.chance(30)) {
    raise_bound(problem, network, 0.1, never_stop);
  } else if (network.cell_bits > 0 && dice.chance(50)) {
    refined = sharpen(problem, network, SIZE_MAX, never_stop);
  } else {
    std::vector<double> violations(problem.type_count());
    for (double& violation : violations) violation = dice.up_to(10);
    refined = split(problem, network, violations, dice.up_to(max_split_bits), SIZE_MAX, never_stop);
  }
  if (refined) network = std::move(*refined);
  REQUIRE(filter(network, network.ceiling, never_stop));
}

}  // namespace

TEST_CASE("LB_pmtn and the sorting bound never exceed a completion", "[pruning]") {
  for (const auto seed : seeds(500)) {
    Dice dice(seed);
    const Instance instance = random_instance(dice, dice.up_to(6));
    INFO(describe(instance));
    const Problem problem(instance);
    const std::vector<Priced> orders = all_orders(instance, problem);
    REQUIRE(best_blend(problem).bound <= orders[0].cost);
    SrptBound srpt(problem);
    REQUIRE(std::all_of(orders.begin(), orders.end(), [&](const Priced& priced) {
      std::vector<int> unplaced = problem.counts();
      State state;
      for (int depth = 0; depth < problem.size(); ++depth) {
        if (state.cost + srpt(unplaced, state.backlog) > priced.cost) return false;
        state = append(state, problem.types()[priced.order[depth]], problem.size() - depth);
        --unplaced[priced.order[depth]];
      }
      return true;
    }));
  }
}

TEST_CASE("the grid bounds every sequence, at any prices and any width of cell", "[pruning]") {
  for (const auto seed : seeds(1500)) {
    Dice dice(seed);
    const Instance instance = random_instance(dice, dice.up_to(6));
    INFO(seed << " " << describe(instance));
    const Problem problem(instance);
    const std::vector<Priced> orders = all_orders(instance, problem);
    Grid grid(problem, dice.one_of({1, 2, 5, 20, 100, 1024}));
    optimise_somewhat(problem, grid, orders.back().cost + 1, dice.one_of({1, 3, 30, 200}));
    REQUIRE(grid.prices().round_up(grid.bound()) <= orders[0].cost);
    REQUIRE(admits_all(problem, GridBranching(problem, grid), orders));
  }
}

TEST_CASE("the grid's last cell holds for backlogs far above it", "[pruning]") {
  for (const auto seed : seeds(300)) {
    Dice dice(seed);
    std::vector<Job> jobs(6);  // some pile up a backlog, and one long p1 works it off
    for (Job& job : jobs) job = {dice.between(0, 2), dice.between(0, 3), dice.between(6, 10)};
    jobs[0].p1 = dice.between(25, 60);
    const Instance instance(jobs);
    INFO(seed << " " << describe(instance));
    const Problem problem(instance);
    const std::vector<Priced> orders = all_orders(instance, problem);
    Grid grid(problem, 1024);
    optimise_somewhat(problem, grid, orders.back().cost + 1, dice.one_of({1, 30, 200}));
    REQUIRE(admits_all(problem, GridBranching(problem, grid), orders));
  }
}

TEST_CASE("a network keeps every sequence below its ceiling through all refinements", "[pruning]") {
  for (const auto seed : seeds(1500)) {
    Dice dice(seed);
    const Instance instance = random_instance(dice, static_cast<int>(dice.between(3, 8)));
    INFO(seed << " " << describe(instance));
    const Problem problem(instance);
    const std::vector<Priced> orders = all_orders(instance, problem);
    const auto rank = std::min<std::size_t>(orders.size() - 1, dice.one_of({0, 3, 30, 300}));
    const Time ceiling = orders[rank].cost + 1;
    Grid grid(problem, dice.one_of({2, 5, 20, 100}));
    optimise_somewhat(problem, grid, ceiling, dice.one_of({1, 10, 100}));
    Network network = unfold(problem, grid, ceiling, SIZE_MAX, never_stop).value();
    Dolls dolls(problem, 1e9, true);
    for (int round = 0; round < 4; ++round) {
      REQUIRE(network.lower_bound() <= orders[0].cost);
      Outlook outlook(network, dice.chance(80), never_stop);
      if (dice.chance(80))
        dolls.sweep(outlook, dice.one_of({200, 1000, 5000, 300'000}), never_stop);
      REQUIRE(outlook.lower_bound() <= orders[0].cost);
      REQUIRE(admits_all(problem, NetworkBranching(problem, outlook), orders));
      REQUIRE(filter(network, outlook, ceiling, never_stop));
      refine(problem, network, dice);
    }
  }
}

TEST_CASE("the vector and the scalar kernel give identical tables") {
  for (const auto seed : seeds(200)) {
    Dice dice(seed);
    const Problem problem(random_instance(dice, dice.up_to(40)));
    const int cells = dice.one_of({3, 50, 200, 1024});
    Grid vector(problem, cells);
    Grid scalar(problem, cells, false);
    optimise_somewhat(problem, vector, problem.cost(best_blend(problem).sequence), dice.up_to(10));
    REQUIRE(scalar.update(vector.prices(), never_stop));
    int differences = 0;
    for (int layer = 0; layer <= problem.size(); ++layer) {
      for (Time cell = 0; cell <= vector.top_cell(); ++cell) {
        const Time backlog = cell << vector.cell_bits();
        differences += vector.to_go(layer, backlog) != scalar.to_go(layer, backlog) ? 1 : 0;
      }
    }
    REQUIRE(differences == 0);
  }
}

}  // namespace flowlag
