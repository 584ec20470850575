#include "check/proof/late_weight.hpp"

#include <algorithm>
#include <tuple>

namespace flowlag::checker {

bool is_late_by(const Book& book, int machine, Int claim) {
  require(book.objective == Book::late_jobs, "only late jobs have this bound");
  const auto [front, free] = book.fixed_start().back();
  const auto open_until = [&](Moment moment) {
    return book.hours.at(machine).open_between(0, std::max<Moment>(0, moment));
  };
  Moment start = far.value;
  Moment late_anyway = front.value;
  Vector<std::tuple<Moment, Moment, Moment>> blocks;  // the last end, the length and the weight
  for (const Order& job : book.after_front()) {
    const std::array<Stint, 2> alone = book.earliest(job, free);
    const Moment length = machine == 0 ? job.setup1 + job.p1 : job.setup2 + job.p2;
    start = std::min(start, open_until(alone.at(machine).end) - length);
    if (job.due && alone[1].end > *job.due) {
      late_anyway += job.weight.value;
    } else if (job.due) {
      const Moment last_end = machine == 0 ? *job.due - job.p2 - job.lag : *job.due;
      blocks.emplace_back(open_until(last_end), length, job.weight.value);
    }
  }
  std::ranges::sort(blocks);

  // The late weight so far and the end of the other blocks, by rising weight and falling end.
  Vector<std::pair<Moment, Moment>> choices{{late_anyway, start}};
  for (const auto& [last_end, length, weight] : blocks) {
    Budget::spend(4 * choices.size());
    Vector<std::pair<Moment, Moment>> all;
    for (const auto& [late, end] : choices) all.emplace_back(late + weight, end);
    for (const auto& [late, end] : choices) {
      if (end + length <= last_end) all.emplace_back(late, end + length);
    }
    std::inplace_merge(all.begin(), all.begin() + std::ssize(choices), all.end());
    choices.clear();
    for (const auto& [late, end] : all) {
      if (late < claim.value && (choices.empty() || end < choices.back().second))
        choices.emplace_back(late, end);
    }
  }
  return choices.empty() || choices[0].first >= claim.value;
}

}  // namespace flowlag::checker
