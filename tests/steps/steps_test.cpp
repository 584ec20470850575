// The steps in any order, against every sequence of small instances.
#include <set>

#include "support/orders.hpp"

namespace flowlag {
namespace {

// A network under a ceiling that lets a few orders or a few hundred through. The cutoff stays
// there, as the steps' monitor is replaced after each of them.
struct Case {
  explicit Case(std::uint64_t seed)
      : dice(seed),
        instance(random_instance(dice, static_cast<int>(dice.between(3, 8)))),
        model(random_model(dice, instance)),
        orders(all_orders(instance, model)),
        ceiling(
            orders[std::min<std::size_t>(orders.size() - 1, dice.one_of({0, 3, 30, 300}))].cost +
            1),
        ascent(somewhat_optimised(model, dice.one_of({2, 5, 20, 100}), ceiling,
                                  dice.one_of({1, 10, 100}))) {
    parameters.techniques.deferral = dice.chance(80);
    parameters.techniques.suffixes = dice.chance(80);
    parameters.averaging.fewest_sweeps = dice.one_of({1, 5, 30});
    parameters.averaging.sweeps_per_job = 0;
    parameters.repricing.steps = dice.one_of({3, 30});
    parameters.dolls.spacing = parameters.dolls.close_spacing = dice.one_of({1, 2});
    parameters.dolls.prefix_width = dice.one_of({0.01, 1.0});
    parameters.dolls.least_jobs = dice.one_of({0, 64});
    parameters.dolls.least_locality = 1;
    parameters.giants.factor = 1;
    parameters.bids.poor_division = -1e18;
    run(*filtering_step(), 1e9);
  }

  template <typename Work>
  auto within_workspace(const Work& work) {
    Monitor monitor(model, options, Monitor::Clock::now(), ceiling);
    MemoryShares memory(1e9, parameters.memory);
    memory.states = state_bytes;
    const Context context{model, options, parameters, monitor, memory, 1};
    Primal primal(context, plain_improver(model, parameters));
    auto result = work(Workspace{context, &ascent, primal});
    found = monitor.best();
    return result;
  }

  std::optional<Report> run(Step& step, Effort effort) {
    return within_workspace([&](const Workspace& workspace) -> std::optional<Report> {
      if (!step.bid(workspace, subproblem)) return std::nullopt;
      return step.run(workspace, subproblem, effort);
    });
  }

  void settle_again() {
    within_workspace([&](const Workspace& workspace) { return settle(workspace, subproblem); });
  }

  void split_anywhere() {
    const TypeId type = dice.up_to(model.type_count()) - 1;
    const TypeId other = dice.up_to(model.type_count()) - 1;
    if (model.types()[type].count > 1) return;
    const int middle = dice.up_to(model.size() - 2);
    const std::vector<Stretch> stretches{
        {type, dice.up_to(middle), middle},
        {model.types()[other].count == 1 ? other : type, middle + 1, model.size() - 1}};
    subproblem.network = subproblem.network->split(model, stretches, SIZE_MAX, never_stop);
    settle_again();
  }

  // The bound holds for any potentials, however bad.
  void scramble() {
    const int most = dice.one_of({3, 300, int{max_potential}});
    Potentials& table = subproblem.network->potentials;
    for (RowTable& rows : table.blocks) {
      for (std::size_t index = 0; index < rows.size(); ++index) {
        if (static_cast<int>(index % table.row_size) >= model.size()) continue;
        rows[index] = static_cast<Potential>(dice.between(-most, most));
      }
    }
    settle_again();
  }

  // One way of refining, picked at random. Returns the step's name if it gained.
  std::string refine_somehow(bool potentials) {
    if (dice.chance(25)) split_anywhere();
    const auto step = dice.one_of({giants_step, narrower_cells_step, splitting_step, repricing_step,
                                   potentials ? potentials_step : repricing_step})();
    const std::optional<Report> report = run(*step, 1);
    if (dice.chance(15)) scramble();
    return report && report->gain > 0 ? std::string(step->name()) : "";
  }

  void require_all_sequences() const {
    REQUIRE(subproblem.lower_bound <= orders[0].cost);
    REQUIRE(admits_all({model, nullptr, subproblem.bound.get()}, orders));
  }

