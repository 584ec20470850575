// One layer of a dynamic programme over sets of jobs.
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

struct State {
  Int length;
  Int backlog;
  int node = 0;
};

template <typename State = checker::State>
class States {
 public:
  [[nodiscard]] std::size_t size() const { return states_.size(); }

  /// Calls `visit(state)` for each, with `set` holding its jobs.
  template <typename Visitor>
  void for_each(JobSet& set, const Visitor& visit) const {
    for (std::size_t index = 0; index < size(); ++index) {
      set.assign(words_of(index, set));
      visit(states_[index]);
    }
  }

  /// Unless one with the same set and `kind` is as good: `beats(it, state)`.
  template <typename Beats>
  void add(const JobSet& set, const State& state, std::uint64_t kind, const Beats& beats) {
    if (2 * size() >= slots_.size()) grow();
    std::uint64_t hash = kind;
    for (const std::uint64_t word : set.words())
      hash = (hash * 0x2545f4914f6cdd1dU ^ word ^ word >> 32U) * 0x9e3779b97f4a7c15U;
    const Slot slot{static_cast<std::uint32_t>(hash >> 32U), static_cast<std::uint32_t>(size())};
    std::size_t probe = slot.hash & (slots_.size() - 1);
    for (; slots_[probe].index != unused; probe = (probe + 1) & (slots_.size() - 1)) {
      const std::size_t index = slots_[probe].index;
      if (slots_[probe].hash != slot.hash || !std::ranges::equal(words_of(index, set), set.words()))
        continue;
      if (beats(states_[index], state)) return;
      if (!beats(state, states_[index])) continue;
      states_[index] = state;
      return;
    }
    slots_[probe] = slot;
    states_.push_back(state);
    words_.insert(words_.end(), set.words().begin(), set.words().end());
  }

  /// Of states with the same set and node, keeps the shortest.
  void add(const JobSet& set, const State& state) {
    add(set, state, state.node,
        [](const State& a, const State& b) { return a.node == b.node && a.length <= b.length; });
  }

 private:
  static constexpr std::uint32_t unused = UINT32_MAX;
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t index = unused;
  };

  [[nodiscard]] JobSet::Words words_of(std::size_t index, const JobSet& like) const {
    return JobSet::Words(words_).subspan(index * like.words().size(), like.words().size());
  }

  void grow() {
    require(size() < 1U << 30U, "a layer has too many states");
    for (const Slot slot : std::exchange(slots_, Vector<Slot>(2 * slots_.size()))) {
      if (slot.index == unused) continue;
      std::size_t probe = slot.hash & (slots_.size() - 1);
      while (slots_[probe].index != unused) probe = (probe + 1) & (slots_.size() - 1);
      slots_[probe] = slot;
    }
  }

  Vector<State> states_;
  Vector<std::uint64_t> words_;
  Vector<Slot> slots_ = Vector<Slot>(16);
};

}  // namespace flowlag::checker
