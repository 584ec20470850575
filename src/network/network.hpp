// The network bound in its sparse form: only the arcs that a better schedule could use.
//
// Everything that changes a network keeps one invariant: each sequence of its subproblem below the
// ceiling is a path, through the cells of its backlogs, over arcs that are no longer than its
// steps. So the optimum is at least the smaller of the ceiling and the shortest path. Arcs of one
// type from one node lead to different cells.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <boost/align/aligned_allocator.hpp>

#include "model/stop.hpp"
#include "network/grid.hpp"
#include "network/prices.hpp"

namespace flowlag {

using NodeId = std::uint32_t;

inline constexpr std::size_t max_layer_nodes = 1U << 24U;
inline constexpr int max_types = 1 << 16;

/// Packed by hand, as compilers write bit fields piece by piece and then stall on reading them.
class Arc {
 public:
  Arc() = default;
  Arc(Ticks length, std::uint64_t tail, std::uint64_t head, TypeId type)
      : length_(length), ends_(static_cast<std::uint64_t>(type) << 48U | head << 24U | tail) {}

  /// Before the reward.
  [[nodiscard]] Ticks length() const { return length_; }
  [[nodiscard]] NodeId tail() const { return ends_ % max_layer_nodes; }
  [[nodiscard]] NodeId head() const { return (ends_ >> 24U) % max_layer_nodes; }
  [[nodiscard]] TypeId type() const { return static_cast<TypeId>(ends_ >> 48U); }

 private:
  Ticks length_ = 0;
  std::uint64_t ends_ = 0;
};

/// A row of multipliers per node, one for each job (see decomposition/reduced_network.hpp).
using Potential = std::int16_t;
using Potentials = std::vector<Potential, boost::alignment::aligned_allocator<Potential, 64>>;

/// The nodes after a number of jobs, and the arcs into them.
struct Layer {
  std::vector<Arc> arcs;            ///< by rising tail
  std::vector<Time> cells;          ///< backlog >> cell_bits
  std::vector<std::uint64_t> tags;  ///< a bit per split; with the cell, a node's name in a proof
  std::vector<Ticks> so_far;        ///< shortest path from the root, net of rewards
  std::vector<Ticks> to_go;         ///< and to the last layer
  Potentials potentials;

  [[nodiscard]] std::size_t size() const { return cells.size(); }
};

/// What prices the arcs into one layer, in a form that a loop over them keeps in registers.
struct Lengths {
  const Ticks* so_far;
  const Ticks* reward;
  const Ticks* to_go;

  /// The shortest path over the arc.
  [[nodiscard]] Ticks through(const Arc& arc) const {
    return so_far[arc.tail()] + arc.length() - reward[arc.type()] + to_go[arc.head()];
  }
};

struct Network {
  std::vector<Layer> layers;  ///< 0 to n; the root is the only node of layer 0
  Prices prices;
  Ticks total_reward = 0;
  Time ceiling = 0;
  int cell_bits = 0;
  std::size_t row_size = 0;  ///< of the potentials; 0 while there are none
  Ticks potential_unit = 1;

  [[nodiscard]] int jobs() const { return static_cast<int>(layers.size()) - 1; }
  [[nodiscard]] std::size_t arc_count() const;
  [[nodiscard]] std::size_t node_count() const;
  [[nodiscard]] double bytes() const;
  [[nodiscard]] std::span<const Arc> arcs_from(int layer, NodeId node) const;
  [[nodiscard]] bool holds(int layer, NodeId node, Time backlog) const {
    return layers[layer].cells[node] == backlog >> cell_bits;
  }
  [[nodiscard]] const Potential* row(int layer, NodeId node) const {
    return layers[layer].potentials.data() + node * row_size;
  }
  [[nodiscard]] Ticks net_length(const Arc& arc) const {
    return arc.length() - prices.reward[arc.type()];
  }
  /// The longest path that can stay below the ceiling, and the shortest one, both net of rewards.
  [[nodiscard]] Ticks longest() const { return prices.longest_below(ceiling) - total_reward; }
  [[nodiscard]] Ticks shortest() const {
    return layers[0].to_go.empty() ? no_path : layers[0].to_go[0];
  }
  [[nodiscard]] bool exhausted() const { return shortest() > longest(); }
  /// The bound that follows if no path is shorter than `length`.
  [[nodiscard]] Time bound_at(Ticks length) const {
    return length > longest() ? ceiling : prices.round_up(length + total_reward);
  }
  [[nodiscard]] Time lower_bound() const { return bound_at(shortest()); }
  [[nodiscard]] Lengths lengths_into(int layer) const {
    return {layers[layer - 1].so_far.data(), prices.reward.data(), layers[layer].to_go.data()};
  }
};

// Each of these returns false if stopped, and the network is then not to be read.

/// Recomputes `so_far` and `to_go`.
[[nodiscard]] bool measure(Network& network, const StopCheck& stop);

/// Lowers the ceiling to `cutoff` if that is less, and deletes the arcs and nodes that lie on no
/// path below it. Needs a measured network, and leaves one.
[[nodiscard]] bool filter(Network& network, Time cutoff, const StopCheck& stop);

/// Of a filtered network; infinite where it has no such arc.
[[nodiscard]] PlacementLosses placement_losses(const Network& network);

/// The first and the last position at which a network places a type.
struct Span {
  int first = 0;
  int last = -1;
};
[[nodiscard]] std::vector<Span> spans_of(const PlacementLosses& losses);

}  // namespace flowlag
