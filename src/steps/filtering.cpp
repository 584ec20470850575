// Filtering (Detienne, Sadykov and Tanaka 2016) turns the root's relaxation into a subproblem's
// first network: an arc stays only if the shortest path over it is below the best schedule. It
// comes before all else. If the arcs are too many for its turn, the others can lower the cutoff
// before the next.
#include "steps/step.hpp"

namespace flowlag {
namespace {

class Filtering final : public Step {
  std::string_view name() const override { return "filtering"; }

  std::optional<Bid> bid(const Workspace& workspace, const Subproblem& subproblem) const override {
    if (subproblem.network || workspace.relaxation == nullptr ||
        workspace.monitor.cutoff() >= too_high_)
      return {};
    return Bid{Kind::refines,         workspace.parameters.bids.filtering, INFINITY,
               subproblem.relaxation, workspace.relaxation_turn(),         INFINITY};
  }

  Report run(const Workspace& workspace, Subproblem& subproblem, Effort effort) override {
    const std::size_t fitting = most_arcs(workspace);
    const std::size_t affordable_arcs = affordable(effort, workspace.parameters.efforts.new_arc);
    const Time cutoff = workspace.monitor.cutoff();
    subproblem.network =
        workspace.relaxation->filter(cutoff, std::min(fitting, affordable_arcs), workspace.stop());
    if (!subproblem.network) {
      // If only the effort was short, the next turn is as promising.
      if (affordable_arcs < fitting) return {INFINITY};
      too_high_ = cutoff - (cutoff - subproblem.lower_bound) / 10;
      return {};
    }
    const double gain = settle(workspace, subproblem);
    subproblem.locality = subproblem.network->locality();
    return {gain};
  }

  Time too_high_ = INT64_MAX;  // a cutoff that would leave too many arcs for the memory again
};

}  // namespace

const StepFactory filtering_step = new_step<Filtering>;

}  // namespace flowlag
