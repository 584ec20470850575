// Filtering (Detienne, Sadykov and Tanaka 2016) turns the grid into a subproblem's first network:
// an arc stays only if the shortest path over it is below the best schedule. It comes before all
// else. If the arcs are too many for its turn, the others can lower the cutoff before the next.
#include "network/building.hpp"
#include "steps/step.hpp"

namespace flowlag {
namespace {

class Filtering final : public Step {
  std::string_view name() const override { return "filtering"; }

  std::optional<Bid> bid(const Workspace& workspace, const Subproblem& subproblem) const override {
    if (subproblem.network || workspace.grid == nullptr) return {};
    return Bid{Kind::refines,
               workspace.parameters.bids.filtering,
               INFINITY,
               subproblem.relaxation,
               workspace.grid_turn(),
               INFINITY};
  }

  Report run(const Workspace& workspace, Subproblem& subproblem, Effort effort) override {
    const std::size_t fitting = most_arcs(workspace);
    const std::size_t arcs =
        std::min(fitting, affordable(effort, workspace.parameters.efforts.new_arc));
    subproblem.network = filter_grid(workspace.model, *workspace.grid, workspace.monitor.cutoff(),
                                     arcs, workspace.stop());
    // If only the effort was short, the next turn is as promising.
    if (!subproblem.network) return {arcs < fitting ? INFINITY : 0};
    const double gain = settle(workspace, subproblem);
    const double pairs = 1.0 * workspace.model.size() * workspace.model.type_count();
    subproblem.locality = 1;
    for (const Span& span : subproblem.network->spans())
      subproblem.locality -= (span.last - span.first + 1) / pairs;
    return {gain};
  }
};

}  // namespace

const StepFactory filtering_step = new_step<Filtering>;

}  // namespace flowlag
