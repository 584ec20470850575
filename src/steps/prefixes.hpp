// Enumerates the prefixes of sequences layer by layer, under a bound. Of two prefixes of the same
// jobs, one that is dominated (see model.hpp) is dropped, and so is one with an open job that has
// no later arc.
//
// This is the tree search made breadth-first: it meets each state once and needs no memo, but it
// must hold a whole layer. Where a layer is too wide, the worst states go, and the least bound of
// those is what it proves. Under potentials it then goes on as a narrower beam, the scouts. With
// the floors of the dolls, they find schedules that a beam of many times their effort misses.
#include <deque>

#include "bounds/srpt.hpp"
#include "network/lattice_paths.hpp"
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
  /// From the lowest bits up: the type and the thread in 12 each, and the place in that thread's
  /// list.
  using Link = std::uint64_t;

  Trail(int threads, double bytes)
      : lists_(threads + 1), most_links_(affordable(bytes / threads, sizeof(Link))) {}

  // Keeps a prefix's link, and returns one to it with type 0.
  Link keep(Link link) {
    const Link thread = std::max(0, tbb::this_task_arena::current_thread_index());
    std::deque<Link>& list = lists_[thread];
    if (list.size() < most_links_) list.push_back(link);
    return Link{list.size() - 1} << 24U | thread << 12U;
  }

  [[nodiscard]] std::optional<Sequence> sequence_to(const Model& model, Link link) const {
    std::vector<TypeId> order(model.size());
    for (std::size_t position = order.size(); position-- > 0;) {
      order[position] = static_cast<TypeId>(link % 4096);
      if ((link >> 24U) + 1 >= most_links_) return std::nullopt;
      link = lists_[(link >> 12U) % 4096][link >> 24U];
    }
    return model.sequence_of(order);
  }

 private:
  std::vector<std::deque<Link>> lists_;
  std::size_t most_links_;
};

struct NoClock {};
struct BookClock {
  Ends ends;
  Time open_weight = 0;
};

// A book's network does not tell when a prefix ends, so it keeps that too.
template <typename Set, typename Clock>
struct Label {
  Set jobs;          // that are open
  Ticks length = 0;  // net of multipliers, at the true backlogs
  Ticks bound = 0;
  std::uint64_t backlog_and_node = 0;  // 512 jobs leave a backlog below 2^40
  Trail::Link link = 0;
  [[no_unique_address]] Clock clock = {};

  [[nodiscard]] NodeId node() const { return backlog_and_node % max_layer_nodes; }
  [[nodiscard]] Time backlog() const {
    return static_cast<Time>(backlog_and_node / max_layer_nodes);
  }
  [[nodiscard]] std::uint32_t hash() const { return jobs.hash(0); }
};

template <typename Set, bool book>
class Prefixes {
  using Entry = Label<Set, std::conditional_t<book, BookClock, NoClock>>;

 public:
  Prefixes(const Workspace& workspace, const NetworkBound& bound, double width, bool with_lb_pmtn)
      : workspace_(workspace),
        bound_(bound),
        with_lb_pmtn_(with_lb_pmtn),
        frontier_({root()}, network_.limit(), width, (1 - trail_share) * workspace.state_bytes(),
                  workspace.stop()) {
    for (const JobType& type : model_.types())
      jobs_of_.push_back(Set::first(type.first_slot + type.count) - Set::first(type.first_slot));
    for (TypeId id = 0; book && id < model_.type_count(); ++id) {
      Set& earlier = predecessors_.emplace_back();
      for (const TypeId other : model_.predecessors(id)) earlier = earlier | jobs_of_[other];
    }
  }

