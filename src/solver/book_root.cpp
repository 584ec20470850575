// The root of an order book: first schedules, simple bounds, prices of time, and the lattice.
#include "bounds/book_bound.hpp"
#include "bounds/late_weight.hpp"
#include "heuristics/dispatching.hpp"
#include "heuristics/packing.hpp"
#include "network/lattice_relaxation.hpp"
#include "solver/pricing.hpp"
#include "solver/root.hpp"

namespace flowlag {
namespace {

constexpr Time any_step = unbounded - 1;  // a lattice below it is the finest, and not a rough one

class BookRoot final : public Root {
 public:
  explicit BookRoot(const Context& context)
      : Root(context, std::make_unique<BookImprover>(context.model, context.parameters)) {
    if (techniques_.sorting) monitor_.raise_bound(simple_bound_, "sorting bound");
    const Sequence& start = context.options.start;
    if (!start.empty()) monitor_.offer(model_.repaired(start), "start");
    const auto offer = [&](const Sequence& sequence) { monitor_.offer(sequence, "sorting"); };
    offer(model_.repaired(model_.fixed_order()));
    if (techniques_.heuristics) offer_dispatches(model_, offer);
    pack({}, model_.free_jobs() / 8);
    if (techniques_.sorting && model_.book().objective() == Objective::late_jobs)
      bound_late_weight();
    if (!is_worth_pricing()) {
      improve_first_schedule();
    } else if (techniques_.local_search) {
      const Effort per_job = context.parameters.annealing.quick_run;
      primal_.share(improver_.cooled(monitor_.best(), per_job, primal_.next_seed(), context.stop()),
                    "annealing");
    }
  }

  StepMaker steps() const override { return book_steps; }

  // Looks for a low total completion time.
  void break_ties() override {
    if (!model_.breaks_ties() || !techniques_.local_search) return;
    const auto offer = [&](const Sequence& sequence) { monitor_.offer(sequence, "annealing"); };
    offer_sorted_middles(model_, monitor_.best(), offer);
    offer(improver_.polished(monitor_.best(), context_.options.seed,
                             [&] { return monitor_.interrupted(); }));
  }

  void finish_proof(ProofLog& proof, Time bound) const override {
    if (bound <= simple_bound_) {
      proof.finish_book(model_, bound);
    } else if (bound <= late_weight_.bound) {
      proof.finish_book_by_machine(model_, bound, late_weight_.machine);
    } else if (pricing_ && bound <= pricing_->bound()) {
      proof.finish_book(model_, bound, pricing_->prices());
    } else if (lattice_) {
      proof.finish_book(model_, bound, lattice_->shape(), lattice_->multipliers());
    } else {  // a search without a relaxation is one on a lattice of a single point
      proof.finish_book(model_, bound, {}, {0, {}, std::vector<Ticks>(model_.type_count())});
    }
  }

 private:
  // Once by the true ratios, and then with noise up to so many times.
  void pack(const Sequence& favourites, int repeats) {
    if (!techniques_.heuristics || !model_.late_jobs_last()) return;
    const AnnealingParameters& parameters = context_.parameters.annealing;
    const double most =
        parameters.packing * model_.free_jobs() / context_.parameters.efforts.timed_job;
    Packing packing(model_);
    Random random(context_.options.seed);
    const StopCheck stop = [&] { return packing.timed() > most || monitor_.done(); };
    for (int run = 0; run <= repeats && !stop(); ++run)
      monitor_.offer(packing.run(favourites, run == 0 ? 0 : parameters.noise, random, stop),
                     "packing");
  }

  void bound_late_weight() {
    const double bytes =
        std::min(context_.memory.states, context_.parameters.memory.most_late_weight);
    for (const std::size_t machine : {0, 1}) {
      std::optional<LateWeight> least =
          least_late_weight(model_, machine, monitor_.cutoff(), bytes, context_.stop());
      if (!least || least->bound <= monitor_.lower_bound()) continue;
      late_weight_ = std::move(*least);
      monitor_.raise_bound(late_weight_.bound, "one machine");
      pack(late_weight_.on_time, 0);
    }
  }

