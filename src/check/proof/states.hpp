// The layers of a dynamic programme over sets of jobs.
#pragma once

#include "check/proof/job_set.hpp"

namespace flowlag::checker {

struct State {
  Int length;
  Int backlog;
  int node = 0;
};

/// States with their sets of jobs.
template <typename State>
class alignas(64) StateList {
 public:
  struct Entry {
    State state;
    Int bound;  ///< on the paths that go on from it
    std::uint32_t hash = 0;
  };

  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  [[nodiscard]] Entry& entry(std::size_t index) { return entries_[index]; }
  [[nodiscard]] const Vector<Entry>& entries() const { return entries_; }
  [[nodiscard]] JobSet::Words words(std::size_t index) const {
    return JobSet::Words(words_).subspan(index * set_words_, set_words_);
  }

  void push(const Entry& entry, JobSet::Words set) {
    set_words_ = set.size();
    entries_.push_back(entry);
    for (const std::uint64_t word : set) words_.push_back(word);
  }

  void clear() {
    entries_.clear();
    words_.clear();
  }

  /// Calls `visit(state)` for each, with `set` holding its jobs.
  void for_each(JobSet& set, const auto& visit) const {
    for (std::size_t index = 0; index < size(); ++index) {
      set.assign(words(index));
      visit(entries_[index].state);
    }
  }

 private:
  Vector<Entry> entries_;
  Vector<std::uint64_t> words_;
  std::size_t set_words_ = 0;
};

/// A layer, in a power of 2 of parts. The highest bits of a state's hash choose its part.
template <typename State>
struct States {
  Vector<StateList<State>> parts = Vector<StateList<State>>(1);

  [[nodiscard]] std::size_t size() const {
    std::size_t count = 0;
    for (const StateList<State>& part : parts) count += part.size();
    return count;
  }

  /// Only states with the same set and `kind` are later compared.
  void add(const JobSet& set, const State& state, std::uint64_t kind, Int bound) {
    for (const std::uint64_t word : set.words())
      kind = (kind * 0x2545f4914f6cdd1dU ^ word ^ word >> 32U) * 0x9e3779b97f4a7c15U;
    const std::uint64_t hash = kind >> 32U;
    parts[hash * parts.size() >> 32U].push({state, bound, static_cast<std::uint32_t>(hash)},
                                           set.words());
  }
};

/// Keeps each state of a list unless one with the same set is as good: `beats(it, state)`.
template <typename State>
class alignas(64) Merger {
 public:
  void merge(const StateList<State>& offers, StateList<State>& kept, const auto& beats) {
    if (2 * (kept.size() + offers.size()) > slots_.size()) index(kept, offers.size());
    Budget::spend(offers.size());
    for (std::size_t at = 0; at < offers.size(); ++at) {
      const auto& offer = offers.entries()[at];
      std::size_t probe = offer.hash & (slots_.size() - 1);
      for (; slots_[probe] != unused; probe = (probe + 1) & (slots_.size() - 1)) {
        auto& known = kept.entry(slots_[probe]);
        if (known.hash != offer.hash || !same_set(kept.words(slots_[probe]), offers.words(at)))
          continue;
        if (beats(known.state, offer.state)) break;
        if (!beats(offer.state, known.state)) continue;
        known = offer;
        break;
      }
      if (slots_[probe] != unused) continue;
      slots_[probe] = static_cast<std::uint32_t>(kept.size());
      kept.push(offer, offers.words(at));
    }
  }

 private:
  static constexpr std::uint32_t unused = UINT32_MAX;

  static bool same_set(JobSet::Words a, JobSet::Words b) {
    std::uint64_t difference = 0;
    for (std::size_t word = 0; word < a.size(); ++word) difference |= a[word] ^ b[word];
    return difference == 0;
  }

  void index(const StateList<State>& kept, std::size_t more) {
    require(kept.size() + more < 1U << 29U, "a layer has too many states");
    slots_.assign(std::bit_ceil(4 * (kept.size() + more)), unused);
    for (std::uint32_t at = 0; at < kept.size(); ++at) {
      std::size_t probe = kept.entries()[at].hash & (slots_.size() - 1);
      while (slots_[probe] != unused) probe = (probe + 1) & (slots_.size() - 1);
      slots_[probe] = at;
    }
  }

