#include "heuristics/book_improver.hpp"

#include <cmath>

namespace flowlag {
namespace {

double typical_cost(const Model& model, const AnnealingParameters& parameters) {
  const Objective objective = model.book().objective();
  if (objective == Objective::makespan) return model.mean_operation() / 8;
  const double weight = std::max(1.0, static_cast<double>(model.weight_of(model.counts())));
  return weight / model.size() *
         (objective == Objective::late_jobs ? parameters.late_share : model.mean_operation());
}

// Each order of magnitude is as likely.
double drawn_between(double low, double high, Random& random) {
  return low * std::pow(high / low, random.fraction());
}

}  // namespace

BookImprover::BookImprover(const Model& model, const Parameters& parameters)
    : model_(model),
      parameters_(parameters),
      timing_(model,
              model.sorted_by([&](JobId id) { return model.order(model.type_of(id)).release; })),
      typical_cost_(typical_cost(model, limits_)) {
  // Where no ramp evens out a night or a weekend, only more heat moves jobs across it.
  const double pause = static_cast<double>(timing_.longest_pause()) / model.mean_operation();
  if (!model.book().reads_due_dates()) leap_ = std::max(1.0, pause / limits_.first_heat);
}

CoolingPlan BookImprover::cooling(Effort per_job, double heat, double ramp, Random& random) const {
  CoolingPlan cooling{.per_job = per_job,
                      .heat = heat * typical_cost_,
                      .coldest = std::min(heat, limits_.coldest) * typical_cost_,
                      .ramp = ramp * limits_.ramp * model_.mean_operation(),
                      .slack = limits_.slack * typical_cost_};
  // Most moves leave the makespan as it is, and only the other ends tell a good one.
  if (model_.book().objective() == Objective::makespan) {
    const double share = limits_.tie_share * drawn_between(limits_.spread / 10, 1, random);
    cooling.end_price = share * typical_cost_ / model_.mean_operation() / model_.size();
  }
  return cooling;
}

Sequence BookImprover::descended(Sequence sequence, std::uint64_t seed,
                                 const StopCheck& stop) const {
  Random random(seed);
  Annealing search(model_, parameters_, timing_, random, std::move(sequence));
  search.cool(model_.first_free(), model_.end_free(), cooling(limits_.descent, 0, 0, random), stop);
  return search.sequence();
}

Sequence BookImprover::cooled(Sequence sequence, Effort per_job, std::uint64_t seed,
                              const StopCheck& stop) const {
  Random random(seed);
  Annealing search(model_, parameters_, timing_, random, std::move(sequence));
  const double heat = limits_.first_heat * std::sqrt(leap_);
  search.cool(model_.first_free(), model_.end_free(), cooling(per_job, heat, 1, random), stop);
  return search.sequence();
}

void BookImprover::anneal(Sequence sequence, Effort effort, std::uint64_t seed,
                          const StopCheck& stop, const Listener& listener) const {
  Random random(seed);
  const auto between = [&](double low, double high) { return drawn_between(low, high, random); };
  const int jobs = model_.free_jobs();
  for (Effort left = effort / std::max(1, jobs); left > 0 && jobs > 1 && !stop();) {
    const Effort per_job = between(limits_.shortest_run, limits_.longest_run);
    const Effort run = left < per_job + limits_.shortest_run ? left : per_job;
    left -= run;
    const auto length = static_cast<int>(between(limits_.least_length, limits_.most_length));
    Annealing search(model_, parameters_, timing_, random, std::move(sequence));
    int first = model_.first_free() - (length < jobs ? random.below(length) : 0);
    for (; first < model_.end_free() && !stop(); first += length) {
      const bool leaps = leap_ > 1 && random.fraction() < limits_.leaps;
      const double heat = limits_.heat * (leaps ? between(1, leap_) : between(limits_.spread, 1));
      const double ramp = between(limits_.spread, 1);
      search.cool(std::max(first, model_.first_free()), std::min(first + length, model_.end_free()),
                  cooling(run, heat, ramp, random), stop);
    }
    sequence = listener(search.sequence());
  }
}

Sequence BookImprover::polished(Sequence sequence, std::uint64_t seed,
                                const StopCheck& stop) const {
  Random random(seed);
  Annealing search(model_, parameters_, timing_, random, std::move(sequence));
  const double jobs = std::max(1, model_.free_jobs());
  const double operation = model_.mean_operation();
  for (const double heat : {limits_.first_heat * jobs, limits_.first_heat, 0.0}) {
    const CoolingPlan cooling{.per_job = std::min(limits_.polish, limits_.most_polish / jobs) / 3,
                              .heat = heat * operation,
                              .coldest = limits_.coldest * operation,
                              .cost_price = 1e30,
                              .end_price = 1};
    search.cool(model_.first_free(), model_.end_free(), cooling, stop);
  }
  return search.sequence();
}

}  // namespace flowlag
