#include "study/trial.hpp"

#include <algorithm>
#include <chrono>

#include "heuristics/constructive.hpp"
#include "search/monitor.hpp"

namespace flowlag {
namespace {

// In seconds. So long the heuristics may run under any limit, and so a limit of 0 still gives them
// on instances of the usual sizes.
constexpr double least_time_for_heuristics = 0.2;

// Runs those that the record lacks. Its schedule becomes the best that is known.
void add_heuristics(Record& record, const Instance& instance, const StopCheck& stop) {
  const Problem problem(instance);
  for (std::size_t rule = 0; rule < record.heuristics.size(); ++rule) {
    if (record.heuristics[rule]) continue;
    const auto sequence = construct(problem, static_cast<Rule>(rule), stop);
    if (!sequence) return;
    const Solution solution = evaluate(instance, *sequence);
    record.heuristics[rule] = solution.objective;
    if (record.result.sequence.empty() || solution.objective < record.result.objective)
      static_cast<Solution&>(record.result) = solution;
  }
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

// Returns whether the record holds anything worth saving.
bool improve(Record& record, const Instance& instance, const Options& options,
             std::chrono::steady_clock::time_point started) {
  const auto spent = [&] {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
  };
  const auto cancelled = [&] { return options.cancel != nullptr && *options.cancel; };
  const bool proved_before = !record.result.sequence.empty() && record.result.optimal();
  add_heuristics(record, instance, [&] {
    return cancelled() || (options.time_limit &&
                           spent() > std::max(*options.time_limit, least_time_for_heuristics));
  });
  if (record.result.sequence.empty() && cancelled()) return false;
  if (!proved_before) {
    Options rest = options;
    rest.start = record.result.sequence;
    if (options.time_limit) rest.time_limit = std::max(0.0, *options.time_limit - spent());
    record.result = combined(record.result, solve(instance, rest));
  }
  if (!record.heuristics[0]) record.heuristics[0] = record.result.h1;
  record.result.h1 = record.heuristics[0];
  if (!cancelled()) record.time_limit = options.time_limit;
  return true;
}

}  // namespace

Outcome run_trial(const Item& item, const ReadOptions& reading, const Options& options,
                  const Store& store) try {
  const Store::Lock lock = store.try_lock(item.name);
  if (!lock) return {Outcome::busy};
  const auto started = std::chrono::steady_clock::now();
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
  const double limit = options.time_limit.value_or(0);
  if (!record || !record->finished(limit)) {
    if (!record) record.emplace();
    if (!improve(*record, input.instance, options, started)) return {Outcome::skipped, warning};
    store.save(item.name, input, *record);
  }
  if (!record->finished(limit)) return {Outcome::skipped, warning};
  return {record->result.optimal() ? Outcome::proved : Outcome::open, warning};
} catch (const std::invalid_argument& error) {
  return {Outcome::failed, error.what()};
} catch (const std::exception& error) {
  return {Outcome::fatal, error.what()};
}

}  // namespace flowlag
