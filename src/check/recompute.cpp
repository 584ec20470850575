#include "check/recompute.hpp"

#include <bit>

#include "check/proof/grid.hpp"

namespace flowlag {

// A certificate is the grid of a proof, with each job as a type of its own.
Time recompute_bound(const Instance& instance, const Certificate& certificate,
                     const CheckLimits& limits, const FixedJobs& fixed) {
  using namespace checker;
  const auto width = static_cast<std::uint64_t>(certificate.cell_width);
  require(std::has_single_bit(width), "cell_width must be a power of 2");
  return within(limits, [&](double& /*share_read*/) {
    const Given given = given_by(instance, fixed);
    Shop shop(given, certificate.unit, certificate.common_lag);
    for (const checker::Times& job : given.jobs) shop.add(job, 1);
    const checker::Multipliers multipliers(
        shop, certificate.scale, {certificate.multipliers.begin(), certificate.multipliers.end()},
        {certificate.prices.begin(), certificate.prices.end()});
    const checker::Grid grid(multipliers, {std::countr_zero(width), certificate.top_cell});
    return shop.objective(std::max<Int>(0, multipliers.cost_from(grid.to_go(0, 0))));
  });
}

}  // namespace flowlag
