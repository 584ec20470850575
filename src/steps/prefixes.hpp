// Enumerates the prefixes of sequences layer by layer, under a bound. Of two prefixes of the same
// jobs, one that is dominated (see model.hpp) is dropped.
//
// This is the tree search made breadth-first: it meets each state once and needs no memo, but it
// must hold a whole layer, or slices of one. Where a layer is too wide, the worst states go, and
// the least bound of those is what it proves. It then goes on as a narrower beam, the scouts. With
// the floors of the dolls, they find schedules that a beam of many times their effort misses.
#pragma once

#include "search/exits.hpp"
#include "search/job_set.hpp"
#include "search/slices.hpp"
#include "search/trail.hpp"
#include "steps/step.hpp"

namespace flowlag {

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
        width_(width) {}

  /// No optimal sequence in the network is shorter than the result, unless it is stopped.
  Ticks enumerate() {
    Frontier<Label> frontier({root()}, bound_.network().limit(), width_,
                             (1 - trail_share) * workspace_.state_bytes(), workspace_.stop());
    carry_in_slices(
        frontier, 0, model_.size(), workspace_.sliced_width(width_), workspace_.stop(),
        [&](Frontier<Label>& part, SliceTurn turn) { return extend(part, turn); },
        [&](const Frontier<Label>& part) { offer_best(part); });
    return workspace_.stopped() ? 0 : frontier.proved();
  }

 private:
  static constexpr double trail_share = 0.3;  // of the memory

  [[nodiscard]] Label root() const {
    Label label{Set::first(model_.size()), 0, bound_.shortest()};
    rules_.start(label);
    return label;
  }

  // Slices come back to a block, but only to those from the whole frontier's on.
  const Exits& exits_for(const Frontier<Label>& frontier, SliceTurn turn) {
    const int block = bound_.network().block_at(turn.position);
    if (turn.depth == 0 && block > 0) exits_[block - 1].reset();
    return Exits::next(exits_[block], model_, bound_, turn.position, true, frontier.limit());
  }

  bool extend(Frontier<Label>& frontier, SliceTurn turn) {
    const int position = turn.position;
    trail_.make_room(frontier, position, turn.depth);
    const Exits& exits = exits_for(frontier, turn);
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
    const auto dominates = [&](const Label& a, const Label& b) {
      return a.jobs == b.jobs && rules_.beats(a, b, position + 1);
    };
    if (!frontier.advance(expand, dominates, turn.may_refuse)) return false;
    const Parameters& parameters = workspace_.parameters;
    if (parameters.techniques.local_search && turn.depth == 0 && !workspace_.stopped())
      frontier.widen(parameters.primal.scouts, bound_.network().limit());
    return true;
  }

  // Of the complete sequences.
  void offer_best(const Frontier<Label>& frontier) {
    for (const auto& part : frontier.parts()) {
      const auto best = std::ranges::find(part, frontier.least(), &Label::bound);
      if (best == part.end()) continue;
      const std::optional<Sequence> sequence = trail_.sequence_to(model_, best->link);
      if (!sequence) continue;
      workspace_.monitor.offer(*sequence, "enumeration");
      const bool may_be_improved = best->bound > frontier.proved();
      if (may_be_improved) workspace_.primal.descend(*sequence, "enumeration");
    }
  }

  const Workspace& workspace_;
  const Model& model_ = workspace_.model;
  const NetworkBound& bound_;
  Rules rules_;
  double width_;
  std::vector<std::optional<Exits>> exits_{bound_.network().blocks.size()};  // per block
  Trail trail_{trail_share * workspace_.state_bytes()};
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
