// Simulated annealing under exact lags, by exchanging two neighbouring blocks of jobs.
//
// There a job leaves the same backlog wherever it stands, so a sequence is a tour in which each leg
// costs machine 1's delay times the jobs that are left. Good tours fit each job's release to the
// backlog before it, and moving a single job breaks three such fits. Blocks that are cut at about
// one backlog keep them, and sums of the delays price their exchange in constant time.
#pragma once

#include <array>
#include <cmath>

#include "model/model.hpp"
#include "model/parameters.hpp"
#include "model/random.hpp"
#include "model/stop.hpp"

namespace flowlag {

class BlockExchange {
 public:
  /// To a model of the plain problem.
  [[nodiscard]] static bool applies(const Model& model) {
    return std::ranges::all_of(model.types(),
                               [](const JobType& type) { return type.lag == type.max_lag; });
  }

  BlockExchange(const Model& model, const BlocksParameters& parameters, std::uint64_t seed)
      : model_(model), parameters_(parameters), random_(seed) {}

  /// One cooling of a random segment. Never makes the sequence worse.
  void perturb(Sequence& sequence, Effort effort, const StopCheck& stop) {
    const int free = model_.free_jobs();
    const int size = std::min(free, parameters_.length);
    if (size < 2) return;
    load(sequence, model_.first_free() + std::clamp(random_.below(free) - size / 2, 0, free - size),
         size);
    const double heat = parameters_.heat * std::pow(parameters_.spread, random_.fraction());
    const std::size_t rounds = affordable(effort, parameters_.cut * size);
    Time change = 0;  // since the sequence was last written
    for (std::size_t round = 0; round < rounds && !stop(); ++round) {
      const double temperature = model_.mean_operation() * heat *
                                 std::pow(parameters_.coldest / heat, 1.0 * round / rounds);
      for (int cut = 1; cut <= size; ++cut) {
        change += try_at(cut, temperature);
        if (change >= 0) continue;
        for (int index = 1; index <= size; ++index)
          sequence[first_ + index - 1] = by_release_[slots_[index].rank];
        change = 0;
      }
    }
  }

 private:
  struct Slot : JobTimes {
    int rank = 0;      // in `by_release_`
    int fit = 0;       // the rank from which on releases are near the backlog
    Time backlog = 0;  // after it
    Time leg = 0;      // machine 1's delay by it
    Time clock = 0;    // the sum of the legs so far
  };

  // Slot 0 stands for the prefix, and the last one for the job after the segment, if there is one.
  void load(const Sequence& sequence, int first, int size) {
    first_ = first;
    const auto release = [&](JobId job) { return model_.job(job).release(); };
    by_release_.assign(sequence.begin() + first, sequence.begin() + first + size);
    std::ranges::stable_sort(by_release_, {}, release);
    slots_.assign(size + 2, {});
    slots_[0].backlog = model_.after(std::span(sequence).first(first)).backlog;
    for (int index = 1; index <= std::min(size + 1, model_.size() - first); ++index) {
      const JobId job = sequence[first + index - 1];
      slots_[index] = {model_.job(job)};
      slots_[index].rank =
          static_cast<int>(std::ranges::find(by_release_, job) - by_release_.begin());
      slots_[index].backlog = model_.job(job).backlog_after(0);
    }
    partners_ = std::clamp(static_cast<int>(parameters_.partners * size),
                           std::min(size, parameters_.least_partners), size);
    for (Slot& slot : slots_) {
      const auto fit = std::ranges::lower_bound(by_release_, slot.backlog, {}, release);
      slot.fit = std::clamp(static_cast<int>(fit - by_release_.begin()) - partners_ / 2, 0,
                            size - partners_);
    }
    index_of_.resize(size + 1);
    time_from(1);
  }

  void time_from(int first) {
    for (int index = first; index < std::ssize(slots_); ++index) {
      Slot& slot = slots_[index];
      slot.leg = slot.delay(slots_[index - 1].backlog);
      slot.clock = slots_[index - 1].clock + slot.leg;
      if (index + 1 < std::ssize(slots_)) index_of_[slot.rank] = index;
    }
  }

  // The change in cost if the slots from `middle` up to `end` go before those from `begin` on.
  [[nodiscard]] Time price(int begin, int middle, int end) const {
    const auto leg = [&](int from, int to) { return slots_[to].delay(slots_[from - 1].backlog); };
    const Time left = model_.size() - first_ + 1;
    return (left - begin) * (leg(begin, middle) - slots_[begin].leg) +
           (left - (begin + end - middle)) * leg(end, begin) -
           (left - middle) * slots_[middle].leg +
           (left - end) * (leg(middle, end) - slots_[end].leg) +
           (middle - begin) * (slots_[end - 1].clock - slots_[middle].clock) -
           (end - middle) * (slots_[middle - 1].clock - slots_[begin].clock);
  }

  // Cuts before a slot and before a job that would fit there, and tries each third cut.
  Time try_at(int cut, double temperature) {
    const int other = index_of_[slots_[cut - 1].fit + random_.below(partners_)];
    if (other == cut || std::abs(other - cut) > parameters_.reach) return 0;
    const auto tolerance = static_cast<Time>(-temperature * std::log(1 - random_.fraction()));
    std::array<int, 3> chosen{};
    int count = 0;
    const auto offer = [&](int begin, int middle, int end) {
      if (price(begin, middle, end) <= tolerance && random_.below(++count) == 0)
        chosen = {begin, middle, end};
    };
    const int last = std::min(static_cast<int>(slots_.size()) - 1, cut + parameters_.reach);
    for (int end = other + 1; cut < other && end <= last; ++end) offer(cut, other, end);
    for (int middle = other + 1; middle < cut; ++middle) offer(other, middle, cut);
    if (count == 0) return 0;
    const auto [begin, middle, end] = chosen;
    const Time change = price(begin, middle, end);
    std::rotate(&slots_[begin], &slots_[middle], &slots_[end]);
    time_from(begin);
    return change;
  }

  const Model& model_;
  const BlocksParameters& parameters_;
  Random random_;
  int first_ = 0;     // the position of slot 1
  int partners_ = 0;  // how many jobs fit after each
  Sequence by_release_;
  std::vector<Slot> slots_;
  std::vector<int> index_of_;  // per rank
};

}  // namespace flowlag
