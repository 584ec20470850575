// The price bound made smooth, so that a quasi-Newton method can climb it. It proves nothing.
//
// Prices are linear between knots that are a cell apart. A job chooses among starts that are about
// as far apart, and takes each pair of them with a weight that falls exponentially with its payment
// over the `heat`. The gradient is then how much of the time around each knot is taken, less all.
#pragma once

#include <span>

#include "bounds/open_time.hpp"
#include "model/stop.hpp"

namespace flowlag {

class SoftPrices {
 public:
  /// Each machine has so many `knots`, and its price has fallen to 0 a cell after the last.
  SoftPrices(const OpenTime& open, Time cell, std::size_t knots);

  /// `prices` are machine 1's and then machine 2's, per cell of time. It works on all threads, and
  /// is incomplete if stopped.
  double value(std::span<const double> prices, double heat, std::span<double> gradient,
               const StopCheck& stop);

  /// Per job, about where the last value has it run. A job may be torn between two places far
  /// apart, so this is the median.
  [[nodiscard]] const std::vector<double>& middles() const { return middles_; }

  /// The starts that all its values have looked at.
  [[nodiscard]] double work() const { return work_; }
  /// Those that it has listed.
  [[nodiscard]] double starts() const;
  static constexpr double bytes_per_start = 24;

 private:
  // A start on machine 2.
  struct Start {
    float place = 0;  // in cells
    float cost = 0;
    int firsts = 0;  // how many starts on machine 1 are early enough for it
  };
  // A job's starts are listed only as far as it has looked.
  struct Choices {
    std::vector<Start> starts = {};
    Time last = -1;         // of them
    int firsts = 0;         // of that
    Time least_cost = 0;    // from which its costs count
    double late_cost = 0;   // where all time is free
    Time shift = 0;         // by which its starts on machine 1 come sooner, all but the first
    std::size_t reach = 0;  // how many of its starts it looks at; 0 for all that could count
  };
  class Scan;

  void add_start(std::size_t job);

  const OpenTime& open_;
  Time cell_;
  std::size_t knots_;
  std::vector<Choices> jobs_;
  std::vector<double> middles_;
  double work_ = 0;
};

}  // namespace flowlag
