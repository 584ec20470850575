// A book's states, rounded down to points: a row is a moment of machine 1, and a backlog counts the
// columns, or moments of machine 2, beyond it. A move starts at a point's own moments and is
// rounded down again, so no point of a sequence is later than its state, and no move dearer than
// its job.
//
// Or else a row is the weight placed, and a column a backlog. A path then pays for machine 1's time
// as it passes, for all jobs that are still open, and so for a whole sequence no more than its
// cost.
#pragma once

#include "check/proof/network.hpp"

namespace flowlag::checker {

class Lattice {
 public:
  struct Shape {
    std::int64_t step = 1;  ///< of open time
    int rows = 1;
    int columns = 1;
    int width = 1;                                  ///< the most backlogs of a row
    std::optional<Moment> last_end = std::nullopt;  ///< no sequence of interest ends later
    bool by_weight = false;
  };

  /// With one of the book's jobs for each of the multipliers' types.
  Lattice(const Book& book, Vector<Order> types, const Shape& shape,
          const Multipliers& multipliers);

  [[nodiscard]] const Book& book() const { return book_; }
  [[nodiscard]] const Order& order(int id) const { return types_[id]; }

  /// What a path has paid beyond the cost of its prefix, if that leaves so much weight open.
  [[nodiscard]] Int prepaid(int layer, Int open_weight, Moment end1) const {
    if (!shape_.by_weight || layer <= front() || layer == std::ssize(book_.jobs)) return 0;
    return (book_.objective == Book::makespan ? 1 : open_weight) * narrow(end1);
  }

  /// The flat network of what is left below the limit.
  [[nodiscard]] Network filter(Int limit) const;

 private:
  struct Point {
    int row = 0;
    int backlog = 0;

    bool operator==(const Point&) const = default;
  };
  struct Landing {
    int row = 0;
    int column = 0;
    Int cost = far;  // which here, as in the other tables, says that no sequence comes this way
  };

  [[nodiscard]] int front() const { return static_cast<int>(start_.size()) - 1; }
  [[nodiscard]] Point point_at(int row, int column) const;
  [[nodiscard]] Int name(Point point, int count) const;
  [[nodiscard]] Int final_cost(Point point) const;
  [[nodiscard]] std::pair<Point, Int> move(Point from, int id) const;
  [[nodiscard]] Int length(Int cost, int id) const {
    return multipliers_.scale() * cost - multipliers_.of_type(id);
  }

  [[nodiscard]] bool in_front(const Order& job) const {
    return job.position.value_or(front()) < front();
  }

  void find_landings();
  void find_landings_by_weight();
  void find_paths();
  void find_paths(int row, int first, int end);

  const Book& book_;
  Vector<Order> types_;
  Shape shape_;
  const Multipliers& multipliers_;
  Vector<Progress> start_ = book_.fixed_start();
  Point origin_;
  Moment last_rows_ = 0;  // no sequence ends in an earlier row, unless it is the last
  Vector<int> bases_;     // per row, the column of its backlog 0
  Vector<Int> final_costs_;
  Vector<Vector<Landing>> from_rows_;  // per type, if the other machine is free from the start
  Vector<Vector<Landing>> from_columns_;
  Vector<Vector<Int>> to_go_;  // per row and backlog, over any number of jobs
};

}  // namespace flowlag::checker
