#include "network/building.hpp"

#include <atomic>
#include <utility>

#include "network/network_bound.hpp"
#include "system/tasks.hpp"

namespace flowlag {
namespace {

// What a new node is a copy of.
struct Origin {
  NodeId node = 0;      // in the coarser network
  bool placed = false;  // whether the paths to it have placed the job of its stretch

  bool operator==(const Origin&) const = default;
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

// The nodes of a layer, as far as some ways lead to them. Ways with the same cell and origin share
// their head.
class Heads {
 public:
  struct Head {
    Node name;
    BacklogRange backlogs;
    Origin origin;
    Ticks so_far = 0;  // the shortest path to it
  };

  [[nodiscard]] const std::vector<Head>& list() const { return list_; }

  // Adds it, or joins it to its like. Returns its number.
  [[gnu::always_inline]] NodeId add(const Head& head) {
    NodeId& number = slot_of(head);
    if (number == none) return add_new(head, number);
    Head& known = list_[number];
    known.backlogs.low = std::min(known.backlogs.low, head.backlogs.low);
    known.backlogs.high = std::max(known.backlogs.high, head.backlogs.high);
    known.so_far = std::min(known.so_far, head.so_far);
    return number;
  }

 private:
  static constexpr NodeId none = UINT32_MAX;

  // Neighbouring cells get neighbouring slots, and so do not collide.
  [[gnu::always_inline]] NodeId& slot_of(const Head& head) {
    const std::size_t origin = 2 * head.origin.node + (head.origin.placed ? 1 : 0);
    for (std::size_t probe = head.name.place + origin * 40'503;; ++probe) {
      NodeId& number = slots_[probe & (slots_.size() - 1)];
      if (number == none ||
          (list_[number].name.place == head.name.place && list_[number].origin == head.origin))
        return number;
    }
  }

  NodeId add_new(const Head& head, NodeId& slot) {
    slot = static_cast<NodeId>(list_.size());
    list_.push_back(head);
    if (4 * list_.size() > slots_.size()) {
      slots_.assign(4 * slots_.size(), none);
      for (NodeId number = 0; const Head& known : list_) slot_of(known) = number++;
    }
    return static_cast<NodeId>(list_.size() - 1);
  }

  std::vector<Head> list_;
  std::vector<NodeId> slots_ = std::vector(1024, none);
};

// Each thread takes some tails of a layer, and numbers their heads in its own way at first.
class LayerBuilder {
 public:
  // Each new node takes the potentials of its origin.
  LayerBuilder(const Model& model, std::unique_ptr<LayeredNetwork> network,
               const Potentials& coarse_potentials, std::size_t most_arcs, const StopCheck& stop)
      : model_(model),
        network_(std::move(network)),
        coarse_potentials_(coarse_potentials),
        arcs_left_(most_arcs),
        stop_(stop) {}

  // `find_ways(tail, add)` calls `add(way)` for each way on from a node.
  template <typename WayFinder>
  std::unique_ptr<LayeredNetwork> build(const WayFinder& find_ways) {
    constexpr std::size_t tails_per_task = 16;
    const Time backlog = model_.start().backlog;
    heads_.add({{.place = backlog >> network_->cell_bits()}, {backlog, backlog}, {}});
    network_->potentials = coarse_potentials_.without_rows();
    add_nodes(0);
    for (int layer = 0; layer < model_.size(); ++layer) {
      const std::size_t tails = heads_.list().size();
      const auto threads = static_cast<std::size_t>(threads_at_hand());
      shares_.resize(std::min(threads == 1 ? 1 : 2 * threads, tails / tails_per_task + 1));
      made_ = 0;
      for_each_task(shares_.size(), [&](std::size_t task) {
        const auto border = [&](std::size_t at) { return tails * at / shares_.size(); };
        find_arcs(layer, border(task), border(task + 1), find_ways, shares_[task]);
      });
      if (made_ > arcs_left_ || stop_() || !join_shares(layer + 1)) return nullptr;
      arcs_left_ -= made_;
    }
    return std::move(network_);
  }

 private:
  struct alignas(128) Share {
    std::vector<Arc> arcs;
    Heads heads;
    std::vector<NodeId> numbers;  // of those in the whole layer
    std::size_t first_arc = 0;    // likewise
  };

  template <typename WayFinder>
  void find_arcs(int layer, NodeId first, NodeId end, const WayFinder& find_ways, Share& share) {
    constexpr NodeId tails_per_look = 64;  // at the limits
    const Multipliers& multipliers = network_->multipliers;
    share.arcs.clear();
    share.heads = {};
    for (; first < end && made_ <= arcs_left_ && !stop_(); first += tails_per_look) {
      const std::size_t before = share.arcs.size();
      for (NodeId node = first; node < std::min(end, first + tails_per_look); ++node) {
        const Heads::Head tail = heads_.list()[node];
        find_ways(Tail{layer, tail.backlogs, tail.origin}, [&](const Way& way) {
          const JobType& type = model_.types()[way.type];
          const Ticks length = multipliers.length(model_, type, layer, way.departure);
          const Ticks reached = tail.so_far + length - multipliers.of_type[way.type];
          if (reached + way.to_go >= limit_) return;
          const Node name{way.tag, way.arrivals.low >> network_->cell_bits()};
          const NodeId head = share.heads.add({name, way.arrivals, way.origin, reached});
          // Too many nodes end the building, but only after this layer.
          share.arcs.emplace_back(length, node, head % max_block_nodes, way.type);
        });
      }
      made_ += share.arcs.size() - before;
    }
  }

  // Returns false if the layer has too many nodes.
  bool join_shares(int layer) {
    heads_ = {};
    for (std::size_t arcs = 0; Share & share : shares_) {
      share.numbers.clear();
      for (const Heads::Head& head : share.heads.list()) share.numbers.push_back(heads_.add(head));
      share.first_arc = std::exchange(arcs, arcs + share.arcs.size());
    }
    if (heads_.list().size() >= max_block_nodes) return false;
    std::vector<Arc>& arcs = network_->blocks[layer].arcs;
    arcs.resize(made_);
    for_each_task(shares_.size(), [&](std::size_t task) {
      const Share& share = shares_[task];
      std::ranges::transform(share.arcs, arcs.data() + share.first_arc, [&](const Arc& arc) {
        return Arc(arc.length(), arc.tail(), share.numbers[arc.head()], arc.type());
      });
    });
    add_nodes(layer);
    return true;
  }

  void add_nodes(int layer) {
    const std::size_t stride = coarse_potentials_.stride;
    RowTable& rows = network_->potentials.blocks.emplace_back();
    rows.reserve(heads_.list().size() * stride);
    for (const Heads::Head& head : heads_.list()) {
      network_->blocks[layer].nodes.push_back(head.name);
      network_->backlogs[layer].push_back(head.backlogs);
      const Potential* const row = coarse_potentials_.row(layer, head.origin.node);
      rows.insert(rows.end(), row, row + stride);
    }
  }

  const Model& model_;
  std::unique_ptr<LayeredNetwork> network_;
  const Potentials& coarse_potentials_;
  std::size_t arcs_left_;
  const StopCheck& stop_;
  const Ticks limit_ = network_->limit();
  Heads heads_;  // of the last layer so far
  std::vector<Share> shares_;
  std::atomic<std::size_t> made_ = 0;  // arcs of the layer at hand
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
  return LayerBuilder(model, std::move(network), none, most_arcs, stop).build(find_ways);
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
  return LayerBuilder(model, std::move(network), coarse.potentials, most_arcs, stop)
      .build(find_ways);
}

}  // namespace flowlag
