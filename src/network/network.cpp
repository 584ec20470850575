#include "network/network.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>

namespace flowlag {
namespace {

void measure_forward(Network& network, const StopCheck& stop) {
  network.layers[0].so_far.assign(network.layers[0].size(), 0);
  for (int index = 1; index <= network.jobs() && !stop(); ++index) {
    Layer& layer = network.layers[index];
    layer.so_far.assign(layer.size(), no_path);
    const Ticks* const from = network.layers[index - 1].so_far.data();
    const Ticks* const reward = network.prices.reward.data();
    Ticks* const to = layer.so_far.data();
    for (const Arc arc : layer.arcs) {
      to[arc.head()] =
          std::min(to[arc.head()], from[arc.tail()] + arc.length() - reward[arc.type()]);
    }
  }
}

void measure_backward(Network& network, const StopCheck& stop) {
  network.layers.back().to_go.assign(network.layers.back().size(), 0);
  for (int index = network.jobs(); index > 0 && !stop(); --index) {
    Layer& tails = network.layers[index - 1];
    tails.to_go.assign(tails.size(), no_path);
    const Ticks* const from = network.layers[index].to_go.data();
    const Ticks* const reward = network.prices.reward.data();
    Ticks* const to = tails.to_go.data();
    for (const Arc arc : network.layers[index].arcs) {
      to[arc.tail()] =
          std::min(to[arc.tail()], from[arc.head()] + arc.length() - reward[arc.type()]);
    }
  }
}

// For each node and for the end, how many earlier nodes lie on a path of at most `length`.
std::vector<NodeId> nodes_within(const Layer& layer, Ticks length) {
  std::vector<NodeId> before(layer.size() + 1);
  for (std::size_t node = 0; node < layer.size(); ++node) {
    before[node + 1] = before[node] + (layer.so_far[node] + layer.to_go[node] <= length ? 1 : 0);
  }
  return before;
}

// Keeps the first `size` values, and gives the memory back once enough of it is spare.
template <typename Values>
void truncate(Values& values, std::size_t size) {
  values.resize(size);
  if (size < values.capacity() / 4 * 3) values.shrink_to_fit();
}

}  // namespace

std::size_t Network::arc_count() const {
  std::size_t count = 0;
  for (const Layer& layer : layers) count += layer.arcs.size();
  return count;
}

std::size_t Network::node_count() const {
  std::size_t count = 0;
  for (const Layer& layer : layers) count += layer.size();
  return count;
}

std::span<const Arc> Network::arcs_from(int layer, NodeId node) const {
  const std::vector<Arc>& arcs = layers[layer + 1].arcs;
  const auto first = std::ranges::lower_bound(arcs, node, {}, &Arc::tail);
  return {first, std::ranges::upper_bound(first, arcs.end(), node, {}, &Arc::tail)};
}

double Network::bytes() const {
  std::size_t bytes = 0;
  for (const Layer& layer : layers) {
    bytes += layer.arcs.capacity() * sizeof(Arc) + 4 * layer.cells.capacity() * sizeof(Time) +
             layer.potentials.capacity() * sizeof(Potential);
  }
  return static_cast<double>(bytes);
}

bool measure(Network& network, const StopCheck& stop) {
  tbb::parallel_invoke([&] { measure_forward(network, stop); },
                       [&] { measure_backward(network, stop); });
  return !stop();
}

// The shortest path over a kept arc or node is itself kept, so the labels stay right.
bool filter(Network& network, Time cutoff, const StopCheck& stop) {
  network.ceiling = std::min(network.ceiling, cutoff);
  const Ticks longest = network.longest();
  const int jobs = network.jobs();
  std::vector<std::vector<NodeId>> kept_before(jobs + 1);
  tbb::parallel_for(0, jobs + 1, [&](int index) {
    if (!stop()) kept_before[index] = nodes_within(network.layers[index], longest);
  });
  tbb::parallel_for(1, jobs + 1, [&, longest](int index) {
    if (stop()) return;
    std::vector<Arc>& arcs = network.layers[index].arcs;
    const Lengths lengths = network.lengths_into(index);
    const NodeId* const tails = kept_before[index - 1].data();
    const NodeId* const heads = kept_before[index].data();
    Arc* kept = arcs.data();
    for (const Arc& arc : arcs) {
      const bool useful = lengths.through(arc) <= longest;
      *kept = Arc(arc.length(), tails[arc.tail()], heads[arc.head()], arc.type());
      kept += useful ? 1 : 0;
    }
    truncate(arcs, kept - arcs.data());
  });
  tbb::parallel_for(0, jobs + 1, [&](int index) {
    if (stop()) return;
    Layer& layer = network.layers[index];
    const std::vector<NodeId>& kept = kept_before[index];
    const auto compact = [&](auto& values, std::size_t per_node) {
      for (std::size_t node = 0; node + 1 < kept.size(); ++node) {
        if (kept[node] == node || kept[node] == kept[node + 1]) continue;
        std::copy_n(values.data() + node * per_node, per_node,
                    values.data() + kept[node] * per_node);
      }
      truncate(values, kept.back() * per_node);
    };
    compact(layer.cells, 1);
    compact(layer.tags, 1);
    compact(layer.so_far, 1);
    compact(layer.to_go, 1);
    compact(layer.potentials, network.row_size);
  });
  return !stop();
}

PlacementLosses placement_losses(const Network& network) {
  PlacementLosses losses(network.jobs());
  tbb::parallel_for(0, network.jobs(), [&](int position) {
    std::vector<Ticks> through(network.prices.reward.size(), no_path);
    const Lengths lengths = network.lengths_into(position + 1);
    for (const Arc& arc : network.layers[position + 1].arcs) {
      through[arc.type()] = std::min(through[arc.type()], lengths.through(arc));
    }
    for (const Ticks length : through) {
      losses[position].push_back(
          length == no_path ? INFINITY : static_cast<float>(length - network.shortest()));
    }
  });
  return losses;
}

std::vector<Span> spans_of(const PlacementLosses& losses) {
  std::vector<Span> spans(losses[0].size());
  for (int position = 0; position < std::ssize(losses); ++position) {
    for (std::size_t type = 0; type < spans.size(); ++type) {
      if (std::isinf(losses[position][type])) continue;
      if (spans[type].last < 0) spans[type].first = position;
      spans[type].last = position;
    }
  }
  return spans;
}

}  // namespace flowlag
