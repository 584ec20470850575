#include "solver/pricing.hpp"

#include "solver/checkpoint.hpp"
#include "system/tasks.hpp"

namespace flowlag {

Pricing::Pricing(const Context& context, Primal& primal, const BookImprover& improver)
    : context_(context),
      primal_(primal),
      improver_(improver),
      ascent_(context.model, context.monitor.best(), parameters_, context.memory.network) {}

double Pricing::gap() const {
  return static_cast<double>(std::max<Time>(1, context_.monitor.best_cost() - bound()));
}

void Pricing::climb(double least_gain, double annealing) {
  while (gain_ >= least_gain && !context_.stopped()) {
    const double before = ascent_.bound().unrounded;
    const Effort effort = ascent_.step(context_.stop());
    context_.monitor.raise_bound(bound(), "price bound");
    const bool time_is_short = context_.monitor.seconds_left(parameters_.ordering_share) < 0;
    if (ascent_.orders_jobs() || time_is_short) improve(annealing * effort);
    if (context_.checkpoint) context_.checkpoint->save_if_due(context_.monitor);
    if (ascent_.coolings() > 0) gain_ = (ascent_.bound().unrounded - before) / gap();
  }
}

void Pricing::improve(Effort effort) {
  if (!context_.parameters.techniques.local_search || context_.stopped()) return;
  if (static_cast<double>(bound() - bound_of_order_) < parameters_.reordering * gap())
    return primal_.perturb(effort);
  bound_of_order_ = bound();
  const Sequence order = ascent_.order();
  // A cooling that is cut short is of no use.
  const Effort fitting = context_.parameters.bids.caution * context_.monitor.seconds_left() /
                         context_.parameters.efforts.seconds / context_.model.free_jobs();
  const Effort per_job = std::min(context_.parameters.annealing.first_run, fitting);
  for_each_rival(context_.threads, [&](int) {
    primal_.share(improver_.cooled(order, per_job, primal_.next_seed(), context_.stop()),
                  "annealing");
  });
}

std::vector<double> Pricing::multipliers() const {
  const Model& model = context_.model;
  std::vector<double> of_type(model.type_count());
  for (std::size_t at = 0; const double payment : ascent_.bound().payments)
    of_type[model.type_of(model.later_jobs()[at++])] = payment;
  return of_type;
}

// Each operation is shorter by half of it in the mean, and so is the time that has a price.
double Pricing::loss_by_rounding(Time rounding) const {
  return ascent_.bound().price_of_all * static_cast<double>(rounding) / 2 /
         context_.model.mean_operation();
}

}  // namespace flowlag
