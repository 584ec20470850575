#include "network/averaging.hpp"

#include <utility>

#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>

namespace flowlag {
namespace {

// Two passes run at once: inward from both ends to the middle, and then on, outward.
class Averager {
 public:
  Averager(const Model& model, Network& network, const NetworkBound& plain,
           FractionalSolution& solution, const AveragingParameters& parameters,
           const RowKernels& kernels, const StopCheck& stop)
      : network_(network),
        solution_(solution),
        parameters_(parameters),
        kernels_(kernels),
        stop_(stop),
        layers_(network.jobs() + 1) {
    for (double nodes = network.node_count() / 2; nodes > 0 && middle_ + 1 < network.jobs();)
      nodes -= static_cast<double>(network.layers[++middle_].nodes.size());
    tbb::parallel_for(0, network.jobs() + 1, [&](int index) {
      if (!stop()) prepare(model, plain, index);
    });
  }

  void sweep(int number, int sweeps, double temperature) {
    constexpr int calm_sweeps = 2;  // at the end, without momentum
    working_set_ = working_set_of(number, sweeps);
    const double smoothing = std::clamp<double>(temperature * parameters_.smoothing,
                                                parameters_.least_smoothing, max_smoothing);
    temperature_ = static_cast<float>(smoothing / parameters_.smoothing);
    smoothing_ = std::max(parameters_.least_smoothing,
                          2 * static_cast<int>(std::lround(smoothing / solution_.damping / 2)));
    const bool calm = sweeps - number <= calm_sweeps;
    const double momentum = calm ? 0 : (number - 1.0) / (number + 2);
    momentum_ = static_cast<std::int16_t>(0x1p15 * std::clamp(momentum, 0.0, parameters_.momentum));
    const int last = network_.jobs();
    tbb::parallel_for(1, last, [&](int index) { choose_nodes(layers_[index], calm); });
    tbb::parallel_invoke([&] { pass(0, middle_, 1, true); },
                         [&] { pass(last, middle_ + 1, -1, true); });
    tbb::parallel_invoke([&] { pass(middle_ + 1, 1, -1, false); },
                         [&] { pass(middle_, last - 1, 1, false); });
    const double before = std::exchange(soft_bound_, layers_[middle_].shortest());
    if (soft_bound_ >= before - parameters_.tolerated_drop * temperature_) return;
    // A wider working set shows that the potentials have run past the narrow one. Else they swing.
    const bool wide = working_set_ > 0;
    solution_.widening =
        std::min(parameters_.most_widening, solution_.widening * (wide ? parameters_.widening : 1));
    solution_.damping =
        std::min(parameters_.most_damping,
                 solution_.damping * (wide ? parameters_.wide_damping : parameters_.damping));
  }

  // The bound is concave in the potentials, so the mean of both directions is as good as either.
  void finish() {
    solution_.layers.resize(layers_.size());
    tbb::parallel_for(1, network_.jobs(), [&](int index) {
      solution_.layers[index] = solution_at(index);
      RowTable& rows = network_.potentials.layers[index];
      std::ranges::transform(rows, layers_[index].inward_rows, rows.begin(),
                             [](int a, int b) { return static_cast<Potential>((a + b) >> 1); });
    });
  }

 private:
  // The outward rows are the network's potentials.
  struct Tables {
    Links to_earlier;
    Links to_later;
    RowTable inward_rows;
    RowTable older_rows;
    std::vector<std::int32_t> inward_labels;
    std::vector<std::int32_t> outward_labels;
    std::vector<std::int32_t> totals;
    std::vector<NodeId> working_nodes;

    // After a sweep: the soft length of the best sequence through a node, and through any.
    [[nodiscard]] std::int32_t through(std::size_t node) const {
      return totals[node] + inward_labels[node];
    }
    [[nodiscard]] std::int32_t shortest() const {
      std::int32_t least = INT32_MAX;
      for (std::size_t node = 0; node < totals.size(); ++node)
        least = std::min(least, through(node));
      return least;
    }
  };

  // Wider working sets are due at regular intervals, counted back so that the last sweeps can still
  // mend what they turn up.
  [[nodiscard]] int working_set_of(int sweep, int sweeps) const {
    const int period = parameters_.wider_period;
    const int left = sweeps - sweep + 1;
    if (sweep == 0 || (sweep > 2 * period && left % (period * period) == period)) return Links::all;
    return left < period || left % period == 0 ? 1 : 0;
  }

