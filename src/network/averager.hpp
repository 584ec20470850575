// The sweeps of one turn of the averaging (see averaging.hpp), at the temperatures that it is
// given.
#pragma once

#include <utility>

#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>

#include "network/averaging.hpp"

namespace flowlag {

// The nodes of one period, in stages that have no arcs within.
struct NodeBand {
  int layer = 0;
  std::vector<NodeId> ends;  // of the stages, after the first node
  std::vector<NodeId> working_nodes = {};
};

inline std::vector<NodeBand> bands_of(const Network& network) {
  std::vector<NodeBand> bands;
  for (int layer = 1; layer < network.jobs(); ++layer)
    bands.push_back({layer, {0, static_cast<NodeId>(network.layers[layer].nodes.size())}});
  NodeId nearest = 0;  // of the heads of the last stage
  auto arc = network.layers[0].arcs.begin();
  for (NodeId node = 1; network.flat() && !network.is_end(node); ++node) {
    const bool new_band = network.period(0, node) != network.period(0, node - 1);
    if (new_band) bands.push_back({0, {node}});
    if (new_band || nearest == node) {
      bands.back().ends.emplace_back();
      nearest = max_layer_nodes;
    }
    bands.back().ends.back() = node + 1;
    for (; arc != network.layers[0].arcs.end() && arc->tail() <= node; ++arc)
      nearest = arc->tail() == node ? std::min(nearest, arc->head()) : nearest;
  }
  return bands;
}

// Two passes run at once: inward from both ends to the middle, and then on, outward.
class Averager {
 public:
  Averager(const Model& model, Network& network, const NetworkBound& plain,
           std::vector<NodeBand> bands, FractionalSolution& solution,
           const AveragingParameters& parameters, const RowKernels& kernels, const StopCheck& stop)
      : jobs_(model.size()),
        network_(network),
        solution_(solution),
        parameters_(parameters),
        kernels_(kernels),
        stop_(stop),
        bands_(std::move(bands)),
        layers_(network.layers.size()) {
    for (double nodes = network.node_count() / 2; nodes > 0 && middle_ < std::ssize(bands_);
         ++middle_)
      nodes -= bands_[middle_].ends.back() - bands_[middle_].ends.front();
    tbb::parallel_for(0, network.jobs() + 1, [&](int index) {
      if (!stop()) prepare(model, plain, index);
    });
  }

  // Returns whether it looked at all links, and found that the potentials have run past them.
  bool sweep(int number, int sweeps, double temperature, double heat) {
    constexpr int calm_sweeps = 2;  // at the end, without momentum
    working_set_ = working_set_of(number, sweeps);
    const double smoothing = std::clamp<double>(temperature * parameters_.smoothing,
                                                parameters_.least_smoothing, max_smoothing);
    temperature_ = static_cast<float>(smoothing / parameters_.smoothing);
    smoothing_ = std::max(parameters_.least_smoothing,
                          2 * static_cast<int>(std::lround(smoothing / solution_.damping / 2)));
    narrowing_ = std::pow(std::max(1.0, heat), parameters_.hot_margins);
    const bool calm = sweeps - number <= calm_sweeps;
    const double momentum = calm ? 0 : (run_ - 1.0) / (run_ + 2);
    ++run_;
    momentum_ = static_cast<std::int16_t>(0x1p15 * std::clamp(momentum, 0.0, parameters_.momentum));
    const auto count = static_cast<int>(bands_.size());
    tbb::parallel_for(0, count, [&](int band) { choose_nodes(band, calm); });
    tbb::parallel_invoke([&] { pass(0, middle_, true); }, [&] { pass(count, middle_, true); });
    tbb::parallel_invoke([&] { pass(middle_, 0, false); }, [&] { pass(middle_, count, false); });
    const double before = std::exchange(soft_bound_, count > 0 ? shortest(middle_ - 1) : 0);
    if (soft_bound_ >= before - parameters_.tolerated_drop * temperature_) return false;
    // A wider working set shows that the potentials have run past the narrow one. Else they swing.
    // Their momentum would carry them on, further than small steps can bring them back.
    const bool wide = working_set_ > 0;
    run_ = wide ? 0 : std::min(run_, parameters_.swing_restart);
    solution_.widening =
        std::min(parameters_.most_widening, solution_.widening * (wide ? parameters_.widening : 1));
    solution_.damping =
        std::min(parameters_.most_damping,
                 solution_.damping * (wide ? parameters_.wide_damping : parameters_.damping));
    return working_set_ == Links::all;
  }

