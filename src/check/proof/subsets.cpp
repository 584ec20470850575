#include "check/proof/subsets.hpp"

#include <algorithm>

namespace flowlag::checker {
namespace {

constexpr int most_free_jobs = 20;

// Those of one set of free jobs. None is as good as another in its cost and in both ends.
using Rivals = Vector<Progress>;

void add_rival(Rivals& rivals, const Progress& prefix) {
  const auto beats = [](const Progress& a, const Progress& b) {
    return a.cost <= b.cost && a.ends[0] <= b.ends[0] && a.ends[1] <= b.ends[1];
  };
  Budget::spend(rivals.size());
  if (std::ranges::any_of(rivals, [&](const Progress& old) { return beats(old, prefix); })) return;
  std::erase_if(rivals, [&](const Progress& old) { return beats(prefix, old); });
  rivals.push_back(prefix);
}

}  // namespace

// It ignores the precedences that have a fixed job, which can only lower the result.
std::optional<Int> least_cost_by_subsets(const Book& book) {
  const int size = static_cast<int>(book.jobs.size());
  Map<int, int> fixed_at;
  Map<int, unsigned> bit_of;  // the free jobs
  for (int job = 0; job < size; ++job) {
    require(book.jobs[job].position || bit_of.size() < most_free_jobs, "too many jobs are free");
    if (book.jobs[job].position) fixed_at.emplace(*book.jobs[job].position, job);
    if (!book.jobs[job].position) bit_of.emplace(job, 1U << bit_of.size());
  }
  Map<int, unsigned> predecessors;
  for (const auto& [earlier, later] : book.before) {
    if (bit_of.contains(earlier) && bit_of.contains(later)) predecessors[later] |= bit_of[earlier];
  }

  Map<unsigned, Rivals> layer{{0, {Progress{0, book.ready}}}};
  for (int position = 0; position < size; ++position) {
    for (const auto& [set, rivals] : std::exchange(layer, {})) {
      const auto place = [&](const Rivals& prefixes, const Order& job, unsigned longer) {
        for (const Progress& prefix : prefixes) {
          const Progress next = book.append(prefix, job, position + 1 == size);
          if (!job.deadline || next.ends[1] <= *job.deadline) add_rival(layer[longer], next);
        }
      };
      if (fixed_at.contains(position)) {
        place(rivals, book.jobs[fixed_at[position]], set);
        continue;
      }
      for (const auto& [job, bit] : bit_of) {
        if ((set & bit) == 0 && (predecessors[job] & ~set) == 0)
          place(rivals, book.jobs[job], set | bit);
      }
    }
  }
  if (layer.empty()) return std::nullopt;
  return std::ranges::min(layer.begin()->second, {}, &Progress::cost).cost;
}

}  // namespace flowlag::checker
