#pragma once

#include <cstdint>
#include <iterator>
#include <utility>

namespace flowlag {

/// SplitMix64 (Steele, Lea and Flood 2014). Unlike the standard distributions, it gives the same
/// numbers on every platform.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    std::uint64_t mixed = state_ += 0x9e3779b97f4a7c15U;
    mixed = (mixed ^ (mixed >> 30U)) * 0xbf58476d1ce4e5b9U;
    mixed = (mixed ^ (mixed >> 27U)) * 0x94d049bb133111ebU;
    return mixed ^ (mixed >> 31U);
  }

  /// From 0 to `count` - 1, with a bias below 2^-32.
  int below(int count) { return static_cast<int>(next() % static_cast<std::uint64_t>(count)); }

  /// In [0, 1).
  double fraction() { return static_cast<double>(next() >> 11U) * 0x1p-53; }

  template <typename Values>
  void shuffle(Values& values) {
    for (int index = 1; index < std::ssize(values); ++index) {
      std::swap(values[index], values[below(index + 1)]);
    }
  }

 private:
  std::uint64_t state_;
};

}  // namespace flowlag
