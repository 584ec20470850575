// Sets of jobs in a few machine words.
#pragma once

#include <array>
#include <bit>
#include <cstdint>

namespace flowlag {

/// std::popcount, but inline: without flags for a particular x86 processor, that one is a call.
constexpr int count_bits(std::uint64_t word) {
  word -= word >> 1U & 0x5555555555555555U;
  word = (word & 0x3333333333333333U) + (word >> 2U & 0x3333333333333333U);
  return static_cast<int>(((word + (word >> 4U)) & 0x0f0f0f0f0f0f0f0fU) * 0x0101010101010101U >>
                          56U);
}

template <std::size_t word_count>
struct JobSet {
  std::array<std::uint64_t, word_count> words{};

  /// The set of the lowest so many bits.
  static JobSet first(int count) {
    JobSet set;
    for (int bit = 0; bit < count; ++bit) set.flip(bit);
    return set;
  }

  [[nodiscard]] bool has(unsigned bit) const { return (words[bit / 64] >> bit % 64 & 1U) != 0; }
  void flip(unsigned bit) { words[bit / 64] ^= std::uint64_t{1} << bit % 64; }

  [[nodiscard]] std::uint32_t hash(std::uint64_t seed) const {
    for (const std::uint64_t word : words) {
      seed = (seed * 0x2545f4914f6cdd1dU ^ word ^ word >> 32U) * 0x9e3779b97f4a7c15U;
    }
    return static_cast<std::uint32_t>(seed >> 32U);
  }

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

  /// The set of the lowest bit alone.
  [[nodiscard]] JobSet lowest() const {
    JobSet result;
    for (std::size_t index = 0; index < word_count; ++index) {
      result.words[index] = words[index] & -words[index];
      if (words[index] != 0) break;
    }
    return result;
  }

  [[nodiscard]] bool empty() const { return *this == JobSet{}; }

  bool operator==(const JobSet& other) const {
    std::uint64_t difference = 0;
    for (std::size_t index = 0; index < word_count; ++index)
      difference |= words[index] ^ other.words[index];
    return difference == 0;
  }
  JobSet operator|(JobSet other) const {
    for (std::size_t index = 0; index < word_count; ++index) other.words[index] |= words[index];
    return other;
  }
  JobSet operator-(JobSet other) const {
    for (std::size_t index = 0; index < word_count; ++index) {
      other.words[index] = words[index] & ~other.words[index];
    }
    return other;
  }
};

inline constexpr int max_job_bits = 512;

/// Calls `work` with an empty set of the smallest kind that has so many bits.
template <typename Work>
auto with_job_set(int bits, const Work& work) {
  if (bits <= 128) return bits <= 64 ? work(JobSet<1>()) : work(JobSet<2>());
  return bits <= 256 ? work(JobSet<4>()) : work(JobSet<8>());
}

}  // namespace flowlag
