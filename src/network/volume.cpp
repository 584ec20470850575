#include "network/volume.hpp"

#include <cmath>
#include <numeric>

namespace flowlag {
namespace {

double dot(std::span<const double> a, std::span<const double> b) {
  return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace

// The bound changes little if all multipliers move in proportion to their jobs' drift. Plain steps
// would creep along that ridge, so their component along it is stretched by its squared length.
Volume::Volume(const Model& model, std::vector<Variable> variables, double pace,
               const AscentParameters& parameters)
    : parameters_(parameters), variables_(std::move(variables)), pace_(pace) {
  for (const auto& [start, lowest, highest] : variables_)
    trial_.push_back(std::clamp(start, lowest, highest));
  ridge_.resize(variables_.size());
  for (const TypeId id : model.free_types())
    ridge_[id] = static_cast<double>(model.types()[id].drift());
  const double squared_length = parameters.ridge * static_cast<double>(model.free_types().size());
  const double unit = std::sqrt(squared_length / (1 + dot(ridge_, ridge_)));
  for (double& part : ridge_) part *= unit;
}

bool Volume::observe(double value, std::span<const double> subgradient, double target) {
  if (direction_.empty()) direction_.assign(subgradient.begin(), subgradient.end());
  const double agreement = dot(subgradient, direction_);
  const double old_norm = dot(direction_, direction_);
  const double distance = old_norm - 2 * agreement + dot(subgradient, subgradient);
  // The weight that makes the mean shortest, within limits.
  const double weight = std::clamp(distance > 0 ? (old_norm - agreement) / distance : 0.0,
                                   parameters_.least_weight, parameters_.greatest_weight);
  for (std::size_t index = 0; index < direction_.size(); ++index) {
    direction_[index] += weight * (subgradient[index] - direction_[index]);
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
    pace_ *= parameters_.shrinkage;
  }
  step(target);
  return improved;
}

void Volume::step(double target) {
  const double along = dot(direction_, ridge_);
  double norm = along * along;
  for (std::size_t index = 0; index < best_.size(); ++index) {
    const Variable& variable = variables_[index];
    const double limit = direction_[index] > 0 ? variable.highest : variable.lowest;
    if (best_[index] != limit) norm += direction_[index] * direction_[index];
  }
  const double length = pace_ * (target - best_value_) / std::max(norm, 1e-9);
  for (std::size_t index = 0; index < best_.size(); ++index) {
    trial_[index] = std::clamp(best_[index] + length * (direction_[index] + along * ridge_[index]),
                               variables_[index].lowest, variables_[index].highest);
  }
}

}  // namespace flowlag
