#include "solver/few_jobs.hpp"

#include <tbb/task_arena.h>

#include "bounds/srpt.hpp"
#include "heuristics/constructive.hpp"
#include "heuristics/dispatching.hpp"
#include "network/grid_relaxation.hpp"
#include "proof/proof_log.hpp"
#include "search/subsets.hpp"
#include "system/resources.hpp"

namespace flowlag {
namespace {

bool are_few(const Model& model, const SubsetsParameters& parameters) {
  const bool mostly_fixed = model.size() > 2 * model.free_jobs();
  const int most = parameters.free_jobs + (mostly_fixed ? parameters.more_jobs : 0);
  return model.free_jobs() <= std::min(most, most_jobs_in_subsets);
}

Time ceiling_for(const Model& model, const SubsetsParameters& parameters) {
  Time ceiling = unbounded;
  if (model.is_book() && model.free_jobs() >= parameters.pruned_jobs)
    offer_dispatches(model, [&](const Sequence& sequence) {
      ceiling = std::min(ceiling, model.after(sequence).cost);
    });
  return ceiling;
}

// From a short ascent on the grid.
std::optional<Certificate> short_certificate(const Model& model, const Parameters& parameters,
                                             double bytes, Time optimum, const StopCheck& stop) {
  const int cells = fitting_cells(model, parameters.ascent, bytes);
  if (cells == 0) return std::nullopt;
  GridRelaxation grid(model, sorting_bound(model), cells, parameters, {});
  tbb::task_arena(1).execute([&] {
    for (Effort left = parameters.ascent.short_effort; left > 0 && !stop();) {
      left -= std::max(1.0, grid.step_effort());
      if (grid.step(optimum, stop) >= optimum || grid.converged(optimum)) break;
    }
    grid.settle(stop);
  });
  return grid.certificate();
}

}  // namespace

std::optional<Result> solve_few_jobs(const Instance& instance, const Model& model,
                                     const Options& options, const Parameters& parameters,
                                     ProofLog* proof, Monitor::Clock::time_point started) {
  if (!parameters.techniques.subsets || !are_few(model, parameters.subsets)) return std::nullopt;
  Monitor monitor(model, options, started, unbounded);
  const StopCheck stop = [&] { return monitor.interrupted(); };
  // The machine is asked for its memory only where that may matter, since asking takes longer than
  // the smallest solves.
  const auto memory = [&] { return table_memory(model.size(), options, 1); };
  const auto fits = [&](double bytes) {
    return (bytes < 4e6 && !options.memory_limit) || bytes <= memory();
  };
  if (stop() || !fits(0)) return std::nullopt;
  const std::optional<Sequence> best =
      search_subsets(model, ceiling_for(model, parameters.subsets), fits, stop);
  if (!best) return std::nullopt;
  if (!options.start.empty()) monitor.offer(model.repaired(options.start), "start");
  monitor.offer(*best, "subsets");
  const Time optimum = model.after(*best).cost;
  monitor.raise_bound(optimum, "subsets");

  Result result;
  result.threads = 1;
  if (!model.is_book()) {
    result.h1 = model.objective(model.after(construct(model, Rule::h1, never_stop).value()).cost);
    result.lb_pmtn = model.objective(SrptBound(model).at_root());
    if (options.certificate || proof != nullptr) {
      result.certificate = short_certificate(
          model, parameters, parameters.memory.relaxation * memory(), optimum, stop);
    }
    if (proof != nullptr) proof->finish(instance, model, optimum, result.certificate);
  } else if (proof != nullptr) {
    proof->begin_book(instance, model, {});
    proof->finish_book_by_subsets(model, optimum);
  }
  monitor.conclude(instance, result);
  return result;
}

}  // namespace flowlag
