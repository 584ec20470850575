#include "network/lattice_ascent.hpp"

#include <bit>

#include "network/row_kernels.hpp"

namespace flowlag {
namespace {

// In open time: how far the moments of each machine should reach, and the backlogs.
struct Extent {
  Time rows = 0;
  Time columns = 0;
  Time width = 0;
  Time band = 0;
  Time unit = 0;           // a common factor of the times
  bool by_weight = false;  // and then the rows are a count
};

// In ticks, so that no path over so many rows and columns can overflow.
Ticks largest_cost(const Model& model, double moments) {
  return (Ticks{1} << 56) / static_cast<Ticks>(moments) / (model.size() + 1);
}

Extent extent_of(const Model& model, const Sequence& best, const LatticeParameters& parameters) {
  const Book& book = *model.book();
  const Calendar& hours2 = book.hours2();
  const Ends start = model.after(model.first_jobs()).ends();
  const Time origin2 = hours2.work_until(std::min(start.machine1, start.machine2));
  Extent extent{.band = hours2.work_until(start.machine2) - origin2};
  extent.unit = start.machine2 - start.machine1;
  Time capped = extent.band;   // no backlog is higher, if each job has a max_lag
  Time drained = extent.band;  // nor than this, if none adds to it
  Time longest = 0;
  State state = model.start();
  for (int position = 0; position < model.size(); ++position) {
    const Order& job = model.order(model.type_of(best[position]));
    state = model.append(state, model.type_of(best[position]), position);
    if (position < model.first_free()) continue;
    const auto [end1, end2] = state.ends();
    extent.band = std::max(extent.band, hours2.work_until(end2) - hours2.work_until(end1));
    capped = std::max(capped, std::min(unbounded, job.max_lag + job.p2));
    const bool adds = job.setup2 + job.p2 > job.setup1 + job.p1 || !book.always_open();
    drained = std::max(drained, adds ? unbounded : job.lag + job.p2);
    longest = std::max(longest, job.setup2 + job.p2);
    for (const Time time : {job.setup1, job.p1, job.lag, job.setup2, job.p2,
                            job.max_lag == unbounded ? 0 : job.max_lag,
                            std::max<Time>(0, job.release - start.machine1)})
      extent.unit = std::gcd(extent.unit, time);
  }
  const auto times = [](double factor, Time time) {
    return static_cast<Time>(factor * static_cast<double>(time));
  };
  const bool makespan = book.objective() == Objective::makespan;
  const Time work2 = hours2.work_until(state.ends().machine2) - origin2;
  extent.columns = makespan ? work2 : times(parameters.reach, work2) + longest;
  const Time last = std::min(last_end1(model), hours2.moment_of(origin2 + extent.columns));
  extent.rows = book.hours1().work_until(std::max(last, state.clock)) -
                book.hours1().work_until(start.machine1);
  extent.width = std::min({extent.columns, capped, drained});
  extent.band = std::min(extent.width, times(parameters.band, extent.band));
  extent.unit = book.always_open() ? std::max<Time>(1, extent.unit) : 1;
  return extent;
}

// The size of a lattice with a given step.
struct Sizes {
  Sizes(const Model& model, const Extent& extent, Time step) {
    const auto count = [&](Time time) {
      return std::floor(static_cast<double>(time) / static_cast<double>(step)) + 1;
    };
    width = count(extent.width);
    band = count(extent.band);
    rows = extent.by_weight ? static_cast<double>(extent.rows) : count(extent.rows);
    columns = extent.by_weight ? width : count(extent.columns);
    // The later rows have fewer columns left, unless machine 2 has other hours.
    const bool tapers = model.book()->same_hours() && !extent.by_weight;
    points = rows * std::min(width, columns - (tapers ? rows / 2 : 0));
  }

  [[nodiscard]] double bytes(double types) const {
    constexpr double per_landing = 40;  // with what both kinds of paths keep for it
    return (points + rows) * sizeof(Ticks) + rows * band * sizeof(float) +
           (rows + columns) * types * per_landing;
  }

