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

}  // namespace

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

Lattice::Lattice(const Model& model, const LatticeShape& shape)
    : shape_(shape),
      last_position_(model.size() - 1),
      from_rows_(static_cast<std::size_t>(shape.rows) * model.type_count()),
      from_columns_(model.type_count(), std::vector<Landing>(shape.columns)) {
  const Book& book = *model.book();
  State state = model.start();
  for (int position = 0; const JobId id : model.first_jobs()) {
    const State next = model.append(state, model.type_of(id), position++);
    fixed_costs_.push_back(next.cost - std::exchange(state, next).cost);
  }
  const Ends start = state.ends();
  const Axis rows{book.hours1(), start.machine1, shape.step, shape.rows};
  const Axis columns{book.hours2(), std::min(start.machine1, start.machine2), shape.step,
                     shape.columns};
  for (int row = 0; row < shape.rows; ++row)
    bases_.push_back(row == 0 ? 0 : columns.index(rows.moment(row)));
  for (int column = 0; column < shape.columns; ++column)
    final_costs_.push_back(book.objective() == Objective::makespan ? columns.moment(column) : 0);
  origin_ = point_at(0, columns.index(start.machine2));

  std::vector<TypeId> types;
  for (const JobId id : model.later_jobs()) {
    const Order& job = model.order(types.emplace_back(model.type_of(id)));
    least_last_row_ = static_cast<int>(
        std::min<Time>(least_last_row_ + (job.setup1 + job.p1) / shape.step, shape.rows - 1));
  }
  std::ranges::sort(types);
  types.erase(std::unique(types.begin(), types.end()), types.end());
  tbb::parallel_for(
      std::size_t{0}, types.size(), [&, latest = last_end1(model)](std::size_t index) {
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
