// Plans a turn: the range of the potentials, the temperatures and the number of sweeps.
#include "network/averaging.hpp"

#include <tbb/tick_count.h>

#include "network/averager.hpp"

namespace flowlag {
namespace {

// No job lies before the root or after an end, which the highest potential expresses.
void add_potentials(Network& network, int jobs, double range) {
  const std::size_t row_size = row_size_for(jobs);
  const double most = largest_unit(network, jobs);
  Potentials& table = network.potentials;
  table = {{}, row_size, row_size, std::llround(std::clamp(range / max_potential, 1.0, most))};
  for (const Block& block : network.blocks)
    table.blocks.emplace_back(block.nodes.size() * row_size);
  std::fill_n(table.blocks.front().begin(), jobs, max_potential);
  for (NodeId end = network.first_end(); end < network.blocks.back().nodes.size(); ++end)
    std::fill_n(&table.blocks.back()[end * row_size], jobs, max_potential);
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
    for (RowTable& rows : finer.blocks) {
      for (Potential& value : rows)
        value = static_cast<Potential>(
            std::clamp<float>(factor * value, -max_potential, max_potential));
    }
    if (NetworkBound(model, network, finer, stop).gap() > (1 + share) * gap || stop()) return;
    table = std::move(finer);
  }
}

// The temperatures of a turn, in units of the potentials.
struct Cooling {
  double usual = 0;  // for a first one, at this gap
  double first = 0;
  double last = 0;

  [[nodiscard]] double after(double share) const { return first * std::pow(last / first, share); }
};

// Gives the network potentials whose range suits the gap, and plans how they cool. They start hot
// if they have far to go: in the first turn, and after one that has closed much of the gap.
Cooling prepare_potentials(const Model& model, Network& network, double gap, double last_gap,
                           const AveragingParameters& parameters, const StopCheck& stop) {
  const double jobs = model.free_jobs();
  const double range = std::ldexp(gap, network.multipliers.scale_bits) * parameters.range /
                       std::max(1.0, jobs / parameters.range_jobs);
  const double local_gap = gap / std::max(1.0, jobs / parameters.temperature_jobs);
  const double hottest = parameters.hottest * work_deviation(model);
  double heat =
      std::min(parameters.most_heat, hottest / (local_gap * parameters.first_temperature));
  if (network.potentials.per_node()) {
    heat = std::min(heat, parameters.later_heat + parameters.reheating * (last_gap / gap - 1));
    sharpen(model, network, 2 * range, parameters.tolerated_cut, stop);
  } else {
    add_potentials(network, model.size(), range * std::max(1.0, heat / parameters.range_heat));
  }
  heat = std::max(1.0, heat);
  const double units = local_gap / network.multipliers.cost(network.potentials.unit);
  const double usual = units * parameters.first_temperature;
  const double last = units * parameters.last_temperature * std::pow(heat, parameters.last_heat);
  return {usual, usual * heat, last};
}

}  // namespace

double largest_unit(const Network& network, int jobs) {
  double longest_path = 0;  // in arcs, about
  for (const NodeBand& band : network.bands()) longest_path += static_cast<double>(band.runs());
  return 0x1p42 / std::max(256.0, longest_path) / std::max(256, jobs);
}

double averaging_bytes(const Model& model, const Network& network) {
  double links = network.arc_count();
  if (model.type_count() < model.size()) {  // an arc has a link for each job of its type
    for (const Block& block : network.blocks) {
      for (const Arc& arc : block.arcs) links += model.types()[arc.type()].count - 1;
    }
  }
  const std::size_t per_node = 3 * sizeof(Potential) * row_size_for(model.size()) + 56;
  return 2 * sizeof(Link) * links + static_cast<double>(per_node) * network.node_count();
}

void average(const Model& model, Network& network, FractionalSolution& solution, double gap,
             int sweeps, const AveragingParameters& parameters, const StopCheck& stop,
             const RowKernels& kernels, double seconds) {
  constexpr int repair_sweeps = 8;  // enough to make up for a fall of the bound
  const tbb::tick_count started = tbb::tick_count::now();
  const auto spent = [&] { return (tbb::tick_count::now() - started).seconds(); };
  NetworkBound plain(model, network, stop);
  plain.filter(network, stop);
  if (stop() || network.empty()) return;
  const Cooling cooling = prepare_potentials(model, network, gap, solution.gap, parameters, stop);
  solution.gap = gap;
  Averager averager(model, network, plain, solution, parameters, kernels, stop);
  const double preparation = spent();

  int most_sweeps = sweeps;
  int extensions = 0;
  for (int sweep = 0; sweep < sweeps && !stop(); ++sweep) {
    // Now and then, the rest of the turn is fitted to the time that is left. What follows the
    // sweeps takes twice as long as their preparation.
    const int earliest_end = sweep + repair_sweeps;
    if (sweep % (2 * repair_sweeps) == repair_sweeps && earliest_end <= sweeps) {
      const double fitting = (seconds - 3 * preparation) / (spent() - preparation) * sweep;
      sweeps = static_cast<int>(std::clamp<double>(fitting, earliest_end, most_sweeps));
    }

    const double temperature = cooling.after((sweep + 1.0) / sweeps);
    const bool fell = averager.sweep(sweep, sweeps, temperature, temperature / cooling.usual);
    // A turn that ended just after a fall would lose bound.
    const bool needs_more = fell && earliest_end > sweeps;
    const bool may_go_on = extensions < parameters.most_extensions && spent() < seconds;
    if (needs_more && may_go_on) {
      ++extensions;
      sweeps += repair_sweeps;
      most_sweeps = sweeps;
    }
  }
  if (!stop()) averager.finish();
}

}  // namespace flowlag
