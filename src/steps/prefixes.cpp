// Enumerates the prefixes of sequences layer by layer, under a bound. Of two prefixes of the same
// jobs, one that is dominated (see model.hpp) is dropped, and so is one with an open job that has
// no later arc.
//
// This is the tree search made breadth-first: it meets each state once and needs no memo, but it
// must hold a whole layer. Where a layer is too wide, the worst states go, and the least bound of
// those is what it proves.
#include <deque>

#include "bounds/srpt.hpp"
#include "search/exits.hpp"
#include "search/frontier.hpp"
#include "search/job_set.hpp"
#include "steps/step.hpp"

namespace flowlag {
namespace {

// How each prefix came about: its last job's type, and the prefix before that. The bound needs no
// trail. If it outgrows its memory, another search must find the sequence.
class Trail {
 public:
  /// From the lowest bits up: the type in 8, the thread in 16, and the place in that thread's list.
  using Link = std::uint64_t;

  Trail(int threads, double bytes)
      : lists_(threads + 1), most_links_(affordable(bytes / threads, sizeof(Link))) {}

  // Keeps a prefix's link, and returns one to it with type 0.
  Link keep(Link link) {
    const Link thread = std::max(0, tbb::this_task_arena::current_thread_index());
    std::deque<Link>& list = lists_[thread];
    if (list.size() < most_links_) list.push_back(link);
    return (list.size() - 1) << 24U | thread << 8U;
  }

  [[nodiscard]] std::optional<Sequence> sequence_to(const Model& model, Link link) const {
    std::vector<TypeId> order(model.size());
    for (std::size_t position = order.size(); position-- > 0;) {
      order[position] = static_cast<TypeId>(link % 256);
      if ((link >> 24U) + 1 >= most_links_) return std::nullopt;
      link = lists_[(link >> 8U) % 65536][link >> 24U];
    }
    return model.sequence_of(order);
  }

 private:
  std::vector<std::deque<Link>> lists_;
  std::size_t most_links_;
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
class Prefixes {
 public:
  Prefixes(const Workspace& workspace, const NetworkBound& bound, double width, bool with_lb_pmtn)
      : workspace_(workspace),
        bound_(bound),
        with_lb_pmtn_(with_lb_pmtn),
        frontier_({{Set::first(model_.size()), 0, bound.shortest(),
                    model_.start().backlog * max_layer_nodes}},
                  network_.limit(), width, (1 - trail_share) * workspace.state_bytes(),
                  workspace.stop()) {
    for (const JobType& type : model_.types())
      jobs_of_.push_back(Set::first(type.first_slot + type.count) - Set::first(type.first_slot));
  }

  // No optimal sequence in the network is shorter than the result, unless it is stopped.
  Ticks enumerate() {
    const std::vector<Span> spans = network_.spans();
    Set overdue;
    for (int position = 0; position < model_.size() && !frontier_.empty(); ++position) {
      for (TypeId id = 0; id < model_.type_count(); ++id)
        if (spans[id].last == position) overdue = overdue | jobs_of_[id];
      extend(position, overdue);
      if (workspace_.stopped()) return 0;
    }
    for (const auto& part : frontier_.parts()) {
      const auto best = std::ranges::find(part, frontier_.least(), &Label<Set>::bound);
      if (frontier_.empty() || best == part.end()) continue;
      if (const auto sequence = trail_.sequence_to(model_, best->link))
        workspace_.monitor.offer(*sequence, "enumeration");
    }
    return frontier_.least();
  }

 private:
  static constexpr double trail_share = 0.3;  // of the memory

  // With its cost in ticks, less the multipliers of its jobs.
  [[nodiscard]] State state_of(const Label<Set>& label, int layer) const {
    return {label.length - multipliers_.slopes[layer] * label.backlog(), label.backlog()};
  }

  Time lb_pmtn(const Label<Set>& label, int layer) {
    std::array<int, max_row_size> unplaced;
    Ticks ticks = state_of(label, layer).cost + multipliers_.total;
    for (TypeId id = 0; id < model_.type_count(); ++id) {
      unplaced[id] = model_.types()[id].count - (jobs_of_[id] - label.jobs).size();
      ticks -= unplaced[id] * multipliers_.of_type[id];
    }
    return multipliers_.round_up(ticks) + srpt_.local()(unplaced, label.backlog());
  }

  void extend(int position, Set overdue) {
    const Exits exits(model_, bound_, position, true, frontier_.limit());
    const auto expand = [&](const Label<Set>& label, Ticks limit, const auto& offer) {
      if (with_lb_pmtn_ && lb_pmtn(label, position) >= network_.ceiling) return;
      std::optional<Trail::Link> link;
      exits.expand(label, limit, [&](const Exit& exit, const Set& open, Ticks least) {
        if (open - overdue != open) return;
        const JobType& type = model_.types()[exit.type];
        const Time backlog = model_.append({0, label.backlog()}, type, position).backlog;
        Ticks length = exit.length;
        if (network_.cell_bits > 0) {
          length = multipliers_.length(model_, type, position, label.backlog()) -
                   multipliers_.of_type[exit.type];
          least += length - exit.length;
          if (least >= limit || !network_.layers[position + 1].nodes[exit.node].holds(backlog))
            return;
        }
        if (!link) link = trail_.keep(label.link);
        offer({open, label.length + length, least, backlog * max_layer_nodes + exit.node,
               *link | exit.type});
      });
    };
    const bool across_backlogs = workspace_.parameters.techniques.dominance;
    frontier_.advance(expand, [&, layer = position + 1](const Label<Set>& a, const Label<Set>& b) {
      return a.jobs == b.jobs && (across_backlogs || a.backlog() == b.backlog()) &&
             model_.dominates(state_of(a, layer), state_of(b, layer), layer, multipliers_.scale());
    });
  }

  const Workspace& workspace_;
  const Model& model_ = workspace_.model;
  const NetworkBound& bound_;
  const Network& network_ = bound_.network();
  const Multipliers& multipliers_ = network_.multipliers;
  std::vector<Set> jobs_of_;  // per type
  bool with_lb_pmtn_;
  tbb::enumerable_thread_specific<SrptBound> srpt_{std::cref(model_)};
  Frontier<Label<Set>> frontier_;
  Trail trail_{tbb::this_task_arena::max_concurrency(), trail_share* workspace_.state_bytes()};
};

}  // namespace

double enumerate_prefixes(const Workspace& workspace, Subproblem& subproblem,
                          const NetworkBound& bound, double width) {
  if (workspace.stopped()) return 0;
  // Where the width has no limit, the bound may be poor. LB_pmtn is cheap only with few jobs.
  const bool with_lb_pmtn =
      std::isinf(width) && workspace.model.size() <= workspace.parameters.ascent.few_jobs;
  const Ticks length = with_job_set(workspace.model.size(), [&]<typename Set>(Set) {
    return Prefixes<Set>(workspace, bound, width, with_lb_pmtn).enumerate();
  });
  if (workspace.stopped()) return 0;
  subproblem.lower_bound = std::max(subproblem.lower_bound, bound.network().bound_at(length));
  if (workspace.proof)
    workspace.proof->search(subproblem.derivation, workspace.model, &bound, with_lb_pmtn);
  return bound.network().cost_at(length);
}

}  // namespace flowlag
