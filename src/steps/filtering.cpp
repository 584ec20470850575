// Filtering (Detienne, Sadykov and Tanaka 2016) turns the grid or the lattice into a subproblem's
// first network: an arc stays only if the shortest path over it is below the best schedule. It
// comes before all else. If the arcs are too many for its turn, the others can lower the cutoff
// before the next.
#include "network/flat.hpp"
#include "steps/step.hpp"

namespace flowlag {
namespace {

class Filtering final : public Step {
  std::string_view name() const override { return "filtering"; }

  std::optional<Bid> bid(const Workspace& workspace, const Subproblem& subproblem) const override {
    if (subproblem.network || workspace.multipliers == nullptr ||
        workspace.monitor.cutoff() >= too_high_)
      return {};
    return Bid{Kind::refines,
               workspace.parameters.bids.filtering,
               INFINITY,
               subproblem.relaxation,
               workspace.grid_turn(),
               INFINITY};
  }

  Report run(const Workspace& workspace, Subproblem& subproblem, Effort effort) override {
    const std::size_t fitting = most_arcs(workspace);
    const Model& model = workspace.model;
    const Time cutoff = workspace.monitor.cutoff();
    const std::size_t arcs =
        model.book() ? fitting
                     : std::min(fitting, affordable(effort, workspace.parameters.efforts.new_arc));
    subproblem.network =
        model.book() ? filter_lattice(model, *workspace.multipliers, cutoff, arcs, workspace.stop())
                     : filter_grid(model, *workspace.grid, cutoff, arcs, workspace.stop());
    if (!subproblem.network && model.book())
      too_high_ = cutoff - (cutoff - subproblem.lower_bound) / 10;
    // If only the effort was short, the next turn is as promising.
    if (!subproblem.network) return {arcs < fitting ? INFINITY : 0};
    const double gain = settle(workspace, subproblem);
    if (model.book()) return {gain};
    const double pairs = 1.0 * model.size() * model.type_count();
    subproblem.locality = 1;
    for (const Span& span : subproblem.network->spans())
      subproblem.locality -= (span.last - span.first + 1) / pairs;
    return {gain};
  }

  Time too_high_ = INT64_MAX;  // a cutoff that would leave too many arcs again
};

}  // namespace

const StepFactory filtering_step = new_step<Filtering>;

}  // namespace flowlag
