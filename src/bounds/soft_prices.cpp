#include "bounds/soft_prices.hpp"

#include <tbb/task_arena.h>

#include <cmath>

#include "bounds/price_curve.hpp"
#include "system/tasks.hpp"

namespace flowlag {
namespace {

// In heats. A choice that is so much dearer than the best has no weight.
constexpr double out_of_reach = 12;

// So that one of a job's starts on machine 1 is about the last that is on time. Otherwise all jobs
// that are due within a cell would crowd its start.
Time shift_of(const OpenTime& open, const OpenTime::Blocks& job, Time cell) {
  if (job.order->due == unbounded) return 0;
  const Time arrival =
      open.moment(1, std::max<Time>(0, open.of(1, job.order->due) - job.order->p2));
  const Time slack = open.of(0, arrival - job.order->lag) - job.length[0] - job.earliest[0];
  return slack > 0 ? (cell - slack % cell) % cell : 0;
}

}  // namespace

// One value. It goes through a job's starts forwards for the weights of its
// choices, and backwards to spread the job over them.
class SoftPrices::Scan {
 public:
  Scan(SoftPrices& soft, std::span<const double> prices, double heat)
      : soft_(soft),
        curves_{PriceCurve(prices.first(soft.knots_)), PriceCurve(prices.last(soft.knots_))},
        heat_(heat) {}

  void add(std::size_t job) {
    const OpenTime::Blocks& blocks = soft_.open_.jobs()[job];
    const auto cell = static_cast<double>(soft_.cell_);
    first_ = static_cast<double>(blocks.earliest[0]) / cell;
    shift_ = static_cast<double>(soft_.jobs_[job].shift) / cell;
    lengths_ = {static_cast<double>(blocks.length[0]) / cell,
                static_cast<double>(blocks.length[1]) / cell};
    const double least = look(job);
    Choices& choices = soft_.jobs_[job];
    work_ += static_cast<double>(seen_.size());
    choices.reach = std::max(choices.reach, reach_for(least));
    double total = weight(choices.late_cost - least);
    for (Seen& seen : seen_) {
      seen.weight = weight(seen.payment - least);
      total += seen.weight * seen.weight_of_firsts;
    }
    value_ += least - heat_ * std::log(total);
    spread(choices, total);
    const double median = median_start(choices, total) + (lengths_[1] - lengths_[0]) / 4;
    soft_.middles_[job] = cell * median - static_cast<double>(blocks.order->lag) / 2;
  }

  void pay_for_all_time() {
    for (PriceCurve& curve : curves_) {
      value_ -= curve.price(0, curve.horizon());
      curve.take(0, curve.horizon(), -1);
    }
  }

  [[nodiscard]] double value() const { return value_; }
  [[nodiscard]] double work() const { return work_; }
  void add_gradient(std::span<double> gradient) const {
    curves_[0].add_gradient(gradient.first(soft_.knots_));
    curves_[1].add_gradient(gradient.last(soft_.knots_));
  }

 private:
  // For a start on machine 2. Weights of starts on machine 1 are relative to the cheapest so far.
  struct Seen {
    double cheapest_first = 0;
    double weight_of_firsts = 0;
    double payment = 0;  // with the cheapest of them
    double weight = 0;
  };

  [[nodiscard]] double weight(double excess) const {
    if (excess <= 0) return 1;
    return excess > out_of_reach * heat_ ? 0 : std::exp(static_cast<float>(-excess / heat_));
  }

  [[nodiscard]] double first_start(int index) const {
    return first_ + std::max(0.0, index - shift_);
  }

  // Returns the least payment.
  double look(std::size_t job) {
    const Choices& choices = soft_.jobs_[job];
    seen_.clear();
    firsts_.clear();
    double least = choices.late_cost;
    double cheapest = INFINITY;
    double weights = 0;
    for (std::size_t at = 0; at < choices.reach || choices.reach == 0; ++at) {
      if (at == choices.starts.size()) soft_.add_start(job);
      const Start& start = choices.starts[at];
      if (start.cost >= std::min(choices.late_cost, least + out_of_reach * heat_)) break;
      while (std::ssize(firsts_) < start.firsts) {
        const double price =
            curves_[0].price(first_start(static_cast<int>(firsts_.size())), lengths_[0]);
        firsts_.push_back(price);
        weights = price < cheapest ? weights * weight(cheapest - price) + 1
                                   : weights + weight(price - cheapest);
        cheapest = std::min(cheapest, price);
      }
      const double payment = cheapest + curves_[1].price(start.place, lengths_[1]) + start.cost;
      seen_.push_back({cheapest, weights, payment});
      least = std::min(least, payment);
    }
    return least;
  }

  // Somewhat beyond the last start that a change of the prices might make the cheapest.
  [[nodiscard]] std::size_t reach_for(double least) const {
    constexpr double change = 0.15;  // of the payment
    constexpr std::size_t margin = 16;
    const double limit = (1 + change) * least + out_of_reach * heat_;
    std::size_t count = seen_.size();
    while (count > 0 && seen_[count - 1].payment > limit) --count;
    return count + margin;
  }