  double rows, columns, width, band, points;
};

// Null if memory or the range of numbers allows none.
std::optional<std::pair<LatticeShape, Sizes>> finest_shape(const Model& model, const Extent& extent,
                                                           const LatticeParameters& limits,
                                                           double bytes, bool rough) {
  const double types = model.type_count();
  const double most_moves =
      std::min(limits.most_moves, limits.moves_per_set * (limits.least_sets + model.set_count()));
  for (Time step = extent.unit;; step += (step / extent.unit / 8 + 1) * extent.unit) {
    const Sizes sizes(model, extent, step);
    const double moments = sizes.rows + sizes.columns;
    const bool slow = (sizes.band + limits.row_points) * sizes.rows * types > limits.rough_moves;
    // With longer steps, few jobs leave their rows.
    const bool fine = static_cast<double>(step) < limits.rough_step * model.mean_operation();
    if (sizes.bytes(types) <= bytes && moments <= limits.most_moments &&
        sizes.points * types <= most_moves &&
        sizes.rows * sizes.band * types <= limits.band_share * most_moves &&
        model.most_cost_per_job() <= largest_cost(model, moments) && !(rough && slow && fine)) {
      return {{{step, static_cast<int>(sizes.rows), static_cast<int>(sizes.columns),
                static_cast<int>(sizes.width), unbounded, extent.by_weight},
               sizes}};
    }
    if (step > std::max(extent.rows, extent.columns)) return std::nullopt;
  }
}

}  // namespace

std::unique_ptr<LatticeAscent> LatticeAscent::fitted(const Model& model, const Sequence& best,
                                                     const Parameters& parameters, double bytes,
                                                     Time coarser, std::span<const double> point,
                                                     const StopCheck& stop) {
  const bool rough = coarser == unbounded;
  if (model.later_jobs().empty()) return nullptr;
  const LatticeParameters& limits = parameters.lattice;
  const Extent by_time = extent_of(model, best, limits);
  Extent by_weight = by_time;
  by_weight.by_weight = true;
  by_weight.rows = weight_rows(model);
  const Time time_rows = by_time.rows / by_time.unit;
  auto fit =
      static_cast<double>(by_weight.rows) <=
              std::min(limits.most_moments, limits.weight_rows * static_cast<double>(time_rows))
          ? finest_shape(model, by_weight, limits, bytes, rough)
          : std::nullopt;
  if (!fit) fit = finest_shape(model, by_time, limits, bytes, rough);
  if (!fit) return nullptr;
  auto& [shape, sizes] = *fit;
  if (static_cast<double>(shape.step) > model.mean_operation() && model.size() > max_row_size)
    return nullptr;  // it would be weak, and not enumerated
  if (shape.step >= coarser) return nullptr;
  const Ticks largest = largest_cost(model, sizes.rows + sizes.columns);
  int scale_bits = safe_scale_bits(model);
  while (scale_bits > 0 && model.most_cost_per_job() > largest >> scale_bits) --scale_bits;
  if (scale_bits < 0) return nullptr;
  if (model.book()->objective() == Objective::makespan && !shape.by_weight)
    shape.last_end = model.after(best).cost;
  Lattice lattice(model, shape, stop);
  if (stop()) return nullptr;
  auto ascent =
      std::make_unique<LatticeAscent>(model, best, parameters, std::move(lattice),
                                      static_cast<int>(sizes.band) + 1, scale_bits, point, stop);
  return stop() ? nullptr : std::move(ascent);
}

LatticeAscent::LatticeAscent(const Model& model, const Sequence& best, const Parameters& parameters,
                             Lattice lattice, int band, int scale_bits,
                             std::span<const double> point, const StopCheck& stop)
    : model_(model),
      parameters_(parameters),
      lattice_(std::move(lattice)),
      exact_(lattice_, model.type_count(), Ticks{1} << scale_bits, lattice_.shape().width, stop),
      steering_(std::in_place, lattice_, model.type_count(), 1.0F, band, stop),
      band_(band),
      highest_([&] {
        std::vector<Time> highest(model.type_count());  // 0 for the jobs at the front
        for (const JobId job : model.later_jobs()) {
          if (stop()) break;
          highest[model.type_of(job)] =
              std::min(model.most_cost_per_job(), highest_multiplier(lattice_, model.type_of(job)));
        }
        return highest;
      }()),
      volume_(model, first_point(best, point),
              point.empty() ? parameters.ascent.first_pace : parameters.lattice.fine_pace,
              parameters.ascent),
      multipliers_{scale_bits, std::vector<Ticks>(model.size() + 1),
                   std::vector<Ticks>(model.type_count()), 0, &exact_},
      fixed_cost_(static_cast<double>(model.after(model.first_jobs()).cost)) {}

// What a job adds to the best schedule: its own cost, and that of delaying the later ones.
std::vector<Volume::Variable> LatticeAscent::first_point(const Sequence& best,
                                                         std::span<const double> point) const {
  std::vector<Time> ends;
  State state = model_.start();
  for (int position = 0; const JobId job : best)
    ends.push_back((state = model_.append(state, model_.type_of(job), position++)).ends().machine2);
  std::vector<Volume::Variable> variables(model_.type_count());
  const auto delay = static_cast<Time>(2 * model_.mean_operation() + 1);
  double price = 0;  // of a unit of time
  for (int position = model_.size() - 1; position >= model_.first_free(); --position) {
    const TypeId id = model_.type_of(best[position]);
    const auto cost = [&](Time end, bool last) {
      return static_cast<double>(model_.book()->cost(model_.order(id), end, last));
    };
    const auto length = static_cast<double>(model_.types()[id].p1 + model_.types()[id].p2) / 2;
    variables[id] = {cost(ends[position], false) + price * length,
                     -static_cast<double>(model_.most_cost_per_job()),
                     static_cast<double>(highest_[id])};
    if (id < std::ssize(point)) variables[id].start = point[id];
    const bool last = position + 1 == model_.size();
    price += (cost(ends[position] + delay, last) - cost(ends[position], last)) /
             static_cast<double>(delay);
  }
  return variables;
}

std::vector<double> LatticeAscent::violations(std::span<const float> multipliers) const {
  std::vector<double> missing(model_.type_count());
  for (const JobId job : model_.later_jobs()) ++missing[model_.type_of(job)];
  const LatticePaths<float>& paths = *steering_;
  for (Lattice::Point at = lattice_.origin();;) {
    while (at.backlog + 1 < paths.width(at.row) &&
           paths.to_go({at.row, at.backlog + 1}) == paths.to_go(at))
      ++at.backlog;
    float least = paths.length(lattice_.final_cost(at));
    std::optional<TypeId> next;
    for (TypeId id = 0; id < model_.type_count(); ++id) {
      const auto [to, cost] = lattice_.move(at, id);
      if (to.row == at.row || cost == unbounded) continue;
      const float way = paths.length(cost) + paths.to_go(to) - multipliers[id];
      if (way < least) next = id;
      least = std::min(least, way);
    }
    if (!next) return missing;
    --missing[*next];
    at = lattice_.move(at, *next).to;
  }
}

Time LatticeAscent::step(Time target, const StopCheck& stop) {
  const std::vector<float> trial(volume_.trial().begin(), volume_.trial().end());
  steering_->update(trial, stop);
  if (stop()) return bound();
  const std::vector<int> counts = model_.counts();
  const double value = std::inner_product(trial.begin(), trial.end(), counts.begin(),
                                          fixed_cost_ + steering_->to_go(lattice_.origin()),
                                          std::plus(), std::multiplies<double>());
  const auto aim = static_cast<double>(target);
  const bool enough = volume_.observe(value, violations(trial), aim) && value > aim - 1;
  const bool due = std::has_single_bit(static_cast<unsigned>(++steps_)) && steps_ > 8;
  if (!enough && !due && steps_ % parameters_.lattice.exact_period != 0) return bound();
  const double exact = measure(stop);
  // Paths outside the band exploit these multipliers, so the ascent must see them.
  const double loss = volume_.best_value() - exact;
  if (!stop() && band_ < lattice_.shape().width &&
      (enough || !due || steps_ >= parameters_.lattice.exact_period) &&
      loss > std::max(0.5, parameters_.lattice.tolerated_loss * (aim - exact))) {
    band_ += band_ / 2 + 1;
    steering_.emplace(lattice_, model_.type_count(), 1.0F, band_);
    volume_.restart();
  }
  return bound();
}

double LatticeAscent::measure(const StopCheck& stop) {
  Multipliers trial = multipliers_;
  trial.set(model_, volume_.best().empty() ? volume_.trial() : volume_.best());
  for (TypeId id = 0; id < model_.type_count(); ++id) {  // a double may have rounded it up
    const Ticks excess = std::max<Ticks>(0, trial.of_type[id] - highest_[id] * trial.scale());
    trial.of_type[id] -= excess;
    trial.total -= excess * model_.types()[id].count;
  }
  if (trial.of_type != measured_) exact_.update(measured_ = trial.of_type, stop);
  if (stop()) return 0;
  const Ticks ticks = model_.after(model_.first_jobs()).cost * trial.scale() +
                      exact_.to_go(lattice_.origin()) + trial.total;
  if (ticks > bound_) multipliers_ = trial;
  bound_ = std::max(bound_, ticks);
  return trial.cost(ticks);
}

Time LatticeAscent::settle(const StopCheck& stop) {
  measure(stop);
  if (measured_ != multipliers_.of_type) exact_.update(measured_ = multipliers_.of_type, stop);
  return bound();
}

Effort LatticeAscent::step_effort() const {
  const EffortsParameters& efforts = parameters_.efforts;
  return model_.type_count() * (lattice_.shape().rows * efforts.grid_move / 2 +
                                static_cast<double>(steering_->size()) * efforts.grid_arc);
}

}  // namespace flowlag
