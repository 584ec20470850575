// Enumerates the prefixes of sequences layer by layer, under a bound. Of two prefixes of the same
// jobs, one that is dominated (see model.hpp) is dropped, and so is one with an open job that has
// no later arc.
//
// This is the tree search made breadth-first: it meets each state once and needs no memo, but it
// must hold a whole layer. Where a layer is too wide, the worst states go, and the least bound of
// those is what it proves.
#include "search/exits.hpp"
#include "search/frontier.hpp"
#include "search/job_set.hpp"
#include "steps/step.hpp"

namespace flowlag {
namespace {

// How each prefix came about: its last job's type, and the prefix before that.
class Trail {
 public:
  /// From the lowest bits up: the type in 8, the frontier's part in 10, and the place in that.
  using Link = std::uint64_t;

  // The bound needs no trail. If it outgrows its memory, another search must find the sequence.
  void start_layer(std::size_t parts, double most_bytes) {
    for (std::size_t part = 0; !layers_.empty() && part < layers_.back().size(); ++part) {
      layers_.back()[part].shrink_to_fit();
      bytes_ += sizeof(Link) * layers_.back()[part].size() + sizeof(std::vector<Link>);
    }
    if (static_cast<double>(bytes_) > most_bytes) layers_.clear();
    layers_.emplace_back(parts);
  }

  // Keeps a prefix's link, and returns one to it with type 0. One thread at a time adds to a part.
  Link keep(std::size_t part, Link link) {
    layers_.back()[part].push_back(link);
    return (layers_.back()[part].size() - 1) << 18U | part << 8U;
  }

  // As far back as it remembers.
  [[nodiscard]] std::vector<TypeId> order_to(Link link) const {
    std::vector<TypeId> order(layers_.size());
    for (std::size_t position = order.size(); position-- > 0;) {
      order[position] = static_cast<TypeId>(link % 256);
      link = layers_[position][(link >> 8U) % 1024][link >> 18U];
    }
    return order;
  }

 private:
  static_assert(max_frontier_parts <= 1024 && max_row_size <= 256);
  std::vector<std::vector<std::vector<Link>>> layers_;
  std::size_t bytes_ = 0;
};

template <typename Set>
struct Label {
  Set jobs;          // that are open
  Ticks length = 0;  // net of multipliers, at the true backlogs
  Ticks bound = 0;
  std::uint64_t backlog_and_node = 0;  // 256 jobs leave a backlog below 2^40
  Trail::Link link = 0;

  [[nodiscard]] NodeId node() const { return backlog_and_node % max_layer_nodes; }
  [[nodiscard]] Time backlog() const {
    return static_cast<Time>(backlog_and_node / max_layer_nodes);
  }
  [[nodiscard]] std::uint32_t hash() const { return jobs.hash(0); }
};

template <typename Set>
void extend(const Workspace& workspace, const NetworkBound& bound, int position, Set overdue,
            Frontier<Label<Set>>& frontier, Trail& trail) {
  const Model& model = workspace.model;
  const Network& network = bound.network();
  const Multipliers& multipliers = network.multipliers;
  const Exits exits(model, bound, position, true, frontier.limit());
  const auto expand = [&](std::size_t part, const Label<Set>& label, Ticks limit,
                          const auto& offer) {
    std::optional<Trail::Link> link;
    exits.expand(label, limit, [&](const Exit& exit, const Set& open, Ticks least) {
      if (open - overdue != open) return;
      const JobType& type = model.types()[exit.type];
      const Time backlog = model.append({0, label.backlog()}, type, position).backlog;
      Ticks length = exit.length;
      if (network.cell_bits > 0) {
        length = multipliers.length(model, type, position, label.backlog()) -
                 multipliers.of_type[exit.type];
        least += length - exit.length;
        if (least >= limit || !network.layers[position + 1].nodes[exit.node].holds(backlog)) return;
      }
      if (!link) link = trail.keep(part, label.link);
      offer({open, label.length + length, least, backlog * max_layer_nodes + exit.node,
             *link | exit.type});
    });
  };
  // The same jobs have earned the same multipliers, so only the slope tells lengths from costs.
  const auto state_of = [slope = multipliers.slopes[position + 1]](const Label<Set>& label) {
    return State{label.length - slope * label.backlog(), label.backlog()};
  };
  const bool across_backlogs = workspace.parameters.techniques.dominance;
  frontier.advance(expand, [&](const Label<Set>& a, const Label<Set>& b) {
    return a.jobs == b.jobs && (across_backlogs || a.backlog() == b.backlog()) &&
           model.dominates(state_of(a), state_of(b), position + 1, multipliers.scale());
  });
}

// No optimal sequence in the network is shorter than the result, unless it is stopped.
template <typename Set>
Ticks search_prefixes(const Workspace& workspace, const NetworkBound& bound, double width) {
  constexpr double trail_share = 0.3;  // of the memory
  const Model& model = workspace.model;
  const Label<Set> root{Set::first(model.size()), 0, bound.shortest(),
                        model.start().backlog * max_layer_nodes};
  Frontier<Label<Set>> frontier({root}, bound.network().limit(), width,
                                (1 - trail_share) * workspace.state_bytes(), workspace.stop());
  const std::vector<Span> spans = bound.network().spans();
  Trail trail;
  Set overdue;
  for (int position = 0; position < model.size() && !frontier.empty(); ++position) {
    for (TypeId id = 0; const JobType& type : model.types()) {
      if (spans[id++].last != position) continue;
      overdue = overdue | (Set::first(type.first_slot + type.count) - Set::first(type.first_slot));
    }
    trail.start_layer(frontier.parts().size(), trail_share * workspace.state_bytes());
    extend(workspace, bound, position, overdue, frontier, trail);
    if (workspace.stopped()) return 0;
  }
  for (const auto& part : frontier.parts()) {
    const auto best = std::ranges::find(part, frontier.least(), &Label<Set>::bound);
    if (frontier.empty() || best == part.end()) continue;
    const std::vector<TypeId> order = trail.order_to(best->link);
    if (std::ssize(order) == model.size())
      workspace.monitor.offer(model.sequence_of(order), "enumeration");
  }
  return frontier.least();
}

}  // namespace

double enumerate_prefixes(const Workspace& workspace, Subproblem& subproblem,
                          const NetworkBound& bound, double width) {
  if (workspace.stopped()) return 0;
  const Ticks length = with_job_set(workspace.model.size(), [&]<typename Set>(Set) {
    return search_prefixes<Set>(workspace, bound, width);
  });
  if (workspace.stopped()) return 0;
  subproblem.lower_bound = std::max(subproblem.lower_bound, bound.network().bound_at(length));
  if (workspace.proof)
    workspace.proof->search(subproblem.derivation, workspace.model, &bound, false);
  return bound.network().cost_at(length);
}

}  // namespace flowlag
