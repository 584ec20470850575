// A first schedule if only late jobs count. Choosing the jobs that are on time is a knapsack
// problem, which annealing does badly: a job fits in only once all later ones have made room. So
// this takes them greedily, by weight per work, and keeps them in the order of their due dates.
#pragma once

#include <tuple>

#include "model/model.hpp"
#include "model/random.hpp"
#include "model/stop.hpp"

namespace flowlag {

/// For a model that has its late jobs last.
class Packing {
 public:
  explicit Packing(const Model& model) : model_(model) {}

  /// The `favourites` come first, and each ratio is off by up to a share of `noise`. Jobs that it
  /// has not come to, if it is stopped, go to the end.
  [[nodiscard]] Sequence run(const Sequence& favourites, double noise, Random& random,
                             const StopCheck& stop) {
    std::vector<bool> waits(model_.size(), true);
    for (const JobId id : favourites) waits[id] = false;
    std::vector<std::tuple<bool, double, JobId>> turns;
    for (const JobId id : model_.later_jobs()) {
      const auto work = static_cast<double>(model_.job(id).p1 + model_.job(id).p2 + 1);
      const auto weight = static_cast<double>(order(id).weight);
      turns.emplace_back(waits[id], -weight / work * (1 + noise * random.fraction()), id);
    }
    std::ranges::sort(turns);
    on_time_.clear();
    ends_ = {model_.after(model_.first_jobs()).ends()};
    Sequence late;
    for (bool stopped = false; const auto& [waiting, ratio, id] : turns) {
      stopped = stopped || stop();
      if (stopped || !insert(id)) late.push_back(id);
    }
    Sequence sequence(model_.first_jobs().begin(), model_.first_jobs().end());
    for (const Sequence* part : {&on_time_, &late})
      sequence.insert(sequence.end(), part->begin(), part->end());
    return sequence;
  }

  /// The jobs that all runs have timed.
  [[nodiscard]] double timed() const { return timed_; }

 private:
  [[nodiscard]] const Order& order(JobId id) const { return model_.order(model_.type_of(id)); }

  // Unless that makes it or another job late.
  bool insert(JobId job) {
    const auto dates = [&](JobId id) { return std::pair(order(id).due, order(id).release); };
    const auto place = std::ranges::upper_bound(on_time_, dates(job), {}, dates) - on_time_.begin();
    trial_.clear();
    const auto is_on_time = [&](JobId id) {
      ++timed_;
      trial_.push_back(
          model_.book().after(order(id), trial_.empty() ? ends_[place] : trial_.back()));
      return trial_.back().machine2 <= order(id).due;
    };
    if (!is_on_time(job)) return false;
    for (auto at = place; at < std::ssize(on_time_) && trial_.back() != ends_[at]; ++at) {
      if (!is_on_time(on_time_[at])) return false;
    }
    on_time_.insert(on_time_.begin() + place, job);
    std::ranges::copy(trial_, ends_.emplace(ends_.begin() + place + 1));
    return true;
  }

  const Model& model_;
  Sequence on_time_;
  std::vector<Ends> ends_;  // before each of those, and after the last
  std::vector<Ends> trial_;
  double timed_ = 0;
};

}  // namespace flowlag
