#include "enumeration/exits.hpp"

#include <algorithm>
#include <numeric>

#include <tbb/parallel_for.h>

namespace flowlag {

Exits::Exits(const Problem& problem, const ReducedNetwork& reduced, int layer, bool forward,
             Ticks limit)
    : rows_(reduced.network().row(forward ? layer + 1 : layer - 1, 0)),
      row_size_(reduced.network().row_size),
      unit_(reduced.network().potential_unit),
      first_(reduced.network().layers[layer].size() + 1) {
  const int heads = forward ? layer + 1 : layer;
  const std::vector<Arc>& arcs = reduced.network().layers[heads].arcs;
  const ReducedNetwork::Level& before = reduced.level(heads - 1);
  const ReducedNetwork::Level& after = reduced.level(heads);
  const auto through = [&](std::size_t index) {
    return before.so_far[arcs[index].tail()] + after.lengths[index] +
           after.to_go[arcs[index].head()];
  };
  const auto near_end = [&](std::size_t index) {
    return forward ? arcs[index].tail() : arcs[index].head();
  };

  std::vector<std::uint32_t> useful(arcs.size() + 1);
  std::size_t count = 0;
  for (std::uint32_t index = 0; index < arcs.size(); ++index) {
    useful[count] = index;
    count += through(index) < limit ? 1 : 0;
  }
  useful.resize(count);
  for (const std::uint32_t index : useful) ++first_[near_end(index)];
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  exits_.resize(count);
  std::vector<Ticks> ahead = forward ? after.to_go : before.so_far;
  for (NodeId node = 0; node < ahead.size() && !forward; ++node)
    ahead[node] -= reduced.potential(layer - 1, node);
  const ReducedNetwork::Level& here = reduced.level(layer);
  for (const std::uint32_t index : useful) {
    const Arc& arc = arcs[index];
    const NodeId node = near_end(index);
    const NodeId far_end = forward ? arc.head() : arc.tail();
    const JobType& type = problem.types()[arc.type()];
    const auto lowest = static_cast<std::uint8_t>(type.first_slot);
    const auto highest = static_cast<std::uint8_t>(type.first_slot + type.count - 1);
    exits_[--first_[node]] = {through(index) - here.so_far[node] - here.to_go[node],
                              reduced.network().net_length(arc),
                              ahead[far_end],
                              far_end,
                              static_cast<std::uint8_t>(arc.type()),
                              forward ? lowest : highest,
                              forward ? highest : lowest};
  }
  constexpr std::size_t nodes_per_task = 32;
  tbb::parallel_for(tbb::blocked_range<std::size_t>(1, first_.size(), nodes_per_task),
                    [&](const auto& ends) {
                      for (std::size_t end = ends.begin(); end != ends.end(); ++end) {
                        std::ranges::sort(exits_.begin() + first_[end - 1],
                                          exits_.begin() + first_[end], {}, &Exit::rise);
                      }
                    });
}

}  // namespace flowlag
