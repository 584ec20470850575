// The proximal bundle method (Kiwiel 1990). Each path found is a cut: it caps the bound at all
// rewards. The next trial is the best point under the cuts, less a charge for moving far.
//
// Unlike the volume algorithm it does not stall near the maximum, and it tells which mix of paths
// holds the bound down. Its work grows with the square of the steps, so it suits a good start.
#pragma once

#include <span>
#include <vector>

namespace flowlag {

class Bundle {
 public:
  /// Starts at the origin and stays within `box` of it. The first step is `reach` times the
  /// subgradient; `ridge` is as in Volume::Variable.
  Bundle(std::vector<double> ridge, double box, double reach);

  /// Where to evaluate the function next. Its coordinates are whole.
  [[nodiscard]] const std::vector<double>& trial() const { return trial_; }
  /// Takes the value and a subgradient at `trial()`.
  void observe(double value, std::vector<double> subgradient);

  [[nodiscard]] const std::vector<double>& best() const { return best_; }
  [[nodiscard]] double best_value() const { return best_value_; }
  /// What the cuts leave for the trial to gain.
  [[nodiscard]] double promise() const { return promise_; }
  /// Per observation, its share of the mix.
  [[nodiscard]] std::span<const double> weights() const { return weights_; }

 private:
  struct Cut {
    std::vector<double> subgradient;
    double along_ridge = 0;
    double excess = 0;             // over the function, at the best point
    double pull = 0;               // the product of its subgradient with that of the mix
    std::vector<double> products;  // and with that of each cut
  };

  void add(std::vector<double> subgradient, double excess);
  void balance();
  void step();

  std::vector<double> ridge_;
  double box_;
  double reach_;
  std::vector<double> best_;
  std::vector<double> trial_;
  double best_value_ = 0;
  double promise_ = 0;
  std::vector<Cut> cuts_;
  std::vector<double> weights_;
};

}  // namespace flowlag
