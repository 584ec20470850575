// Whole numbers that never wrap around, and the one way in which a proof is refused.
#pragma once

#include <compare>
#include <cstdint>
#include <stdexcept>

namespace flowlag::checker {

/// The data does not prove its claim.
struct Refusal : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

[[noreturn, gnu::cold, gnu::noinline]] inline void refuse(const char* cause) {
  throw Refusal(cause);
}

inline void require(bool condition, const char* cause) {
  if (!condition) refuse(cause);
}

struct Int {
  std::int64_t value = 0;

  constexpr Int() = default;
  constexpr Int(std::int64_t number) : value(number) {}

  friend Int operator+(Int a, Int b) {
    require(!__builtin_add_overflow(a.value, b.value, &a.value), "a sum overflows");
    return a;
  }
  friend Int operator-(Int a, Int b) {
    require(!__builtin_sub_overflow(a.value, b.value, &a.value), "a difference overflows");
    return a;
  }
  friend Int operator*(Int a, Int b) {
    require(!__builtin_mul_overflow(a.value, b.value, &a.value), "a product overflows");
    return a;
  }
  Int& operator+=(Int other) { return *this = *this + other; }

  /// Rounded up, for a divisor above 0.
  [[nodiscard]] Int over(Int divisor) const {
    return value / divisor.value + (value % divisor.value > 0 ? 1 : 0);
  }

  friend bool operator==(Int a, Int b) { return a.value == b.value; }
  friend auto operator<=>(Int a, Int b) { return a.value <=> b.value; }
};

/// Whether it is from -2^`bits` to 2^`bits`.
inline bool fits(Int number, unsigned bits) {
  return number >= -(std::int64_t{1} << bits) && number <= std::int64_t{1} << bits;
}

/// Where a minimum starts. It is an ordinary number: a label that stays there is still a lower
/// bound, so nothing treats it as a special case.
inline constexpr Int far = std::int64_t{1} << 61;

inline void lower(Int& label, Int value) {
  label = value < label ? value : label;
}

inline void raise(Int& label, Int value) {
  label = value > label ? value : label;
}

}  // namespace flowlag::checker
