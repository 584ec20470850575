#include "decomposition/division.hpp"

#include <cmath>
#include <numeric>

namespace flowlag {

std::optional<Division> best_division(const Network& network, const FractionalSolution& solution) {
  std::optional<Division> best;
  for (int layer = 1; layer < network.jobs(); ++layer) {
    const std::vector<Time>& cells = network.layers[layer].cells;
    const std::vector<float>& flow = solution[layer].flow;
    double mean = 0;
    for (std::size_t node = 0; node < cells.size(); ++node)
      mean += flow[node] * static_cast<double>(cells[node]);
    double spread = 0;
    for (std::size_t node = 0; node < cells.size(); ++node)
      spread += flow[node] * std::abs(static_cast<double>(cells[node]) - mean);
    // Near either end the flow can evade a division cheaply, however wide it is there.
    const double share = static_cast<double>(layer) / network.jobs();
    const Division division{layer, static_cast<Time>(mean),
                            std::ldexp(spread, network.cell_bits) * 4 * share * (1 - share)};
    const auto [lowest, highest] = std::ranges::minmax(cells);
    const bool parts = lowest <= division.cell && division.cell < highest && spread > 0.01;
    if (parts && (!best || division.spread > best->spread)) best = division;
  }
  return best;
}

void keep_side(Network& network, const Division& division, bool above) {
  Layer& layer = network.layers[division.layer];
  std::erase_if(layer.arcs,
                [&](const Arc& arc) { return (layer.cells[arc.head()] > division.cell) != above; });
}

}  // namespace flowlag
