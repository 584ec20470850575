// One doll (see dolls.hpp), solved by dynamic programming over the node and the set of jobs done.
//
// Where more than `width` states are left, the length up to which the doll is solved is lowered
// instead. That still proves a floor: every path that was dropped is at least as long.
#pragma once

#include <algorithm>
#include <atomic>
#include <bit>

#include <tbb/parallel_for.h>

#include "bounds/doll_rules.hpp"
#include "bounds/expiry.hpp"

namespace flowlag {

template <typename Set>
class Doll {
 public:
  Doll(const Problem& problem, const Outlook& outlook, const Lanes& lanes, const StopCheck& stop)
      : problem_(problem), outlook_(outlook), lanes_(lanes), stop_(stop) {}

  struct Floor {
    Ticks length = 0;    ///< no path of the doll is shorter; void if stopped
    bool exact = false;  ///< and one is that long
  };

  Floor solve(int first_layer, std::size_t width) {
    first_layer_ = first_layer;
    width_ = width;
    start();
    const Expiry expiry(outlook_, lanes_.spans, first_layer, stop_);
    for (int position = first_layer; position < problem_.size(); ++position) {
      if (narrow() == 0 || stop_()) return {limit_, false};
      while (!advance(position, expiry)) limit_ = least_ + (limit_ - least_) / 4 * 3;
    }
    Floor floor{limit_, false};
    for (const Part& part : parts_) {
      for (const Entry& state : part) floor = {std::min(floor.length, state.length), true};
    }
    return floor;
  }

 private:
  // States are spread over parts by their hash, so that threads merge equal ones without locks,
  // each part in a table that stays in cache.
  static constexpr std::size_t states_per_part = 2048;
  static constexpr std::size_t max_parts = 128;
  // A layer may make this many offers per unit of width before it is retried with a lower limit.
  static constexpr std::size_t offers_per_width = 6;

  struct Entry {
    Set done;
    Ticks length = 0;
    Ticks bound = 0;
    NodeId node = 0;
    std::uint32_t hash = 0;
  };
  using Part = std::vector<Entry>;

  static std::uint32_t hash_of(const Set& done, NodeId node) {
    std::uint64_t hash = node;
    for (const std::uint64_t word : done.words) {
      hash = (hash * 0x2545f4914f6cdd1dU ^ word ^ word >> 32U) * 0x9e3779b97f4a7c15U;
    }
    return static_cast<std::uint32_t>(hash >> 32U);
  }

  void start() {
    const std::vector<Ticks>& so_far = outlook_.network().layers[first_layer_].so_far;
    parts_.resize(1);
    parts_[0].clear();
    limit_ = outlook_.network().longest() + 1;
    least_ = limit_;
    for (NodeId node = 0; node < so_far.size(); ++node) {
      const Ticks bound = so_far[node] + outlook_.to_go(first_layer_)[node];
      least_ = std::min(least_, bound);
      if (bound < limit_) parts_[0].push_back({{}, so_far[node], bound, node, 0});
    }
  }

  // Lowers the limit until at most `width_` states are below it, and returns how many are.
  std::size_t narrow() {
    size_ = 0;
    for (const Part& part : parts_) size_ += part.size();
    if (size_ > width_) {
      // Parts are random samples, so with many of them a few tell the quantile.
      bounds_.clear();
      for (std::size_t part = 0; part < parts_.size(); part += parts_.size() / 8 + 1) {
        for (const Entry& state : parts_[part]) bounds_.push_back(state.bound);
      }
      const auto cut =
          bounds_.begin() + static_cast<std::ptrdiff_t>(bounds_.size() * width_ / size_);
      std::nth_element(bounds_.begin(), cut, bounds_.end());
      if (cut != bounds_.end()) limit_ = std::min(limit_, *cut);
      size_ = width_;
    }
    return size_;
  }

