#include "study/trial.hpp"

#include <algorithm>
#include <chrono>

#include <fmt/format.h>

#include "app/search.hpp"
#include "check/proof_file.hpp"
#include "heuristics/constructive.hpp"
#include "io/errors.hpp"
#include "model/book.hpp"
#include "proof/proof_log.hpp"
#include "search/history.hpp"
#include "search/monitor.hpp"
#include "solver/solve.hpp"
#include "system/memory.hpp"
#include "system/output.hpp"
#include "system/resources.hpp"

namespace flowlag {
namespace {

// In seconds. So long the heuristics may run under any limit, and so a limit of 0 still gives them
// on instances of the usual sizes.
constexpr double least_time_for_heuristics = 0.2;

bool cancelled(const Options& options) {
  return options.cancel != nullptr && *options.cancel;
}

// Runs those that the record lacks. Its schedule becomes the best that is known.
void add_heuristics(Record& record, const Instance& instance, const StopCheck& stop) {
  if (!record.plain) return;
  const Model problem(instance);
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
  if (old.infeasible()) result.conflict = old.conflict;
  if (result.has_schedule()) result.gap = gap_between(result.objective, result.lower_bound);
  if (result.optimal() || result.infeasible()) result.stop_reason = StopReason::proved;
  if (old.certificate &&
      (!result.certificate || result.certificate->bound < old.certificate->bound))
    result.certificate = old.certificate;
  std::vector<HistoryPoint> history = old.history;
  for (const auto& [seconds, objective, bound] : result.history)
    extend_history(history, {old.seconds + seconds, objective, std::max(bound, old.lower_bound)});
  result.history = std::move(history);
  result.nodes += old.nodes;
  result.seconds += old.seconds;
  return result;
}

// Returns whether the record holds anything worth saving. For a known item, the solve gets no time.
bool improve(Record& record, const Item& item, const Instance& instance, const Options& options,
             const std::function<Result(const Options&)>& solver, bool proof,
             std::chrono::steady_clock::time_point started) {
  const auto spent = [&] {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
  };
  const bool proved_before = record.decided();
  add_heuristics(record, instance, [&] {
    return cancelled(options) ||
           (options.time_limit &&
            spent() > std::max(*options.time_limit, least_time_for_heuristics));
  });
  if (record.result.sequence.empty() && cancelled(options)) return false;
  if (!proved_before || proof) {
    Options rest = options;
    rest.start = record.result.sequence;
    if (options.time_limit) rest.time_limit = std::max(0.0, *options.time_limit - spent());
    if (item.known) rest.time_limit = 0;
    record.result = combined(record.result, solver(rest));
  }
  if (!record.heuristics[0]) record.heuristics[0] = record.result.h1;
  record.result.h1 = record.heuristics[0];
  if (!cancelled(options) && !item.known)
    record.time_limit = std::max(record.time_limit, options.time_limit);
  return true;
}

// The proof replaces the stored one only if it is verified and shows more. Returns a warning if a
// limit ends the check, and throws InputError if the proof fails.
std::string keep_proof(Record& record, const Instance& instance, const Options& options,
                       const ProofLog& proof, const std::filesystem::path& path) {
  constexpr double patience = 20;  // times the solve's limit, and a minute
  std::filesystem::path draft = path;
  draft.replace_extension(".unchecked");
  make_folder(path.parent_path());
  Output(draft).write([&](const Sink& sink) { proof.write(sink); });
  release_freed_memory();
  std::string warning;
  try {
    const Time bound =
        verify_proof(instance, draft,
                     {patience * options.time_limit.value_or(INFINITY) + 60,
                      std::max(memory_limit(options) - least_memory(instance.size()), 1.0),
                      thread_count(instance.size(), options), options.cancel});
    if (bound >= record.checked_bound) std::filesystem::rename(draft, path);
    std::filesystem::remove(draft);
    record.checked_bound = std::max(record.checked_bound, std::optional(bound));
  } catch (const CheckStopped& error) {
    if (cancelled(options)) return {};
    warning = fmt::format("{}: {}", draft.string(), error.what());
  } catch (const checker::Refusal& error) {
    throw InputError(fmt::format("{}: THE PROOF FAILS, so its result is not kept: {}",
                                 draft.string(), error.what()));
  }
  if (!cancelled(options)) record.proof_time_limit = options.time_limit;
  return warning;
}

}  // namespace

bool is_finished(const Record& record, const Item& item, const TrialOptions& trial,
                 const Options& options) {
  return (item.known && record.has_all_heuristics()) ||
         record.finished(options.time_limit.value_or(0), trial.proofs);
}

Outcome run_trial(const Item& item, const TrialOptions& trial, const Options& options,
                  const Store& store) try {
  const Store::Lock lock = store.try_lock(item.name);
  if (!lock) return {Outcome::busy};
  const auto started = std::chrono::steady_clock::now();
  const Input input = read_item(item, trial.reading);
  std::optional<Record> record = store.load(item.name, input);
  std::string warning;
  if (!record) {
    if (store.align(item.name, input)) {
      warning = fmt::format(
          "{}: the stored result is for other jobs{}, or is damaged; it is kept in superseded/",
          item.name, input.book ? ", lags or rules" : " or lags");
    }
    record = store.load(item.name, input);
  }
  if (!record || !is_finished(*record, item, trial, options)) {
    if (!record) record.emplace().plain = is_plain(input.instance);
    std::optional<std::filesystem::path> checkpoint;
    if (trial.checkpoints && !item.known) {
      checkpoint = store.checkpoint_path(item.name, input);
      make_folder(checkpoint->parent_path());
    }
    Search search(trial.proofs, checkpoint);
    const auto solver = [&](const Options& rest) {
      Result result = search.run(input.instance, rest);
      search.require_saved();
      const bool decided = result.optimal() || result.infeasible();
      if (checkpoint && decided) std::filesystem::remove(*checkpoint);
      return result;
    };
    if (!improve(*record, item, input.instance, options, solver, trial.proofs, started))
      return {Outcome::skipped, warning};
    if (const ProofLog* const proof = search.proof()) {
      const std::string note =
          keep_proof(*record, input.instance, options, *proof, store.proof_path(item.name));
      if (!note.empty()) warning = note;
    }
    store.save(item.name, input, *record);
  }
  if (!is_finished(*record, item, trial, options) && (!item.known || cancelled(options)))
    return {Outcome::skipped, warning};
  return {outcome_of(record->result), warning};
} catch (const std::invalid_argument& error) {
  return {Outcome::failed, error.what()};
} catch (const std::exception& error) {
  return {Outcome::fatal, error.what()};
}

}  // namespace flowlag
