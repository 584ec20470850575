#include "bounds/price_bound.hpp"

namespace flowlag {
namespace {

/// A cost times the scale.
using Payment = __int128;

// One machine's prices, summed up.
class Tariff {
 public:
  Tariff(Time slot, const std::vector<std::int64_t>& prices) : slot_(slot), prices_(prices) {
    for (const std::int64_t price : prices) sums_.push_back(sums_.back() + Payment{price} * slot);
  }

  [[nodiscard]] Time horizon() const { return slot_ * std::ssize(prices_); }
  [[nodiscard]] Payment total() const { return sums_.back(); }
  [[nodiscard]] Time next_slot(Time time) const { return (time / slot_ + 1) * slot_; }

  /// Of a block that starts there or later in the same slot. As it moves, its price changes at one
  /// rate until its end enters another slot, and at one rate after that.
  [[nodiscard]] Payment least_price(Time start, Time length) const {
    const auto price = [&](Time from) { return until(from + length) - until(from); };
    const Time last = next_slot(start) - 1;
    if (last == start) return price(start);
    const Time bend = std::min(last, next_slot(start + length) - length);
    return std::min({price(start), price(bend), price(last)});
  }

 private:
  [[nodiscard]] Payment until(Time time) const {
    if (time >= horizon()) return total();
    return sums_[time / slot_] + Payment{prices_[time / slot_]} * (time % slot_);
  }

  Time slot_;
  const std::vector<std::int64_t>& prices_;
  std::vector<Payment> sums_{0};
};

// Goes through the slots of machine 2, with the cheapest first block that can come before each.
// The job's cost never falls, so the scan ends once that alone is too much.
Payment least_payment(const OpenTime& open, const OpenTime::Blocks& job,
                      const std::array<Tariff, 2>& tariffs, std::int64_t scale) {
  const auto& [one, two] = tariffs;
  const Time for_free = std::max(two.horizon(), open.after_lag(job, one.horizon()));
  Payment least = Payment{scale} * open.cost(job, for_free);
  Payment least1 = one.total();
  Time start1 = job.earliest[0];
  Time arrival = open.after_lag(job, start1);
  for (Time start2 = arrival;;) {
    const Payment cost = Payment{scale} * open.cost(job, start2);
    if (cost >= least) return least;
    const Time next2 = two.next_slot(start2);
    while (arrival < next2 && least1 > 0) {
      least1 = std::min(least1, one.least_price(start1, job.length[0]));
      start1 = one.next_slot(start1);
      arrival = open.after_lag(job, start1);
    }
    least = std::min(least, least1 + two.least_price(start2, job.length[1]) + cost);
    // Where machine 2 is free, only a cheaper first block is worth waiting for.
    start2 = start2 >= two.horizon() ? std::max(next2, arrival) : next2;
  }
}

}  // namespace

std::optional<Time> price_bound(const OpenTime& open, const TimePrices& prices,
                                const StopCheck& stop) {
  const std::array tariffs{Tariff(prices.slot, prices.of_slot[0]),
                           Tariff(prices.slot, prices.of_slot[1])};
  Payment paid = 0;
  for (const OpenTime::Blocks& job : open.jobs()) {
    if (stop()) return std::nullopt;
    paid += least_payment(open, job, tariffs, prices.scale);
  }
  const Payment left = std::max<Payment>(0, paid - tariffs[0].total() - tariffs[1].total());
  return open.cost_of_front() + static_cast<Time>((left + prices.scale - 1) / prices.scale);
}

}  // namespace flowlag