  // Replaces the states by those after `position`. False if there would be too many.
  bool advance(int position, const Expiry& expiry) {
    const DollRules<Set> rules(
        problem_, outlook_, lanes_, first_layer_, position,
        [&](TypeId type) { return expiry.least_length_after(position, type) >= limit_; });
    const std::size_t sources = parts_.size();
    const std::size_t part_size =
        size_ < 4 * states_per_part ? states_per_part / 4 : states_per_part;
    const std::size_t targets = std::min(max_parts, std::bit_ceil(size_ / part_size + 1));
    offers_.resize(std::max(offers_.size(), sources * targets));
    std::atomic<std::size_t> offered = 0;
    const std::size_t max_offers = offers_per_width * width_;
    tbb::parallel_for(std::size_t{0}, sources, [&](std::size_t source) {
      const auto row = std::span(offers_).subspan(source * targets, targets);
      for (Part& offers : row) offers.clear();
      constexpr std::size_t batch = 128;  // states between two looks at the limits
      for (std::span<const Entry> rest = parts_[source];
           !rest.empty() && offered <= max_offers && !stop_();) {
        const auto states = rest.first(std::min(batch, rest.size()));
        rest = rest.subspan(states.size());
        std::size_t count = 0;
        for (const Entry& state : states) count += expand(state, position, rules, row);
        offered += count;
      }
    });
    if (offered > max_offers) return false;
    parts_.resize(targets);
    tbb::parallel_for(std::size_t{0}, targets,
                      [&](std::size_t target) { merge(target, sources, targets); });
    return true;
  }

  // Returns the number of offers made.
  std::size_t expand(const Entry& state, int position, const DollRules<Set>& rules,
                     std::span<Part> offers) const {
    if (state.bound >= limit_) return 0;
    std::size_t count = 0;
    const auto charge = rules.charge(state.done);
    const Ticks* const to_go = outlook_.to_go(position + 1).data();
    const Ticks limit = limit_;
    for (const Outlook::Edge& edge : outlook_.edges(position, state.node)) {
      const Ticks length = state.length + edge.length - rules.credit(edge.type);
      if (length + to_go[edge.head] + rules.least_charge_after(charge, edge.type) >= limit) break;
      const Ticks bound = length + to_go[edge.head] + rules.charge_after(charge, edge.type);
      if (bound >= limit) continue;
      if (const std::optional<Set> done = rules.place(state.done, edge.type)) {
        const std::uint32_t hash = hash_of(*done, edge.head);
        offers[hash & (offers.size() - 1)].push_back(
            {*done, length, std::max(bound, state.bound), edge.head, hash});
        ++count;
      }
    }
    return count;
  }

  // Keeps the shortest of the offers with the same set and node.
  void merge(std::size_t target, std::size_t sources, std::size_t targets) {
    std::size_t count = 0;
    for (std::size_t source = 0; source < sources; ++source)
      count += offers_[source * targets + target].size();
    std::vector<std::uint32_t> table(std::bit_ceil(2 * count + 1));  // index in the part, from 1
    Part& part = parts_[target];
    part.clear();
    for (std::size_t source = 0; source < sources; ++source) {
      for (const Entry& offer : offers_[source * targets + target]) {
        for (std::size_t probe = offer.hash / max_parts;; ++probe) {
          std::uint32_t& slot = table[probe & (table.size() - 1)];
          if (slot == 0) {
            part.push_back(offer);
            slot = static_cast<std::uint32_t>(part.size());
            break;
          }
          if (Entry& state = part[slot - 1]; state.node == offer.node && state.done == offer.done) {
            if (offer.length < state.length) state = offer;
            break;
          }
        }
      }
    }
  }

  const Problem& problem_;
  const Outlook& outlook_;
  const Lanes& lanes_;
  const StopCheck& stop_;
  std::size_t width_ = 0;
  int first_layer_ = 0;
  Ticks least_ = 0;  // the bound at the start
  Ticks limit_ = 0;  // paths this long are not followed
  std::size_t size_ = 0;
  std::vector<Part> parts_;
  std::vector<Part> offers_;  // per source part and target part
  std::vector<Ticks> bounds_;
};

}  // namespace flowlag
