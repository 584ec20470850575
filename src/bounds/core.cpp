#include "bounds/core.hpp"

#include <algorithm>
#include <numeric>

#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>

namespace flowlag {
namespace {

constexpr std::int64_t link_range = std::int64_t{1} << 32;
constexpr std::int32_t length_limit = 1 << 29;

}  // namespace

Core::Core(const Network& network, std::size_t arcs) {
  const int jobs = network.jobs();
  const Ticks threshold = length_within(network, arcs);
  // A path adds up n losses and n changes, each at most max_change_.
  const Ticks range = std::max(threshold - network.shortest(), network.prices.scale());
  while ((range >> unit_bits_) > length_limit / (2 * jobs + 2)) ++unit_bits_;
  max_change_ = static_cast<std::int32_t>(range >> unit_bits_);

  std::vector<std::vector<NodeId>> kept_before(jobs + 1);
  std::vector<std::vector<Arc>> kept_arcs(jobs + 1);
  tbb::parallel_for(0, jobs + 1, [&](int index) {
    kept_before[index] = nodes_within(network.layers[index], threshold);
    for (const Arc& arc : network.layers[index].arcs) {
      if (network.through(index, arc) <= threshold) kept_arcs[index].push_back(arc);
    }
  });
  std::size_t total = 0;
  for (const auto& layer : kept_arcs) total += layer.size();
  int middle = 0;
  for (std::size_t before = 0; before < total / 2;) before += kept_arcs[++middle].size();

  // Lengths become losses against the shortest path to the end, which are small.
  const auto build = [&](Half& half, int source, int direction) {
    half.sources = kept_before[source].back();
    for (int from = source; from != middle; from += direction) {
      const int to = from + direction;
      const int index = std::max(from, to);
      const std::size_t first_to = half.first_meeting + kept_before[from].back();
      for (const Arc& arc : kept_arcs[index]) {
        const Ticks loss = network.net_length(arc) + network.layers[index].to_go[arc.head] -
                           network.layers[index - 1].to_go[arc.tail];
        const bool forward = direction > 0;
        half.links.push_back(
            {static_cast<std::uint32_t>(half.first_meeting +
                                        kept_before[from][forward ? arc.tail : arc.head]),
             static_cast<std::uint32_t>(first_to + kept_before[to][forward ? arc.head : arc.tail]),
             static_cast<std::int32_t>(loss >> unit_bits_), static_cast<std::uint32_t>(arc.type)});
      }
      half.first_meeting = first_to;
    }
    half.labels.resize(half.first_meeting + kept_before[middle].back());
  };
  tbb::parallel_invoke([&] { build(front_, 0, 1); }, [&] { build(back_, jobs, -1); });
}

void Core::Half::pass(std::span<const std::int32_t> changes) {
  std::int64_t* const label = labels.data();
  std::fill(label + sources, label + labels.size(), length_limit * link_range);
  std::int64_t index = 0;
  for (const Link link : links) {
    const std::int64_t length = (label[link.from] >> 32) + link.loss - changes[link.type];
    label[link.to] = std::min(label[link.to], length * link_range + index++);
  }
}

void Core::Half::trace(std::size_t node, std::span<int> uses) const {
  while (node >= sources) {
    const Link& link = links[static_cast<std::uint32_t>(labels[node])];
    ++uses[link.type];
    node = link.from;
  }
}

std::int64_t Core::shortest_path(std::span<const std::int32_t> changes, std::span<int> uses) {
  tbb::parallel_invoke([&] { front_.pass(changes); }, [&] { back_.pass(changes); });
  const auto length_at = [&](std::size_t node) {
    return (front_.labels[front_.first_meeting + node] >> 32) +
           (back_.labels[back_.first_meeting + node] >> 32);
  };
  std::size_t best = 0;
  for (std::size_t node = 1; front_.first_meeting + node < front_.labels.size(); ++node) {
    if (length_at(node) < length_at(best)) best = node;
  }
  front_.trace(front_.first_meeting + best, uses);
  back_.trace(back_.first_meeting + best, uses);
  return length_at(best);
}

}  // namespace flowlag