  // The bound is concave in the potentials, so the mean of both directions is as good as either.
  void finish() {
    const std::vector<float> zeros(jobs_);
    solution_.layers.assign(jobs_ + 1, {0, 0, zeros, zeros});
    tbb::parallel_for(0, static_cast<int>(bands_.size()), [&](int band) { find_solution(band); });
    tbb::parallel_for(0, network_.jobs() + 1, [&](int index) {
      RowTable& rows = network_.potentials.layers[index];
      std::ranges::transform(rows, layers_[index].forward_rows, rows.begin(),
                             [](int a, int b) { return static_cast<Potential>((a + b) >> 1); });
    });
  }

 private:
  // The backward rows are the network's potentials.
  struct Tables {
    Links to_earlier;
    Links to_later;
    RowTable forward_rows;
    RowTable older_rows;
    std::vector<std::int32_t> forward_labels;
    std::vector<std::int32_t> backward_labels;
    std::vector<std::int32_t> totals;
  };

  // After a sweep: the soft length of the best sequence through a node, and through any of a band.
  [[nodiscard]] std::int32_t through(int band, NodeId node) const {
    const Tables& layer = layers_[bands_[band].layer];
    return layer.totals[node] +
           (band < middle_ ? layer.forward_labels : layer.backward_labels)[node];
  }
  [[nodiscard]] std::int32_t shortest(int band) const {
    std::int32_t least = INT32_MAX;
    for (NodeId node = bands_[band].ends.front(); node < bands_[band].ends.back(); ++node)
      least = std::min(least, through(band, node));
    return least;
  }

  // Wider working sets are due at regular intervals, counted back so that the last sweeps can still
  // mend what they turn up.
  [[nodiscard]] int working_set_of(int sweep, int sweeps) const {
    const int period = parameters_.wider_period;
    const int left = sweeps - sweep + 1;
    if (sweep == 0 || (sweep > 2 * period && left % (period * period) == period)) return Links::all;
    return left < period || left % period == 0 ? 1 : 0;
  }

  void find_solution(int band) {
    constexpr float negligible = 1e-4F;  // of the flow
    const int index = bands_[band].layer;
    const NodeId first = bands_[band].ends.front();
    const NodeId end = bands_[band].ends.back();
    const std::int32_t least = shortest(band);
    const auto backlog = [&](NodeId node) {
      return static_cast<double>(network_.layers[index].nodes[node].range.low);
    };
    FractionalSolution::Layer& result = solution_.layers[network_.period(index, first)];
    std::vector<float> flows;
    float mass = 0;
    for (NodeId node = first; node < end; ++node) {
      mass += flows.emplace_back(
          std::exp(static_cast<float>(least - through(band, node)) / temperature_));
      result.backlog += flows.back() * backlog(node);
    }
    result.backlog /= mass;
    const float per_unit = 1 / static_cast<float>(smoothing_);
    for (NodeId node = first; node < end; ++node) {
      const float flow = flows[node - first] / mass;
      result.spread += flow * std::abs(backlog(node) - result.backlog);
      const Potential* const backward = network_.potentials.row(index, node);
      const Potential* const forward =
          &layers_[index].forward_rows[node * network_.potentials.row_size];
      for (int job = 0; job < jobs_ && flow > negligible; ++job) {
        const float placed = std::clamp(
            0.5F + per_unit * static_cast<float>(backward[job] - forward[job]), 0.0F, 1.0F);
        result.placed[job] += flow * placed;
        // Potentials at the end of their range are equal, whatever the paths do.
        if (std::abs(backward[job]) + smoothing_ < max_potential)
          result.variance[job] += flow * placed * (1 - placed);
      }
    }
  }

