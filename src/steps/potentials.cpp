// Potentials for each node (see network_bound.hpp), from sweeps of averaging (see averaging.hpp).
// The first ones close most of the gap where lags are long. Later turns gain little each, but the
// work of an enumeration grows exponentially with what they leave.
#include "steps/step.hpp"

namespace flowlag {
namespace {

double least_sweeps(const Workspace& workspace, const Subproblem& subproblem) {
  const AveragingParameters& parameters = workspace.parameters.averaging;
  const double jobs = workspace.model.free_jobs();
  const double global_sweeps = std::min(parameters.sweeps_per_job * jobs, parameters.most_sweeps);
  return std::max<double>(parameters.fewest_sweeps, (1 - subproblem.locality) * global_sweeps);
}

bool fit(const Workspace& workspace, const Subproblem& subproblem) {
  return subproblem.network && workspace.model.size() <= max_row_size &&
         averaging_bytes(workspace.model, *subproblem.network) <= workspace.network_bytes;
}

class NodePotentials final : public Step {
  std::string_view name() const override { return "potentials"; }

  std::optional<Bid> bid(const Workspace& workspace, const Subproblem& subproblem) const override {
    if (!fit(workspace, subproblem)) return {};
    const Parameters& parameters = workspace.parameters;
    const Effort least = potentials_effort(workspace, subproblem);
    Bid bid{Kind::refines,
            parameters.bids.potentials,
            subproblem.relaxed_gap(),
            subproblem.within_reach(),
            least,
            least * parameters.averaging.longest_turn};
    if (subproblem.stage() == Stage::potentials) return bid;
    // Where jobs keep near one place and cells are narrow, the dolls do better without. What they
    // reach says nothing of potentials, so it must not put off a first turn.
    const double power = beyond_dolls(workspace, subproblem)
                             ? 0
                             : parameters.bids.locality / (1 + subproblem.network->cell_bits());
    const double part = parameters.bids.first_potentials * std::pow(1 - subproblem.locality, power);
    bid.outlook = {.least = std::max(bid.outlook.least, part)};
    return bid;
  }

  Report run(const Workspace& workspace, Subproblem& subproblem, Effort effort) override {
    if (subproblem.stage() == Stage::network) subproblem.search = {};
    return {improve_potentials(workspace, subproblem, effort)};
  }
};

}  // namespace

Effort potentials_effort(const Workspace& workspace, const Subproblem& subproblem) {
  const EffortsParameters& efforts = workspace.parameters.efforts;
  const Network& network = *subproblem.network;
  const Effort per_job =
      efforts.swept_node * network.node_count() + efforts.swept_arc * network.arc_count();
  const Effort sweep = per_job * (workspace.model.size() + efforts.sweep_overhead);
  return efforts.least_turn + least_sweeps(workspace, subproblem) * sweep;
}

bool beyond_dolls(const Workspace& workspace, const Subproblem& subproblem) {
  const Parameters& parameters = workspace.parameters;
  const bool many_jobs = workspace.model.free_jobs() > parameters.dolls.most_jobs;
  const bool switched_on = parameters.techniques.potentials && parameters.techniques.enumeration;
  if (!many_jobs || !switched_on || !fit(workspace, subproblem)) return false;
  const double seconds =
      potentials_effort(workspace, subproblem) * parameters.efforts.seconds / workspace.threads;
  return seconds < workspace.seconds_to_refine(subproblem);
}

double improve_potentials(const Workspace& workspace, Subproblem& subproblem, Effort effort) {
  const AveragingParameters& parameters = workspace.parameters.averaging;
  const double sweeps = least_sweeps(workspace, subproblem) *
                        std::max(1.0, effort / potentials_effort(workspace, subproblem));
  Network& network = *subproblem.network;
  subproblem.drop_bound();
  average(workspace.model, network, subproblem.solution, subproblem.relaxed_gap(),
          static_cast<int>(sweeps), parameters, workspace.stop(), row_kernels()[0],
          workspace.seconds_to_refine(subproblem));
  if (workspace.proof && !workspace.stopped() && !network.empty())
    workspace.proof->potentials(subproblem.derivation, network, workspace.model.size(),
                                workspace.stop());
  return settle(workspace, subproblem);
}

const StepFactory potentials_step = new_step<NodePotentials>;

}  // namespace flowlag
