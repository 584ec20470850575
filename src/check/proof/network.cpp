#include "check/proof/network.hpp"

#include <span>

namespace flowlag::checker {
namespace {

using Row = Vector<std::int16_t>;

// Each arc's length - p(tail, t) - the sum over j != t of max(0, p(tail, j) - p(head, j)), for the
// job t of its type that makes it least.
void reduce(const Network& network, int layer, bool potentials, std::span<const Arc> arcs,
            Int* length) {
  const Row* tail = nullptr;
  const Row* head = nullptr;
  Int tail_sum = 0;
  Int minima = 0;
  for (const Arc& arc : arcs) {
    *length++ = arc.length;
    if (!potentials || network.potentials->rows[0].empty()) continue;
    const bool new_tail = tail != &network.row(layer, arc.tail);
    const bool new_head = head != &network.row(layer + 1, arc.head);
    tail = &network.row(layer, arc.tail);
    head = &network.row(layer + 1, arc.head);
    if (new_tail) tail_sum = sum_of_minima(*tail, *tail);
    if (new_tail || new_head) minima = sum_of_minima(*tail, *head);
    const Type& type = network.multipliers->shop().types()[arc.type];
    Int own = INT16_MIN;
    for (int job = type.first; job < type.end; ++job)
      raise(own, std::min((*tail)[job], (*head)[job]));
    length[-1] += network.potentials->unit * (minima - own - tail_sum);
    Budget::spend(tail->size() / 16);
  }
}

void label_from_the_root(const Network& network, Labels& labels) {
  for (int layer = 0; layer < network.arc_layers(); ++layer) {
    Budget::spend(network.layers[layer].arcs.size());
    const Int* length = labels.lengths[layer].data();
    Vector<Int>& heads = labels.so_far[network.at(layer + 1)];
    for (const Arc& arc : network.layers[layer].arcs)
      lower(heads[arc.head], labels.so_far[layer][arc.tail] + *length++);
  }
}

void label_from_the_end(const Network& network, Labels& labels) {
  for (int layer = network.arc_layers() - 1; layer >= 0; --layer) {
    const Vector<Arc>& arcs = network.layers[layer].arcs;
    Budget::spend(arcs.size());
    const Vector<Int>& heads = labels.to_go[network.at(layer + 1)];
    for (std::size_t index = arcs.size(); index-- > 0;)
      lower(labels.to_go[layer][arcs[index].tail],
            heads[arcs[index].head] + labels.lengths[layer][index]);
  }
}

void delete_long_arcs(Network& network, const Labels& labels) {
  Budget::for_each(network.arc_layers(), [&](int layer) {
    Vector<Arc>& arcs = network.layers[layer].arcs;
    std::size_t kept = 0;
    for (std::size_t index = 0; index < arcs.size(); ++index) {
      const Arc arc = arcs[kept] = arcs[index];
      const Int through = labels.so_far[layer][arc.tail] + labels.lengths[layer][index] +
                          labels.to_go[network.at(layer + 1)][arc.head];
      kept += through < network.limit ? 1 : 0;
    }
    Budget::spend(arcs.size());
    arcs.resize(kept);
  });
}

// With the arcs out of them. The others keep their order.
void delete_unreached_nodes(Network& network) {
  // Per layer, each node's new number. The root stays.
  Vector<Vector<int>> numbers(network.layers.size(), Vector<int>(1));
  Budget::for_each(network.arc_layers(), [&](int before) {
    Vector<Node>& nodes = network.layers[network.at(before + 1)].nodes;
    Vector<int>& number = numbers[network.at(before + 1)];
    number.assign(nodes.size(), -1);
    for (const Arc& arc : network.layers[before].arcs) number[arc.head] = 0;
    if (network.flat()) number.front() = number.back() = 0;
    int kept = 0;
    for (std::size_t node = 0; node < number.size(); ++node) {
      if (number[node] == 0) nodes[number[node] = kept++] = nodes[node];
    }
    nodes.resize(kept);
  });
  Budget::for_each(network.arc_layers(), [&](int layer) {
    Vector<Arc>& arcs = network.layers[layer].arcs;
    Budget::spend(arcs.size());
    for (Arc& arc : arcs) {
      arc.tail = numbers[layer][arc.tail];
      arc.head = numbers[network.at(layer + 1)][arc.head];
    }
    std::erase_if(arcs, [](const Arc& arc) { return arc.tail < 0; });
    if (arcs.size() < arcs.capacity() / 4 * 3) arcs.shrink_to_fit();
  });
}

Vector<const Stretch*> stretches_by_layer(const Network& network,
                                          const Vector<Stretch>& stretches) {
  Vector<const Stretch*> stretch_at(network.jobs() + 2);
  for (const Stretch& stretch : stretches) {
    const Type& type = network.multipliers->shop().types()[stretch.type];
    require(type.end == type.first + 1, "a split needs a job that is like no other");
    for (int layer = stretch.first; layer <= stretch.last; ++layer) stretch_at[layer] = &stretch;
  }
  return stretch_at;
}

// A node of a network that is being built from the front.
struct Origin {
  int node = 0;         // in the coarser network
  bool placed = false;  // the job of the stretch
  Int so_far = far;
};

// The nodes of a layer that is being built. There is one for each cell and origin.
class Heads {
 public:
  Vector<Node> nodes;
  Vector<Origin> origins;

