#include "check/proof/prices.hpp"

#include <algorithm>

namespace flowlag::checker {
namespace {

// A machine with its prices. A place on it is its open time since the fixed front.
class PricedMachine {
 public:
  PricedMachine(const OpenHours& hours, Moment free, Moment slot,
                const Vector<std::int64_t>& prices)
      : hours_(hours), origin_(hours.open_between(0, free)), slot_(slot), prices_(prices) {
    for (const std::int64_t price : prices) before_.push_back(before_.back() + slot * price);
  }

  [[nodiscard]] Moment place_of(Moment moment) const {
    return hours_.open_between(0, std::max<Moment>(0, moment)) - origin_;
  }
  [[nodiscard]] Moment first_moment(Moment place) const { return hours_.after(0, origin_ + place); }
  [[nodiscard]] Moment end() const { return slot_ * std::ssize(prices_); }
  [[nodiscard]] Moment slot_after(Moment place) const { return place - place % slot_ + slot_; }
  [[nodiscard]] Moment price_up_to(Moment place) const {
    if (place >= end()) return before_.back();
    const auto slot = static_cast<std::size_t>(place / slot_);
    return before_[slot] + place % slot_ * prices_[slot];
  }

  // Over the starts from this place to the end of its slot. Their price is linear but for one bend,
  // where the work's end meets the border of a slot.
  [[nodiscard]] Moment cheapest(Moment place, Moment work) const {
    const Moment last = slot_after(place) - 1;
    Moment least = before_.back();
    for (const Moment start : {place, std::min(last, slot_after(place + work) - work), last})
      least = std::min(least, price_up_to(start + work) - price_up_to(start));
    return least;
  }

 private:
  const OpenHours& hours_;
  Moment origin_;
  Moment slot_;
  const Vector<std::int64_t>& prices_;
  Vector<Moment> before_{0};
};

// Each start on machine 2 lies in a slot that is visited, or after one beyond which nothing falls.
Moment least_payment(const Book& book, const Order& job, Ends free, Moment scale,
                     const PricedMachine& one, const PricedMachine& two) {
  const Moment work1 = job.setup1 + job.p1;
  const Moment work2 = job.setup2 + job.p2;
  const auto [alone1, alone2] = book.earliest(job, free);
  const Moment soonest2 = two.place_of(alone2.end) - work2;
  const auto arrival_from = [&](Moment place) {
    return std::max(soonest2, two.place_of(one.first_moment(place + work1) + job.lag) - job.setup2);
  };
  // A lower cost is still a bound, and this one cannot overflow.
  const auto cost_from = [&](Moment place) {
    const Moment end = std::min<Moment>(two.first_moment(place + work2), far.value);
    return scale * std::min<Moment>(book.cost_of(job, end), far.value);
  };
  Moment least = cost_from(std::max(two.end(), arrival_from(one.end())));
  Moment least1 = one.price_up_to(one.end());
  Moment place1 = one.place_of(alone1.end) - work1;
  Moment arrival = arrival_from(place1);
  for (Moment place2 = arrival, cost = 0; (cost = cost_from(place2)) < least;) {
    const Moment next = two.slot_after(place2);
    for (; least1 > 0 && arrival < next; arrival = arrival_from(place1)) {
      Budget::spend(32);
      least1 = std::min(least1, one.cheapest(place1, work1));
      place1 = one.slot_after(place1);
    }
    Budget::spend(32);
    least = std::min(least, least1 + two.cheapest(place2, work2) + cost);
    place2 = place2 < two.end() ? next : std::max(next, arrival);
  }
  return least;
}

}  // namespace

Int price_bound(const Book& book, const Prices& prices) {
  require(book.objective != Book::makespan, "prices cannot bound the makespan");
  const auto [cost, free] = book.fixed_start().back();
  const PricedMachine one(book.hours[0], free[0], prices.slot, prices.of_slot[0]);
  const PricedMachine two(book.hours[1], free[1], prices.slot, prices.of_slot[1]);
  Moment paid = -one.price_up_to(one.end()) - two.price_up_to(two.end());
  const Vector<Order> jobs = book.after_front();
  Vector<Moment> payments(jobs.size());
  Budget::for_each(jobs.size(), [&, start = free](std::size_t job) {
    payments[job] = least_payment(book, jobs[job], start, prices.scale, one, two);
  });
  for (const Moment payment : payments) paid += payment;
  return cost + narrow((std::max<Moment>(0, paid) + prices.scale - 1) / prices.scale);
}

}  // namespace flowlag::checker
