// The prices of time (see bounds/price_bound.hpp) at a book's root. They pay three times: with a
// bound, with an order from which the annealing starts, and with the lattice's first multipliers.
#pragma once

#include "bounds/price_ascent.hpp"
#include "heuristics/book_improver.hpp"
#include "search/primal.hpp"

namespace flowlag {

class Pricing {
 public:
  /// The context's monitor must have a schedule.
  Pricing(const Context& context, Primal& primal, const BookImprover& improver);

  /// Stages and annealing take turns on all threads, until a stage with narrow cells closes
  /// less than this share of the gap. The `annealing` gets so much of each stage's effort.
  void climb(double least_gain, double annealing);

  [[nodiscard]] Time bound() const { return ascent_.bound().cost; }
  [[nodiscard]] const TimePrices& prices() const { return ascent_.prices(); }
  /// Per type, its job's least payment. With these a lattice that does not round is no weaker.
  [[nodiscard]] std::vector<double> multipliers() const;
  /// About what a lattice loses if it rounds each end down by up to so much.
  [[nodiscard]] double loss_by_rounding(Time rounding) const;

 private:
  [[nodiscard]] double gap() const;
  void improve(Effort effort);

  const Context& context_;
  const PricesParameters& parameters_ = context_.parameters.prices;
  Primal& primal_;
  const BookImprover& improver_;
  PriceAscent ascent_;
  double gain_ = INFINITY;            // of the last stage with narrow cells, as a share of the gap
  Time bound_of_order_ = -unbounded;  // when the annealing last started from the prices
};

}  // namespace flowlag
