#include "search/branching.hpp"

#include <utility>

#include <boost/container/small_vector.hpp>

#include "heuristics/constructive.hpp"

namespace flowlag {
namespace {

// One prefix's children. Whether it is of a book is settled once, outside the loops.
template <bool book>
struct Expansion {
  const Model& model;
  const Prefix& parent;
  int depth;
  std::span<const int> unplaced;
  Time cutoff;
  std::vector<Prefix>& children;
  Time open_weight = book ? model.weight_of(unplaced) : 0;

  [[nodiscard]] bool may_come(TypeId id) const {
    return book ? model.may_come(id, unplaced) : unplaced[id] > 0;
  }
  [[nodiscard]] State append(TypeId id) const {
    return book ? model.append(parent.state, id, depth)
                : model.append(parent.state, model.types()[id], depth);
  }

  [[gnu::always_inline]] void add(const Multipliers& multipliers, Prefix child, Ticks to_go) const {
    if (book && child.state.cost >= model.most_cost_per_job()) return;  // past a deadline
    child.unplaced_multipliers = parent.unplaced_multipliers - multipliers.of_type[child.last];
    child.rank = child.state.cost * multipliers.scale() + child.unplaced_multipliers +
                 multipliers.slopes[depth + 1] * child.state.backlog + to_go;
    if (book && multipliers.paths) {
      const Time open = open_weight - model.order(child.last).weight;
      child.rank += multipliers.scale() *
                    multipliers.paths->lattice().prepaid(depth + 1, open, child.state.clock);
    }
    child.bound = std::max(parent.bound, multipliers.round_up(child.rank));
    if (child.bound < cutoff) children.push_back(child);
  }

  void without_network(const Multipliers* multipliers, const Grid* grid) const {
    for (const TypeId id : model.next_types(depth)) {
      if (!may_come(id)) continue;
      Prefix child{.state = append(id), .last = id};
      if (multipliers == nullptr) {
        child.bound = std::max(parent.bound, book ? child.state.cost : 0);
        child.rank = prtctl(model.types()[id], parent.state.backlog);
        children.push_back(child);
      } else if constexpr (book) {
        const auto [to, cost] = multipliers->paths->lattice().move(parent.point, id, depth);
        if (cost == unbounded) continue;
        child.point = to;
        add(*multipliers, child, depth + 1 == model.size() ? 0 : multipliers->paths->to_go(to));
      } else {
        add(*multipliers, child, grid->to_go(depth + 1, child.state.backlog));
      }
    }
  }

  void along_arcs(const NetworkBound& bound) const {
    // Identical jobs keep their order, as in the enumerations, so the last ones are open.
    const auto next_job = [&](TypeId id) {
      return model.types()[id].first_slot + model.types()[id].count - unplaced[id];
    };
    const Potentials& potentials = bound.potentials();
    boost::container::small_vector<Potential, max_row_size> open(potentials.row_size);
    for (TypeId id = 0; id < model.type_count() && !open.empty(); ++id) {
      for (int copy = 0; copy < unplaced[id]; ++copy) open[next_job(id) + copy] = 1;
    }
    const Network& network = bound.network();
    const Ticks* const to_go = bound.level(depth + 1).to_go.data();
    const Potential* const rows = potentials.row(depth + 1, 0);
    const Potential* row = nullptr;
    std::int32_t sum = 0;  // of the open jobs in that row
    for (const Arc& arc : network.arcs_from(depth, parent.node)) {
      if (!may_come(arc.type())) continue;
      const State state = append(arc.type());
      if (book ? network.is_end(arc.head()) != (depth + 1 == model.size()) ||
                     !model.fits(arc.type(), depth)
               : !network.layers[depth + 1].nodes[arc.head()].holds(state.backlog))
        continue;
      const Potential* const before = std::exchange(row, rows + arc.head() * potentials.stride);
      if (row != before) sum = std::inner_product(open.data(), open.data() + open.size(), row, 0);
      const Ticks potential = row ? potentials.unit * (sum - row[next_job(arc.type())]) : 0;
      add(network.multipliers, {.state = state, .node = arc.head(), .last = arc.type()},
          to_go[arc.head()] + potential);
    }
  }
};

}  // namespace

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
  const auto run = [&](const auto& expansion) {
    return bound ? expansion.along_arcs(*bound) : expansion.without_network(multipliers, grid);
  };
  if (model.book()) return run(Expansion<true>{model, parent, depth, unplaced, cutoff, children});
  run(Expansion<false>{model, parent, depth, unplaced, cutoff, children});
}

}  // namespace flowlag
