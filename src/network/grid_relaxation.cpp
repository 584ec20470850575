#include "network/grid_relaxation.hpp"

#include "network/building.hpp"

namespace flowlag {
namespace {

// The ascent's variables are one multiplier per type, and then per position the drop of the slope.
// A drop runs from 0 to 1, times this weight, which gives both kinds a similar effect on the bound.
double slope_weight(const Model& model) {
  return model.mean_operation() * std::sqrt(model.size()) / 2;
}

std::vector<Volume::Variable> grid_variables(const Model& model, const SortingBound& sorting,
                                             std::span<const double> point) {
  const auto limit = static_cast<double>(model.most_cost_per_job());
  std::vector<Volume::Variable> variables;
  variables.reserve(sorting.shares.size() + model.size());
  for (const double share : sorting.shares) variables.push_back({share, -limit, limit});
  const double weight = slope_weight(model);
  variables.insert(variables.end(), model.size(),
                   {weight * sorting.weight / weight_steps, 0, weight});
  for (std::size_t index = 0; index < std::min(point.size(), variables.size()); ++index)
    variables[index].start = point[index];
  return variables;
}

}  // namespace

int fitting_cells(const Model& model, const AscentParameters& parameters, double bytes) {
  const double pairs = 1.0 * model.size() * std::max(1, model.free_jobs());
  const double by_work =
      std::max<double>(parameters.arcs_per_pass / pairs, parameters.fewest_cells);
  // A row reaches up to twice as far as its cells.
  const double by_memory = bytes / (2 * sizeof(Ticks) * (model.size() + 1.0));
  const double cells = std::min({by_work, by_memory, static_cast<double>(parameters.most_cells)});
  return safe_scale_bits(model) < 0 ? 0 : static_cast<int>(cells);
}

GridRelaxation::GridRelaxation(const Model& model, const SortingBound& sorting, int most_cells,
                               const Parameters& parameters, std::span<const double> point)
    : model_(model),
      parameters_(parameters),
      grid_(model, most_cells),
      ascent_(model,
              Volume(model, grid_variables(model, sorting, point), parameters.ascent.first_pace,
                     parameters.ascent),
              model.size(), parameters) {}

// The violations are how many jobs of each type the shortest path leaves out, and then how much
// backlog it has shed within cells up to each position.
std::optional<WindowedPaths::Path> GridRelaxation::shortest(const std::vector<double>& point,
                                                            bool whole, std::span<Window> visited,
                                                            const StopCheck& stop) {
  grid_.update(multipliers_at(point), stop, !whole);
  const std::vector<int> counts = model_.counts();
  std::vector<double> violation(counts.begin(), counts.end());
  const double weight = slope_weight(model_);
  Time arrival = model_.start().backlog;
  Time shed = 0;
  for (int position = 0; position < model_.size(); ++position) {
    if (position % 16 == 0 && stop()) return std::nullopt;
    const Grid::Move move = grid_.best_move(position, arrival);
    --violation[move.type];
    visited[move.type].add(position);
    shed += arrival - move.departure;
    violation.push_back(static_cast<double>(shed) / weight);
    arrival = move.arrival;
  }
  return Path{grid_.multipliers().cost(grid_.bound()), std::move(violation)};
}

Time GridRelaxation::step(Time target, const StopCheck& stop) {
  ascent_.step(*this, static_cast<double>(target), stop);
  return best_bound_;
}

Time GridRelaxation::settle(const StopCheck& stop) {
  ascent_.review(*this, stop);
  grid_.update(multipliers_at(ascent_.best_or_first()), stop);
  return best_bound_;
}

// A fixed position has one move per cell, and a free one the kernel's arcs.
Effort GridRelaxation::step_effort() const {
  const EffortsParameters& efforts = parameters_.efforts;
  const double nodes = grid_.top_cell() + 1;
  const double free_pairs = model_.free_jobs() * static_cast<double>(model_.free_types().size());
  return (model_.size() - model_.end_free()) * nodes * efforts.grid_move +
         free_pairs * (efforts.grid_move + nodes * efforts.grid_arc);
}

std::unique_ptr<Network> GridRelaxation::filter(Time ceiling, std::size_t most_arcs,
                                                const StopCheck& stop) const {
  return filter_grid(model_, grid_, ceiling, most_arcs, stop);
}

void GridRelaxation::expand(Expansion expansion) const {
  const int depth = expansion.depth;
  for (const TypeId id : model_.next_types(depth)) {
    if (expansion.unplaced[id] == 0) continue;
    const State state = model_.append(expansion.parent.state, model_.types()[id], depth);
    expansion.offer(grid_.multipliers(), {.state = state, .last = id},
                    grid_.to_go(depth + 1, state.backlog));
  }
}

PlacementLosses GridRelaxation::placement_losses(Effort effort, const StopCheck& stop) const {
  const double pairs = 1.0 * model_.size() * model_.type_count();
  const std::size_t affordable_nodes =
      affordable(effort, 2 * pairs * parameters_.efforts.grid_move);
  return grid_.placement_losses(
      std::min<std::size_t>(parameters_.primal.guide_nodes, affordable_nodes), stop);
}

std::optional<Certificate> GridRelaxation::certificate() const {
  if (ascent_.best().empty()) return std::nullopt;
  const Multipliers best = multipliers_at(ascent_.best());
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

Multipliers GridRelaxation::multipliers_at(const std::vector<double>& point) const {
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

}  // namespace flowlag
