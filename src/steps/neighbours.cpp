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
#include "system/tasks.hpp"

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

// Among jobs that tie, nearly half of all pairs may follow each other, but few of those lie on a
// whole path. So it finds the shortest paths of the new network first, and makes only the arcs that
// filtering would leave.
class Pairing {
 public:
  Pairing(const Workspace& workspace, const FlatNetwork& coarse)
      : workspace_(workspace), coarse_(coarse) {}

  // Null if stopped, or if it would have more than so many arcs.
  std::unique_ptr<Network> build(std::size_t most_arcs) {
    if (workspace_.stopped() || !label_from_the_end()) return nullptr;
    auto network =
        std::make_unique<FlatNetwork>(coarse_.lattice(), coarse_.multipliers, coarse_.ceiling);
    network->paired = true;
    std::vector<Ticks> so_far(pairs_.end + 1, no_path);
    so_far[0] = level_.so_far[0];
    for (NodeId node = 0; node < pairs_.end; ++node) {
      if (network->arcs().size() > most_arcs || is_time_to_stop(node)) return nullptr;
      const Arc* const last = pairs_.arc_of[node];
      network->nodes().push_back(last ? node_for(coarse_, *last) : coarse_.nodes()[0]);
      if (so_far[node] + to_go_[node] >= coarse_.limit()) continue;
      for (const auto& [way_on, arc] : exits(node)) {
        if (so_far[node] + way_on >= coarse_.limit()) break;
        if (!may_follow(last, *arc)) continue;
        const NodeId head = pairs_.node_of[index_of(*arc)];
        so_far[head] = std::min(so_far[head], so_far[node] + level_.lengths[index_of(*arc)]);
        network->arcs().emplace_back(arc->length(), node, head, arc->type());
      }
    }
    network->nodes().push_back(coarse_.nodes().back());
    return network;
  }

 private:
  using Exit = std::pair<Ticks, const Arc*>;

  [[nodiscard]] std::size_t index_of(const Arc& arc) const { return &arc - coarse_.arcs().data(); }
  [[nodiscard]] NodeId old_node(NodeId node) const {
    return node > 0 ? pairs_.arc_of[node]->head() : 0;
  }
  [[nodiscard]] bool is_time_to_stop(NodeId node) const {
    return node % 256 == 0 && workspace_.stopped();
  }

  [[nodiscard]] bool may_follow(const Arc* last, const Arc& arc) const {
    if (last == nullptr) return true;
    if (arc.type() == last->type()) return model_.types()[arc.type()].count > 1;
    const std::optional<Ends>& before = ends_[last->tail()];
    return !before || !model_.swaps(*before, last->type(), arc.type());
  }

  // The old arcs that could follow a new node, by their shortest ways to the end. Those of the
  // later nodes must be known.
  const std::vector<Exit>& exits(NodeId node) {
    const NodeId from = old_node(node);
    if (std::exchange(listed_, from) == from) return exits_;
    exits_.clear();
    for (const Arc& arc : coarse_.arcs_from(0, from)) {
      const Ticks ahead = to_go_[pairs_.node_of[index_of(arc)]];
      if (ahead < no_path) exits_.emplace_back(level_.lengths[index_of(arc)] + ahead, &arc);
    }
    std::ranges::sort(exits_);
    return exits_;
  }

  // A node from which no path is short enough gets none. The exits must be its own.
  void label(NodeId node) {
    const Arc* const last = pairs_.arc_of[node];
    const Ticks so_far =
        last ? level_.so_far[last->tail()] + level_.lengths[index_of(*last)] : level_.so_far[0];
    for (const auto& [way_on, arc] : exits_) {
      if (so_far + way_on >= coarse_.limit()) return;
      if (!may_follow(last, *arc)) continue;
      to_go_[node] = way_on;
      return;
    }
  }

  // Those of one old node at a time. Returns false if it is stopped.
  bool label_from_the_end() {
    constexpr std::size_t pairs_per_task = 2000;
    to_go_[pairs_.end] = 0;
    for (NodeId end = pairs_.end, first = end; end > 0; end = first) {
      if (is_time_to_stop(old_node(--first))) return false;
      while (first > 0 && old_node(first - 1) == old_node(end - 1)) --first;
      const std::size_t per_task = pairs_per_task / (exits(first).size() + 1) + 1;
      for_each_range(end - first, per_task, [&](std::size_t from, std::size_t to) {
        for (; from < to; ++from) label(static_cast<NodeId>(first + from));
      });
    }
    return true;
  }

  const Workspace& workspace_;
  const Model& model_ = workspace_.model;
  const FlatNetwork& coarse_;
  const NetworkBound bound_{model_, coarse_, coarse_.potentials, workspace_.stop()};
  const NetworkBound::Level& level_ = bound_.level(0);
  const NodesOfArcs pairs_{coarse_};
  const std::vector<std::optional<Ends>> ends_ = known_ends(model_, coarse_);
  std::vector<Ticks> to_go_ = std::vector(pairs_.end + 1, no_path);  // per new node
  NodeId listed_ = max_block_nodes;  // the old node that has these exits
  std::vector<Exit> exits_;
};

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
    const Parameters& parameters = workspace.parameters;
    const double decided = decided_share(workspace.model, workspace.monitor.best());
    const bool few_stay = decided >= parameters.bids.all_decided;
    if (!few_stay && arcs > static_cast<double>(most_arcs(workspace))) return {};
    const double share =
        parameters.bids.neighbours * (few_stay ? parameters.bids.at_once_neighbours
                                               : std::pow(decided, parameters.bids.decided));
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
  std::unique_ptr<Network> finer =
      Pairing(workspace, as_flat(*subproblem.network)).build(most_arcs(workspace));
  if (!finer || workspace.stopped()) return false;
  subproblem.network = std::move(finer);
  subproblem.solution = {};
  subproblem.search = {};
  if (workspace.proof) workspace.proof->neighbours(subproblem.derivation);
  return true;
}

const StepFactory neighbours_step = new_step<Neighbours>;

}  // namespace flowlag
