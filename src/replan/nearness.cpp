// Two ways lead to such an order. From the old one, the moves that save most are made until it is
// cheap enough. From the best one, jobs move back while it stays so. The nearer result is taken.
#include "replan/nearness.hpp"

#include <algorithm>
#include <utility>

#include "model/validation.hpp"
#include "replan/old_plan.hpp"
#include "replan/orders.hpp"
#include "replan/timed_order.hpp"

namespace flowlag {
namespace {

// In jobs timed, for each way. So much takes a second or two.
constexpr double most_timings = 1e8;

class Nearness {
 public:
  Nearness(const Instance& instance, const Sequence& old, const Result& best, Time ceiling,
           const StopCheck& stop)
      : instance_(instance),
        old_(old),
        best_(best),
        ceiling_(ceiling),
        stop_(stop),
        ranks_(instance.size(), -1) {
    for (int rank = 0; const JobId job : old) ranks_[job] = rank++;
  }

  [[nodiscard]] Sequence run() const {
    std::optional<TimedOrder> from_old;
    for (const Sequence& order : {restored(), with_new_jobs()}) {
      if (order != keeping_precedences(order, instance_.rules().before)) continue;
      TimedOrder timed = timed_order(order);
      if (timed.keeps_deadlines() && (!from_old || timed.cost() < from_old->cost()))
        from_old = std::move(timed);
    }
    if (from_old && from_old->cost() <= ceiling_) return from_old->order();
    if (from_old) improve(*from_old);
    const bool reached = from_old && from_old->cost() <= ceiling_;
    TimedOrder from_best = timed_order(best_.sequence);
    if (reached) move_back(*from_old);
    move_back(from_best);
    return reached && count_moved(from_old->order()) < count_moved(from_best.order())
               ? from_old->order()
               : from_best.order();
  }

 private:
  [[nodiscard]] TimedOrder timed_order(const Sequence& order) const {
    return {instance_, order, static_cast<int>(best_.first.size()),
            static_cast<int>(order.size() - best_.last.size())};
  }

  // The old jobs in their old order, around the new ones in their best places.
  [[nodiscard]] Sequence restored() const {
    Sequence order = best_.sequence;
    const auto free = std::span(order).subspan(
        best_.first.size(), order.size() - best_.first.size() - best_.last.size());
    Sequence old;
    std::ranges::copy_if(free, std::back_inserter(old),
                         [&](JobId job) { return ranks_[job] >= 0; });
    std::ranges::sort(old, {}, [&](JobId job) { return ranks_[job]; });
    for (auto next = old.begin(); JobId & job : free) job = ranks_[job] >= 0 ? *next++ : job;
    return order;
  }

  // The old order, with each new job where it costs least, and mended for the precedences.
  [[nodiscard]] Sequence with_new_jobs() const {
    Sequence order = old_;
    for (const Sequence* const fixed : {&best_.first, &best_.last})
      std::erase_if(order, [&](JobId job) { return std::ranges::count(*fixed, job) > 0; });
    order = completed(instance_, order, {.first = best_.first, .last = best_.last});
    const Sequence mended = keeping_precedences(order, instance_.rules().before);
    const bool keeps_fixed = std::equal(best_.first.begin(), best_.first.end(), mended.begin()) &&
                             std::equal(best_.last.rbegin(), best_.last.rend(), mended.rbegin());
    return keeps_fixed ? mended : order;
  }

  [[nodiscard]] std::vector<JobId> moved_jobs(const Sequence& order) const {
    std::vector<std::size_t> ranks;
    for (const JobId job : order) {
      if (ranks_[job] >= 0) ranks.push_back(ranks_[job]);
    }
    const std::vector<bool> moved = out_of_order(ranks);
    Sequence jobs;
    for (std::size_t index = 0; index < ranks.size(); ++index) {
      if (moved[index]) jobs.push_back(old_[ranks[index]]);
    }
    return jobs;
  }

  [[nodiscard]] std::size_t count_moved(const Sequence& order) const {
    return moved_jobs(order).size();
  }

  [[nodiscard]] bool is_spent(const TimedOrder& timed, double timings) const {
    return timed.timings() > timings || stop_();
  }

  struct Move {
    Time saving = 0;
    JobId job = 0;
    int to = 0;

    auto operator<=>(const Move&) const = default;
  };

