// The search for good prices of time. It climbs the smooth bound of soft_prices.hpp in stages, from
// wide cells and much heat to narrow ones and little. After each, the exact bound takes the prices.
#pragma once

#include "bounds/price_bound.hpp"
#include "model/parameters.hpp"

namespace flowlag {

class PriceAscent {
 public:
  /// Time has a price up to where the `sequence` ends. It keeps to about so many `bytes`.
  PriceAscent(const Model& model, const Sequence& sequence, const PricesParameters& parameters,
              double bytes);

  [[nodiscard]] bool finished() const { return coolings_ > parameters_.coolings; }
  /// One stage.
  void step(const StopCheck& stop);

  /// The best so far, which these prices prove.
  [[nodiscard]] Time bound() const { return bound_; }
  [[nodiscard]] const TimePrices& prices() const { return best_; }

 private:
  [[nodiscard]] std::size_t knots() const { return prices_.size() / 2; }
  [[nodiscard]] double price_at(std::size_t machine, double place) const;
  [[nodiscard]] TimePrices in_whole_numbers() const;
  void halve_cells();

  const PricesParameters& parameters_;
  OpenTime open_;
  double bytes_;
  Time narrowest_ = 1;
  Time cell_ = 1;
  double heat_ = 1;
  int coolings_ = 0;
  std::vector<double> prices_;  // as `SoftPrices` takes them
  TimePrices best_;
  Time bound_ = 0;
};

}  // namespace flowlag
