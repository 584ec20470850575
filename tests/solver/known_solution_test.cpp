#include "solver/loop.hpp"
#include "support/orders.hpp"

namespace flowlag {
namespace {

// Makes one mistake, as soon as there is a network.
struct FaultyStep final : Step {
  explicit FaultyStep(std::function<void(Subproblem&)> mistake) : mistake(std::move(mistake)) {}

  [[nodiscard]] std::string_view name() const override { return "a faulty step"; }
  [[nodiscard]] std::optional<Bid> bid(const Workspace&,
                                       const Subproblem& subproblem) const override {
    return subproblem.network && mistake ? std::optional(Bid{Kind::closes, {1, 1, 1}, 0, 0, 1})
                                         : std::nullopt;
  }
  Report run(const Workspace& workspace, Subproblem& subproblem, Effort) override {
    std::exchange(mistake, nullptr)(subproblem);
    return {settle(workspace, subproblem)};
  }

  std::function<void(Subproblem&)> mistake;
};

}  // namespace

TEST_CASE("a solve stops at the first step that loses the known solution") {
  const Instance instance = uniform_instance(1, 9, 20, 100);
  const Model model(instance);
  const Parameters parameters{.techniques = {.local_search = false},
                              .known_solution = oracle::best_sequence(instance)};
  const Time optimum = model.after(parameters.known_solution).cost;
  const GridRelaxation ascent = somewhat_optimised(model, 1024, optimum, 5);
  const auto solve_with = [&](const std::function<void(Subproblem&)>& mistake) {
    const Options options;
    Monitor monitor(model, options, Monitor::Clock::now(), optimum + 50);
    const Context context{model, options, parameters, monitor, {1e9, parameters.memory}, 1};
    Primal primal(context, plain_improver(model, parameters));
    close_gap({context, &ascent, primal}, [&](const TechniquesParameters& techniques) {
      Steps steps = plain_steps(techniques);
      steps.push_back(std::make_unique<FaultyStep>(mistake));
      steps.erase(steps.begin() + 1, steps.end() - 2);  // all but filtering and the tree
      return steps;
    });
    return monitor.lower_bound();
  };
  CHECK(solve_with([](Subproblem&) {}) == optimum);
  const auto lift_the_bound = [&](Subproblem& subproblem) { subproblem.lower_bound = optimum + 1; };
  CHECK_THROWS_WITH(solve_with(lift_the_bound), mentions("a faulty step"));
  const auto cut_an_arc = [&](Subproblem& subproblem) {
    std::erase_if(subproblem.network->blocks[5].arcs, [&](const Arc& arc) {
      return arc.type() == model.type_of(parameters.known_solution[4]);
    });
  };
  CHECK_THROWS_WITH(solve_with(cut_an_arc), mentions("a faulty step"));
}

}  // namespace flowlag
