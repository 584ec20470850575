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

// The new nodes are the root, the old arcs by their heads, and the end.
class Pairing {
 public:
  explicit Pairing(const Network& coarse) : coarse_(coarse) {
    require(old_.arcs.size() < 1U << 30U, "a layer has too many nodes");
    for (const Arc& arc : old_.arcs) {
      if (arc.head + 1 < std::ssize(old_.nodes)) lasts_.push_back(&arc);
    }
    std::ranges::stable_sort(lasts_, {}, [](const Arc* arc) { return arc ? arc->head : 0; });
    node_of_.assign(old_.arcs.size(), static_cast<int>(lasts_.size()));
    for (int node = 1; node < std::ssize(lasts_); ++node)
      node_of_[lasts_[node] - old_.arcs.data()] = node;
    label_from_the_end();
  }

  // With the arcs on paths below the limit.
  Layer layer() {
    Layer layer;
    Vector<std::optional<Int>> so_far(to_go_.size());
    so_far[0] = labels_.so_far[0][0];
    for (int tail = 0; tail < std::ssize(lasts_); ++tail) {
      const Arc* const last = lasts_[tail];
      layer.nodes.push_back(node_after(last));
      if (!so_far[tail]) continue;
      for (const auto& [way_on, index] : exits_after(last)) {
        if (*so_far[tail] + way_on >= coarse_.limit) break;
        const Arc& arc = old_.arcs[index];
        if (!may_follow(last, arc)) continue;
        const Int reached = *so_far[tail] + labels_.lengths[0][index];
        so_far[node_of_[index]] = std::min(reached, so_far[node_of_[index]].value_or(reached));
        layer.arcs.push_back({arc.length, tail, node_of_[index], arc.type});
      }
    }
    layer.nodes.push_back({old_.nodes.back().range});
    return layer;
  }

 private:
  using Ways = Vector<std::pair<Int, std::ptrdiff_t>>;

  [[nodiscard]] Node node_after(const Arc* last) const {
    const Node& head = old_.nodes[last ? last->head : 0];
    if (last == nullptr) return {head.range, head.tag};
    const Node& tail = old_.nodes[last->tail];
    const std::uint64_t tag =
        ((256 * head.tag + tail.tag) << 32U) + (head.range.low - tail.range.low).value;
    return {head.range, (tag << 16U) + last->type};
  }

  [[nodiscard]] bool may_follow(const Arc* last, const Arc& arc) const {
    Budget::spend(0);
    const Type& type = coarse_.multipliers->shop().types()[arc.type];
    if (last && last->type == arc.type && type.end == type.first + 1) return false;
    const std::optional<Ends> free = last ? ends_[last->tail] : std::nullopt;
    return !free || !swaps(coarse_, *free, last->type, arc.type);
  }

  // The arcs of one old node, by their ways on.
  const Ways& exits_after(const Arc* last) {
    const int from = last ? last->head : 0;
    if (std::exchange(listed_, from) == from) return exits_;
    exits_.clear();
    auto index = std::ranges::lower_bound(old_.arcs, from, {}, &Arc::tail) - old_.arcs.begin();
    for (; index < std::ssize(old_.arcs) && old_.arcs[index].tail == from; ++index) {
      if (const std::optional<Int> ahead = to_go_[node_of_[index]])
        exits_.emplace_back(labels_.lengths[0][index] + *ahead, index);
    }
    std::ranges::sort(exits_);
    return exits_;
  }

  // The shortest paths of the new network, as far as they are below the limit.
  void label_from_the_end() {
    to_go_.resize(lasts_.size());
    to_go_.emplace_back(0);
    for (auto node = std::ssize(lasts_); node-- > 0;) {
      const Arc* const last = lasts_[node];
      const Int so_far =
          last ? labels_.so_far[0][last->tail] + labels_.lengths[0][last - old_.arcs.data()]
               : labels_.so_far[0][0];
      for (const auto& [way_on, index] : exits_after(last)) {
        if (to_go_[node] || so_far + way_on >= coarse_.limit) break;
        if (may_follow(last, old_.arcs[index])) to_go_[node] = way_on;
      }
    }
  }

  const Network& coarse_;
  const Layer& old_ = coarse_.layers[0];
  const Labels labels_ = measure(coarse_, true);
  const Vector<std::optional<Ends>> ends_ = common_ends(coarse_);
  Vector<const Arc*> lasts_{nullptr};  // per new node but the end
  Vector<int> node_of_;                // per old arc
  Vector<std::optional<Int>> to_go_;   // per new node
  int listed_ = -1;                    // the old node that has these exits
  Ways exits_;
};

}  // namespace

Network pair_neighbours(const Network& coarse) {
  Network network{coarse.multipliers, coarse.limit, {}, Vector<Layer>(1)};
  network.lattice = coarse.lattice;
  network.period_names = coarse.period_names;
  network.paired = true;
  network.layers[0] = Pairing(coarse).layer();
  filter(network, false);
  return network;
}

}  // namespace flowlag::checker
