// Work and span of a run that one thread does alone, and from those its time on so many cores.
#pragma once

#include <chrono>
#include <cmath>
#include <cstring>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "system/tasks.hpp"

namespace flowlag {

/// In seconds.
struct Spans {
  double work = 0;       ///< of all useful tasks
  double span = 0;       ///< the longest chain, with its forks and joins
  double predicted = 0;  ///< the time on the cores

  void operator+=(const Spans& other) {
    work += other.work;
    span += other.span;
    predicted += other.predicted;
  }
};

/// Measures the tasks of its thread for as long as it lives.
class SpanMeter final : public TaskMeter {
 public:
  explicit SpanMeter(int cores) : cores_(cores) { active = this; }
  SpanMeter(const SpanMeter&) = delete;
  SpanMeter& operator=(const SpanMeter&) = delete;
  ~SpanMeter() override { active = nullptr; }

  /// By the function of each outermost fork, or of the one that a stretch without any leads to.
  [[nodiscard]] const std::map<std::string, Spans>& finish() {
    places_["the end"] += lap();
    return places_;
  }

  void run(const Fork& fork, const std::function<void(std::size_t)>& task) override {
    const Spans before = lap();
    Spans* const parent = task_;
    std::vector<Spans> tasks(fork.tasks);
    for (std::size_t index = 0; index < fork.tasks; ++index) {
      task_ = &tasks[index];
      task(index);
      tasks[index] += lap();
    }
    task_ = parent;
    const std::string name(fork.function, std::strcspn(fork.function, "<"));
    (parent ? *parent : places_["before " + name]) += before;
    (parent ? *parent : places_[name]) += joined(tasks, fork.rivals);
    lap();
  }

 private:
  using Clock = std::chrono::steady_clock;

  // How much longer two real threads take for two short tasks than one takes for one.
  static double seconds_per_fork() {
    constexpr int forks = 5000;
    constexpr std::chrono::duration<double> length(10e-6);
    const auto wait = [&](int) {
      for (const auto end = Clock::now() + length; Clock::now() < end;) continue;
    };
    const auto started = Clock::now();
    tbb::task_arena(2).execute([&] {
      for (int fork = 0; fork < forks; ++fork) for_each_task(2, wait);
    });
    return (std::chrono::duration<double>(Clock::now() - started) / forks - length).count();
  }

  Spans lap() {
    const Clock::time_point now = Clock::now();
    const double seconds = std::chrono::duration<double>(now - std::exchange(last_, now)).count();
    return {seconds, seconds, seconds};
  }

  // Each task goes to the core that is free first. One that forks again spreads over all of them.
  // Tasks are handed out by halving, so a fork costs once for each halving.
  [[nodiscard]] Spans joined(const std::vector<Spans>& tasks, bool rivals) const {
    Spans sum;
    std::vector<double> loads(cores_);
    double spread = 0;
    for (const Spans& task : tasks) {
      sum.work = rivals ? std::max(sum.work, task.work) : sum.work + task.work;
      sum.span = std::max(sum.span, task.span);
      *std::ranges::min_element(loads) += task.predicted;
      spread += task.work / cores_;
    }
    const double halvings = std::log2(std::min<double>(cores_, static_cast<double>(tasks.size())));
    sum.span += halvings * fork_seconds_;
    sum.predicted = std::max(std::ranges::max(loads), spread) + halvings * fork_seconds_;
    return sum;
  }

  int cores_;
  double fork_seconds_ = seconds_per_fork();
  Clock::time_point last_ = Clock::now();
  Spans* task_ = nullptr;  // that is running, unless it is the outermost
  std::map<std::string, Spans> places_;
};

}  // namespace flowlag