  // Returns its number.
  int add(const Node& head, const Origin& origin, Cells cells) {
    const Key key{cells.of(head.range.low), std::int64_t{2} * origin.node + origin.placed};
    auto& [recent_key, number] = recent_[(key.first + 5 * key.second) & (recent_.size() - 1)];
    if (std::exchange(recent_key, key) != key)
      number = known_.try_emplace(key, static_cast<int>(nodes.size())).first->second;
    if (number == std::ssize(nodes)) {
      require(nodes.size() < 1U << 30U, "a layer has too many nodes");
      nodes.push_back(head);
      origins.push_back(origin);
    }
    lower(nodes[number].range.low, head.range.low);
    raise(nodes[number].range.high, head.range.high);
    lower(origins[number].so_far, origin.so_far);
    return number;
  }

 private:
  using Key = std::pair<std::int64_t, std::int64_t>;
  Map<Key, int> known_;
  Vector<std::pair<Key, int>> recent_ = Vector<std::pair<Key, int>>(1024, {{0, -1}, 0});
};

// `expand(layer, node, origin, add)` calls `add(type, length, head, its origin, to_go)` for each
// way on. That makes an arc if it is on a path below the limit. Each task takes some tails, and
// numbers their heads in its own way at first.
template <typename Expand>
Network build(Network network, const Node& root, const Expand& expand) {
  network.layers.assign(network.jobs() + 1, {});
  network.layers[0].nodes.push_back(root);
  Vector<Origin> tails{{0, false, 0}};
  for (int layer = 0; layer < network.jobs(); ++layer) {
    Vector<std::pair<Vector<Arc>, Heads>> shares(Budget::tasks_for(tails.size(), 16));
    const auto per_task = static_cast<int>(tails.size() / shares.size() + 1);
    Budget::for_each(shares.size(), [&](int task) {
      auto share = std::move(shares[task]);
      for (int tail = task * per_task; tail < std::ssize(tails) && tail / per_task == task;
           ++tail) {
        const auto add = [&](int type, Int length, const Node& head, Origin origin, Int to_go) {
          origin.so_far = tails[tail].so_far + length;
          if (origin.so_far + to_go < network.limit)
            share.first.push_back(
                {length, tail, share.second.add(head, origin, network.cells), type});
        };
        Budget::spend(network.jobs());
        expand(layer, network.layers[layer].nodes[tail], tails[tail], add);
      }
      shares[task] = std::move(share);
    });
    Heads heads;
    std::size_t arc_count = 0;
    for (const auto& share : shares) arc_count += share.first.size();
    network.layers[layer].arcs.reserve(arc_count);
    for (const auto& [arcs, own] : shares) {
      Vector<int> numbers(own.nodes.size());
      for (std::size_t head = 0; head < numbers.size(); ++head)
        numbers[head] = heads.add(own.nodes[head], own.origins[head], network.cells);
      for (const Arc& arc : arcs)
        network.layers[layer].arcs.push_back({arc.length, arc.tail, numbers[arc.head], arc.type});
    }
    network.layers[layer + 1].nodes = std::move(heads.nodes);
    tails = std::move(heads.origins);
  }
  filter(network, false);
  return network;
}

}  // namespace

Labels measure(const Network& network, bool potentials) {
  const Vector<Vector<Int>> per_layer(network.layers.size());
  Labels labels{per_layer, per_layer, per_layer};
  Budget::for_each(network.layers.size(), [&](int layer) {
    const auto& [nodes, arcs] = network.layers[layer];
    const std::span<const Arc> all = arcs;
    labels.lengths[layer].resize(all.size());
    Budget::for_ranges(all.size(), 100'000, [&](std::size_t first, std::size_t end) {
      reduce(network, layer, potentials, all.first(end).subspan(first),
             labels.lengths[layer].data() + first);
    });
    labels.so_far[layer].assign(nodes.size(), far);
    labels.to_go[layer].assign(nodes.size(), layer == network.jobs() ? 0 : far);
  });
  if (network.flat()) labels.to_go[0].back() = 0;
  const Row& root = network.row(0, 0);
  labels.so_far[0][0] = potentials ? network.potentials->unit * sum_of_minima(root, root) : 0;
  Budget::for_each(2, [&](std::size_t task) {
    task == 0 ? label_from_the_root(network, labels) : label_from_the_end(network, labels);
  });
  return labels;
}

void filter(Network& network, bool potentials) {
  if (potentials) delete_long_arcs(network, measure(network, true));
  delete_long_arcs(network, measure(network, false));
  delete_unreached_nodes(network);
}

