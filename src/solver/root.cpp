#include "solver/root.hpp"

namespace flowlag {

std::unique_ptr<Root> make_root(const Instance& instance, const Context& context) {
  return context.model.is_book() ? book_root(context) : plain_root(instance, context);
}

void Root::improve_first_schedule() {
  primal_.descend(monitor_.best());
  primal_.perturb_first();
}

void Root::ascend(Effort effort) {
  if (!techniques_.grid) return;
  if (context_.checkpoint) state_ = context_.checkpoint->root();
  state_.bytes = std::min(state_.bytes, context_.memory.relaxation);
  relax(effort);
  if (monitor_.done() || !context_.checkpoint) return;
  state_.finished = true;
  context_.checkpoint->note(state_, monitor_);
}

void Root::climb(Relaxation& relaxation, Effort effort) {
  const AscentParameters& parameters = context_.parameters.ascent;
  const Effort per_step = std::max(1.0, relaxation.step_effort());
  const auto step = [&] {
    monitor_.raise_bound(relaxation.step(target(), context_.stop()), "network bound");
  };
  const auto settle = [&] {
    monitor_.raise_bound(relaxation.settle(context_.stop()), "network bound");
  };
  const auto finished = [&] { return monitor_.done() || relaxation.converged(target()); };

  if (state_.finished) {  // by an earlier run, whose multipliers only need their bound again
    step();
    settle();
    return;
  }
  Effort stretch = std::min(effort, parameters.first_stretch);
  while (effort > 0 && !finished()) {
    Effort spent = 0;
    primal_.perturb_beside([&] {
      while (spent < stretch && !finished()) {
        step();
        spent += per_step;
      }
    });
    settle();
    state_.point = relaxation.point();
    if (context_.checkpoint) context_.checkpoint->note(state_, monitor_);
    if (techniques_.local_search && !monitor_.done()) {
      Subproblem whole;
      beam_step()->run(workspace(), whole, parameters.beam_share * spent);
    }
    effort -= stretch;
    stretch *= 2;
  }
}

}  // namespace flowlag
