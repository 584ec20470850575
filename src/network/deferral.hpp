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
[[nodiscard]] PlacementLosses losses_from_here(PlacementLosses losses, float most);

/// Gives a filtered network that is not empty its deferral, and returns the bound under that.
[[nodiscard]] NetworkBound fit_deferral(const Model& model, Network& network,
                                        const Parameters& parameters, const StopCheck& stop);

}  // namespace flowlag
