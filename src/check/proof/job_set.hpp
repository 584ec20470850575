#pragma once

#include <bit>
#include <span>

#include "check/proof/shop.hpp"

namespace flowlag::checker {

/// A bit per job.
class JobSet {
 public:
  using Words = std::span<const std::uint64_t>;

  explicit JobSet(int jobs) : words_((jobs + 63) / 64) {}

  [[nodiscard]] Words words() const { return words_; }
  void assign(Words words) { std::ranges::copy(words, words_.begin()); }

  [[nodiscard]] bool has(unsigned job) const { return (words_[job / 64] >> job % 64 & 1U) != 0; }
  void flip(unsigned job) { words_[job / 64] ^= std::uint64_t{1} << job % 64; }
  void flip(const Type& type) {
    for (int job = type.first; job < type.end; ++job) flip(job);
  }
  void remove(const JobSet& other) {
    for (std::size_t word = 0; word < words_.size(); ++word) words_[word] &= ~other.words_[word];
  }

  void for_each(const auto& visit) const {
    for (std::size_t index = 0; index < words_.size(); ++index) {
      for (std::uint64_t word = words_[index]; word != 0; word &= word - 1)
        visit(static_cast<int>(64 * index) + std::countr_zero(word));
    }
  }

  /// How many jobs are in both sets.
  [[nodiscard]] int common(const JobSet& other) const {
    int count = 0;
    for (std::size_t word = 0; word < words_.size(); ++word)
      count += std::popcount(words_[word] & other.words_[word]);
    return count;
  }

  /// Identical jobs are placed in order, so this is the next one; `type.end` if none is in the set.
  [[nodiscard]] int first_of(const Type& type) const {
    int job = type.first;
    while (job < type.end && !has(job)) ++job;
    return job;
  }

 private:
  Vector<std::uint64_t> words_;
};

}  // namespace flowlag::checker
