// The sparse network of one solve, and the choice of how to make its bound stronger.
//
// Two ways compete. Splitting suits instances whose jobs can go almost anywhere, as with long lags;
// dolls suit those where each job keeps near one place. The more of the gap the dolls closed in the
// last round, the longer the next split waits. Where neither does well, regions take over.
#pragma once

#include <optional>

#include "bounds/dolls.hpp"
#include "bounds/mix.hpp"
#include "search/context.hpp"

namespace flowlag {

class Refinement {
 public:
  Refinement(const Context& context, const Grid* grid) : context_(context), grid_(grid) {}

  /// One round: filter, perhaps split or sharpen, optimise the prices, and solve the dolls.
  /// Returns the effort for the next round.
  Effort tighten(Effort effort);

  /// Null while no network fits in memory. Not to be read once the solve is done.
  [[nodiscard]] const Outlook* outlook() const { return outlook_ ? &*outlook_ : nullptr; }

  /// Whether only the tree search can make progress.
  [[nodiscard]] bool stalled() const { return stalled_; }

  /// Whether splits have blown the network up, while the dolls leave most of its gap.
  [[nodiscard]] bool swelling() const;

  /// Frees the network's memory.
  void release() {
    outlook_.reset();
    network_.reset();
  }

 private:
  void unfold_grid(Effort effort);
  bool refine(Network& network, Effort effort);
  void solve_dolls(Outlook& outlook, Effort effort);
  [[nodiscard]] bool collapsing(const Network& network) const;
  [[nodiscard]] bool split_paid(const Network& network, Time bound_before) const;
  [[nodiscard]] bool settled(const Network& network, std::string_view cause) const;

  const Context& context_;
  const Grid* grid_;
  std::optional<Network> network_;
  std::optional<Outlook> outlook_;
  Mix mix_;
  Dolls dolls_{context_.problem, context_.memory.states, context_.techniques.forced};
  double closed_by_dolls_ = 0;          // the share of the network's gap, in the last round
  std::size_t failed_arcs_ = SIZE_MAX;  // a network of this size could not be refined
  Time failed_gap_ = unbounded;         // at this gap the grid did not unfold within memory
  struct {
    std::size_t arcs = 1;
    Time bound = 0;
    double spread = 0;  // of its best divide
  } unsplit_;           // the network when its cells were last made
  std::size_t arcs_before_refining_ = 0;
  bool stalled_ = true;
};

}  // namespace flowlag
