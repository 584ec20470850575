// The states of one doll (see nest.cpp) under a row of potentials per node.
//
// A path from the node s of the doll's first layer that places the jobs W has the value
//     so_far(s) - p(s, W) + its net length,
// which bounds a whole sequence if the path goes to the end (see network_bound.hpp). At a node v on
// the way, the jobs S that it will still place are not known, only that none is in W. They add at
// least to_go(v) + p(v, S) - p(s, S), so each job outside W counts with min(0, p(v, j) - p(s, j)).
// Of identical jobs, a path takes those first that make its value least, so that a floor holds
// however a later search tells them apart.
#pragma once

#include "search/exits.hpp"

namespace flowlag {

template <typename Set>
struct DollPath {
  Set placed;
  Ticks value = 0;
  Ticks bound = 0;
  NodeId start = 0;
  NodeId node = 0;

  [[nodiscard]] std::uint32_t hash() const { return placed.hash(start * max_block_nodes + node); }
  static constexpr auto dominates = [](const auto& a, const auto& b) {
    return a.start == b.start && a.node == b.node && a.placed == b.placed && a.value <= b.value;
  };
};

/// Offers the children below the `limit` of a path from the layer `first` to `position`.
template <typename Set, typename Offer>
void extend_doll_path(const Model& model, const NetworkBound& bound, const Exits& exits, int first,
                      int position, const DollPath<Set>& path, Ticks limit, const Offer& offer) {
  const Potentials& table = bound.potentials();
  const Ticks most = limit - path.bound + bound.level(position).to_go[path.node];
  const Ticks* const to_go = bound.level(position + 1).to_go.data();
  const auto sum_of_minima = row_kernels()[0].sum_of_minima;
  // A job that has been placed gets a cap below all potentials, and so adds nothing.
  alignas(32) std::array<Potential, max_row_size> caps;
  std::copy_n(table.row(first, path.start), table.row_size, caps.begin());
  path.placed.for_each([&](std::size_t job) { caps[job] = INT16_MIN; });
  const std::int32_t all_caps = sum_of_minima(caps.data(), caps.data(), table.row_size);
  for (const Exit& exit : exits.from(path.node)) {
    if (exit.ahead >= most) break;
    const int slots = model.types()[exit.type].count;
    int job = exit.last_job;
    for (int other = job - 1; other > exit.last_job - slots; --other)
      job = caps[other] > caps[job] ? other : job;
    if (path.placed.has(job)) continue;
    const Potential* const row = table.row(position + 1, exit.node);
    const std::int32_t open = sum_of_minima(caps.data(), row, table.row_size) - all_caps -
                              std::min(0, row[job] - caps[job]);
    DollPath<Set> child{path.placed, path.value + exit.length - table.unit * caps[job], 0,
                        path.start, exit.node};
    child.bound = child.value + to_go[exit.node] + table.unit * open;
    if (child.bound >= limit) continue;
    child.placed.flip(job);
    offer(child);
  }
}

}  // namespace flowlag
