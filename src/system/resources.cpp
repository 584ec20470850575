#include "system/resources.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include <fmt/format.h>
#include <tbb/global_control.h>

#include "system/launcher.hpp"
#include "system/machine.hpp"

namespace flowlag {
namespace {

constexpr double megabyte = 1 << 20;

// In MB, as measured: the program with its libraries, and what the jobs take in all their forms.
// `bench/run limits` checks them.
constexpr double program_memory = 6;
constexpr double job_memory = 800 / megabyte;

double thread_memory(std::size_t jobs) {
  return 0.25 + 200 * static_cast<double>(jobs) / megabyte;
}

// No smaller limit is promised. One that is smaller asks for the smallest tables.
constexpr double smallest_kept_limit = 16;

}  // namespace

double memory_limit(const Options& options) {
  if (options.memory_limit) return *options.memory_limit;
  return available_memory() / 2 / megabyte / ranks_on_node();
}

int wanted_threads(const Options& options) {
  return options.threads > 0 ? options.threads : cores_of_rank();
}

int thread_count(std::size_t jobs, const Options& options) {
  const auto allowed =
      tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
  const double spare = std::max(memory_limit(options), smallest_kept_limit) - least_memory(jobs);
  const auto fitting =
      static_cast<std::size_t>(std::clamp(1 + spare / thread_memory(jobs), 1.0, 1e9));
  return static_cast<int>(
      std::min({static_cast<std::size_t>(wanted_threads(options)), allowed, fitting}));
}

double MemoryNeed::total() const {
  return std::max(least, program_memory + reading);
}

void MemoryNeed::require(double limit, int tasks) const {
  // What was seen varies a little, and the limit that is named must do in the next run too.
  constexpr double leeway = 1.1;
  const double each = std::max(limit / tasks, smallest_kept_limit);
  if (least <= each && program_memory + reading <= leeway * each) return;
  throw std::invalid_argument(
      fmt::format("a memory limit of {:g} MB is too small: this needs at least {:.0f} MB", limit,
                  std::ceil(total()) * tasks));
}

double least_memory(std::size_t jobs) {
  return program_memory + job_memory * static_cast<double>(jobs) + thread_memory(jobs);
}

double name_memory(const Instance& instance) {
  std::size_t bytes = 0;
  for (const Job& job : instance.jobs()) bytes += job.name.size();
  return static_cast<double>(bytes) / megabyte;
}

double table_memory(std::size_t jobs, const Options& options, int threads) {
  const double least = least_memory(jobs);
  if (options.memory_limit) MemoryNeed{least}.require(*options.memory_limit);
  const double limit = memory_limit(options);
  const double fixed = least + (threads - 1) * thread_memory(jobs);
  // The tables get an eighth in any case, since the limit may be passed by a quarter.
  return std::min(1e15, std::max(limit - fixed, limit / 8) * megabyte);
}

}  // namespace flowlag
