// What one doll (see nest.cpp) under deferral allows and charges at one position.
//
// A job is optional if the network can place it before the doll's first layer m. Exactly m jobs
// came before, so a path must skip exactly that many, all of them optional. A state's set holds the
// jobs that it has placed or skipped, and a job counts as skipped as soon as it can no longer be
// placed, which lets states merge.
#pragma once

#include "network/network.hpp"
#include "search/job_set.hpp"

namespace flowlag {

/// Which bit of a set stands for which job. A job needs one only from the first to the last
/// position at which the network places its type. Before, no path has placed it; after, none can.
/// So jobs far apart share a bit.
struct JobBits {
  JobBits(const Model& model, const Network& network) : spans(network.spans()) {
    std::vector<int> busy_until(model.size(), -1);
    std::vector<TypeId> order(spans.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](TypeId type) { return spans[type].first; });
    for (const TypeId type : order) {
      const int wanted = spans[type].last < 0 ? 0 : model.types()[type].count;
      for (int bit = 0; std::ssize(of_type[type]) < wanted; ++bit) {
        if (busy_until[bit] >= spans[type].first) continue;
        busy_until[bit] = spans[type].last;
        of_type[type].push_back(bit);
        count = std::max(count, bit + 1);
      }
    }
  }

  std::vector<Span> spans;                              ///< per type
  std::vector<std::vector<int>> of_type{spans.size()};  ///< none if the type has no arc
  int count = 0;
};

template <typename Set>
class DollRules {
 public:
  /// The deferral that a state's open jobs have gathered since layer m, if it skips the dearest.
  struct Charge {
    Ticks total = 0;
    Ticks highest_optional = 0;  ///< of the optional jobs in the total, or more if none is skipped
  };

  DollRules(const Model& model, const Potentials& deferral, const JobBits& bits, int first_layer,
            int position)
      : types_(model.type_count()), deferral_(bits.count), settled_(position + 1) {
    for (TypeId id = 0; id < model.type_count(); ++id) {
      const Span span = bits.spans[id];
      if (span.last < position) settled_ -= model.types()[id].count;
      if (span.last < position || span.first > position) continue;
      Type& type = types_[id];
      const int slot = model.types()[id].first_slot;
      type.credit = deferral.unit * deferral.row(first_layer, 0)[slot];
      type.deferral = deferral.unit * deferral.row(position + 1, 0)[slot] - type.credit;
      type.optional = span.first < first_layer;
      for (const int bit : bits.of_type[id]) {
        type.bits.flip(bit);
        deferral_[bit] = type.deferral;
        if (type.optional && type.deferral > 0) deferred_optional_.push_back(bit);
      }
      if (type.deferral > 0) deferred_ = deferred_ | type.bits;
      if (type.optional) optional_ = optional_ | type.bits;
      if (span.last == position) ending_ = ending_ | type.bits;
    }
    std::sort(deferred_optional_.begin(), deferred_optional_.end(),
              [&](int a, int b) { return deferral_[a] < deferral_[b]; });
    for (const int bit : deferred_optional_) deferred_optional_set_.flip(bit);
  }

  [[nodiscard]] Charge charge(const Set& done) const {
    Charge charge;
    // How many more jobs it must skip. Below 0 only at the start, if the network has lost a job;
    // `place` then lets no path on.
    const int skips = std::max(0, settled_ - 1 - done.size());
    ((skips == 0 ? deferred_ : deferred_ - optional_) - done).for_each([&](std::size_t bit) {
      charge.total += deferral_[bit];
    });
    if (skips == 0) return {charge.total, no_path};
    int charged = (deferred_optional_set_ - done).size() - skips;
    for (auto bit = deferred_optional_.begin(); charged > 0; ++bit) {
      const int open = done.has(*bit) ? 0 : 1;
      charged -= open;
      charge.highest_optional = deferral_[*bit];
      charge.total += charge.highest_optional & -open;
    }
    return charge;
  }

  /// What is left of the charge after placing `type`. A job that was to be skipped hands that on.
  [[nodiscard]] Ticks charge_after(const Charge& charge, TypeId id) const {
    const Type& type = types_[id];
    return charge.total -
           (type.optional ? std::min(type.deferral, charge.highest_optional) : type.deferral);
  }

  /// The deferral at layer m, which the doll's lengths leave out.
  [[nodiscard]] Ticks credit(TypeId id) const { return types_[id].credit; }

  /// The set after placing `type`, unless no job of it is left or the skips cannot come out even.
  [[nodiscard]] std::optional<Set> place(const Set& done, TypeId id) const {
    const Set open = types_[id].bits - done;
    if (open.empty()) return std::nullopt;
    const Set placed = done | open.lowest();
    if (!(ending_ - placed - optional_).empty()) return std::nullopt;
    const Set next = placed | ending_;
    const int skips = settled_ - next.size();
    if (skips < 0 || skips > (optional_ - next).size()) return std::nullopt;
    return next - ending_;
  }

 private:
  struct Type {
    Set bits;
    Ticks credit = 0;
    Ticks deferral = 0;
    bool optional = false;
  };

  std::vector<Type> types_;
  std::vector<Ticks> deferral_;         // per bit
  std::vector<int> deferred_optional_;  // bits, the cheapest first
  Set deferred_optional_set_;
  Set deferred_;
  Set optional_;
  Set ending_;   // to be placed now or skipped; other jobs may take their bits next
  int settled_;  // the jobs up to and with this position, less those that have left their bits
};

}  // namespace flowlag
