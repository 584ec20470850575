#include "network/network_bound.hpp"

#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>

namespace flowlag {
namespace {

// Keeps the first `size` values, and gives the memory back once enough of it is spare.
template <typename Values>
void truncate(Values& values, std::size_t size) {
  values.resize(size);
  if (size < values.capacity() / 4 * 3) values.shrink_to_fit();
}

// `kept` says for each node and for the end how many earlier nodes stay.
template <typename Values>
void compact(Values& values, std::span<const NodeId> kept, std::size_t per_node = 1) {
  for (std::size_t node = 0; node + 1 < kept.size(); ++node) {
    if (kept[node] == node || kept[node] == kept[node + 1]) continue;
    std::copy_n(&values[node * per_node], per_node, &values[kept[node] * per_node]);
  }
  truncate(values, kept.back() * per_node);
}

}  // namespace

NetworkBound::NetworkBound(const Model& model, const Network& network, const Potentials& potentials,
                           const StopCheck& stop)
    : searched(model.size() + 1),
      network_(network),
      potentials_(potentials),
      levels_(network.jobs() + 1) {
  const int jobs = network.jobs();
  tbb::parallel_for(0, jobs + 1, [&](int layer) {
    const std::size_t nodes = network.layers[layer].nodes.size();
    levels_[layer].so_far.assign(nodes, no_path);
    levels_[layer].to_go.assign(nodes, layer == jobs && !network.flat() ? 0 : -no_path);
    if (!stop()) reduce(model, layer);
  });
  if (network.empty()) return;
  levels_[0].so_far[0] = potential(0, 0);
  if (network.flat()) levels_[0].to_go.back() = 0;
  tbb::parallel_invoke(
      [&] {
        for (int layer = 0; layer <= jobs && !stop(); ++layer) push_on(layer);
      },
      [&] {
        for (int layer = std::max(0, jobs - 1); layer >= 0 && !stop(); --layer) pull_back(layer);
      });
}

// -p(u, t) - the sum of max(0, p(u, j) - p(v, j)) over j != t
// = the sum of min(p(u, j), p(v, j)) over j != t, less the sum of all p(u, j).
// Rows per layer never fall and are alike within a type, which leaves only the first term.
void NetworkBound::reduce(const Model& model, int layer) {
  const std::vector<Arc>& arcs = network_.layers[layer].arcs;
  if (arcs.empty()) return;
  levels_[layer].lengths.resize(arcs.size());
  Ticks* length = levels_[layer].lengths.data();
  if (!potentials_.per_node()) {
    std::vector<Ticks> earned = network_.multipliers.of_type;
    for (TypeId id = 0; id < model.type_count() && potentials_.row_size > 0; ++id)
      earned[id] += potentials_.unit * potentials_.row(layer - 1, 0)[model.types()[id].first_slot];
    for (const Arc& arc : arcs) *length++ = arc.length() - earned[arc.type()];
    return;
  }
  const auto sum_of_minima = row_kernels()[0].sum_of_minima;
  const Potential* tail = nullptr;
  std::int32_t tail_sum = 0;
  for (const Arc& arc : arcs) {
    if (tail != potentials_.row(layer - 1, arc.tail())) {
      tail = potentials_.row(layer - 1, arc.tail());
      tail_sum = sum_of_minima(tail, tail, potentials_.row_size);
    }
    const Potential* const head = potentials_.row(layer, arc.head());
    const JobType& type = model.types()[arc.type()];
    Potential own = INT16_MIN;
    for (int job = type.first_slot; job < type.first_slot + type.count; ++job) {
      own = std::max(own, std::min(tail[job], head[job]));
    }
    const std::int32_t minima = sum_of_minima(tail, head, potentials_.row_size);
    *length++ = network_.net_length(arc) + potentials_.unit * (minima - own - tail_sum);
  }
}

void NetworkBound::push_on(int layer) {
  const Ticks* length = levels_[layer].lengths.data();
  const Ticks* const from = level(std::max(0, layer - 1)).so_far.data();
  Ticks* const to = levels_[layer].so_far.data();
  for (const Arc arc : network_.layers[layer].arcs)
    to[arc.head()] = std::min(to[arc.head()], from[arc.tail()] + *length++);
}

void NetworkBound::pull_back(int layer) {
  auto length = level(layer + 1).lengths.rbegin();
  const Ticks* const from = level(layer + 1).to_go.data();
  const std::vector<Arc>& arcs = network_.layer(layer + 1).arcs;
  std::vector<Ticks>& labels = levels_[layer].to_go;
  auto arc = arcs.rbegin();
  for (std::size_t node = labels.size() - (network_.flat() ? 1 : 0); node-- > 0;) {
    Ticks least = no_path;
    for (; arc != arcs.rend() && arc->tail() == node; ++arc)
      least = std::min(least, from[arc->head()] + *length++);
    labels[node] = std::max(labels[node], least);
  }
}

Ticks NetworkBound::potential(int layer, NodeId node) const {
  const Potential* const row = potentials_.row(layer, node);
  return potentials_.unit * std::accumulate(row, row + potentials_.row_size, 0);
}

PlacementLosses NetworkBound::placement_losses(bool local) const {
  PlacementLosses losses(network_.jobs(),
                         std::vector<float>(network_.multipliers.of_type.size(), INFINITY));
  const auto over = [&](int layer, NodeId node) {
    return level(layer).so_far[node] + level(layer).to_go[node];
  };
  tbb::parallel_for(0, network_.jobs(), [&, least = shortest()](int position) {
    for (const Arc& arc : network_.layers[position + 1].arcs) {
      const Ticks base =
          local ? std::midpoint(over(position, arc.tail()), over(position + 1, arc.head())) : least;
      float& loss = losses[position][arc.type()];
      loss = std::min(loss, static_cast<float>(through(position + 1, arc) - base));
    }
  });
  return losses;
}

// The shortest path over a kept arc or node is itself kept, so the labels stay right.
void NetworkBound::filter(Network& network, const StopCheck& stop) {
  if (stop()) return;
  const Ticks limit = network.limit();
  std::vector<std::vector<NodeId>> kept_before(levels_.size(), {0});
  tbb::parallel_for(0, network.jobs() + 1, [&](int layer) {
    const Level& level = levels_[layer];
    std::vector<NodeId>& kept = kept_before[layer];
    for (std::size_t node = 0; node < level.to_go.size(); ++node)
      kept.push_back(kept.back() + (level.so_far[node] + level.to_go[node] < limit ? 1 : 0));
  });
  tbb::parallel_for(0, network.jobs() + 1, [&](int layer) {
    if (stop()) return;
    std::vector<Arc>& arcs = network.layers[layer].arcs;
    std::vector<Ticks>& lengths = levels_[layer].lengths;
    std::size_t kept = 0;
    for (const Arc& arc : arcs) {
      const bool useful = through(layer, arc) < limit;
      lengths[kept] = lengths[&arc - arcs.data()];
      arcs[kept] = Arc(arc.length(), at_layer(kept_before, layer - 1)[arc.tail()],
                       kept_before[layer][arc.head()], arc.type());
      kept += useful ? 1 : 0;
    }
    truncate(arcs, kept);
    truncate(lengths, kept);
  });
  tbb::parallel_for(0, network.jobs() + 1, [&](int layer) {
    if (stop()) return;
    compact(network.layers[layer].nodes, kept_before[layer]);
    compact(levels_[layer].so_far, kept_before[layer]);
    compact(levels_[layer].to_go, kept_before[layer]);
    if (network.potentials.per_node())
      compact(network.potentials.layers[layer], kept_before[layer], network.potentials.stride);
  });
}

}  // namespace flowlag
