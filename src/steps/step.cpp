#include "steps/step.hpp"

#include <utility>

namespace flowlag {

Steps plain_steps(const TechniquesParameters& techniques) {
  Steps steps;
  if (techniques.filtering) steps.push_back(filtering_step());
  if (techniques.giants) steps.push_back(giants_step());
  if (techniques.narrower_cells) steps.push_back(narrower_cells_step());
  if (techniques.repricing) steps.push_back(repricing_step());
  if (techniques.potentials) steps.push_back(potentials_step());
  if (techniques.splitting) steps.push_back(splitting_step());
  if (techniques.division) steps.push_back(division_step());
  if (techniques.enumeration) steps.push_back(layered_enumeration_step());
  if (techniques.dolls) steps.push_back(dolls_step());
  // The tree always bids, and finishes what nothing else can.
  steps.push_back(techniques.srpt ? tree_with_lb_pmtn_step() : tree_step());
  if (techniques.local_search) steps.push_back(beam_step());
  return steps;
}

Steps book_steps(const TechniquesParameters& techniques) {
  Steps steps;
  if (techniques.filtering) steps.push_back(filtering_step());
  if (techniques.repricing) steps.push_back(repricing_step());
  if (techniques.potentials) steps.push_back(potentials_step());
  if (techniques.splitting) steps.push_back(splitting_step());
  if (techniques.neighbours) steps.push_back(neighbours_step());
  if (techniques.enumeration) steps.push_back(flat_enumeration_step());
  steps.push_back(tree_step());
  if (techniques.local_search) steps.push_back(beam_step());
  return steps;
}

double settle(const Workspace& workspace, Subproblem& subproblem) {
  Network& network = *subproblem.network;
  network.ceiling = std::min(network.ceiling, workspace.monitor.cutoff());
  subproblem.drop_bound();
  subproblem.bound = std::make_shared<NetworkBound>(workspace.model, network, network.potentials,
                                                    workspace.stop());
  subproblem.bound->filter(network, workspace.stop());
  if (workspace.stopped()) return 0;
  const Ticks shortest = subproblem.bound->shortest();
  subproblem.lower_bound = std::max(subproblem.lower_bound, network.bound_at(shortest));
  const double before = std::exchange(subproblem.relaxation, network.cost_at(shortest));
  return subproblem.relaxation - before;
}

void prepare_search(const Workspace& workspace, Subproblem& subproblem) {
  Network& network = *subproblem.network;
  const bool prepared = &subproblem.bound->potentials() != &network.potentials;
  if (prepared) return;
  network.prepare_search(workspace.model, workspace.parameters, subproblem.bound, workspace.stop());
}

Branching branching_of(const Workspace& workspace, Subproblem& subproblem) {
  if (subproblem.network) prepare_search(workspace, subproblem);
  return {workspace.model, workspace.relaxation, subproblem.bound.get()};
}

std::size_t most_arcs(const Workspace& workspace) {
  // The network with its nodes, two bounds on it, and the exits of the dolls.
  constexpr double bytes_per_arc = 64;
  // Per job: two rows of deferral, and of losses.
  const double jobs = workspace.model.size();
  const double tables =
      2 * jobs * (jobs * sizeof(Potential) + 1.0 * workspace.model.type_count() * sizeof(float));
  if (jobs > max_network_jobs) return 0;
  return affordable(workspace.network_bytes - tables, bytes_per_arc) - 1;
}

bool may_double(const Workspace& workspace, const Subproblem& subproblem) {
  const Network& network = *subproblem.network;
  const double beside = subproblem.stage() == Stage::potentials
                            ? averaging_bytes(workspace.model, network)
                            : 1.5 * network.bytes();  // for the dolls
  return 2 * (network.bytes() + beside) <= workspace.network_bytes;
}

}  // namespace flowlag
