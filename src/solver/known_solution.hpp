// A check for debugging, after CaDiCaL's: given an optimal sequence, the solve stops at the first
// step that loses it or lifts a bound above it. Dominance acts only within a search, so as long as
// the sequence is below the cutoff, one open subproblem must hold it.
#pragma once

#include "steps/step.hpp"

namespace flowlag {

/// Swaps neighbours until no swap improves the sequence, as a paired network demands.
inline void swap_neighbours(const Model& model, Sequence& sequence) {
  for (std::size_t at = 1; at < sequence.size(); ++at) {
    const Ends free = model.after(std::span(sequence).first(at - 1)).ends();
    if (!model.swaps(free, model.type_of(sequence[at - 1]), model.type_of(sequence[at]))) continue;
    std::swap(sequence[at - 1], sequence[at]);
    at = 0;  // from the start again
  }
}

/// Whether the branching lets a sequence through, with no bound on the way above its cost.
inline bool admits(const Branching& branching, Sequence sequence) {
  const Model& model = branching.model;
  if (branching.paired()) swap_neighbours(model, sequence);
  const Time cost = model.after(sequence).cost;
  std::vector<int> unplaced = model.counts();
  Prefix prefix = branching.root();
  std::vector<Prefix> children;
  for (int depth = 0; depth < model.size(); ++depth) {
    const TypeId next = model.type_of(sequence[depth]);
    branching.expand(prefix, depth, unplaced, cost + 1, children);
    if (std::ranges::count(children, next, &Prefix::last) != 1) return false;
    prefix = *std::ranges::find(children, next, &Prefix::last);
    --unplaced[next];
  }
  return true;
}

/// Whether a subproblem may hold the known solution. After a stop, only its lower bound tells.
inline bool may_hold_known_solution(const Workspace& workspace, const Subproblem& subproblem) {
  const Sequence& known = workspace.parameters.known_solution;
  if (subproblem.lower_bound > workspace.model.after(known).cost) return false;
  return workspace.stopped() ||
         admits({workspace.model, workspace.relaxation, subproblem.bound.get()}, known);
}

}  // namespace flowlag
