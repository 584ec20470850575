// The network in its sparse form: only the arcs that a better schedule could use.
//
// Everything that changes a network keeps one invariant: each sequence of its subproblem below the
// ceiling is a path, through nodes that hold its backlogs, over arcs that are no longer than its
// moves. So the optimum is at least the smaller of the ceiling and the shortest path. Arcs of one
// type from one node lead to different cells. A book's network has one layer only (see flat.hpp).
#pragma once

#include <boost/align/aligned_allocator.hpp>

#include "network/multipliers.hpp"

namespace flowlag {

using NodeId = std::uint32_t;

inline constexpr std::size_t max_layer_nodes = 1U << 24U;
inline constexpr int max_network_jobs = UINT16_MAX;

/// Packed by hand, as compilers write bit fields piece by piece and then stall on reading them.
class Arc {
 public:
  Arc() = default;
  Arc(Ticks length, std::uint64_t tail, std::uint64_t head, TypeId type)
      : length_(length), ends_(static_cast<std::uint64_t>(type) << 48U | head << 24U | tail) {}

  /// Before the multiplier.
  [[nodiscard]] Ticks length() const { return length_; }
  [[nodiscard]] NodeId tail() const { return ends_ % max_layer_nodes; }
  [[nodiscard]] NodeId head() const { return (ends_ >> 24U) % max_layer_nodes; }
  [[nodiscard]] TypeId type() const { return static_cast<TypeId>(ends_ >> 48U); }

 private:
  Ticks length_ = 0;
  std::uint64_t ends_ = 0;
};

struct Node {
  BacklogRange range;     ///< within one cell; in a flat network, both ends are its name
  std::uint64_t tag = 0;  ///< a bit per split; with the cell, the node's name in a proof

  [[nodiscard]] bool holds(Time backlog) const {
    return range.low <= backlog && backlog <= range.high;
  }
};

/// The nodes after a number of jobs, and the arcs into them.
struct Layer {
  std::vector<Arc> arcs;  ///< by rising tail
  std::vector<Node> nodes;
};

/// From a table with an entry per layer. A flat network's one entry serves for all.
auto& at_layer(auto& table, int layer) {
  return table[table.size() == 1 ? 0 : layer];
}

using Potential = std::int16_t;
using RowTable = std::vector<Potential, boost::alignment::aligned_allocator<Potential, 64>>;

/// Further multipliers, in rows of one per job (see network_bound.hpp). The table has a row for
/// each node, or one for each layer, or none.
struct Potentials {
  std::vector<RowTable> layers;
  std::size_t row_size = 0;
  std::size_t stride = 0;  ///< from one node's row to the next
  Ticks unit = 1;

  [[nodiscard]] bool per_node() const { return stride > 0; }
  [[nodiscard]] const Potential* row(int layer, NodeId node) const {
    return row_size == 0 ? nullptr : at_layer(layers, layer).data() + node * stride;
  }
};

/// A type's arcs lead to periods after `first`, and from none after `last`.
struct Span {
  int first = 0;
  int last = -1;
};

struct Network {
  Multipliers multipliers;
  Time ceiling = 0;
  int cell_bits = 0;
  std::vector<Layer> layers = {};  ///< 0 to n; the root is the only node of layer 0
  Potentials potentials = {};      ///< per node, or none
  Potentials deferral = {};        ///< per layer, or none
  Potentials deferred = {};        ///< the sum of both, once a search has asked for it
  Time period_names = 0;           ///< of a flat one: how many names of nodes share a period
  bool paired = false;  ///< if so, it may lack all optimal sequences but one (steps/neighbours.cpp)

  /// The last layer, which in a flat network is 0.
  [[nodiscard]] int jobs() const { return static_cast<int>(layers.size()) - 1; }
  [[nodiscard]] bool flat() const { return layers.size() == 1; }
  [[nodiscard]] const Layer& layer(int index) const { return at_layer(layers, index); }
  [[nodiscard]] bool is_end(NodeId node) const { return node + 1 == layers[0].nodes.size(); }
  /// The layer, or in a flat network an equal part of the time: 1 to n, between the root and the
  /// end.
  [[nodiscard]] int period(int layer, NodeId node) const {
    if (!flat()) return layer;
    return node == 0 ? 0 : static_cast<int>(1 + layers[0].nodes[node].range.low / period_names);
  }
  /// Whether filtering has left no path.
  [[nodiscard]] bool empty() const { return layers[0].nodes.empty(); }
  [[nodiscard]] double count(auto part) const {
    std::size_t count = 0;
    for (const Layer& layer : layers) count += (layer.*part).size();
    return static_cast<double>(count);
  }
  [[nodiscard]] double arc_count() const { return count(&Layer::arcs); }
  [[nodiscard]] double node_count() const { return count(&Layer::nodes); }
  /// With one bound on it.
  [[nodiscard]] double bytes() const {
    std::size_t bytes = 0;
    const std::size_t rows = (potentials.stride + deferred.stride) * sizeof(Potential);
    for (const Layer& layer : layers) {
      bytes += layer.arcs.capacity() * (sizeof(Arc) + sizeof(Ticks)) +
               layer.nodes.capacity() * (sizeof(Node) + 2 * sizeof(Ticks) + rows);
    }
    return static_cast<double>(bytes);
  }
  [[nodiscard]] std::span<const Arc> arcs_from(int position, NodeId node) const {
    const std::vector<Arc>& arcs = layer(position + 1).arcs;
    const auto first = std::ranges::lower_bound(arcs, node, {}, &Arc::tail);
    return {first, std::find_if(first, arcs.end(), [&](Arc arc) { return arc.tail() != node; })};
  }
  /// Per type.
  [[nodiscard]] std::vector<Span> spans() const {
    std::vector<Span> spans(multipliers.of_type.size());
    for (int index = 0; index <= jobs(); ++index) {
      for (const Arc& arc : layers[index].arcs) {
        Span& span = spans[arc.type()];
        const int first = period(index, arc.head()) - 1;
        span = {span.last < 0 ? first : std::min(first, span.first), period(index - 1, arc.tail())};
      }
    }
    return spans;
  }

  /// Lengths of paths are net of the multipliers, from here on.
  [[nodiscard]] Ticks net_length(const Arc& arc) const {
    return arc.length() - multipliers.of_type[arc.type()];
  }
  /// Only shorter paths can cost less than the ceiling.
  [[nodiscard]] Ticks limit() const {
    return (ceiling - 1) * multipliers.scale() - multipliers.total + 1;
  }
  /// The bound that follows if no path is shorter than `length`, and the same unrounded.
  [[nodiscard]] Time bound_at(Ticks length) const {
    return multipliers.round_up(std::min(length, limit()) + multipliers.total);
  }
  [[nodiscard]] double cost_at(Ticks length) const {
    return multipliers.cost(std::min(length, limit()) + multipliers.total);
  }
};

}  // namespace flowlag
