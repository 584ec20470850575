#include "solver/root.hpp"

namespace flowlag {
namespace {

// A pass looks at about this many arcs at most, so that large instances get wider cells; but never
// fewer cells than the second, which cost next to nothing beside the work per job and position.
constexpr double arcs_per_pass = 1e8;
constexpr int fewest_cells = 32;

// A long ascent pauses for a beam after this much, and then after twice as much each time.
constexpr Effort first_stretch = 4e6;
constexpr double ascent_per_beam = 5;  // in effort; a better target speeds up the next stretch

}  // namespace

Root::Root(const Context& context, const SortingBound& sorting, Primal& primal)
    : context_(context), primal_(primal) {
  const Problem& problem = context.problem;
  const double jobs = problem.size();
  // A row reaches up to twice as far as its cells.
  const double fitting = context.memory.grid / (2 * sizeof(Ticks) * (jobs + 1));
  const double cells = std::min({std::max<double>(arcs_per_pass / jobs / jobs, fewest_cells),
                                 fitting, static_cast<double>(context.techniques.max_cells)});
  if (!context.techniques.grid || cells < 1 || safe_scale_bits(problem) < 0) return;
  grid_.emplace(problem, static_cast<int>(cells));
  ascent_.emplace(problem, sorting, *grid_);
}

Effort Root::step_effort() const {
  const double jobs = context_.problem.size();
  return grid_ ? jobs * context_.problem.type_count() * (0.02 + grid_->top_cell() * 1e-4) : 0;
}

void Root::optimise(const Patience& patience, Effort effort) {
  if (!grid_ || !ascent_) return;
  Monitor& monitor = context_.monitor;
  const Effort per_step = step_effort();
  const auto finished = [&] {
    return monitor.done() || ascent_->converged(monitor.cutoff(), patience) ||
           ascent_->steps() >= context_.techniques.max_ascent_steps;
  };
  Effort stretch = std::min(effort, first_stretch);
  while (effort > 0 && !finished()) {
    const int steps_before = ascent_->steps();
    primal_.perturb_beside([&] {
      for (auto steps = affordable(stretch, per_step); steps > 0 && !finished(); --steps) {
        monitor.raise_bound(ascent_->step(monitor.cutoff(), monitor.stop_check()), "network bound");
      }
    });
    if (!ascent_->settle(monitor.stop_check())) return;
    improve_schedule((ascent_->steps() - steps_before) * per_step / ascent_per_beam);
    effort -= stretch;
    stretch *= 2;
  }
}

void Root::improve_schedule(Effort effort) {
  const Problem& problem = context_.problem;
  const double pairs = static_cast<double>(problem.size()) * problem.type_count();
  // The table of losses, and each beam's own copy.
  if (!grid_ || pairs * sizeof(float) * (context_.threads + 2) > context_.memory.network) {
    primal_.perturb(effort);
    return;
  }
  constexpr std::size_t widest = 32;  // more nodes per layer did not improve the beam
  const auto width = static_cast<int>(std::min(widest, affordable(effort / 4, pairs * 0.01)));
  const PlacementLosses losses = grid_->placement_losses(width, context_.monitor.stop_check());
  if (!context_.monitor.done())
    primal_.follow(GridBranching(problem, *grid_), losses, effort, context_.memory.states);
}

}  // namespace flowlag
