#include "study/trial.hpp"

#include <algorithm>

#include "heuristics/constructive.hpp"
#include "search/monitor.hpp"

namespace flowlag {
namespace {

// A record whose schedule is the best of the six. Empty if cancelled.
std::optional<Record> run_heuristics(const Instance& instance, const StopCheck& cancelled) {
  const Problem problem(instance);
  Record record;
  for (std::size_t rule = 0; rule < record.heuristics.size(); ++rule) {
    const auto sequence = construct(problem, static_cast<Rule>(rule), cancelled);
    if (!sequence) return std::nullopt;
    const Solution solution = evaluate(instance, *sequence);
    record.heuristics[rule] = solution.objective;
    if (rule == 0 || solution.objective < record.result.objective)
      static_cast<Solution&>(record.result) = solution;
  }
  return record;
}

Result combined(const Result& old, Result result) {
  result.lower_bound = std::max(result.lower_bound, old.lower_bound);
  result.gap = gap_between(result.objective, result.lower_bound);
  if (result.optimal()) result.stop_reason = StopReason::proved;
  if (old.certificate &&
      (!result.certificate || result.certificate->bound < old.certificate->bound))
    result.certificate = old.certificate;
  result.nodes += old.nodes;
  result.seconds += old.seconds;
  return result;
}

}  // namespace

Outcome run_trial(const Item& item, const ReadOptions& reading, const Options& options,
                  const Store& store) try {
  const Store::Lock lock = store.try_lock(item.name);
  if (!lock) return {Outcome::busy};
  const Input input = read_item(item, reading);
  std::optional<Record> record = store.load(item.name, input);
  std::string warning;
  if (!record) {
    if (store.align(item.name, input)) {
      warning =
          item.name +
          ": the stored result is for other jobs or lags, or is damaged; it is kept in superseded/";
    }
    record = store.load(item.name, input);
  }
  const bool finished = record && record->finished(options.time_limit.value_or(0));
  if (!record) {
    record = run_heuristics(input.instance,
                            [&] { return options.cancel != nullptr && *options.cancel; });
  }
  if (!record) return {Outcome::skipped, warning};

  if (!finished) {
    Options resumed = options;
    resumed.start = record->result.sequence;
    record->result = combined(record->result, solve(input.instance, resumed));
    record->result.h1 = record->heuristics[0];
    if (record->result.stop_reason != StopReason::interrupted)
      record->time_limit = options.time_limit;
    store.save(item.name, input, *record);
  }
  if (record->result.optimal()) return {Outcome::proved, warning};
  return {record->finished(options.time_limit.value_or(0)) ? Outcome::open : Outcome::skipped,
          warning};
} catch (const std::invalid_argument& error) {
  return {Outcome::failed, error.what()};
} catch (const std::exception& error) {
  return {Outcome::fatal, error.what()};
}

}  // namespace flowlag
