// One layer of a dynamic programme over sets of jobs, on all threads and within a given width.
//
// The frontier holds every state whose bound is below its limit, or one that is as good. Where that
// would be more than the width, the limit is lowered instead. So a programme that is cut down still
// proves something: every path that it dropped is at least as long as the limit then was.
#pragma once

#include <atomic>
#include <bit>
#include <utility>

#include <tbb/enumerable_thread_specific.h>

#include "model/parameters.hpp"
#include "model/stop.hpp"
#include "network/network.hpp"
#include "system/tasks.hpp"

namespace flowlag {

/// States are spread over parts by their hash, so that threads merge them without locks, each part
/// in a table that stays in cache.
inline constexpr std::size_t max_frontier_parts = 1024;
/// At most, per unit of width. Each offer may become a state before the limit is lowered.
inline constexpr std::size_t offers_per_state = 4;

/// A state for which only its node and its jobs count.
template <typename Set>
struct PartialPath {
  PartialPath(Set jobs, Ticks length, Ticks bound, NodeId node)
      : jobs(jobs), length(length), bound(bound), node_(node), hash_(jobs.hash(node)) {}

  [[nodiscard]] NodeId node() const { return node_; }
  [[nodiscard]] std::uint32_t hash() const { return hash_; }
  static constexpr auto dominates = [](const auto& a, const auto& b) {
    return a.node() == b.node() && a.jobs == b.jobs && a.length <= b.length;
  };

  Set jobs;
  Ticks length;
  Ticks bound;

 private:
  NodeId node_;
  std::uint32_t hash_;
};

/// A `State` has a `bound`, and a `hash()` that is equal where one could dominate the other.
template <typename State>
class Frontier {
 public:
  using Part = std::vector<State>;

  /// The limit is also lowered where a layer's offers and states would not fit in so many bytes.
  Frontier(Part first, Ticks limit, double width, double bytes, const StopCheck& stop)
      : parts_{std::move(first)},
        limit_(limit),
        least_(limit),
        max_offers_(std::min(offers_per_state * affordable(width, 1),
                             affordable(bytes, 2 * sizeof(State)))),
        width_(std::min(affordable(width, 1), max_offers_)),
        bytes_(bytes),
        stop_(stop) {
    for (const State& state : parts_[0]) least_ = std::min(least_, state.bound);
    narrow();
  }

  /// Parts may also hold states at or above the limit, which count as dropped.
  [[nodiscard]] const std::vector<Part>& parts() const { return parts_; }
  [[nodiscard]] Ticks limit() const { return limit_; }
  [[nodiscard]] bool empty() const { return least_ >= limit_; }
  /// About so many states are below the limit.
  [[nodiscard]] std::size_t size() const { return size_; }
  /// The same that it keeps at most.
  [[nodiscard]] std::size_t width() const { return width_; }
  /// The least bound of a state, or the limit.
  [[nodiscard]] Ticks least() const { return least_; }
  /// No path is shorter, whether it was kept or dropped.
  [[nodiscard]] Ticks proved() const { return std::min({least_, limit_, lowest_limit_}); }

  /// Raises the limit towards the `highest`, so that about a `share` of the width is used again.
  /// That proves no more, but finds paths as a beam does. The states grow by a factor of e with
  /// each mean distance from the limit.
  void widen(double share, Ticks highest) {
    const double factor = share * static_cast<double>(width_) / static_cast<double>(size_);
    if (empty() || factor <= 1) return;
    lowest_limit_ = std::min(lowest_limit_, limit_);
    std::vector<Ticks> bounds;
    sample(parts_, bounds);
    std::erase_if(bounds, [&](Ticks bound) { return bound >= limit_; });
    double rise = 0;
    for (const Ticks bound : bounds)
      rise += static_cast<double>(limit_ - bound) / static_cast<double>(bounds.size());
    const auto most = static_cast<double>(highest - limit_);
    limit_ =
        std::min(highest, limit_ + static_cast<Ticks>(std::min(most, rise * std::log(factor))));
  }

