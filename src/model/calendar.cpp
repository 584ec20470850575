#include "model/calendar.hpp"

#include <stdexcept>

#include <fmt/format.h>

#include "model/recurrence.hpp"

namespace flowlag {
namespace {

constexpr Time most_closures = 1'000'000;

void check_closures(const std::vector<Closure>& closures, Time limit) {
  for (const auto& [from, to] : closures) {
    if (from < 0 || from >= to || to > limit) {
      throw std::invalid_argument(fmt::format(
          "the closure {}..{} must end after it starts, and lie within 0..{}", from, to, limit));
    }
  }
}

}  // namespace

Calendar::Calendar(const Hours& hours, Time period, bool pauses)
    : period_(hours.recurring.empty() ? 0 : period), pauses_(pauses) {
  if (period < 0 || period > max_time)
    throw std::invalid_argument(fmt::format("the period must be from 0 to {}", max_time));
  check_closures(hours.closed, max_time);
  check_closures(hours.recurring, period);
  std::vector<Closure> closures = hours.closed;
  for (const Closure& closure : closures) regular_from_ = std::max(regular_from_, closure.to);
  if (period_ > 0) {
    if ((regular_from_ / period + 4) * std::ssize(hours.recurring) > most_closures)
      throw std::invalid_argument("the last closure is too many periods away");
    for (Time start = 0; start < regular_from_ + 3 * period; start += period) {
      for (const auto& [from, to] : hours.recurring) closures.push_back({start + from, start + to});
    }
    // The end of a closure, so that no window lies across the seam between two periods.
    regular_from_ = (regular_from_ / period + 1) * period + hours.recurring[0].to;
  }
  const Time end = period_ > 0 ? regular_from_ + period : unbounded;
  closures.push_back({end, end});
  std::ranges::sort(closures, {}, &Closure::from);
  Time open = 0;
  Time work = 0;
  for (const auto& [from, to] : closures) {
    if (from > open && from <= end) windows_.push_back({open, from, work});
    if (from > open && from <= end) work += from - open;
    if (from < regular_from_) regular_work_ = work;
    open = std::max(open, to);
  }
  period_work_ = work - regular_work_;
  if (period_work_ == 0) throw std::invalid_argument("a machine is closed for the whole period");
}

Time Calendar::work_until(Time moment) const {
  const Time periods =
      period_ > 0 && moment > regular_from_ ? (moment - regular_from_) / period_ : 0;
  moment -= periods * period_;
  const auto next = std::ranges::upper_bound(windows_, moment, {}, &Window::from);
  if (next == windows_.begin()) return 0;
  return periods * period_work_ + next[-1].work + std::min(moment, next[-1].to) - next[-1].from;
}

Calendar::Window Calendar::window_of(Time work) const {
  const Time periods =
      period_ > 0 && work > regular_work_ ? (work - regular_work_) / period_work_ : 0;
  const Time skipped = periods * period_work_;
  const Window window = std::ranges::upper_bound(windows_, work - skipped, {}, &Window::work)[-1];
  return {window.from + periods * period_, window.to + periods * period_, window.work + skipped};
}

Time Calendar::moment_of(Time work) const {
  if (work == 0) return 0;
  const Window window = window_of(work - 1);
  return window.from + work - window.work;
}

Run Calendar::run_of(Time work, Time length) const {
  return {moment_of(work + 1) - 1, moment_of(work + length)};
}

Run Calendar::earliest(Time length, Time start, Time end) const {
  start = std::max(start, pauses_ && length > 0 ? 0 : end - length);
  if (length == 0) return {start, start};
  // Most work fits where it is.
  const Time shift = period_ > 0 && start > regular_from_ + period_
                         ? (start - regular_from_) / period_ * period_
                         : 0;
  const auto next = std::ranges::upper_bound(windows_, start - shift, {}, &Window::from);
  if (next != windows_.begin() && start - shift + length <= next[-1].to && start + length >= end)
    return {start, start + length};
  Time work = work_until(start);
  if (pauses_)
    return run_of(std::max(work, end > 0 ? work_until(end - 1) + 1 - length : 0), length);
  for (const Time last = std::max(start, regular_from_) + 2 * period_;;) {
    const Window window = window_of(work);
    const Time from = window.from + work - window.work;
    if (from + length <= window.to) return {from, from + length};
    if (from > last) return {unbounded, unbounded};
    work = window.work + window.to - window.from;
  }
}

Run Calendar::latest(Time length, Time end) const {
  if (length == 0) return {end, end};
  Time work = work_until(end);
  while (!pauses_ && window_of(work - 1).work > work - length) work = window_of(work - 1).work;
  return run_of(work - length, length);
}

}  // namespace flowlag
