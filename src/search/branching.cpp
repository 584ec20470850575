#include "search/branching.hpp"

#include <utility>

#include <boost/container/small_vector.hpp>

#include "heuristics/constructive.hpp"

namespace flowlag {

Prefix Branching::root() const {
  if (bound == nullptr) {
    Prefix root{model.start(), multipliers ? multipliers->total : 0};
    if (multipliers && multipliers->paths) root.point = multipliers->paths->lattice().origin();
    return root;
  }
  const Network& network = bound->network();
  return {model.start(), network.multipliers.total, network.bound_at(bound->shortest())};
}

void Branching::expand(const Prefix& parent, int depth, std::span<const int> unplaced, Time cutoff,
                       std::vector<Prefix>& children) const {
  children.clear();
  const auto add = [&](const Multipliers& own, Prefix child, Ticks to_go) {
    if (model.book() && child.state.cost >= model.most_cost_per_job()) return;  // past a deadline
    child.unplaced_multipliers = parent.unplaced_multipliers - own.of_type[child.last];
    child.rank = child.state.cost * own.scale() + child.unplaced_multipliers +
                 own.slopes[depth + 1] * child.state.backlog + to_go;
    child.bound = std::max(parent.bound, own.round_up(child.rank));
    if (child.bound < cutoff) children.push_back(child);
  };
  const bool last = depth + 1 == model.size();
  if (bound == nullptr) {
    for (const TypeId id : model.next_types(depth)) {
      if (!model.may_come(id, unplaced)) continue;
      Prefix child{.state = model.append(parent.state, id, depth), .last = id};
      if (multipliers == nullptr) {
        child.bound = std::max(parent.bound, model.book() ? child.state.cost : 0);
        child.rank = prtctl(model.types()[id], parent.state.backlog);
        children.push_back(child);
      } else if (grid) {
        add(*multipliers, child, grid->to_go(depth + 1, child.state.backlog));
      } else if (const auto move = multipliers->paths->lattice().move(parent.point, id, depth);
                 move.cost != unbounded) {
        child.point = move.to;
        add(*multipliers, child, last ? 0 : multipliers->paths->to_go(move.to));
      }
    }
    return;
  }

  // Identical jobs keep their order, as in the enumerations, so the last ones are open.
  const auto next_job = [&](TypeId id) {
    return model.types()[id].first_slot + model.types()[id].count - unplaced[id];
  };
  const Potentials& potentials = bound->potentials();
  boost::container::small_vector<Potential, max_row_size> open(potentials.row_size);
  for (TypeId id = 0; id < model.type_count() && !open.empty(); ++id) {
    for (int copy = 0; copy < unplaced[id]; ++copy) open[next_job(id) + copy] = 1;
  }
  const Network& network = bound->network();
  const Potential* row = nullptr;
  std::int32_t sum = 0;  // of the open jobs in that row
  for (const Arc& arc : network.arcs_from(depth, parent.node)) {
    if (!model.may_come(arc.type(), unplaced)) continue;
    const State state = model.append(parent.state, arc.type(), depth);
    if (network.flat() ? network.is_end(arc.head()) != last || !model.fits(arc.type(), depth)
                       : !network.layers[depth + 1].nodes[arc.head()].holds(state.backlog))
      continue;
    const Potential* const before = std::exchange(row, potentials.row(depth + 1, arc.head()));
    if (row != before) sum = std::inner_product(open.data(), open.data() + open.size(), row, 0);
    const Ticks potential = row ? potentials.unit * (sum - row[next_job(arc.type())]) : 0;
    add(network.multipliers, {.state = state, .node = arc.head(), .last = arc.type()},
        bound->level(depth + 1).to_go[arc.head()] + potential);
  }
}

}  // namespace flowlag
