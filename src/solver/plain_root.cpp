// The root of the plain problem: H1 and the sorts, LB_pmtn and the sorting bound, and the grid.
#include "bounds/srpt.hpp"
#include "heuristics/constructive.hpp"
#include "network/grid_relaxation.hpp"
#include "solver/root.hpp"

namespace flowlag {
namespace {

class PlainRoot final : public Root {
 public:
  PlainRoot(const Instance& instance, const Context& context)
      : Root(context, plain_improver(context.model, context.parameters)), instance_(instance) {
    if (techniques_.srpt) monitor_.raise_bound(lb_pmtn_, "LB_pmtn");
    if (techniques_.sorting) monitor_.raise_bound(sorting_.bound, "sorting bound");
    if (!context.options.start.empty()) monitor_.offer(context.options.start, "start");
    // With many jobs, a short time limit can end before H1 does.
    if (model_.free_jobs() >= context.parameters.primal.many_jobs) {
      offer_sorts();
      primal_.descend(monitor_.best());
      offer_h1();
    } else {
      offer_h1();
      offer_sorts();
    }
    improve_first_schedule();
  }

  StepMaker steps() const override { return plain_steps; }

  void finish_proof(ProofLog& proof, Time bound) const override {
    if (bound <= std::max(sorting_.bound, lb_pmtn_)) {
      proof.finish(instance_, model_, bound, sorting_.weight);
    } else {
      proof.finish(instance_, model_, bound, certificate());
    }
  }

  void describe(Result& result) const override {
    if (h1_) result.h1 = model_.objective(model_.after(*h1_).cost);
    result.lb_pmtn = model_.objective(lb_pmtn_);
    result.certificate = certificate();
  }

 private:
  void offer_sorts() {
    monitor_.offer(sorting_.sequence, "sorting");
    if (techniques_.heuristics) monitor_.offer(best_plain_sort(instance_, model_), "sorting");
  }

  void offer_h1() {
    if (!techniques_.heuristics) return;
    h1_ = construct(model_, Rule::h1, [&] { return monitor_.interrupted(); });
    if (h1_) monitor_.offer(*h1_, "H1");
  }

  void relax(Effort effort) override {
    const int cells = fitting_cells(model_, context_.parameters.ascent, state_.bytes);
    if (cells == 0) return;
    grid_.emplace(model_, sorting_, cells, context_.parameters, state_.point);
    climb(*grid_, effort);
  }

  const Relaxation* relaxation() const override { return grid_ ? &*grid_ : nullptr; }
  Time target() const override { return monitor_.cutoff(); }

  [[nodiscard]] std::optional<Certificate> certificate() const {
    return grid_ ? grid_->certificate() : std::nullopt;
  }

  const Instance& instance_;
  const SortingBound sorting_ = sorting_bound(model_);
  const Time lb_pmtn_ = SrptBound(model_).at_root();
  std::optional<Sequence> h1_;  // unless it was cut short
  std::optional<GridRelaxation> grid_;
};

}  // namespace

std::unique_ptr<Root> plain_root(const Instance& instance, const Context& context) {
  return std::make_unique<PlainRoot>(instance, context);
}

}  // namespace flowlag
