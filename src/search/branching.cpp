#include "search/branching.hpp"

#include <utility>

#include <boost/container/small_vector.hpp>

#include "heuristics/constructive.hpp"

namespace flowlag {

Prefix Branching::root() const {
  if (bound == nullptr) return {model.start(), grid ? grid->multipliers().total : 0};
  const Network& network = bound->network();
  return {model.start(), network.multipliers.total, network.bound_at(bound->shortest())};
}

void Branching::expand(const Prefix& parent, int depth, std::span<const int> unplaced, Time cutoff,
                       std::vector<Prefix>& children) const {
  children.clear();
  const auto add = [&](const Multipliers& multipliers, Prefix child, Ticks to_go) {
    child.unplaced_multipliers = parent.unplaced_multipliers - multipliers.of_type[child.last];
    child.rank = child.state.cost * multipliers.scale() + child.unplaced_multipliers +
                 multipliers.slopes[depth + 1] * child.state.backlog + to_go;
    child.bound = std::max(parent.bound, multipliers.round_up(child.rank));
    if (child.bound < cutoff) children.push_back(child);
  };
  if (bound == nullptr) {
    for (const TypeId id : model.next_types(depth)) {
      if (unplaced[id] == 0) continue;
      const JobType& type = model.types()[id];
      const Prefix child{model.append(parent.state, type, depth), 0, parent.bound,
                         prtctl(type, parent.state.backlog),      0, id};
      if (grid == nullptr) children.push_back(child);
      if (grid) add(grid->multipliers(), child, grid->to_go(depth + 1, child.state.backlog));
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
    if (unplaced[arc.type()] == 0) continue;
    const State state = model.append(parent.state, model.types()[arc.type()], depth);
    if (!network.layers[depth + 1].nodes[arc.head()].holds(state.backlog)) continue;
    const Potential* const before = std::exchange(row, potentials.row(depth + 1, arc.head()));
    if (row != before) sum = std::inner_product(open.data(), open.data() + open.size(), row, 0);
    const Ticks potential = row ? potentials.unit * (sum - row[next_job(arc.type())]) : 0;
    add(network.multipliers, {.state = state, .node = arc.head(), .last = arc.type()},
        bound->level(depth + 1).to_go[arc.head()] + potential);
  }
}

}  // namespace flowlag
