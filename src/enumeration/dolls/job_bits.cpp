#include "enumeration/dolls/job_bits.hpp"

#include <algorithm>
#include <numeric>

namespace flowlag {

JobBits::JobBits(const Problem& problem, const PlacementLosses& losses)
    : spans(spans_of(losses)), of_type(problem.type_count()) {
  std::vector<TypeId> order(problem.type_count());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](TypeId a, TypeId b) { return spans[a].first < spans[b].first; });
  std::vector<int> busy_until(problem.size(), -1);
  for (const TypeId type : order) {
    if (spans[type].last < 0) continue;
    for (int bit = 0; std::ssize(of_type[type]) < problem.types()[type].count; ++bit) {
      if (busy_until[bit] >= spans[type].first) continue;
      busy_until[bit] = spans[type].last;
      of_type[type].push_back(bit);
      count = std::max(count, bit + 1);
    }
  }
}

}  // namespace flowlag
