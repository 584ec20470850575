#include "network/building.hpp"

#include <unordered_map>
#include <utility>

#include "network/network_bound.hpp"

namespace flowlag {
namespace {

// What a new node is a copy of.
struct Origin {
  NodeId node = 0;      // in the coarser network
  bool placed = false;  // whether the paths to it have placed the job of its stretch
};

// A node of the last layer so far, whose arcs are still to be made.
struct Tail {
  int layer = 0;
  BacklogRange backlogs;
  Origin origin;
};

// An arc that the new network may get, and the node that it leads to.
struct Way {
  TypeId type = 0;
  Time departure = 0;     // the backlog from which it is shortest
  BacklogRange arrivals;  // within one cell
  Ticks to_go = 0;        // from its head on, by the coarser bound
  std::uint64_t tag = 0;
  Origin origin = {};
};

class LayerBuilder {
 public:
  // Each new node takes the potentials of its origin.
  LayerBuilder(const Model& model, std::unique_ptr<LayeredNetwork> network,
               const Potentials& coarse_potentials)
      : model_(model), network_(std::move(network)), coarse_potentials_(coarse_potentials) {}

  // `find_ways(tail, add)` calls `add(way)` for each way on from a node.
  template <typename WayFinder>
  std::unique_ptr<LayeredNetwork> build(std::size_t most_arcs, const StopCheck& stop,
                                        const WayFinder& find_ways) {
    constexpr NodeId nodes_per_stop_check = 64;
    add_root();
    for (int layer = 0; layer < model_.size(); ++layer) {
      const std::vector<Reached> tails = std::exchange(heads_, {});
      head_of_key_.clear();
      Block& next = network_->blocks[layer + 1];
      for (NodeId node = 0; node < tails.size(); ++node) {
        const Tail tail{layer, network_->backlogs[layer][node], tails[node].origin};
        find_ways(tail, [&](const Way& way) { add_arc(layer, node, tails[node].so_far, way); });
        if (next.arcs.size() > most_arcs || next.nodes.size() >= max_block_nodes) return nullptr;
        if (node % nodes_per_stop_check == 0 && stop()) return nullptr;
      }
      next.arcs.shrink_to_fit();
      most_arcs -= next.arcs.size();
      inherit_potentials(layer + 1);
    }
    return std::move(network_);
  }

 private:
  struct Reached {
    Origin origin;
    Ticks so_far = no_path;  // the shortest path to it
  };

  void add_root() {
    const Time backlog = model_.start().backlog;
    network_->blocks[0].nodes.push_back({.place = backlog >> network_->cell_bits()});
    network_->backlogs[0].push_back({backlog, backlog});
    heads_.push_back({Origin(), 0});
    network_->potentials = coarse_potentials_.without_rows();
    inherit_potentials(0);
  }

  [[gnu::always_inline]] void add_arc(int layer, NodeId tail, Ticks so_far, const Way& way) {
    const Multipliers& multipliers = network_->multipliers;
    const Ticks length = multipliers.length(model_, model_.types()[way.type], layer, way.departure);
    const Ticks reached = so_far + length - multipliers.of_type[way.type];
    if (reached + way.to_go >= limit_) return;
    const NodeId head = head_of(layer + 1, way);
    BacklogRange& range = network_->backlogs[layer + 1][head];
    range.low = std::min(range.low, way.arrivals.low);
    range.high = std::max(range.high, way.arrivals.high);
    heads_[head].so_far = std::min(heads_[head].so_far, reached);
    // Too many nodes end the building, but only after the tail at hand.
    network_->blocks[layer + 1].arcs.emplace_back(length, tail, head % max_block_nodes, way.type);
  }

  // Ways with the same cell and origin share their head, which the first of them adds.
  NodeId head_of(int layer, const Way& way) {
    const Time cell = way.arrivals.low >> network_->cell_bits();
    // The key may overflow. But an origin lies in one coarser cell, so the low bits of its cells
    // tell them apart.
    const std::uint64_t key =
        (2 * static_cast<std::uint64_t>(cell) + way.origin.placed) * max_block_nodes +
        way.origin.node;
    const auto [entry, is_new] = head_of_key_.try_emplace(key, heads_.size());
    if (is_new) {
      network_->blocks[layer].nodes.push_back({way.tag, cell});
      network_->backlogs[layer].push_back(way.arrivals);
      heads_.push_back({way.origin});
    }
    return entry->second;
  }

