// Limited-memory BFGS (Liu and Nocedal, 1989) for a concave function of numbers that are 0 or more.
// A number at 0 whose gradient points below it sits out the step.
#pragma once

#include <deque>
#include <functional>
#include <numeric>
#include <span>
#include <vector>

#include "model/stop.hpp"

namespace flowlag {

class QuasiNewton {
 public:
  using Vector = std::vector<double>;
  /// Returns the value, and fills in the gradient.
  using Function = std::function<double(const Vector& point, Vector& gradient)>;

  /// Multiplies a vector by a guess of the inverse curvature, up to a factor. Numbers that are
  /// `held` stay 0.
  using Preconditioner = std::function<void(Vector& vector, const std::vector<bool>& held)>;

  /// The first step is `first_pace` times the gradient.
  QuasiNewton(Function function, Preconditioner precondition, Vector point, double first_pace,
              std::size_t memory)
      : function_(std::move(function)),
        precondition_(std::move(precondition)),
        point_(std::move(point)),
        pace_(first_pace),
        memory_(memory) {}

  /// With about so many calls of the function. Returns the best point.
  Vector climb(int calls, const StopCheck& stop) {
    value_ = function_(point_, gradient_);
    while (calls_ < calls && !stop()) {
      if (step_along(direction(), stop)) continue;
      if (history_.empty()) break;
      history_.clear();
    }
    return point_;
  }

 private:
  struct Change {
    Vector move;
    Vector fall;  // of the gradient
    double curvature = 0;
  };

  static double dot(const Vector& a, const Vector& b) {
    return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0);
  }
  static void add(Vector& sum, double factor, const Vector& other) {
    for (std::size_t at = 0; at < sum.size(); ++at) sum[at] += factor * other[at];
  }
  [[nodiscard]] bool sits_out(std::size_t at) const { return point_[at] <= 0 && gradient_[at] < 0; }

  void precondition(Vector& vector) const {
    std::vector<bool> held(vector.size());
    for (std::size_t at = 0; at < held.size(); ++at) held[at] = sits_out(at);
    precondition_(vector, held);
  }

  // The two-loop recursion.
  [[nodiscard]] Vector direction() const {
    Vector way = gradient_;
    for (std::size_t at = 0; at < way.size(); ++at) way[at] = sits_out(at) ? 0 : way[at];
    Vector shares(history_.size());
    for (std::size_t old = history_.size(); old-- > 0;) {
      shares[old] = dot(history_[old].move, way) / history_[old].curvature;
      add(way, -shares[old], history_[old].fall);
    }
    precondition(way);
    for (double& part : way) part *= pace_;
    for (std::size_t old = 0; old < history_.size(); ++old) {
      const Change& change = history_[old];
      add(way, shares[old] - dot(change.fall, way) / change.curvature, change.move);
    }
    return way;
  }

  // Backtracks until the value rises. Returns whether it did.
  bool step_along(const Vector& way, const StopCheck& stop) {
    constexpr int most_tries = 6;
    Vector point(point_.size());
    Vector gradient(point_.size());
    double length = 1;
    for (int tries = 0; tries < most_tries; ++tries, length /= 4) {
      for (std::size_t at = 0; at < point.size(); ++at)
        point[at] = sits_out(at) ? 0 : std::max(0.0, point_[at] + length * way[at]);
      const double value = function_(point, gradient);
      ++calls_;
      if (stop()) return false;
      if (value <= value_) continue;
      remember(point, gradient);
      value_ = value;
      point_ = std::move(point);
      gradient_ = std::move(gradient);
      return true;
    }
    return false;
  }

  void remember(const Vector& point, const Vector& gradient) {
    Change change{point, gradient_};
    add(change.move, -1, point_);
    for (std::size_t at = 0; at < point.size(); ++at)
      change.fall[at] = sits_out(at) ? 0 : gradient_[at] - gradient[at];
    change.curvature = dot(change.move, change.fall);
    Vector scaled = change.fall;
    precondition(scaled);
    const double fall = dot(change.fall, scaled);
    constexpr double noise = 1e-10;  // in the square of a gradient
    if (change.curvature <= 0 || fall < noise) {
      pace_ *= 2;  // it is straight here
      return;
    }
    pace_ = change.curvature / fall;
    history_.push_back(std::move(change));
    if (history_.size() > memory_) history_.pop_front();
  }

  Function function_;
  Preconditioner precondition_;
  Vector point_;
  Vector gradient_ = Vector(point_.size());
  double value_ = 0;
  double pace_;
  std::size_t memory_;
  std::deque<Change> history_;
  int calls_ = 0;
};

}  // namespace flowlag
