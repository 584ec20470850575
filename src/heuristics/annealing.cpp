#include "heuristics/annealing.hpp"

#include <array>
#include <cmath>

namespace flowlag {
namespace {

// Exponentially distributed, with a mean of 1.
const std::array<float, 1024> tolerances = [] {
  std::array<float, 1024> values{};
  for (std::size_t at = 0; at < values.size(); ++at)
    values[at] = -std::log((static_cast<float>(at) + 0.5F) / static_cast<float>(values.size()));
  return values;
}();

}  // namespace

Annealing::Annealing(const Model& model, const Parameters& parameters, const QuickTiming& timing,
                     Random& random, Sequence sequence)
    : model_(model),
      parameters_(parameters),
      timing_(timing),
      random_(random),
      order_(std::move(sequence)),
      slots_(order_.size() + 1, {timing.front()}),
      trial_(slots_),
      delay_prices_(slots_.size()),
      slopes_(order_.size()) {
  retime(model.first_free(), model.size());
}

double Annealing::cost_of(JobId id, const QuickTiming::Slot& slot, int position) const {
  const Order& job = timing_.order(id);
  auto cost =
      static_cast<double>(model_.book().cost(job, slot.clock, position + 1 == model_.size()));
  if (const Time late = slot.ends.machine2 - timing_.dates(id).due;
      static_cast<std::uint64_t>(late) < static_cast<std::uint64_t>(ramp_))
    cost = std::min(cost, slopes_[id] * static_cast<double>(late));
  if (slot.clock > job.deadline) [[unlikely]] {
    const double excess = static_cast<double>(slot.clock - job.deadline) / model_.mean_operation();
    cost += static_cast<double>(model_.most_cost_per_job()) * (1 + excess);
  }
  return cost;
}

Annealing::Slot Annealing::slot_after(const Slot& before, JobId id, int position) const {
  const QuickTiming::Slot timed = timing_.after(before.ends, id);
  return {timed, cost_of(id, timed, position)};
}

[[gnu::flatten]] void Annealing::retime(int first, int end) {
  for (int at = first; at < end; ++at) slots_[at + 1] = slot_after(slots_[at], order_[at], at);
}

// From the back. A delay of a few operations passes on as far as no idle time takes it up.
void Annealing::price_delays(int first, int end) {
  const auto delay = static_cast<Time>(parameters_.annealing.delay * model_.mean_operation()) + 1;
  const auto passed = [&](Time idle) {
    return static_cast<double>(std::max<Time>(0, delay - idle)) / static_cast<double>(delay);
  };
  for (int at = end - 1; at >= first; --at) {
    const Order& job = timing_.order(order_[at]);
    const auto [free1, free2] = slots_[at].ends;
    const auto [end1, end2] = slots_[at + 1].ends;
    const auto cost = [&](Time end) {
      return model_.book().cost(job, timing_.clock_of(end), at + 1 == model_.size());
    };
    const double own =
        static_cast<double>(cost(end2 + delay) - cost(end2)) / static_cast<double>(delay);
    const double on2 = delay_prices_[at + 1].machine2 + own;
    const double from2 = passed(end2 - job.p2 - job.setup2 - free2);
    const double on1 = delay_prices_[at + 1].machine1 + (1 - from2) * on2;
    delay_prices_[at] = {passed(end1 - job.p1 - job.setup1 - free1) * on1, from2 * on2};
  }
}

std::pair<double, double> Annealing::totals(int first) const {
  std::pair<double, double> sums;
  for (const Slot& slot : std::span(slots_).subspan(first + 1)) {
    sums.first += slot.cost;
    sums.second += static_cast<double>(slot.clock);
  }
  return sums;
}

void Annealing::slide_to(const Window& window) {
  for (int at = window.first; at < window.edge && ramp_ > 0; ++at) {
    const JobId id = order_[at];
    const Time due = timing_.dates(id).due;
    if (due == unbounded) continue;
    const Time top = model_.book().cost(timing_.order(id), timing_.clock_of(due + ramp_), false);
    slopes_[id] = static_cast<double>(top) / static_cast<double>(ramp_);
  }
  retime(window.first, window.edge);
  price_delays(window.first, window.edge);
}

// By a guess that takes no timing: a job would come long before its release, or lose far more than
// its time is worth to those that it lets pass.
bool Annealing::is_hopeless(const Move& move, double tolerance) const {
  const AnnealingParameters& limits = parameters_.annealing;
  const JobId leaving = order_[move.low];
  if (move.earlier) {
    const Time ready = std::max(slots_[move.low].ends.machine1, timing_.dates(leaving).release);
    const auto idle = static_cast<double>(timing_.dates(order_[move.high]).release - ready);
    if (idle > limits.most_idle * model_.mean_operation()) return true;
  }
  if (!move.later || move.high - move.low < limits.least_guessed) return false;
  const Order& job = timing_.order(leaving);
  const DelayPrices& prices = delay_prices_[move.low];
  const double worth = prices.machine1 * static_cast<double>(job.setup1 + job.p1) +
                       prices.machine2 * static_cast<double>(job.setup2 + job.p2);
  const double loss = cost_of(leaving, slots_[move.high + 1], 0) - slots_[move.low + 1].cost;
  return cooling_.cost_price * (loss - limits.worth * worth) > tolerance + cooling_.slack;
}

[[gnu::flatten]] int Annealing::try_move(const Window& window, double temperature) {
  std::uint64_t bits = random_.next();
  const Move move = Move::drawn(window.first, window.end - window.first,
                                parameters_.annealing.kinds, [&](int count) {
                                  const std::uint64_t part = bits % 65536;
                                  bits /= 65536;
                                  return static_cast<int>(part * count / 65536);
                                });
  const auto [low, high, later, earlier] = move;
  const double tolerance = temperature * tolerances[random_.next() % tolerances.size()];
  if (is_hopeless(move, tolerance)) return 0;
  const std::span<const JobId> moved(&order_[low], high - low + 1);
  if ((later && model_.precedes_any(order_[low], moved)) ||
      (earlier && model_.follows_any(order_[high], moved)))
    return 0;

  Slot slot = slots_[low];
  int at = low;
  double cost = 0;  // its change, as is the next
  Time ends = 0;
  const auto take = [&](JobId id, const QuickTiming::Slot& timed) {
    slot = {timed, cost_of(id, timed, at)};
    trial_[++at] = slot;
    cost += slot.cost - slots_[at].cost;
    ends += slot.clock - slots_[at].clock;
  };
  const auto place = [&](JobId id) { take(id, timing_.after(slot.ends, id)); };
  const auto rise = [&] {
    return cooling_.cost_price * cost + cooling_.end_price * static_cast<double>(ends);
  };
  if (earlier) place(order_[high]);
  for (int from = later ? low + 1 : low, end = earlier ? high : high + 1; from < end; ++from)
    place(order_[from]);
  if (later) place(order_[low]);

  const auto delays = [&] {
    return Ends{slot.ends.machine1 - slots_[at].ends.machine1,
                slot.ends.machine2 - slots_[at].ends.machine2};
  };
  const auto price = [&](Time delay1, Time delay2) {
    return cooling_.cost_price * (delay_prices_[at].machine1 * static_cast<double>(delay1) +
                                  delay_prices_[at].machine2 * static_cast<double>(delay2));
  };
  const auto [first1, first2] = delays();
  const double hoped = price(std::min<Time>(0, first1), std::min<Time>(0, first2));
  if (rise() + parameters_.annealing.worth * hoped > tolerance + cooling_.slack) return at - low;
  for (;;) {
    const auto [delay1, delay2] = delays();
    if (delay1 >= 0 && delay2 >= 0 && rise() > tolerance) return at - low;  // no later job can gain
    if (delay1 == 0 && delay2 == 0) break;
    if (at == window.edge) {
      if (rise() + price(delay1, delay2) > tolerance) return at - low;
      break;
    }
    const JobId id = order_[at];
    take(id,
         delay1 == 0 ? timing_.after(slot.ends, id, slots_[at + 1]) : timing_.after(slot.ends, id));
  }
  std::copy(&trial_[low + 1], &trial_[at] + 1, &slots_[low + 1]);
  move.apply(order_);
  return at - low;
}

void Annealing::cool(int first, int end, const CoolingPlan& cooling, const StopCheck& stop) {
  if (end - first < 2) return;
  const AnnealingParameters& limits = parameters_.annealing;
  const Sequence before(&order_[first], &order_[end - 1] + 1);
  const std::pair<double, double> to_beat = totals(first);
  cooling_ = cooling;
  price_delays(first, model_.size());

  // The windows of a long segment overlap by half.
  const bool slides = end - first > limits.window;
  const int stride = slides ? limits.window / 2 : end - first;
  const int sweeps =
      std::max(limits.least_sweeps, static_cast<int>(cooling.per_job / limits.sweep));
  const double per_job =
      cooling.per_job / parameters_.efforts.timed_job / sweeps / (slides ? 2 : 1);
  for (int sweep = 0; sweep < sweeps && !stop(); ++sweep) {
    const double part = sweep / (sweeps - 1.0);
    const double temperature =
        cooling.heat > 0 ? cooling.heat * std::pow(cooling.coldest / cooling.heat, part) : 0;
    ramp_ = static_cast<Time>(
        cooling.ramp * std::pow(std::max(0.0, 1 - part / limits.ramp_share), limits.ramp_power));
    if (slides && sweep > 0) {
      retime(first, model_.size());
      price_delays(first, model_.size());
    }
    for (int from = slides ? first - 1 - random_.below(stride) : first; from < end - 1 && !stop();
         from += stride) {
      Window window{std::max(first, from), std::min(end, from + limits.window)};
      window.edge = std::min(model_.size(), window.end + limits.lookahead);
      slide_to(window);
      for (auto left = static_cast<Time>(per_job * (window.end - window.first)) + 1; left > 0;)
        left -= limits.overhead + try_move(window, temperature);
    }
  }
  ramp_ = 0;
  retime(first, model_.size());
  const auto [cost, ends] = totals(first);
  const bool may_move_on = cost == to_beat.first && cooling.cost_price == 1;
  if (may_move_on || std::pair(cost, ends) <= to_beat) return;
  std::ranges::copy(before, &order_[first]);
  retime(first, model_.size());
}

}  // namespace flowlag