  [[nodiscard]] FractionalSolution::Layer solution_at(int index) const {
    constexpr float negligible = 1e-4F;  // of the flow
    const Tables& layer = layers_[index];
    const std::int32_t least = layer.shortest();
    const auto backlog = [&](NodeId node) {
      return static_cast<double>(network_.layers[index].nodes[node].range.low);
    };
    const std::vector<float> zeros(network_.jobs());
    FractionalSolution::Layer result{0, 0, zeros, zeros};
    std::vector<float> flows;
    float mass = 0;
    for (NodeId node = 0; node < layer.totals.size(); ++node) {
      mass += flows.emplace_back(
          std::exp(static_cast<float>(least - layer.through(node)) / temperature_));
      result.backlog += flows.back() * backlog(node);
    }
    result.backlog /= mass;
    const float per_unit = (index <= middle_ ? 1.0F : -1.0F) / static_cast<float>(smoothing_);
    for (NodeId node = 0; node < layer.totals.size(); ++node) {
      const float flow = flows[node] / mass;
      result.spread += flow * std::abs(backlog(node) - result.backlog);
      const Potential* const outward = network_.potentials.row(index, node);
      const Potential* const inward = &layer.inward_rows[node * network_.potentials.row_size];
      for (int job = 0; job < network_.jobs() && flow > negligible; ++job) {
        const float placed = std::clamp(
            0.5F + per_unit * static_cast<float>(outward[job] - inward[job]), 0.0F, 1.0F);
        result.placed[job] += flow * placed;
        // Potentials at the end of their range are equal, whatever the paths do.
        if (std::abs(outward[job]) + smoothing_ < max_potential)
          result.variance[job] += flow * placed * (1 - placed);
      }
    }
    return result;
  }

  void prepare(const Model& model, const NetworkBound& plain, int index) {
    const std::size_t nodes = network_.layers[index].nodes.size();
    Tables& tables = layers_[index];
    tables.inward_rows = network_.potentials.layers[index];
    tables.inward_labels.resize(nodes);
    if (index == 0 || index == network_.jobs()) return;
    tables.older_rows = tables.inward_rows;
    tables.outward_labels.resize(nodes);
    tables.totals.resize(nodes);
    tables.to_earlier = links_of(model, plain, index, true);
    tables.to_later = links_of(model, plain, index, false);
  }

  // An arc of a type gives a link for each of its jobs.
  [[nodiscard]] Links links_of(const Model& model, const NetworkBound& plain, int index,
                               bool to_earlier) const {
    constexpr Ticks longest_link = 1 << 21;  // so that labels stay within 32 bits
    const int heads = to_earlier ? index : index + 1;
    const std::vector<Arc>& arcs = network_.layers[heads].arcs;
    Links result{{}, std::vector<Links::Range>(network_.layers[index].nodes.size())};
    const auto range_of = [&](const Arc& arc) -> Links::Range& {
      return result.ranges[to_earlier ? arc.head() : arc.tail()];
    };
    for (const Arc& arc : arcs) range_of(arc).sizes[Links::all] += model.types()[arc.type()].count;
    std::uint32_t end = 0;
    for (Links::Range& range : result.ranges) range.first = end += range.sizes[Links::all];
    result.links.resize(end);
    const double per_tick = 1 / static_cast<double>(network_.potentials.unit);
    for (const Arc& arc : arcs) {
      const Ticks loss = network_.net_length(arc) + plain.level(heads).to_go[arc.head()] -
                         plain.level(heads - 1).to_go[arc.tail()];
      const auto length = static_cast<std::int32_t>(
          std::min<double>(static_cast<double>(loss) * per_tick, longest_link));
      const JobType& type = model.types()[arc.type()];
      const NodeId other = to_earlier ? arc.tail() : arc.head();
      for (int job = type.first_slot; job < type.first_slot + type.count; ++job) {
        result.links[--range_of(arc).first] = Link(length, other, job);
      }
    }
    return result;
  }

  [[nodiscard]] std::int32_t margin(double narrowest, int working_set) const {
    const double temperatures = narrowest * (working_set > 0 ? parameters_.wider_margin : 1);
    return static_cast<std::int32_t>(temperatures * solution_.widening * temperature_);
  }

  void choose_nodes(Tables& layer, bool all) const {
    const std::int32_t limit =
        all || working_set_ == Links::all
            ? INT32_MAX
            : layer.shortest() + margin(parameters_.node_margin, working_set_);
    layer.working_nodes.clear();
    for (NodeId node = 0; node < layer.totals.size(); ++node) {
      if (layer.through(node) <= limit) layer.working_nodes.push_back(node);
    }
  }

