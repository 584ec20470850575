// A Lagrangian relaxation of the whole instance, as the solver sees it. It does three things: its
// multipliers ascend, it filters itself into a sparse network, and it bounds the children of a
// prefix while there is no network. The plain problem's is the grid, and a book's the lattice.
#pragma once

#include "model/parameters.hpp"
#include "network/network.hpp"

namespace flowlag {

class Relaxation {
 public:
  virtual ~Relaxation() = default;

  // The ascent. A bound that it returns is a cost, and is valid even if it was stopped.

  /// Tries one more set of multipliers, aiming at the cost `target`, and returns a bound.
  virtual Time step(Time target, const StopCheck& stop) = 0;
  /// Goes back to the best multipliers so far, and returns their bound.
  virtual Time settle(const StopCheck& stop) = 0;
  /// Whether further steps are unlikely to close much of what is left up to the `target`.
  [[nodiscard]] virtual bool converged(Time target) const = 0;
  [[nodiscard]] virtual Effort step_effort() const = 0;
  /// The best multipliers, from which a later ascent can start. Empty before the first step.
  [[nodiscard]] virtual std::vector<double> point() const = 0;

  // The rest may be called only after a `settle` that was not stopped, and from any thread.

  /// A network with every sequence below the `ceiling`. It still needs filtering by its own bound.
  /// Null if stopped, or if it would have more than `most_arcs` arcs.
  [[nodiscard]] virtual std::unique_ptr<Network> filter(Time ceiling, std::size_t most_arcs,
                                                        const StopCheck& stop) const = 0;

  /// The prefix without any job.
  [[nodiscard]] virtual Prefix root() const = 0;
  virtual void expand(Expansion expansion) const = 0;
  /// A guide for a beam of so much effort. Incomplete if stopped.
  [[nodiscard]] virtual PlacementLosses placement_losses(Effort effort,
                                                         const StopCheck& stop) const = 0;

 protected:
  Relaxation() = default;
  Relaxation(const Relaxation&) = default;
};

}  // namespace flowlag
