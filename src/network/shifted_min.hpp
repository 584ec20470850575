// The inner loop of the grid bound: the element-wise minimum of shifted copies of one row.
//
// It runs in 32-bit lanes. Inputs are measured from their minimum, rounded down to `dropped_bits`
// and capped, so the result is exact where the range allows and too low, hence valid, elsewhere.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "network/prices.hpp"

namespace flowlag {

class ShiftedMin {
 public:
  /// Offers add + row[cell + offset] to each cell from `first` to `last`.
  struct Shift {
    std::int32_t first;
    std::int32_t last;
    std::int32_t offset;
    Ticks add;
  };

  /// Inputs that exceed their minimum by up to `spread` are not capped.
  explicit ShiftedMin(Ticks spread, std::size_t instruction_set = 0);

  /// How many sets of vector instructions this processor has a kernel for. Set 0 is the widest.
  [[nodiscard]] static std::size_t instruction_sets();

  [[nodiscard]] Ticks least(std::span<const Ticks> values) const;

  /// Sets out[cell] to the least offer plus slope * cell, or less. Needs at least one shift.
  void operator()(std::span<const Ticks> row, std::span<const Shift> shifts, Ticks slope,
                  std::span<Ticks> out);

  /// The same values without vector instructions, as the reference for tests and benchmarks.
  void scalar(std::span<const Ticks> row, std::span<const Shift> shifts, Ticks slope,
              std::span<Ticks> out);

  static constexpr std::int32_t lane_cap = 1 << 29;

 private:
  std::size_t instruction_set_;
  int dropped_bits_ = 0;
  std::vector<std::int32_t> lanes_;
};

}  // namespace flowlag
