// The Lagrangian multipliers of a network, in fixed-point arithmetic.
//
// A network relaxes two things, and makes up for each.
//  - A path may place a type of job any number of times. It earns the type's multiplier each time,
//    and pays those of all jobs at the end, so that a real sequence breaks even.
//  - A node stands for a range of backlogs, and a path may leave with another than it came with.
//    It pays the layer's slope per unit that it arrives with and gets it back per unit that it
//    leaves with, so that again a real sequence breaks even.
// The shortest path is therefore a lower bound, whatever the multipliers and the slopes.
#pragma once

#include <cmath>
#include <cstdint>
#include <numeric>

#include "model/model.hpp"

namespace flowlag {

/// A cost times `Multipliers::scale`.
using Ticks = std::int64_t;

/// The length of a path that does not exist. Sums of three stay in range.
inline constexpr Ticks no_path = Ticks{1} << 61;

/// Per position and type, how much longer the shortest path gets if it places that type there.
using PlacementLosses = std::vector<std::vector<float>>;

/// For a relaxation that knows nothing of positions.
inline PlacementLosses no_placement_losses(const Model& model) {
  return {static_cast<std::size_t>(model.size()), std::vector<float>(model.type_count())};
}

struct Multipliers {
  int scale_bits = 0;
  std::vector<Ticks> slopes;  ///< per layer 0..n; 0 at both ends, and throughout in a book
  std::vector<Ticks> of_type = {};
  Ticks total = 0;  ///< of all jobs

  /// From the first of these costs, one per type.
  void set(const Model& model, std::span<const double> costs) {
    of_type.clear();
    for (const double cost : costs.first(model.type_count()))
      of_type.push_back(std::llround(std::ldexp(cost, scale_bits)));
    total = std::inner_product(of_type.begin(), of_type.end(), model.counts().begin(), Ticks{0});
  }

  [[nodiscard]] Ticks scale() const { return Ticks{1} << scale_bits; }
  [[nodiscard]] double cost(Ticks ticks) const {
    return std::ldexp(static_cast<double>(ticks), -scale_bits);
  }
  /// The least cost that is not below `ticks`.
  [[nodiscard]] Time round_up(Ticks ticks) const { return (ticks + scale() - 1) >> scale_bits; }

  /// The length, before its multiplier, of placing a job after a backlog.
  [[nodiscard]] Ticks length(const Model& model, const JobTimes& job, int position,
                             Time backlog) const {
    const State next = model.append({0, backlog}, job, position);
    return (next.cost << scale_bits) + slopes[position + 1] * next.backlog -
           slopes[position] * backlog;
  }
};

/// The finest scale at which no path can overflow; negative if there is none. With backlogs that
/// real sequences can have, a length and a multiplier are each within `most_cost_per_job` times
/// the scale, and a path has n of each.
inline int safe_scale_bits(const Model& model) {
  constexpr int finest = 12;  // n rounded multipliers then lose far less than one unit
  constexpr Ticks margin = 64;
  int bits = finest;
  while (bits >= 0 && model.most_cost_per_job() > (no_path / margin >> bits) / model.size()) --bits;
  return bits;
}

}  // namespace flowlag
