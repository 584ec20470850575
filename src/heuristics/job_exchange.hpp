// Simulated annealing for the plain problem, by swapping two jobs or moving one.
//
// Where lags are long, good schedules differ in the places of many jobs at once, and a search that
// only descends can stay several percent above the optimum. A move is timed only until the backlog
// is what it was, so its price hardly depends on the number of jobs.
#pragma once

#include <cmath>
#include <utility>

#include "heuristics/move.hpp"
#include "model/model.hpp"
#include "model/parameters.hpp"
#include "model/random.hpp"
#include "model/stop.hpp"

namespace flowlag {

class JobExchange {
 public:
  JobExchange(const Model& model, const SwapsParameters& parameters, std::uint64_t seed)
      : model_(model), parameters_(parameters), random_(seed), slots_(model.size()) {}

  /// After one cooling of each segment. Any of them can come out worse than it was.
  [[nodiscard]] Sequence cooled(Sequence sequence, Effort per_job, const StopCheck& stop) {
    for (int position = 0; position < model_.size(); ++position)
      slots_[position] = {model_.job(sequence[position]), sequence[position]};
    time(0, model_.size(), model_.start().backlog);
    const int length = parameters_.length;
    int size = model_.free_jobs() > length ? 1 + random_.below(length) : length;
    for (int first = model_.first_free(); first < model_.end_free() && !stop();
         first += std::exchange(size, length))
      cool(first, std::min(size, model_.end_free() - first), per_job, stop);
    std::ranges::transform(slots_, sequence.begin(), &Slot::job);
    return sequence;
  }

 private:
  struct Slot : JobTimes {
    JobId job = 0;
    Time backlog = 0;  // before it
    Time cost = 0;     // that it adds
  };

  void time(int first, int end, Time backlog) {
    for (int position = first; position < end; ++position) {
      Slot& slot = slots_[position];
      const State next = model_.append({0, backlog}, slot, position);
      slot.cost = next.cost;
      slot.backlog = std::exchange(backlog, next.backlog);
    }
  }

  void cool(int first, int size, Effort per_job, const StopCheck& stop) {
    // Long jobs come late, and need more heat than the others could bear.
    scales_.clear();
    for (const Slot& slot : std::span(slots_).subspan(first, size))
      scales_.push_back(static_cast<double>(slot.p1 + slot.p2) / 2);
    std::ranges::sort(scales_);
    std::fill_n(scales_.begin(), size / 2, scales_[size / 2]);

    constexpr int batch = 64;
    const double heat = parameters_.heat * std::pow(parameters_.spread, random_.fraction());
    const double all = size * per_job / parameters_.timed_job;
    for (double left = all; size > 1 && left > 0 && !stop();) {
      const double temperature = heat * (left / all) * (left / all);
      for (int move = 0; move < batch; ++move)
        left -= parameters_.overhead + try_move(first, size, temperature);
    }
  }

  // Returns how many jobs it has timed.
  int try_move(int first, int size, double temperature) {
    std::uint64_t bits = random_.next();
    const auto below = [&](int count) {  // takes 12 of the bits
      return static_cast<int>(std::exchange(bits, bits >> 12U) % 4096 * count / 4096);
    };
    const Move move = Move::drawn(first, size, 6, below);
    const auto [low, high, later, earlier] = move;
    const auto tolerance = static_cast<Time>(-temperature * scales_[low - first] *
                                             std::log(static_cast<float>(bits + 1) / 65536));

    const Time backlog = slots_[low].backlog;
    State change{0, backlog};
    int end = low;
    const auto place = [&](int from) {
      change = model_.append(change, slots_[from], end);
      change.cost -= slots_[end++].cost;
    };
    if (earlier) place(high);
    for (int from = later ? low + 1 : low; from <= (earlier ? high - 1 : high); ++from) place(from);
    if (later) place(low);
    for (; end < model_.size() && change.backlog != slots_[end].backlog; place(end)) {
      // One unit less of backlog advances each later job by at most one.
      const Time less = std::max<Time>(0, slots_[end].backlog - change.backlog);
      if (change.cost - less * (model_.size() - end) > tolerance) break;
    }
    if (change.cost > tolerance) return end - low;
    move.apply(slots_);
    time(low, end, backlog);
    return 2 * (end - low);
  }

  const Model& model_;
  const SwapsParameters& parameters_;
  Random random_;
  std::vector<Slot> slots_;
  std::vector<double> scales_;  // of the temperature, per position of the segment
};

}  // namespace flowlag
