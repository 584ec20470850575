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
void extend_doll_path(const NetworkBound& bound, const Exits& exits, int first, int position,
                      const DollPath<Set>& path, Ticks limit, const Offer& offer) {
  const Potentials& table = bound.potentials();
  const Ticks most = limit - path.bound + bound.level(position).to_go[path.node];
  const Ticks* const to_go = bound.level(position + 1).to_go.data();
  const Potential* const caps = table.row(first, path.start);
  const Potential* const heads = table.row(position + 1, 0);
  const auto job_for = [&](const Exit& exit) {
    const auto cap = [&](int job) { return path.placed.has(job) ? INT16_MIN : caps[job]; };
    int job = exit.last_job;
    for (int other = job - 1; other > exit.last_job - exits.count_of(exit); --other)
      job = cap(other) > cap(job) ? other : job;
    return job;
  };

  // As in `Exits::expand`, the lists are made without branches.
  constexpr std::size_t batch = 64;
  std::array<const Exit*, batch + 1> chosen;
  std::array<int, batch + 1> jobs;
  std::array<const Potential*, batch + rows_at_once> rows;
  std::array<std::int32_t, batch + rows_at_once> falls;
  const std::span<const Exit> all = exits.from(path.node);
  for (auto exit = all.begin(); exit != all.end() && exit->ahead < most;) {
    std::size_t count = 0;
    for (; exit != all.end() && exit->ahead < most && count < batch; ++exit) {
      chosen[count] = &*exit;
      jobs[count] = job_for(*exit);
      rows[count] = heads + exit->node * table.stride;
      count += path.placed.has(jobs[count]) ? 0 : 1;
    }
    if (count == 0) continue;
    std::fill_n(&rows[count], rows_at_once, heads);
    exits.kernels().sums_of_falls({rows.data(), count}, caps, path.placed.words.data(),
                                  table.row_size, falls.data());
    for (std::size_t index = 0; index < count; ++index) {
      const Exit& way = *chosen[index];
      const int job = jobs[index];
      const std::int32_t open = falls[index] - std::min(0, rows[index][job] - caps[job]);
      DollPath<Set> child{path.placed, path.value + way.length - table.unit * caps[job], 0,
                          path.start, way.node};
      child.bound = child.value + to_go[way.node] + table.unit * open;
      if (child.bound >= limit) continue;
      child.placed.flip(job);
      offer(child);
    }
  }
}

}  // namespace flowlag
