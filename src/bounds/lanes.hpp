// Sets of jobs in a few machine words.
//
// A job needs a bit, its lane, only from the first to the last position at which the network places
// its type. Before, no path has placed it; after, none can. So jobs far apart share a lane.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "bounds/network.hpp"
#include "model/bits.hpp"

namespace flowlag {

struct Lanes {
  Lanes(const Problem& problem, const PlacementLosses& losses);

  std::vector<Span> spans;                ///< per type
  std::vector<std::vector<int>> of_type;  ///< a lane for each job; none if the type has no arc
  int count = 0;
};

template <std::size_t word_count>
struct LaneSet {
  std::array<std::uint64_t, word_count> words{};

  [[nodiscard]] bool has(unsigned lane) const { return (words[lane / 64] >> lane % 64 & 1U) != 0; }
  void add(unsigned lane) { words[lane / 64] |= std::uint64_t{1} << lane % 64; }

  [[nodiscard]] int size() const {
    int size = 0;
    for (const std::uint64_t word : words) size += count_bits(word);
    return size;
  }

  template <typename Visitor>
  void for_each(const Visitor& visit) const {
    for (std::size_t index = 0; index < word_count; ++index) {
      for (std::uint64_t word = words[index]; word != 0; word &= word - 1) {
        visit(64 * index + std::countr_zero(word));
      }
    }
  }

  /// The set of the lowest lane alone.
  [[nodiscard]] LaneSet lowest() const {
    LaneSet result;
    for (std::size_t index = 0; index < word_count; ++index) {
      result.words[index] = words[index] & -words[index];
      if (words[index] != 0) break;
    }
    return result;
  }

  [[nodiscard]] bool empty() const { return *this == LaneSet{}; }

  bool operator==(const LaneSet& other) const {
    std::uint64_t difference = 0;
    for (std::size_t index = 0; index < word_count; ++index)
      difference |= words[index] ^ other.words[index];
    return difference == 0;
  }
  LaneSet operator|(LaneSet other) const {
    for (std::size_t index = 0; index < word_count; ++index) other.words[index] |= words[index];
    return other;
  }
  LaneSet operator-(LaneSet other) const {
    for (std::size_t index = 0; index < word_count; ++index) {
      other.words[index] = words[index] & ~other.words[index];
    }
    return other;
  }
};

}  // namespace flowlag
