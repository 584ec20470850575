// The bound from a price on each machine's open time; docs/proof.md has the argument.
#pragma once

#include "check/proof/book.hpp"

namespace flowlag::checker {

/// Within these ranges no sum of prices overflows a `Moment`.
struct Prices {
  static constexpr std::int64_t most_scale = std::int64_t{1} << 30;
  static constexpr std::int64_t most_slot = std::int64_t{1} << 40;
  static constexpr std::int64_t most_slots = 1 << 22;
  static constexpr std::int64_t most_price = std::int64_t{1} << 40;

  std::int64_t scale = 1;
  std::int64_t slot = 1;
  std::array<Vector<std::int64_t>, 2> of_slot = {};  ///< per unit of time, and 0 after the last
};

/// No sequence costs less.
[[nodiscard]] Int price_bound(const Book& book, const Prices& prices);

}  // namespace flowlag::checker
