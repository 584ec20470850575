#include "network/volume.hpp"

#include <algorithm>
#include <utility>

#include "network/prices.hpp"

namespace flowlag {
namespace {

// Chosen by the steps that the grid needs on the paper's sets.
constexpr double least_weight = 0.03;  // of a new subgradient in the mean
constexpr double greatest_weight = 0.12;
constexpr double growth = 1.1;  // of the pace, after a success
constexpr double shrinkage = 0.67;
constexpr int patience = 7;  // failures before it shrinks

}  // namespace

Volume::Volume(std::vector<Variable> variables, double pace)
    : variables_(std::move(variables)), pace_(pace) {
  for (const Variable& variable : variables_) {
    trial_.push_back(std::clamp(variable.start, variable.lowest, variable.highest));
  }
}

bool Volume::observe(double value, std::span<const double> subgradient, double target) {
  if (direction_.empty()) direction_.assign(subgradient.begin(), subgradient.end());
  const double agreement = dot(subgradient, direction_);
  const double old_norm = dot(direction_, direction_);
  const double distance = old_norm - 2 * agreement + dot(subgradient, subgradient);
  // The weight that makes the mean shortest, within limits.
  const double weight = std::clamp(distance > 0 ? (old_norm - agreement) / distance : 0.0,
                                   least_weight, greatest_weight);
  for (std::size_t index = 0; index < direction_.size(); ++index) {
    direction_[index] += weight * (subgradient[index] - direction_[index]);
  }

  const bool improved = value > best_value_;
  if (improved) {
    best_value_ = value;
    best_ = trial_;
    failures_ = 0;
    if (agreement >= 0) pace_ = std::min(2.0, pace_ * growth);
  } else if (++failures_ >= patience) {
    failures_ = 0;
    pace_ *= shrinkage;
  }
  step(target);
  return improved;
}

void Volume::step(double target) {
  double along = 0;
  for (std::size_t index = 0; index < best_.size(); ++index)
    along += direction_[index] * variables_[index].ridge;
  double norm = along * along;
  for (std::size_t index = 0; index < best_.size(); ++index) {
    const Variable& variable = variables_[index];
    const double limit = direction_[index] > 0 ? variable.highest : variable.lowest;
    if (best_[index] != limit) norm += direction_[index] * direction_[index];
  }
  const double length = pace_ * (target - best_value_) / std::max(norm, 1e-9);
  for (std::size_t index = 0; index < best_.size(); ++index) {
    const auto& [start, lowest, highest, ridge] = variables_[index];
    trial_[index] =
        std::clamp(best_[index] + length * (direction_[index] + along * ridge), lowest, highest);
  }
}

}  // namespace flowlag