  // Updates the layers after `start` up to `end`. Every pass starts from inward tables.
  void pass(int start, int end, int step, bool inward) {
    constexpr NodeId nodes_per_task = 128;
    for (int from = start; (end - from) * step > 0 && !stop_(); from += step) {
      const bool from_inward = inward || from == start;
      Tables& source = layers_[from];
      Tables& target = layers_[from + step];
      Potential* const outward_rows = network_.potentials.layers[from + step].data();
      const LayerUpdate update{
          .links = step > 0 ? target.to_earlier : target.to_later,
          .source_rows = from_inward ? source.inward_rows.data() : network_.potentials.row(from, 0),
          .source_labels = (from_inward ? source.inward_labels : source.outward_labels).data(),
          .opposite_rows = inward ? outward_rows : target.inward_rows.data(),
          .older_rows = inward ? target.older_rows.data() : nullptr,
          .rows = inward ? target.inward_rows.data() : outward_rows,
          .labels = (inward ? target.inward_labels : target.outward_labels).data(),
          .totals = target.totals.data(),
          .row_size = network_.potentials.row_size,
          .working_set = working_set_,
          .smoothing = smoothing_,
          .temperature = temperature_,
          .momentum = momentum_,
          .margins = {margin(parameters_.link_margin, 0), margin(parameters_.link_margin, 1)}};
      const std::span<const NodeId> nodes = target.working_nodes;
      tbb::parallel_for(tbb::blocked_range<std::size_t>(0, nodes.size(), nodes_per_task),
                        [&](const auto& range) {
                          kernels_.average(update, nodes.subspan(range.begin(), range.size()));
                        });
    }
  }

  Network& network_;
  FractionalSolution& solution_;
  const AveragingParameters& parameters_;
  const RowKernels& kernels_;
  const StopCheck& stop_;
  std::vector<Tables> layers_;
  int middle_ = 0;  // the last layer of the front half
  int working_set_ = Links::all;
  std::int32_t soft_bound_ = INT32_MIN;
  int smoothing_ = 0;
  float temperature_ = 1;
  std::int16_t momentum_ = 0;
};

// The cap on the unit keeps every reduced path in range. No job lies before the root or after the
// last layer, which the highest potential expresses.
void add_potentials(Network& network, double range) {
  const std::size_t row_size = row_size_for(network.jobs());
  Potentials& table = network.potentials = {
      {}, row_size, row_size, std::llround(std::clamp(range / max_potential, 1.0, 0x1p26))};
  for (const Layer& layer : network.layers)
    table.layers.emplace_back(layer.nodes.size() * row_size);
  for (RowTable* end : {&table.layers.front(), &table.layers.back()}) {
    for (std::size_t first = 0; first < end->size(); first += row_size)
      std::fill_n(&(*end)[first], network.jobs(), max_potential);
  }
}

}  // namespace

double averaging_bytes(const Model& model, const Network& network) {
  double links = network.arc_count();
  for (int layer = 1; layer <= model.size() && model.type_count() < model.size(); ++layer) {
    for (const Arc& arc : network.layers[layer].arcs) links += model.types()[arc.type()].count - 1;
  }
  const std::size_t per_node = 3 * sizeof(Potential) * row_size_for(model.size()) + 56;
  return 2 * sizeof(Link) * links + static_cast<double>(per_node) * network.node_count();
}

void average(const Model& model, Network& network, FractionalSolution& solution, double gap,
             int sweeps, const AveragingParameters& parameters, const StopCheck& stop,
             const RowKernels& kernels) {
  NetworkBound plain(model, network, stop);
  plain.filter(network, stop);
  if (stop() || network.empty()) return;
  const double ticks = std::ldexp(gap, network.multipliers.scale_bits);
  const double jobs = model.free_jobs();
  if (!network.potentials.per_node())
    add_potentials(network, ticks * parameters.range / std::max(1.0, jobs / parameters.range_jobs));
  const double units = ticks / static_cast<double>(network.potentials.unit) /
                       std::max(1.0, jobs / parameters.temperature_jobs);
  Averager averager(model, network, plain, solution, parameters, kernels, stop);
  for (int sweep = 0; sweep < sweeps && !stop(); ++sweep) {
    const double cooling = std::pow(parameters.last_temperature / parameters.first_temperature,
                                    (sweep + 1.0) / sweeps);
    averager.sweep(sweep, sweeps, units * parameters.first_temperature * cooling);
  }
  if (!stop()) averager.finish();
}

}  // namespace flowlag
