// Repricing moves the multipliers of a network without potentials, which filtering and splitting
// leave out of date. The slopes stay as the grid left them. It only steers: the bound holds for any
// multipliers. In turn with splitting, this is Ibaraki and Nakamura's (1994) successive
// sublimation.
#include "network/volume.hpp"
#include "steps/step.hpp"

namespace flowlag {
namespace {

// The arcs on nearly shortest paths. Small changes of the multipliers keep the shortest among them.
std::unique_ptr<Network> near_part(const Workspace& workspace, const Subproblem& subproblem) {
  const RepricingParameters& parameters = workspace.parameters.repricing;
  std::unique_ptr<Network> copy = subproblem.network->clone();
  Network& nearby = *copy;
  const double arcs = std::max(parameters.near_arcs * workspace.model.size(),
                               parameters.near_share * nearby.arc_count());
  const Time least = nearby.bound_at(subproblem.bound->shortest());
  NetworkBound bound(workspace.model, nearby, workspace.stop());
  while (nearby.arc_count() > arcs && nearby.ceiling > least + 1 && !workspace.stopped()) {
    nearby.ceiling = least + (nearby.ceiling - least + 1) * 3 / 5;
    bound.filter(nearby, workspace.stop());
  }
  return copy;
}

// The net length of a shortest path, whose jobs are taken off `missing`. This is all that a step of
// the ascent needs, and takes a fraction of the time of a whole bound.
Ticks shortest_path(const Network& network, std::vector<std::vector<Ticks>>& to_go,
                    std::vector<double>& missing) {
  const Ticks* const earned = network.multipliers.of_type.data();
  const auto via = [&](const Arc& arc, const Ticks* ahead) {
    return arc.length() - earned[arc.type()] + ahead[arc.head()];
  };
  for (int block = network.block_before(network.last_block()); block >= 0; --block) {
    const std::vector<Arc>& arcs = network.blocks[network.block_after(block)].arcs;
    const Ticks* const ahead = to_go[network.block_after(block)].data();
    for (auto arc = arcs.rbegin(); arc != arcs.rend();) {
      const NodeId tail = arc->tail();
      Ticks least = no_path;
      for (; arc != arcs.rend() && arc->tail() == tail; ++arc)
        least = std::min(least, via(*arc, ahead));
      to_go[block][tail] = least;
    }
  }
  NodeId node = 0;
  for (int block = 0; node < network.inner_nodes(block); block = network.block_after(block)) {
    const Ticks* const ahead = to_go[network.block_after(block)].data();
    const Arc& best = *std::ranges::min_element(network.arcs_from(block, node), {},
                                                [&](const Arc& arc) { return via(arc, ahead); });
    --missing[best.type()];
    node = best.head();
  }
  return to_go[0][0];
}

// The best multipliers for the near part, as costs. The subproblem's violations become the sums of
// the squares of how far the shortest paths miss each type's count.
std::vector<double> ascend(const Workspace& workspace, Subproblem& subproblem, bool whole) {
  const Model& model = workspace.model;
  const RepricingParameters& parameters = workspace.parameters.repricing;
  const std::unique_ptr<Network> copy =
      whole ? subproblem.network->clone() : near_part(workspace, subproblem);
  Network& nearby = *copy;
  const auto limit = static_cast<double>(model.most_cost_per_job());
  const double box = static_cast<double>(nearby.ceiling) - subproblem.relaxation;
  std::vector<Volume::Variable> variables;
  for (const Ticks ticks : nearby.multipliers.of_type) {
    const double cost = nearby.multipliers.cost(ticks);
    variables.push_back({cost, std::max(-limit, cost - box), std::min(limit, cost + box)});
  }
  Volume volume(model, std::move(variables),
                whole ? workspace.parameters.ascent.first_pace : parameters.pace,
                workspace.parameters.ascent);
  const auto ceiling = static_cast<double>(subproblem.network->ceiling);
  const std::vector<int> counts = model.counts();
  subproblem.violations.assign(counts.size(), 0);
  std::vector<std::vector<Ticks>> to_go;
  to_go.reserve(nearby.blocks.size());
  for (const Block& block : nearby.blocks) to_go.emplace_back(block.nodes.size());
  for (int step = 0;
       step < parameters.steps && volume.best_value() < ceiling && !workspace.stopped(); ++step) {
    nearby.multipliers.set(model, volume.trial());
    std::vector<double> missing(counts.begin(), counts.end());
    const Ticks shortest = shortest_path(nearby, to_go, missing);
    for (TypeId id = 0; id < model.type_count(); ++id)
      subproblem.violations[id] += missing[id] * missing[id];
    volume.observe(nearby.multipliers.cost(shortest + nearby.multipliers.total), missing, ceiling);
  }
  return volume.best();
}

class Repricing final : public Step {
  std::string_view name() const override { return "repricing"; }

  std::optional<Bid> bid(const Workspace& workspace, const Subproblem& subproblem) const override {
    if (subproblem.stage() != Stage::network) return {};
    // With few jobs, the root's ascent has left most of the work to it.
    const Parameters& parameters = workspace.parameters;
    const bool few = workspace.model.free_jobs() <= parameters.ascent.few_jobs;
    return Bid{Kind::refines, few ? parameters.bids.early_repricing : parameters.bids.repricing,
               subproblem.relaxed_gap(), static_cast<double>(subproblem.lower_bound),
               workspace.turn(subproblem, parameters.efforts.repriced_arc)};
  }

  Report run(const Workspace& workspace, Subproblem& subproblem, Effort /*fixed*/) override {
    return {reprice(workspace, subproblem)};
  }
};

}  // namespace

double reprice(const Workspace& workspace, Subproblem& subproblem, bool whole) {
  const double gain = settle(workspace, subproblem);
  Network& network = *subproblem.network;
  if (workspace.stopped() || network.empty()) return gain;
  const Multipliers before = network.multipliers;
  const std::vector<double> best = ascend(workspace, subproblem, whole);
  if (workspace.stopped()) return gain;
  network.multipliers.set(workspace.model, best);
  // A path outside the near part may have become the shortest.
  const NetworkBound bound(workspace.model, network, workspace.stop());
  if (network.cost_at(bound.shortest()) < subproblem.relaxation) network.multipliers = before;
  if (workspace.proof) workspace.proof->repricing(subproblem.derivation, network);
  return gain + settle(workspace, subproblem);
}

const StepFactory repricing_step = new_step<Repricing>;

}  // namespace flowlag
