// Enumerates the prefixes of sequences layer by layer, under a bound. Of two prefixes of the same
// jobs, one that is dominated (see model.hpp) is dropped.
//
// This is the tree search made breadth-first: it meets each state once and needs no memo, but it
// must hold a whole layer. Where a layer is too wide, the worst states go, and the least bound of
// those is what it proves. Under potentials it then goes on as a narrower beam, the scouts. With
// the floors of the dolls, they find schedules that a beam of many times their effort misses.
#pragma once

#include <deque>

#include "search/exits.hpp"
#include "search/frontier.hpp"
#include "search/job_set.hpp"
#include "steps/step.hpp"

namespace flowlag {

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

/// The jobs of each type, as sets.
template <typename Set>
struct TypeSets {
  explicit TypeSets(const Model& model) : types(model.types()) {
    for (const JobType& type : types)
      of_type.push_back(Set::first(type.first_slot + type.count) - Set::first(type.first_slot));
  }

  /// How many of the `jobs` are of a type.
  [[nodiscard]] int count(TypeId id, const Set& jobs) const {
    return types[id].count - (of_type[id] - jobs).size();
  }

  std::span<const JobType> types;
  std::vector<Set> of_type;
};

/// Each kind of network has `Rules` of its own, with these members:
///  - `Label`, a prefix. It starts with its open `jobs`, its `length` net of the multipliers, its
///    `bound` and its node, and it has a `link`.
///  - `start(root)` gives the empty prefix its state.
///  - `prepare(position)` comes before the jobs at each position.
///  - `rules_out(label, position)` says whether a prefix needs no children.
///  - `follow(label, exit, position, child)` gives a child its true length and state, and returns
///    whether the prefix may take that exit.
///  - `beats(a, b, layer)` says whether `a` dominates `b` of the same jobs.
template <typename Rules>
class Prefixes {
  using Label = typename Rules::Label;
  using Set = decltype(Label::jobs);

 public:
  /// Further `arguments` go to the rules.
  Prefixes(const Workspace& workspace, const NetworkBound& bound, double width, auto... arguments)
      : workspace_(workspace),
        bound_(bound),
        rules_(workspace, bound, arguments...),
        frontier_({root()}, bound.network().limit(), width,
                  (1 - trail_share) * workspace.state_bytes(), workspace.stop()),
        trail_(tbb::this_task_arena::max_concurrency(), trail_share * workspace.state_bytes()) {}

  /// No optimal sequence in the network is shorter than the result, unless it is stopped.
  Ticks enumerate() {
    const Parameters& parameters = workspace_.parameters;
    const bool scouts = bound_.potentials().per_node() && parameters.techniques.local_search;
    for (int position = 0; position < model_.size() && !frontier_.empty(); ++position) {
      extend(position);
      if (workspace_.stopped()) return 0;
      if (scouts) frontier_.widen(parameters.primal.scouts, bound_.network().limit());
    }
    if (!frontier_.empty()) offer_best();
    return frontier_.proved();
  }

 private:
  static constexpr double trail_share = 0.3;  // of the memory

  [[nodiscard]] Label root() const {
    Label label{Set::first(model_.size()), 0, bound_.shortest()};
    rules_.start(label);
    return label;
  }

  void extend(int position) {
    rules_.prepare(position);
    const Exits& exits = Exits::next(exits_, model_, bound_, position, true, frontier_.limit());
    const auto expand = [&](const Label& label, Ticks limit, const auto& offer) {
      if (rules_.rules_out(label, position)) return;
      std::optional<Trail::Link> link;
      exits.expand(label, limit, [&](const Exit& exit, const Set& open, Ticks least) {
        const Ticks length_by_arc = label.length + exit.length;
        Label child{open, length_by_arc, least, exit.node};
        if (!rules_.follow(label, exit, position, child)) return;
        child.bound += child.length - length_by_arc;
        if (child.bound >= limit) return;
        if (!link) link = trail_.keep(label.link);
        child.link = *link | exit.type;
        offer(child);
      });
    };
    frontier_.advance(expand, [&, layer = position + 1](const Label& a, const Label& b) {
      return a.jobs == b.jobs && rules_.beats(a, b, layer);
    });
  }

  // Of the complete sequences.
  void offer_best() {
    for (const auto& part : frontier_.parts()) {
      const auto best = std::ranges::find(part, frontier_.least(), &Label::bound);
      if (best == part.end()) continue;
      const std::optional<Sequence> sequence = trail_.sequence_to(model_, best->link);
      if (!sequence) continue;
      workspace_.monitor.offer(*sequence, "enumeration");
      const bool may_be_improved = best->bound > frontier_.proved();
      if (may_be_improved) workspace_.primal.descend(*sequence, "enumeration");
    }
  }

  const Workspace& workspace_;
  const Model& model_ = workspace_.model;
  const NetworkBound& bound_;
  Rules rules_;
  std::optional<Exits> exits_;
  Frontier<Label> frontier_;
  Trail trail_;
};

/// Raises the subproblem's lower bound by the `length` that an enumeration has proved, and notes
/// that for the proof. Returns that bound, unrounded.
inline double conclude_enumeration(const Workspace& workspace, Subproblem& subproblem,
                                   const NetworkBound& bound, Ticks length, bool with_lb_pmtn) {
  if (workspace.stopped()) return 0;
  subproblem.lower_bound = std::max(subproblem.lower_bound, bound.network().bound_at(length));
  if (workspace.proof)
    workspace.proof->search(subproblem.derivation, workspace.model, &bound, with_lb_pmtn);
  return bound.network().cost_at(length);
}

}  // namespace flowlag
