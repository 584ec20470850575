#include "search/branching.hpp"

#include "heuristics/constructive.hpp"

namespace flowlag {

Prefix Branching::root() const {
  if (bound) {
    const Network& network = bound->network();
    return {model.start(), network.multipliers.total, network.bound_at(bound->shortest())};
  }
  return relaxation ? relaxation->root() : Prefix{model.start()};
}

void Branching::expand(const Prefix& parent, int depth, std::span<const int> unplaced, Time cutoff,
                       std::vector<Prefix>& children) const {
  children.clear();
  const Expansion expansion{model, parent, depth, unplaced, cutoff, children};
  if (bound) return bound->network().expand(*bound, expansion);
  if (relaxation) return relaxation->expand(expansion);
  for (const TypeId id : model.next_types(depth)) {
    if (!model.may_come(id, unplaced)) continue;
    const State state = model.append(parent.state, id, depth);
    children.push_back({.state = state,
                        .bound = std::max(parent.bound, state.cost),  // no job costs less than 0
                        .rank = prtctl(model.types()[id], parent.state.backlog),
                        .last = id});
  }
}

}  // namespace flowlag
