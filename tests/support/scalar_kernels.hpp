// The grid's kernels as plain loops: the reference for their tests and their benchmark.
#pragma once

#include <algorithm>

#include "network/grid_kernels.hpp"

namespace flowlag {

inline void scalar_shifted_min(std::span<const Ticks> row, std::span<const Shift> shifts,
                               Ticks slope, std::span<Ticks> out, int dropped_bits,
                               std::vector<std::int32_t>& lanes) {
  const auto narrow = [&](Ticks excess) {
    return static_cast<std::int32_t>(std::min<Ticks>(excess >> dropped_bits, lane_cap));
  };
  const Ticks least_row = std::ranges::min(row);
  const Ticks least_add = std::ranges::min(shifts, {}, &Shift::add).add;
  lanes.assign(row.size() + out.size(), 2 * lane_cap);
  std::int32_t* const source = lanes.data();
  std::int32_t* const best = source + row.size();
  for (std::size_t cell = 0; cell < row.size(); ++cell)
    source[cell] = narrow(row[cell] - least_row);
  for (const Shift shift : shifts) {
    const std::int32_t add = narrow(shift.add - least_add);
    for (int cell = shift.first; cell <= shift.last; ++cell)
      best[cell] = std::min(best[cell], add + source[cell + shift.offset]);
  }
  for (int cell = 0; cell < std::ssize(out); ++cell)
    out[cell] = least_row + least_add + (Ticks{best[cell]} << dropped_bits) + slope * cell;
}

inline constexpr GridKernels scalar_grid_kernels{
    [](std::span<const Ticks> values) { return std::ranges::min(values); }, scalar_shifted_min};

}  // namespace flowlag
