// The checker's dolls under potentials against every path of made-up networks. A whole proof hides
// a floor that is too high, as the prefixes mostly meet the optimum by another way.
#include "check/proof/search.hpp"
#include "support/cases.hpp"
#include "support/catch.hpp"

namespace flowlag {
namespace {

checker::Network made_up_network(Dice& dice, const checker::Shop& shop) {
  const auto types = static_cast<int>(shop.types().size());
  checker::Network network{
      std::make_shared<checker::Multipliers>(shop, 1, checker::Vector<checker::Int>(types),
                                             checker::Vector<checker::Int>(shop.jobs() + 1)),
      1'000'000,
      {},
      checker::Vector<checker::Layer>(shop.jobs() + 1)};
  checker::Potentials potentials{dice.up_to(3)};
  potentials.rows[0].resize(shop.jobs());
  for (int nodes = 1; checker::Layer & layer : network.layers) {
    for (int node = 0; node < nodes; ++node) {
      layer.nodes.push_back({{}, 0, potentials.rows.size()});
      for (std::int16_t& value : potentials.rows.emplace_back(shop.jobs()))
        value = static_cast<std::int16_t>(dice.between(-10, 10));
      for (int type = 0; type < types && &layer != &network.layers.back(); ++type)
        layer.arcs.push_back({dice.between(0, 60), node, (node + type) % 2, type});
    }
    nodes = 2;
  }
  network.potentials = std::make_shared<checker::Potentials>(potentials);
  return network;
}

// The least of length - p(s, jobs) over all ways on that place no job twice.
checker::Int best_way(const checker::Network& network, int layer, int node, unsigned placed,
                      const checker::Vector<std::int16_t>& start_row) {
  checker::Int best = layer == network.jobs() ? 0 : checker::far;
  for (const checker::Arc& arc : network.layers[layer].arcs) {
    const checker::Type& type = network.multipliers->shop().types()[arc.type];
    for (int job = type.first; job < type.end && arc.tail == node; ++job) {
      if ((placed >> job) % 2 == 1) continue;
      best =
          std::min(best, arc.length - network.potentials->unit * start_row[job] +
                             best_way(network, layer + 1, arc.head, placed | 1U << job, start_row));
    }
  }
  return best;
}

}  // namespace

TEST_CASE("a doll under potentials finds the floor of brute force", "[proof][forgery]") {
  for (const auto seed : seeds(300)) {
    INFO(seed);
    Dice dice(seed);
    checker::Shop shop({}, 1, 0);
    while (shop.jobs() < 5) shop.add({shop.jobs(), 0, std::nullopt, 1, 0}, dice.up_to(2));
    const checker::Network network = made_up_network(dice, shop);
    checker::Search search(network);
    for (int layer = shop.jobs() - 1; layer >= 0; --layer) {
      search.pull_back(layer);
      const checker::Vector<checker::Int>& so_far = search.labels.so_far[layer];
      checker::Int floor = checker::far;
      for (int node = 0; node < std::ssize(so_far); ++node)
        floor = std::min(
            floor, so_far[node] + best_way(network, layer, node, 0, network.row(layer, node)));
      const checker::Int limit = floor + dice.between(-2, 5);
      checker::Vector<checker::Int> expected = search.labels.to_go[layer];
      for (std::size_t node = 0; node < so_far.size(); ++node)
        expected[node] = std::max(expected[node], std::min(floor, limit) - so_far[node]);
      checker::solve_anchored_doll(search, layer, limit);
      REQUIRE(search.labels.to_go[layer] == expected);
    }
  }
}

}  // namespace flowlag
