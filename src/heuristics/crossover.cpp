#include "heuristics/crossover.hpp"

#include <algorithm>

namespace flowlag {

Sequence crossover(const Problem& problem, Sequence base, Sequence donor) {
  if (problem.cost(donor) < problem.cost(base)) base.swap(donor);
  Time cost = problem.cost(base);
  std::vector<int> position_in_donor(donor.size());
  for (int position = 0; position < problem.size(); ++position) {
    position_in_donor[donor[position]] = position;
  }
  for (int first = 0, last = 0, furthest = 0; last < problem.size(); ++last) {
    furthest = std::max(furthest, position_in_donor[base[last]]);
    if (furthest > last) continue;
    const auto exchange = [&] { std::swap_ranges(&base[first], &base[last] + 1, &donor[first]); };
    if (last > first) {
      exchange();
      const Time exchanged = problem.cost(base);
      if (exchanged >= cost) exchange();
      cost = std::min(cost, exchanged);
    }
    first = last + 1;
  }
  return base;
}

}  // namespace flowlag
