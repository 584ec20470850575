#include "bounds/price_ascent.hpp"

#include <cmath>

#include "bounds/quasi_newton.hpp"
#include "bounds/soft_prices.hpp"

namespace flowlag {
namespace {

// What it costs to be an operation late.
double typical_cost(const Model& model, const OpenTime& open, double late_share) {
  double weight = 0;
  for (const OpenTime::Blocks& job : open.jobs()) weight += static_cast<double>(job.order->weight);
  weight = std::max(1.0, weight) / static_cast<double>(open.jobs().size());
  const bool counts_jobs = model.book().objective() == Objective::late_jobs;
  return weight * (counts_jobs ? late_share : model.mean_operation());
}

}  // namespace

PriceAscent::PriceAscent(const Model& model, const Sequence& sequence,
                         const PricesParameters& parameters, double bytes)
    : parameters_(parameters), open_(model), bytes_(bytes) {
  const std::array<Time, 2> ends = open_.of(model.after(sequence).ends());
  const double horizon = static_cast<double>(std::max(ends[0], ends[1])) + 1;
  // The method's history, the curves, and the slots.
  const double bytes_per_knot = 32.0 * parameters.memory + 64.0 * (1 + parameters.slots);
  const double most_knots = std::clamp(bytes / 2 / bytes_per_knot, 2.0, parameters.most_knots);
  cell_ = narrowest_ = static_cast<Time>(
      std::ceil(std::max(parameters.cell * model.mean_operation(), horizon / most_knots)));
  while (horizon > parameters.first_knots * static_cast<double>(cell_)) cell_ *= 2;
  heat_ = parameters.heat * typical_cost(model, open_, parameters.late_share) *
          static_cast<double>(cell_) / model.mean_operation();
  prices_.resize(2 * static_cast<std::size_t>(horizon / static_cast<double>(cell_) + 2));
}

void PriceAscent::step(const StopCheck& stop) {
  SoftPrices soft(open_, cell_, knots());
  // With all jobs looking at all time, even these cells may be too many.
  const auto too_large = [&](double factor) {
    return factor * soft.starts() * SoftPrices::bytes_per_start > bytes_ / 2;
  };
  const auto value = [&](const std::vector<double>& prices, std::vector<double>& gradient) {
    return soft.value(prices, heat_, gradient, stop);
  };
  prices_ = QuasiNewton(value, prices_, parameters_.first_pace * heat_, parameters_.memory)
                .climb(parameters_.calls, [&] { return stop() || too_large(1); });
  TimePrices whole = in_whole_numbers();
  if (const std::optional<Time> bound = price_bound(open_, whole, stop); bound > bound_) {
    bound_ = bound.value_or(0);
    best_ = std::move(whole);
  }
  heat_ /= 2;
  if (cell_ > narrowest_ && !too_large(2.5)) return halve_cells();
  ++coolings_;
}

// `place` is in cells.
double PriceAscent::price_at(std::size_t machine, double place) const {
  const auto of_knot = [&](std::size_t knot) {
    return knot < knots() ? prices_[machine * knots() + knot] : 0;
  };
  const auto knot = static_cast<std::size_t>(place);
  return std::lerp(of_knot(knot), of_knot(knot + 1), place - std::floor(place));
}

TimePrices PriceAscent::in_whole_numbers() const {
  const auto cell = static_cast<double>(cell_);
  const auto most_price = static_cast<double>(TimePrices::most_price);
  const double highest = std::ranges::max(prices_) / cell;
  // Finer prices would only make a longer proof.
  constexpr double levels = 1 << 24;
  const auto most_scale = static_cast<double>(TimePrices::most_scale);
  const double scale = highest > 0 ? std::clamp(std::floor(levels / highest), 1.0, most_scale) : 1;
  TimePrices whole{.slot = std::clamp<Time>(cell_ / parameters_.slots, 1, TimePrices::most_slot),
                   .scale = static_cast<std::int64_t>(scale)};
  const double cells_per_slot = static_cast<double>(whole.slot) / cell;
  for (const std::size_t machine : {0, 1}) {
    std::vector<std::int64_t>& prices = whole.of_slot[machine];
    prices.resize(static_cast<std::size_t>(static_cast<double>(knots()) / cells_per_slot));
    for (std::size_t slot = 0; slot < prices.size(); ++slot) {
      const double price = price_at(machine, (static_cast<double>(slot) + 0.5) * cells_per_slot);
      prices[slot] = std::llround(std::min(most_price, scale * price / cell));
    }
    while (!prices.empty() && prices.back() == 0) prices.pop_back();
  }
  return whole;
}

void PriceAscent::halve_cells() {
  std::vector<double> finer;
  for (const std::size_t machine : {0, 1}) {
    for (std::size_t knot = 0; knot < 2 * knots(); ++knot)
      finer.push_back(price_at(machine, static_cast<double>(knot) / 2) / 2);
  }
  prices_ = std::move(finer);
  cell_ /= 2;
}

}  // namespace flowlag
