// The volume algorithm (Barahona and Anbil 2000): subgradient ascent that steps from the best point
// so far along a running mean of the subgradients, which damps their zigzag.
#pragma once

#include <limits>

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
         const AscentParameters& parameters);

  /// Where to evaluate the function next.
  [[nodiscard]] const std::vector<double>& trial() const { return trial_; }

  /// Takes the value and a subgradient at `trial()`, and a target above the maximum.
  /// Returns whether this point is the best so far.
  bool observe(double value, std::span<const double> subgradient, double target);

  [[nodiscard]] const std::vector<double>& best() const { return best_; }
  [[nodiscard]] double best_value() const { return best_value_; }
  [[nodiscard]] double pace() const { return pace_; }

 private:
  void step(double target);

  const AscentParameters& parameters_;
  std::vector<Variable> variables_;
  std::vector<double> ridge_;
  std::vector<double> best_;
  std::vector<double> trial_;
  std::vector<double> direction_;
  double best_value_ = std::numeric_limits<double>::lowest();
  double pace_;
  int failures_ = 0;
};

}  // namespace flowlag
