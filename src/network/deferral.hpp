// Deferral: potentials with one row per layer, which never fall from one layer to the next.
//
// Without potentials, a prefix can put off a job for free. These charge for that as it happens,
// take next to no memory, and suit the dolls, which do not know what came before their first layer.
// They only steer: the bound holds for any potentials.
#pragma once

#include "model/parameters.hpp"
#include "network/network_bound.hpp"

namespace flowlag {

/// Per layer and type, the least loss of placing it from there on; at the last layer, `most`.
[[nodiscard]] inline PlacementLosses losses_from_here(PlacementLosses losses, float most) {
  losses.emplace_back(losses.back().size(), most);
  for (auto row = losses.rbegin() + 1; row != losses.rend(); ++row)
    std::ranges::transform(*row, row[-1], row->begin(), std::ranges::min);
  return losses;
}

/// Gives a filtered network that is not empty its deferral, and returns the bound under that.
/// A type's deferral is a share of the least loss of placing it from here on. Losses along one path
/// do not add up, so too much of it lowers the bound at the root. The share is cut until the bound
/// is nearly whole again. In a flat network it is 0.
[[nodiscard]] inline NetworkBound fit_deferral(const Model& model, Network& network,
                                               const Parameters& parameters,
                                               const StopCheck& stop) {
  const DollsParameters& dolls = parameters.dolls;
  const std::size_t row_size = row_size_for(model.size());
  Potentials& table =
      network.deferral = {std::vector(network.layers.size(), RowTable(row_size)), row_size};
  if (network.flat()) return {model, network, table, stop};
  NetworkBound plain(model, network, stop);
  if (stop()) return plain;
  const double gap = plain.gap();
  const PlacementLosses losses =
      losses_from_here(plain.placement_losses(), static_cast<float>(gap));
  table.unit = static_cast<Ticks>(gap / max_potential) + 1;
  for (double share = parameters.techniques.deferral ? dolls.deferral : 0;; share *= dolls.cut) {
    for (int layer = 1; layer <= model.size(); ++layer) {
      for (const TypeId id : model.free_types()) {
        const double ticks = share * std::max(0.0, losses[layer][id] - dolls.free_loss * gap);
        std::fill_n(&table.layers[layer][model.types()[id].first_slot], model.types()[id].count,
                    static_cast<Potential>(ticks / static_cast<double>(table.unit)));
      }
    }
    NetworkBound bound(model, network, table, stop);
    if (stop() || bound.gap() <= gap * (1 + dolls.tolerated_drop)) return bound;
  }
}

}  // namespace flowlag
