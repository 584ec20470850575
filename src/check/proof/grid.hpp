// The length of a sequence, and the bound from shortest paths over cells of backlogs.
#pragma once

#include "check/proof/shop.hpp"

namespace flowlag::checker {

/// Backlogs from `low` to `high`.
struct Range {
  Int low;
  Int high;
};

/// Cells are 2^`bits` wide, but cell `top` has no upper end.
struct Cells {
  std::int64_t bits = 0;
  std::int64_t top = far.value;

  [[nodiscard]] std::int64_t of(Int backlog) const { return std::min(backlog.value >> bits, top); }
  [[nodiscard]] Int start(Int cell) const { return cell * (std::int64_t{1} << bits); }
};

/// The lengths of the moves of any sequence add up to scale * cost - the multipliers of all jobs.
class Multipliers {
 public:
  /// With a multiplier per type, and a slope per layer from 0 to n.
  Multipliers(const Shop& shop, Int scale, Vector<Int> of_type, Vector<Int> slopes);

  void set(Vector<Int> of_type);

  [[nodiscard]] const Shop& shop() const { return shop_; }
  [[nodiscard]] Int scale() const { return scale_; }
  [[nodiscard]] Int of_type(int id) const { return of_type_[id]; }
  [[nodiscard]] Int slope(int layer) const { return slopes_[layer]; }
  /// The least cost of a sequence that has at least this length.
  [[nodiscard]] Int cost_from(Int length) const { return (length + total_).over(scale_); }
  /// The least length that rules out a cost below `cost`.
  [[nodiscard]] Int limit_for(Int cost) const { return (cost - 1) * scale_ - total_ + 1; }

  /// Of a prefix with that length and backlog, which leaves `open[t]` jobs of each type t.
  [[nodiscard]] Int cost_of_prefix(int layer, Int length, Int backlog,
                                   const Vector<int>& open) const;

  /// Of placing a job of the type after `layer` others that leave this backlog.
  [[nodiscard, gnu::always_inline]] Int length(int layer, int id, Int backlog) const {
    const Type& type = shop_.types()[id];
    return scale_ * (shop_.jobs() - layer) * type.delay(backlog) +
           (scale_ + slopes_[layer + 1]) * type.backlog_after(backlog) - slopes_[layer] * backlog -
           of_type_[id];
  }

  /// Calls `visit(length, backlogs)` for each cell that the type reaches from a range: with the
  /// least length of such a move, and the part of the cell that it can reach.
  template <typename Visitor>
  [[gnu::always_inline]] void for_each_move(int layer, int id, Range from, Cells cells,
                                            const Visitor& visit) const {
    const Type& type = shop_.types()[id];
    const Int highest = type.backlog_after(from.high);
    if (from.low == from.high) return visit(length(layer, id, from.low), Range{highest, highest});
    for (Int low = type.backlog_after(from.low); low <= highest;) {
      const Int next = cells.of(low) == cells.top ? highest + 1 : cells.start(cells.of(low) + 1);
      // Up to the release the length falls and the arrival stays; from there on it never falls.
      const Int cheapest = std::max(type.release(), low + type.p1 - type.load2());
      visit(length(layer, id, std::clamp(cheapest, from.low, from.high)),
            Range{low, std::min(highest, next - 1)});
      low = next;
    }
  }

 private:
  const Shop& shop_;
  Int scale_;
  Vector<Int> of_type_;
  Vector<Int> slopes_;
  Int total_;
};

class Grid {
 public:
  Grid(const Multipliers& multipliers, Cells cells);

  /// No sequence goes on from that layer and backlog with less length.
  [[nodiscard]] Int to_go(int layer, Int backlog) const {
    return to_go_[layer][cells_.of(backlog)];
  }

 private:
  Cells cells_;
  Vector<Vector<Int>> to_go_;
};

}  // namespace flowlag::checker