  void prepare(const Model& model, const NetworkBound& plain, int index) {
    const std::size_t nodes = network_.layers[index].nodes.size();
    Tables& tables = layers_[index];
    tables.older_rows = tables.forward_rows = network_.potentials.layers[index];
    tables.totals = tables.forward_labels = tables.backward_labels =
        std::vector<std::int32_t>(nodes);
    if (!network_.flat() && (index == 0 || index == network_.jobs())) return;
    tbb::parallel_invoke([&] { tables.to_earlier = links_of(model, plain, index, true); },
                         [&] { tables.to_later = links_of(model, plain, index, false); });
  }

  // An arc of a type gives a link for each of its jobs.
  [[nodiscard]] Links links_of(const Model& model, const NetworkBound& plain, int index,
                               bool to_earlier) const {
    constexpr Ticks longest_link = 1 << 21;  // so that labels stay within 32 bits
    const int heads = to_earlier ? index : index + 1;
    const std::vector<Arc>& arcs = network_.layer(heads).arcs;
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
    return static_cast<std::int32_t>(temperatures * solution_.widening * temperature_ / narrowing_);
  }

  void choose_nodes(int index, bool all) {
    NodeBand& band = bands_[index];
    const std::int32_t limit =
        all || working_set_ == Links::all
            ? INT32_MAX
            : shortest(index) + margin(parameters_.node_margin, working_set_);
    band.working_nodes.clear();
    for (NodeId node = band.ends.front(); node < band.ends.back(); ++node) {
      if (through(index, node) <= limit) band.working_nodes.push_back(node);
    }
  }

  // Updates the bands between two borders.
  void pass(int start, int end, bool inward) {
    const bool forward = start < end;
    for (int border = start; border != end && !stop_(); border += forward ? 1 : -1) {
      const NodeBand& band = bands_[forward ? border : border - 1];
      const int from = band.layer + (forward ? -1 : 1);
      Tables& source = at_layer(layers_, from);
      Tables& target = layers_[band.layer];
      Potential* const backward_rows = network_.potentials.layers[band.layer].data();
      const LayerUpdate update{
          .links = forward ? target.to_earlier : target.to_later,
          .source_rows = forward ? source.forward_rows.data() : network_.potentials.row(from, 0),
          .source_labels = (forward ? source.forward_labels : source.backward_labels).data(),
          .opposite_rows = forward ? backward_rows : target.forward_rows.data(),
          .older_rows = inward ? target.older_rows.data() : nullptr,
          .rows = forward ? target.forward_rows.data() : backward_rows,
          .labels = (forward ? target.forward_labels : target.backward_labels).data(),
          .totals = target.totals.data(),
          .row_size = network_.potentials.row_size,
          .working_set = working_set_,
          .smoothing = smoothing_,
          .temperature = temperature_,
          .momentum = momentum_,
          .margins = {margin(parameters_.link_margin, 0), margin(parameters_.link_margin, 1)}};
      for (std::size_t count = 1; count < band.ends.size(); ++count) {
        const std::size_t stage = forward ? count : band.ends.size() - count;
        average(update, {std::ranges::lower_bound(band.working_nodes, band.ends[stage - 1]),
                         std::ranges::lower_bound(band.working_nodes, band.ends[stage])});
      }
    }
  }

  void average(const LayerUpdate& update, std::span<const NodeId> nodes) const {
    constexpr NodeId nodes_per_task = 128;
    if (nodes.size() <= nodes_per_task) return kernels_.average(update, nodes);
    tbb::parallel_for(tbb::blocked_range<std::size_t>(0, nodes.size(), nodes_per_task),
                      [&](const auto& range) {
                        kernels_.average(update, nodes.subspan(range.begin(), range.size()));
                      });
  }

  int jobs_;
  Network& network_;
  FractionalSolution& solution_;
  const AveragingParameters& parameters_;
  const RowKernels& kernels_;
  const StopCheck& stop_;
  std::vector<NodeBand> bands_;
  std::vector<Tables> layers_;
  int middle_ = 0;  // the bands of the front half
  int working_set_ = Links::all;
  std::int32_t soft_bound_ = INT32_MIN;
  int run_ = 0;  // sweeps since the momentum started
  int smoothing_ = 0;
  float temperature_ = 1;
  double narrowing_ = 1;  // of the margins
  std::int16_t momentum_ = 0;
};

}  // namespace flowlag
