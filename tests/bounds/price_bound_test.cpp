// The price bound against the oracle, and against the checker's, which shares no code with it.
#include "bounds/price_bound.hpp"

#include "bounds/book_bound.hpp"
#include "bounds/price_ascent.hpp"
#include "bounds/soft_prices.hpp"
#include "check/proof/prices.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace flowlag {
namespace {

bool can_be_priced(const BookCase& book) {
  return !is_plain(book.instance) && book.instance.rules().objective != Objective::makespan &&
         book.fixed.first.size() + book.fixed.last.size() < book.instance.size() && book.optimum();
}

Time checked_bound(const BookCase& book, const TimePrices& prices) {
  checker::Prices theirs{prices.scale, prices.slot};
  for (const std::size_t machine : {0, 1})
    theirs.of_slot[machine].assign(prices.of_slot[machine].begin(), prices.of_slot[machine].end());
  return checker::price_bound(given_by(book.instance, book.fixed).book.value(), theirs).value;
}

// Each pair of starts in turn, for a book whose times are short.
Time paid_by_every_start(const OpenTime& open, const TimePrices& prices) {
  std::array<std::vector<Time>, 2> until;
  std::array<Time, 2> horizon{};
  for (const std::size_t machine : {0, 1}) {
    until[machine] = {0};
    for (const Time price : prices.of_slot[machine]) {
      for (Time unit = 0; unit < prices.slot; ++unit)
        until[machine].push_back(until[machine].back() + price);
    }
    horizon[machine] = std::ssize(until[machine]) - 1;
  }
  Time paid = -until[0].back() - until[1].back();
  for (const OpenTime::Blocks& job : open.jobs()) {
    const auto price = [&](std::size_t machine, Time start) {
      return until[machine][std::min(horizon[machine], start + job.length[machine])] -
             until[machine][std::min(horizon[machine], start)];
    };
    Time least = INT64_MAX;
    for (Time one = job.earliest[0]; one <= std::max(job.earliest[0], horizon[0]); ++one) {
      const Time arrival = open.after_lag(job, one);
      for (Time two = arrival; two <= std::max(arrival, horizon[1]); ++two)
        least = std::min(least, price(0, one) + price(1, two) + prices.scale * open.cost(job, two));
    }
    paid += least;
  }
  return paid;
}

Time by_every_start(const OpenTime& open, const TimePrices& prices) {
  const Time paid = paid_by_every_start(open, prices);
  return open.cost_of_front() + (std::max<Time>(0, paid) + prices.scale - 1) / prices.scale;
}

}  // namespace

TEST_CASE("no prices give a bound above the optimum",
          "[pruning][oracle][forgery][soundness][books]") {
  int above_simple = 0;
  int tight = 0;
  for (const auto seed : seeds(1500)) {
    Dice dice(seed);
    const BookCase book = BookCase::random(dice, dice.up_to(7));
    if (!can_be_priced(book)) continue;
    INFO(seed << " " << book.text());
    const Model model(book.instance, book.fixed.first, book.fixed.last);
    const PricesParameters parameters{.cell = dice.one_of({0.05, 0.3, 1.0}),
                                      .slots = dice.one_of({1, 3, 8})};
    PriceAscent ascent(model, book.best_sequence().value(), parameters, 1e8);
    while (ascent.coolings() <= parameters.coolings) ascent.step(never_stop);
    const Time optimum = book.optimum().value();
    REQUIRE(ascent.bound().cost <= optimum);
    above_simple += ascent.bound().cost > book_bound(model) ? 1 : 0;
    tight += ascent.bound().cost == optimum && optimum > book_bound(model) ? 1 : 0;
    TimePrices prices = ascent.prices();
    for (int round = 0; round < 3; ++round) {
      const Time bound = price_bound(OpenTime(model), prices, never_stop).value().cost;
      REQUIRE(bound <= optimum);
      REQUIRE(bound == checked_bound(book, prices));
      for (std::int64_t& price : prices.of_slot[dice.between(0, 1)])
        price = dice.chance(90) ? price : price / 2;
    }
  }
  // So a bound that is a little too high would have passed the optimum.
  CHECK(above_simple > std::ssize(seeds(1500)) / 10);
  CHECK(tight > std::ssize(seeds(1500)) / 100);
}

