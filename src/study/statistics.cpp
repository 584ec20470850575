#include "study/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace flowlag {
namespace {

// The chance that ranks with random signs have a positive sum of at most `sum`.
double lower_tail(const std::vector<std::size_t>& ranks, std::size_t sum) {
  std::vector<double> chance(sum + 1);
  chance[0] = 1;
  for (const std::size_t rank : ranks) {
    for (std::size_t total = sum + 1; total-- > 0;)
      chance[total] = (chance[total] + (total >= rank ? chance[total - rank] : 0)) / 2;
  }
  return std::reduce(chance.begin(), chance.end());
}

}  // namespace

SignedRankTest signed_rank_test(std::vector<double> differences) {
  const std::size_t pairs = differences.size();
  bool ties = std::erase(differences, 0.0) > 0;
  const auto size_of = [](double value) { return std::abs(value); };
  std::ranges::sort(differences, {}, size_of);
  SignedRankTest test;
  std::vector<std::size_t> ranks;  // doubled, and so whole
  std::size_t positive = 0;
  double variance = 0;
  for (const double difference : differences) {
    const auto equal = std::ranges::equal_range(differences, size_of(difference), {}, size_of);
    const std::size_t rank = 2 * (equal.begin() - differences.begin()) + equal.size() + 1;
    ranks.push_back(rank);
    ties = ties || equal.size() > 1;
    positive += difference > 0 ? rank : 0;
    ++(difference > 0 ? test.above : test.below);
    variance += std::pow(rank, 2) / 4;
  }
  if (ranks.empty()) return test;
  const std::size_t total = ranks.size() * (ranks.size() + 1);
  const std::size_t smaller = std::min(positive, total - positive);
  test.statistic = static_cast<double>(smaller) / 2;
  const double distance = static_cast<double>(total) / 2 - static_cast<double>(smaller);
  test.p =
      std::min(1.0, pairs <= (ties ? 13U : 50U) ? 2 * lower_tail(ranks, smaller)
                                                : std::erfc(distance / std::sqrt(2 * variance)));
  return test;
}

std::vector<double> holm_adjusted(std::span<const double> p_values) {
  std::vector<std::size_t> order(p_values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t index) { return p_values[index]; });
  std::vector<double> adjusted(order.size());
  double highest = 0;
  for (auto left = static_cast<double>(order.size()); const std::size_t index : order)
    adjusted[index] = highest = std::clamp(left-- * p_values[index], highest, 1.0);
  return adjusted;
}

}  // namespace flowlag