Network filter_grid(const Multipliers& multipliers, const Grid& grid, std::int64_t bits,
                    Int limit) {
  const Cells cells{bits};
  const auto expand = [&](int layer, const Node& tail, const Origin&, const auto& add) {
    for (const int id : multipliers.shop().types_at(layer)) {
      multipliers.for_each_move(layer, id, tail.range, cells, [&](Int length, Range to) {
        add(id, length, Node{to}, Origin{}, grid.to_go(layer + 1, to.low));
      });
    }
  };
  const Int first = multipliers.shop().first_backlog();
  return build({std::make_shared<Multipliers>(multipliers), limit, cells, {}}, Node{{first, first}},
               expand);
}

Network split_flat(const Network& coarse, const Vector<Stretch>& stretches) {
  const Layer& old = coarse.layers[0];
  require(old.nodes.size() < 1U << 29U, "a layer has too many nodes");
  const auto period = [&](int node) {
    return node == 0 ? 0 : 1 + old.nodes[node].range.low.value / coarse.period_names.value;
  };
  const Vector<const Stretch*> stretch_at = stretches_by_layer(coarse, stretches);
  // Per type, the least period that it leads to and the greatest that it leads from.
  Vector<std::pair<Int, Int>> spans(coarse.multipliers->shop().types().size(), {far, 0});
  for (const Arc& arc : old.arcs) {
    lower(spans[arc.type].first, period(arc.head));
    raise(spans[arc.type].second, period(arc.tail));
  }
  Network network{coarse.multipliers,  coarse.limit,      {},
                  Vector<Layer>(1),    coarse.potentials, coarse.lattice,
                  coarse.period_names, coarse.paired};
  Layer& layer = network.layers[0];
  // Node v becomes 2v, and 2v + 1 if the job is placed.
  for (int node = 0; node < 2 * std::ssize(old.nodes) - 1; ++node) {
    const Stretch* const here = stretch_at[period(node / 2)];
    const bool was = node % 2 == 1;
    Node& copy = layer.nodes.emplace_back(old.nodes[node / 2]);
    if (here != nullptr) copy.tag = 2 * copy.tag + was;
    if (was && here == nullptr) continue;
    const bool due =
        here && spans[here->type].first >= here->first && spans[here->type].second <= here->last;
    auto arc = std::ranges::lower_bound(old.arcs, node / 2, {}, &Arc::tail);
    for (Budget::spend(spans.size()); arc != old.arcs.end() && arc->tail == node / 2; ++arc) {
      const Stretch* const next = stretch_at[period(arc->head)];
      if (was ? arc->type == here->type : due && next != here && arc->type != here->type) continue;
      const bool placed = next && (arc->type == next->type || (was && here == next));
      layer.arcs.push_back({arc->length, node, 2 * arc->head + (placed ? 1 : 0), arc->type});
    }
  }
  filter(network, false);
  return network;
}

Network refine(const Network& coarse, std::int64_t bits, const Vector<Stretch>& stretches) {
  require(bits >= 0 && bits <= coarse.cells.bits, "cells can only get narrower, down to 1");
  const Cells cells{bits};
  const Vector<const Stretch*> stretch_at = stretches_by_layer(coarse, stretches);
  // Per type, the first and the last layer with an arc out of it.
  Vector<std::pair<int, int>> spans(coarse.multipliers->shop().types().size(), {coarse.jobs(), 0});
  for (int layer = 0; layer < coarse.jobs(); ++layer) {
    for (const Arc& arc : coarse.layers[layer].arcs)
      spans[arc.type] = {std::min(spans[arc.type].first, layer), layer};
  }
  const Labels labels = measure(coarse, false);
  const auto expand = [&](int layer, const Node& tail, const Origin& origin, const auto& add) {
    const Stretch* const here = stretch_at[layer];
    const Stretch* const next = stretch_at[layer + 1];
    const Vector<Arc>& arcs = coarse.layers[layer].arcs;
    const auto first = std::ranges::lower_bound(arcs, origin.node, {}, &Arc::tail);
    const auto end = std::ranges::upper_bound(arcs, origin.node, {}, &Arc::tail);
    const bool due = here && here != next && spans[here->type].first + 1 >= here->first &&
                     spans[here->type].second <= layer;
    for (const Arc& arc : std::span(first, end)) {
      if (origin.placed ? arc.type == here->type : due && arc.type != here->type) continue;
      const bool placed = next && (arc.type == next->type || (origin.placed && next == here));
      const Node& old = coarse.layers[layer + 1].nodes[arc.head];
      coarse.multipliers->for_each_move(
          layer, arc.type, tail.range, cells, [&](Int length, Range to) {
            if (coarse.cells.of(to.low) != coarse.cells.of(old.range.low)) return;
            add(arc.type, length, Node{to, next ? 2 * old.tag + placed : old.tag, old.row},
                Origin{arc.head, placed}, labels.to_go[layer + 1][arc.head]);
          });
    }
  };
  return build({coarse.multipliers, coarse.limit, cells, {}, coarse.potentials},
               coarse.layers[0].nodes[0], expand);
}

}  // namespace flowlag::checker
