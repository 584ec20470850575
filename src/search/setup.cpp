#include "search/setup.hpp"

#include <stdexcept>

#include <tbb/global_control.h>

#include "system/machine.hpp"

namespace flowlag {
namespace {

constexpr double megabyte = 1 << 20;

void require(bool condition, const char* message) {
  if (!condition) throw std::invalid_argument(message);
}

}  // namespace

void check_options(const Options& options) {
  require(options.time_limit.value_or(0) >= 0, "the time limit must be 0 or more seconds");
  require(options.gap >= 0 && options.gap <= 1, "the gap must be a fraction from 0 to 1");
  require(options.memory_limit.value_or(1) > 0, "the memory limit must be above 0 MB");
  require(options.threads >= 0, "the number of threads must not be negative");
}

double memory_limit(const Options& options) {
  return options.memory_limit ? *options.memory_limit : available_memory() / 2 / megabyte;
}

int wanted_threads(const Options& options) {
  return options.threads > 0 ? options.threads : available_cores();
}

int thread_count(const Options& options) {
  const auto allowed =
      tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
  return static_cast<int>(std::min<std::size_t>(wanted_threads(options), allowed));
}

MemoryShares share_memory(const Problem& problem, const Options& options, int threads) {
  const double limit = memory_limit(options) * megabyte;
  // Measured: the program with its libraries, and what the jobs take in all their forms.
  const double fixed =
      6 * megabyte + 800.0 * problem.size() + threads * (megabyte / 4 + 200.0 * problem.size());
  // A quarter is kept in any case: the limit may be passed by that much.
  const double free = std::min(1e15, std::max(limit - fixed, limit / 8));
  return {0.05 * free, 0.6 * free, 0.25 * free, 0.1 * free};
}

}  // namespace flowlag
