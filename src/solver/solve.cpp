#include "solver/solve.hpp"

#include <ostream>

#include <tbb/task_arena.h>

#include "flowlag/bounds.hpp"
#include "solver/loop.hpp"
#include "solver/root.hpp"
#include "system/resources.hpp"

namespace flowlag {
namespace {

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
void optimise(const Instance& instance, const Context& context, Result& result) {
  const Model& model = context.model;
  const AscentParameters& ascent = context.parameters.ascent;
  Root root(instance, context);
  root.ascend(model.free_jobs() <= ascent.few_jobs ? ascent.short_effort : INFINITY);
  close_gap(root.workspace(), make_steps);

  if (root.h1) result.h1 = model.objective(model.after(*root.h1).cost);
  result.lb_pmtn = model.objective(root.lb_pmtn);
  result.certificate = root.certificate();
  if (context.proof == nullptr) return;
  const Time bound = context.monitor.lower_bound();
  if (bound <= std::max(root.sorting.bound, root.lb_pmtn)) {
    context.proof->finish(instance, model, bound, root.sorting.weight);
  } else {
    context.proof->finish(instance, model, bound, result.certificate);
  }
}

}  // namespace

void check_options(const Options& options) {
  require(options.time_limit.value_or(0) >= 0, "the time limit must be 0 or more seconds");
  require(options.gap >= 0 && options.gap <= 1, "the gap must be a fraction from 0 to 1");
  require(options.memory_limit.value_or(1) > 0, "the memory limit must be above 0 MB");
  require(options.threads >= 0, "the number of threads must not be negative");
}

Result solve(const Instance& instance, const Options& options, Parameters parameters,
             ProofLog* proof) {
  const auto started = Monitor::Clock::now();
  check_options(options);
  const Model model(instance, options.first, options.last);
  check_start(instance, options);
  if (options.bound == Bound::pmtn) keep_to_baseline(parameters);
  Monitor monitor(model, options, started,
                  parameters.upper_bound ? model.cost_from(*parameters.upper_bound) : unbounded);
  const int threads = thread_count(instance.size(), options);
  const Context context{
      model,   options, parameters, monitor, {table_memory(instance.size(), options, threads)},
      threads, proof};
  Result result;
  tbb::task_arena(threads).execute([&] { optimise(instance, context, result); });

  static_cast<Solution&>(result) = evaluate(instance, monitor.best());
  result.stop_reason = monitor.verdict();
  result.lower_bound = model.objective(monitor.lower_bound());
  result.gap = monitor.gap();
  result.nodes = monitor.nodes();
  result.history = monitor.history();
  result.seconds = result.history.back().seconds;
  result.threads = threads;
  result.first = options.first;
  result.last = options.last;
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
  return model.objective(SrptBound(model).at_root());
}

Time network_bound(const Instance& instance, const Options& options) {
  const Model model(instance, options.first, options.last);
  const Parameters parameters;
  Monitor monitor(model, options, Monitor::Clock::now(), unbounded);
  const Context context{
      model, options, parameters, monitor, {table_memory(instance.size(), options, 1)}, 1};
  tbb::task_arena(1).execute(
      [&] { Root(instance, context).ascend(parameters.ascent.bound_effort); });
  return model.objective(monitor.lower_bound());
}

Time network_bound(const Instance& instance) {
  return network_bound(instance, Options());
}

Time network_bound(const Instance& instance, const Sequence& first, const Sequence& last) {
  return network_bound(instance, {.first = first, .last = last});
}

}  // namespace flowlag
