// Compiled with automatic vectorisation off.
#include <algorithm>

#include "network/shifted_min.hpp"

namespace flowlag {

void ShiftedMin::scalar(std::span<const Ticks> row, std::span<const Shift> shifts, Ticks slope,
                        std::span<Ticks> out) {
  const auto narrow = [&](Ticks excess) {
    return static_cast<std::int32_t>(std::min<Ticks>(excess >> dropped_bits_, lane_cap));
  };
  const Ticks least_row = *std::min_element(row.begin(), row.end());
  Ticks least_add = no_path;
  for (const Shift& shift : shifts) least_add = std::min(least_add, shift.add);

  lanes_.assign(row.size() + out.size(), 2 * lane_cap);
  std::int32_t* const source = lanes_.data();
  std::int32_t* const best = source + row.size();
  for (std::size_t cell = 0; cell < row.size(); ++cell) {
    source[cell] = narrow(row[cell] - least_row);
  }
  for (const Shift shift : shifts) {
    const std::int32_t add = narrow(shift.add - least_add);
    for (int cell = shift.first; cell <= shift.last; ++cell) {
      best[cell] = std::min(best[cell], add + source[cell + shift.offset]);
    }
  }
  for (int cell = 0; cell < std::ssize(out); ++cell) {
    out[cell] = least_row + least_add + (Ticks{best[cell]} << dropped_bits_) + slope * cell;
  }
}

}  // namespace flowlag
