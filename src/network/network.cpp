#include "network/network.hpp"

namespace flowlag {

std::vector<NodeId> Block::nodes_by_name() const {
  std::vector<NodeId> order(nodes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](NodeId node) { return nodes[node]; });
  return order;
}

std::vector<const Stretch*> stretch_per_period(std::span<const Stretch> stretches, int jobs) {
  std::vector<const Stretch*> stretch_at(jobs + 2);
  for (const Stretch& stretch : stretches)
    std::fill(&stretch_at[stretch.first], &stretch_at[stretch.last + 1], &stretch);
  return stretch_at;
}

double Network::arc_count() const {
  std::size_t count = 0;
  for (const Block& block : blocks) count += block.arcs.size();
  return static_cast<double>(count);
}

double Network::node_count() const {
  std::size_t count = 0;
  for (const Block& block : blocks) count += block.nodes.size();
  return static_cast<double>(count);
}

double Network::bytes() const {
  // A bound has a length for each arc, and two labels for each node.
  const std::size_t per_arc = sizeof(Arc) + sizeof(Ticks);
  const std::size_t per_node = sizeof(Node) + sizeof(BacklogRange) + 2 * sizeof(Ticks) +
                               (potentials.stride + deferred.stride) * sizeof(Potential);
  std::size_t bytes = 0;
  for (const Block& block : blocks)
    bytes += block.arcs.capacity() * per_arc + block.nodes.capacity() * per_node;
  return static_cast<double>(bytes);
}

void Network::keep_nodes(int block, std::span<const NodeId> kept_before) {
  compact(blocks[block].nodes, kept_before);
  if (potentials.per_node()) compact(potentials.blocks[block], kept_before, potentials.stride);
}

}  // namespace flowlag