  /// Replaces the states by their children.
  /// `expand(state, limit, offer)` offers a state's children; those that another `dominates`
  /// go. If stopped, the frontier is not to be read.
  /// If it `may_refuse`, it does nothing but return false where it would have to lower its limit.
  template <typename Expand, typename Dominates>
  bool advance(const Expand& expand, const Dominates& dominates, bool may_refuse = false) {
    const std::size_t targets = part_count();
    // Where there are too many offers, those so far tell under which limit all of them fit.
    while ((fitting_share_ = gather(targets, expand)) < 1) {
      if (may_refuse) return false;
      std::vector<Ticks> bounds;
      for (const std::vector<Part>& offers : offers_) sample(offers, bounds);
      const Ticks fitting = bounds.empty() ? least_ : quantile(bounds, 0.9 * fitting_share_);
      limit_ = std::clamp(fitting, least_ + (limit_ - least_) / 4 * 3, limit_ - 1);
    }
    parts_.resize(targets);
    std::vector<Ticks> least(targets, limit_);
    for_each_task(targets, [&](std::size_t target) {
      if (stop_()) return;
      Part part = std::move(parts_[target]);  // away from its neighbours' line of cache
      merge(target, dominates, part);
      least[target] = std::transform_reduce(part.begin(), part.end(), limit_, std::ranges::min,
                                            [](const State& state) { return state.bound; });
      parts_[target] = std::move(part);
    });
    least_ = std::ranges::min(least);
    narrow();
    return true;
  }

  /// After it has refused to advance: gives up its worst states, with the memory that the others
  /// leave. The slice is empty if there are too few.
  [[nodiscard]] Frontier slice_off() {
    const double kept_share = 0.6 * fitting_share_;  // since the best states have the most children
    offers_.clear();
    Frontier slice({}, limit_, INFINITY, bytes_ - kept_share * stored() * sizeof(State), stop_);
    slice.parts_.resize(parts_.size());
    for_each_task(parts_.size(), [&](std::size_t index) {
      Part& part = parts_[index];
      std::erase_if(part, [&](const State& state) { return state.bound >= limit_; });
      if (part.empty()) return;
      const auto cut = part.begin() + std::max<std::ptrdiff_t>(1, kept_share * part.size());
      std::ranges::nth_element(part, cut, {}, &State::bound);
      slice.parts_[index].assign(cut, part.end());
      part = Part(part.begin(), cut);
    });
    size_ = stored();
    slice.size_ = slice.stored();
    if (slice.size_ > 0) slice.least_ = least_;
    return slice;
  }

  /// Drops the states from the limit on, and visits the others.
  template <typename Visitor>
  void for_each(const Visitor& visit) {
    for (Part& part : parts_) {
      std::erase_if(part, [&](const State& state) { return state.bound >= limit_; });
      std::ranges::for_each(part, visit);
    }
  }

  /// Gives up the states from there on.
  void lower_limit(Ticks limit) {
    limit_ = std::min(limit_, limit);
    least_ = std::min(least_, limit_);
  }

  /// Lowers the limit so that about half of the states go.
  void halve() {
    std::vector<Ticks> bounds;
    sample(parts_, bounds);
    std::erase_if(bounds, [&](Ticks bound) { return bound >= limit_; });
    if (!bounds.empty()) lower_limit(quantile(bounds, 0.5));
  }

 private:
  // For the next layer: enough to keep each in cache, and to give all threads work.
  [[nodiscard]] std::size_t part_count() const {
    constexpr std::size_t most_states = 1024;
    constexpr std::size_t fewest_states = 32;
    const std::size_t for_threads =
        threads_ > 1 ? std::min(size_ / fewest_states, 2 * threads_) : 0;
    return std::min(max_frontier_parts,
                    std::bit_ceil(std::max(size_ / most_states + 1, for_threads)));
  }

