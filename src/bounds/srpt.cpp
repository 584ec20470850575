#include "bounds/srpt.hpp"

#include "flowlag/bounds.hpp"

namespace flowlag {

Time SrptBound::operator()(std::span<const int> unplaced, Time backlog) {
  Time now = backlog;
  Time total = 0;
  const auto run_until = [&](Time moment) {
    while (!waiting_.empty() && now < moment) {
      const Time end = now + waiting_.top();
      waiting_.pop();
      if (end <= moment) {
        total += end;
      } else {
        waiting_.push(end - moment);
      }
      now = std::min(end, moment);
    }
    now = std::max(now, moment);
  };
  for (TypeId id = 0; id < model_.type_count(); ++id) {
    if (unplaced[id] == 0) continue;
    const JobType& type = model_.types()[id];
    run_until(type.release());
    for (int copy = 0; copy < unplaced[id]; ++copy) waiting_.push(type.p2);
  }
  run_until(unbounded);
  return total;
}

Time SrptBound::at_root() {
  const auto first = std::span(model_.fixed_order()).first(model_.first_free());
  std::vector<int> unplaced = model_.counts();
  for (const JobId job : first) --unplaced[model_.type_of(job)];
  const State state = model_.after(first);
  return state.cost + (*this)(unplaced, state.backlog);
}

Time lb_pmtn(const Instance& instance) {
  return lb_pmtn(instance, {}, {});
}

Time lb_pmtn(const Instance& instance, const Sequence& first, const Sequence& last) {
  const Model model(instance, first, last);
  return model.objective(SrptBound(model).at_root());
}

}  // namespace flowlag
