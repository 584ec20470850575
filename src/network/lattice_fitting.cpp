#include "network/lattice_fitting.hpp"

#include "network/row_kernels.hpp"

namespace flowlag {
namespace {

// What a lattice should cover, in open time.
struct Extent {
  Time rows = 0;           // machine 1's moments
  Time columns = 0;        // machine 2's
  Time width = 0;          // the backlogs that any sequence can have
  Time band = 0;           // those near the best sequence
  Time unit = 0;           // a common factor of the times
  bool by_weight = false;  // if so, the rows are a count
};

// In ticks, so that no path over so many rows and columns can overflow.
Ticks largest_cost(const Model& model, double moments) {
  return (Ticks{1} << 56) / static_cast<Ticks>(moments) / (model.size() + 1);
}

// Of all that can delay a job that is not fixed at the front.
Time common_unit(const Model& model, Ends start) {
  if (!model.book().always_open()) return 1;
  Time unit = start.machine2 - start.machine1;
  for (const JobId id : model.later_jobs()) {
    const Order& job = model.order(model.type_of(id));
    const Time max_lag = job.max_lag == unbounded ? 0 : job.max_lag;
    const Time wait = std::max<Time>(0, job.release - start.machine1);
    for (const Time time : {job.setup1, job.p1, job.lag, job.setup2, job.p2, max_lag, wait})
      unit = std::gcd(unit, time);
  }
  return std::max<Time>(1, unit);
}

// Backlogs are limited if each job has a max_lag, or if none adds to the backlog that it meets.
Time highest_backlog(const Model& model, Time first_backlog) {
  Time by_max_lags = first_backlog;
  Time by_drift = first_backlog;
  for (const JobId id : model.later_jobs()) {
    const Order& job = model.order(model.type_of(id));
    by_max_lags = std::max(by_max_lags, std::min(unbounded, job.max_lag + job.p2));
    const bool may_add = job.setup2 + job.p2 > job.setup1 + job.p1 || !model.book().always_open();
    by_drift = std::max(by_drift, may_add ? unbounded : job.lag + job.p2);
  }
  return std::min(by_max_lags, by_drift);
}

Time scaled(double factor, Time time) {
  return static_cast<Time>(factor * static_cast<double>(time));
}

Extent extent_of(const Model& model, const Sequence& best, const LatticeParameters& parameters) {
  const Book& book = model.book();
  const Calendar& hours1 = book.hours1();
  const Calendar& hours2 = book.hours2();
  State state = model.after(model.first_jobs());
  const Ends start = state.ends();
  const Time origin2 = hours2.work_until(std::min(start.machine1, start.machine2));
  const Time first_backlog = hours2.work_until(start.machine2) - origin2;

  Time backlog_of_best = first_backlog;  // its highest
  Time longest2 = 0;                     // of the jobs on machine 2
  for (int position = model.first_free(); position < model.size(); ++position) {
    const TypeId id = model.type_of(best[position]);
    state = model.append(state, id, position);
    const auto [end1, end2] = state.ends();
    backlog_of_best = std::max(backlog_of_best, hours2.work_until(end2) - hours2.work_until(end1));
    longest2 = std::max(longest2, model.order(id).setup2 + model.order(id).p2);
  }

  Extent extent;
  // No better schedule ends later if the objective is the makespan. Otherwise one may.
  const Time work2 = hours2.work_until(state.ends().machine2) - origin2;
  const bool makespan = book.objective() == Objective::makespan;
  extent.columns = makespan ? work2 : scaled(parameters.reach, work2) + longest2;
  const Time last1 = std::min(last_end1(model), hours2.moment_of(origin2 + extent.columns));
  extent.rows = hours1.work_until(std::max(last1, state.clock)) - hours1.work_until(start.machine1);
  extent.width = std::min(extent.columns, highest_backlog(model, first_backlog));
  extent.band = std::min(extent.width, scaled(parameters.band, backlog_of_best));
  extent.unit = common_unit(model, start);
  return extent;
}

// The size of a lattice with a given step, in numbers that cannot overflow.
struct Sizes {
  Sizes(const Model& model, const Extent& extent, Time step)
      : step(step),
        rounding(extent.by_weight ? 0 : step - extent.unit),
        by_weight(extent.by_weight) {
    const auto count = [&](Time time) {
      return std::floor(static_cast<double>(time) / static_cast<double>(step)) + 1;
    };
    width = count(extent.width);
    band = count(extent.band);
    rows = by_weight ? static_cast<double>(extent.rows) : count(extent.rows);
    columns = by_weight ? width : count(extent.columns);
    // The later rows have fewer columns left, unless machine 2 has other hours.
    const bool tapers = model.book().same_hours() && !by_weight;
    points = rows * std::min(width, columns - (tapers ? rows / 2 : 0));
  }

