// A doll under the potentials of the nodes. Take the rest of a sequence from the node s of the
// first layer, which has placed the jobs W by the node v and will place the jobs S after it. Then
//     so_far(s) + its length - p(s, W and S)
// is at least its value so far, plus to_go(v), plus p(v, j) - p(s, j) for each job of S. Those are
// not known, so every job outside W counts where that is below 0.
#include "check/proof/search.hpp"

namespace flowlag::checker {
namespace {

struct Path {
  Int value;  // so_far(s) + length - p(s, W)
  int start = 0;
  int node = 0;

  [[nodiscard]] std::uint64_t kind() const {
    return std::uint64_t(start) << 32U | std::uint64_t(node);
  }
};

// Of identical jobs, the open one that makes the value least; `type.end` if there is none.
int dearest_open(const Type& type, const JobSet& placed, const Vector<std::int16_t>& row) {
  int best = type.end;
  for (int job = type.first; job < type.end; ++job) {
    if (!placed.has(job) && (best == type.end || row[job] > row[best])) best = job;
  }
  return best;
}

void extend_paths(const Search& search, int first, int layer, Int limit,
                  const StateList<Path>& list, States<Path>& children) {
  const Network& network = search.network;
  const Int unit = network.potentials->unit;
  JobSet placed(network.jobs());
  Vector<std::int16_t> caps;  // p(s, j), or below any potential once the job is placed
  list.for_each(placed, [&](const Path& path) {
    Budget::spend(network.jobs());
    caps = network.row(first, path.start);
    placed.for_each([&](int job) { caps[job] = INT16_MIN; });
    const Int all_caps = sum_of_minima(caps, caps);
    const Int falls = Int(sum_of_minima(caps, network.row(layer, path.node))) - all_caps;
    const Int room = limit - path.value - unit * falls;
    for (const auto& [ahead, arc] : search.exits[layer][path.node]) {
      if (ahead >= room) break;
      const Type& type = search.shop.types()[arc.type];
      const int job = dearest_open(type, placed, caps);
      if (job == type.end) continue;
      const Vector<std::int16_t>& row = network.row(layer + 1, arc.head);
      const Path child{path.value + arc.length - unit * caps[job], path.start, arc.head};
      const Int rest = Int(sum_of_minima(caps, row)) - all_caps - std::min(0, row[job] - caps[job]);
      const Int bound = child.value + search.labels.to_go[layer + 1][arc.head] + unit * rest;
      if (bound >= limit) continue;
      placed.flip(job);
      children.add(placed, child, child.kind(), bound);
      placed.flip(job);
    }
  });
}

}  // namespace

void solve_anchored_doll(Search& search, int first, Int limit) {
  const Network& network = search.network;
  const Vector<Int>& so_far = search.labels.so_far[first];
  require(!network.potentials->rows[0].empty(), "these dolls need potentials");
  lower(limit, network.limit);
  const JobSet none(network.jobs());
  States<Path> paths;
  for (int node = 0; node < std::ssize(so_far); ++node) {
    const Int bound = so_far[node] + search.labels.to_go[first][node];
    if (bound < limit) paths.add(none, {so_far[node], node, node}, node, bound);
  }
  const auto expansion = [&](int layer) {
    return [&, layer](const StateList<Path>& list, States<Path>& children) {
      extend_paths(search, first, layer, limit, list, children);
    };
  };
  run_layers(
      std::move(paths), first, network.jobs(), expansion,
      [](int /*layer*/, const Path& a, const Path& b) {
        return a.kind() == b.kind() && a.value <= b.value;
      },
      [&](const Path& path) { lower(limit, path.value); });
  for (std::size_t node = 0; node < so_far.size(); ++node)
    raise(search.labels.to_go[first][node], limit - so_far[node]);
}

}  // namespace flowlag::checker
