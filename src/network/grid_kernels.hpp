// The inner loop of the grid: the element-wise minimum of shifted copies of one row.
//
// It runs in 32-bit lanes. Inputs are measured from their minimum, rounded down to `dropped_bits`
// and capped, so the result is exact where the range allows and too low, hence valid, elsewhere.
// All instruction sets give the same integers.
#pragma once

#include <tuple>

#include "network/multipliers.hpp"

namespace flowlag {

inline constexpr std::int32_t lane_cap = 1 << 29;

/// Offers add + row[cell + offset] to each cell from `first` to `last`.
struct Shift {
  std::int32_t first;
  std::int32_t last;
  std::int32_t offset;
  Ticks add;
};

/// A lattice's inner loop: lowers each of `out` to one + other + add, or without `other` if null.
template <typename Length>
using LowerKernel = void (*)(std::span<Length> out, const Length* one, const Length* other,
                             Length add);

struct GridKernels {
  Ticks (*least)(std::span<const Ticks> values);
  /// Sets out[cell] to the least offer plus slope * cell, or less. Needs at least one shift.
  void (*shifted_min)(std::span<const Ticks> row, std::span<const Shift> shifts, Ticks slope,
                      std::span<Ticks> out, int dropped_bits, std::vector<std::int32_t>& lanes);
  std::tuple<LowerKernel<Ticks>, LowerKernel<float>> lower = {};
};

/// For each instruction set of this processor, the widest first.
[[nodiscard]] std::span<const GridKernels> grid_kernels();

}  // namespace flowlag
