#include "network/flat.hpp"

#include "network/lattice_paths.hpp"

namespace flowlag {
namespace {

// Takes the points in their order, so that the shortest path to each is known in time.
class LatticeFilter {
 public:
  LatticeFilter(const Model& model, Network& network) : model_(model), network_(network) {}

  bool run(std::size_t most_arcs, const StopCheck& stop) {
    const Lattice::Point origin = lattice_.origin();
    Ticks& start = so_far_[paths_.index(origin)] = 0;
    for (int position = 0; position < model_.first_free(); ++position) {
      const TypeId id = model_.next_types(position)[0];
      const Ticks length = paths_.length(lattice_.move(origin, id, position).cost);
      const NodeId tail = add_node(lattice_.name(origin, position));
      add_arc(length, tail, id, to_next);
      start += length - network_.multipliers.of_type[id];
    }
    for (Lattice::Point at; at.row < lattice_.shape().rows; ++at.row) {
      for (at.backlog = 0; at.backlog < paths_.width(at.row); ++at.backlog) {
        if (so_far_[paths_.index(at)] == no_path) continue;
        expand(at, paths_.index(at) == paths_.index(origin) ? model_.first_free() : 0);
        if (heads_.size() > most_arcs || layer_.nodes.size() + 1 >= max_layer_nodes) return false;
      }
      if (stop()) return false;
    }
    const NodeId end = add_node(network_.period_names * model_.size());
    for (std::size_t index = 0; Arc & arc : layer_.arcs) {
      const std::uint32_t to = heads_[index++];
      const NodeId head = to == to_end ? end : to == to_next ? arc.tail() + 1 : nodes_[to];
      arc = Arc(arc.length(), arc.tail(), head, arc.type());
    }
    return true;
  }

 private:
  static constexpr std::uint32_t to_end = UINT32_MAX;
  static constexpr std::uint32_t to_next = UINT32_MAX - 1;

  NodeId add_node(Time name) {
    layer_.nodes.push_back({{name, name}});
    return static_cast<NodeId>(layer_.nodes.size() - 1);
  }

  void add_arc(Ticks length, NodeId tail, TypeId id, std::size_t head) {
    layer_.arcs.emplace_back(length, tail, 0, id);
    heads_.push_back(static_cast<std::uint32_t>(head));
  }

  void expand(Lattice::Point at, int first_count) {
    const std::size_t here = paths_.index(at);
    nodes_[here] = static_cast<NodeId>(layer_.nodes.size());
    int last_count = first_count;
    Ticks so_far = so_far_[here];
    for (int count = first_count; count <= last_count && so_far < no_path; ++count) {
      const NodeId tail = add_node(lattice_.name(at, count));
      Ticks stayed = no_path;
      for (TypeId id = 0; id < model_.type_count(); ++id) {
        const auto [to, cost] = lattice_.move(at, id);
        if (cost == unbounded) continue;
        const std::size_t there = paths_.index(to);
        if (there == here && count == first_count) last_count += model_.types()[id].count;
        const Ticks length = paths_.length(cost);
        const Ticks reached = so_far + length - network_.multipliers.of_type[id];
        if (reached + paths_.to_go(to) >= limit_) continue;
        if (const Ticks last = paths_.length(lattice_.final_cost(to)); reached + last < limit_)
          add_arc(length + last, tail, id, to_end);
        if (there == here && count == last_count) continue;
        Ticks& label = there == here ? stayed : so_far_[there];
        label = std::min(label, reached);
        add_arc(length, tail, id, there == here ? to_next : there);
      }
      so_far = stayed;
    }
  }

  const Model& model_;
  Network& network_;
  Layer& layer_ = network_.layers.emplace_back();
  const Ticks limit_ = network_.limit();
  const LatticePaths<Ticks>& paths_ = *network_.multipliers.paths;
  const Lattice& lattice_ = paths_.lattice();
  std::vector<Ticks> so_far_ = std::vector(paths_.size(), no_path);  // per point, as is the next
  std::vector<NodeId> nodes_ = std::vector<NodeId>(paths_.size());
  std::vector<std::uint32_t> heads_;  // per arc: a point, until that has a node
};

}  // namespace

std::unique_ptr<Network> filter_lattice(const Model& model, const Multipliers& multipliers,
                                        Time ceiling, std::size_t most_arcs,
                                        const StopCheck& stop) {
  const Lattice& lattice = multipliers.paths->lattice();
  auto network = std::make_unique<Network>(Network{multipliers, ceiling});
  network->period_names = lattice.period_names();
  return LatticeFilter(model, *network).run(most_arcs, stop) ? std::move(network) : nullptr;
}

std::unique_ptr<Network> split_flat(const Model& model, const Network& coarse,
                                    std::span<const Stretch> stretches) {
  const Layer& old = coarse.layers[0];
  std::vector<const Stretch*> stretch_at(model.size() + 2);
  for (const Stretch& stretch : stretches)
    std::fill(&stretch_at[stretch.first], &stretch_at[stretch.last + 1], &stretch);
  const auto stretch_of = [&](NodeId node) { return stretch_at[coarse.period(0, node)]; };
  auto network = std::make_unique<Network>(Network{coarse.multipliers, coarse.ceiling, 0, {{}}});
  network->period_names = coarse.period_names;
  network->paired = coarse.paired;
  const Potentials& rows = coarse.potentials;
  network->potentials = {{{}}, rows.row_size, rows.stride, rows.unit};
  Layer& layer = network->layers[0];
  std::vector<NodeId> copies;  // per old node, the first
  for (NodeId node = 0; node < old.nodes.size(); ++node) {
    copies.push_back(static_cast<NodeId>(layer.nodes.size()));
    const unsigned count = stretch_of(node) ? 2 : 1;
    for (unsigned placed = 0; placed < count; ++placed) {
      layer.nodes.push_back({old.nodes[node].range, count * old.nodes[node].tag + placed});
      std::copy_n(rows.row(0, node), rows.stride, back_inserter(network->potentials.layers[0]));
    }
  }
  if (layer.nodes.size() >= max_layer_nodes) return nullptr;
  const std::vector<Span> spans = coarse.spans();
  for (NodeId node = 0; node + 1 < old.nodes.size(); ++node) {
    const Stretch* const here = stretch_of(node);
    const bool due =
        here && spans[here->type].first + 1 >= here->first && spans[here->type].last <= here->last;
    const std::span<const Arc> arcs = coarse.arcs_from(0, node);
    for (NodeId tail = copies[node]; tail < copies[node + 1]; ++tail) {
      const bool was = here && tail > copies[node];
      for (const Arc& arc : arcs) {
        const Stretch* const next = stretch_of(arc.head());
        const TypeId id = arc.type();
        if (was ? id == here->type : due && next != here && id != here->type) continue;
        const bool placed = next && (id == next->type || (was && next == here));
        layer.arcs.emplace_back(arc.length(), tail, copies[arc.head()] + (placed ? 1 : 0), id);
      }
    }
  }
  return network;
}

}  // namespace flowlag
