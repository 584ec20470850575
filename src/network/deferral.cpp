#include "network/deferral.hpp"

namespace flowlag {

PlacementLosses losses_from_here(PlacementLosses losses, float most) {
  losses.emplace_back(losses.back().size(), most);
  for (auto row = losses.rbegin() + 1; row != losses.rend(); ++row)
    std::ranges::transform(*row, row[-1], row->begin(), std::ranges::min);
  return losses;
}

// A type's deferral is a share of the least loss of placing it from here on. Losses along one path
// do not add up, so too much of it lowers the bound at the root. The types that the shortest path
// then exploits get a smaller share, until the bound is nearly whole again.
NetworkBound fit_deferral(const Model& model, Network& network, const Parameters& parameters,
                          const StopCheck& stop) {
  const DollsParameters& dolls = parameters.dolls;
  const auto [shortest, gap, losses] = [&] {
    const NetworkBound plain(model, network, stop);
    if (stop()) return std::tuple(no_path, 0.0, PlacementLosses());
    return std::tuple(plain.shortest(), plain.gap(),
                      losses_from_here(plain.placement_losses(), static_cast<float>(plain.gap())));
  }();
  const std::size_t row_size = row_size_for(model.size());
  Potentials& table = network.deferral = {std::vector(network.layers.size(), Rows(row_size)),
                                          row_size, 0, static_cast<Ticks>(gap / max_potential) + 1};
  std::vector<double> shares(model.type_count(), parameters.techniques.deferral * dolls.deferral);
  while (true) {
    for (int layer = 1; layer < std::ssize(losses); ++layer) {
      for (const TypeId id : model.free_types()) {
        const double ticks = shares[id] * std::max(0.0, losses[layer][id] - dolls.free_loss * gap);
        std::fill_n(&table.layers[layer][model.types()[id].first_slot], model.types()[id].count,
                    static_cast<Potential>(ticks / static_cast<double>(table.unit)));
      }
    }
    NetworkBound bound(model, network, table, stop);
    if (stop() || static_cast<double>(shortest - bound.shortest()) <= dolls.tolerated_drop * gap)
      return bound;
    std::vector<double> cuts(shares.size(), dolls.cut);
    for (int layer = 0; const Arc& arc : bound.shortest_path()) {
      if (table.row(layer++, 0)[model.types()[arc.type()].first_slot] > 0)
        cuts[arc.type()] = dolls.exploited_cut;
    }
    std::ranges::transform(shares, cuts, shares.begin(), std::multiplies());
  }
}

}  // namespace flowlag