  [[nodiscard]] bool is_worth_pricing() const {
    const int least_jobs = std::max(1, context_.parameters.prices.least_jobs);
    return techniques_.prices && model_.free_jobs() >= least_jobs &&
           model_.book().objective() != Objective::makespan;
  }

  // Returns whether a lattice should follow, and gives that its start.
  bool price_time() {
    const PricesParameters& parameters = context_.parameters.prices;
    pricing_.emplace(context_, primal_, improver_);
    pricing_->climb(parameters.lattice_gain, parameters.early_share);
    const bool has_stored_lattice = !state_.fitted_to.empty();
    if (has_stored_lattice || monitor_.done()) return true;
    const std::optional<FittedLattice> finest =
        fit_lattice(model_, monitor_.best(), context_.parameters.lattice, state_.bytes, any_step);
    const bool many_jobs = model_.free_jobs() >= parameters.many_jobs;
    const bool quick = finest && finest->rounding == 0 &&
                       1.0 * finest->shape.rows * finest->shape.width * model_.type_count() <=
                           parameters.quick_moves;
    if (many_jobs && !quick) pricing_->climb(parameters.least_gain, parameters.later_share);
    const auto gap = static_cast<double>(monitor_.best_cost() - monitor_.lower_bound());
    if (!finest ||
        (many_jobs && pricing_->loss_by_rounding(finest->rounding) > parameters.most_loss * gap))
      return false;
    state_.point = pricing_->multipliers();
    state_.coarser = any_step;
    return true;
  }

  // Without prices, a rough lattice gives a fine one its start, and the better of the two stays. A
  // checkpoint may carry on at either.
  void relax(Effort effort) override {
    if (is_worth_pricing() && !monitor_.done() && !price_time()) return;
    lattice_ = climbed_lattice(effort);
    const bool rough = state_.coarser == unbounded;
    if (!lattice_ || !rough || state_.finished || monitor_.done()) return;
    const RootState rough_state = state_;
    state_ = {.bytes = state_.bytes, .point = lattice_->point(), .coarser = lattice_->shape().step};
    std::unique_ptr<LatticeRelaxation> fine = climbed_lattice(effort);
    if (fine && fine->bound() >= lattice_->bound()) {
      lattice_ = std::move(fine);
    } else {
      state_ = rough_state;
    }
  }

  // The one that `state_` describes. Null if there is none, or if the solve is done before its
  // first step.
  std::unique_ptr<LatticeRelaxation> climbed_lattice(Effort effort) {
    if (monitor_.done()) return nullptr;
    if (state_.fitted_to.empty()) state_.fitted_to = monitor_.best();
    const std::optional<FittedLattice> fitted = fit_lattice(
        model_, state_.fitted_to, context_.parameters.lattice, state_.bytes, state_.coarser);
    if (!fitted) return nullptr;
    Lattice lattice(model_, fitted->shape, context_.stop());
    if (context_.stopped()) return nullptr;
    auto relaxation = std::make_unique<LatticeRelaxation>(
        model_, context_.parameters, std::move(lattice), *fitted, state_.fitted_to, state_.point,
        context_.stop());
    if (context_.stopped()) return nullptr;
    climb(*relaxation, effort);
    return relaxation;
  }

  const Relaxation* relaxation() const override { return lattice_.get(); }
  // A search for no tardiness has a cutoff of 1, which is too near to aim at.
  Time target() const override { return monitor_.best_cost(); }

  const Time simple_bound_ = book_bound(model_);
  const BookImprover& improver_ = static_cast<const BookImprover&>(primal_.improver());
  LateWeight late_weight_;
  std::optional<Pricing> pricing_;
  std::unique_ptr<LatticeRelaxation> lattice_;
};

}  // namespace

std::unique_ptr<Root> book_root(const Context& context) {
  return std::make_unique<BookRoot>(context);
}

}  // namespace flowlag
