#include "check/proof/search.hpp"

namespace flowlag::checker {
namespace {

// p(node, set) for one set and many nodes.
class SetPotential {
 public:
  explicit SetPotential(const Network& network)
      : network_(network), members_(network.potentials->rows[0].size()) {}

  void take(const JobSet& set) {
    for (unsigned job = 0; job < members_.size(); ++job) members_[job] = set.has(job) ? 1 : 0;
    row_ = nullptr;
  }

  // With one job counted so many `times` more.
  Int at(int layer, int node, int job = 0, int times = 0) {
    if (members_.empty()) return 0;
    const std::int16_t* const row = network_.row(layer, node).data();
    if (std::exchange(row_, row) != row) {
      std::int32_t sum = 0;
      for (std::size_t index = 0; index < members_.size(); ++index)
        sum += row[index] * members_[index];
      sum_ = sum;
    }
    return network_.potentials->unit * (sum_ + times * row[job]);
  }

 private:
  const Network& network_;
  Vector<std::int16_t> members_;
  const std::int16_t* row_ = nullptr;  // that `sum_` is for
  Int sum_;
};

// The arcs from a layer that are on a path below the limit, by their tails or by their heads.
Exits exits_of(const Search& search, int layer, bool by_tail, Int limit) {
  Exits exits(search.network.layers[by_tail ? layer : layer + 1].nodes.size());
  const Int* length = search.labels.lengths[layer].data();
  for (const Arc& arc : search.network.layers[layer].arcs) {
    const Int before = search.labels.so_far[layer][arc.tail];
    const Int after = search.labels.to_go[layer + 1][arc.head];
    if (before + *length + after < limit)
      exits[by_tail ? arc.tail : arc.head].push_back({*length + (by_tail ? after : before), &arc});
    ++length;
  }
  for (Vector<Exit>& list : exits) {
    Budget::spend(8 * list.size());
    std::ranges::sort(list, std::less(), &Exit::ahead);
  }
  return exits;
}

Vector<int> counts_in(const Shop& shop, const JobSet& open) {
  Vector<int> counts;
  counts.reserve(shop.types().size());
  for (const Type& type : shop.types()) counts.push_back(type.end - open.first_of(type));
  return counts;
}

}  // namespace

Search::Search(const Network& network)
    : network(network),
      shop(network.multipliers->shop()),
      labels(measure(network, true)),
      exits(shop.jobs()),
      first_layer(shop.types().size(), shop.jobs()),
      last_layer(shop.types().size(), -1) {
  for (int layer = 0; layer < shop.jobs(); ++layer) {
    for (const Arc& arc : network.layers[layer].arcs) {
      first_layer[arc.type] = std::min(first_layer[arc.type], layer);
      last_layer[arc.type] = layer;
    }
  }
}

void Search::pull_back(int layer) {
  exits[layer] = exits_of(*this, layer, true, network.limit);
  for (std::size_t node = 0; node < exits[layer].size(); ++node) {
    const Vector<Exit>& list = exits[layer][node];
    raise(labels.to_go[layer][node], list.empty() ? far : list[0].ahead);
  }
}

// A suffix from v with the jobs S has the bound so_far(v) + length - p(v, S), which never falls as
// the suffix grows.
void enumerate_suffixes(Search& search, const Vector<Int>& limits) {
  const Network& network = search.network;
  SetPotential potential(network);
  JobSet placed(network.jobs());
  States states;
  for (int node = 0; node < std::ssize(network.layers.back().nodes); ++node)
    states.add(placed, {0, 0, node});
  Int limit = network.limit;
  for (int layer = network.jobs() - 1; layer >= 0; --layer) {
    lower(limit, limits[layer]);
    const Exits exits = exits_of(search, layer, false, limit);
    const Vector<Int>& so_far = search.labels.so_far[layer];
    Vector<Int> least(so_far.size(), limit);
    std::exchange(states, {}).for_each(placed, [&](const State& state) {
      Budget::spend(network.jobs());
      potential.take(placed);
      const Int room = limit - state.length + potential.at(layer + 1, state.node);
      for (const auto& [ahead, arc] : exits[state.node]) {
        if (ahead >= room) break;
        const Type& type = search.shop.types()[arc->type];
        const int job = placed.first_of(type) - 1;
        if (job < type.first) continue;
        const Int length = state.length + arc->length;
        const Int bound = so_far[arc->tail] + length - potential.at(layer, arc->tail, job, 1);
        if (bound >= limit) continue;
        lower(least[arc->tail], bound);
        placed.flip(job);
        states.add(placed, {length, 0, arc->tail});
        placed.flip(job);
      }
    });
    for (std::size_t node = 0; node < least.size(); ++node)
      raise(search.labels.to_go[layer][node], least[node] - so_far[node]);
  }
}

bool enumerate_prefixes(const Search& search, bool with_lb_pmtn) {
  const Network& network = search.network;
  const Multipliers& multipliers = *network.multipliers;
  const Vector<Type>& types = search.shop.types();
  const Int ceiling = multipliers.cost_from(network.limit);
  SetPotential potential(network);
  JobSet open(network.jobs());
  for (const Type& type : types) open.flip(type);
  States states;
  states.add(open, {0, search.shop.first_backlog(), 0});
  for (int layer = 0; layer < network.jobs() && states.size() > 0; ++layer) {
    JobSet overdue(network.jobs());
    for (std::size_t id = 0; id < types.size(); ++id) {
      if (search.last_layer[id] < layer) overdue.flip(types[id]);
    }
    // A unit more of backlog delays each later job by at most one, and never advances one.
    const auto beats = [&](const State& a, const State& b) {
      const Int extra = a.backlog - b.backlog;
      const Int advantage = b.length - a.length + multipliers.slope(layer + 1) * extra;
      const Int risk = multipliers.scale() * (network.jobs() - layer - 1) * std::max<Int>(0, extra);
      return extra == 0 ? advantage >= 0 : advantage > risk;
    };
    std::exchange(states, {}).for_each(open, [&](const State& state) {
      Budget::spend(network.jobs());
      if (open.common(overdue) > 0) return;
      if (with_lb_pmtn) {
        const Vector<int> counts = counts_in(search.shop, open);
        const Int cost = multipliers.cost_of_prefix(layer, state.length, state.backlog, counts);
        if (cost + search.shop.lb_pmtn(counts, state.backlog) >= ceiling) return;
      }
      potential.take(open);
      const Int room = network.limit - state.length - potential.at(layer, state.node);
      for (const auto& [ahead, arc] : search.exits[layer][state.node]) {
        if (ahead >= room) break;
        const int job = open.first_of(types[arc->type]);
        if (job == types[arc->type].end) continue;
        const Int rest =
            search.labels.to_go[layer + 1][arc->head] + potential.at(layer + 1, arc->head, job, -1);
        if (state.length + arc->length + rest >= network.limit) continue;
        const State child{state.length + multipliers.length(layer, arc->type, state.backlog),
                          types[arc->type].backlog_after(state.backlog), arc->head};
        const Range range = network.layers[layer + 1].nodes[arc->head].range;
        if (child.length + rest >= network.limit || child.backlog < range.low ||
            child.backlog > range.high)
          continue;
        open.flip(job);
        states.add(open, child, 0, beats);
        open.flip(job);
      }
    });
  }
  return states.size() > 0;
}

}  // namespace flowlag::checker
