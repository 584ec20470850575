#include "enumeration/dolls/dolls.hpp"

#include "enumeration/dolls/doll.hpp"

namespace flowlag {
namespace {

// Against one share of the states for each doll that is still open. The one at the root has the
// widest gap left, and 8 shares for it proved more than 1 or 4.
constexpr double root_share = 8;
constexpr double settled_share = 0.15;
constexpr double wide_layers = 25;  // for about so many, a doll uses its whole width

}  // namespace

bool solve_dolls(const Problem& problem, CompletionBounds& completions, const DollLimits& limits,
                 std::vector<std::size_t>& enough, const StopCheck& stop) {
  enough.resize(problem.size(), SIZE_MAX);
  double shares = root_share + settled_share * problem.size() / limits.spacing;
  for (int layer = limits.spacing; layer < problem.size(); layer += limits.spacing)
    shares += enough[layer] == SIZE_MAX ? 1 : 0;
  const double width = std::max(1.0, limits.states / (wide_layers * shares));
  const JobBits bits(problem, completions.losses());
  if (bits.count > max_job_bits) return false;

  return with_job_set(bits.count, [&]<typename Set>(Set) {
    const double widest = std::max(1.0, limits.bytes / Frontier<DollState<Set>>::bytes_per_width);
    for (int layer = problem.size() - 1; layer >= 0 && !stop(); --layer) {
      completions.pull_back(layer);
      completions.sort_edges(layer);
      if (layer % limits.spacing != 0) continue;
      const auto own_width = std::min(
          static_cast<std::size_t>(std::min(widest, width * (layer == 0 ? root_share : 1))),
          enough[layer]);
      const Floor floor = solve_doll<Set>(problem, completions, bits, layer, own_width, stop);
      if (stop()) break;
      completions.raise_floor(layer, floor.length);
      enough[layer] = floor.exact ? own_width : SIZE_MAX;
    }
    return enough[0] == SIZE_MAX && width < widest;
  });
}

}  // namespace flowlag
