#include "network/averager.hpp"

namespace flowlag {
namespace {

// The arcs into a block's nodes, or else those out of them. An arc of a type gives a link for each
// of its jobs. A link is as long as the arc's loss under the `plain` bound.
Links links_of(const Model& model, const NetworkBound& plain, int block, bool to_earlier) {
  constexpr Ticks longest_link = 1 << 21;  // so that labels stay within 32 bits
  const Network& network = plain.network();
  const int heads = to_earlier ? block : network.block_after(block);
  const std::vector<Arc>& arcs = network.blocks[heads].arcs;
  Links result{{}, std::vector<Links::Range>(network.blocks[block].nodes.size())};
  const auto range_of = [&](const Arc& arc) -> Links::Range& {
    return result.ranges[to_earlier ? arc.head() : arc.tail()];
  };

  // Each range is filled from its end, so that `first` comes to rest at its start.
  for (const Arc& arc : arcs) range_of(arc).sizes[Links::all] += model.types()[arc.type()].count;
  std::uint32_t end = 0;
  for (Links::Range& range : result.ranges) {
    end += range.sizes[Links::all];
    range.first = end;
  }
  result.links.resize(end);
  const double per_tick = 1 / static_cast<double>(network.potentials.unit);
  const std::vector<Ticks>& from_head = plain.level(heads).to_go;
  const std::vector<Ticks>& from_tail = plain.level(network.block_before(heads)).to_go;
  for (const Arc& arc : arcs) {
    const Ticks loss = network.net_length(arc) + from_head[arc.head()] - from_tail[arc.tail()];
    const auto length = static_cast<std::int32_t>(
        std::min<double>(static_cast<double>(loss) * per_tick, longest_link));
    const JobType& type = model.types()[arc.type()];
    const NodeId other = to_earlier ? arc.tail() : arc.head();
    for (int job = type.first_slot; job < type.first_slot + type.count; ++job)
      result.links[--range_of(arc).first] = Link(length, other, job);
  }
  return result;
}

}  // namespace

Averager::Averager(const Model& model, Network& network, const NetworkBound& plain,
                   FractionalSolution& solution, const AveragingParameters& parameters,
                   const RowKernels& kernels, const StopCheck& stop)
    : jobs_(model.size()),
      network_(network),
      solution_(solution),
      parameters_(parameters),
      kernels_(kernels),
      stop_(stop),
      bands_(network.bands()),
      working_nodes_(bands_.size()),
      tables_(network.blocks.size()) {
  const double half = network.node_count() / 2;
  for (double nodes = 0; nodes < half && middle_ < band_count(); ++middle_)
    nodes += bands_[middle_].end() - bands_[middle_].first();
  prepare(model, plain);
}

void Averager::prepare(const Model& model, const NetworkBound& plain) {
  for_each_task(network_.block_count(), [&](int block) {
    if (stop_()) return;
    Tables& tables = tables_[block];
    tables.forward_rows = network_.potentials.blocks[block];
    tables.older_rows = tables.forward_rows;
    for (auto* labels : {&tables.totals, &tables.forward_labels, &tables.backward_labels})
      labels->resize(network_.blocks[block].nodes.size());
    const bool swept = std::ranges::binary_search(bands_, block, {}, &NodeBand::block);
    if (!swept) return;
    side_by_side([&] { tables.to_earlier = links_of(model, plain, block, true); },
                 [&] { tables.to_later = links_of(model, plain, block, false); });
  });
}

bool Averager::sweep(int number, int sweeps, double temperature, double heat) {
  constexpr int calm_sweeps = 2;  // at the end: without momentum, and over all nodes
  const bool calm = sweeps - number <= calm_sweeps;
  working_set_ = working_set_of(number, sweeps);
  set_temperature(temperature, heat);
  const double momentum = calm ? 0 : (momentum_age_ - 1.0) / (momentum_age_ + 2);
  momentum_ = static_cast<std::int16_t>(0x1p15 * std::clamp(momentum, 0.0, parameters_.momentum));
  ++momentum_age_;

  const int count = band_count();
  for_each_task(count, [&](int band) { choose_nodes(band, calm); });
  side_by_side([&] { pass(0, middle_, true); }, [&] { pass(count, middle_, true); });
  side_by_side([&] { pass(middle_, 0, false); }, [&] { pass(middle_, count, false); });

  const double before = soft_bound_;
  soft_bound_ = count > 0 ? shortest(middle_ - 1) : 0;
  const bool dropped = soft_bound_ < before - parameters_.tolerated_drop * temperature_;
  if (dropped) slow_down();
  return dropped && working_set_ == Links::all;
}

// The kernels' smoothing has a limited range, and the temperature keeps in step with it.
void Averager::set_temperature(double temperature, double heat) {
  const double smoothing = std::clamp<double>(temperature * parameters_.smoothing,
                                              parameters_.least_smoothing, max_smoothing);
  temperature_ = static_cast<float>(smoothing / parameters_.smoothing);
  const int damped_and_even = 2 * static_cast<int>(std::lround(smoothing / solution_.damping / 2));
  smoothing_ = std::max(parameters_.least_smoothing, damped_and_even);
  narrowing_ = std::pow(std::max(1.0, heat), parameters_.hot_margins);
}

// After a sweep in which the soft bound fell. There are two causes.
void Averager::slow_down() {
  const bool saw_more_links = working_set_ > 0;
  if (saw_more_links) {
    // The sweeps before moved the potentials so far that links outside their working set became
    // the shortest. The sets must be wider. The momentum starts anew, since it would carry the
    // potentials further that way than small steps can bring them back.
    momentum_age_ = 0;
    solution_.widening *= parameters_.widening;
    solution_.damping *= parameters_.wide_damping;
  } else {
    // The steps overshoot, and the potentials swing back and forth. They must be smaller.
    momentum_age_ = std::min(momentum_age_, parameters_.swing_restart);
    solution_.damping *= parameters_.damping;
  }
  solution_.widening = std::min(solution_.widening, parameters_.most_widening);
  solution_.damping = std::min(solution_.damping, parameters_.most_damping);
}

// The bound is concave in the potentials, so the mean of both directions is as good as either.
void Averager::finish() {
  const std::vector<float> zeros(jobs_);
  solution_.layers.assign(jobs_ + 1, {0, 0, zeros, zeros});
  for_each_task(band_count(), [&](int band) { find_solution(band); });
  for_each_task(network_.block_count(), [&](int block) {
    RowTable& rows = network_.potentials.blocks[block];
    std::ranges::transform(rows, tables_[block].forward_rows, rows.begin(),
                           [](int a, int b) { return static_cast<Potential>((a + b) >> 1); });
  });
}

// After a sweep: the soft length of the best sequence through a node.
std::int32_t Averager::through(int band, NodeId node) const {
  const Tables& tables = tables_[bands_[band].block];
  const auto& labels = band < middle_ ? tables.forward_labels : tables.backward_labels;
  return tables.totals[node] + labels[node];
}

// The same through any node of a band.
std::int32_t Averager::shortest(int band) const {
  std::int32_t least = INT32_MAX;
  for (NodeId node = bands_[band].first(); node < bands_[band].end(); ++node)
    least = std::min(least, through(band, node));
  return least;
}

// Wider working sets are due at regular intervals. These are counted back from the end, so that a
// few sweeps are left to repair whatever the last look at all links finds.
int Averager::working_set_of(int sweep, int sweeps) const {
  const int period = parameters_.wider_period;
  const int left = sweeps - sweep + 1;
  const bool all_are_due = sweep > 2 * period && left % (period * period) == period;
  if (sweep == 0 || all_are_due) return Links::all;
  const bool wider_is_due = left < period || left % period == 0;
  return wider_is_due ? 1 : 0;
}

// By how much a node or a link of a working set may be worse than the best.
std::int32_t Averager::margin(double narrowest, int working_set) const {
  const double temperatures = narrowest * (working_set > 0 ? parameters_.wider_margin : 1);
  return static_cast<std::int32_t>(temperatures * solution_.widening * temperature_ / narrowing_);
}

void Averager::choose_nodes(int band, bool all) {
  std::int32_t limit = INT32_MAX;
  if (!all && working_set_ != Links::all)
    limit = shortest(band) + margin(parameters_.node_margin, working_set_);
  std::vector<NodeId>& nodes = working_nodes_[band];
  nodes.clear();
  for (NodeId node = bands_[band].first(); node < bands_[band].end(); ++node) {
    if (through(band, node) <= limit) nodes.push_back(node);
  }
}

// Updates the bands between two borders, in that direction. Border b lies just before band b.
void Averager::pass(int start, int end, bool inward) {
  const bool forward = start < end;
  for (int border = start; border != end && !stop_(); border += forward ? 1 : -1) {
    const int index = forward ? border : border - 1;
    const NodeBand& band = bands_[index];
    const std::vector<NodeId>& nodes = working_nodes_[index];
    const BlockUpdate update = update_of(band.block, forward, inward);
    for (std::size_t done = 0; done < band.runs(); ++done) {
      const std::size_t run = forward ? done : band.runs() - 1 - done;
      average(update, {std::ranges::lower_bound(nodes, band.borders[run]),
                       std::ranges::lower_bound(nodes, band.borders[run + 1])});
    }
  }
}

BlockUpdate Averager::update_of(int block, bool forward, bool inward) {
  const int from = forward ? network_.block_before(block) : network_.block_after(block);
  Tables& source = tables_[from];
  Tables& target = tables_[block];
  Potential* const backward_rows = network_.potentials.blocks[block].data();
  return {.links = forward ? target.to_earlier : target.to_later,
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
}

void Averager::average(const BlockUpdate& update, std::span<const NodeId> nodes) const {
  const NodeId nodes_per_task = threads_ > 2 ? 12 : 64;  // the passes keep two threads busy
  for_each_range(nodes.size(), nodes_per_task, [&](std::size_t first, std::size_t end) {
    kernels_.average(update, nodes.subspan(first, end - first));
  });
}

// The flow over a node falls exponentially with the length of its best sequence. How far the
// potentials of both directions differ there tells how much of that flow has placed a job.
void Averager::find_solution(int index) {
  constexpr float negligible = 1e-4F;  // of the flow
  const NodeBand& band = bands_[index];
  const std::int32_t least = shortest(index);
  FractionalSolution::Layer& result = solution_.layers[band.period];
  std::vector<float> flows;
  float total_flow = 0;
  for (NodeId node = band.first(); node < band.end(); ++node) {
    const float flow = std::exp(static_cast<float>(least - through(index, node)) / temperature_);
    flows.push_back(flow);
    total_flow += flow;
    result.backlog += flow * network_.coordinate(band.block, node);
  }
  result.backlog /= total_flow;

  const float per_unit = 1 / static_cast<float>(smoothing_);
  for (NodeId node = band.first(); node < band.end(); ++node) {
    const float flow = flows[node - band.first()] / total_flow;
    result.spread += flow * std::abs(network_.coordinate(band.block, node) - result.backlog);
    const Potential* const backward = network_.potentials.row(band.block, node);
    const Potential* const forward =
        &tables_[band.block].forward_rows[node * network_.potentials.row_size];
    for (int job = 0; job < jobs_ && flow > negligible; ++job) {
      const float placed = std::clamp(
          0.5F + per_unit * static_cast<float>(backward[job] - forward[job]), 0.0F, 1.0F);
      result.placed[job] += flow * placed;
      // Potentials at the end of their range are equal, whatever the paths do.
      const bool in_range = std::abs(backward[job]) + smoothing_ < max_potential;
      if (in_range) result.variance[job] += flow * placed * (1 - placed);
    }
  }
}

}  // namespace flowlag
