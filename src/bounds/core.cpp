// Compiled with automatic vectorisation off: its emulated gathers slow the pass down.
#include "bounds/core.hpp"

#include <algorithm>
#include <numeric>

#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>

namespace flowlag {
namespace {

constexpr std::int32_t length_limit = 1 << 29;
constexpr std::size_t links_worth_sharing = 5000;

}  // namespace

Core::Core(const Network& network, Ticks length) {
  const int jobs = network.jobs();
  // A path adds up n losses and n changes.
  max_change_ = length_limit / (2 * jobs + 2);
  const Ticks range = std::max(length - network.shortest(), network.prices.scale());
  while ((range >> unit_bits_) > std::min(max_change_, UINT16_MAX)) ++unit_bits_;
  max_change_ = static_cast<std::int32_t>(std::min<Ticks>(max_change_, range >> unit_bits_));

  std::vector<std::vector<NodeId>> kept_before(jobs + 1);
  std::vector<std::vector<Arc>> kept_arcs(jobs + 1);
  tbb::parallel_for(0, jobs + 1, [&](int index) {
    kept_before[index] = nodes_within(network.layers[index], length);
    if (index == 0) return;
    std::ranges::copy_if(network.layers[index].arcs, std::back_inserter(kept_arcs[index]),
                         [length, lengths = network.lengths_into(index)](const Arc& arc) {
                           return lengths.through(arc) <= length;
                         });
  });
  std::size_t total = 0;
  for (const auto& layer : kept_arcs) total += layer.size();
  int middle = 0;
  for (std::size_t before = 0; before < total / 2;) before += kept_arcs[++middle].size();

  const auto build = [&](Half& half, int source, int direction) {
    const auto add_nodes = [&](int index) {
      half.first_meeting = half.cells.size();
      const std::vector<NodeId>& kept = kept_before[index];
      for (std::size_t node = 0; node + 1 < kept.size(); ++node) {
        if (kept[node + 1] > kept[node]) half.cells.push_back(network.layers[index].cells[node]);
      }
      half.first_link.resize(half.cells.size());
    };
    add_nodes(source);
    half.sources = half.cells.size();
    half.links.reserve(total / 2 + kept_arcs[middle].size());
    const bool forward = direction > 0;
    for (int from = source; from != middle; from += direction) {
      const int to = from + direction;
      const int index = std::max(from, to);
      const std::size_t first_from = half.first_meeting;
      add_nodes(to);
      const auto ends = std::span(half.first_link).subspan(half.first_meeting);
      const auto end_of = [&](const Arc& arc) -> std::uint32_t& {
        return ends[kept_before[to][forward ? arc.head() : arc.tail()]];
      };
      for (const Arc& arc : kept_arcs[index]) ++end_of(arc);
      std::inclusive_scan(ends.begin(), ends.end(), ends.begin(), std::plus(),
                          static_cast<std::uint32_t>(half.links.size()));
      half.links.resize(ends.back());
      for (const Arc& arc : kept_arcs[index]) {
        const Ticks loss = network.net_length(arc) + network.layers[index].to_go[arc.head()] -
                           network.layers[index - 1].to_go[arc.tail()];
        half.links[--end_of(arc)] = {
            static_cast<std::uint32_t>(first_from +
                                       kept_before[from][forward ? arc.tail() : arc.head()]),
            static_cast<std::uint16_t>(loss >> unit_bits_), static_cast<std::uint16_t>(arc.type())};
      }
    }
    half.first_link.push_back(static_cast<std::uint32_t>(half.links.size()));
    half.labels.resize(half.cells.size());
  };
  tbb::parallel_invoke([&] { build(front_, 0, 1); }, [&] { build(back_, jobs, -1); });
}

void Core::Half::pass(std::span<const std::int32_t> changes) {
  std::int32_t* const label = labels.data();
  const Link* link = links.data();
  for (std::size_t node = sources; node < labels.size(); ++node) {
    std::int32_t best = length_limit;
    for (const Link* const end = links.data() + first_link[node + 1]; link != end; ++link) {
      best = std::min(best, label[link->from] + link->loss - changes[link->type]);
    }
    label[node] = best;
  }
}

// Appends the path from a node to a source.
void Core::Half::trace(std::size_t node, std::span<const std::int32_t> changes,
                       Route& route) const {
  while (node >= sources) {
    const Link* link = &links[first_link[node]];
    while (labels[link->from] + link->loss - changes[link->type] != labels[node]) ++link;
    node = link->from;
    route.types.push_back(link->type);
    route.cells.push_back(cells[node]);
  }
}

std::int32_t Core::shortest_path(std::span<const std::int32_t> changes, Route& route) {
  if (front_.links.size() > links_worth_sharing) {
    tbb::parallel_invoke([&] { front_.pass(changes); }, [&] { back_.pass(changes); });
  } else {
    front_.pass(changes);
    back_.pass(changes);
  }
  const auto length_at = [&](std::size_t node) {
    return front_.labels[front_.first_meeting + node] + back_.labels[back_.first_meeting + node];
  };
  std::size_t best = 0;
  for (std::size_t node = 1; front_.first_meeting + node < front_.labels.size(); ++node) {
    if (length_at(node) < length_at(best)) best = node;
  }
  route.cells.push_back(front_.cells[front_.first_meeting + best]);
  front_.trace(front_.first_meeting + best, changes, route);
  std::ranges::reverse(route.types);
  std::ranges::reverse(route.cells);
  back_.trace(back_.first_meeting + best, changes, route);
  return length_at(best);
}

}  // namespace flowlag
