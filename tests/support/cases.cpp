#include "support/cases.hpp"

#include <cstdlib>
#include <numeric>

#include <fmt/format.h>

namespace flowlag {

Sequence Dice::permutation(std::size_t size) {
  Sequence sequence(size);
  std::iota(sequence.begin(), sequence.end(), 0);
  for (int index = 1; index < std::ssize(sequence); ++index) {
    std::swap(sequence[index], sequence[between(0, index)]);
  }
  return sequence;
}

Instance random_instance(Dice& dice, int jobs) {
  const LagKind lags = dice.one_of({LagKind::min, LagKind::min, LagKind::exact, LagKind::window});
  const Time longest = dice.one_of<Time>({2, 5, 20, 20, 100, 100, 3000, 1'000'000, max_time});
  const auto scaled = [&](std::initializer_list<Time> quarters) {
    return std::min(max_time, longest * dice.one_of(quarters) / 4);
  };
  const Time longest_p1 = scaled({2, 4, 4});
  const Time longest_p2 = scaled({2, 4, 4});
  const Time longest_lag = scaled({0, 1, 4, 4, 20});
  const Time unit = longest <= 100 ? dice.one_of<Time>({1, 1, 1, 7}) : 1;
  const Time common_lag = longest <= 100 ? dice.one_of<Time>({0, 0, 240}) : 0;
  const int zeros = dice.one_of({0, 0, 0, 40});
  const int repeats = dice.one_of({0, 0, 0, 20, 60});
  const auto draw = [&](Time high) {
    return dice.chance(zeros) ? 0 : unit * dice.between(0, high);
  };

  const bool plain = dice.chance(50);
  const Time longest_setup1 = plain ? 0 : scaled({0, 1, 4});
  const Time longest_setup2 = plain ? 0 : scaled({0, 1, 4, 12});
  const int overlaps = plain ? 0 : dice.one_of({0, 30, 100});
  const Ready ready =
      plain ? Ready{} : Ready{draw(scaled({0, 4, 20})), draw(scaled({0, 4, 20, 200}))};

  std::vector<Job> list;
  while (std::ssize(list) < jobs) {
    Job job{draw(longest_p1), common_lag + draw(longest_lag), draw(longest_p2)};
    job.setup1 = draw(longest_setup1);
    job.setup2 = draw(longest_setup2);
    if (dice.chance(overlaps)) job.lag = -draw(std::min(job.p1, job.p2) / unit);
    if (lags == LagKind::window && dice.chance(80)) {
      job.max_lag = std::min(max_time, job.lag + draw(longest / 2));
    }
    if (!list.empty() && dice.chance(repeats)) job = list[dice.between(0, std::ssize(list) - 1)];
    list.push_back(job);
  }
  return Instance(list, lags, ready);
}

Instance uniform_instance(std::uint64_t seed, int jobs, Time longest, Time longest_lag,
                          LagKind lags) {
  Dice dice(seed);
  std::vector<Job> list(jobs);
  for (Job& job : list) {
    job = {dice.between(1, longest), dice.between(1, longest_lag), dice.between(1, longest)};
  }
  return Instance(list, lags);
}

FixedJobs random_fixed_jobs(Dice& dice, const Instance& instance) {
  if (dice.chance(75)) return {};
  const Sequence order = dice.permutation(instance.size());
  const Time first = dice.between(0, std::ssize(order) / dice.up_to(3));
  const Time last = dice.between(0, (std::ssize(order) - first) / dice.up_to(3));
  return {{order.begin(), order.begin() + first}, {order.end() - last, order.end()}};
}

Parameters stirred_parameters(Parameters parameters) {
  parameters.techniques = {.heuristics = false, .local_search = false};
  parameters.giants.factor = 1;
  parameters.repricing.steps = 10;
  parameters.averaging.fewest_sweeps = 4;
  parameters.averaging.sweeps_per_job = 0;
  parameters.dolls = {
      .spacing = 2, .least_jobs = 9, .least_locality = 1, .close_spacing = 2, .prefix_width = 2};
  parameters.bids.poor_division = -1;
  parameters.random_steps = true;
  return parameters;
}

Parameters random_parameters(Dice& dice, const Parameters& usual) {
  Parameters parameters = dice.chance(80) ? stirred_parameters(usual) : usual;
  const bool heuristics = dice.chance(15);
  parameters.techniques = {.heuristics = heuristics,
                           .local_search = heuristics,
                           .sorting = dice.chance(70),
                           .srpt = dice.chance(70),
                           .memo = dice.chance(70),
                           .grid = dice.chance(90),
                           .filtering = dice.chance(85),
                           .giants = dice.chance(70),
                           .narrower_cells = dice.chance(70),
                           .repricing = dice.chance(70),
                           .deferral = dice.chance(70),
                           .potentials = dice.chance(80),
                           .splitting = dice.chance(70),
                           .division = dice.chance(70),
                           .dolls = dice.chance(60),
                           .enumeration = dice.chance(70),
                           .suffixes = dice.chance(80),
                           .dominance = dice.chance(80),
                           .slices = dice.chance(80)};
  parameters.dolls.least_jobs = dice.one_of({0, 64});
  parameters.ascent.most_cells = dice.one_of({1, 4, 16, 100, 1024});
  parameters.ascent.most_steps = dice.one_of({1, 5, 30, 200});
  return parameters;
}

RandomLimit::RandomLimit(Dice& dice, Options& options, std::initializer_list<double> megabytes)
    : reports_left_(dice.up_to(30)),
      reason_(dice.one_of({StopReason::node_limit, StopReason::gap, StopReason::time_limit,
                           StopReason::memory_limit, StopReason::interrupted})) {
  if (reason_ == StopReason::node_limit) options.node_limit = dice.between(0, 60);
  if (reason_ == StopReason::gap) options.gap = dice.one_of({1e-4, 0.01, 0.1, 1.0});
  if (reason_ == StopReason::time_limit) options.time_limit = 1e-6 * dice.up_to(1500);
  if (reason_ == StopReason::memory_limit) options.memory_limit = dice.one_of(megabytes);
  if (reason_ == StopReason::interrupted) {
    options.cancel = &cancel_;
    options.on_progress = [this](const Progress&) { cancel_ = --reports_left_ <= 0; };
  }
}

Instance worked_example(LagKind lags) {
  return Instance({{10, 84, 53}, {31, 78, 16}, {4, 3, 17}, {76, 25, 1}, {33, 6, 22}}, lags);
}

std::string describe(const Instance& instance) {
  std::string text = fmt::format("kind {}, ready {} {}:", static_cast<int>(instance.lags()),
                                 instance.ready().machine1, instance.ready().machine2);
  for (const Job& job : instance.jobs()) {
    text += fmt::format(" {{{}, {}, {}, {}, {{}}, {}, {}}},", job.p1, job.lag, job.p2,
                        job.max_lag ? std::to_string(*job.max_lag) : "{}", job.setup1, job.setup2);
  }
  return text;
}

std::vector<std::uint64_t> seeds(int quick) {
  const char* const effort = std::getenv("FLOWLAG_EFFORT");
  std::vector<std::uint64_t> list(
      static_cast<std::size_t>(quick * (effort != nullptr ? std::stod(effort) : 1)));
  std::iota(list.begin(), list.end(), 1);
  return list;
}

}  // namespace flowlag
