// Few free jobs, from C++: flowlag_few SEED. Prints the rows of a table.
#include <bit>
#include <chrono>
#include <cmath>

#include <fmt/format.h>

#include "flowlag/solve.hpp"
#include "model/book.hpp"
#include "model/random.hpp"

namespace flowlag {
namespace {

enum class Kind { plain, dates, shifts };

Instance drawn(int size, Kind kind, Random& random) {
  std::vector<Job> jobs(size);
  for (Time position = 0; Job & job : jobs) {
    job = {1 + random.below(100), 1 + random.below(100), 1 + random.below(100)};
    if (kind == Kind::plain) continue;
    const Time pace = kind == Kind::shifts ? 75 : 50;
    job.weight = 1 + random.below(10);
    job.release = std::max<Time>(0, pace * (position++ - random.below(12)));
    job.due = job.release + job.p1 + job.lag + job.p2 + random.below(400);
  }
  Rules rules{kind == Kind::plain ? Objective::completion : Objective::tardiness};
  if (kind == Kind::shifts) {
    rules.period = 1440;
    rules.hours1 = rules.hours2 = {.recurring = {{960, 1440}}};
  }
  return Instance(jobs, LagKind::min, {}, rules);
}

// The yardstick: per set of jobs, the prefixes that no other beats in its cost and both ends.
Time by_plain_programme(const Instance& instance) {
  struct Label {
    Time cost, end1, end2;
  };
  const std::vector<Job>& jobs = instance.jobs();
  std::vector<std::vector<Label>> labels(std::size_t{1} << jobs.size());
  labels[0] = {{0, 0, 0}};
  const auto beats = [](const Label& a, const Label& b) {
    return a.cost <= b.cost && a.end1 <= b.end1 && a.end2 <= b.end2;
  };
  for (std::size_t set = 0; set < labels.size(); ++set) {
    for (std::size_t open = labels.size() - 1 - set; open != 0; open &= open - 1) {
      const Job& job = jobs[std::countr_zero(open)];
      std::vector<Label>& rivals = labels[set | (open & -open)];
      for (const Label& label : labels[set]) {
        const Time end1 = std::max(label.end1, job.release) + job.p1;
        const Time end2 = std::max(label.end2, end1 + job.lag) + job.p2;
        const Label next{label.cost + job.weight * std::max<Time>(0, end2 - job.due.value_or(0)),
                         end1, end2};
        if (std::ranges::any_of(rivals, [&](const Label& old) { return beats(old, next); }))
          continue;
        std::erase_if(rivals, [&](const Label& old) { return beats(next, old); });
        rivals.push_back(next);
      }
    }
  }
  return std::ranges::min(labels.back(), {}, &Label::cost).cost;
}

// The best of a few runs, each of which must give the `optimum`.
double microseconds(Time optimum, const std::function<Time()>& run) {
  double best = INFINITY;
  for (double spent = 0; spent < 2e4;) {
    const auto started = std::chrono::steady_clock::now();
    if (run() != optimum) throw std::logic_error("DISAGREEMENT");
    const double taken =
        std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - started)
            .count();
    best = std::min(best, taken);
    spent += taken;
  }
  return best;
}

Time proved(const Instance& instance, const Options& options) {
  const Result result = solve(instance, options);
  return result.optimal() ? result.objective : -1;
}

constexpr int count = 10;
constexpr std::array names{"plain", "dates", "dates and shifts"};

// Returns whether each instance meets its target, as does the next.
bool beside_programme(int size, Kind kind, Random& random) {
  double ours = 0;
  double theirs = 0;
  int met = 0;
  for (int index = 0; index < count; ++index) {
    const Instance instance = drawn(size, kind, random);
    const Time optimum = by_plain_programme(instance);
    const double one = microseconds(optimum, [&] { return proved(instance, {}); });
    const double two = microseconds(optimum, [&] { return by_plain_programme(instance); });
    ours += one / count;
    theirs += two / count;
    met += one <= 1.5 * two + 20 ? 1 : 0;
  }
  fmt::print("| {} jobs, {} | {:.3f} ms | 1.5 times {:.3f} ms, and 0.02 | {} of {} |\n", size,
             names.at(static_cast<int>(kind)), ours / 1000, theirs / 1000, met, count);
  return met == count;
}

bool among_fixed(int size, Kind kind, double most_milliseconds, Random& random) {
  constexpr int free = 12;
  double mean = 0;
  int met = 0;
  for (int index = 0; index < count; ++index) {
    const Instance instance = drawn(size, kind, random);
    const int first = random.below(size - free);
    Options options;
    for (JobId id = 0; id < size; ++id) {
      if (id < first || id >= first + free)
        (id < first ? options.first : options.last).push_back(id);
    }
    const double taken = microseconds(solve(instance, options).objective,
                                      [&] { return proved(instance, options); }) /
                         1000;
    mean += taken / count;
    met += taken <= most_milliseconds ? 1 : 0;
  }
  fmt::print("| {} free among {}, {} | {:.1f} ms | {} ms | {} of {} |\n", free, size,
             names.at(static_cast<int>(kind)), mean, most_milliseconds, met, count);
  return met == count;
}

}  // namespace
}  // namespace flowlag

int main(int count, char** arguments) try {
  using flowlag::Kind;
  flowlag::Random random(count > 1 ? std::stoull(arguments[1]) : 0);
  fmt::print("| Instances | Mean time | Target | Met |\n|---|--:|--:|--:|\n");
  int missed = 0;
  for (const Kind kind : {Kind::plain, Kind::dates}) {
    for (const int size : {5, 10, 15}) missed += beside_programme(size, kind, random) ? 0 : 1;
  }
  for (const Kind kind : {Kind::plain, Kind::dates, Kind::shifts}) {
    missed += among_fixed(200, kind, 20, random) ? 0 : 1;
    missed += among_fixed(5000, kind, 100, random) ? 0 : 1;
  }
  return missed > 0 ? 1 : 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
