#include "network/building.hpp"

#include <unordered_map>
#include <utility>

namespace flowlag {
namespace {

// What is known of a node while its network is being built.
struct Origin {
  NodeId node = 0;      // in the coarser network
  bool placed = false;  // the job of the stretch
  Ticks so_far = no_path;
};

// `expand(position, node, origin, add)` calls `add(type, departure, head, its origin, to_go)` for
// each way on. Nodes take the `potentials` of their origins.
template <typename Expand>
std::unique_ptr<Network> build(const Model& model, Network network, const Potentials& potentials,
                               std::size_t most_arcs, const StopCheck& stop, const Expand& expand) {
  const Ticks limit = network.limit();
  network.layers.resize(model.size() + 1);
  network.layers[0].nodes = {{{model.start().backlog, model.start().backlog}}};
  network.potentials = {{}, potentials.row_size, potentials.stride, potentials.unit};
  std::vector<Origin> heads{{0, false, 0}};
  for (int position = 0;; ++position) {
    RowTable& rows = network.potentials.layers.emplace_back();
    rows.reserve(heads.size() * potentials.stride);
    for (const Origin& origin : heads)
      std::copy_n(potentials.row(position, origin.node), potentials.stride, back_inserter(rows));
    if (position == model.size()) return std::make_unique<Network>(std::move(network));

    const std::vector<Origin> tails = std::exchange(heads, {});
    Layer& layer = network.layers[position + 1];
    std::unordered_map<std::uint64_t, NodeId> known;
    for (NodeId tail = 0; tail < tails.size(); ++tail) {
      const auto add = [&](TypeId id, Time departure, const Node& head, Origin origin,
                           Ticks to_go) {
        const Ticks length =
            network.multipliers.length(model, model.types()[id], position, departure);
        const Ticks so_far = tails[tail].so_far + length - network.multipliers.of_type[id];
        if (so_far + to_go >= limit) return;
        // An origin lies in one coarser cell, so the low bits tell its cells apart.
        const std::uint64_t cell = head.range.low >> network.cell_bits;
        const std::uint64_t key = (2 * cell + origin.placed) * max_layer_nodes + origin.node;
        const auto [entry, is_new] = known.try_emplace(key, layer.nodes.size());
        if (is_new) layer.nodes.push_back(head);
        if (is_new) heads.push_back(origin);
        BacklogRange& range = layer.nodes[entry->second].range;
        range = {std::min(range.low, head.range.low), std::max(range.high, head.range.high)};
        heads[entry->second].so_far = std::min(heads[entry->second].so_far, so_far);
        layer.arcs.emplace_back(length, tail, entry->second % max_layer_nodes, id);
      };
      expand(position, network.layers[position].nodes[tail], tails[tail], add);
      if (layer.arcs.size() > most_arcs || layer.nodes.size() >= max_layer_nodes ||
          (tail % 64 == 0 && stop()))
        return nullptr;
    }
    layer.arcs.shrink_to_fit();
    most_arcs -= layer.arcs.size();
  }
}

}  // namespace

std::unique_ptr<Network> filter_grid(const Model& model, const Grid& grid, Time ceiling,
                                     std::size_t most_arcs, const StopCheck& stop) {
  const int bits = grid.cell_bits();
  const auto expand = [&](int position, const Node& tail, const Origin&, const auto& add) {
    for (const TypeId id : model.next_types(position)) {
      model.for_each_move(model.types()[id], tail.range, bits, [&](Time from, BacklogRange to) {
        add(id, from, Node{to}, Origin{}, grid.to_go(position + 1, to.low));
      });
    }
  };
  return build(model, {grid.multipliers(), ceiling, bits}, {}, most_arcs, stop, expand);
}

std::unique_ptr<Network> refine(const Model& model, const Network& coarse,
                                std::span<const Stretch> stretches, std::size_t most_arcs,
                                const StopCheck& stop) {
  const int bits = coarse.cell_bits - (stretches.empty() ? 1 : 0);
  std::vector<const Stretch*> stretch_at(coarse.layers.size() + 1);
  for (const Stretch& stretch : stretches)
    std::fill(&stretch_at[stretch.first], &stretch_at[stretch.last + 1], &stretch);
  const std::vector<Span> spans = coarse.spans();
  const NetworkBound bound(model, coarse, stop);
  const auto expand = [&](int position, const Node& tail, const Origin& origin, const auto& add) {
    const Stretch* const here = stretch_at[position];
    const Stretch* const next = stretch_at[position + 1];
    // Whether this is the last chance for a job that has no arc outside its stretch.
    const bool due = here && here != next && spans[here->type].first + 1 >= here->first &&
                     spans[here->type].last <= position;
    for (const Arc& arc : coarse.arcs_from(position, origin.node)) {
      const TypeId id = arc.type();
      if (origin.placed ? id == here->type : due && id != here->type) continue;
      const bool placed = next && (id == next->type || (origin.placed && next == here));
      const Node& old = coarse.layers[position + 1].nodes[arc.head()];
      model.for_each_move(model.types()[id], tail.range, bits, [&](Time from, BacklogRange to) {
        if (to.low >> coarse.cell_bits != old.range.low >> coarse.cell_bits) return;
        add(id, from, Node{to, next ? 2 * old.tag + placed : old.tag}, Origin{arc.head(), placed},
            bound.level(position + 1).to_go[arc.head()]);
      });
    }
  };
  if (stop()) return nullptr;
  return build(model, {coarse.multipliers, coarse.ceiling, bits}, coarse.potentials, most_arcs,
               stop, expand);
}

}  // namespace flowlag
