#include "check/proof/search.hpp"

#include <numeric>

namespace flowlag::checker {
namespace {

// The arcs from a layer that are on a path below the limit, by their tails or by their heads.
Exits exits_of(const Search& search, int layer, bool by_tail, Int limit) {
  const int next = search.network.at(layer + 1);
  Vector<std::pair<int, Exit>> listed;
  Budget::spend(search.network.layers[layer].arcs.size());
  const Int* length = search.labels.lengths[layer].data();
  for (const Arc& arc : search.network.layers[layer].arcs) {
    const Int before = search.labels.so_far[layer][arc.tail];
    const Int after = search.labels.to_go[next][arc.head];
    if (before + *length + after < limit)
      listed.push_back(
          {by_tail ? arc.tail : arc.head, {*length + (by_tail ? after : before), arc}});
    ++length;
  }
  return {search.network.layers[by_tail ? layer : next].nodes.size(), listed};
}

}  // namespace

Exits::Exits(std::size_t nodes, const Vector<std::pair<int, Exit>>& listed)
    : starts_(nodes + 1), exits_(listed.size()) {
  for (const auto& [node, exit] : listed) ++starts_[node];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  for (const auto& [node, exit] : listed) exits_[--starts_[node]] = exit;
  Budget::for_ranges(nodes, 32, [&](std::size_t node, std::size_t end) {
    for (; node < end; ++node) {
      const auto list = std::span(exits_).first(starts_[node + 1]).subspan(starts_[node]);
      Budget::spend(8 * list.size());
      std::ranges::sort(list, std::less(), &Exit::ahead);
    }
  });
}

Search::Search(const Network& network)
    : network(network),
      shop(network.multipliers->shop()),
      labels(measure(network, true)),
      exits(network.arc_layers()),
      first_layer(shop.types().size(), shop.jobs()),
      last_layer(shop.types().size(), -1) {
  for (int layer = 0; layer < network.arc_layers(); ++layer) {
    for (const Arc& arc : network.layers[layer].arcs) {
      first_layer[arc.type] = std::min(first_layer[arc.type], layer);
      last_layer[arc.type] = network.flat() ? shop.jobs() : layer;
    }
  }
}

void Search::pull_back(int layer) {
  exits[layer] = exits_of(*this, layer, true, network.limit);
  for (std::size_t node = 0; node + (network.flat() ? 1 : 0) < exits[layer].nodes(); ++node) {
    const std::span<const Exit> list = exits[layer][node];
    raise(labels.to_go[layer][node], list.empty() ? far : list[0].ahead);
  }
}

// A suffix from v with the jobs S has the bound so_far(v) + length - p(v, S), which never falls as
// the suffix grows.
void enumerate_suffixes(Search& search, const Vector<Int>& limits) {
  const Network& network = search.network;
  States<State> states;
  const auto ends = static_cast<int>(network.layers.back().nodes.size());
  for (int node = network.flat() ? ends - 1 : 0; node < ends; ++node)
    states.add(JobSet(network.jobs()), {0, 0, node}, node, 0);
  Int limit = network.limit;
  Exits exits;
  Vector<Int> least(std::max(0, ends - 1), far);  // for the nodes that a suffix may still reach
  for (int layer = network.jobs() - 1; layer >= 0; --layer) {
    lower(limit, limits[layer]);
    if (exits.nodes() == 0 || !network.flat())
      exits = exits_of(search, network.at(layer), false, limit);
    const Vector<Int>& so_far = search.labels.so_far[network.at(layer)];
    if (!network.flat()) least.assign(so_far.size(), far);
    const auto expand = [&](const StateList<State>& list, States<State>& children) {
      SetPotential potential(network);
      JobSet placed(network.jobs());
      list.for_each(placed, [&](const State& state) {
        Budget::spend(network.jobs());
        potential.take(placed);
        const Int room = limit - state.length + potential.at(layer + 1, state.node);
        for (const auto& [ahead, arc] : exits[state.node]) {
          if (ahead >= room) break;
          const Type& type = search.shop.types()[arc.type];
          const int job = placed.first_of(type) - 1;
          if (job < type.first) continue;
          const Int length = state.length + arc.length;
          const Int bound = so_far[arc.tail] + length - potential.at(layer, arc.tail, job, 1);
          if (bound >= limit) continue;
          placed.flip(job);
          children.add(placed, {length, 0, arc.tail}, arc.tail, bound);
          placed.flip(job);
        }
      });
    };
    states = advance(std::move(states), expand, is_no_longer, 0, [](const States<State>&) {});
    std::size_t latest = 0;  // in a flat network, longer suffixes start before this node
    for (const StateList<State>& part : states.parts) {
      for (const auto& [state, bound, hash] : part.entries()) {
        lower(least[state.node], bound);
        if (network.flat() && layer > 0) latest = std::max<std::size_t>(latest, state.node);
      }
    }
    for (; least.size() > latest; least.pop_back()) {
      const std::size_t node = least.size() - 1;
      raise(search.labels.to_go[network.at(layer)][node],
            std::min(least[node], limit) - so_far[node]);
    }
  }
}

}  // namespace flowlag::checker
