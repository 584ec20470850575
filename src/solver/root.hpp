// What comes before the loop, and after it. Here the solver learns, once, which problem it solves:
// each has a root of its own, which finds the first schedules and the simple bounds, and chooses
// the relaxation, the steps and the local search. The loop and the searches never ask.
#pragma once

#include "solver/checkpoint.hpp"

namespace flowlag {

class Root {
 public:
  virtual ~Root() = default;

  /// Raises the root's bound until it levels off, the solve is done, or `effort` is spent.
  void ascend(Effort effort);
  /// At the best multipliers. Its relaxation is not to be read once the solve is done.
  [[nodiscard]] Workspace workspace() { return {context_, relaxation(), primal_}; }
  [[nodiscard]] virtual StepMaker steps() const = 0;

  /// After the loop: looks for the most welcome of the schedules with the best objective.
  virtual void break_ties() {}
  /// Ends the proof's log, for a bound that the solve has reached.
  virtual void finish_proof(ProofLog& proof, Time bound) const = 0;
  /// Fills in the fields that only this problem has.
  virtual void describe(Result& /*result*/) const {}

 protected:
  Root(const Context& context, std::unique_ptr<Improver> improver)
      : context_(context), primal_(context, std::move(improver)) {}

  /// Builds the relaxation that `state_` describes, or a new one, and lets it `climb`.
  virtual void relax(Effort effort) = 0;
  /// Null until there is one, and if memory or the range of numbers allows none.
  [[nodiscard]] virtual const Relaxation* relaxation() const = 0;
  /// The cost that the ascent aims at.
  [[nodiscard]] virtual Time target() const = 0;

  /// Improves the best schedule so far, so that the ascent has a good target.
  void improve_first_schedule();
  /// The ascent, in ever longer stretches with a beam after each.
  void climb(Relaxation& relaxation, Effort effort);

  const Context& context_;
  const Model& model_ = context_.model;
  const TechniquesParameters& techniques_ = context_.parameters.techniques;
  Monitor& monitor_ = context_.monitor;
  Primal primal_;
  RootState state_;
};

/// The root for the context's model, once it has its first schedules and simple bounds.
[[nodiscard]] std::unique_ptr<Root> make_root(const Instance& instance, const Context& context);
[[nodiscard]] std::unique_ptr<Root> plain_root(const Instance& instance, const Context& context);
[[nodiscard]] std::unique_ptr<Root> book_root(const Context& context);

}  // namespace flowlag
