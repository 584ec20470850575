// Deferral: potentials with one row per layer, which never fall from one layer to the next.
//
// Without potentials, a prefix can put off a job for free. These charge for that as it happens,
// take next to no memory, and suit the dolls, which do not know what came before their first layer.
// Potentials per node leave a like freedom wherever the best paths do not go, so deferral is added
// to those too. It only steers: the bound holds for any potentials.
#pragma once

#include "network/layered.hpp"
#include "network/network_bound.hpp"

namespace flowlag {

/// Per layer and type, the least loss of placing it from there on; at the last layer, `most`.
[[nodiscard]] inline PlacementLosses losses_from_here(PlacementLosses losses, float most) {
  losses.emplace_back(losses.back().size(), most);
  for (auto row = losses.rbegin() + 1; row != losses.rend(); ++row)
    std::ranges::transform(*row, row[-1], row->begin(), std::ranges::min);
  return losses;
}

/// Fills a table with a `share` of what each loss has above the `noise`.
inline void defer(const Model& model, const PlacementLosses& losses, double share, double noise,
                  Potentials& table) {
  for (int layer = 1; layer <= model.size(); ++layer) {
    for (const TypeId id : model.free_types()) {
      const double units = share * (losses[layer][id] - noise) / static_cast<double>(table.unit);
      std::fill_n(&table.blocks[layer][model.types()[id].first_slot], model.types()[id].count,
                  static_cast<Potential>(std::clamp<double>(units, 0, max_potential)));
    }
  }
}

/// Adds each layer's row to all its nodes' rows, as far as 16 bits go.
[[nodiscard]] inline Potentials with_deferral(Potentials sum, const Potentials& deferral) {
  for (std::size_t layer = 0; layer < sum.blocks.size(); ++layer) {
    RowTable& rows = sum.blocks[layer];
    for (auto row = rows.begin(); row != rows.end();) {
      row = std::ranges::transform(deferral.blocks[layer], std::span(row, sum.row_size), row,
                                   [](int a, int b) { return std::min(a + b, INT16_MAX); })
                .out;
    }
  }
  return sum;
}

/// Gives a filtered network that is not empty its deferral, and returns the bound under that.
/// A type's deferral is a share of the least loss of placing it from here on. Losses along one path
/// do not add up, so too much of it lowers the bound at the root. The share is cut until the bound
/// is nearly whole again. Under potentials it is the whole of the local losses, which do add up.
[[nodiscard]] inline NetworkBound fit_deferral(const Model& model, LayeredNetwork& network,
                                               const Parameters& parameters,
                                               const StopCheck& stop) {
  const DollsParameters& dolls = parameters.dolls;
  network.deferral = zero_rows(network, model.size());
  Potentials& table = network.deferral;
  NetworkBound plain(model, network, network.potentials, stop);
  if (stop()) return plain;
  const double gap = plain.gap();
  const bool per_node = network.potentials.per_node();
  const PlacementLosses losses =
      losses_from_here(placement_losses_under(plain, per_node), static_cast<float>(gap));
  table.unit = per_node ? network.potentials.unit : static_cast<Ticks>(gap / max_potential) + 1;
  if (per_node) {
    if (parameters.techniques.deferral) defer(model, losses, 1, 0, table);
    network.deferred = with_deferral(network.potentials, table);
    return {model, network, network.deferred, stop};
  }
  for (double share = parameters.techniques.deferral ? dolls.deferral : 0;; share *= dolls.cut) {
    defer(model, losses, share, dolls.free_loss * gap, table);
    NetworkBound bound(model, network, table, stop);
    if (stop() || bound.gap() <= gap * (1 + dolls.tolerated_drop)) return bound;
  }
}

}  // namespace flowlag
