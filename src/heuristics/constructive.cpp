#include "heuristics/constructive.hpp"

#include <stdexcept>

#include "heuristics/insertion.hpp"

namespace flowlag {
namespace {

Time priority(Rule rule, const JobTimes& job, Time backlog) {
  switch (rule) {
    case Rule::h1:
      return prtctl(job, backlog);
    case Rule::h2:
      return -(job.p1 + job.lag + job.p2);
    case Rule::h3:
      return job.p1;
    case Rule::h4:
      return job.p2;
    case Rule::h5:
      return job.p1 + job.lag;
    case Rule::h6:
      return job.p2 + job.lag;
    default:
      throw std::invalid_argument("the rule inserts no jobs");
  }
}

}  // namespace

std::optional<Sequence> construct(const Model& model, Rule rule, const StopCheck& stop) {
  Sequence sequence = model.fixed_order();
  Inserter inserter(model);
  inserter.fix_around(sequence, model.first_free(), model.end_free());
  Sequence waiting(sequence.begin() + model.first_free(), sequence.begin() + model.end_free());
  Sequence placed;
  for (int position = model.first_free(); !waiting.empty(); ++position) {
    if (stop()) return std::nullopt;
    const Time backlog = model.after(std::span(sequence).first(position)).backlog;
    const auto next = std::ranges::min_element(
        waiting, {}, [&](JobId id) { return priority(rule, model.job(id), backlog); });
    inserter.insert(placed, *next);
    waiting.erase(next);
    std::ranges::copy(placed, sequence.begin() + model.first_free());
  }
  return sequence;
}

Sequence best_plain_sort(const Instance& instance, const Model& model) {
  Sequence best = model.fixed_order();
  const auto try_order = [&](const auto& key) {
    const Sequence sorted = model.sorted_by(key);
    if (model.after(sorted).cost < model.after(best).cost) best = sorted;
  };
  for (const bool bare : {false, true}) {
    if (bare && !instance.has_setups()) break;
    const auto times = [&](JobId id) {
      const Job& job = instance.jobs()[id];
      return bare ? JobTimes{job.p1, job.lag, unbounded, job.p2} : model.job(id);
    };
    try_order([&](JobId id) { return times(id).lag; });
    try_order([&](JobId id) { return -priority(Rule::h2, times(id), 0); });
    for (const Rule rule : {Rule::h2, Rule::h3, Rule::h4, Rule::h5, Rule::h6})
      try_order([&](JobId id) { return priority(rule, times(id), 0); });
  }
  return best;
}

}  // namespace flowlag
