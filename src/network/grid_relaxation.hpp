// Raises the grid's bound by moving multipliers and slopes along the violations of its shortest
// path.
#pragma once

#include "bounds/sorting.hpp"
#include "flowlag/certificate.hpp"
#include "network/grid.hpp"
#include "network/volume.hpp"

namespace flowlag {

class GridAscent {
 public:
  /// Starts at the sorting bound, or at the `point` of an earlier ascent.
  GridAscent(const Model& model, const SortingBound& sorting, int most_cells,
             const AscentParameters& parameters, std::span<const double> point = {})
      : model_(model),
        grid_(model, most_cells),
        volume_(model, first_point(model, sorting, point), parameters.first_pace, parameters) {}

  /// Tries one more set of multipliers, aiming at the cost `target`. Returns their bound, or 0 if
  /// stopped.
  Time step(Time target, const StopCheck& stop) {
    grid_.update(multipliers_at(volume_.trial()), stop);
    const std::vector<int> counts = model_.counts();
    std::vector<double> violation(counts.begin(), counts.end());
    const double weight = slope_weight(model_);
    Time arrival = model_.start().backlog;
    Time shed = 0;
    for (int position = 0; position < model_.size(); ++position) {
      if (position % 16 == 0 && stop()) return 0;
      const Grid::Move move = grid_.best_move(position, arrival);
      --violation[move.type];
      shed += arrival - move.departure;
      violation.push_back(static_cast<double>(shed) / weight);
      arrival = move.arrival;
    }
    const double value = grid_.multipliers().cost(grid_.bound());
    const Time bound = grid_.multipliers().round_up(grid_.bound());
    if (volume_.observe(value, violation, static_cast<double>(target))) best_bound_ = bound;
    return bound;
  }

  /// Leaves the grid at the best multipliers so far, unless stopped. Returns the best bound.
  Time settle(const StopCheck& stop) {
    grid_.update(multipliers_at(volume_.best().empty() ? volume_.trial() : volume_.best()), stop);
    return best_bound_;
  }

  [[nodiscard]] bool converged(Time target) const { return volume_.converged(target); }

  /// For the best multipliers so far; empty before the first step.
  [[nodiscard]] std::optional<Certificate> certificate() const {
    if (volume_.best().empty()) return std::nullopt;
    const Multipliers best = multipliers_at(volume_.best());
    Certificate certificate{.bound = model_.objective(std::max<Time>(0, best_bound_)),
                            .unit = model_.unit(),
                            .common_lag = model_.common_lag(),
                            .scale = best.scale(),
                            .cell_width = Time{1} << grid_.cell_bits(),
                            .top_cell = grid_.top_cell(),
                            .multipliers = {},
                            .prices = best.slopes};
    certificate.prices[0] = best.slopes[1];  // it counts as 0, but must not be below the next
    for (JobId job = 0; job < model_.size(); ++job)
      certificate.multipliers.push_back(best.of_type[model_.type_of(job)]);
    return certificate;
  }

  [[nodiscard]] const std::vector<double>& point() const { return volume_.best(); }
  [[nodiscard]] const Grid& grid() const { return grid_; }

 private:
  // The variables are one multiplier per type, then per position the drop of the slope, from 0 to
  // 1, times this weight, which gives both kinds a similar effect on the bound.
  static double slope_weight(const Model& model) {
    return model.mean_operation() * std::sqrt(model.size()) / 2;
  }

  static std::vector<Volume::Variable> first_point(const Model& model, const SortingBound& sorting,
                                                   std::span<const double> point) {
    const auto limit = static_cast<double>(model.most_cost_per_job());
    std::vector<Volume::Variable> variables;
    for (const double share : sorting.shares) variables.push_back({share, -limit, limit});
    const double weight = slope_weight(model);
    variables.insert(variables.end(), model.size(),
                     {weight * sorting.weight / weight_steps, 0, weight});
    for (std::size_t index = 0; index < std::min(point.size(), variables.size()); ++index)
      variables[index].start = point[index];
    return variables;
  }

  [[nodiscard]] Multipliers multipliers_at(const std::vector<double>& point) const {
    Multipliers result{safe_scale_bits(model_), std::vector<Ticks>(model_.size() + 1)};
    result.set(model_, point);
    const double ticks = static_cast<double>(result.scale()) / slope_weight(model_);
    for (int position = model_.size() - 1; position > 0; --position) {
      const Ticks drop = std::llround(point[model_.type_count() + position] * ticks);
      result.slopes[position] =
          result.slopes[position + 1] + std::clamp<Ticks>(drop, 0, result.scale());
    }
    return result;
  }

  const Model& model_;
  Grid grid_;
  Volume volume_;
  Time best_bound_ = 0;
};

}  // namespace flowlag
