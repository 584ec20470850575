#include "network/lattice_relaxation.hpp"

#include <bit>

#include "network/lattice_filter.hpp"

namespace flowlag {
namespace {

// Per type; 0 for the jobs at the front.
std::vector<Time> highest_multipliers(const Model& model, const Lattice& lattice,
                                      const StopCheck& stop) {
  std::vector<Time> highest(model.type_count());
  for (const JobId job : model.later_jobs()) {
    if (stop()) break;
    const TypeId id = model.type_of(job);
    highest[id] = std::min(model.most_cost_per_job(), highest_multiplier(lattice, id));
  }
  return highest;
}

}  // namespace

LatticeRelaxation::LatticeRelaxation(const Model& model, const Parameters& parameters,
                                     Lattice lattice, const FittedLattice& fitted,
                                     const Sequence& best, std::span<const double> point,
                                     const StopCheck& stop)
    : model_(model),
      parameters_(parameters),
      lattice_(std::move(lattice)),
      exact_(lattice_, model.type_count(), Ticks{1} << fitted.scale_bits, shape().width, stop),
      steering_(std::in_place, lattice_, model.type_count(), 1.0F, fitted.band, stop),
      band_(fitted.band),
      highest_multipliers_(highest_multipliers(model, lattice_, stop)),
      ascent_(model,
              Volume(model, first_point(best, point),
                     point.empty() ? parameters.ascent.first_pace : parameters.lattice.fine_pace,
                     parameters.ascent),
              shape().rows, parameters),
      multipliers_{fitted.scale_bits, std::vector<Ticks>(model.size() + 1),
                   std::vector<Ticks>(model.type_count())},
      fixed_cost_(model.after(model.first_jobs()).cost),
      has_start_(!point.empty()) {}

// What a job adds to the best schedule: its own cost, and that of delaying the later ones.
std::vector<Volume::Variable> LatticeRelaxation::first_point(const Sequence& best,
                                                             std::span<const double> point) const {
  std::vector<Time> ends;
  State state = model_.start();
  for (int position = 0; position < model_.size(); ++position) {
    state = model_.append(state, model_.type_of(best[position]), position);
    ends.push_back(state.ends().machine2);
  }
  std::vector<Volume::Variable> variables(model_.type_count());
  const auto delay = static_cast<Time>(2 * model_.mean_operation() + 1);
  double price = 0;  // of delaying all later jobs by a unit of time
  for (int position = model_.size() - 1; position >= model_.first_free(); --position) {
    const TypeId id = model_.type_of(best[position]);
    const Time end = ends[position];
    const auto cost = [&](Time moment, bool last) {
      return static_cast<double>(model_.book().cost(model_.order(id), moment, last));
    };
    const auto length = static_cast<double>(model_.types()[id].p1 + model_.types()[id].p2) / 2;
    variables[id] = {
        .start = id < std::ssize(point) ? point[id] : cost(end, false) + price * length,
        .lowest = -static_cast<double>(model_.most_cost_per_job()),
        .highest = static_cast<double>(highest_multipliers_[id])};
    const bool last = position + 1 == model_.size();
    price += (cost(end + delay, last) - cost(end, last)) / static_cast<double>(delay);
  }
  return variables;
}

// Per type, how many of its jobs a shortest path within the band leaves out.
std::vector<double> LatticeRelaxation::violations(std::span<const float> multipliers,
                                                  std::span<const Window> windows,
                                                  std::span<Window> visited) const {
  std::vector<double> missing(model_.type_count());
  for (const JobId job : model_.later_jobs()) ++missing[model_.type_of(job)];
  const LatticePaths<float>& paths = *steering_;
  for (Lattice::Point at = lattice_.origin();;) {
    // A path may raise its backlog for free, and the shortest one may do so.
    while (at.backlog + 1 < paths.width(at.row) &&
           paths.to_go({at.row, at.backlog + 1}) == paths.to_go(at))
      ++at.backlog;
    float least = paths.length(lattice_.final_cost(at));
    std::optional<TypeId> next;
    for (TypeId id = 0; id < model_.type_count(); ++id) {
      if (!windows.empty() && !windows[id].holds(at.row)) continue;
      const auto [to, cost] = lattice_.move(at, id);
      if (to.row == at.row || cost == unbounded) continue;
      const float way = paths.length(cost) + paths.to_go(to) - multipliers[id];
      if (way < least) next = id;
      least = std::min(least, way);
    }
    if (!next) return missing;
    --missing[*next];
    visited[*next].add(at.row);
    at = lattice_.move(at, *next).to;
  }
}

std::optional<WindowedPaths::Path> LatticeRelaxation::shortest(const std::vector<double>& point,
                                                               bool whole,
                                                               std::span<Window> visited,
                                                               const StopCheck& stop) {
  const std::vector<float> trial(point.begin(), point.end());
  const std::span<const Window> windows = whole ? std::span<Window>() : windows_;
  steering_->update(trial, stop, windows);
  if (stop()) return std::nullopt;
  const std::vector<int> counts = model_.counts();
  const double length = static_cast<double>(fixed_cost_) + steering_->to_go(lattice_.origin());
  return Path{std::inner_product(trial.begin(), trial.end(), counts.begin(), length, std::plus(),
                                 std::multiplies<double>()),
              violations(trial, windows, visited)};
}

Time LatticeRelaxation::step(Time target, const StopCheck& stop) {
  const auto aim = static_cast<double>(target);
  const double before = ascent_.best_value();
  ascent_.step(*this, aim, stop);
  if (stop()) return bound();
  const int steps = ascent_.steps();

  // Exact paths are due at regular intervals, and if they may close the gap. So that a short solve
  // has a bound too, they are also due whenever the number of steps has doubled, unless
  // they would take far longer than those steps.
  const int period = parameters_.lattice.exact_period;
  const bool may_close = ascent_.best_value() > std::max(before, aim - 1);
  const bool worth_it = 1.0 * steps * band_ > parameters_.lattice.exact_steps * shape().width;
  const bool doubled =
      (worth_it || (steps == 1 && has_start_)) && std::has_single_bit(static_cast<unsigned>(steps));
  if (!may_close && !doubled && steps % period != 0) return bound();
  const double exact = measure(stop);
  if (stop()) return bound();

  // From here on, repricing moves the multipliers more cheaply.
  const std::size_t few_arcs = affordable(step_effort(), parameters_.lattice.sparse_arc);
  sparse_ =
      has_start_ && measured_ == multipliers_.of_type && filter(target, few_arcs, stop) != nullptr;

  // If paths outside the band exploit these multipliers, the ascent must see those paths.
  const double tolerated = std::max(0.5, parameters_.lattice.tolerated_loss * (aim - exact));
  const bool exploited = ascent_.best_value() - exact > tolerated;
  const bool too_early_to_tell = doubled && !may_close && steps < period;
  if (exploited && !too_early_to_tell && band_ < shape().width) widen_band();
  return bound();
}

void LatticeRelaxation::widen_band() {
  band_ += band_ / 2 + 1;
  steering_.emplace(lattice_, model_.type_count(), 1.0F, band_);
  ascent_.restart();
}

void LatticeRelaxation::update_exact_paths(const std::vector<Ticks>& multipliers,
                                           const StopCheck& stop) {
  if (multipliers == measured_) return;
  measured_ = multipliers;
  exact_.update(measured_, stop);
}

double LatticeRelaxation::measure(const StopCheck& stop) {
  Multipliers trial = multipliers_;
  trial.set(model_, ascent_.best_or_first());
  // A double may have rounded a multiplier up past its limit.
  for (TypeId id = 0; id < model_.type_count(); ++id) {
    const Ticks highest = highest_multipliers_[id] * trial.scale();
    const Ticks excess = std::max<Ticks>(0, trial.of_type[id] - highest);
    trial.of_type[id] -= excess;
    trial.total -= excess * model_.types()[id].count;
  }
  update_exact_paths(trial.of_type, stop);
  if (stop()) return 0;
  const Ticks ticks = fixed_cost_ * trial.scale() + exact_.to_go(lattice_.origin()) + trial.total;
  if (ticks > bound_) {
    multipliers_ = trial;
    bound_ = ticks;
  }
  return trial.cost(ticks);
}

Time LatticeRelaxation::settle(const StopCheck& stop) {
  ascent_.review(*this, stop);
  measure(stop);
  update_exact_paths(multipliers_.of_type, stop);
  return bound();
}

bool LatticeRelaxation::converged(Time target) const {
  constexpr int patience_below_zero = 8;  // a factor, while the bound says nothing
  const int least = parameters_.lattice.least_steps * (bound_ < 0 ? patience_below_zero : 1);
  return sparse_ || (ascent_.converged(target) &&
                     ascent_.steps() >= std::min(least, parameters_.ascent.most_steps));
}

Effort LatticeRelaxation::step_effort() const {
  const EffortsParameters& efforts = parameters_.efforts;
  return model_.type_count() * (shape().rows * efforts.grid_move / 2 +
                                static_cast<double>(steering_->size()) * efforts.grid_arc);
}

std::vector<double> LatticeRelaxation::point() const {
  std::vector<double> costs;
  if (bound_ == -no_path) return costs;  // none has been measured
  for (const Ticks ticks : multipliers_.of_type) costs.push_back(multipliers_.cost(ticks));
  return costs;
}

std::unique_ptr<Network> LatticeRelaxation::filter(Time ceiling, std::size_t most_arcs,
                                                   const StopCheck& stop) const {
  return filter_lattice(model_, exact_, multipliers_, ceiling, most_arcs, stop);
}

Prefix LatticeRelaxation::root() const {
  return {.state = model_.start(),
          .unplaced_multipliers = multipliers_.total,
          .point = lattice_.origin()};
}

void LatticeRelaxation::expand(Expansion expansion) const {
  const LatticeExpansion children(expansion, lattice_, multipliers_);
  const bool last_job = expansion.depth + 1 == model_.size();
  for (const TypeId id : model_.next_types(expansion.depth)) {
    if (!model_.may_come(id, expansion.unplaced)) continue;
    const auto [to, cost] = lattice_.move(expansion.parent.point, id, expansion.depth);
    if (cost == unbounded) continue;
    children.offer({.state = {}, .last = id, .point = to}, last_job ? 0 : exact_.to_go(to));
  }
}

}  // namespace flowlag