  // Returns the share of all offers for which there is room, judged by those that it has met.
  template <typename Expand>
  double gather(std::size_t targets, const Expand& expand) {
    const Ticks limit = limit_;
    constexpr std::size_t batch = 512;  // offers between two looks at the limits
    for (std::vector<Part>& offers : offers_) {
      for (Part& part : offers) part.clear();
    }
    std::atomic<std::size_t> offered = 0;
    std::atomic<std::size_t> expanded = 0;
    for_each_task(parts_.size(), [&](std::size_t source) {
      std::vector<Part>& offers = offers_.local();
      offers.resize(targets);
      std::size_t count = 0;
      const auto offer = [&](const State& child) {
        Part& part = offers[child.hash() & (targets - 1)];
        part.push_back(child);
        __builtin_prefetch(&part.back() + 2, 1);
        ++count;
      };
      auto state = parts_[source].cbegin();
      while (state != parts_[source].cend() && offered <= max_offers_ && !stop_()) {
        for (; state != parts_[source].cend() && count < batch; ++state) {
          if (state->bound < limit) expand(*state, limit, offer);
        }
        offered += std::exchange(count, 0);
      }
      expanded += state - parts_[source].cbegin();
    });
    if (offered <= max_offers_) return 1;
    return static_cast<double>(expanded) / stored() * max_offers_ / offered;
  }

  template <typename Dominates>
  void merge(std::size_t target, const Dominates& dominates, Part& part) const {
    std::size_t count = 0;
    for (const std::vector<Part>& offers : offers_)
      count += target < offers.size() ? offers[target].size() : 0;
    std::vector<std::uint32_t> table(std::bit_ceil(2 * count + 1));  // index in the part, from 1
    part.clear();
    const auto insert = [&](const State& offer) {
      State* place = nullptr;
      std::size_t probe = offer.hash() / max_frontier_parts & (table.size() - 1);
      for (; table[probe] != 0; probe = (probe + 1) & (table.size() - 1)) {
        State& state = part[table[probe] - 1];
        if (state.bound == no_path) continue;
        if (dominates(state, offer)) return;
        if (!dominates(offer, state)) continue;
        state.bound = no_path;
        place = &state;
      }
      if (place != nullptr) {
        *place = offer;
      } else {
        part.push_back(offer);
        table[probe] = static_cast<std::uint32_t>(part.size());
      }
    };
    for (const std::vector<Part>& offers : offers_) {
      if (target < offers.size()) std::ranges::for_each(offers[target], insert);
    }
  }

  // Adds some of the bounds. Parts are random samples, so with many of them a few will do.
  static void sample(const std::vector<Part>& parts, std::vector<Ticks>& bounds) {
    for (std::size_t part = 0; part < parts.size(); part += parts.size() / 4 + 1) {
      for (const State& state : parts[part]) bounds.push_back(state.bound);
    }
  }

  // The `share` is less than 1.
  static Ticks quantile(std::vector<Ticks>& bounds, double share) {
    const auto cut = bounds.begin() + static_cast<std::ptrdiff_t>(share * bounds.size());
    std::ranges::nth_element(bounds, cut);
    return *cut;
  }

  [[nodiscard]] std::size_t stored() const {
    std::size_t count = 0;
    for (const Part& part : parts_) count += part.size();
    return count;
  }

  // Lowers the limit until about `width_` states are below it.
  void narrow() {
    size_ = stored();
    if (size_ <= width_) return;
    std::vector<Ticks> bounds;
    sample(parts_, bounds);
    if (bounds.empty()) return;
    limit_ = std::min(limit_, quantile(bounds, static_cast<double>(width_) / size_));
    size_ = width_;
  }

  std::vector<Part> parts_;
  tbb::enumerable_thread_specific<std::vector<Part>> offers_;
  Ticks limit_;
  Ticks least_;
  Ticks lowest_limit_ = limit_;  // before each widening
  std::size_t max_offers_;
  std::size_t width_;
  double bytes_;
  double fitting_share_ = 1;  // of the offers, in the last attempt to advance
  std::size_t size_ = 0;
  std::size_t threads_ = threads_at_hand();
  const StopCheck& stop_;
};

}  // namespace flowlag
