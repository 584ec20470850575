// One machine's price of time, linear between knots, for the smooth bound. Places are in cells.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace flowlag {

/// It also gathers the derivative, by its prices, of what is paid for the time that is taken.
class PriceCurve {
 public:
  explicit PriceCurve(std::span<const double> prices) : knots_(prices.size() + 2) {
    for (std::size_t at = 0; at < prices.size(); ++at) knots_[at].price = prices[at];
    for (std::size_t at = 1; at < knots_.size(); ++at)
      knots_[at].sum = knots_[at - 1].sum + (knots_[at - 1].price + knots_[at].price) / 2;
  }

  [[nodiscard]] double horizon() const { return static_cast<double>(knots_.size() - 2); }
  [[nodiscard]] double price(double start, double length) const {
    return until(start + length) - until(start);
  }
  void take(double start, double length, double share) {
    take_until(start + length, share);
    take_until(start, -share);
  }

  void add_gradient(std::span<double> gradient) const {
    double later = 0;  // the derivative by all sums after this knot
    for (std::size_t at = knots_.size(); at-- > 0;) {
      const double from_here = later + knots_[at].by_sum;
      if (at < gradient.size())
        gradient[at] += knots_[at].by_price + (later + (at > 0 ? from_here : 0)) / 2;
      later = from_here;
    }
  }

 private:
  struct Knot {
    double price = 0;
    double sum = 0;
    double by_price = 0;
    double by_sum = 0;
  };

  [[nodiscard]] std::pair<std::size_t, double> split(double place) const {
    place = std::min(place, horizon());
    const auto at = static_cast<std::int64_t>(place);
    return {static_cast<std::size_t>(at), place - static_cast<double>(at)};
  }
  [[nodiscard]] double until(double place) const {
    const auto [at, part] = split(place);
    const double rise = knots_[at + 1].price - knots_[at].price;
    return knots_[at].sum + part * (knots_[at].price + rise * part / 2);
  }
  void take_until(double place, double share) {
    const auto [at, part] = split(place);
    knots_[at].by_sum += share;
    knots_[at].by_price += share * part * (1 - part / 2);
    knots_[at + 1].by_price += share * part * part / 2;
  }

  std::vector<Knot> knots_;
};

}  // namespace flowlag
