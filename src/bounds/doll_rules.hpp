// What one doll (see dolls.hpp) allows and charges at one position.
//
// A job is optional if the network can place it before the doll's first layer m. Exactly m jobs
// came before, so a path must skip exactly that many, all of them optional. A state's set holds the
// jobs that it has placed or skipped, and a job counts as skipped as soon as it can no longer be
// placed, which lets states merge.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "bounds/lanes.hpp"
#include "bounds/outlook.hpp"

namespace flowlag {

template <typename Set>
class DollRules {
 public:
  /// The lateness that a state's open jobs have gathered since layer m, if it skips the latest.
  struct Charge {
    Ticks total = 0;
    Ticks highest_optional = 0;  ///< of the optional jobs in the total, or more if none is skipped
  };

  /// `expired(type)` tells whether a type has no useful arc after `position`.
  template <typename Expired>
  DollRules(const Problem& problem, const Outlook& outlook, const Lanes& lanes, int first_layer,
            int position, const Expired& expired)
      : types_(problem.type_count()), lateness_(lanes.count), settled_(position + 1) {
    for (TypeId id = 0; id < problem.type_count(); ++id) {
      const Span span = lanes.spans[id];
      if (span.last < position) settled_ -= problem.types()[id].count;
      if (span.last < position || span.first > position) continue;
      const bool ending = span.last == position || expired(id);
      Type& type = types_[id];
      type.credit = outlook.lateness(first_layer)[id];
      type.lateness = outlook.lateness(position + 1)[id] - type.credit;
      type.optional = span.first < first_layer;
      for (const int lane : lanes.of_type[id]) {
        type.lanes.add(lane);
        lateness_[lane] = type.lateness;
        if (type.optional && type.lateness > 0) late_optional_.push_back(lane);
      }
      if (type.lateness > 0) late_ = late_ | type.lanes;
      if (type.optional) optional_ = optional_ | type.lanes;
      if (ending) ending_ = ending_ | type.lanes;
      if (span.last == position) freed_ = freed_ | type.lanes;
    }
    std::sort(late_optional_.begin(), late_optional_.end(),
              [&](int a, int b) { return lateness_[a] > lateness_[b]; });
  }

  /// How many more jobs a state with this set, before the position, must skip.
  [[nodiscard]] int skips_left(const Set& done) const { return settled_ - 1 - done.size(); }

  [[nodiscard]] Charge charge(const Set& done) const {
    Charge charge;
    int skips = skips_left(done);
    ((skips == 0 ? late_ : late_ - optional_) - done).for_each([&](std::size_t lane) {
      charge.total += lateness_[lane];
    });
    if (skips == 0) return {charge.total, no_path};
    if (skips >= (optional_ - done).size()) return charge;
    for (const int lane : late_optional_) {
      const int open = done.has(lane) ? 0 : 1;
      skips -= open;
      const Ticks lateness = lateness_[lane] * (open & (skips < 0 ? 1 : 0));
      charge.total += lateness;
      charge.highest_optional = std::max(charge.highest_optional, lateness);
    }
    return charge;
  }

  /// What is left of the charge after placing `type`. A job that was to be skipped hands that on.
  [[nodiscard]] Ticks charge_after(const Charge& charge, TypeId id) const {
    const Type& type = types_[id];
    return charge.total -
           (type.optional ? std::min(type.lateness, charge.highest_optional) : type.lateness);
  }

  /// At most that, and ordered like the outlook's edges when added to their lengths.
  [[nodiscard]] Ticks least_charge_after(const Charge& charge, TypeId id) const {
    return charge.total - types_[id].lateness;
  }

  /// The lateness at layer m, which the doll's lengths leave out.
  [[nodiscard]] Ticks credit(TypeId id) const { return types_[id].credit; }

  /// The set after placing `type`, unless no job of it is left or the skips cannot come out even.
  [[nodiscard]] std::optional<Set> place(const Set& done, TypeId id) const {
    const Set open = types_[id].lanes - done;
    if (open.empty()) return std::nullopt;
    const Set placed = done | open.lowest();
    if (!(ending_ - placed - optional_).empty()) return std::nullopt;
    const Set next = placed | ending_;
    const int skips = settled_ - next.size();
    if (skips < 0 || skips > (optional_ - next).size()) return std::nullopt;
    return next - freed_;
  }

 private:
  struct Type {
    Set lanes;
    Ticks credit = 0;
    Ticks lateness = 0;
    bool optional = false;
  };

  std::vector<Type> types_;
  std::vector<Ticks> lateness_;     // per lane
  std::vector<int> late_optional_;  // lanes, the latest first
  Set late_;
  Set optional_;
  Set ending_;   // to be placed now or skipped
  Set freed_;    // lanes that other jobs may take next
  int settled_;  // the jobs up to and with this position, less those that have left their lanes
};

}  // namespace flowlag
