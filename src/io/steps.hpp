// The step of which some numbers are all multiples, but for the noise of floating point.
#pragma once

#include <span>

#include "io/decimal.hpp"

namespace flowlag {

class Rounder {
 public:
  explicit Rounder(std::span<const Decimal> values);

  /// The nearest, or just beyond `max_time`.
  [[nodiscard]] static Time round(Decimal value, Scale scale);

  [[nodiscard]] bool is_noise(Decimal difference, Decimal value) const;
  [[nodiscard]] bool fits(Decimal value, Scale scale) const;

  /// With as many of these decimal places as the values need, and `max_time` allows.
  [[nodiscard]] Scale decimal_scale(int most_places) const;
  /// That if it is exact, or else the coarsest exact one within `max_time`, if there is one.
  [[nodiscard]] Scale finest_scale(int most_places) const;

 private:
  std::span<const Decimal> values_;
  Decimal largest_ = 0;
};

}  // namespace flowlag
