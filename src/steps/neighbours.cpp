// Dominance between neighbours (Tanaka, Fujikuma and Araki 2009), for a book. Each arc becomes a
// node, which so knows its last job and when that began. No arc follows it that the model would
// rather have before it, or that places the same job again.
//
// Where many orders tie, as among jobs that are on time, this leaves one order. A path can then no
// longer repeat a job there, and a search no longer tries every set of those jobs.
//
// Proof: of the optimal sequences, one has the fewest pairs out of the order that breaks the ties.
// No swap improves it, so it stays a path. From here on, that is all that a network promises. So a
// search may drop a prefix only for one that is strictly cheaper, or as cheap and at the same node.
#include "steps/step.hpp"

namespace flowlag {
namespace {

// When a prefix ends at each node, if that is the same for all paths to it.
std::vector<std::optional<Ends>> known_ends(const Model& model, const Layer& layer) {
  std::vector<std::optional<Ends>> ends(layer.nodes.size());
  std::vector<bool> reached(ends.size());
  ends[0] = model.start().ends();
  for (const Arc& arc : layer.arcs) {
    std::optional<Ends> next = ends[arc.tail()];
    if (next) next = model.book()->after(model.order(arc.type()), *next);
    ends[arc.head()] = !reached[arc.head()] || ends[arc.head()] == next ? next : std::nullopt;
    reached[arc.head()] = true;
  }
  return ends;
}

std::unique_ptr<Network> pair_arcs(const Workspace& workspace, const Network& coarse) {
  const Model& model = workspace.model;
  const NetworkBound bound(model, coarse, coarse.potentials, workspace.stop());
  const Layer& old = coarse.layers[0];
  auto network = std::make_unique<Network>(Network{coarse.multipliers, coarse.ceiling, 0, {{}}});
  network->period_names = coarse.period_names;
  network->paired = true;
  Layer& layer = network->layers[0];
  // The old arcs into each node become nodes in their order. The root and the end stay as they are.
  std::vector<NodeId> next_node(old.nodes.size() + 1);
  next_node[1] = 1;
  for (const Arc& arc : old.arcs) ++next_node[arc.head() + 1];
  std::partial_sum(next_node.begin(), next_node.end(), next_node.begin());
  const NodeId end = next_node[old.nodes.size() - 1];
  std::vector<const Arc*> arc_of(end);
  std::vector<NodeId> node_of;
  for (const Arc& arc : old.arcs) {
    node_of.push_back(coarse.is_end(arc.head()) ? end : next_node[arc.head()]++);
    if (node_of.back() != end) arc_of[node_of.back()] = &arc;
  }
  const std::vector<std::optional<Ends>> ends = known_ends(model, old);
  const std::size_t most = most_arcs(workspace);
  for (NodeId node = 0; node < end; ++node) {
    if (layer.arcs.size() > most || (node % 256 == 0 && workspace.stopped())) return nullptr;
    const Arc* const last = arc_of[node];
    const NodeId from = last ? last->head() : 0;
    Node& own = layer.nodes.emplace_back(old.nodes[from]);
    Ticks room = coarse.limit();
    if (last) {
      const Node& before = old.nodes[last->tail()];
      own.tag = ((own.tag * 256 + before.tag) << 32U) + (own.range.low - before.range.low);
      own.tag = (own.tag << 16U) + last->type();
      room -= bound.through(0, *last) - bound.level(0).so_far[from] - bound.level(0).to_go[from];
    }
    for (const Arc& arc : coarse.arcs_from(0, from)) {
      if (bound.through(0, arc) >= room) continue;
      if (last &&
          (arc.type() == last->type()
               ? model.types()[arc.type()].count == 1
               : ends[last->tail()] && model.swaps(*ends[last->tail()], last->type(), arc.type())))
        continue;
      layer.arcs.emplace_back(arc.length(), node, node_of[&arc - old.arcs.data()], arc.type());
    }
  }
  layer.nodes.push_back(old.nodes.back());
  return network;
}

// Of the pairs of jobs near each other in a sequence, the share that keep only one order. That is
// all of them on one machine. On two, the cheaper order often ends later.
double decided_share(const Model& model, const Sequence& sequence) {
  constexpr int reach = 4;
  double pairs = 0;
  double decided = 0;
  State state = model.start();
  for (int at = 0; at < model.size(); ++at) {
    const TypeId one = model.type_of(sequence[at]);
    for (int other = at + 1; other < std::min(model.size(), at + reach); ++other, ++pairs) {
      const TypeId two = model.type_of(sequence[other]);
      decided += model.swaps(state.ends(), one, two) || model.swaps(state.ends(), two, one) ? 1 : 0;
    }
    state = model.append(state, one, at);
  }
  return decided / std::max(1.0, pairs);
}

class Neighbours final : public Step {
  std::string_view name() const override { return "neighbours"; }

  std::optional<Bid> bid(const Workspace& workspace, const Subproblem& subproblem) const override {
    const Network* const network = subproblem.network.get();
    if (network == nullptr || !network->flat() || network->paired ||
        network->arc_count() >= too_many_ || workspace.model.late_jobs_last())
      return {};
    const double arcs = std::pow(network->arc_count(), 2) / network->node_count() / 3;
    if (arcs > static_cast<double>(most_arcs(workspace))) return {};
    const Parameters& parameters = workspace.parameters;
    const double decided = decided_share(workspace.model, workspace.monitor.best());
    const double share = parameters.bids.neighbours * std::pow(decided, parameters.bids.decided);
    return Bid{Kind::refines,
               {.least = share},
               0,
               subproblem.within_reach(),
               parameters.efforts.least_turn + parameters.efforts.paired_arc * arcs};
  }

  Report run(const Workspace& workspace, Subproblem& subproblem, Effort /*fixed*/) override {
    too_many_ = subproblem.network->arc_count() / 2;
    if (!pair_neighbours(workspace, subproblem)) return {};
    return {reprice(workspace, subproblem)};
  }

  double too_many_ = max_layer_nodes - 1;  // arcs
};

}  // namespace

bool pair_neighbours(const Workspace& workspace, Subproblem& subproblem) {
  std::unique_ptr<Network> finer = pair_arcs(workspace, *subproblem.network);
  if (!finer || workspace.stopped()) return false;
  subproblem.network = std::move(finer);
  subproblem.solution = {};
  subproblem.search = {};
  if (workspace.proof) workspace.proof->neighbours(subproblem.derivation);
  return true;
}

const StepFactory neighbours_step = new_step<Neighbours>;

}  // namespace flowlag
