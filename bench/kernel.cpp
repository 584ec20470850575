// The grid's backward pass with vector instructions and without, and its inner loop alone.
#include <chrono>

#include <fmt/core.h>

#include "bounds/grid_ascent.hpp"
#include "study/generator.hpp"

namespace flowlag {
namespace {

constexpr int repeats = 100;  // of which the fastest counts

template <typename Work>
double seconds_of(const Work& work) {
  const auto started = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
}

void time_pass(const std::string& name, const Instance& instance) {
  const Problem problem(instance);
  const Blend blend = best_blend(problem);
  Grid vector(problem, 1024);
  Grid scalar(problem, 1024, false);
  GridAscent(problem, blend, vector).step(problem.cost(blend.sequence), never_stop);
  const Prices prices = vector.prices();
  double fast = 1e9;
  double slow = 1e9;
  for (int repeat = 0; repeat < repeats; ++repeat) {  // by turns, so that noise meets both alike
    fast = std::min(fast, seconds_of([&] { return vector.update(prices, never_stop); }));
    slow = std::min(slow, seconds_of([&] { return scalar.update(prices, never_stop); }));
  }
  fmt::print("| {} | {:.3f} | {:.3f} | {:.1f} |\n", name, 1e3 * slow, 1e3 * fast, slow / fast);
}

void time_inner_loop() {
  constexpr int cells = 512;
  constexpr int shifts = 200;
  constexpr int calls = 100;
  std::vector<ShiftedMin::Shift> list(shifts);
  for (int index = 0; index < shifts; ++index) list[index] = {0, cells - 1, index, index};
  const std::vector<Ticks> row(cells + shifts);
  std::vector<Ticks> out(cells);
  ShiftedMin kernel(1000);
  const auto work = [&] {
    for (int call = 0; call < calls; ++call) kernel(row, list, 1, out);
  };
  double seconds = 1e9;
  for (int repeat = 0; repeat < repeats; ++repeat) seconds = std::min(seconds, seconds_of(work));
  fmt::print("\nThe inner loop alone: {:.1f} arcs per nanosecond\n",
             1e-9 * calls * cells * shifts / seconds);
}

}  // namespace
}  // namespace flowlag

int main() {
  fmt::print("| Instance | Scalar, ms | Vector, ms | Ratio |\n|---|---|---|---|\n");
  flowlag::generate_each({.sets = {"S1", "S2", "S3", "S4"}, .sizes = {100, 200}},
                         flowlag::time_pass);
  flowlag::time_inner_loop();
}
