#include "check/proof/hours.hpp"

#include <algorithm>

namespace flowlag::checker {

OpenHours::Gaps::Gaps(Vector<Stint> gaps, Moment period) : period_(gaps.empty() ? 0 : period) {
  std::ranges::sort(gaps, {}, &Stint::start);
  for (const Stint& gap : gaps) {
    if (gaps_.empty() || gap.start > gaps_.back().end) gaps_.push_back({gap});
    gaps_.back().end = std::max(gaps_.back().end, gap.end);
  }
  Moment cut = 0;
  for (Gap& gap : gaps_) {
    gap.place = gap.start - cut;
    cut += gap.end - gap.start;
  }
  kept_ = period_ - cut;
}

Moment OpenHours::Gaps::without(Moment moment) const {
  const Moment periods = period_ > 0 && moment > 0 ? moment / period_ : 0;
  moment -= periods * period_;
  const auto next = std::ranges::upper_bound(gaps_, moment, {}, &Gap::start);
  if (next != gaps_.begin()) moment = next[-1].place + std::max<Moment>(0, moment - next[-1].end);
  return periods * kept_ + moment;
}

Moment OpenHours::Gaps::with(Moment place) const {
  const Moment periods = period_ > 0 && place > 0 ? place / kept_ : 0;
  place -= periods * kept_;
  const auto next = std::ranges::upper_bound(gaps_, place, {}, &Gap::place);
  if (next != gaps_.begin()) place += next[-1].end - next[-1].place;
  return periods * period_ + place;
}

Moment OpenHours::Gaps::last_end(Moment moment) const {
  const Moment base = period_ > 0 && moment > 0 ? moment / period_ * period_ : 0;
  const auto next = std::ranges::lower_bound(gaps_, moment - base, {}, &Gap::start);
  if (next != gaps_.begin()) return base + next[-1].end;
  return base > 0 ? base - period_ + gaps_.back().end : 0;
}

OpenHours::OpenHours(Vector<Stint> listed, Vector<Stint> recurring, Moment period, bool pauses,
                     Moment step)
    : step_(step), pauses_(pauses), recurring_(std::move(recurring), period), listed_(listed, 0) {
  for (Stint& gap : listed) gap = {recurring_.without(gap.start), recurring_.without(gap.end)};
  further_ = Gaps(std::move(listed), 0);
}

// Without pauses this ends too, since each job of an instance fits somewhere in every period.
Stint OpenHours::starting(Moment start, Moment length) const {
  if (length == 0 || always_open()) return {start, start + length};
  if (pauses_) return {resumption(open_until(start)), end_of(start, length)};
  while (open_between(start, start + length) < length) {
    Budget::spend(8);
    start = std::max(listed_.last_end(start + length), recurring_.last_end(start + length));
  }
  return {start, start + length};
}

Stint OpenHours::ending(Moment end, Moment length) const {
  if (pauses_ && length > 0 && open_between(end - 1, end) == 0) end = end_of(end, step_);
  return starting(start_of(end, length), length);
}

}  // namespace flowlag::checker
