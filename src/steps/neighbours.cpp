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
#include "network/flat.hpp"
#include "steps/step.hpp"

namespace flowlag {
namespace {

// When a prefix ends at each node, if that is the same for all paths to it.
std::vector<std::optional<Ends>> known_ends(const Model& model, const FlatNetwork& network) {
  std::vector<std::optional<Ends>> ends(network.nodes().size());
  std::vector<bool> reached(ends.size());
  ends[0] = model.start().ends();
  for (const Arc& arc : network.arcs()) {
    std::optional<Ends> next = ends[arc.tail()];
    if (next) next = model.book().after(model.order(arc.type()), *next);
    const bool agrees = !reached[arc.head()] || ends[arc.head()] == next;
    ends[arc.head()] = agrees ? next : std::nullopt;
    reached[arc.head()] = true;
  }
  return ends;
}

// The old arcs into each node become new nodes, in their order. The root and the end stay.
struct NodesOfArcs {
  explicit NodesOfArcs(const FlatNetwork& coarse) {
    std::vector<NodeId> next_node(coarse.nodes().size() + 1);  // per old node, for the arcs into it
    next_node[1] = 1;
    for (const Arc& arc : coarse.arcs()) ++next_node[arc.head() + 1];
    std::partial_sum(next_node.begin(), next_node.end(), next_node.begin());
    end = next_node[coarse.end()];
    arc_of.resize(end);
    for (const Arc& arc : coarse.arcs()) {
      const NodeId node = arc.head() == coarse.end() ? end : next_node[arc.head()]++;
      node_of.push_back(node);
      if (node != end) arc_of[node] = &arc;
    }
  }

  NodeId end = 0;
  std::vector<NodeId> node_of;     // per old arc
  std::vector<const Arc*> arc_of;  // per new node but the end; null for the root
};

// It lies where the arc leads, and its tag also holds the arc's tail and type.
Node node_for(const FlatNetwork& coarse, const Arc& arc) {
  const Node& tail = coarse.nodes()[arc.tail()];
  const Node& head = coarse.nodes()[arc.head()];
  const std::uint64_t tags = head.tag * 256 + tail.tag;
  const std::uint64_t with_tail = (tags << 32U) + (head.place - tail.place);
  return {(with_tail << 16U) + arc.type(), head.place};
}

std::unique_ptr<Network> pair_arcs(const Workspace& workspace, const FlatNetwork& coarse) {
  const Model& model = workspace.model;
  const NetworkBound bound(model, coarse, coarse.potentials, workspace.stop());
  const NodesOfArcs pairs(coarse);
  const std::vector<std::optional<Ends>> ends = known_ends(model, coarse);
  const auto may_follow = [&](const Arc& last, const Arc& arc) {
    if (arc.type() == last.type()) return model.types()[arc.type()].count > 1;
    const std::optional<Ends>& before = ends[last.tail()];
    return !before || !model.swaps(*before, last.type(), arc.type());
  };

  auto network =
      std::make_unique<FlatNetwork>(coarse.lattice(), coarse.multipliers, coarse.ceiling);
  network->paired = true;
  const std::size_t most = most_arcs(workspace);
  for (NodeId node = 0; node < pairs.end; ++node) {
    if (network->arcs().size() > most || (node % 256 == 0 && workspace.stopped())) return nullptr;
    const Arc* const last = pairs.arc_of[node];
    const NodeId from = last ? last->head() : 0;
    network->nodes().push_back(last ? node_for(coarse, *last) : coarse.nodes()[0]);
    // The paths over the last arc are by so much longer than the shortest to its head.
    const Ticks detour = last ? bound.through(0, *last) - bound.over(0, from) : 0;
    const Ticks limit = coarse.limit() - detour;
    for (const Arc& arc : coarse.arcs_from(0, from)) {
      if (bound.through(0, arc) >= limit || (last && !may_follow(*last, arc))) continue;
      const NodeId head = pairs.node_of[&arc - coarse.arcs().data()];
      network->arcs().emplace_back(arc.length(), node, head, arc.type());
    }
  }
  network->nodes().push_back(coarse.nodes().back());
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
    if (network == nullptr || network->paired || network->arc_count() >= too_many_ ||
        workspace.model.late_jobs_last())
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

  double too_many_ = max_block_nodes - 1;  // arcs
};

}  // namespace

bool pair_neighbours(const Workspace& workspace, Subproblem& subproblem) {
  std::unique_ptr<Network> finer = pair_arcs(workspace, as_flat(*subproblem.network));
  if (!finer || workspace.stopped()) return false;
  subproblem.network = std::move(finer);
  subproblem.solution = {};
  subproblem.search = {};
  if (workspace.proof) workspace.proof->neighbours(subproblem.derivation);
  return true;
}

const StepFactory neighbours_step = new_step<Neighbours>;

}  // namespace flowlag
