// Prints as JSON the networks of a small instance, for bench/pictures.py: flowlag_trace FILE
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "flowlag/solve.hpp"
#include "io/reader.hpp"
#include "network/building.hpp"
#include "network/grid_relaxation.hpp"
#include "network/network_bound.hpp"

namespace flowlag {
namespace {

// Each arc is [position, backlog before, backlog after, job, the shortest path over it].
std::string network_json(const Model& model, const Grid& grid, Time ceiling) {
  LayeredNetwork network = *filter_grid(model, grid, ceiling, SIZE_MAX, never_stop);
  NetworkBound bound(model, network, never_stop);
  bound.filter(network, never_stop);
  const auto backlog = [&](int layer, NodeId node) {
    return layer == 0 ? 0 : network.backlogs[layer][node].low * model.unit() + model.common_lag();
  };
  Sequence job_of(model.type_count());
  for (JobId job = model.size() - 1; job >= 0; --job) job_of[model.type_of(job)] = job;
  std::vector<std::string> arcs;
  for (int layer = 1; layer <= network.jobs(); ++layer) {
    for (const Arc& arc : network.blocks[layer].arcs) {
      const double cost = network.cost_at(bound.through(layer, arc));
      arcs.push_back(fmt::format(
          "[{}, {}, {}, {}, {}]", layer, backlog(layer - 1, arc.tail()), backlog(layer, arc.head()),
          job_of[arc.type()] + 1,
          cost * static_cast<double>(model.unit()) + static_cast<double>(model.objective(0))));
    }
  }
  return fmt::format("[{}]", fmt::join(arcs, ", "));
}

void trace(const Instance& instance) {
  const Model model(instance);
  const Time optimum = model.cost_from(solve(instance).objective);
  const Time no_ceiling = 1000 * optimum;
  Grid grid(model, 1024);
  grid.update({0, std::vector<Ticks>(model.size() + 1), std::vector<Ticks>(model.type_count())},
              never_stop);
  const Parameters parameters;
  GridRelaxation ascent(model, sorting_bound(model), 1024, parameters);
  while (!ascent.converged(optimum) && ascent.step(optimum, never_stop) < optimum) continue;
  ascent.settle(never_stop);
  const Certificate certificate = ascent.certificate().value();
  fmt::print(R"({{"plain": {}, "priced": {}, "filtered": {}, "multipliers": [{}], "scale": {}}})",
             network_json(model, grid, no_ceiling), network_json(model, ascent.grid(), no_ceiling),
             network_json(model, ascent.grid(), optimum + 1),
             fmt::join(certificate.multipliers, ", "), certificate.scale);
}

}  // namespace
}  // namespace flowlag

int main(int count, char** arguments) try {
  if (count != 2) throw std::invalid_argument("usage: flowlag_trace FILE");
  flowlag::trace(flowlag::read_input(arguments[1], {}).instance);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
