#include "bounds/price_ascent.hpp"

#include <cmath>

#include "bounds/quasi_newton.hpp"
#include "bounds/soft_prices.hpp"

namespace flowlag {
namespace {

// After the first two stages with narrow cells, the next ones halve them until so many fit in one.
constexpr Time finest = 4;

// The mean on the busier machine.
double longer_operation(const OpenTime& open) {
  std::array<double, 2> work{1, 1};
  for (const OpenTime::Blocks& job : open.jobs()) {
    for (const std::size_t machine : {0, 1})
      work[machine] += static_cast<double>(job.length[machine]);
  }
  return std::max(work[0], work[1]) / static_cast<double>(open.jobs().size());
}

double mean_weight(const OpenTime& open) {
  double weight = 0;
  for (const OpenTime::Blocks& job : open.jobs()) weight += static_cast<double>(job.order->weight);
  return std::max(1.0, weight) / static_cast<double>(open.jobs().size());
}

// Time is worth about as much all through a busy stretch, and a change of all its prices together
// moves few jobs. So this adds a smoothed copy, from a tridiagonal system by Thomas's algorithm.
void favour_long_waves(std::span<double> prices, const std::vector<bool>& held,
                       const PricesParameters& parameters) {
  std::vector<double> factors(prices.size() + 1);
  std::vector<double> waves(prices.size() + 1);
  for (std::size_t at = 0; at < prices.size(); ++at) {
    if (held[at]) prices[at] = 0;
    const double neighbours = at == 0 ? 1 : 2;
    factors[at + 1] = held[at] ? 0 : 1 / (neighbours + parameters.damping - factors[at]);
    waves[at + 1] = (prices[at] + waves[at]) * factors[at + 1];
  }
  double wave = 0;
  for (std::size_t at = prices.size(); at-- > 0;) {
    wave = waves[at + 1] + factors[at + 1] * wave;
    prices[at] += parameters.smoothing * wave;
  }
}

}  // namespace

PriceAscent::PriceAscent(const Model& model, const Sequence& sequence,
                         const PricesParameters& parameters, double bytes)
    : model_(model),
      parameters_(parameters),
      open_(model),
      bytes_(bytes),
      operation_(longer_operation(open_)) {
  const std::array<Time, 2> ends = open_.of(model.after(sequence).ends());
  const double horizon = static_cast<double>(std::max(ends[0], ends[1])) + 1;
  // The method's history, the curves, and the slots.
  const double bytes_per_knot = 32.0 * parameters.memory + 64.0 * (1 + parameters.most_slots);
  const double most_knots = std::clamp(bytes / 2 / bytes_per_knot, 2.0, parameters.most_knots);
  narrow_ = static_cast<Time>(
      std::ceil(std::max(parameters.cell * operation_, finest * horizon / most_knots)));
  if (narrow_ > 2 * finest) narrow_ -= narrow_ % finest;
  cell_ = narrow_;
  while (horizon > parameters.first_knots * static_cast<double>(cell_)) cell_ *= 2;
  const bool counts_jobs = model.book().objective() == Objective::late_jobs;
  heat_ = parameters.heat * mean_weight(open_) *
          (counts_jobs ? parameters.late_share : operation_) *
          std::pow(static_cast<double>(cell_) / operation_, parameters.heat_power);
  prices_.resize(2 * static_cast<std::size_t>(horizon / static_cast<double>(cell_) + 2));
}

Effort PriceAscent::step(const StopCheck& stop) {
  SoftPrices soft(open_, cell_, knots());
  // With all jobs looking at all time, even these cells may be too many.
  const auto too_large = [&](double factor) {
    return factor * soft.starts() * SoftPrices::bytes_per_start > bytes_ / 2;
  };
  const auto value = [&](const std::vector<double>& prices, std::vector<double>& gradient) {
    return soft.value(prices, heat_, gradient, stop);
  };
  const auto precondition = [&](std::vector<double>& way, const std::vector<bool>& held) {
    favour_long_waves(way, held, parameters_);
  };
  const int calls = std::min(
      parameters_.most_calls,
      parameters_.calls + static_cast<int>(parameters_.calls_per_job * model_.free_jobs()));
  QuasiNewton method(value, precondition, prices_, parameters_.first_pace * heat_,
                     parameters_.memory);
  prices_ = method.climb(calls, [&] { return stop() || too_large(1); });
  middles_ = soft.middles();
  TimePrices whole = in_whole_numbers();
  if (std::optional<PriceBound> bound = price_bound(open_, whole, stop);
      bound &&
      std::pair(bound->cost, bound->unrounded) > std::pair(bound_.cost, bound_.unrounded)) {
    bound_ = std::move(*bound);
    best_ = std::move(whole);
  }
  const bool narrow = cell_ <= narrow_ || too_large(2.5);
  orders_jobs_ = narrow || static_cast<double>(cell_) <= parameters_.ordering_cell * operation_;
  if (!narrow) {
    heat_ /= std::pow(2, parameters_.heat_power);
    halve_cells();
  } else if (++coolings_ <= parameters_.coolings) {
    heat_ /= parameters_.cooling;
    if (coolings_ > 1 && cell_ % 2 == 0 && cell_ * finest > narrow_ && !too_large(2.5))
      halve_cells();
  }
  return parameters_.start * soft.work();
}

Sequence PriceAscent::order() const {
  std::vector<double> middles(model_.size());
  for (std::size_t at = 0; at < middles_.size(); ++at)
    middles[model_.later_jobs()[at]] = middles_[at];
  constexpr double fineness = 16;  // so that short jobs do not tie
  return model_.repaired(
      model_.sorted_by([&](JobId id) { return std::llround(fineness * middles[id]); }));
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
  const int slots = std::min(parameters_.most_slots, parameters_.slots << std::min(coolings_, 8));
  const Time least_slot = cell_ * static_cast<Time>(knots()) / TimePrices::most_slots + 1;
  TimePrices whole{.slot = std::min(std::max(cell_ / slots, least_slot), TimePrices::most_slot),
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
