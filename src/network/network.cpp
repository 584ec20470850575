#include "network/network.hpp"

namespace flowlag {

double Network::arc_count() const {
  std::size_t count = 0;
  for (const Layer& layer : layers) count += layer.arcs.size();
  return static_cast<double>(count);
}

double Network::node_count() const {
  std::size_t count = 0;
  for (const Layer& layer : layers) count += layer.nodes.size();
  return static_cast<double>(count);
}

double Network::bytes() const {
  std::size_t bytes = 0;
  for (const Layer& layer : layers) {
    bytes += layer.arcs.capacity() * (sizeof(Arc) + sizeof(Ticks)) +
             layer.nodes.capacity() *
                 (sizeof(Node) + 2 * sizeof(Ticks) + potentials.stride * sizeof(Potential));
  }
  return static_cast<double>(bytes);
}

std::span<const Arc> Network::arcs_from(int layer, NodeId node) const {
  const auto [first, end] = std::ranges::equal_range(layers[layer + 1].arcs, node, {}, &Arc::tail);
  return {first, end};
}

std::vector<Span> Network::spans() const {
  std::vector<Span> spans(multipliers.of_type.size());
  for (int position = 0; position < jobs(); ++position) {
    for (const Arc& arc : layers[position + 1].arcs) {
      Span& span = spans[arc.type()];
      span = {span.last < 0 ? position : span.first, position};
    }
  }
  return spans;
}

}  // namespace flowlag