TEST_CASE("the scan over slots misses no pair of starts", "[pruning][forgery][books]") {
  for (const auto seed : seeds(3000)) {
    Dice dice(seed);
    const BookCase book = BookCase::random(dice, dice.up_to(7));
    if (!can_be_priced(book) || book.optimum() > Time{1} << 40) continue;
    INFO(seed << " " << book.text());
    const Model model(book.instance, book.fixed.first, book.fixed.last);
    TimePrices prices{.slot = dice.one_of({1, 1, 2, 3, 7}), .scale = dice.one_of({1, 4, 50})};
    for (std::vector<std::int64_t>& of_slot : prices.of_slot) {
      of_slot.resize(dice.between(0, 40 / prices.slot));
      for (std::int64_t& price : of_slot) price = dice.chance(30) ? 0 : dice.between(0, 6);
    }
    const OpenTime open(model);
    const Time exact = by_every_start(open, prices);
    for (const Time bound :
         {price_bound(open, prices, never_stop).value().cost, checked_bound(book, prices)})
      REQUIRE((prices.slot == 1 ? bound == exact : bound <= exact));
  }
}

TEST_CASE("a scan that ends early has missed no cheaper start", "[pruning][books]") {
  for (const auto seed : seeds(150)) {
    Dice dice(seed);
    std::vector<Job> jobs(6);
    for (Job& job : jobs) {
      job = {dice.up_to(150), dice.up_to(100), dice.up_to(150)};
      job.weight = dice.up_to(3);
      job.due = dice.up_to(300);
    }
    const BookCase book{Instance(jobs, LagKind::min, {}, {Objective::tardiness}), {}};
    INFO(seed << " " << book.text());
    // Dear for long, with a few short stretches that are free.
    TimePrices prices{.slot = 1, .scale = 1};
    for (std::vector<std::int64_t>& of_slot : prices.of_slot) {
      of_slot.assign(dice.between(500, 900), dice.between(3, 9));
      for (int gaps = dice.up_to(3); gaps > 0; --gaps)
        std::fill_n(of_slot.begin() + dice.between(0, std::ssize(of_slot) - 90), dice.up_to(90), 0);
    }
    const Model model(book.instance);
    const OpenTime open(model);
    const PriceBound bound = price_bound(open, prices, never_stop).value();
    REQUIRE(std::reduce(bound.payments.begin(), bound.payments.end()) - bound.price_of_all ==
            paid_by_every_start(open, prices));
  }
}

TEST_CASE("the smooth bound's gradient is its slope", "[books]") {
  for (const auto seed : seeds(200)) {
    Dice dice(seed);
    const BookCase book = BookCase::random(dice, 6);
    if (!can_be_priced(book) || book.optimum() > 100'000) continue;
    INFO(seed << " " << book.text());
    const Model model(book.instance, book.fixed.first, book.fixed.last);
    const OpenTime open(model);
    constexpr std::size_t knots = 12;
    constexpr double heat = 200;
    SoftPrices soft(open, 1 + static_cast<Time>(model.mean_operation()), knots);
    std::vector<double> prices(2 * knots);
    for (double& price : prices) price = static_cast<double>(dice.between(10, 300));
    std::vector<double> gradient(prices.size());
    std::vector<double> ignored(prices.size());
    soft.value(prices, heat, gradient, never_stop);
    const auto knot = static_cast<std::size_t>(dice.between(0, 2 * knots - 1));
    prices[knot] += 1;
    const double above = soft.value(prices, heat, ignored, never_stop);
    prices[knot] -= 2;
    const double slope = (above - soft.value(prices, heat, ignored, never_stop)) / 2;
    REQUIRE(std::abs(slope - gradient[knot]) < 0.02);
  }
}

}  // namespace flowlag
