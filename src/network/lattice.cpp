#include "network/lattice.hpp"

#include <utility>

#include <tbb/parallel_for.h>

namespace flowlag {
namespace {

// The moments of one machine.
struct Axis {
  const Calendar& hours;
  Time origin;
  Time step;
  int size;
  Time work = hours.work_until(origin);

  [[nodiscard]] int index(Time moment) const {
    return static_cast<int>(std::min<Time>((hours.work_until(moment) - work) / step, size - 1));
  }
  [[nodiscard]] Time moment(int index) const {
    return std::max(origin, hours.moment_of(work + index * step));
  }
};

// The weights of the jobs after the front, in rows. Each counts 1 under the makespan.
struct Weights {
  explicit Weights(const Model& model) : model(model) {
    for (const JobId id : model.later_jobs()) {
      total += of(model.type_of(id));
      unit = std::gcd(unit, of(model.type_of(id)));
    }
  }
  [[nodiscard]] Time of(TypeId id) const {
    return model.book()->objective() == Objective::makespan ? 1 : model.order(id).weight;
  }

  const Model& model;
  Time total = 0;
  Time unit = 0;
};

}  // namespace

Time weight_rows(const Model& model) {
  const Book& book = *model.book();
  const bool makespan = book.objective() == Objective::makespan;
  const State start = model.after(model.first_jobs());
  const Weights weights(model);
  const auto timeless = [&](JobId id) {
    const Order& job = model.order(model.type_of(id));
    return job.release <= start.clock + job.setup1 && job.deadline == unbounded &&
           (makespan || (job.max_lag == unbounded && job.weight > 0));
  };
  return book.always_open() && (makespan || book.objective() == Objective::completion) &&
                 start.backlog >= 0 && std::ranges::all_of(model.later_jobs(), timeless)
             ? weights.total / weights.unit + 1
             : unbounded;
}

Time last_end1(const Model& model) {
  const Calendar& hours = model.book()->hours1();
  Time start = model.after(model.first_jobs()).clock;
  Time work = 0;
  for (const JobId id : model.later_jobs()) {
    const Order& job = model.order(model.type_of(id));
    if (job.max_lag != unbounded || !hours.lets_work_flow()) return unbounded;
    start = std::max(start, job.release);
    work += job.setup1 + job.p1;
  }
  return hours.earliest(work, start).end;
}

Lattice::Lattice(const Model& model, const LatticeShape& shape, const StopCheck& stop)
    : shape_(shape),
      makespan_(model.book()->objective() == Objective::makespan),
      last_position_(model.size() - 1),
      from_rows_(static_cast<std::size_t>(shape.rows) * model.type_count()),
      from_columns_(model.type_count(), std::vector<Landing>(shape.columns)) {
  State state = model.start();
  for (int position = 0; const JobId id : model.first_jobs()) {
    const State next = model.append(state, model.type_of(id), position++);
    fixed_costs_.push_back(next.cost - std::exchange(state, next).cost);
  }
  std::vector<TypeId> types;
  for (const JobId id : model.later_jobs()) types.push_back(model.type_of(id));
  std::ranges::sort(types);
  types.erase(std::unique(types.begin(), types.end()), types.end());
  if (shape.by_weight) {
    land_by_weight(model, types, state.ends());
  } else {
    land_by_time(model, types, state.ends(), stop);
  }
}

// A row's landing is the whole move from its backlog 0.
void Lattice::land_by_weight(const Model& model, std::span<const TypeId> types, Ends start) {
  const auto column_of = [&](Time backlog) {
    return static_cast<int>(std::min<Time>(backlog / shape_.step, shape_.columns - 1));
  };
  bases_.resize(shape_.rows);
  for (int column = 0; column < shape_.columns; ++column)
    final_costs_.push_back(makespan_ ? column * shape_.step : 0);
  origin_ = {0, column_of(start.machine2 - start.machine1)};
  least_last_row_ = shape_.rows - 1;
  const Weights weights(model);
  for (const TypeId id : types) {
    const Order& job = model.order(id);
    const Time work = job.setup1 + job.p1;
    for (Time ready2 = start.machine1; Landing & landing : from_columns_[id]) {
      const auto [end1, end2] = model.book()->after(job, {start.machine1, ready2});
      landing = {0, column_of(end2 - end1),
                 makespan_ ? end1 - start.machine1 - work : job.weight * (end2 - end1)};
      ready2 += shape_.step;
    }
    const Landing& first = from_columns_[id][0];
    const auto rise = static_cast<int>(weights.of(id) / weights.unit);
    for (int row = 0; row + rise < shape_.rows; ++row) {
      const Time open = makespan_ ? 1 : weights.total - row * weights.unit;
      from_rows_[row * from_columns_.size() + id] = {
          row + rise, first.column, first.cost + open * (work + (row == 0 ? start.machine1 : 0))};
    }
  }
}

void Lattice::land_by_time(const Model& model, std::span<const TypeId> types, Ends start,
                           const StopCheck& stop) {
  const Book& book = *model.book();
  const LatticeShape& shape = shape_;
  const Axis rows{book.hours1(), start.machine1, shape.step, shape.rows};
  const Axis columns{book.hours2(), std::min(start.machine1, start.machine2), shape.step,
                     shape.columns};
  for (int row = 0; row < shape.rows; ++row)
    bases_.push_back(row == 0 ? 0 : columns.index(rows.moment(row)));
  for (int column = 0; column < shape.columns; ++column)
    final_costs_.push_back(makespan_ ? columns.moment(column) : 0);
  origin_ = point_at(0, columns.index(start.machine2));
  for (const JobId id : model.later_jobs()) {
    const Order& job = model.order(model.type_of(id));
    least_last_row_ = static_cast<int>(
        std::min<Time>(least_last_row_ + (job.setup1 + job.p1) / shape.step, shape.rows - 1));
  }
  tbb::parallel_for(
      std::size_t{0}, types.size(), [&, latest = last_end1(model)](std::size_t index) {
        if (stop()) return;
        const TypeId id = types[index];
        const Order& job = model.order(id);
        const auto landing = [&](Ends free) {
          const auto [end1, end2] = book.after(job, free);
          const bool possible = end1 <= latest && end2 <= std::min(job.deadline, shape.last_end);
          return Landing{rows.index(end1), columns.index(end2),
                         possible ? book.cost(job, end2, false) : unbounded};
        };
        for (int row = 0; row < shape.rows; ++row)
          from_rows_[row * from_columns_.size() + id] = landing({rows.moment(row), columns.origin});
        for (int column = 0; column < shape.columns; ++column)
          from_columns_[id][column] = landing({rows.origin, columns.moment(column)});
      });
}

}  // namespace flowlag