  // Of the places near by, ever fewer of those further off, and the job's place in the best order.
  [[nodiscard]] Move best_move(const TimedOrder& timed, JobId job, int hint) const {
    const int from = timed.place_of(job);
    const auto [low, high] = timed.reach(from);
    Move best{0, job, from};
    const auto consider = [&, low = low, high = high](int to) {
      to = std::clamp(to, low, high);
      const std::optional<Time> cost = to == from ? std::nullopt : timed.cost_after(from, to);
      if (cost && timed.cost() - *cost > best.saving) best = {timed.cost() - *cost, job, to};
    };
    consider(hint);
    for (int distance = 1; distance <= std::max(from - low, high - from);
         distance += 1 + distance / 2) {
      if (from - distance >= low) consider(from - distance);
      if (from + distance <= high) consider(from + distance);
    }
    for (int centre = best.to, step = std::abs(centre - from) / 4; step > 0;
         step /= 2, centre = best.to) {
      consider(centre - step);
      consider(centre + step);
    }
    return best;
  }

  // A move's saving seldom grows by other moves, so only the leading one is priced anew.
  void improve(TimedOrder& timed) const {
    std::vector<int> hints(instance_.size());
    for (int place = 0; const JobId job : best_.sequence) hints[job] = place++;
    for (Time before = unbounded; timed.cost() > ceiling_ && timed.cost() < before;) {
      before = timed.cost();
      std::vector<Move> moves;
      for (JobId job = 0; job < std::ssize(hints) && !is_spent(timed, most_timings); ++job) {
        if (const Move move = best_move(timed, job, hints[job]); move.saving > 0)
          moves.push_back(move);
      }
      std::ranges::make_heap(moves);
      const Time worthwhile = moves.empty() ? 0 : moves.front().saving / 20;
      while (!moves.empty() && timed.cost() > ceiling_ && !stop_() &&
             moves.front().saving > worthwhile) {
        std::ranges::pop_heap(moves);
        const JobId job = moves.back().job;
        moves.pop_back();
        const Move move = best_move(timed, job, hints[job]);
        if (move.saving == 0) continue;
        if (moves.empty() || move.saving >= moves.front().saving) {
          timed.move(timed.place_of(job), move.to);
        } else {
          moves.push_back(move);
          std::ranges::push_heap(moves);
        }
      }
    }
  }

  // To the place that leaves the fewest pairs out of their old order, if that costs no more.
  bool move_back(TimedOrder& timed, JobId job, Time most) const {
    constexpr std::size_t most_tried = 12;
    const int from = timed.place_of(job);
    const auto [low, high] = timed.reach(from);
    std::vector<std::pair<int, int>> places;  // the change in such pairs, and the place
    for (const int step : {-1, 1}) {
      for (int to = from + step, change = 0; to >= low && to <= high; to += step) {
        const int rank = ranks_[timed.order()[to]];
        if (rank >= 0) change += rank > ranks_[job] ? step : -step;
        if (change < 0) places.emplace_back(change, to);
      }
    }
    std::ranges::sort(places);
    places.resize(std::min(places.size(), most_tried));
    return std::ranges::any_of(places, [&](const auto& place) {
      if (timed.cost_after(from, place.second).value_or(unbounded) > most) return false;
      timed.move(from, place.second);
      return true;
    });
  }

  // The cheapest moves come first, so that the room below the ceiling lasts for many.
  void move_back(TimedOrder& timed) const {
    const double timings = timed.timings() + most_timings / 2;
    for (const Time share : {0, 1000, 100, 10, 1}) {
      for (bool moved = true; std::exchange(moved, false);) {
        const Time allowed = share == 0 ? 0 : (ceiling_ - timed.cost()) / share;
        for (const JobId job : moved_jobs(timed.order())) {
          if (is_spent(timed, timings)) return;
          moved = move_back(timed, job, std::min(ceiling_, timed.cost() + allowed)) || moved;
        }
      }
    }
  }

  const Instance& instance_;
  const Sequence& old_;
  const Result& best_;
  Time ceiling_;
  const StopCheck& stop_;
  std::vector<int> ranks_;  // in the old order, or -1
};

}  // namespace

Sequence nearest_order(const Instance& instance, const Sequence& old, const Result& best,
                       Time ceiling, const StopCheck& stop) {
  return Nearness(instance, old, best, ceiling, stop).run();
}

}  // namespace flowlag
