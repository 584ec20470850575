#include "flowlag/solve.hpp"

#include <algorithm>

#include <tbb/task_arena.h>

#include "bounds/srpt.hpp"
#include "flowlag/bounds.hpp"
#include "heuristics/constructive.hpp"
#include "search/refinement.hpp"
#include "search/regions.hpp"
#include "search/root.hpp"
#include "search/setup.hpp"
#include "search/tree_search.hpp"

namespace flowlag {
namespace {

// From this size on H1 takes long enough for a short time limit to end before it does.
constexpr int many_jobs = 1000;
constexpr int few_jobs = 30;  // up to here the shortcut pays

// A round has a fixed price, and unfolding the grid has one per pair of jobs.
Effort first_effort(double jobs) {
  return std::max(80'000.0, 10 * jobs * jobs);
}

// Below 100 jobs the network is so small that an early start on it saves up to a quarter of the
// time. Wide cells need good slopes, which only the grid's ascent moves.
Patience patience_for(int jobs, const Grid* grid) {
  const bool hasty = jobs < 100 && grid != nullptr && grid->cell_bits() == 0;
  return hasty ? Patience{.steps = 25, .gain = 0.05, .pace = 1} : Patience{};
}

// Of a round's effort. The bound closes most gaps, and the best schedule is usually found early.
double primal_share(double jobs) {
  return 0.15 * std::min(1.0, jobs / 100);
}
constexpr double tree_share = 0.05;

// Finds the first schedule and the first bounds. Returns H1's cost unless it was cut short.
std::optional<Time> start(const Context& context, const Blend& blend, Primal& primal) {
  const auto& [problem, options, techniques, monitor, memory, threads] = context;
  const bool baseline = options.bound == Bound::pmtn;
  if (techniques.srpt) monitor.raise_bound(SrptBound(problem)(problem.counts(), 0), "LB_pmtn");
  if (techniques.blend && !baseline) monitor.raise_bound(blend.bound, "sorting bound");
  if (!options.start.empty()) monitor.offer(options.start, "start");
  if (problem.size() >= many_jobs && !baseline) {
    monitor.offer(blend.sequence, "sorting");
    primal.descend(blend.sequence);
  }
  std::optional<Sequence> h1;
  if (techniques.heuristics)
    h1 = construct(problem, Rule::h1, [&] { return context.monitor.interrupted(); });
  monitor.offer(h1.value_or(blend.sequence), h1 ? "H1" : "sorting");
  return h1 ? std::optional(problem.cost(*h1)) : std::nullopt;
}

// A quickly found schedule, so that the ascent has a target: a few perturbations per 30 jobs.
void polish(const Context& context, Primal& primal) {
  primal.descend(context.monitor.best());
  const double jobs = context.problem.size();
  primal.perturb(jobs * std::min(250.0, 5 * jobs));
}

// Searches the tree of all sequences. If its stacks do not fit in memory no proof can follow, and
// the solve goes on only if it has more to do and a time limit will end it.
void search(const Context& context, const Branching& branching, const TreeLimits& limits) {
  const auto [bound, fitted] = search_tree(context.problem, branching, limits, context.monitor);
  context.monitor.raise_bound(bound, "tree search");
  const bool goes_on = context.options.time_limit && context.options.bound != Bound::pmtn;
  if (!fitted && !goes_on) context.monitor.stop(StopReason::memory_limit);
}

void search_plainly(const Context& context) {
  search(context, PlainBranching(context.problem),
         {.stack_bytes = affordable(context.memory.states + context.memory.network, 1),
          .srpt = context.techniques.srpt});
}

void search_for(Effort effort, const Context& context, const Branching& branching) {
  search(context, branching,
         {affordable(effort, 1 + context.problem.size() / 20.0),
          context.techniques.memo ? affordable(context.memory.memo, 1) : 0,
          affordable(context.memory.states, 1), context.techniques.srpt});
}

// With few jobs, the tree under rough prices is often smaller than the work to improve them.
void try_shortcut(const Context& context, Root& root) {
  constexpr int steps = 100;
  root.optimise(patience_for(context.problem.size(), root.grid()), steps * root.step_effort());
  if (context.monitor.done() || root.grid() == nullptr) return;
  search_for(2 * steps * root.step_effort(), context, GridBranching(context.problem, *root.grid()));
}

// Follows the strongest bound at hand to better schedules, and searches the tree under it.
void follow_and_search(const Context& context, Primal& primal, Root& root,
                       const Refinement& refinement, Effort effort) {
  const Problem& problem = context.problem;
  const Effort tree_effort = effort * (refinement.stalled() ? 1 : tree_share);
  if (const Outlook* outlook = refinement.outlook()) {
    const NetworkBranching branching(problem, *outlook);
    primal.follow(branching, outlook->losses(), effort * primal_share(problem.size()));
    search_for(tree_effort, context, branching);
  } else if (const Grid* grid = root.grid()) {
    root.improve_schedule(effort);
    search_for(tree_effort / 2, context, GridBranching(problem, *grid));
  } else {
    primal.perturb(effort);
    search_for(tree_effort, context, PlainBranching(problem));
  }
}

// The method. Each round strengthens the bound, follows it to better schedules, and searches the
// tree, with an effort that grows until the search can finish.
std::optional<Certificate> optimise(const Context& context, const Blend& blend, Primal& primal) {
  const int jobs = context.problem.size();
  Monitor& monitor = context.monitor;
  polish(context, primal);
  Root root(context, blend, primal);
  if (jobs <= few_jobs && !context.techniques.forced) try_shortcut(context, root);
  root.optimise(patience_for(jobs, root.grid()));

  Refinement refinement(context, root.grid());
  bool may_divide = context.techniques.regions;
  for (Effort effort = context.techniques.forced ? 1 : first_effort(jobs); !monitor.done();) {
    const Effort next_effort = refinement.tighten(effort);
    if (!monitor.done()) follow_and_search(context, primal, root, refinement, effort);
    if (!monitor.done() && may_divide && refinement.swelling()) {
      may_divide = false;
      if (Regions regions(context, primal); regions.open(*root.grid())) {
        refinement.release();
        regions.search();
      }
    }
    effort = next_effort;
  }
  return root.certificate();
}

}  // namespace

Result solve(const Instance& instance, const Options& options, const Techniques& techniques) {
  const auto started = Monitor::Clock::now();
  check_options(options);
  if (!options.start.empty()) static_cast<void>(evaluate(instance, options.start));
  const Problem problem(instance);
  Monitor monitor(problem, options, started,
                  techniques.upper_bound ? problem.cost_from(*techniques.upper_bound) : unbounded);
  const int threads = thread_count(problem, options);
  const Context context{
      problem, options, techniques, monitor, share_memory(problem, options, threads), threads};

  std::optional<Time> h1;
  std::optional<Certificate> certificate;
  tbb::task_arena(threads).execute([&] {
    const Blend blend = best_blend(problem);
    Primal primal(context);
    h1 = start(context, blend, primal);
    if (options.bound == Bound::pmtn) {
      search_plainly(context);
    } else {
      certificate = optimise(context, blend, primal);
    }
  });

  return {evaluate(instance, monitor.best()),
          monitor.verdict(),
          problem.objective(monitor.lower_bound()),
          monitor.gap(),
          h1 ? std::optional(problem.objective(*h1)) : std::nullopt,
          lb_pmtn(instance),
          monitor.nodes(),
          monitor.seconds(),
          threads,
          certificate};
}

Result solve(const Instance& instance, const Options& options) {
  return solve(instance, options, {});
}

Time network_bound(const Instance& instance) {
  constexpr Effort most_effort = 2e7;  // binds only from several hundred jobs on
  const Problem problem(instance);
  const Options options;
  const Techniques techniques;
  Monitor monitor(problem, options, Monitor::Clock::now(), unbounded);
  const Context context{problem, options, techniques, monitor, share_memory(problem, options, 1),
                        1};
  tbb::task_arena(1).execute([&] {
    const Blend blend = best_blend(problem);
    Primal primal(context);
    start(context, blend, primal);
    polish(context, primal);
    Root(context, blend, primal).optimise({}, most_effort);
  });
  return problem.objective(monitor.lower_bound());
}

}  // namespace flowlag
