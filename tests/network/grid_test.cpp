#include "support/cases.hpp"
#include "support/orders.hpp"
#include "support/scalar_kernels.hpp"

namespace flowlag {

TEST_CASE("the grid bounds every sequence, at any multipliers and any width of cell", "[pruning]") {
  for (const auto seed : seeds(1500)) {
    Dice dice(seed);
    const Instance instance = random_instance(dice, dice.up_to(6));
    INFO(seed << " " << describe(instance));
    const Model model = random_model(dice, instance);
    const std::vector<Priced> orders = all_orders(instance, model);
    const int cells = dice.one_of({1, 2, 5, 20, 100, 1024});
    const GridRelaxation ascent =
        somewhat_optimised(model, cells, orders.back().cost + 1, dice.one_of({1, 3, 30, 200}));
    const Grid& grid = ascent.grid();
    REQUIRE(grid.multipliers().round_up(grid.bound()) <= orders[0].cost);
    REQUIRE(admits_all({model, &ascent}, orders));
  }
}

TEST_CASE("an ascent claims no more than whole paths show, however narrow its windows",
          "[pruning]") {
  for (const auto seed : seeds(20)) {
    const Model model(uniform_instance(seed, 30, 30, 60, seed % 2 ? LagKind::min : LagKind::exact));
    Parameters parameters;
    parameters.windows = {.period = 4, .margin = 0, .tolerated_loss = 1e9};
    const SortingBound sorting = sorting_bound(model);
    GridRelaxation ascent(model, sorting, 1024, parameters);
    for (int step = 1; step <= 100; ++step) {
      const Time claim = ascent.step(model.after(sorting.sequence).cost, never_stop);
      GridRelaxation whole(model, sorting, 1024, parameters, ascent.point());
      REQUIRE(whole.step(unbounded, never_stop) == claim);
    }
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
    const Model model(instance);
    const std::vector<Priced> orders = all_orders(instance, model);
    const GridRelaxation ascent =
        somewhat_optimised(model, 1024, orders.back().cost + 1, dice.one_of({1, 30, 200}));
    REQUIRE(admits_all({model, &ascent}, orders));
  }
}

TEST_CASE("the vector and the scalar kernel give identical tables", "[vectors]") {
  for (const auto seed : seeds(200)) {
    Dice dice(seed);
    const Model model(random_instance(dice, dice.up_to(40)));
    const int cells = dice.one_of({3, 50, 200, 1024});
    const GridRelaxation ascent = somewhat_optimised(
        model, cells, model.after(sorting_bound(model).sequence).cost, dice.up_to(10));
    const Grid& vector = ascent.grid();
    Grid scalar(model, cells, scalar_grid_kernels);
    scalar.update(vector.multipliers(), never_stop);
    int differences = 0;
    for (int layer = 0; layer <= model.size(); ++layer) {
      for (Time cell = 0; cell <= vector.top_cell(); ++cell) {
        const Time backlog = cell << vector.cell_bits();
        differences += vector.to_go(layer, backlog) != scalar.to_go(layer, backlog) ? 1 : 0;
      }
    }
    REQUIRE(differences == 0);
  }
}

}  // namespace flowlag
