#include "bounds/srpt.hpp"
#include "support/cases.hpp"
#include "support/orders.hpp"

namespace flowlag {

TEST_CASE("LB_pmtn and the sorting bound never exceed a completion", "[pruning]") {
  for (const auto seed : seeds(500)) {
    Dice dice(seed);
    const Instance instance = random_instance(dice, dice.up_to(6));
    INFO(describe(instance));
    const Model model = random_model(dice, instance);
    const std::vector<Priced> orders = all_orders(instance, model);
    REQUIRE(sorting_bound(model).bound <= orders[0].cost);
    SrptBound srpt(model);
    REQUIRE(srpt.at_root() <= orders[0].cost);
    REQUIRE(std::all_of(orders.begin(), orders.end(), [&](const Priced& priced) {
      std::vector<int> unplaced = model.counts();
      State state = model.start();
      for (int depth = 0; depth < model.size(); ++depth) {
        if (state.cost + srpt(unplaced, state.backlog) > priced.cost) return false;
        state = model.append(state, model.job(priced.sequence[depth]), depth);
        --unplaced[model.type_of(priced.sequence[depth])];
      }
      return true;
    }));
  }
}

}  // namespace flowlag
