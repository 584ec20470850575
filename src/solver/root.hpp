// What comes before the loop: the first schedules, the simple bounds, and the grid with its
// multipliers.
#pragma once

#include "bounds/srpt.hpp"
#include "heuristics/constructive.hpp"
#include "network/grid_ascent.hpp"
#include "steps/step.hpp"

namespace flowlag {

class Root {
 public:
  /// Finds the first schedules and the simple bounds.
  Root(const Instance& instance, const Context& context)
      : sorting(sorting_bound(context.model)),
        lb_pmtn(SrptBound(context.model).at_root()),
        context_(context) {
    const Model& model = context.model;
    const TechniquesParameters& techniques = context.parameters.techniques;
    const PrimalParameters& parameters = context.parameters.primal;
    Monitor& monitor = context.monitor;
    if (techniques.srpt) monitor.raise_bound(lb_pmtn, "LB_pmtn");
    if (techniques.sorting) monitor.raise_bound(sorting.bound, "sorting bound");
    if (!context.options.start.empty()) monitor.offer(context.options.start, "start");
    const auto offer_sorts = [&] {
      monitor.offer(sorting.sequence, "sorting");
      if (techniques.heuristics) monitor.offer(best_plain_sort(instance, model), "sorting");
    };
    const bool many = model.free_jobs() >= parameters.many_jobs;
    if (many) offer_sorts();
    if (many) primal_.descend(monitor.best());
    if (techniques.heuristics)
      h1 = construct(model, Rule::h1, [&] { return monitor.interrupted(); });
    if (h1) monitor.offer(*h1, "H1");
    if (!many) offer_sorts();
    primal_.descend(monitor.best());
    primal_.perturb(parameters.first_effort * model.free_jobs());
  }

  /// Raises the grid's bound until it levels off, the solve is done, or `effort` is spent.
  void ascend(Effort effort) {
    const Model& model = context_.model;
    const AscentParameters& parameters = context_.parameters.ascent;
    Monitor& monitor = context_.monitor;
    const double pairs = 1.0 * model.size() * std::max(1, model.free_jobs());
    // A row reaches up to twice as far as its cells.
    const double fitting = context_.memory.grid / (2 * sizeof(Ticks) * (model.size() + 1.0));
    const double cells =
        std::min({std::max<double>(parameters.arcs_per_pass / pairs, parameters.fewest_cells),
                  fitting, static_cast<double>(parameters.most_cells)});
    if (!context_.parameters.techniques.grid || cells < 1 || safe_scale_bits(model) < 0) return;
    GridAscent& ascent = ascent_.emplace(model, sorting, static_cast<int>(cells), parameters);

    // A fixed position has one move per cell, and a free one the kernel's arcs.
    const EffortsParameters& efforts = context_.parameters.efforts;
    const double nodes = ascent.grid().top_cell() + 1;
    const Effort per_step = (model.size() - model.end_free()) * nodes * efforts.grid_move +
                            1.0 * model.free_jobs() *
                                static_cast<double>(model.free_types().size()) *
                                (efforts.grid_move + nodes * efforts.grid_arc);
    const auto finished = [&] { return monitor.done() || ascent.converged(monitor.cutoff()); };
    for (Effort stretch = std::min(effort, parameters.first_stretch); effort > 0 && !finished();
         stretch *= 2) {
      Effort spent = 0;
      primal_.perturb_beside([&] {
        for (; spent < stretch && !finished(); spent += std::max(1.0, per_step))
          monitor.raise_bound(ascent.step(monitor.cutoff(), context_.stop()), "network bound");
      });
      ascent.settle(context_.stop());
      if (Subproblem whole; context_.parameters.techniques.local_search && !monitor.done())
        beam_step()->run(workspace(), whole, parameters.beam_share * spent);
      effort -= stretch;
    }
  }

  /// With the grid at its best multipliers, which is not to be read once the solve is done.
  [[nodiscard]] Workspace workspace() {
    return {context_, ascent_ ? &ascent_->grid() : nullptr, primal_};
  }
  [[nodiscard]] std::optional<Certificate> certificate() const {
    return ascent_ ? ascent_->certificate() : std::nullopt;
  }

  const SortingBound sorting;
  const Time lb_pmtn;
  std::optional<Sequence> h1;  ///< unless it was cut short

 private:
  const Context& context_;
  Primal primal_{context_};
  std::optional<GridAscent> ascent_;
};

}  // namespace flowlag
