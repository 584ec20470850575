// What comes before the loop: the first schedules, the simple bounds, and the grid or a book's
// lattice with its multipliers.
#pragma once

#include "bounds/srpt.hpp"
#include "heuristics/constructive.hpp"
#include "heuristics/dispatching.hpp"
#include "network/grid_ascent.hpp"
#include "network/lattice_ascent.hpp"
#include "solver/checkpoint.hpp"
#include "steps/step.hpp"

namespace flowlag {

class Root {
 public:
  /// Finds the first schedules and the simple bounds.
  Root(const Instance& instance, const Context& context) : context_(context) {
    const Sequence& start = context.options.start;
    if (model_.book()) {
      simple_bound = book_bound(model_);
      if (techniques_.sorting) monitor_.raise_bound(simple_bound, "sorting bound");
      if (!start.empty()) monitor_.offer(model_.repaired(start), "start");
      const auto offer = [&](const Sequence& sequence) { monitor_.offer(sequence, "sorting"); };
      offer(model_.repaired(model_.fixed_order()));
      if (techniques_.heuristics) offer_dispatches(model_, offer);
    } else {
      sorting = sorting_bound(model_);
      lb_pmtn = SrptBound(model_).at_root();
      simple_bound = std::max(sorting.bound, lb_pmtn);
      if (techniques_.srpt) monitor_.raise_bound(lb_pmtn, "LB_pmtn");
      if (techniques_.sorting) monitor_.raise_bound(sorting.bound, "sorting bound");
      if (!start.empty()) monitor_.offer(start, "start");
      construct_schedules(instance);
    }
    primal_.descend(monitor_.best());
    primal_.perturb_first();
  }

  /// Raises the root's bound until it levels off, the solve is done, or `effort` is spent.
  void ascend(Effort effort) {
    if (!techniques_.grid) return;
    if (context_.checkpoint) state_ = context_.checkpoint->root();
    state_.bytes = std::min(state_.bytes, context_.memory.grid);
    model_.book() ? ascend_lattices(effort) : ascend_grid(effort);
    if (monitor_.done() || !context_.checkpoint) return;
    state_.finished = true;
    context_.checkpoint->note(state_, monitor_);
  }

  /// At the best multipliers, whose paths are not to be read once the solve is done.
  [[nodiscard]] Workspace workspace() {
    if (lattice_) return {context_, nullptr, primal_, &lattice_->multipliers()};
    return {context_, grid_ ? &grid_->grid() : nullptr, primal_};
  }
  [[nodiscard]] std::optional<Certificate> certificate() const {
    return grid_ ? grid_->certificate() : std::nullopt;
  }

  SortingBound sorting;
  Time lb_pmtn = 0;
  Time simple_bound = 0;       ///< the best that needs no multipliers
  std::optional<Sequence> h1;  ///< unless it was cut short

 private:
  void construct_schedules(const Instance& instance) {
    const auto offer_sorts = [&] {
      monitor_.offer(sorting.sequence, "sorting");
      if (techniques_.heuristics) monitor_.offer(best_plain_sort(instance, model_), "sorting");
    };
    const bool many = model_.free_jobs() >= context_.parameters.primal.many_jobs;
    if (many) offer_sorts();
    if (many) primal_.descend(monitor_.best());
    if (techniques_.heuristics)
      h1 = construct(model_, Rule::h1, [&] { return monitor_.interrupted(); });
    if (h1) monitor_.offer(*h1, "H1");
    if (!many) offer_sorts();
  }

  void ascend_grid(Effort effort) {
    const AscentParameters& parameters = context_.parameters.ascent;
    const double pairs = 1.0 * model_.size() * std::max(1, model_.free_jobs());
    // A row reaches up to twice as far as its cells.
    const double fitting = state_.bytes / (2 * sizeof(Ticks) * (model_.size() + 1.0));
    const double cells =
        std::min({std::max<double>(parameters.arcs_per_pass / pairs, parameters.fewest_cells),
                  fitting, static_cast<double>(parameters.most_cells)});
    if (cells < 1 || safe_scale_bits(model_) < 0) return;
    GridAscent& ascent =
        grid_.emplace(model_, sorting, static_cast<int>(cells), parameters, state_.point);

    // A fixed position has one move per cell, and a free one the kernel's arcs.
    const EffortsParameters& efforts = context_.parameters.efforts;
    const double nodes = ascent.grid().top_cell() + 1;
    const Effort per_step = (model_.size() - model_.end_free()) * nodes * efforts.grid_move +
                            1.0 * model_.free_jobs() *
                                static_cast<double>(model_.free_types().size()) *
                                (efforts.grid_move + nodes * efforts.grid_arc);
    climb(ascent, per_step, effort);
  }

  // A rough lattice gives the fine one its start. The better of the two stays.
  void ascend_lattices(Effort effort) {
    for (RootState kept = state_; !monitor_.done();) {
      if (state_.fitted_to.empty()) state_.fitted_to = monitor_.best();
      auto next = LatticeAscent::fitted(model_, state_.fitted_to, context_.parameters, state_.bytes,
                                        state_.coarser, state_.point, context_.stop());
      if (!next && monitor_.done()) return;
      if (next) climb(*next, next->step_effort(), effort);
      const bool last = !next || state_.finished || state_.coarser != unbounded;
      if (next && (!lattice_ || next->bound() >= lattice_->bound())) {
        lattice_ = std::move(next);
        kept = state_;
      }
      state_ = last ? kept : RootState{kept.bytes, lattice_->point(), {}, lattice_->shape().step};
      if (last) return;
    }
  }

  template <typename Ascent>
  void climb(Ascent& ascent, Effort per_step, Effort effort) {
    const AscentParameters& parameters = context_.parameters.ascent;
    // A search for no tardiness has a cutoff of 1, which is too near to aim at.
    const auto target = [&] { return model_.book() ? monitor_.best_cost() : monitor_.cutoff(); };
    const auto finished = [&] {
      return monitor_.done() || state_.finished || ascent.converged(target());
    };
    if (state_.finished) {
      monitor_.raise_bound(ascent.step(target(), context_.stop()), "network bound");
      monitor_.raise_bound(ascent.settle(context_.stop()), "network bound");
    }
    for (Effort stretch = std::min(effort, parameters.first_stretch); effort > 0 && !finished();
         stretch *= 2) {
      Effort spent = 0;
      primal_.perturb_beside([&] {
        for (; spent < stretch && !finished(); spent += std::max(1.0, per_step))
          monitor_.raise_bound(ascent.step(target(), context_.stop()), "network bound");
      });
      monitor_.raise_bound(ascent.settle(context_.stop()), "network bound");
      state_.point = ascent.point();
      if (context_.checkpoint) context_.checkpoint->note(state_, monitor_);
      if (Subproblem whole; techniques_.local_search && !monitor_.done())
        beam_step()->run(workspace(), whole, parameters.beam_share * spent);
      effort -= stretch;
    }
  }

  const Context& context_;
  const Model& model_ = context_.model;
  const TechniquesParameters& techniques_ = context_.parameters.techniques;
  Monitor& monitor_ = context_.monitor;
  Primal primal_{context_};
  RootState state_;
  std::optional<GridAscent> grid_;
  std::unique_ptr<LatticeAscent> lattice_;
};

}  // namespace flowlag
