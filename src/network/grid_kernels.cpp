// Highway compiles this file once for each instruction set, and one is picked at run time.
#include "network/grid_kernels.hpp"

#include <algorithm>
#include <array>

#define FLOWLAG_WIDEST HWY_AVX3
#include "network/instruction_sets.hpp"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "network/grid_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace flowlag::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<std::int32_t, 16>;
constexpr int widest_block = 64;  // four vectors; a block may read this far outside the row

// Up to four vectors of cells stay in registers while all shifts pass over them.
template <int vectors>
void minimise_block(const std::int32_t* source, std::span<const Shift> shifts,
                    const std::int32_t* adds, int first, std::int32_t* best) {
  const Tag tag;
  const int lanes = static_cast<int>(hn::Lanes(tag));
  const int last = first + vectors * lanes - 1;
  const auto none = hn::Set(tag, 2 * lane_cap);
  static constexpr std::array<std::int32_t, 16> ramp{0, 1, 2,  3,  4,  5,  6,  7,
                                                     8, 9, 10, 11, 12, 13, 14, 15};
  const auto cells = hn::Add(hn::LoadU(tag, ramp.data()), hn::Set(tag, first));
  auto best0 = none;
  auto best1 = none;
  auto best2 = none;
  auto best3 = none;
  for (std::size_t index = 0; index < shifts.size(); ++index) {
    const Shift& shift = shifts[index];
    if (shift.first > last || shift.last < first) continue;
    const auto add = hn::Set(tag, adds[index]);
    const std::int32_t* const from = source + first + shift.offset;
    const auto offer = [&](int part) HWY_ATTR {
      return hn::Add(add, hn::LoadU(tag, from + std::ptrdiff_t{part} * lanes));
    };
    const auto masked_offer = [&](int part) HWY_ATTR {
      const auto cell = hn::Add(cells, hn::Set(tag, part * lanes));
      const auto outside =
          hn::Or(hn::Lt(cell, hn::Set(tag, shift.first)), hn::Gt(cell, hn::Set(tag, shift.last)));
      return hn::IfThenElse(outside, none, offer(part));
    };
    const auto take = [&](const auto& offered) HWY_ATTR {
      best0 = hn::Min(best0, offered(0));
      if constexpr (vectors > 1) best1 = hn::Min(best1, offered(1));
      if constexpr (vectors > 2) best2 = hn::Min(best2, offered(2));
      if constexpr (vectors > 3) best3 = hn::Min(best3, offered(3));
    };
    if (shift.first <= first && last <= shift.last) {
      take(offer);
    } else {
      take(masked_offer);
    }
  }
  hn::StoreU(best0, tag, best + first);
  hn::StoreU(best1, tag, best + (first + lanes));
  hn::StoreU(best2, tag, best + (first + 2 * lanes));
  hn::StoreU(best3, tag, best + (first + 3 * lanes));
}

// The plain loops here are left to the compiler, which vectorises them for each instruction set.
Ticks least_of(std::span<const Ticks> values) {
  Ticks least = no_path;
  for (const Ticks value : values) least = HWY_MIN(least, value);
  return least;
}

void shifted_min(std::span<const Ticks> row, std::span<const Shift> shifts, Ticks slope,
                 std::span<Ticks> out, int dropped_bits, std::vector<std::int32_t>& lanes) {
  lanes.resize(row.size() + shifts.size() + out.size() + std::size_t{3} * widest_block);
  std::int32_t* const source = lanes.data() + widest_block;
  std::int32_t* const adds = source + row.size() + widest_block;
  std::int32_t* const best = adds + shifts.size();
  const auto narrow = [dropped_bits](Ticks excess) HWY_ATTR {
    return static_cast<std::int32_t>(HWY_MIN(excess >> dropped_bits, Ticks{lane_cap}));
  };

  const Ticks least_row = least_of(row);
  for (std::size_t cell = 0; cell < row.size(); ++cell) {
    source[cell] = narrow(row[cell] - least_row);
  }
  Ticks least_add = no_path;
  for (const Shift& shift : shifts) least_add = HWY_MIN(least_add, shift.add);
  for (std::size_t index = 0; index < shifts.size(); ++index) {
    adds[index] = narrow(shifts[index].add - least_add);
  }

  const int cells = static_cast<int>(out.size());
  const int width = static_cast<int>(hn::Lanes(Tag()));
  constexpr std::array blocks{minimise_block<1>, minimise_block<2>, minimise_block<3>,
                              minimise_block<4>};
  for (int first = 0; first < cells; first += 4 * width) {
    blocks[HWY_MIN(3, (cells - first - 1) / width)](source, shifts, adds, first, best);
  }
  Ticks base = least_row + least_add;
  for (int cell = 0; cell < cells; ++cell, base += slope) {
    out[cell] = base + (Ticks{best[cell]} << dropped_bits);
  }
}

template <typename Length>
void lower(std::span<Length> out, const Length* one, const Length* other, Length add) {
  const hn::ScalableTag<Length> tag;
  const std::size_t lanes = hn::Lanes(tag);
  if (out.size() < lanes) {
    for (std::size_t at = 0; at < out.size(); ++at)
      out[at] = HWY_MIN(out[at], one[at] + add + (other != nullptr ? other[at] : 0));
    return;
  }
  const auto step = [&](std::size_t at) HWY_ATTR {
    auto sum = hn::Add(hn::LoadU(tag, one + at), hn::Set(tag, add));
    if (other != nullptr) sum = hn::Add(sum, hn::LoadU(tag, other + at));
    return hn::Min(sum, hn::LoadU(tag, &out[at]));
  };
  // The last vector overlaps the one before, and is read first so as not to wait for that.
  const std::size_t end = out.size() - lanes;
  const auto last = step(end);
  for (std::size_t at = 0; at < end; at += lanes) hn::StoreU(step(at), tag, &out[at]);
  hn::StoreU(last, tag, &out[end]);
}

constexpr GridKernels kernels{&least_of, &shifted_min, {&lower<Ticks>, &lower<float>}};

}  // namespace flowlag::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include "network/dispatch.hpp"

std::span<const flowlag::GridKernels> flowlag::grid_kernels() {
  static const auto supported = supported_kernels();
  return supported;
}
#endif
