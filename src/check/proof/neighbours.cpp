// Each arc of a flat network becomes a node, after which no job may follow that is better before.
//
// A swap that is chosen here costs less, or as much with one pair fewer out of the order of due
// dates and types. So some optimal sequence has no such swap, and it stays a path.
#include "check/proof/lattice.hpp"

namespace flowlag::checker {
namespace {

// Whether two neighbours that start at `free` are better the other way round.
bool swaps(const Network& network, Ends free, int first, int second) {
  const Order& one = network.lattice->order(first);
  const Order& two = network.lattice->order(second);
  const Vector<int>& earlier = network.multipliers->shop().types()[second].predecessors;
  if (one.position || two.position || std::ranges::count(earlier, first) > 0) return false;
  const Book& book = network.lattice->book();
  const Progress kept = book.append(book.append({0, free}, one, false), two, false);
  const Progress half = book.append({0, free}, two, false);
  const Progress swapped = book.append(half, one, false);
  if (swapped.ends[0] > kept.ends[0] || swapped.ends[1] > kept.ends[1] ||
      swapped.ends[1] > one.deadline.value_or(swapped.ends[1]) ||
      half.ends[1] > two.deadline.value_or(half.ends[1]))
    return false;
  return std::tuple(swapped.cost, two.due.value_or(far.value), second) <
         std::tuple(kept.cost, one.due.value_or(far.value), first);
}

// Per node, the ends of all paths to it, if they have the same.
Vector<std::optional<Ends>> common_ends(const Network& network) {
  const Book& book = network.lattice->book();
  Vector<std::optional<Ends>> ends(network.layers[0].nodes.size());
  Vector<char> reached(ends.size());
  ends[0] = book.ready;
  for (const Arc& arc : network.layers[0].arcs) {
    std::optional<Ends> next = ends[arc.tail];
    if (next) next = book.append({0, *next}, network.lattice->order(arc.type), false).ends;
    if (std::exchange(reached[arc.head], 1) == 1 && ends[arc.head] != next) next.reset();
    ends[arc.head] = next;
  }
  return ends;
}

}  // namespace

Network pair_neighbours(const Network& coarse) {
  const Layer& old = coarse.layers[0];
  require(old.arcs.size() < 1U << 30U, "a layer has too many nodes");
  const Labels labels = measure(coarse, true);
  const Vector<std::optional<Ends>> ends = common_ends(coarse);
  Vector<const Arc*> lasts{nullptr};  // per new node but the end
  for (const Arc& arc : old.arcs) {
    if (arc.head + 1 < std::ssize(old.nodes)) lasts.push_back(&arc);
  }
  std::ranges::stable_sort(lasts, {}, [](const Arc* arc) { return arc ? arc->head : 0; });
  Vector<int> node_of(old.arcs.size(), static_cast<int>(lasts.size()));
  for (int node = 1; node < std::ssize(lasts); ++node)
    node_of[lasts[node] - old.arcs.data()] = node;

  const auto may_follow = [&](const Arc* last, const Arc& arc) {
    Budget::spend(0);
    const Type& type = coarse.multipliers->shop().types()[arc.type];
    if (last && last->type == arc.type && type.end == type.first + 1) return false;
    const std::optional<Ends> free = last ? ends[last->tail] : std::nullopt;
    return !free || !swaps(coarse, *free, last->type, arc.type);
  };

  // The shortest paths of the new network, as far as they are below the limit.
  Vector<std::optional<Int>> to_go(lasts.size() + 1);
  to_go.back() = 0;
  Vector<std::pair<Int, std::ptrdiff_t>> exits;  // the arcs of one old node, by their ways on
  int listed = -1;
  const auto list_exits = [&](const Arc* last) {
    const int from = last ? last->head : 0;
    if (std::exchange(listed, from) == from) return;
    exits.clear();
    auto index = std::ranges::lower_bound(old.arcs, from, {}, &Arc::tail) - old.arcs.begin();
    for (; index < std::ssize(old.arcs) && old.arcs[index].tail == from; ++index) {
      if (const std::optional<Int> ahead = to_go[node_of[index]])
        exits.emplace_back(labels.lengths[0][index] + *ahead, index);
    }
    std::ranges::sort(exits);
  };
  for (auto node = std::ssize(lasts); node-- > 0;) {
    const Arc* const last = lasts[node];
    list_exits(last);
    const Int so_far =
        last ? labels.so_far[0][last->tail] + labels.lengths[0][last - old.arcs.data()]
             : labels.so_far[0][0];
    for (const auto& [way_on, index] : exits) {
      if (to_go[node] || so_far + way_on >= coarse.limit) break;
      if (may_follow(last, old.arcs[index])) to_go[node] = way_on;
    }
  }

  Network network{coarse.multipliers, coarse.limit, {}, Vector<Layer>(1)};
  network.lattice = coarse.lattice;
  network.period_names = coarse.period_names;
  network.paired = true;
  Layer& layer = network.layers[0];
  Vector<std::optional<Int>> so_far(to_go.size());
  so_far[0] = labels.so_far[0][0];
  for (int tail = 0; tail < std::ssize(lasts); ++tail) {
    const Arc* const last = lasts[tail];
    const int from = last ? last->head : 0;
    Node& node = layer.nodes.emplace_back(Node{old.nodes[from].range, old.nodes[from].tag});
    if (last) {
      const Node& before = old.nodes[last->tail];
      node.tag = ((256 * node.tag + before.tag) << 32U) + (node.range.low - before.range.low).value;
      node.tag = (node.tag << 16U) + last->type;
    }
    if (!so_far[tail]) continue;
    list_exits(last);
    for (const auto& [way_on, index] : exits) {
      if (*so_far[tail] + way_on >= coarse.limit) break;
      const Arc& arc = old.arcs[index];
      if (!may_follow(last, arc)) continue;
      const Int reached = *so_far[tail] + labels.lengths[0][index];
      so_far[node_of[index]] = std::min(reached, so_far[node_of[index]].value_or(reached));
      layer.arcs.push_back({arc.length, tail, node_of[index], arc.type});
    }
  }
  layer.nodes.push_back({old.nodes.back().range});
  filter(network, false);
  return network;
}

}  // namespace flowlag::checker