  [[nodiscard]] double moments() const { return rows + columns; }
  [[nodiscard]] double bytes(double types) const {
    constexpr double per_landing = 40;  // with what both kinds of paths keep for it
    return (points + rows) * sizeof(Ticks) + rows * band * sizeof(float) +
           moments() * types * per_landing;
  }
  [[nodiscard]] LatticeShape shape() const {
    return {.step = step,
            .rows = static_cast<int>(rows),
            .columns = static_cast<int>(columns),
            .width = static_cast<int>(width),
            .by_weight = by_weight};
  }

  Time step;
  Time rounding;
  bool by_weight;
  double rows, columns, width, band, points;
};

bool is_affordable(const Model& model, const Sizes& sizes, const LatticeParameters& limits,
                   double bytes) {
  const double types = model.type_count();
  const double most_moves =
      std::min(limits.most_moves, limits.moves_per_set * (limits.least_sets + model.set_count()));
  const bool small = sizes.bytes(types) <= bytes && sizes.moments() <= limits.most_moments;
  const bool quick = sizes.points * types <= most_moves &&
                     sizes.rows * sizes.band * types <= limits.band_share * most_moves;
  return small && quick && model.most_cost_per_job() <= largest_cost(model, sizes.moments());
}

// Whether the ascent is quick on it, or its step is so long that few jobs would leave their rows
// with a longer one.
bool is_rough(const Model& model, const Sizes& sizes, const LatticeParameters& limits) {
  const double moves = (sizes.band + limits.row_points) * sizes.rows * model.type_count();
  return moves <= limits.rough_moves ||
         static_cast<double>(sizes.step) >= limits.rough_step * model.mean_operation();
}

std::optional<Sizes> finest_sizes(const Model& model, const Extent& extent,
                                  const LatticeParameters& limits, double bytes, bool rough) {
  // Each step is a multiple of the unit, and about an eighth longer than the last.
  for (Time units = 1;; units += units / 8 + 1) {
    const Sizes sizes(model, extent, units * extent.unit);
    if (is_affordable(model, sizes, limits, bytes) && (!rough || is_rough(model, sizes, limits)))
      return sizes;
    if (sizes.step > std::max(extent.rows, extent.columns)) return std::nullopt;
  }
}

// With the weight as the clock if that needs few enough rows, and else with time.
std::optional<Sizes> best_sizes(const Model& model, const Sequence& best,
                                const LatticeParameters& limits, double bytes, bool rough) {
  const Extent by_time = extent_of(model, best, limits);
  Extent by_weight = by_time;
  by_weight.by_weight = true;
  by_weight.rows = weight_rows(model);
  const Time time_rows = by_time.rows / by_time.unit;
  const double most_rows =
      std::min(limits.most_moments, limits.weight_rows * static_cast<double>(time_rows));
  if (static_cast<double>(by_weight.rows) <= most_rows) {
    if (auto sizes = finest_sizes(model, by_weight, limits, bytes, rough)) return sizes;
  }
  return finest_sizes(model, by_time, limits, bytes, rough);
}

}  // namespace

std::optional<FittedLattice> fit_lattice(const Model& model, const Sequence& best,
                                         const LatticeParameters& parameters, double bytes,
                                         Time coarser) {
  if (model.later_jobs().empty()) return std::nullopt;
  const std::optional<Sizes> sizes =
      best_sizes(model, best, parameters, bytes, coarser == unbounded);
  if (!sizes || sizes->step >= coarser) return std::nullopt;
  // A weak lattice is of use only as the network of an enumeration.
  const bool weak = static_cast<double>(sizes->step) > model.mean_operation();
  if (weak && model.size() > max_row_size) return std::nullopt;

  const Ticks largest = largest_cost(model, sizes->moments());
  int scale_bits = safe_scale_bits(model);
  if (scale_bits < 0) return std::nullopt;
  while (scale_bits > 0 && model.most_cost_per_job() > largest >> scale_bits) --scale_bits;

  LatticeShape shape = sizes->shape();
  if (model.book().objective() == Objective::makespan && !shape.by_weight)
    shape.last_end = model.after(best).cost;
  return FittedLattice{shape, static_cast<int>(sizes->band) + 1, scale_bits, sizes->rounding};
}

}  // namespace flowlag
