#include "search/primal.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_group.h>

#include "heuristics/local_search.hpp"
#include "network/deferral.hpp"
#include "search/beam.hpp"

namespace flowlag {

void Primal::descend(Sequence sequence) {
  if (!enabled_) return;
  LocalSearch(context_.model, parameters_, next_seed(), context_.stop()).descend(sequence);
  context_.monitor.offer(sequence, "local search");
}

void Primal::perturb(Sequence sequence, std::uint64_t seed, Effort effort,
                     const std::atomic<bool>& wanted) const {
  LocalSearch search(context_.model, parameters_, seed, context_.stop());
  // Sharing takes longer the more jobs there are, so it is done about once per pass over them.
  const std::size_t between_shares = context_.model.size() / 100 + 1;
  for (std::size_t left = affordable(effort, context_.parameters.efforts.perturbation); left > 0;) {
    search.perturb(sequence);
    left = wanted && !context_.stopped() ? left - 1 : 0;
    if (left % between_shares != 0) continue;
    const Sequence merged = crossover(context_.model, sequence, context_.monitor.best());
    context_.monitor.offer(merged, "iterated greedy");
  }
}

void Primal::perturb(Effort effort) {
  if (!enabled_ || context_.stopped()) return;
  tbb::parallel_for(0, context_.threads, [&, seed = next_seed()](int thread) {
    perturb(context_.monitor.best(), seed + thread, effort / context_.threads);
  });
}

void Primal::perturb_beside(const std::function<void()>& work) {
  std::atomic<bool> working = enabled_;
  tbb::task_group helpers;
  for (int thread = 1; thread < context_.threads && working; ++thread) {
    helpers.run([&, seed = next_seed()] {
      if (working) perturb(context_.monitor.best(), seed, INFINITY, working);
    });
  }
  helpers.run_and_wait([&] {
    const auto finish = [](std::atomic<bool>* flag) { *flag = false; };
    const std::unique_ptr<std::atomic<bool>, decltype(finish)> guard(&working);
    work();
  });
}

void Primal::follow(const Branching& branching, PlacementLosses losses, Effort effort,
                    double bytes) {
  if (context_.stopped()) return;
  const Model& model = context_.model;
  Monitor& monitor = context_.monitor;
  constexpr float hopeless = 1e17F;  // so that sums of losses stay finite
  losses = losses_from_here(std::move(losses), hopeless);
  const int beams = std::max(2, context_.threads);
  const Effort per_width = context_.parameters.efforts.beam_job * model.size() * model.size();
  const std::size_t width =
      std::min(affordable(effort / beams * (1 - parameters_.greedy_share), per_width),
               affordable(bytes / context_.threads, beam_bytes_per_width(model)));
  tbb::parallel_for(0, beams, [&, seed = next_seed()](int beam) {
    Random random(seed + beam);
    // Each beam takes its own part of the weights.
    const double weight =
        parameters_.least_weight * std::pow(parameters_.greatest_weight / parameters_.least_weight,
                                            (beam + random.fraction()) / beams);
    auto sequence = search_beam(branching, losses, weight, width, context_.stop());
    if (sequence) {
      LocalSearch(model, parameters_, random.next(), context_.stop()).descend(*sequence);
      monitor.offer(crossover(model, *sequence, monitor.best()), "beam");
    }
    perturb(sequence.value_or(monitor.best()), random.next(),
            effort / beams * parameters_.greedy_share);
  });
}

void Primal::follow(const Grid* grid, Effort effort) {
  if (!enabled_ || context_.stopped()) return;
  const double pairs = static_cast<double>(context_.model.size()) * context_.model.type_count();
  if (grid == nullptr || pairs * sizeof(float) > context_.memory.network) return perturb(effort);
  const std::size_t nodes =
      std::min<std::size_t>(parameters_.guide_nodes,
                            affordable(effort, 2 * pairs * context_.parameters.efforts.grid_move));
  follow({context_.model, grid}, grid->placement_losses(static_cast<int>(nodes), context_.stop()),
         effort, context_.memory.states);
}

}  // namespace flowlag