  // On machine 2.
  [[nodiscard]] double median_start(const Choices& choices, double total) const {
    double so_far = 0;
    for (std::size_t at = 0; at < seen_.size(); ++at) {
      so_far += seen_[at].weight * seen_[at].weight_of_firsts;
      if (2 * so_far >= total) return choices.starts[at].place;
    }
    return curves_[1].horizon() + lengths_[0] + lengths_[1];
  }

  void spread(const Choices& choices, double total) {
    double later = 0;  // the share of the cheapest first start so far, with this start or a later
    for (std::size_t at = seen_.size(); at-- > 0;) {
      const Seen& seen = seen_[at];
      const Start& start = choices.starts[at];
      if (later > 0) later *= weight(seen.cheapest_first - seen_[at + 1].cheapest_first);
      later += seen.weight / total;
      if (const double share = seen.weight * seen.weight_of_firsts / total; share > 0)
        curves_[1].take(start.place, lengths_[1], share);
      const int earlier = at > 0 ? choices.starts[at - 1].firsts : 0;
      for (int first = earlier; first < start.firsts && later > 0; ++first) {
        const double share = later * weight(firsts_[first] - seen.cheapest_first);
        if (share > 0) curves_[0].take(first_start(first), lengths_[0], share);
      }
    }
  }

  SoftPrices& soft_;
  std::array<PriceCurve, 2> curves_;
  double heat_;
  double value_ = 0;
  double work_ = 0;
  // Of the job in hand, in cells.
  double first_ = 0;
  double shift_ = 0;
  std::array<double, 2> lengths_{};
  std::vector<double> firsts_;  // the prices of its starts on machine 1
  std::vector<Seen> seen_;
};

SoftPrices::SoftPrices(const OpenTime& open, Time cell, std::size_t knots)
    : open_(open), cell_(cell), knots_(knots), middles_(open.jobs().size()) {
  const Time horizon = cell * static_cast<Time>(knots);
  for (const OpenTime::Blocks& job : open.jobs()) {
    const Time least = open.cost(job, open.after_lag(job, job.earliest[0]));
    const Time for_free =
        std::max(horizon, open.after_lag(job, std::max(horizon, job.earliest[0])));
    // As a start holds it, so that the list of starts ends.
    const auto late_cost = static_cast<float>(open.cost(job, for_free) - least);
    jobs_.push_back(
        {.least_cost = least, .late_cost = late_cost, .shift = shift_of(open, job, cell)});
  }
}

// The next is a cell later, unless the job arrives from a start on machine 1 before that, or would
// end just in time.
void SoftPrices::add_start(std::size_t job) {
  const OpenTime::Blocks& blocks = open_.jobs()[job];
  Choices& choices = jobs_[job];
  const Time horizon = cell_ * static_cast<Time>(knots_);
  const auto arrival = [&] {
    const Time start1 =
        blocks.earliest[0] + std::max<Time>(0, cell_ * choices.firsts - choices.shift);
    const bool none_left = choices.firsts > 0 && start1 >= horizon + cell_;
    return none_left ? unbounded : open_.after_lag(blocks, start1);
  };
  Time start = arrival();
  const bool only_arrivals =
      choices.starts.empty() || (choices.last >= horizon && start < unbounded);
  if (!only_arrivals) start = std::min(start, choices.last + cell_);
  if (const Time due = blocks.order->due; due != unbounded && !choices.starts.empty()) {
    const Time just_in_time = open_.of(1, due) - blocks.length[1];
    if (just_in_time > choices.last) start = std::min(start, just_in_time);
  }
  while (arrival() <= start) ++choices.firsts;
  choices.last = start;
  choices.starts.push_back(
      {static_cast<float>(static_cast<double>(start) / static_cast<double>(cell_)),
       static_cast<float>(open_.cost(blocks, start) - choices.least_cost), choices.firsts});
}

double SoftPrices::value(std::span<const double> prices, double heat, std::span<double> gradient,
                         const StopCheck& stop) {
  // Jobs near each other in the list look about as far, so the threads take batches in turn.
  constexpr std::size_t batch = 8;
  const std::size_t threads = std::min<std::size_t>(threads_at_hand(), jobs_.size() / batch + 1);
  std::vector<std::optional<Scan>> scans(threads);
  for_each_task(threads, [&](std::size_t thread) {
    Scan scan(*this, prices, heat);
    for (std::size_t first = thread * batch; first < jobs_.size() && !stop();
         first += threads * batch) {
      for (std::size_t job = first; job < std::min(first + batch, jobs_.size()); ++job)
        scan.add(job);
    }
    scans[thread].emplace(std::move(scan));
  });
  scans[0]->pay_for_all_time();
  std::ranges::fill(gradient, 0);
  double sum = 0;
  for (const std::optional<Scan>& scan : scans) {
    scan->add_gradient(gradient);
    sum += scan->value();
    work_ += scan->work();
  }
  return sum;
}

double SoftPrices::starts() const {
  double count = 0;
  for (const Choices& choices : jobs_) count += static_cast<double>(choices.starts.size());
  return count;
}

}  // namespace flowlag
