// The root of an order book: dispatching, simple bounds, prices of time, and the lattice.
#include <tbb/task_group.h>

#include "bounds/book_bound.hpp"
#include "bounds/price_ascent.hpp"
#include "heuristics/annealing.hpp"
#include "heuristics/dispatching.hpp"
#include "network/lattice_relaxation.hpp"
#include "solver/root.hpp"

namespace flowlag {
namespace {

class BookRoot final : public Root {
 public:
  explicit BookRoot(const Context& context)
      : Root(context, book_improver(context.model, context.parameters)) {
    if (techniques_.sorting) monitor_.raise_bound(simple_bound_, "sorting bound");
    const Sequence& start = context.options.start;
    if (!start.empty()) monitor_.offer(model_.repaired(start), "start");
    const auto offer = [&](const Sequence& sequence) { monitor_.offer(sequence, "sorting"); };
    offer(model_.repaired(model_.fixed_order()));
    if (techniques_.heuristics) offer_dispatches(model_, offer);
    if (is_worth_pricing()) {
      tbb::task_group group;
      group.run([&] { improve_first_schedule(); });  // on another thread, or else afterwards
      group.run_and_wait([&] { price_time(); });
    } else {
      improve_first_schedule();
    }
  }

  StepMaker steps() const override { return book_steps; }

  // Looks for a low total completion time.
  void break_ties() override {
    if (!model_.breaks_ties() || !techniques_.local_search) return;
    const auto offer = [&](const Sequence& sequence) { monitor_.offer(sequence, "annealing"); };
    offer_sorted_middles(model_, monitor_.best(), offer);
    const AnnealingParameters& parameters = context_.parameters.annealing;
    Annealing search(model_, context_.parameters, context_.options.seed, monitor_.best());
    const Effort effort = std::min(parameters.most_polish, parameters.polish * model_.free_jobs());
    for (const double heat : {parameters.heat * model_.free_jobs(), parameters.heat, 0.0})
      offer(search.run(effort / 3, heat, true, [&] { return monitor_.interrupted(); }));
  }

  void finish_proof(ProofLog& proof, Time bound) const override {
    if (bound <= simple_bound_) {
      proof.finish_book(model_, bound);
    } else if (bound <= price_bound_) {
      proof.finish_book(model_, bound, prices_);
    } else if (lattice_) {
      proof.finish_book(model_, bound, lattice_->shape(), lattice_->multipliers());
    } else {  // a search without a relaxation is one on a lattice of a single point
      proof.finish_book(model_, bound, {}, {0, {}, std::vector<Ticks>(model_.type_count())});
    }
  }

 private:
  [[nodiscard]] bool is_worth_pricing() const {
    const int least_jobs = std::max(1, context_.parameters.prices.least_jobs);
    return techniques_.prices && model_.free_jobs() >= least_jobs &&
           model_.book().objective() != Objective::makespan;
  }

  void price_time() {
    const PricesParameters& parameters = context_.parameters.prices;
    PriceAscent ascent(model_, monitor_.best(), parameters, context_.memory.network);
    const double share = context_.threads > 1 ? 1 : parameters.lone_share;
    const StopCheck stop = [&] { return monitor_.done() || monitor_.seconds_left(share) < 0; };
    primal_.perturb_beside([&] {
      while (!ascent.finished() && !stop()) {
        ascent.step(stop);
        monitor_.raise_bound(ascent.bound(), "price bound");
      }
    });
    price_bound_ = ascent.bound();
    prices_ = ascent.prices();
  }

  // A rough lattice gives a fine one its start, and the better of the two stays. A checkpoint may
  // carry on at either.
  void relax(Effort effort) override {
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
  Time price_bound_ = 0;
  TimePrices prices_;
  std::unique_ptr<LatticeRelaxation> lattice_;
};

}  // namespace

std::unique_ptr<Root> book_root(const Context& context) {
  return std::make_unique<BookRoot>(context);
}

}  // namespace flowlag
