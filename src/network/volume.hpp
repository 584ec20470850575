// The volume algorithm (Barahona and Anbil 2000): subgradient ascent that steps from the best point
// so far along a running mean of the subgradients, which damps their zigzag.
#pragma once

#include <cmath>
#include <numeric>

#include "model/model.hpp"
#include "model/parameters.hpp"

namespace flowlag {

class Volume {
 public:
  struct Variable {
    double start = 0;
    double lowest = 0;
    double highest = 0;
  };

  /// The first variables are the model's multipliers, as costs. `pace` is the share of the distance
  /// to the target that the first step aims to cover.
  Volume(const Model& model, std::vector<Variable> variables, double pace,
         const AscentParameters& parameters)
      : parameters_(parameters), variables_(std::move(variables)), pace_(pace) {
    for (const auto& [start, lowest, highest] : variables_)
      trial_.push_back(std::clamp(start, lowest, highest));
    // The bound changes little if all multipliers move in proportion to their jobs' drift. Plain
    // steps would creep along that ridge, so their component along it is stretched by its squared
    // length.
    ridge_.resize(variables_.size());
    for (const TypeId id : model.free_types())
      ridge_[id] = static_cast<double>(model.types()[id].drift());
    const double squared_length = parameters.ridge * static_cast<double>(model.free_types().size());
    const double unit = std::sqrt(squared_length / (1 + dot(ridge_, ridge_)));
    for (double& part : ridge_) part *= unit;
  }

  /// Where to evaluate the function next.
  [[nodiscard]] const std::vector<double>& trial() const { return trial_; }

  /// Takes the value and a subgradient at `trial()`, and a target above the maximum.
  /// Returns whether this point is the best so far.
  bool observe(double value, std::span<const double> subgradient, double target) {
    pace_ = pace_for(target);
    target_ = target;
    if (direction_.empty()) direction_.assign(subgradient.begin(), subgradient.end());
    const double agreement = dot(subgradient, direction_);
    const double old_norm = dot(direction_, direction_);
    const double distance = old_norm - 2 * agreement + dot(subgradient, subgradient);
    // The weight that makes the mean shortest, within limits.
    const double weight = std::clamp(distance > 0 ? (old_norm - agreement) / distance : 0.0,
                                     parameters_.least_weight, parameters_.greatest_weight);
    for (std::size_t index = 0; index < direction_.size(); ++index) {
      direction_[index] += weight * (subgradient[index] - direction_[index]);
      const double square = subgradient[index] * subgradient[index] + parameters_.spike_floor;
      squares_[index] += parameters_.spike_weight * (square - squares_[index]);
    }

    const bool improved = value > best_value_;
    if (improved) {
      best_value_ = value;
      best_ = trial_;
      failures_ = 0;
      // Beyond a pace of 2, a step would end further from the target than it began.
      if (agreement >= 0) pace_ = std::min(2.0, pace_ * parameters_.growth);
    } else if (++failures_ >= parameters_.failures) {
      failures_ = 0;
      pace_ = std::max(pace_ * parameters_.shrinkage, parameters_.least_pace);
    }
    step(target);
    history_.push_back(best_value_);
    return improved;
  }

  /// Whether further steps are unlikely to close much of what separates the value from `target`.
  [[nodiscard]] bool converged(Time target) const {
    if (std::ssize(history_) >= parameters_.most_steps) return true;
    if (std::ssize(history_) <= parameters_.patience ||
        pace_for(static_cast<double>(target)) > parameters_.last_pace)
      return false;
    const double gain = history_.back() - history_.rbegin()[parameters_.patience];
    return gain <= parameters_.least_gain * (static_cast<double>(target) - history_.back());
  }

  /// For a best point whose value turns out to be lower than this one's.
  void go_back(const std::vector<double>& point, double value) {
    best_ = point;
    best_value_ = value;
    for (auto past = history_.rbegin(); past != history_.rend() && *past > value; ++past)
      *past = value;
  }

  /// Goes on from the best point, for a function that has become lower.
  void restart() {
    trial_ = best_;
    best_value_ = -INFINITY;
    pace_ = std::max(pace_, parameters_.first_pace);
  }

  [[nodiscard]] const std::vector<double>& best() const { return best_; }
  [[nodiscard]] double best_value() const { return best_value_; }

 private:
  static double dot(std::span<const double> a, std::span<const double> b) {
    return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
  }

  // A nearer target must not shorten the steps, or the ascent would level off too soon.
  [[nodiscard]] double pace_for(double target) const {
    if (best_.empty() || std::isinf(best_value_) || target >= target_) return pace_;
    return std::clamp(pace_ * (target_ - best_value_) / std::max(1.0, target - best_value_), pace_,
                      2.0);
  }

  void step(double target) {
    // With time as the clock, a path may repeat a short job hundreds of times. So each multiplier
    // moves by less, the more its subgradients swing.
    std::vector<double> scaled = direction_;
    std::ranges::transform(scaled, squares_, scaled.begin(), std::divides());
    const double along = dot(direction_, ridge_);
    double norm = along * along;
    for (std::size_t index = 0; index < best_.size(); ++index) {
      const Variable& variable = variables_[index];
      const double limit = direction_[index] > 0 ? variable.highest : variable.lowest;
      if (best_[index] != limit) norm += scaled[index] * direction_[index];
    }
    const double length = pace_ * (target - best_value_) / std::max(norm, 1e-9);
    for (std::size_t index = 0; index < best_.size(); ++index) {
      trial_[index] = std::clamp(best_[index] + length * (scaled[index] + along * ridge_[index]),
                                 variables_[index].lowest, variables_[index].highest);
    }
  }

  const AscentParameters& parameters_;
  std::vector<Variable> variables_;
  std::vector<double> ridge_;
  std::vector<double> best_;
  std::vector<double> trial_;
  std::vector<double> direction_;
  std::vector<double> history_;  // the best value after each step
  double best_value_ = -INFINITY;
  double pace_;
  double target_ = 0;  // that the pace is for
  // Per variable, a running mean of the squares of its subgradients.
  std::vector<double> squares_ = std::vector(variables_.size(), 1.0);
  int failures_ = 0;
};

}  // namespace flowlag
