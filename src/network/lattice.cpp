#include "network/lattice.hpp"

#include "system/tasks.hpp"

namespace flowlag {
namespace {

// The moments of one machine: `size` of them from the `origin` on, a `step` of open time apart.
struct Axis {
  const Calendar& hours;
  Time origin;
  Time step;
  int size;
  Time work_before = hours.work_until(origin);

  // Of the last one that is no later than the given moment.
  [[nodiscard]] int index(Time moment) const {
    const Time steps = (hours.work_until(moment) - work_before) / step;
    return static_cast<int>(std::min<Time>(steps, size - 1));
  }
  [[nodiscard]] Time moment(int index) const {
    return std::max(origin, hours.moment_of(work_before + index * step));
  }
};

// The weights of the jobs that are not fixed at the front. Each counts 1 under the makespan.
struct Weights {
  explicit Weights(const Model& model) : model(model) {
    for (const JobId id : model.later_jobs()) {
      total += of(model.type_of(id));
      per_row = std::gcd(per_row, of(model.type_of(id)));
    }
  }
  [[nodiscard]] Time of(TypeId id) const {
    return model.book().objective() == Objective::makespan ? 1 : model.order(id).weight;
  }

  const Model& model;
  Time total = 0;
  Time per_row = 0;  // their greatest common factor
};

// Each type of the jobs that are not fixed at the front, once.
std::vector<TypeId> later_types(const Model& model) {
  std::vector<TypeId> types;
  for (const JobId id : model.later_jobs()) types.push_back(model.type_of(id));
  std::ranges::sort(types);
  types.erase(std::unique(types.begin(), types.end()), types.end());
  return types;
}

}  // namespace

Time weight_rows(const Model& model) {
  const Book& book = model.book();
  const bool makespan = book.objective() == Objective::makespan;
  const bool ignores_due_dates = makespan || book.objective() == Objective::completion;
  const State start = model.after(model.first_jobs());
  if (!book.always_open() || !ignores_due_dates || start.backlog < 0) return unbounded;
  for (const JobId id : model.later_jobs()) {
    const Order& job = model.order(model.type_of(id));
    const bool has_date = job.release > start.clock + job.setup1 || job.deadline != unbounded;
    if (has_date) return unbounded;
    // Under weights, a move's cost splits into a part per row and one per column only if machine 1
    // never idles. And each job must lead to a later row.
    if (!makespan && (job.max_lag != unbounded || job.weight == 0)) return unbounded;
  }
  const Weights weights(model);
  return weights.total / weights.per_row + 1;
}

// At worst, all the work starts after the last release.
Time last_end1(const Model& model) {
  const Calendar& hours = model.book().hours1();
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
      makespan_(model.book().objective() == Objective::makespan),
      last_position_(model.size() - 1),
      from_rows_(static_cast<std::size_t>(shape.rows) * model.type_count()),
      from_columns_(model.type_count(), std::vector<Landing>(shape.columns)) {
  State state = model.start();
  for (int position = 0; position < model.first_free(); ++position) {
    const State next = model.append(state, model.type_of(model.fixed_order()[position]), position);
    fixed_costs_.push_back(next.cost - state.cost);
    state = next;
  }
  if (shape.by_weight) {
    land_by_weight(model, state.ends());
  } else {
    land_by_time(model, state.ends(), stop);
  }
}

// A column's landing has the part of a move's cost that depends on the backlog. A row's landing is
// the whole move from its backlog 0.
void Lattice::land_by_weight(const Model& model, Ends start) {
  const auto column_of = [&](Time backlog) {
    return static_cast<int>(std::min<Time>(backlog / shape_.step, shape_.columns - 1));
  };
  bases_.resize(shape_.rows);
  for (int column = 0; column < shape_.columns; ++column)
    final_costs_.push_back(makespan_ ? column * shape_.step : 0);
  origin_ = {0, column_of(start.machine2 - start.machine1)};
  least_last_row_ = shape_.rows - 1;

  const Weights weights(model);
  for (const TypeId id : later_types(model)) {
    const Order& job = model.order(id);
    const Time work = job.setup1 + job.p1;
    for (int column = 0; column < shape_.columns; ++column) {
      const Ends free{start.machine1, start.machine1 + column * shape_.step};
      const auto [end1, end2] = model.book().after(job, free);
      const Time idle_time = end1 - start.machine1 - work;
      const Time backlog = end2 - end1;
      const Time cost = makespan_ ? idle_time : job.weight * backlog;
      from_columns_[id][column] = {0, column_of(backlog), cost};
    }

    const Landing& without_backlog = from_columns_[id][0];
    const auto rise = static_cast<int>(weights.of(id) / weights.per_row);
    for (int row = 0; row + rise < shape_.rows; ++row) {
      const Time open_weight = makespan_ ? 1 : weights.total - row * weights.per_row;
      // The first move also pays for the time before the origin.
      const Time delay = work + (row == 0 ? start.machine1 : 0);
      from_rows_[row_entry(row, id)] = {row + rise, without_backlog.column,
                                        without_backlog.cost + open_weight * delay};
    }
  }
}

// A row's landing is the move if machine 2 is free from the start, and a column's if machine 1 is.
void Lattice::land_by_time(const Model& model, Ends start, const StopCheck& stop) {
  const Book& book = model.book();
  const Axis rows{book.hours1(), start.machine1, shape_.step, shape_.rows};
  const Axis columns{book.hours2(), std::min(start.machine1, start.machine2), shape_.step,
                     shape_.columns};
  for (int row = 0; row < shape_.rows; ++row)
    bases_.push_back(row == 0 ? 0 : columns.index(rows.moment(row)));
  for (int column = 0; column < shape_.columns; ++column)
    final_costs_.push_back(makespan_ ? columns.moment(column) : 0);
  origin_ = point_at(0, columns.index(start.machine2));

  Time least_rise = 0;  // in rows, of all jobs together
  for (const JobId id : model.later_jobs()) {
    const Order& job = model.order(model.type_of(id));
    least_rise += (job.setup1 + job.p1) / shape_.step;
  }
  least_last_row_ = static_cast<int>(std::min<Time>(least_rise, shape_.rows - 1));

  const Time latest_end1 = last_end1(model);
  const auto landing = [&](const Order& job, Ends free) {
    const auto [end1, end2] = book.after(job, free);
    const bool possible = end1 <= latest_end1 && end2 <= std::min(job.deadline, shape_.last_end);
    const Time cost = possible ? book.cost(job, end2, false) : unbounded;
    return Landing{rows.index(end1), columns.index(end2), cost};
  };
  const std::vector<TypeId> types = later_types(model);
  for_each_task(types.size(), [&](std::size_t index) {
    if (stop()) return;
    const TypeId id = types[index];
    const Order& job = model.order(id);
    for (int row = 0; row < shape_.rows; ++row)
      from_rows_[row_entry(row, id)] = landing(job, {rows.moment(row), columns.origin});
    for (int column = 0; column < shape_.columns; ++column)
      from_columns_[id][column] = landing(job, {rows.origin, columns.moment(column)});
  });
}

}  // namespace flowlag
