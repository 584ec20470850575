#include "check/proof/shop.hpp"

#include <queue>

namespace flowlag::checker {

Shop::Shop(const Given& given, Int unit, Int common_lag)
    : unit_(unit), common_lag_(common_lag), ready1_(given.ready1), weight_(given.weight) {
  require(!given.book, "it is for the plain problem, and not for this order book");
  require(unit >= 1 && fits(unit, 32), "the unit must be from 1 to 2^32");
  require(fits(common_lag, 32), "common_lag must be from -2^32 to 2^32");
  // No release is below 0, so any lower backlog is as good as that.
  first_backlog_ = reduced(std::max<Int>(0, given.ready2 - given.ready1 - common_lag));
}

Int Shop::reduced(Int time) const {
  require(time >= 0 && time.value % unit_.value == 0,
          "unit and common_lag do not fit the instance");
  return time.over(unit_);
}

void Shop::add(const Times& times, int count) {
  Times type{reduced(times.p1), reduced(times.lag - common_lag_), std::nullopt, reduced(times.p2),
             reduced(times.setup2)};
  if (times.max_lag) type.max_lag = reduced(*times.max_lag - common_lag_).value;
  require(type.release() >= 0, "common_lag does not fit the instance");
  (times.position ? fixed_[*times.position] : free_).push_back(static_cast<int>(types_.size()));
  types_.push_back({type, jobs(), jobs() + count});
}

Vector<Int> Shop::known_backlogs() const {
  Vector<Int> backlogs{first_backlog_};
  for (int layer = 0; fixed_.contains(layer); ++layer)
    backlogs.push_back(types_[types_at(layer)[0]].backlog_after(backlogs.back()));
  return backlogs;
}

Int Shop::highest_backlog() const {
  Int longest_tail = first_backlog_;
  Int growth = 0;
  Int cap = 0;
  bool capped = true;
  for (const Type& type : types_) {
    raise(longest_tail, type.lag + type.p2);
    growth += std::max<Int>(0, type.load2() - type.p1) * (type.end - type.first);
    capped = capped && type.max_lag;
    if (capped) raise(cap, *type.max_lag + type.p2);
  }
  return capped ? std::min(longest_tail + growth, cap) : longest_tail + growth;
}

Int Shop::sorting_bound(Int weight) const {
  require(weight >= 0 && weight <= 256, "the weight must be from 0 to 256");
  Vector<Times> order;
  for (const int id : free_)
    order.insert(order.end(), types_[id].end - types_[id].first, types_[id]);
  std::ranges::sort(order, std::less(), [&](const Times& job) {
    return (256 - weight) * job.p1 + weight * job.load2();
  });
  for (const auto& [position, ids] : fixed_) order.insert(order.begin() + position, types_[ids[0]]);
  Int end1 = 0;
  Int end2 = far;
  for (const Times& job : order) lower(end2, job.release());
  raise(end2, first_backlog_);
  Int total1 = 0;
  Int total2 = 0;
  for (const Times& job : order) {
    total1 += (end1 += job.p1) + job.lag + job.p2;
    total2 += end2 += job.load2();
  }
  // In two parts, since the difference times the weight may be out of range.
  const Int whole = (total2 - total1).over(256);
  return total1 + whole * weight + ((total2 - total1 - whole * 256) * weight).over(256);
}

Int Shop::lb_pmtn(const Vector<int>& open, Int backlog) const {
  Vector<std::pair<Int, Int>> releases{{far, 0}};  // with each job's load; this one ends the run
  for (std::size_t id = 0; id < types_.size(); ++id) {
    releases.insert(releases.end(), open[id], {types_[id].release(), types_[id].load2()});
  }
  Budget::spend(releases.size());
  std::ranges::sort(releases);
  std::priority_queue<Int, Vector<Int>, std::greater<>> remaining;
  Int now = backlog;
  Int total = 0;
  for (const auto& [release, length] : releases) {
    while (!remaining.empty() && now < release) {
      const Int end = now + remaining.top();
      remaining.pop();
      if (end > release) remaining.push(end - release);
      total += end > release ? 0 : end;
      now = std::min(end, release);
    }
    raise(now, release);
    remaining.push(length);
  }
  return total;
}

Int Shop::lb_pmtn() const {
  Vector<int> open;
  for (const Type& type : types_) open.push_back(type.end - type.first);
  const Vector<Int> backlogs = known_backlogs();
  Int cost = 0;
  for (int layer = 0; layer + 1 < std::ssize(backlogs); ++layer) {
    const int id = types_at(layer)[0];
    cost += (jobs() - layer) * types_[id].delay(backlogs[layer]) + backlogs[layer + 1];
    open[id] = 0;
  }
  return cost + lb_pmtn(open, backlogs.back());
}

}  // namespace flowlag::checker