  Vector<std::uint32_t> slots_;
};

/// Of states with the same set and node, the shortest stays.
inline constexpr auto is_no_longer = [](const State& a, const State& b) {
  return a.node == b.node && a.length <= b.length;
};

/// The next layer. `expand(list, children)` adds the children of a list's states. Whenever fewer
/// bytes than the `reserve` are free, `spill` is given that layer so far, to take some away.
template <typename State>
States<State> advance(States<State> states, const auto& expand, const auto& beats,
                      std::size_t reserve, const auto& spill) {
  constexpr std::size_t rounds = 8;  // so that the children are merged before they take much room
  const std::size_t size = states.size();
  const std::size_t per_part =
      std::clamp<std::size_t>(Budget::free_bytes() / Budget::threads() >> 16U, 16, 512);
  const std::size_t parts = std::bit_ceil(
      std::min<std::size_t>(std::max(size / per_part, Budget::tasks_for(size, 48)), 1024));
  States<State> next{Vector<StateList<State>>(parts)};
  Vector<Merger<State>> mergers(parts);
  Vector<States<State>> children(std::min(states.parts.size(), 2 * Budget::threads()), next);
  const std::size_t per_round = std::max(children.size(), states.parts.size() / rounds);
  for (std::size_t first = 0; first < states.parts.size(); first += per_round) {
    const std::size_t end = std::min(first + per_round, states.parts.size());
    Budget::for_each(children.size(), [&](std::size_t task) {
      for (std::size_t part = first + task; part < end; part += children.size())
        expand(std::exchange(states.parts[part], {}), children[task]);
    });
    Budget::for_each(parts, [&](std::size_t part) {
      for (States<State>& offers : children) {
        mergers[part].merge(offers.parts[part], next.parts[part], beats);
        offers.parts[part].clear();
      }
    });
    if (Budget::free_bytes() >= reserve) continue;
    mergers = Vector<Merger<State>>(parts);
    for (States<State>& offers : children) offers.parts = Vector<StateList<State>>(parts);
    spill(next);
  }
  return next;
}

/// Takes about half of the states out, of each part those with the highest bounds.
template <typename State>
States<State> worse_half(States<State>& states) {
  States<State> worse{Vector<StateList<State>>(states.parts.size())};
  Budget::for_each(states.parts.size(), [&](std::size_t part) {
    const StateList<State> all = std::exchange(states.parts[part], {});
    Vector<std::pair<Int, std::size_t>> order;
    for (const auto& entry : all.entries()) order.emplace_back(entry.bound, order.size());
    std::ranges::sort(order);
    for (std::size_t rank = 0; const auto& [bound, index] : order) {
      States<State>& half = 2 * rank++ < order.size() ? states : worse;
      half.parts[part].push(all.entries()[index], all.words(index));
    }
  });
  return worse;
}

/// Takes states from a layer to the `end`, with `expansion(layer)` as each layer's `expand` and
/// `beats(layer, a, b)` in it, and gives `finish` the states that get there. Where memory is
/// short, slices of a layer go on one after the other.
template <typename State>
void run_layers(States<State> states, int layer, int end, const auto& expansion, const auto& beats,
                const auto& finish) {
  const std::size_t reserve = Budget::free_bytes() / 5 * 3;  // since all lists may double at once
  for (; layer < end && states.size() > 0; ++layer) {
    const auto beats_there = [&](const State& a, const State& b) { return beats(layer + 1, a, b); };
    states = advance(std::move(states), expansion(layer), beats_there, reserve,
                     [&](States<State>& next) {
                       run_layers(worse_half(next), layer + 1, end, expansion, beats, finish);
                     });
  }
  for (const StateList<State>& part : states.parts) {
    for (const auto& entry : part.entries()) finish(entry.state);
  }
}

}  // namespace flowlag::checker
