#include "network/averaging.hpp"

#include "network/building.hpp"
#include "support/cases.hpp"
#include "support/orders.hpp"

namespace flowlag {
namespace {

// With long lags, under a ceiling just above the optimum.
LayeredNetwork network_of(const Instance& instance, const Model& model) {
  const Time ceiling = model.cost_from(solve(instance).objective) + 1;
  const GridRelaxation ascent = somewhat_optimised(model, 1024, ceiling, 300);
  return *filter_grid(model, ascent.grid(), ceiling, SIZE_MAX, never_stop);
}

}  // namespace

TEST_CASE("potentials close most of the gap, and are the same for every instruction set",
          "[vectors]") {
  const Instance instance = uniform_instance(3, 22, 20, 100);
  const Model model(instance);
  const LayeredNetwork plain = network_of(instance, model);
  const double gap = NetworkBound(model, plain, never_stop).gap();
  std::vector<LayeredNetwork> networks(row_kernels().size(), plain);
  for (std::size_t set = 0; set < networks.size(); ++set) {
    Network& network = networks[set];
    FractionalSolution solution;
    average(model, network, solution, std::ldexp(gap, -plain.multipliers.scale_bits), 60, {},
            never_stop, row_kernels()[set]);
    CHECK(NetworkBound(model, network, network.potentials, never_stop).gap() < gap / 2);
    CHECK(network.potentials.blocks == networks[0].potentials.blocks);
  }
}

TEST_CASE("the exact sums over rows are right for every instruction set", "[pruning][vectors]") {
  for (const auto seed : seeds(100)) {
    Dice dice(seed);
    const std::size_t size = row_alignment * dice.up_to(max_row_size / row_alignment);
    RowTable table(rows_at_once * size);
    for (Potential& value : table)
      value = static_cast<Potential>(dice.chance(20) ? INT16_MAX
                                                     : dice.between(-max_potential, max_potential));
    std::array<std::uint64_t, max_row_size / 64> jobs{};
    std::int32_t minima = 0;
    std::array<std::int32_t, rows_at_once> expected{};
    for (std::size_t job = 0; job < size; ++job) {
      minima += std::min(table[job], table[size + job]);
      if (dice.chance(40)) continue;
      jobs[job / 64] |= std::uint64_t{1} << job % 64;
      for (std::size_t row = 0; row < rows_at_once; ++row) expected[row] += table[row * size + job];
    }
    const std::array<const Potential*, rows_at_once> rows{table.data(), &table[size],
                                                          &table[2 * size], &table[3 * size]};
    std::array<std::int32_t, rows_at_once> falls{};
    for (std::size_t at = 0; at < table.size(); ++at) {
      const std::size_t job = at % size;
      if ((jobs[job / 64] >> job % 64 & 1U) == 0)
        falls[at / size] += std::min(0, table[at] - table[job]);
    }
    for (const RowKernels& kernels : row_kernels()) {
      std::array<std::int32_t, rows_at_once> sums{};
      kernels.sums_of_falls(rows, rows[0], jobs.data(), size, sums.data());
      REQUIRE(sums == falls);
      REQUIRE(kernels.sum_over(rows[1], jobs.data(), size) == expected[1]);
      kernels.sums_over(rows, jobs.data(), size, sums.data());
      REQUIRE(sums == expected);
      REQUIRE(kernels.sum_of_minima(rows[0], rows[1], size) == minima);
    }
  }
}

}  // namespace flowlag
