// The network in its sparse form: only the arcs that a better schedule could use.
//
// Everything that changes a network keeps one invariant: each sequence of its subproblem below the
// ceiling is a path, through nodes that hold its backlogs, over arcs that are no longer than its
// moves. So the optimum is at least the smaller of the ceiling and the shortest path. Arcs of one
// type from one node lead to different places.
//
// Nodes come in blocks, and all arcs into one block come from one block. There are two kinds of
// network. A layered one (see layered.hpp) has a block for each number of jobs placed. A flat one
// (see flat.hpp) has a single block, whose arcs lead to later nodes of the same block. Shortest
// paths, potentials and filtering need only what this class says, and so serve both.
#pragma once

#include <memory>

#include <boost/align/aligned_allocator.hpp>

#include "model/parameters.hpp"
#include "model/stop.hpp"
#include "network/expansion.hpp"

namespace flowlag {

class NetworkBound;

inline constexpr std::size_t max_block_nodes = 1U << 24U;
inline constexpr int max_network_jobs = UINT16_MAX;

/// Packed by hand, as compilers write bit fields piece by piece and then stall on reading them.
class Arc {
 public:
  Arc() = default;
  Arc(Ticks length, std::uint64_t tail, std::uint64_t head, TypeId type)
      : length_(length), ends_(static_cast<std::uint64_t>(type) << 48U | head << 24U | tail) {}

  /// Before the multiplier.
  [[nodiscard]] Ticks length() const { return length_; }
  [[nodiscard]] NodeId tail() const { return ends_ % max_block_nodes; }
  [[nodiscard]] NodeId head() const { return (ends_ >> 24U) % max_block_nodes; }
  [[nodiscard]] TypeId type() const { return static_cast<TypeId>(ends_ >> 48U); }

 private:
  Ticks length_ = 0;
  std::uint64_t ends_ = 0;
};

/// Of arcs that are listed by rising tail, those from the nodes `first` up to `end`.
inline std::span<const Arc> arcs_from(std::span<const Arc> arcs, NodeId first, NodeId end) {
  const auto tail = [](const Arc& arc) { return arc.tail(); };
  return {std::ranges::lower_bound(arcs, first, {}, tail),
          std::ranges::lower_bound(arcs, end, {}, tail)};
}

/// A node by its name in a proof. Names are ordered as a proof lists them.
struct Node {
  std::uint64_t tag = 0;  ///< what it remembers of the paths to it: a bit per split
  Time place = 0;         ///< its cell of backlogs, or its place in the lattice

  auto operator<=>(const Node&) const = default;
};

/// Some nodes, and the arcs into them.
struct Block {
  std::vector<Arc> arcs;  ///< by rising tail
  std::vector<Node> nodes;

  [[nodiscard]] std::vector<NodeId> nodes_by_name() const;
};

using Potential = std::int16_t;
using RowTable = std::vector<Potential, boost::alignment::aligned_allocator<Potential, 64>>;

/// Further multipliers, in rows of one per job (see network_bound.hpp). The table has a row for
/// each node, or one for each block, or none.
struct Potentials {
  std::vector<RowTable> blocks;
  std::size_t row_size = 0;
  std::size_t stride = 0;  ///< from one node's row to the next
  Ticks unit = 1;

  [[nodiscard]] bool per_node() const { return stride > 0; }
  [[nodiscard]] const Potential* row(int block, NodeId node) const {
    return row_size == 0 ? nullptr : blocks[block].data() + node * stride;
  }
  /// A table of the same shape, as yet without any block.
  [[nodiscard]] Potentials without_rows() const { return {{}, row_size, stride, unit}; }
};

// Each node lies in a period, from 0 for the root to n, and periods never fall along an arc. They
// are the layers of a layered network, and equal parts of a flat one's time.

/// A type's arcs lead to periods after `first`, and from none after `last`.
struct Span {
  int first = 0;
  int last = -1;

  /// Takes in an arc. Arcs must come by rising tail.
  void add(int tail_period, int head_period) {
    first = last < 0 ? head_period - 1 : std::min(first, head_period - 1);
    last = tail_period;
  }
};

/// Over these periods, nodes remember whether the job has been placed (see steps/splitting.cpp).
struct Stretch {
  TypeId type = 0;  ///< of a single job
  int first = 0;
  int last = 0;
};

/// For each period from 0 to `jobs` + 1, the stretch that it lies in, or null.
[[nodiscard]] std::vector<const Stretch*> stretch_per_period(std::span<const Stretch> stretches,
                                                             int jobs);

/// The nodes of one period, cut into runs of nodes that have no arcs between them.
struct NodeBand {
  int block = 0;
  int period = 0;
  std::vector<NodeId> borders;  ///< the first node of each run, and the node after the last

  [[nodiscard]] NodeId first() const { return borders.front(); }
  [[nodiscard]] NodeId end() const { return borders.back(); }
  [[nodiscard]] std::size_t runs() const { return borders.size() - 1; }
};

class Network {
 public:
  virtual ~Network() = default;

