#include "bounds/mix.hpp"

#include <algorithm>
#include <cmath>

namespace flowlag {
namespace {

// Routes that differ in one layer alone can evade a divide cheaply, so its neighbours count too.
constexpr int neighbours = 3;  // on each side; gave smaller trees than 0 or 6 with long lags

Divide divide_at(const Network& network, const Mix& mix, int layer) {
  double mean = 0;
  for (const Route& route : mix) mean += route.weight * static_cast<double>(route.cells[layer]);
  Divide divide{layer, static_cast<Time>(mean), 0};
  const auto above = [&](const Route& route) { return route.cells[layer] > divide.cell ? 1 : 0; };
  double share_above = 0;
  for (const Route& route : mix) share_above += route.weight * above(route);
  const int last = std::min(network.jobs(), layer + neighbours);
  for (int near = std::max(0, layer - neighbours); near <= last; ++near) {
    double covariance = 0;
    for (const Route& route : mix) {
      covariance +=
          route.weight * (above(route) - share_above) * static_cast<double>(route.cells[near]);
    }
    divide.spread += std::ldexp(std::abs(covariance), network.cell_bits) / (neighbours + 0.5);
  }
  return divide;
}

}  // namespace

std::vector<double> shortages(const Problem& problem, const Route& route) {
  const std::vector<int> counts = problem.counts();
  std::vector<double> missing(counts.begin(), counts.end());
  for (const TypeId type : route.types) --missing[type];
  return missing;
}

std::vector<double> violations(const Problem& problem, const Mix& mix) {
  std::vector<double> means(problem.type_count());
  for (const Route& route : mix) {
    std::ranges::transform(
        means, shortages(problem, route), means.begin(),
        [&](double sum, double missing) { return sum + route.weight * std::abs(missing); });
  }
  return means;
}

std::vector<Divide> divides(const Network& network, const Mix& mix, std::size_t count) {
  std::vector<Divide> all;
  for (int layer = 1; layer < network.jobs(); ++layer) {
    const Divide divide = divide_at(network, mix, layer);
    const auto [lowest, highest] = std::ranges::minmax(network.layers[layer].cells);
    if (lowest <= divide.cell && divide.cell < highest) all.push_back(divide);
  }
  std::vector<Divide> chosen;
  while (!all.empty() && chosen.size() < count) {
    const int layer = chosen.emplace_back(std::ranges::max(all, {}, &Divide::spread)).layer;
    std::erase_if(all,
                  [&](const Divide& other) { return std::abs(other.layer - layer) <= neighbours; });
  }
  return chosen;
}

Network side_of(Network network, const Divide& divide, bool above) {
  Layer& layer = network.layers[divide.layer];
  std::erase_if(layer.arcs,
                [&](const Arc& arc) { return (layer.cells[arc.head()] > divide.cell) != above; });
  return network;
}

}  // namespace flowlag