  Dice dice;
  Instance instance;
  Model model;
  std::vector<Priced> orders;
  Time ceiling;
  GridRelaxation ascent;
  Options options;
  Parameters parameters;
  double state_bytes = 1e9;
  Subproblem subproblem;
  Sequence found;  // by the last step
};

}  // namespace

TEST_CASE("every refinement keeps every sequence below the ceiling", "[pruning]") {
  std::set<std::string> gained;
  for (const auto seed : seeds(600)) {
    Case test(seed);
    INFO(seed << " " << describe(test.instance));
    test.require_all_sequences();
    for (int round = 0; round < 5; ++round) {
      gained.insert(test.refine_somehow(true));
      test.require_all_sequences();
    }
  }
  if (seeds(600).size() < 100) return;  // too few to meet every step
  CHECK(gained == std::set<std::string>{"", "giants", "narrower cells", "potentials", "repricing",
                                        "splitting"});
}

// A turn's speed is judged by its bid, so a low bid makes later turns seem too slow for a limit.
TEST_CASE("giants and wide cells bid for the work on the network that they leave") {
  std::set<std::string> urgent;
  for (const auto seed : seeds(300)) {
    Case test(seed);
    for (const StepFactory factory : {giants_step, narrower_cells_step}) {
      const std::unique_ptr<Step> step = factory();
      const std::optional<Bid> bid = test.within_workspace(
          [&](const Workspace& workspace) { return step->bid(workspace, test.subproblem); });
      if (!bid || bid->outlook.least < test.parameters.bids.at_once.least) continue;
      urgent.emplace(step->name());
      const EffortsParameters& efforts = test.parameters.efforts;
      REQUIRE(bid->least_effort - efforts.least_turn >=
              efforts.repriced_arc * test.subproblem.network->arc_count());
    }
  }
  if (seeds(300).size() >= 100) CHECK(urgent.size() == 2);
}

TEST_CASE("deferral and dolls keep every sequence below the ceiling", "[pruning]") {
  for (const auto seed : seeds(1000)) {
    Case test(seed);
    INFO(seed << " " << describe(test.instance));
    const std::unique_ptr<Step> dolls = dolls_step();
    for (int round = 0; round < 4; ++round) {
      REQUIRE(test.run(*dolls, test.dice.one_of({50.0, 250.0, 1e3, 1e5})));
      test.require_all_sequences();
      if (test.dice.chance(70)) test.refine_somehow(false);
    }
  }
}

TEST_CASE("an enumeration keeps every sequence, and finds the best if it is wide", "[pruning]") {
  for (const auto seed : seeds(700)) {
    Case test(seed);
    INFO(seed << " " << describe(test.instance));
    test.parameters.efforts.subset = 1e9;  // so that it keeps to its effort
    const bool scouts = test.parameters.techniques.local_search = test.dice.chance(50);
    test.parameters.primal.scouts = test.dice.one_of({0.2, 1.0, 10.0});
    REQUIRE(test.run(*potentials_step(), 1));
    for (int round = 0; round < 4; ++round) {
      const Effort effort = test.dice.one_of({10.0, 50.0, 300.0, 1e7});
      test.state_bytes = effort < 1e7 && test.dice.chance(30) ? 3000 : 1e9;  // too few for a trail
      test.subproblem.lower_bound = 0;
      REQUIRE(test.run(*layered_enumeration_step(), effort));
      test.require_all_sequences();
      if (effort == 1e7) REQUIRE(test.subproblem.lower_bound == test.orders[0].cost);
      REQUIRE((!test.found.empty() || effort < 1e7));
      if (!test.found.empty() && (!scouts || effort == 1e7))
        REQUIRE(test.model.after(test.found).cost == test.orders[0].cost);
      test.refine_somehow(true);
    }
  }
}

TEST_CASE("each sequence is on exactly one side of a division", "[pruning]") {
  int divided = 0;
  for (const auto seed : seeds(300)) {
    Case test(seed);
    INFO(seed << " " << describe(test.instance));
    REQUIRE(test.run(*potentials_step(), 1));
    const std::optional<Report> report = test.run(*division_step(), 1);
    if (!report || report->parts.empty()) continue;
    ++divided;
    for (const Priced& order : test.orders) {
      if (order.cost >= test.ceiling) break;
      REQUIRE(std::ranges::count_if(report->parts, [&](const Subproblem& side) {
                return side.lower_bound <= order.cost &&
                       admits({test.model, nullptr, side.bound.get()}, order.sequence);
              }) == 1);
    }
  }
  CHECK(divided > 0);
}

}  // namespace flowlag