  void inherit_potentials(int layer) {
    const std::size_t stride = coarse_potentials_.stride;
    RowTable& rows = network_->potentials.blocks.emplace_back();
    rows.reserve(heads_.size() * stride);
    for (const Reached& head : heads_)
      std::copy_n(coarse_potentials_.row(layer, head.origin.node), stride, back_inserter(rows));
  }

  const Model& model_;
  std::unique_ptr<LayeredNetwork> network_;
  const Potentials& coarse_potentials_;
  const Ticks limit_ = network_->limit();
  std::vector<Reached> heads_;  // the nodes of the layer that is being built
  std::unordered_map<std::uint64_t, NodeId> head_of_key_;
};

}  // namespace

std::unique_ptr<LayeredNetwork> filter_grid(const Model& model, const Grid& grid, Time ceiling,
                                            std::size_t most_arcs, const StopCheck& stop) {
  const int cell_bits = grid.cell_bits();
  const auto find_ways = [&](const Tail& tail, const auto& add) {
    for (const TypeId id : model.next_types(tail.layer)) {
      const auto visit = [&](Time departure, BacklogRange arrivals) {
        add(Way{id, departure, arrivals, grid.to_go(tail.layer + 1, arrivals.low)});
      };
      model.for_each_move(model.types()[id], tail.backlogs, cell_bits, visit);
    }
  };
  const Potentials none;
  auto network = std::make_unique<LayeredNetwork>(model, grid.multipliers(), ceiling, cell_bits);
  return LayerBuilder(model, std::move(network), none).build(most_arcs, stop, find_ways);
}

std::unique_ptr<LayeredNetwork> refine(const Model& model, const LayeredNetwork& coarse,
                                       int cell_bits, std::span<const Stretch> stretches,
                                       std::size_t most_arcs, const StopCheck& stop) {
  const std::vector<const Stretch*> stretch_at = stretch_per_period(stretches, model.size());
  const std::vector<Span> spans = coarse.spans();
  const NetworkBound bound(model, coarse, stop);
  if (stop()) return nullptr;

  const auto find_ways = [&](const Tail& tail, const auto& add) {
    const Stretch* const here = stretch_at[tail.layer];
    const Stretch* const next = stretch_at[tail.layer + 1];
    const bool was_placed = tail.origin.placed;
    // A job that has no arc outside its stretch must be placed before a path leaves that.
    const bool leaves_stretch = here != nullptr && next != here;
    const bool last_chance = leaves_stretch && spans[here->type].first + 1 >= here->first &&
                             spans[here->type].last <= tail.layer;
    for (const Arc& arc : coarse.arcs_from(tail.layer, tail.origin.node)) {
      const TypeId id = arc.type();
      if (was_placed && id == here->type) continue;
      if (!was_placed && last_chance && id != here->type) continue;
      const bool placed = next != nullptr && (id == next->type || (was_placed && next == here));
      const Node& old_head = coarse.blocks[tail.layer + 1].nodes[arc.head()];
      const std::uint64_t tag = next != nullptr ? 2 * old_head.tag + placed : old_head.tag;
      const Ticks to_go = bound.level(tail.layer + 1).to_go[arc.head()];
      const auto visit = [&](Time departure, BacklogRange arrivals) {
        const bool within_old_head = arrivals.low >> coarse.cell_bits() == old_head.place;
        if (within_old_head) add(Way{id, departure, arrivals, to_go, tag, {arc.head(), placed}});
      };
      model.for_each_move(model.types()[id], tail.backlogs, cell_bits, visit);
    }
  };
  auto network =
      std::make_unique<LayeredNetwork>(model, coarse.multipliers, coarse.ceiling, cell_bits);
  return LayerBuilder(model, std::move(network), coarse.potentials)
      .build(most_arcs, stop, find_ways);
}

}  // namespace flowlag
