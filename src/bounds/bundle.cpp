#include "bounds/bundle.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "bounds/prices.hpp"

namespace flowlag {
namespace {

// The usual values of the method; a finer balance saved no steps.
constexpr double least_gain = 0.05;  // of the promise, to move the best point
constexpr double growth = 1.5;       // of the reach, after a gain of over half the promise
constexpr int most_shifts = 100;
constexpr double tolerated_imbalance = 0.2;

}  // namespace

Bundle::Bundle(std::vector<double> ridge, double box, double reach)
    : ridge_(std::move(ridge)), box_(box), reach_(reach), best_(ridge_.size()), trial_(best_) {}

void Bundle::observe(double value, std::vector<double> subgradient) {
  std::vector<double> move(best_.size());
  std::ranges::transform(trial_, best_, move.begin(), std::minus());
  const double gain = value - best_value_;
  double excess = 0;
  if (cuts_.empty() || gain > least_gain * promise_) {
    if (!cuts_.empty() && gain > promise_ / 2) reach_ *= growth;
    for (Cut& cut : cuts_) cut.excess += dot(cut.subgradient, move) - gain;
    best_ = trial_;
    best_value_ = value;
  } else {
    excess = gain - dot(subgradient, move);
  }
  add(std::move(subgradient), excess);
  balance();
  step();
}

void Bundle::add(std::vector<double> subgradient, double excess) {
  weights_.push_back(cuts_.empty() ? 1 : 0);
  const double along_ridge = dot(ridge_, subgradient);
  Cut& added = cuts_.emplace_back(Cut{std::move(subgradient), along_ridge, excess, 0, {}});
  for (Cut& other : cuts_) {
    const double product =
        dot(other.subgradient, added.subgradient) + other.along_ridge * along_ridge;
    other.products.push_back(product);
    if (&other != &added) added.products.push_back(product);
  }
  added.pull = dot(weights_, added.products);
}

// Shifts weight from the cut that is highest at the next trial to the lowest, until they are level.
void Bundle::balance() {
  std::vector<double> heights;
  heights.reserve(cuts_.size());
  for (const Cut& cut : cuts_) heights.push_back(cut.pull + cut.excess / reach_);
  for (int shift = 0; shift < most_shifts; ++shift) {
    const auto low = static_cast<std::size_t>(std::ranges::min_element(heights) - heights.begin());
    std::size_t high = low;
    for (std::size_t cut = 0; cut < heights.size(); ++cut) {
      if (heights[cut] > heights[high] && weights_[cut] > 0) high = cut;
    }
    const double imbalance = heights[high] - heights[low];
    if (imbalance <= tolerated_imbalance * std::abs(heights[high])) break;
    const std::vector<double>& to = cuts_[low].products;
    const std::vector<double>& from = cuts_[high].products;
    const double curvature = std::max(1e-9, to[low] - 2 * to[high] + from[high]);
    const double amount = std::min(weights_[high], imbalance / curvature);
    weights_[high] -= amount;
    weights_[low] += amount;
    for (std::size_t cut = 0; cut < heights.size(); ++cut)
      heights[cut] += amount * (to[cut] - from[cut]);
  }
  for (std::size_t cut = 0; cut < cuts_.size(); ++cut)
    cuts_[cut].pull = heights[cut] - cuts_[cut].excess / reach_;
  promise_ = reach_ * dot(weights_, heights);
}

void Bundle::step() {
  std::vector<double> direction(best_.size());
  for (std::size_t cut = 0; cut < cuts_.size(); ++cut) {
    if (weights_[cut] == 0) continue;
    for (std::size_t index = 0; index < direction.size(); ++index) {
      direction[index] += weights_[cut] * cuts_[cut].subgradient[index];
    }
  }
  const double along_ridge = dot(ridge_, direction);
  const std::vector<double> last_trial = trial_;
  for (std::size_t index = 0; index < trial_.size(); ++index) {
    const double change = reach_ * (direction[index] + along_ridge * ridge_[index]);
    trial_[index] = std::round(std::clamp(best_[index] + change, -box_, box_));
  }
  if (trial_ == last_trial) promise_ = 0;  // the box or the rounding holds it there
}

}  // namespace flowlag
