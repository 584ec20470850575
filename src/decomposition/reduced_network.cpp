#include "decomposition/reduced_network.hpp"

#include <algorithm>
#include <numeric>

#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>

namespace flowlag {

ReducedNetwork::ReducedNetwork(const Problem& problem, const Network& network,
                               const StopCheck& stop)
    : network_(network), levels_(network.jobs() + 1) {
  const int jobs = network.jobs();
  tbb::parallel_for(0, jobs + 1, [&](int layer) {
    levels_[layer].so_far.assign(network.layers[layer].size(), no_path);
    levels_[layer].to_go.assign(network.layers[layer].size(), layer == jobs ? 0 : no_path);
    if (layer > 0 && !stop()) reduce(problem, layer);
  });
  levels_[0].so_far[0] = potential(0, 0);
  const auto relax = [&](int layer, auto from, const auto& sources, auto to, auto& targets) {
    const Ticks* length = levels_[layer].lengths.data();
    for (const Arc& arc : network.layers[layer].arcs) {
      Ticks& label = targets[std::invoke(to, arc)];
      label = std::min(label, sources[std::invoke(from, arc)] + *length++);
    }
  };
  const auto tail = [](const Arc& arc) { return arc.tail(); };
  const auto head = [](const Arc& arc) { return arc.head(); };
  tbb::parallel_invoke(
      [&] {
        for (int layer = 1; layer <= jobs && !stop(); ++layer)
          relax(layer, tail, levels_[layer - 1].so_far, head, levels_[layer].so_far);
      },
      [&] {
        for (int layer = jobs; layer > 0 && !stop(); --layer)
          relax(layer, head, levels_[layer].to_go, tail, levels_[layer - 1].to_go);
      });
}

Ticks ReducedNetwork::potential(int layer, NodeId node, const std::uint64_t* jobs) const {
  std::array<const Potential*, rows_at_once> rows;
  rows.fill(network_.row(layer, node));
  std::array<std::int32_t, rows_at_once> sums{};
  kernels_.sums_over(rows, jobs, network_.row_size, sums.data());
  return network_.potential_unit * sums[0];
}

Ticks ReducedNetwork::potential(int layer, NodeId node) const {
  const Potential* const row = network_.row(layer, node);
  const std::size_t jobs = std::min<std::size_t>(network_.jobs(), network_.row_size);
  return network_.potential_unit * std::accumulate(row, row + jobs, 0);
}

// -p(u, t) - the sum of max(0, p(u, j) - p(v, j)) over j != t
// = the sum of min(p(u, j), p(v, j)) over j != t, less the sum of all p(u, j).
void ReducedNetwork::reduce(const Problem& problem, int layer) {
  const std::size_t size = network_.row_size;
  std::vector<Ticks>& lengths = levels_[layer].lengths;
  lengths.reserve(network_.layers[layer].arcs.size());
  const Potential* tail = nullptr;
  std::int32_t tail_sum = 0;
  for (const Arc& arc : network_.layers[layer].arcs) {
    lengths.push_back(network_.net_length(arc));
    if (size == 0) continue;
    if (tail != network_.row(layer - 1, arc.tail())) {
      tail = network_.row(layer - 1, arc.tail());
      tail_sum = kernels_.sum_of_minima(tail, tail, size);
    }
    const Potential* const head = network_.row(layer, arc.head());
    const JobType& type = problem.types()[arc.type()];
    Potential own = INT16_MIN;
    for (int job = type.first_slot; job < type.first_slot + type.count; ++job) {
      own = std::max(own, std::min(tail[job], head[job]));
    }
    lengths.back() +=
        network_.potential_unit * (kernels_.sum_of_minima(tail, head, size) - own - tail_sum);
  }
}

PlacementLosses placement_losses(const ReducedNetwork& reduced) {
  const Network& network = reduced.network();
  PlacementLosses losses(network.jobs(),
                         std::vector<float>(network.prices.reward.size(), INFINITY));
  tbb::parallel_for(0, network.jobs(), [&](int position) {
    const std::vector<Ticks>& so_far = reduced.level(position).so_far;
    const ReducedNetwork::Level& level = reduced.level(position + 1);
    const Ticks* length = level.lengths.data();
    for (const Arc& arc : network.layers[position + 1].arcs) {
      const Ticks loss =
          so_far[arc.tail()] + *length++ + level.to_go[arc.head()] - reduced.shortest();
      losses[position][arc.type()] =
          std::min(losses[position][arc.type()], static_cast<float>(loss));
    }
  });
  return losses;
}

bool filter(Network& network, const ReducedNetwork& reduced, const StopCheck& stop) {
  const Ticks longest = network.longest();
  tbb::parallel_for(1, network.jobs() + 1, [&](int layer) {
    if (stop()) return;
    const std::vector<Ticks>& so_far = reduced.level(layer - 1).so_far;
    const ReducedNetwork::Level& level = reduced.level(layer);
    std::vector<Arc>& arcs = network.layers[layer].arcs;
    std::size_t kept = 0;
    for (std::size_t index = 0; index < arcs.size(); ++index) {
      const Arc arc = arcs[kept] = arcs[index];
      kept +=
          so_far[arc.tail()] + level.lengths[index] + level.to_go[arc.head()] <= longest ? 1 : 0;
    }
    arcs.resize(kept);
  });
  return measure(network, stop) && filter(network, network.ceiling, stop);
}

}  // namespace flowlag
