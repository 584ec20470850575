#include "search/primal.hpp"

#include <atomic>
#include <cmath>
#include <utility>

#include <tbb/parallel_for.h>
#include <tbb/task_group.h>

#include "heuristics/crossover.hpp"
#include "heuristics/local_search.hpp"
#include "search/beam.hpp"

namespace flowlag {
namespace {

constexpr Effort perturbation_effort = 2500;
constexpr double perturbing_share = 0.3;  // of a beam's effort, to mend its local mistakes

// The best weight differs from one instance to the next, and from 1 to 8 in those that we tried.
constexpr double least_weight = 0.8;
constexpr double greatest_weight = 10;

// A predicate that holds as many times as `effort` buys perturbations.
auto countdown(Effort effort) {
  return [left = affordable(effort, perturbation_effort)]() mutable { return left-- > 0; };
}

}  // namespace

void Primal::descend(Sequence sequence) {
  if (!context_.techniques.heuristics) return;
  LocalSearch(context_.problem, next_seed(), context_.monitor.stop_check()).descend(sequence);
  context_.monitor.offer(sequence, "local search");
}

void Primal::perturb_while(Sequence sequence, std::uint64_t seed,
                           const std::function<bool()>& go_on) const {
  Monitor& monitor = context_.monitor;
  LocalSearch search(context_.problem, seed, monitor.stop_check());
  // Sharing takes longer the more jobs there are, so it is done about once per pass over them.
  const int between_shares = context_.problem.size() / 100 + 1;
  for (bool more = true; more;) {
    for (int round = 0; round < between_shares && more; ++round) {
      more = go_on() && !monitor.done();
      if (more) search.perturb(sequence);
    }
    Sequence merged = crossover(context_.problem, sequence, monitor.best());
    monitor.offer(merged, "iterated greedy");
  }
}

void Primal::perturb(Effort effort) {
  if (!context_.techniques.heuristics) return;
  const std::uint64_t seed = next_seed();
  tbb::parallel_for(0, context_.threads, [&](int thread) {
    perturb_while(context_.monitor.best(), seed + thread, countdown(effort / context_.threads));
  });
}

void Primal::perturb_beside(const std::function<void()>& work) {
  std::atomic<bool> working = context_.techniques.heuristics;
  tbb::task_group helpers;
  for (int thread = 1; thread < context_.threads && working; ++thread) {
    helpers.run([&, seed = next_seed()] {
      perturb_while(context_.monitor.best(), seed, [&] { return working.load(); });
    });
  }
  helpers.run_and_wait([&] {
    const auto finish = [](std::atomic<bool>* flag) { *flag = false; };
    const std::unique_ptr<std::atomic<bool>, decltype(finish)> guard(&working);
    work();
  });
}

void Primal::follow(const Branching& branching, const PlacementLosses& losses, Effort effort,
                    double bytes) {
  const int beams = std::max(2, context_.threads);
  const std::uint64_t first_turn = next_seed();
  tbb::parallel_for(0, beams, [&](int beam) {
    follow_once(branching, losses, effort / beams, bytes / context_.threads, first_turn + beam);
  });
}

void Primal::follow_once(const Branching& branching, const PlacementLosses& losses, Effort effort,
                         double bytes, std::uint64_t turn) {
  if (!context_.techniques.heuristics) return;
  const Problem& problem = context_.problem;
  Monitor& monitor = context_.monitor;
  const double jobs = problem.size();
  const std::size_t width =
      std::min(affordable(effort * (1 - perturbing_share), jobs * (0.5 + jobs / 100)),
               affordable(bytes, beam_bytes_per_width(problem)));
  Random random(context_.options.seed + turn);
  // Turns in a row take the lower and the upper half of the weights.
  const double weight =
      least_weight * std::pow(greatest_weight / least_weight,
                              (static_cast<double>(turn % 2) + random.fraction()) / 2);
  auto sequence = search_beam(problem, branching, losses, {width, static_cast<float>(weight)},
                              monitor.stop_check());
  if (sequence) {
    LocalSearch(problem, random.next(), monitor.stop_check()).descend(*sequence);
    monitor.offer(crossover(problem, *sequence, monitor.best()), "beam");
  }
  perturb_while(sequence.value_or(monitor.best()), random.next(),
                countdown(effort * perturbing_share));
}

}  // namespace flowlag
