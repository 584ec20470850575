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

  /// Whether the last stage had cells that are narrow enough to order the jobs.
  [[nodiscard]] bool orders_jobs() const { return orders_jobs_; }
  /// How many stages have had narrow cells.
  [[nodiscard]] int coolings() const { return coolings_; }
  /// One stage, on all threads. Returns its effort.
  Effort step(const StopCheck& stop);

  /// The best so far, which these prices prove.
  [[nodiscard]] const PriceBound& bound() const { return bound_; }
  [[nodiscard]] const TimePrices& prices() const { return best_; }

  /// The free jobs in the order in which the last stage has them run. It keeps the precedences.
  [[nodiscard]] Sequence order() const;

 private:
  [[nodiscard]] std::size_t knots() const { return prices_.size() / 2; }
  [[nodiscard]] double price_at(std::size_t machine, double place) const;
  [[nodiscard]] TimePrices in_whole_numbers() const;
  void halve_cells();

  const Model& model_;
  const PricesParameters& parameters_;
  OpenTime open_;
  double bytes_;
  double operation_ = 1;  // the mean on the busier machine
  Time narrow_ = 1;
  Time cell_ = 1;
  double heat_ = 1;
  int coolings_ = 0;
  bool orders_jobs_ = false;
  std::vector<double> prices_;  // as `SoftPrices` takes them
  std::vector<double> middles_;
  TimePrices best_;
  PriceBound bound_;
};

}  // namespace flowlag