  // No optimal sequence in the network is shorter than the result, unless it is stopped.
  Ticks enumerate() {
    const std::vector<Span> spans = book ? std::vector<Span>() : network_.spans();
    Set overdue;
    for (int position = 0; position < model_.size() && !frontier_.empty(); ++position) {
      for (TypeId id = 0; id < std::ssize(spans); ++id)
        if (spans[id].last == position) overdue = overdue | jobs_of_[id];
      extend(position, overdue);
      if (workspace_.stopped()) return 0;
      frontier_.widen(scouts_ ? workspace_.parameters.primal.scouts : 0, network_.limit());
    }
    for (const auto& part : frontier_.parts()) {
      const auto best = std::ranges::find(part, frontier_.least(), &Entry::bound);
      if (frontier_.empty() || best == part.end()) continue;
      const std::optional<Sequence> sequence = trail_.sequence_to(model_, best->link);
      if (!sequence) continue;
      workspace_.monitor.offer(*sequence, "enumeration");
      if (best->bound > frontier_.proved()) workspace_.primal.descend(*sequence, "enumeration");
    }
    return frontier_.proved();
  }

 private:
  static constexpr double trail_share = 0.3;  // of the memory

  [[nodiscard]] Entry root() const {
    Entry label{Set::first(model_.size()), 0, bound_.shortest()};
    if constexpr (book) label.clock = {model_.start().ends(), model_.weight_of(model_.counts())};
    if constexpr (!book) label.backlog_and_node = model_.start().backlog * max_layer_nodes;
    return label;
  }

  [[nodiscard]] Ticks prepaid(const Entry& label, int layer) const {
    const Lattice& lattice = multipliers_.paths->lattice();
    return multipliers_.scale() *
           lattice.prepaid(layer, label.clock.open_weight, label.clock.ends.machine1);
  }

  // With its cost in ticks, less the multipliers of its jobs.
  [[nodiscard]] State state_of(const Entry& label, int layer) const {
    if constexpr (book) {
      const auto [end1, end2] = label.clock.ends;
      return {label.length - prepaid(label, layer), end2 - end1, end1};
    }
    return {label.length - multipliers_.slopes[layer] * label.backlog(), label.backlog()};
  }

  Time lb_pmtn(const Entry& label, int layer) {
    std::array<int, max_row_size> unplaced;
    Ticks ticks = state_of(label, layer).cost + multipliers_.total;
    for (TypeId id = 0; id < model_.type_count(); ++id) {
      unplaced[id] = model_.types()[id].count - (jobs_of_[id] - label.jobs).size();
      ticks -= unplaced[id] * multipliers_.of_type[id];
    }
    return multipliers_.round_up(ticks) + srpt_.local()(unplaced, label.backlog());
  }

  [[nodiscard]] Ticks length_if_all_late(const Entry& label) const {
    Ticks length = label.length;
    for (TypeId id = 0; id < model_.type_count(); ++id) {
      length += (model_.types()[id].count - (jobs_of_[id] - label.jobs).size()) *
                (model_.order(id).weight * multipliers_.scale() - multipliers_.of_type[id]);
    }
    return length;
  }

  // Gives a child its true length and state. Returns whether the exit is the one that it takes.
  bool follow(const Entry& label, const Exit& exit, int position, Entry& child) const {
    const Ticks earned = multipliers_.of_type[exit.type];
    if constexpr (book) {
      if (network_.is_end(exit.node) != (position + 1 == model_.size()) ||
          child.jobs - predecessors_[exit.type] != child.jobs || !model_.fits(exit.type, position))
        return false;
      const State next = model_.append_order(label.clock.ends, exit.type, position);
      child.clock = {next.ends(), label.clock.open_weight - model_.order(exit.type).weight};
      child.length = state_of(label, position).cost + next.cost * multipliers_.scale() - earned +
                     prepaid(child, position + 1);
      return !late_jobs_last_ || next.cost == 0 || !model_.is_free(position) ||
             length_if_all_late(child) < network_.limit();
    }
    const JobType& type = model_.types()[exit.type];
    const Time backlog = model_.append({0, label.backlog()}, type, position).backlog;
    child.backlog_and_node += backlog * max_layer_nodes;
    if (network_.cell_bits == 0) return true;
    child.length =
        label.length + multipliers_.length(model_, type, position, label.backlog()) - earned;
    return network_.layers[position + 1].nodes[exit.node].holds(backlog);
  }

