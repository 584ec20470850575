// Forks and joins, as TBB tasks. All of the solver's are here but the tree's, so that a benchmark
// can measure how long a solve would take on any number of cores.
#pragma once

#include <algorithm>
#include <functional>

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

namespace flowlag {

/// Takes the place of TBB for the tasks that its thread forks, and runs them one by one.
class TaskMeter {
 public:
  struct Fork {
    const char* function;
    std::size_t tasks;
    bool rivals;  ///< they try the same by chance, so that only one is useful work
  };

  static inline thread_local TaskMeter* active = nullptr;

  virtual ~TaskMeter() = default;
  virtual void run(const Fork& fork, const std::function<void(std::size_t)>& task) = 0;
};

/// How many threads the solve at hand has.
inline int threads_at_hand() {
  return tbb::this_task_arena::max_concurrency();
}

/// Calls `task(index)` for each index below the count.
template <typename Index, typename Task>
void for_each_task(Index count, const Task& task, bool rivals = false,
                   const char* function = __builtin_FUNCTION()) {
  if (count <= 1) {
    if (count == 1) task(Index{0});
  } else if (TaskMeter* const meter = TaskMeter::active) {
    meter->run({function, static_cast<std::size_t>(count), rivals},
               [&](std::size_t index) { task(static_cast<Index>(index)); });
  } else {
    tbb::parallel_for(Index{0}, count, task);
  }
}

/// The same for tasks that search for the same thing by chance.
template <typename Task>
void for_each_rival(int count, const Task& task, const char* function = __builtin_FUNCTION()) {
  for_each_task(count, task, true, function);
}

/// Calls `task(first, end)` for equal parts of the indices below the count, each at least a
/// `grain` long. Each thread gets a few, so that none waits long for the last.
template <typename Task>
void for_each_range(std::size_t count, std::size_t grain, const Task& task,
                    const char* function = __builtin_FUNCTION()) {
  constexpr std::size_t parts_per_thread = 4;
  if (count < 2 * grain) return task(std::size_t{0}, count);
  const auto threads = static_cast<std::size_t>(threads_at_hand());
  const std::size_t parts = threads == 1 ? 1 : std::min(count / grain, parts_per_thread * threads);
  const auto part = [&](std::size_t index) {
    const auto border = [&](std::uint64_t at) {
      return static_cast<std::size_t>(count * at / parts);
    };
    task(border(index), border(index + 1));
  };
  for_each_task(parts, part, false, function);
}

template <typename First, typename Second>
void side_by_side(const First& first, const Second& second,
                  const char* function = __builtin_FUNCTION()) {
  for_each_task(2, [&](int index) { index == 0 ? first() : second(); }, false, function);
}

}  // namespace flowlag
