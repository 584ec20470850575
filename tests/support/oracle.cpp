#include "support/oracle.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace flowlag::oracle {
namespace {

struct Clocks {
  Time machine1 = 0;
  Time machine2 = 0;
  Time total = 0;
  __int128 order = 0;  // the jobs so far, as digits
};

constexpr int digits = 32;

Clocks first_clocks(const Instance& instance) {
  return {instance.ready().machine1, instance.ready().machine2};
}

Clocks run(const Instance& instance, Clocks clocks, JobId id) {
  const Job& job = instance.jobs()[id];
  const auto longest_wait = instance.lags() == LagKind::exact ? job.lag : job.max_lag;
  clocks.machine1 += job.setup1 + job.p1;
  clocks.machine2 += job.setup2;
  if (longest_wait) clocks.machine1 = std::max(clocks.machine1, clocks.machine2 - *longest_wait);
  clocks.machine2 = std::max(clocks.machine2, clocks.machine1 + job.lag) + job.p2;
  clocks.total += clocks.machine2;
  return clocks;
}

// Starting both machines d later delays each remaining job by d.
bool no_worse(const Clocks& a, const Clocks& b, Time remaining_jobs) {
  const Time delay = std::max(a.machine1 - b.machine1, a.machine2 - b.machine2);
  return a.total + remaining_jobs * delay <= b.total;
}

}  // namespace

Time objective(const Instance& instance, const Sequence& sequence) {
  Clocks clocks = first_clocks(instance);
  for (const JobId job : sequence) clocks = run(instance, clocks, job);
  return clocks.total;
}

void for_each_sequence(const Instance& instance,
                       const std::function<void(const Sequence&, Time)>& visit) {
  Sequence sequence(instance.size());
  std::iota(sequence.begin(), sequence.end(), 0);
  do {
    visit(sequence, objective(instance, sequence));
  } while (std::next_permutation(sequence.begin(), sequence.end()));
}

Time optimum_by_permutations(const Instance& instance) {
  Time best = INT64_MAX;
  for_each_sequence(instance, [&](const Sequence&, Time total) { best = std::min(best, total); });
  return best;
}

Sequence best_sequence(const Instance& instance, const Sequence& first, const Sequence& last) {
  const auto jobs = static_cast<int>(instance.size());
  std::vector<JobId> wanted(jobs, -1);  // per position
  std::ranges::copy(first, wanted.begin());
  std::ranges::copy(last, wanted.end() - std::ssize(last));
  std::vector<std::vector<Clocks>> fronts(std::size_t{1} << jobs);
  fronts[0].push_back(first_clocks(instance));
  for (std::size_t set = 0; set + 1 < fronts.size(); ++set) {
    const Time remaining_jobs = jobs - std::popcount(set) - 1;
    for (JobId job = 0; job < jobs; ++job) {
      if ((set >> job & 1U) != 0) continue;
      if (const JobId due = wanted[std::popcount(set)]; due >= 0 && due != job) continue;
      std::vector<Clocks>& front = fronts[set | std::size_t{1} << job];
      for (const Clocks& before : fronts[set]) {
        Clocks after = run(instance, before, job);
        after.order = before.order * digits + job;
        const auto beats = [&](const Clocks& old) { return no_worse(old, after, remaining_jobs); };
        if (std::any_of(front.begin(), front.end(), beats)) continue;
        std::erase_if(front,
                      [&](const Clocks& old) { return no_worse(after, old, remaining_jobs); });
        front.push_back(after);
      }
    }
    fronts[set] = std::vector<Clocks>();
  }
  Sequence sequence;
  for (__int128 order = fronts.back().front().order; std::ssize(sequence) < jobs; order /= digits)
    sequence.insert(sequence.begin(), static_cast<JobId>(order % digits));
  return sequence;
}

Time optimum(const Instance& instance, const Sequence& first, const Sequence& last) {
  return objective(instance, best_sequence(instance, first, last));
}

}  // namespace flowlag::oracle
