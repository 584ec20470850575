#include "network/layered.hpp"

#include "network/building.hpp"
#include "network/deferral.hpp"
#include "system/tasks.hpp"

namespace flowlag {

std::vector<Span> LayeredNetwork::spans() const {
  std::vector<Span> spans(multipliers.of_type.size());
  for (int layer = 1; layer <= jobs(); ++layer) {
    for (const Arc& arc : blocks[layer].arcs) spans[arc.type()].add(layer - 1, layer);
  }
  return spans;
}

std::vector<NodeBand> LayeredNetwork::bands() const {
  std::vector<NodeBand> bands;
  for (int layer = 1; layer < jobs(); ++layer)
    bands.push_back({layer, layer, {0, static_cast<NodeId>(blocks[layer].nodes.size())}});
  return bands;
}

double LayeredNetwork::locality() const {
  const double pairs = jobs() * static_cast<double>(multipliers.of_type.size());
  double locality = 1;
  for (const Span& span : spans()) locality -= (span.last - span.first + 1) / pairs;
  return locality;
}

std::unique_ptr<Network> LayeredNetwork::split(const Model& model,
                                               std::span<const Stretch> stretches,
                                               std::size_t most_arcs, const StopCheck& stop) const {
  return refine(model, *this, cell_bits_, stretches, most_arcs, stop);
}

void LayeredNetwork::keep_nodes(int layer, std::span<const NodeId> kept_before) {
  Network::keep_nodes(layer, kept_before);
  compact(backlogs[layer], kept_before);
}

void LayeredNetwork::prepare_search(const Model& model, const Parameters& parameters,
                                    std::shared_ptr<NetworkBound>& bound, const StopCheck& stop) {
  bound.reset();  // to make room
  bound = std::make_shared<NetworkBound>(fit_deferral(model, *this, parameters, stop));
}

void LayeredNetwork::expand(const NetworkBound& bound, Expansion expansion) const {
  const Model& model = expansion.model;
  const int depth = expansion.depth;
  ChildBounds bounds(bound, expansion);
  for (const Arc& arc : arcs_from(depth, expansion.parent.node)) {
    const TypeId id = arc.type();
    if (expansion.unplaced[id] == 0) continue;
    const State state = model.append(expansion.parent.state, model.types()[id], depth);
    if (!holds(depth + 1, arc.head(), state.backlog)) continue;
    expansion.offer(multipliers, {.state = state, .node = arc.head(), .last = id},
                    bounds.after(arc));
  }
}

PlacementLosses LayeredNetwork::placement_losses(const Model& model, const StopCheck& stop) const {
  // A search's own bound has floors and deferral, which would distort the losses.
  const NetworkBound fresh(model, *this, potentials, stop);
  return stop() ? PlacementLosses() : placement_losses_under(fresh, false);
}

PlacementLosses placement_losses_under(const NetworkBound& bound, bool local) {
  const LayeredNetwork& network = as_layered(bound.network());
  PlacementLosses losses(network.jobs(),
                         std::vector<float>(network.multipliers.of_type.size(), INFINITY));
  const Ticks shortest = bound.shortest();
  for_each_task(network.jobs(), [&](int position) {
    for (const Arc& arc : network.blocks[position + 1].arcs) {
      const Ticks base = local ? std::midpoint(bound.over(position, arc.tail()),
                                               bound.over(position + 1, arc.head()))
                               : shortest;
      float& loss = losses[position][arc.type()];
      loss = std::min(loss, static_cast<float>(bound.through(position + 1, arc) - base));
    }
  });
  return losses;
}

}  // namespace flowlag
