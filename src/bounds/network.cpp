#include "bounds/network.hpp"

#include <algorithm>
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
      to[arc.head] = std::min(to[arc.head], from[arc.tail] + arc.length - reward[arc.type]);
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
      to[arc.tail] = std::min(to[arc.tail], from[arc.head] + arc.length - reward[arc.type]);
    }
  }
}

// Keeps the first `size` values, and gives the memory back once enough of it is spare.
template <typename Value>
void truncate(std::vector<Value>& values, std::size_t size) {
  values.resize(size);
  if (size < values.capacity() / 4 * 3) values.shrink_to_fit();
}

}  // namespace

std::size_t Network::arc_count() const {
  std::size_t count = 0;
  for (const Layer& layer : layers) count += layer.arcs.size();
  return count;
}

std::vector<NodeId> nodes_within(const Layer& layer, Ticks length) {
  std::vector<NodeId> before(layer.size() + 1);
  for (std::size_t node = 0; node < layer.size(); ++node) {
    before[node + 1] = before[node] + (layer.so_far[node] + layer.to_go[node] <= length ? 1 : 0);
  }
  return before;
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
  tbb::parallel_for(1, jobs + 1, [&](int index) {
    if (stop()) return;
    std::vector<Arc>& arcs = network.layers[index].arcs;
    std::size_t size = 0;
    for (const Arc arc : arcs) {
      arcs[size] = make_arc(arc.length, kept_before[index - 1][arc.tail],
                            kept_before[index][arc.head], static_cast<TypeId>(arc.type));
      size += network.through(index, arc) <= longest ? 1 : 0;
    }
    truncate(arcs, size);
  });
  tbb::parallel_for(0, jobs + 1, [&](int index) {
    if (stop()) return;
    Layer& layer = network.layers[index];
    const std::vector<NodeId>& kept = kept_before[index];
    const auto compact = [&](auto& values) {
      for (std::size_t node = 0; node < values.size(); ++node) values[kept[node]] = values[node];
      truncate(values, kept.back());
    };
    compact(layer.cells);
    compact(layer.so_far);
    compact(layer.to_go);
  });
  return !stop();
}

PlacementLosses placement_losses(const Network& network) {
  PlacementLosses losses(network.jobs());
  tbb::parallel_for(0, network.jobs(), [&](int position) {
    std::vector<Ticks> through(network.prices.reward.size(), no_path);
    for (const Arc& arc : network.layers[position + 1].arcs) {
      through[arc.type] = std::min(through[arc.type], network.through(position + 1, arc));
    }
    for (const Ticks length : through) {
      losses[position].push_back(static_cast<float>(length - network.shortest()));
    }
  });
  return losses;
}

std::vector<Span> spans_of(const Network& network) {
  std::vector<std::vector<std::uint8_t>> present(network.jobs());
  tbb::parallel_for(0, network.jobs(), [&](int position) {
    present[position].resize(network.prices.reward.size());
    std::uint8_t* const seen = present[position].data();
    for (const Arc& arc : network.layers[position + 1].arcs) seen[arc.type] = 1;
  });
  std::vector<Span> spans(network.prices.reward.size());
  for (int position = 0; position < network.jobs(); ++position) {
    for (std::size_t type = 0; type < spans.size(); ++type) {
      if (present[position][type] == 0) continue;
      if (spans[type].last < 0) spans[type].first = position;
      spans[type].last = position;
    }
  }
  return spans;
}

Ticks length_within(const Network& network, std::size_t arcs) {
  constexpr std::size_t sample_size = 4096;
  const std::size_t total = network.arc_count();
  if (arcs >= total) return network.longest();
  std::vector<Ticks> sample;
  std::size_t index = 0;
  for (int layer = 1; layer <= network.jobs(); ++layer) {
    const std::vector<Arc>& into = network.layers[layer].arcs;
    for (; index < into.size(); index += total / sample_size + 1) {
      sample.push_back(network.through(layer, into[index]));
    }
    index -= into.size();
  }
  const auto nth = sample.begin() + static_cast<std::ptrdiff_t>(sample.size() * arcs / total);
  std::nth_element(sample.begin(), nth, sample.end());
  return std::min(*nth, network.longest());
}

}  // namespace flowlag
