#include "bounds/price_bound.hpp"

#include "system/tasks.hpp"

namespace flowlag {
namespace {

/// A cost times the scale.
using Payment = __int128;

// One machine's prices, summed up.
class Tariff {
 public:
  Tariff(Time slot, std::vector<std::int64_t> prices) : slot_(slot), prices_(std::move(prices)) {
    for (const std::int64_t price : prices_) sums_.push_back(sums_.back() + Payment{price} * slot);
  }

  /// With so many slots as one, at the least of their prices.
  [[nodiscard]] Tariff coarser(Time slots) const {
    std::vector<std::int64_t> least;
    for (auto first = prices_.begin(); prices_.end() - first >= slots; first += slots)
      least.push_back(*std::min_element(first, first + slots));
    return {slots * slot_, std::move(least)};
  }

  [[nodiscard]] Time horizon() const { return slot_ * std::ssize(prices_); }
  [[nodiscard]] Payment total() const { return sums_.back(); }
  [[nodiscard]] Time next_slot(Time time) const { return (time / slot_ + 1) * slot_; }

  /// Of a block that starts there or later in the same slot. As it moves, its price changes at one
  /// rate until its end enters another slot, and at one rate after that.
  [[nodiscard]] Payment least_price(Time start, Time length) const {
    const Time first = start / slot_;
    const Time offset = start % slot_;
    const Time last = (start + length) / slot_;
    const Time end_offset = (start + length) % slot_;
    const Payment price = until(last, end_offset) - until(first, offset);
    const Time way = slot_ - 1 - offset;
    const Time to_bend = std::min(way, slot_ - end_offset);
    const Payment at_bend = Payment{rate(last) - rate(first)} * to_bend;
    const Payment at_last = at_bend + Payment{rate(last + 1) - rate(first)} * (way - to_bend);
    return price + std::min({Payment{0}, at_bend, at_last});
  }

 private:
  [[nodiscard]] std::int64_t rate(Time slot) const {
    return slot < std::ssize(prices_) ? prices_[slot] : 0;
  }
  [[nodiscard]] Payment until(Time slot, Time offset) const {
    return sums_[std::min(slot, Time{std::ssize(prices_)})] + Payment{rate(slot)} * offset;
  }

  Time slot_;
  std::vector<std::int64_t> prices_;
  std::vector<Payment> sums_{0};
};

using Tariffs = std::array<Tariff, 2>;

// Goes through the slots of machine 2, with the cheapest first block that can come before each.
// The job's cost never falls, so the scan ends once that alone is too much.
class PaymentScan {
 public:
  PaymentScan(const OpenTime& open, const OpenTime::Blocks& job, const Tariffs& tariffs,
              std::int64_t scale)
      : open_(open), job_(job), scale_(scale), least1_(tariffs[0].total()) {
    const Time for_free = std::max(tariffs[1].horizon(), open.after_lag(job, tariffs[0].horizon()));
    least_ = Payment{scale} * open.cost(job, for_free);
  }

  [[nodiscard]] Payment least() const { return least_; }

  /// Takes the next slot. Returns false if no further one can be cheaper.
  bool advance(const Tariffs& tariffs) {
    const auto& [one, two] = tariffs;
    const Payment cost = Payment{scale_} * open_.cost(job_, start2_);
    if (cost >= least_) return false;
    const Time next2 = two.next_slot(start2_);
    while (arrival_ < next2 && least1_ > 0) {
      least1_ = std::min(least1_, one.least_price(start1_, job_.length[0]));
      start1_ = one.next_slot(start1_);
      arrival_ = open_.after_lag(job_, start1_);
    }
    least_ = std::min(least_, least1_ + two.least_price(start2_, job_.length[1]) + cost);
    // Where machine 2 is free, only a cheaper first block is worth waiting for.
    start2_ = start2_ >= two.horizon() ? std::max(next2, arrival_) : next2;
    return true;
  }

  /// Whether the rest of the scan would find a lower payment under these tariffs.
  [[nodiscard]] bool would_gain(const Tariffs& tariffs) const {
    PaymentScan rest = *this;
    while (rest.least_ == least_ && rest.advance(tariffs)) continue;
    return rest.least_ < least_;
  }

 private:
  const OpenTime& open_;
  const OpenTime::Blocks& job_;
  std::int64_t scale_;
  Payment least_ = 0;
  Payment least1_;
  Time start1_ = job_.earliest[0];
  Time arrival_ = open_.after_lag(job_, start1_);
  Time start2_ = arrival_;
};

// In a long busy stretch all time is dear, and the cost alone ends a scan only far ahead. So it
// also ends once the rest is hopeless under `coarse` tariffs, which are nowhere higher.
constexpr Time coarse_slots = 64;

Payment least_payment(PaymentScan scan, const Tariffs& tariffs, const Tariffs& coarse) {
  for (Time slots = 1; scan.advance(tariffs); ++slots) {
    if (slots % (2 * coarse_slots) == 0 && !scan.would_gain(coarse)) break;
  }
  return scan.least();
}

}  // namespace

std::optional<PriceBound> price_bound(const OpenTime& open, const TimePrices& prices,
                                      const StopCheck& stop) {
  const Tariffs tariffs{Tariff(prices.slot, prices.of_slot[0]),
                        Tariff(prices.slot, prices.of_slot[1])};
  const Tariffs coarse{tariffs[0].coarser(coarse_slots), tariffs[1].coarser(coarse_slots)};
  std::vector<Payment> payments(open.jobs().size());
  for_each_task(payments.size(), [&](std::size_t job) {
    if (!stop())
      payments[job] =
          least_payment({open, open.jobs()[job], tariffs, prices.scale}, tariffs, coarse);
  });
  if (stop()) return std::nullopt;
  const Payment of_all = tariffs[0].total() + tariffs[1].total();
  const Payment net = std::reduce(payments.begin(), payments.end()) - of_all;
  const Payment left = std::max<Payment>(0, net);
  const auto as_cost = [&](Payment payment) {
    return static_cast<double>(payment) / static_cast<double>(prices.scale);
  };
  PriceBound bound{open.cost_of_front() +
                   static_cast<Time>((left + prices.scale - 1) / prices.scale)};
  std::ranges::transform(payments, std::back_inserter(bound.payments), as_cost);
  bound.unrounded = static_cast<double>(open.cost_of_front()) + as_cost(net);
  bound.price_of_all = as_cost(of_all);
  return bound;
}

}  // namespace flowlag
