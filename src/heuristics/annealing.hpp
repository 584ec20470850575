// Simulated annealing for order books, by moving one job or swapping two. Dates and closures leave
// no shortcut to a move's price, so it is found by timing the jobs anew, as far as they change.
//
// A cooling works on one segment, and is undone unless the whole sequence is no worse for it. Its
// moves keep to a window that slides along the segment. They are timed a little beyond the window
// and priced from there, so that their work does not grow with the book.
//
// A job that misses its due date by a minute may lose a weekend, or count in full. Such cliffs
// would freeze the choice of late jobs while the heat still keeps the others loosely packed. So a
// cooling starts with a ramp in place of each cliff, and makes it ever steeper.
#pragma once

#include "heuristics/move.hpp"
#include "heuristics/quick_timing.hpp"
#include "model/parameters.hpp"
#include "model/random.hpp"
#include "model/stop.hpp"

namespace flowlag {

struct CoolingPlan {
  Effort per_job = 0;
  double heat = 0;        ///< the first temperature, as a cost; 0 for a descent
  double coldest = 0;     ///< the last
  double ramp = 0;        ///< its first length, in open time
  double slack = 0;       ///< a move is not timed if a guess has it lose so much more than it may
  double cost_price = 1;  ///< what a unit of the objective counts for,
  double end_price = 0;   ///< and one of total completion time
};

class Annealing {
 public:
  /// The sequence must keep the precedences.
  Annealing(const Model& model, const Parameters& parameters, const QuickTiming& timing,
            Random& random, Sequence sequence);

  /// Of the free positions from `first` up to `end`.
  void cool(int first, int end, const CoolingPlan& cooling, const StopCheck& stop);

  [[nodiscard]] const Sequence& sequence() const { return order_; }

 private:
  struct Slot : QuickTiming::Slot {
    double cost = 0;  // of the job before it alone
  };
  // What it costs if a machine is free a unit of time later.
  struct DelayPrices {
    double machine1 = 0;
    double machine2 = 0;
  };
  struct Window {
    int first = 0;
    int end = 0;
    int edge = 0;  // up to which moves are timed
  };

  [[nodiscard]] Slot slot_after(const Slot& before, JobId id, int position) const;
  [[nodiscard]] double cost_of(JobId id, const QuickTiming::Slot& slot, int position) const;
  void retime(int first, int end);
  void price_delays(int first, int end);
  /// The objective and the total completion time of the jobs from a position on.
  [[nodiscard]] std::pair<double, double> totals(int first) const;
  void slide_to(const Window& window);
  [[nodiscard]] bool is_hopeless(const Move& move, double tolerance) const;
  /// Returns how many jobs it has timed.
  int try_move(const Window& window, double temperature);

  const Model& model_;
  const Parameters& parameters_;
  const QuickTiming& timing_;
  Random& random_;
  Sequence order_;
  std::vector<Slot> slots_;  // per layer, as are the next two
  std::vector<Slot> trial_;
  std::vector<DelayPrices> delay_prices_;
  std::vector<double> slopes_;  // per job, of its ramp
  CoolingPlan cooling_;
  Time ramp_ = 0;
};

}  // namespace flowlag
