#include "solver/solve.hpp"

#include <ostream>

#include <tbb/task_arena.h>

#include "flowlag/bounds.hpp"
#include "solver/deadlines.hpp"
#include "solver/loop.hpp"
#include "solver/root.hpp"
#include "system/resources.hpp"

namespace flowlag {
namespace {

constexpr const char* plain_lb_pmtn =
    "LB_pmtn is defined only without weights, dates, precedences and working hours";

void require(bool condition, const char* message) {
  if (!condition) throw std::invalid_argument(message);
}

// The paper's means alone: H1, and one depth-first search with LB_pmtn.
void keep_to_baseline(Parameters& parameters) {
  TechniquesParameters& techniques = parameters.techniques;
  techniques.local_search = techniques.sorting = techniques.grid = techniques.memo = false;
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
  const Parameters& parameters = context.parameters;
  // With few jobs, a search is less work than a whole ascent.
  const bool few = model.free_jobs() <= parameters.ascent.few_jobs;
  const Effort sure = model.book() ? parameters.efforts.subset * model.set_count() : 0;
  root.ascend(few ? parameters.ascent.short_effort + parameters.bids.sure_share * sure : INFINITY);
  close_gap(root.workspace(), make_steps);
}

void finish_proof(const Instance& instance, const Context& context, Root& root, Time bound) {
  if (context.proof == nullptr) return;
  const bool simple = bound <= root.simple_bound;
  if (context.model.book()) {
    context.proof->finish_book(context.model, bound, simple, root.workspace().multipliers);
  } else if (simple) {
    context.proof->finish(instance, context.model, bound, root.sorting.weight);
  } else {
    context.proof->finish(instance, context.model, bound, root.certificate());
  }
}

// Among the schedules with the best objective, looks for a low total completion time.
void break_ties(const Context& context) {
  const Model& model = context.model;
  Monitor& monitor = context.monitor;
  if (!model.book() || model.book()->objective() == Objective::completion ||
      !context.parameters.techniques.local_search)
    return;
  const auto offer = [&](const Sequence& sequence) { monitor.offer(sequence, "annealing"); };
  offer_sorted_middles(model, monitor.best(), offer);
  const AnnealingParameters& parameters = context.parameters.annealing;
  Annealing search(model, context.parameters, context.options.seed, monitor.best());
  const Effort effort = std::min(parameters.most_polish, parameters.polish * model.free_jobs());
  for (const double heat : {parameters.heat * model.free_jobs(), parameters.heat, 0.0})
    offer(search.run(effort / 3, heat, true, [&] { return monitor.interrupted(); }));
}

MemoryShares memory_for(const Model& model, const Options& options, int threads) {
  const double all = table_memory(model.size(), options, threads);
  return model.book() ? MemoryShares{all, 0.12 * all, 0.55 * all, 0.3 * all, 0.03 * all}
                      : MemoryShares{all};
}

// Gives the options a start that keeps all rules, or else completes a result that says why not.
bool find_start(const Instance& instance, const Model& model, Options& options,
                Parameters parameters, ProofLog* proof, Monitor::Clock::time_point started,
                Result& result) {
  if (std::ranges::none_of(instance.jobs(), [](const Job& job) { return !!job.deadline; }) ||
      (!options.start.empty() &&
       model.after(model.repaired(options.start)).cost < model.most_cost_per_job()))
    return true;
  parameters.known_solution.clear();
  const auto attempt = [&](const Instance& part, Options own, const Sequence& jobs, bool exact) {
    if (own.node_limit) *own.node_limit -= result.nodes;
    const Model on_time(part, own.first, own.last);
    Monitor monitor(on_time, own, started, 1);
    const Context context{
        on_time,        own,  parameters, monitor, memory_for(model, options, result.threads),
        result.threads, proof};
    if (proof != nullptr) proof->begin_book(instance, model, jobs);
    Root root(part, context);
    if (exact) optimise(root, context);
    const bool impossible = monitor.lower_bound() > 0;
    if (impossible) finish_proof(part, context, root, 1);
    result.nodes += monitor.nodes();
    if (exact && !impossible && monitor.best_cost() > 0) result.stop_reason = monitor.verdict();
    return Attempt{monitor.best(), monitor.best_cost() == 0, impossible};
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
    if (proof != nullptr) proof->begin_book(instance, model, {});
    if (proof != nullptr) proof->finish_book(model, result.lower_bound, true, nullptr);
  }
  result.seconds = std::chrono::duration<double>(Monitor::Clock::now() - started).count();
  return false;
}

}  // namespace

void check_options(const Options& options) {
  require(options.time_limit.value_or(0) >= 0, "the time limit must be 0 or more seconds");
  require(options.gap >= 0 && options.gap <= 1, "the gap must be a fraction from 0 to 1");
  require(options.memory_limit.value_or(1) > 0, "the memory limit must be above 0 MB");
  require(options.threads >= 0, "the number of threads must not be negative");
}

Result solve(const Instance& instance, const Options& asked, Parameters parameters, ProofLog* proof,
             Checkpoint* checkpoint) {
  Options options = asked;
  const auto started = Monitor::Clock::now();
  check_options(options);
  const Model model(instance, options.first, options.last);
  check_start(instance, options);
  if (options.bound == Bound::pmtn) require(!model.book(), plain_lb_pmtn);
  if (options.bound == Bound::pmtn) keep_to_baseline(parameters);
  if (model.book()) parameters.techniques.srpt = false;
  std::optional<ProofLog> own_log;
  if (checkpoint != nullptr) {
    require(options.bound != Bound::pmtn, "the bound pmtn has nothing for a checkpoint");
    if (proof == nullptr) proof = &own_log.emplace();
    checkpoint->load(instance, model, parameters, *proof);
    const auto cost = [&](const Sequence& sequence) {
      return sequence.empty() ? INT64_MAX : model.after(model.repaired(sequence)).cost;
    };
    if (cost(checkpoint->best()) <= cost(options.start)) options.start = checkpoint->best();
  }
  Result result;
  result.first = options.first;
  result.last = options.last;
  const int threads = result.threads = thread_count(instance.size(), options);
  if (!find_start(instance, model, options, parameters, proof, started, result)) return result;
  if (model.book() && proof != nullptr) proof->begin_book(instance, model, {});
  Monitor monitor(model, options, started,
                  parameters.upper_bound ? model.cost_from(*parameters.upper_bound) : unbounded);
  const Context context{model,   options, parameters, monitor, memory_for(model, options, threads),
                        threads, proof,   checkpoint};
  tbb::task_arena(threads).execute([&] {
    Root root(instance, context);
    optimise(root, context);
    break_ties(context);
    finish_proof(instance, context, root, monitor.lower_bound());
    if (root.h1) result.h1 = model.objective(model.after(*root.h1).cost);
    result.lb_pmtn = model.objective(root.lb_pmtn);
    result.certificate = root.certificate();
  });

  static_cast<Solution&>(result) = evaluate(instance, monitor.best());
  result.stop_reason = monitor.verdict();
  result.lower_bound = model.objective(monitor.lower_bound());
  result.gap = monitor.gap();
  result.nodes += monitor.nodes();
  result.history = monitor.history();
  result.seconds = result.history.back().seconds;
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

Time lb_pmtn(const Instance& instance) {
  return lb_pmtn(instance, {}, {});
}

Time lb_pmtn(const Instance& instance, const Sequence& first, const Sequence& last) {
  const Model model(instance, first, last);
  require(!model.book(), plain_lb_pmtn);
  return model.objective(SrptBound(model).at_root());
}

Time network_bound(const Instance& instance, const Options& options) {
  const Model model(instance, options.first, options.last);
  const Parameters parameters;
  Monitor monitor(model, options, Monitor::Clock::now(), unbounded);
  const Context context{model, options, parameters, monitor, memory_for(model, options, 1), 1};
  tbb::task_arena(1).execute(
      [&] { Root(instance, context).ascend(parameters.ascent.bound_effort); });
  return model.objective(std::min(monitor.lower_bound(), monitor.best_cost()));
}

Time network_bound(const Instance& instance) {
  return network_bound(instance, Options());
}

Time network_bound(const Instance& instance, const Sequence& first, const Sequence& last) {
  return network_bound(instance, {.first = first, .last = last});
}

}  // namespace flowlag
