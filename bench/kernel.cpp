// The grid's backward pass and the sweeps over potentials, with vector instructions and without,
// and their inner loops alone.
#include <chrono>

#include <fmt/format.h>
#include <tbb/global_control.h>

#include "flowlag/solve.hpp"
#include "network/averaging.hpp"
#include "network/building.hpp"
#include "network/grid_relaxation.hpp"
#include "study/generator.hpp"
#include "support/scalar_kernels.hpp"

namespace flowlag {
namespace {

const Parameters parameters;
constexpr int repeats = 100;  // of which the fastest counts

template <typename Work>
double seconds_of(const Work& work) {
  const auto started = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
}

void time_pass(const std::string& name, const Input& input) {
  const Instance& instance = input.instance;
  const Model model(instance);
  const SortingBound sorting = sorting_bound(model);
  Grid vector(model, 1024);
  Grid scalar(model, 1024, scalar_grid_kernels);
  GridRelaxation ascent(model, sorting, 1024, parameters);
  ascent.settle(never_stop);
  const Multipliers& multipliers = ascent.grid().multipliers();
  double fast = 1e9;
  double slow = 1e9;
  for (int repeat = 0; repeat < repeats; ++repeat) {  // by turns, so that noise meets both alike
    fast = std::min(fast, seconds_of([&] { vector.update(multipliers, never_stop); }));
    slow = std::min(slow, seconds_of([&] { scalar.update(multipliers, never_stop); }));
  }
  fmt::print("| {} | {:.3f} | {:.3f} | {:.1f} |\n", name, 1e3 * slow, 1e3 * fast, slow / fast);
}

void time_inner_loop() {
  constexpr int cells = 512;
  constexpr int shifts = 200;
  constexpr int calls = 100;
  std::vector<Shift> list(shifts);
  for (int index = 0; index < shifts; ++index) list[index] = {0, cells - 1, index, index};
  const std::vector<Ticks> row(cells + shifts);
  std::vector<Ticks> out(cells);
  std::vector<std::int32_t> lanes;
  const auto work = [&] {
    for (int call = 0; call < calls; ++call)
      grid_kernels()[0].shifted_min(row, list, 1, out, 0, lanes);
  };
  double seconds = 1e9;
  for (int repeat = 0; repeat < repeats; ++repeat) seconds = std::min(seconds, seconds_of(work));
  fmt::print("\nThe inner loop alone: {:.1f} arcs per nanosecond\n",
             1e-9 * calls * cells * shifts / seconds);
}

void time_sweeps(const std::string& name, const Input& input) {
  const Instance& instance = input.instance;
  constexpr int sweeps = 48;
  const Model model(instance);
  const Time ceiling = model.cost_from(solve(instance, {.gap = 0.01}).objective);
  GridRelaxation ascent(model, sorting_bound(model), 1024, parameters);
  while (!ascent.converged(ceiling)) ascent.step(ceiling, never_stop);
  ascent.settle(never_stop);
  LayeredNetwork plain = *filter_grid(model, ascent.grid(), ceiling, SIZE_MAX, never_stop);
  NetworkBound bound(model, plain, never_stop);
  bound.filter(plain, never_stop);
  const double gap = static_cast<double>(ceiling) - plain.cost_at(bound.shortest());
  const auto milliseconds = [&](const RowKernels& kernels) {
    LayeredNetwork network = plain;
    FractionalSolution solution;
    return 1e3 / sweeps * seconds_of([&] {
             average(model, network, solution, gap, sweeps, parameters.averaging, never_stop,
                     kernels);
           });
  };
  const double slow = milliseconds(row_kernels().back());
  const double fast = milliseconds(row_kernels().front());
  fmt::print("| {} | {} | {} | {:.1f} | {:.1f} | {:.1f} |\n", name, plain.node_count(),
             plain.arc_count(), slow, fast, slow / fast);
}

// What no sweep can beat: the vector units on rows in the first-level cache, and plain copying.
void time_ceilings() {
  constexpr std::size_t size = 128;
  constexpr std::size_t count = 64;
  constexpr int calls = 1000;
  const RowTable table(count * size, 1);
  std::vector<const Potential*> rows(count);
  for (std::size_t row = 0; row < count; ++row) rows[row] = &table[row * size];
  const std::array<std::uint64_t, 2> jobs{UINT64_MAX, UINT64_MAX};
  std::vector<std::int32_t> sums(count);
  const std::vector<char> from(std::size_t{1} << 28U, 1);
  std::vector<char> to(from.size());
  double summing = 1e9;
  double copying = 1e9;
  for (int repeat = 0; repeat < 5; ++repeat) {
    summing = std::min(summing, seconds_of([&] {
                         for (int call = 0; call < calls; ++call)
                           row_kernels()[0].sums_over(rows, jobs.data(), size, sums.data());
                       }));
    copying = std::min(copying, seconds_of([&] { to = from; }));
  }
  fmt::print("\nA sum over a row of {} in cache: {:.1f} ns. Copying memory: {:.1f} GB/s\n", size,
             1e9 * summing / calls / count, 1e-9 * static_cast<double>(to.size()) / copying);
}

}  // namespace
}  // namespace flowlag

int main() {
  fmt::print("| Instance | Scalar, ms | Vector, ms | Ratio |\n|---|---|---|---|\n");
  flowlag::generate_each({.sets = {"S1", "S2", "S3", "S4"}, .sizes = {100, 200}},
                         flowlag::time_pass);
  flowlag::time_inner_loop();
  const tbb::global_control one_thread(tbb::global_control::max_allowed_parallelism, 1);
  fmt::print(
      "\n| Instance | Nodes | Arcs | Scalar sweep, ms | Vector, ms | Ratio "
      "|\n|---|---|---|---|---|---|\n");
  flowlag::generate_each({.sets = {"S4"}, .sizes = {50, 100}}, flowlag::time_sweeps);
  flowlag::time_ceilings();
}