  Multipliers multipliers;
  Time ceiling = 0;
  std::vector<Block> blocks;  ///< the root is the first node of the first
  Potentials potentials;      ///< per node, or none
  Potentials deferral;        ///< per block, or none
  Potentials deferred;        ///< the sum of both, once a search has asked for it
  bool paired = false;  ///< if so, it may lack all optimal sequences but one (steps/neighbours.cpp)

  [[nodiscard]] int block_count() const { return static_cast<int>(blocks.size()); }
  [[nodiscard]] int last_block() const { return block_count() - 1; }
  /// Where a path is after so many jobs.
  [[nodiscard]] int block_at(int depth) const { return depth * blocks_per_arc_; }
  /// Where the arcs into a block come from, and where those out of it lead.
  [[nodiscard]] int block_before(int block) const { return block - blocks_per_arc_; }
  [[nodiscard]] int block_after(int block) const { return block + blocks_per_arc_; }
  /// Paths end at the nodes of the last block from this one on. The network must not be empty.
  [[nodiscard]] virtual NodeId first_end() const = 0;
  /// How many nodes of a block are no ends. They come first.
  [[nodiscard]] NodeId inner_nodes(int block) const {
    return block == last_block() ? first_end() : static_cast<NodeId>(blocks[block].nodes.size());
  }
  [[nodiscard]] std::span<const Arc> arcs_from(int block, NodeId node) const {
    const std::vector<Arc>& arcs = blocks[block_after(block)].arcs;
    const auto first =
        std::ranges::partition_point(arcs, [&](Arc arc) { return arc.tail() < node; });
    return {first, std::find_if(first, arcs.end(), [&](Arc arc) { return arc.tail() != node; })};
  }

  /// Whether filtering has left no path.
  [[nodiscard]] bool empty() const { return blocks[0].nodes.empty(); }
  [[nodiscard]] double arc_count() const;
  [[nodiscard]] double node_count() const;
  /// With one bound on it.
  [[nodiscard]] double bytes() const;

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

  // What each kind tells of its shape.

  /// Per type.
  [[nodiscard]] virtual std::vector<Span> spans() const = 0;
  /// All nodes but the root and the ends, in the order of the arcs.
  [[nodiscard]] virtual std::vector<NodeBand> bands() const = 0;
  /// Where a node lies among those of its period.
  [[nodiscard]] virtual double coordinate(int block, NodeId node) const = 0;
  /// How often the nodes can still be halved by narrower cells.
  [[nodiscard]] virtual int cell_bits() const = 0;
  /// The share of the positions at which a job is known to have no arc.
  [[nodiscard]] virtual double locality() const = 0;

  // How each kind changes.

  [[nodiscard]] virtual std::unique_ptr<Network> clone() const = 0;
  /// The same sequences, split along stretches that are in order and apart. That at most doubles
  /// the nodes, which keep their potentials. It still needs filtering, and is null if stopped or
  /// too large. It may stop at `most_arcs` arcs.
  [[nodiscard]] virtual std::unique_ptr<Network> split(const Model& model,
                                                       std::span<const Stretch> stretches,
                                                       std::size_t most_arcs,
                                                       const StopCheck& stop) const = 0;
  /// Deletes nodes from a block (see `compact`). The caller renumbers the arcs.
  virtual void keep_nodes(int block, std::span<const NodeId> kept_before);

  // How a search follows each kind. The network must be filtered, and not empty.

  /// Given the `bound` under the potentials alone, leaves the one that searches should read.
  virtual void prepare_search(const Model& model, const Parameters& parameters,
                              std::shared_ptr<NetworkBound>& bound, const StopCheck& stop) = 0;
  /// Along the arcs from the parent's node, under a `bound` on this network.
  virtual void expand(const NetworkBound& bound, Expansion expansion) const = 0;
  /// A guide for a beam. Incomplete if stopped.
  [[nodiscard]] virtual PlacementLosses placement_losses(const Model& model,
                                                         const StopCheck& stop) const = 0;

 protected:
  Network(Multipliers multipliers, Time ceiling, int block_count, int blocks_per_arc)
      : multipliers(std::move(multipliers)),
        ceiling(ceiling),
        blocks(block_count),
        blocks_per_arc_(blocks_per_arc) {}
  Network(const Network&) = default;

 private:
  int blocks_per_arc_;  // how far an arc leads on
};

/// Keeps the first `size` values, and gives the memory back once enough of it is spare.
template <typename Values>
void truncate(Values& values, std::size_t size) {
  values.resize(size);
  if (size < values.capacity() / 4 * 3) values.shrink_to_fit();
}

/// Keeps the values of the nodes that stay. `kept_before` says for each node, and for the end of
/// the block, how many earlier nodes stay.
template <typename Values>
void compact(Values& values, std::span<const NodeId> kept_before, std::size_t per_node = 1) {
  for (std::size_t node = 0; node + 1 < kept_before.size(); ++node) {
    const NodeId target = kept_before[node];
    const bool stays = kept_before[node + 1] > target;
    if (stays && target != node)
      std::copy_n(&values[node * per_node], per_node, &values[target * per_node]);
  }
  truncate(values, kept_before.back() * per_node);
}

}  // namespace flowlag
