// The local search that suits a model: a descent and one of the three annealings. Any thread may
// call it.
#pragma once

#include <memory>

#include "model/model.hpp"
#include "model/parameters.hpp"
#include "model/stop.hpp"

namespace flowlag {

class Improver {
 public:
  /// It returns a sequence that is no worse, with what other threads have found.
  using Listener = std::function<Sequence(const Sequence&)>;

  virtual ~Improver() = default;

  /// Towards a local optimum.
  [[nodiscard]] virtual Sequence descended(Sequence sequence, std::uint64_t seed,
                                           const StopCheck& stop) const = 0;
  /// For an effort that may be infinite. The listener gets the sequence after each cooling.
  virtual void anneal(Sequence sequence, Effort effort, std::uint64_t seed, const StopCheck& stop,
                      const Listener& listener) const = 0;
  /// Per job, of the annealing that gives the ascent its first target.
  [[nodiscard]] virtual Effort first_effort() const = 0;
  /// Whether its annealing finds schedules that the scouts miss (see steps/prefixes.hpp).
  [[nodiscard]] virtual bool adds_to_scouts() const = 0;
};

/// Insertions, and an annealing that exchanges blocks under exact lags and single jobs otherwise.
[[nodiscard]] std::unique_ptr<Improver> plain_improver(const Model& model,
                                                       const Parameters& parameters);

}  // namespace flowlag
