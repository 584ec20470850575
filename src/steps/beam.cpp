// The beam (see search/beam.hpp) follows the strongest bound at hand to better schedules. It closes
// the gap from above, and every lower cutoff lets filtering take more of each network.
#include "steps/step.hpp"

namespace flowlag {
namespace {

class Beam final : public Step {
  std::string_view name() const override { return "beam"; }

  std::optional<Bid> bid(const Workspace& workspace, const Subproblem& subproblem) const override {
    const EffortsParameters& efforts = workspace.parameters.efforts;
    const auto bound = static_cast<double>(subproblem.lower_bound);
    const double pairs = 1.0 * workspace.model.size() * workspace.model.free_jobs();
    return Bid{workspace.parameters.bids.beam,
               static_cast<double>(workspace.monitor.cutoff()) - bound, bound,
               workspace.turn(subproblem, efforts.search_arc) +
                   (subproblem.network ? 0 : efforts.filtered_pair * pairs),
               INFINITY};
  }

  Report run(const Workspace& workspace, Subproblem& subproblem, Effort effort) override {
    const Time cutoff = workspace.monitor.cutoff();
    if (const Network* network = subproblem.network.get()) {
      const Branching branching = branching_of(workspace, subproblem);
      // Floors and deferral would distort the losses.
      const NetworkBound fresh(workspace.model, *network, network->potentials, workspace.stop());
      if (workspace.stopped()) return {};
      workspace.primal.follow(branching, fresh.placement_losses(), effort, workspace.state_bytes());
    } else {
      workspace.primal.follow(workspace.grid, effort);
    }
    return {static_cast<double>(cutoff - workspace.monitor.cutoff())};
  }
};

}  // namespace

std::unique_ptr<Step> beam_step() {
  return std::make_unique<Beam>();
}

}  // namespace flowlag
