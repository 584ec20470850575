#include "support/cases.hpp"
#include "support/catch.hpp"
#include "support/scalar_kernels.hpp"

namespace flowlag {

TEST_CASE("the kernel of each instruction set gives the scalar values", "[vectors]") {
  for (const auto seed : seeds(500)) {
    Dice dice(seed);
    const Ticks spread = dice.one_of({Ticks{10}, Ticks{1} << 28, Ticks{1} << 45});
    const int cells = dice.up_to(dice.one_of({5, 70, 300}));
    std::vector<Ticks> row(cells + dice.between(0, 50));
    for (Ticks& value : row) value = dice.between(-spread, 2 * spread);  // so that some are capped
    std::vector<Shift> shifts(dice.up_to(20));
    for (auto& [first, last, offset, add] : shifts) {
      first = dice.chance(50) ? 0 : dice.up_to(cells) - 1;
      last = dice.chance(50) ? cells - 1 : static_cast<int>(dice.between(first, cells - 1));
      offset = static_cast<int>(dice.between(-first, std::ssize(row) - 1 - last));
      add = dice.between(-spread, 2 * spread);
    }
    const Ticks slope = dice.between(-100, 100);
    std::vector<Ticks> expected(cells);
    const int dropped_bits = spread > lane_cap ? 16 : 0;
    std::vector<std::int32_t> lanes;
    scalar_shifted_min(row, shifts, slope, expected, dropped_bits, lanes);
    for (const GridKernels& kernels : grid_kernels()) {
      INFO("seed " << seed << ", instruction set " << &kernels - grid_kernels().data());
      std::vector<Ticks> out(cells);
      kernels.shifted_min(row, shifts, slope, out, dropped_bits, lanes);
      REQUIRE(out == expected);
      REQUIRE(kernels.least(row) == std::ranges::min(row));
    }
  }
}

}  // namespace flowlag
