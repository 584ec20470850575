// Plans a turn: the range of the potentials, the temperatures and the number of sweeps.
#include "network/averaging.hpp"

#include <tbb/tick_count.h>

#include "network/averager.hpp"

namespace flowlag {
namespace {

// No job lies before the root or after the last layer, which the highest potential expresses.
void add_potentials(Network& network, int jobs, double range) {
  const std::size_t row_size = row_size_for(jobs);
  const double most = largest_unit(network, jobs);
  Potentials& table = network.potentials = {
      {}, row_size, row_size, std::llround(std::clamp(range / max_potential, 1.0, most))};
  for (const Layer& layer : network.layers)
    table.layers.emplace_back(layer.nodes.size() * row_size);
  std::fill_n(table.layers.front().begin(), jobs, max_potential);
  RowTable& ends = table.layers.back();
  for (auto first = network.flat() ? ends.size() - row_size : 0; first < ends.size();
       first += row_size)
    std::fill_n(&ends[first], jobs, max_potential);
}

// The standard deviation of a job's two times together.
double work_deviation(const Model& model) {
  double mean = 0;
  double squares = 0;
  for (const JobType& type : model.types()) {
    const auto work = static_cast<double>(type.p1 + type.p2);
    mean += work * type.count / model.size();
    squares += work * work * type.count / model.size();
  }
  return std::sqrt(std::max(0.0, squares - mean * mean));
}

// Halves the unit while it covers twice the range, so that the temperature can fall with the gap.
// That cuts off the largest potentials, which may cost only so large a `share` of the gap.
void sharpen(const Model& model, Network& network, double range, double share,
             const StopCheck& stop) {
  Potentials& table = network.potentials;
  const auto coarse = [&] {
    return table.unit > 1 && static_cast<double>(table.unit) * max_potential >= 2 * range;
  };
  if (!coarse()) return;
  const double gap = NetworkBound(model, network, table, stop).gap();
  while (coarse()) {
    Potentials finer = table;
    finer.unit = (table.unit + 1) / 2;
    const float factor = static_cast<float>(table.unit) / static_cast<float>(finer.unit);
    for (RowTable& rows : finer.layers) {
      for (Potential& value : rows)
        value = static_cast<Potential>(
            std::clamp<float>(factor * value, -max_potential, max_potential));
    }
    if (NetworkBound(model, network, finer, stop).gap() > (1 + share) * gap || stop()) return;
    table = std::move(finer);
  }
}

}  // namespace

double largest_unit(const Network& network, int jobs) {
  double stages = 0;
  for (const NodeBand& band : bands_of(network))
    stages += static_cast<double>(band.ends.size() - 1);
  return 0x1p42 / std::max(256.0, stages) / std::max(256, jobs);
}

double averaging_bytes(const Model& model, const Network& network) {
  double links = network.arc_count();
  for (int layer = 0; layer <= network.jobs() && model.type_count() < model.size(); ++layer) {
    for (const Arc& arc : network.layers[layer].arcs) links += model.types()[arc.type()].count - 1;
  }
  const std::size_t per_node = 3 * sizeof(Potential) * row_size_for(model.size()) + 56;
  return 2 * sizeof(Link) * links + static_cast<double>(per_node) * network.node_count();
}

void average(const Model& model, Network& network, FractionalSolution& solution, double gap,
             int sweeps, const AveragingParameters& parameters, const StopCheck& stop,
             const RowKernels& kernels, double seconds) {
  const tbb::tick_count started = tbb::tick_count::now();
  const auto spent = [&] { return (tbb::tick_count::now() - started).seconds(); };
  NetworkBound plain(model, network, stop);
  plain.filter(network, stop);
  if (stop() || network.empty()) return;
  const double jobs = model.free_jobs();
  const double range = std::ldexp(gap, network.multipliers.scale_bits) * parameters.range /
                       std::max(1.0, jobs / parameters.range_jobs);
  const double local_gap = gap / std::max(1.0, jobs / parameters.temperature_jobs);
  const double hottest = model.book() ? 0 : parameters.hottest * work_deviation(model);
  double heat =
      std::min(parameters.most_heat, hottest / (local_gap * parameters.first_temperature));
  if (network.potentials.per_node()) {
    heat = std::min(heat, parameters.later_heat + parameters.reheating * (solution.gap / gap - 1));
    if (!model.book()) sharpen(model, network, 2 * range, parameters.tolerated_cut, stop);
  } else {
    add_potentials(network, model.size(), range * std::max(1.0, heat / parameters.range_heat));
  }
  heat = std::max(1.0, heat);
  solution.gap = gap;
  const double units = local_gap / network.multipliers.cost(network.potentials.unit);
  const double usual = units * parameters.first_temperature;
  const double last = units * parameters.last_temperature * std::pow(heat, parameters.last_heat);
  Averager averager(model, network, plain, bands_of(network), solution, parameters, kernels, stop);
  const double prepared = spent();
  for (int sweep = 0, planned = sweeps, mendings = 0; sweep < sweeps && !stop(); ++sweep) {
    if (sweep % 16 == 8 && sweep + 8 <= sweeps) {  // the end takes twice as long as the start
      const double fitting = (seconds - 3 * prepared) / (spent() - prepared) * sweep;
      sweeps = static_cast<int>(std::clamp<double>(fitting, sweep + 8, planned));
    }
    const double temperature =
        usual * heat * std::pow(last / (usual * heat), (sweep + 1.0) / sweeps);
    // A few more sweeps mend such a fall, and without them the turn would lose bound.
    if (averager.sweep(sweep, sweeps, temperature, temperature / usual) && sweep + 8 > sweeps &&
        spent() < seconds && mendings++ < parameters.mendings)
      planned = sweeps += 8;
  }
  if (!stop()) averager.finish();
}

}  // namespace flowlag
