// The states of an order book, rounded down to finitely many points, with machine 1's time as the
// clock. A row is a moment of machine 1 and a column one of machine 2, a `step` of open time apart.
// A point is a row and a backlog in columns.
//
// A job moves on from a point's own moments, and its ends are rounded down again. So each sequence
// has one path of points, none of which is later than its true state, and no move costs more than
// its job truly does (see book.hpp). With a step of 1 the two are the same.
//
// If nothing depends on the date, the weight placed can be the clock instead. A row is then a
// weight, and a column a backlog. A move pays for machine 1's time on behalf of all jobs that are
// still open, as in the plain problem. Under the makespan a row is a position, and that time is
// paid once.
#pragma once

#include "model/model.hpp"
#include "model/stop.hpp"

namespace flowlag {

/// Every shape gives a valid bound, since moments beyond the last row or column are rounded down to
/// it.
struct LatticeShape {
  Time step = 1;
  int rows = 1;
  int columns = 1;
  int width = 1;              ///< the most backlogs of a row
  Time last_end = unbounded;  ///< a makespan that no wanted sequence passes
  bool by_weight = false;     ///< with as many rows as `weight_rows`, and columns as the width
};

class Lattice {
 public:
  struct Point {
    int row = 0;
    int backlog = 0;
  };
  /// Where a job ends if only one machine holds it up, and its cost: `unbounded` if no sequence can
  /// make such a move. If both do, it ends at the later of the two.
  struct Landing {
    int row = 0;
    int column = 0;
    Time cost = unbounded;
  };
  struct Move {
    Point to;
    Time cost = unbounded;
  };

  /// It starts after the jobs that are fixed at the front. If stopped, it is of no use.
  Lattice(const Model& model, const LatticeShape& shape, const StopCheck& stop);

  [[nodiscard]] const LatticeShape& shape() const { return shape_; }
  [[nodiscard]] Point origin() const { return origin_; }
  /// The column of a row's backlog 0.
  [[nodiscard]] int base(int row) const { return bases_[row]; }
  [[nodiscard]] int width(int row) const {
    return std::min(shape_.width, shape_.columns - base(row));
  }
  [[nodiscard]] Point point_at(int row, int column) const {
    return {row, std::min(column - base(row), shape_.width - 1)};
  }
  [[nodiscard]] const Landing& from_row(int row, TypeId id) const {
    return from_rows_[row_entry(row, id)];
  }
  [[nodiscard]] std::span<const Landing> from_columns(TypeId id) const { return from_columns_[id]; }

  /// What a move from the row costs beyond its column's landing.
  [[nodiscard]] Time toll(int row, TypeId id) const {
    return shape_.by_weight ? from_row(row, id).cost - from_columns_[id][0].cost : 0;
  }
  /// What a path has paid beyond the cost of its prefix, if that leaves so much weight open.
  [[nodiscard]] Time prepaid(int layer, Time open_weight, Time clock) const {
    if (!shape_.by_weight || layer <= std::ssize(fixed_costs_) || layer > last_position_) return 0;
    return makespan_ ? clock : open_weight * clock;
  }

  [[nodiscard]] Move move(Point from, TypeId id) const {
    const Landing& by_row = from_row(from.row, id);
    const Landing& by_column = from_columns_[id][base(from.row) + from.backlog];
    const bool possible = by_row.cost != unbounded;
    if (possible && shape_.by_weight)
      return {{by_row.row, by_column.column}, by_column.cost + toll(from.row, id)};
    const bool machine2_delays = by_column.row > by_row.row || by_column.column > by_row.column;
    if (!possible || !machine2_delays) return {point_at(by_row.row, by_row.column), by_row.cost};
    return {point_at(std::max(by_row.row, by_column.row), by_column.column), by_column.cost};
  }
  /// What a sequence still costs if it ends here; `unbounded` before all its work can be done.
  [[nodiscard]] Time final_cost(Point point) const {
    return point.row < least_last_row_ ? unbounded : final_costs_[base(point.row) + point.backlog];
  }
  /// At a position of the sequence. Jobs that are fixed at the front stay at the origin.
  [[nodiscard]] Move move(Point from, TypeId id, int position) const {
    if (position < std::ssize(fixed_costs_)) return {from, fixed_costs_[position]};
    Move next = move(from, id);
    if (position == last_position_)
      next.cost = std::min(unbounded, next.cost + final_cost(next.to));
    return next;
  }

  /// Of a network's node, with the jobs that have just stayed at the point (see flat.hpp).
  [[nodiscard]] Time place(Point point, int count) const {
    return (Time{point.row} * shape_.width + point.backlog) * (last_position_ + 2) + count;
  }
  /// So that n periods cover all places.
  [[nodiscard]] Time places_per_period() const {
    return (place({shape_.rows, 0}, 0) + last_position_) / (last_position_ + 1);
  }

 private:
  [[nodiscard]] std::size_t row_entry(int row, TypeId id) const {
    return static_cast<std::size_t>(row) * from_columns_.size() + id;
  }
  void land_by_time(const Model& model, Ends start, const StopCheck& stop);
  void land_by_weight(const Model& model, Ends start);

  LatticeShape shape_;
  bool makespan_;
  Point origin_;
  int last_position_;
  int least_last_row_ = 0;
  std::vector<int> bases_;
  std::vector<Landing> from_rows_;                  // per row and type
  std::vector<std::vector<Landing>> from_columns_;  // per type and column
  std::vector<Time> fixed_costs_;
  std::vector<Time> final_costs_;  // per column
};

/// Machine 1 ends no job of any sequence later. It is `unbounded` unless the machine waits only for
/// releases and closures.
[[nodiscard]] Time last_end1(const Model& model);

/// The rows of a lattice whose clock is the weight, or `unbounded` if the book allows none.
[[nodiscard]] Time weight_rows(const Model& model);

}  // namespace flowlag