  void extend(int position, Set overdue) {
    const Exits& exits = Exits::next(exits_, model_, bound_, position, true, frontier_.limit());
    const auto expand = [&](const Entry& label, Ticks limit, const auto& offer) {
      if (with_lb_pmtn_ && lb_pmtn(label, position) >= network_.ceiling) return;
      std::optional<Trail::Link> link;
      exits.expand(label, limit, [&](const Exit& exit, const Set& open, Ticks least) {
        Entry child{open, label.length + exit.length, least, exit.node};
        if (open - overdue != open || !follow(label, exit, position, child)) return;
        child.bound += child.length - label.length - exit.length;
        if (child.bound >= limit) return;
        if (!link) link = trail_.keep(label.link);
        child.link = *link | exit.type;
        offer(child);
      });
    };
    frontier_.advance(expand, [&, layer = position + 1](const Entry& a, const Entry& b) {
      return a.jobs == b.jobs && beats(a, b, layer);
    });
  }

  [[nodiscard]] bool beats(const Entry& a, const Entry& b, int layer) const {
    const State one = state_of(a, layer);
    const State two = state_of(b, layer);
    if constexpr (book) {
      const auto weight = static_cast<__int128>(a.clock.open_weight) * multipliers_.scale();
      if (across_backlogs_ && model_.outweighs(one, two, weight)) return true;
      if (network_.paired && one.cost == two.cost && a.node() != b.node()) return false;
    }
    return (across_backlogs_ || a.backlog() == b.backlog()) &&
           model_.dominates(one, two, layer, multipliers_.scale());
  }

  const Workspace& workspace_;
  const Model& model_ = workspace_.model;
  const NetworkBound& bound_;
  const Network& network_ = bound_.network();
  const Multipliers& multipliers_ = network_.multipliers;
  std::vector<Set> jobs_of_;  // per type, as is the next
  std::vector<Set> predecessors_;
  std::optional<Exits> exits_;
  bool with_lb_pmtn_;
  bool across_backlogs_ = workspace_.parameters.techniques.dominance;
  bool scouts_ = bound_.potentials().per_node() && workspace_.parameters.techniques.local_search;
  bool late_jobs_last_ = model_.late_jobs_last();
  tbb::enumerable_thread_specific<SrptBound> srpt_{std::cref(model_)};
  Frontier<Entry> frontier_;
  Trail trail_{tbb::this_task_arena::max_concurrency(), trail_share* workspace_.state_bytes()};
};

}  // namespace

double enumerate_prefixes(const Workspace& workspace, Subproblem& subproblem,
                          const NetworkBound& bound, double width) {
  if (workspace.stopped()) return 0;
  // Where the width has no limit, the bound may be poor. LB_pmtn is cheap only with few jobs.
  const bool book = workspace.model.book() != nullptr;
  const bool with_lb_pmtn =
      !book && std::isinf(width) && workspace.model.size() <= workspace.parameters.ascent.few_jobs;
  const Ticks length = with_job_set(workspace.model.size(), [&]<typename Set>(Set) {
    return book ? Prefixes<Set, true>(workspace, bound, width, false).enumerate()
                : Prefixes<Set, false>(workspace, bound, width, with_lb_pmtn).enumerate();
  });
  if (workspace.stopped()) return 0;
  subproblem.lower_bound = std::max(subproblem.lower_bound, bound.network().bound_at(length));
  if (workspace.proof)
    workspace.proof->search(subproblem.derivation, workspace.model, &bound, with_lb_pmtn);
  return bound.network().cost_at(length);
}

}  // namespace flowlag
