#include "solver/solve.hpp"

#include <ostream>

#include <tbb/task_arena.h>

#include "bounds/book_bound.hpp"
#include "bounds/srpt.hpp"
#include "flowlag/bounds.hpp"
#include "solver/deadlines.hpp"
#include "solver/few_jobs.hpp"
#include "solver/loop.hpp"
#include "solver/root.hpp"
#include "system/resources.hpp"

namespace flowlag {
namespace {

void require(bool condition, const char* message) {
  if (!condition) throw std::invalid_argument(message);
}

void require_lb_pmtn(const Model& model) {
  require(!model.is_book(),
          "LB_pmtn is defined only without weights, dates, precedences and working hours");
}

// The paper's means alone: H1, and one depth-first search with LB_pmtn.
void keep_to_baseline(Parameters& parameters) {
  TechniquesParameters& techniques = parameters.techniques;
  techniques.local_search = techniques.sorting = techniques.grid = techniques.memo = false;
  techniques.subsets = false;
  parameters.efforts.least_turn = INFINITY;
  parameters.random_steps = false;
}

void check_start(const Instance& instance, const Options& options) {
  if (options.start.empty()) return;
  static_cast<void>(evaluate(instance, options.start));
  require(std::equal(options.first.begin(), options.first.end(), options.start.begin()) &&
              std::equal(options.last.rbegin(), options.last.rend(), options.start.rbegin()),
          "the start must begin with the first jobs and end with the last");
}

// The method: first schedules, the bound at the root, and then one loop over open subproblems.
void optimise(Root& root, const Context& context) {
  const Model& model = context.model;
  const AscentParameters& ascent = context.parameters.ascent;
  Effort effort = INFINITY;
  if (model.free_jobs() <= ascent.few_jobs) {  // a search is less work than a whole ascent
    const Effort sure_effort = context.parameters.efforts.subset * model.set_count();
    effort = ascent.short_effort + ascent.sure_share * sure_effort;
  }
  root.ascend(effort);
  close_gap(root.workspace(), root.steps());
}

MemoryShares memory_for(const Model& model, const Options& options, const Parameters& parameters,
                        int threads) {
  return {table_memory(model.size(), options, threads), parameters.memory};
}

// Whether there is a start, and it meets the deadlines once it keeps the precedences.
bool meets_deadlines(const Model& model, const Sequence& start) {
  return !start.empty() && model.after(model.repaired(start)).cost < model.most_cost_per_job();
}

// For a book with deadlines. Gives the options a start that keeps all rules, or else completes a
// result that says why not.
bool find_start(const Instance& instance, const Model& model, Options& options,
                Parameters parameters, ProofLog* proof, Monitor::Clock::time_point started,
                Result& result) {
  parameters.known_solution.clear();
  const MemoryShares memory = memory_for(model, options, parameters, result.threads);
  const auto attempt = [&](const Instance& part, Options own, const Sequence& jobs, bool exact) {
    if (own.node_limit) *own.node_limit -= result.nodes;
    const Model on_time(part, own.first, own.last);
    Monitor monitor(on_time, own, started, 1);
    const Context context{on_time, own, parameters, monitor, memory, result.threads, proof};
    if (proof != nullptr) proof->begin_book(instance, model, jobs);
    const std::unique_ptr<Root> root = book_root(context);
    if (exact) optimise(*root, context);
    const Attempt outcome{.best = monitor.best(),
                          .on_time = monitor.best_cost() == 0,
                          .impossible = monitor.lower_bound() > 0};
    if (outcome.impossible && proof != nullptr) root->finish_proof(*proof, 1);
    result.nodes += monitor.nodes();
    const bool cut_short = exact && !outcome.on_time && !outcome.impossible;
    if (cut_short) result.stop_reason = monitor.verdict();
    return outcome;
  };
  Feasibility found;
  tbb::task_arena(result.threads).execute([&] {
    found = meet_deadlines(instance, options, parameters.lattice.conflict_attempts, attempt);
  });
  options.start = found.sequence;
  if (options.node_limit) *options.node_limit -= result.nodes;
  if (!found.sequence.empty()) return true;

  result.conflict = found.conflict;
  if (result.infeasible()) {
    result.stop_reason = StopReason::proved;
  } else {
    result.lower_bound = book_bound(model);
    if (proof != nullptr) {
      proof->begin_book(instance, model, {});
      proof->finish_book(model, result.lower_bound);
    }
  }
  result.seconds = std::chrono::duration<double>(Monitor::Clock::now() - started).count();
  return false;
}

// The better of two starts, either of which may be empty. A tie goes to the first.
Sequence better_start(const Model& model, const Sequence& first, const Sequence& second) {
  const auto cost = [&](const Sequence& sequence) {
    return sequence.empty() ? INT64_MAX : model.after(model.repaired(sequence)).cost;
  };
  return cost(first) <= cost(second) ? first : second;
}

}  // namespace

void check_options(const Options& options) {
  require(options.time_limit.value_or(0) >= 0, "the time limit must be 0 or more seconds");
  require(options.gap >= 0 && options.gap <= 1, "the gap must be a fraction from 0 to 1");
  require(options.memory_limit.value_or(1) > 0, "the memory limit must be above 0 MB");
  require(options.threads >= 0, "the number of threads must not be negative");
}

Parameters parameters_for(const Instance& instance) {
  Parameters parameters = is_plain(instance) ? Parameters() : book_parameters();
  parameters.techniques.subsets = true;
  return parameters;
}

Result solve(const Instance& instance, const Options& asked, std::optional<Parameters> tuned,
             ProofLog* proof, Checkpoint* checkpoint) {
  Options options = asked;
  const auto started = Monitor::Clock::now();
  check_options(options);
  const Model model(instance, options.first, options.last);
  check_start(instance, options);
  Parameters parameters = tuned ? std::move(*tuned) : parameters_for(instance);
  if (options.bound == Bound::pmtn) {
    require_lb_pmtn(model);
    require(checkpoint == nullptr, "the bound pmtn has nothing for a checkpoint");
    keep_to_baseline(parameters);
  }
  if (checkpoint == nullptr) {
    if (auto result = solve_few_jobs(instance, model, options, parameters, proof, started))
      return std::move(*result);
  }
  std::optional<ProofLog> own_log;
  if (checkpoint != nullptr) {
    if (proof == nullptr) proof = &own_log.emplace();
    checkpoint->load(instance, model, parameters, *proof);
    options.start = better_start(model, checkpoint->best(), options.start);
  }

  Result result;
  result.first = options.first;
  result.last = options.last;
  result.threads = thread_count(instance.size(), options);
  const bool needs_start = model.has_deadlines() && !meets_deadlines(model, options.start);
  if (needs_start && !find_start(instance, model, options, parameters, proof, started, result))
    return result;

  if (model.is_book() && proof != nullptr) proof->begin_book(instance, model, {});
  const Time cutoff = parameters.upper_bound ? model.cost_from(*parameters.upper_bound) : unbounded;
  Monitor monitor(model, options, started, cutoff);
  if (checkpoint != nullptr) monitor.raise_bound(checkpoint->bound(), "checkpoint");
  const MemoryShares memory = memory_for(model, options, parameters, result.threads);
  const Context context{model,  options,        parameters, monitor,
                        memory, result.threads, proof,      checkpoint};
  tbb::task_arena(result.threads).execute([&] {
    const std::unique_ptr<Root> root = make_root(instance, context);
    const auto prove = [&](Time bound) { root->finish_proof(*proof, bound); };
    if (checkpoint != nullptr) checkpoint->prove_by(prove);
    optimise(*root, context);
    root->break_ties();
    if (checkpoint != nullptr) {
      checkpoint->prove(monitor.lower_bound());
    } else if (proof != nullptr) {
      prove(monitor.lower_bound());
    }
    root->describe(result);
  });

  monitor.conclude(instance, result);
  if (checkpoint != nullptr) checkpoint->save(result.sequence);
  return result;
}

Result solve(const Instance& instance, const Options& options) {
  if (options.proof == nullptr) return solve(instance, options, {});
  ProofLog proof;
  Result result = solve(instance, options, {}, &proof);
  try {
    proof.write([&](std::string_view bytes) { *options.proof << bytes; });
    options.proof->flush();
  } catch (const std::system_error&) {
    options.proof->setstate(std::ios::badbit);
  }
  return result;
}

Time lb_pmtn(const Instance& instance, const Sequence& first, const Sequence& last) {
  const Model model(instance, first, last);
  require_lb_pmtn(model);
  return model.objective(SrptBound(model).at_root());
}

Time network_bound(const Instance& instance, const Options& options) {
  const Model model(instance, options.first, options.last);
  const Parameters parameters = parameters_for(instance);
  Monitor monitor(model, options, Monitor::Clock::now(), unbounded);
  const Context context{
      model, options, parameters, monitor, memory_for(model, options, parameters, 1), 1};
  tbb::task_arena(1).execute(
      [&] { make_root(instance, context)->ascend(parameters.ascent.bound_effort); });
  return model.objective(std::min(monitor.lower_bound(), monitor.best_cost()));
}

Time network_bound(const Instance& instance, const Sequence& first, const Sequence& last) {
  return network_bound(instance, {.first = first, .last = last});
}

}  // namespace flowlag
