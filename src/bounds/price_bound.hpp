// A bound on a book from a price on each machine's time, as Luh and Hoitomt (1993) put one on a job
// shop's. Where the lattice drops "each job once", this drops "one job at a time".
//
// Let each job alone choose where its two blocks start (see open_time.hpp), and pay its cost and
// the price of the time that it takes. The sum of those least payments, less the price of all time,
// is a bound for any prices of 0 or more. Proof: in a schedule no time is taken twice, so the jobs
// pay at most its cost and the price of all time, and none pays less than its least.
//
// It ignores the common order, maximum lags, deadlines and precedences, and is not for the
// makespan.
#pragma once

#include <cmath>
#include <optional>

#include "bounds/open_time.hpp"
#include "model/stop.hpp"

namespace flowlag {

/// Each unit of open time in a machine's k-th slot has the price `of_slot[machine][k]` / `scale`.
/// All later time is free.
struct TimePrices {
  static constexpr std::int64_t most_scale = std::int64_t{1} << 30;
  static constexpr Time most_slot = Time{1} << 40;
  static constexpr Time most_slots = Time{1} << 22;
  static constexpr std::int64_t most_price = std::int64_t{1} << 40;

  Time slot = 1;
  std::int64_t scale = 1;
  std::array<std::vector<std::int64_t>, 2> of_slot = {};
};

struct PriceBound {
  Time cost = 0;
  // The rest only steers.
  double unrounded = -INFINITY;       ///< it may be below 0
  std::vector<double> payments = {};  ///< the least, per job after the fixed front
  double price_of_all = 0;
};

/// In whole numbers, on all threads. Empty if it was stopped.
[[nodiscard]] std::optional<PriceBound> price_bound(const OpenTime& open, const TimePrices& prices,
                                                    const StopCheck& stop);

}  // namespace flowlag
