// Takes a checkpoint's steps again, just as a proof's checker would, and so that a proof can
// follow.
#include <numeric>

#include "solver/checkpoint.hpp"

namespace flowlag {
namespace {

constexpr double largest_real = 1e300;

void read_steering(Unpacker& numbers, const Workspace& workspace, Open& open) {
  const auto positive = [&] { return numbers.real(0, largest_real); };
  open.spent = numbers.real(0, 1e18);
  open.search = {numbers.real(0, 0x1p62), positive()};
  std::vector<StepRecord> records(numbers.within(0, 100));
  for (StepRecord& record : records) {
    record = {positive(), positive(), numbers.real(-largest_real, largest_real),
              numbers.within<Stage>(0, static_cast<int>(Stage::potentials))};
    if (record.effort == 0) record.gain.reset();
  }
  if (records.size() == open.records.size()) open.records = records;
  const AveragingParameters& limits = workspace.parameters.averaging;
  FractionalSolution& solution = open.solution;
  solution.damping = std::min(numbers.real(1, largest_real), limits.most_damping);
  solution.widening = std::min(numbers.real(1, largest_real), limits.most_widening);
  const int jobs = workspace.model.size();
  solution.layers.resize(static_cast<std::size_t>(numbers.within(0, jobs <= max_row_size ? 1 : 0)) *
                         (jobs + 1));
  for (FractionalSolution::Layer& layer : solution.layers) {
    layer = {numbers.real(0, 0x1p60), numbers.real(0, 0x1p60), {}, {}};
    for (std::vector<float>* const shares : {&layer.placed, &layer.variance}) {
      for (int job = 0; job < jobs; ++job)
        shares->push_back(std::ldexp(numbers.within<float>(0, 1 << 15), -14));
    }
  }
}

// The inverse of `ProofLog::potentials`.
void read_potentials(Unpacker& numbers, Network& network, int jobs) {
  const std::size_t row_size = row_size_for(jobs);
  network.potentials = {{},
                        row_size,
                        row_size,
                        numbers.within<Ticks>(1, std::llround(2 * largest_unit(network, jobs)))};
  for (const Layer& layer : network.layers) {
    const auto name = [&](NodeId id) {
      return std::pair(layer.nodes[id].tag, layer.nodes[id].range.low >> network.cell_bits);
    };
    std::vector<NodeId> order(layer.nodes.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, name);
    RowTable& table = network.potentials.layers.emplace_back(order.size() * row_size);
    std::vector<Potential> row(jobs);
    std::pair<std::uint64_t, Time> named;
    for (int count = numbers.within(0, max_layer_nodes); count > 0; --count) {
      named.first += static_cast<std::uint64_t>(numbers.number());
      named.second += numbers.within<Time>(-named.second, 2 * unbounded - named.second);
      for (Potential& value : row)
        value = static_cast<Potential>(
            value + numbers.within(-max_potential - value, max_potential - value));
      for (const NodeId node : std::ranges::equal_range(order, named, {}, name))
        std::ranges::copy(row, &table[node * row_size]);
    }
  }
}

void read_multipliers(Unpacker& numbers, const Model& model, Multipliers& multipliers) {
  const Ticks most = 2 * model.most_cost_per_job() * multipliers.scale();
  multipliers.total = 0;
  for (TypeId id = 0; id < model.type_count(); ++id) {
    multipliers.of_type[id] = numbers.within<Ticks>(-most, most);
    multipliers.total += multipliers.of_type[id] * model.types()[id].count;
  }
}

std::vector<Stretch> read_stretches(Unpacker& numbers, const Model& model) {
  std::vector<Stretch> stretches(numbers.within(1, model.size()));
  for (int earliest = 1; Stretch & stretch : stretches) {
    stretch.type = numbers.within(0, model.type_count() - 1);
    stretch.first = numbers.within(earliest, model.size());
    stretch.last = numbers.within(stretch.first, model.size());
    earliest = stretch.last + 1;
    if (model.types()[stretch.type].count > 1) throw BadCheckpoint();
  }
  return stretches;
}

void filter_plainly(const Workspace& workspace, Subproblem& subproblem) {
  subproblem.bound.reset();
  NetworkBound(workspace.model, *subproblem.network, workspace.stop())
      .filter(*subproblem.network, workspace.stop());
}

// One step that leaves one subproblem. Returns whether it could be taken.
bool repeat_step(const Workspace& workspace, Subproblem& subproblem, Code code, Unpacker& numbers,
                 std::size_t note) {
  const Model& model = workspace.model;
  Network& network = *subproblem.network;
  const bool potentials = subproblem.stage() == Stage::potentials;
  if (code == narrower_cells_code && network.cell_bits > 0) {
    const bool done = narrow(workspace, subproblem);
    if (done) settle(workspace, subproblem);
    return done;
  }
  if (code == split_code ||
      (code == neighbours_code && network.flat() && !network.paired && !model.late_jobs_last())) {
    const bool done =
        code == split_code
            ? may_double(workspace, subproblem) &&
                  split(workspace, subproblem, read_stretches(numbers, model))
            : network.arc_count() + 1 < max_layer_nodes && pair_neighbours(workspace, subproblem);
    if (done) filter_plainly(workspace, subproblem);
    return done;
  }
  if (code == potentials_code && model.size() <= max_row_size) {
    if (!potentials && averaging_bytes(model, network) > workspace.network_bytes) return false;
    read_potentials(numbers, network, model.size());
  } else if (code == repricing_code && !potentials) {
    read_multipliers(numbers, model, network.multipliers);
  } else {
    throw BadCheckpoint();
  }
  ProofLog::repeat(subproblem.derivation, note);
  settle(workspace, subproblem);
  return true;
}

}  // namespace

std::string pack_steering(const Open& open) {
  Packer packer;
  (packer << leaf_code).real(std::min(open.spent, 1e18));
  packer.real(std::max(0.0, open.search.reach)).real(std::min(open.search.effort, largest_real));
  packer << std::ssize(open.records);
  for (const StepRecord& record : open.records) {
    for (const double value : {record.effort, record.spent, record.gain.value_or(0)})
      packer.real(std::clamp(value, -largest_real, largest_real));
    packer << static_cast<int>(record.stage);
  }
  const FractionalSolution& solution = open.solution;
  packer.real(solution.damping).real(solution.widening) << !solution.layers.empty();
  for (const FractionalSolution::Layer& layer : solution.layers) {
    packer.real(layer.backlog).real(layer.spread);
    for (const std::vector<float>* const shares : {&layer.placed, &layer.variance}) {
      for (const float share : *shares) packer << std::lround(std::ldexp(share, 14));
    }
  }
  return packer.take();
}

std::vector<Open> Checkpoint::replay(Workspace workspace, Open whole,
                                     const StepMaker& make_steps) const {
  std::vector<Open> stack;
  std::vector<Open> leaves;
  stack.push_back(std::move(whole));
  int passed_over = 0;  // the leaves that are left of a subproblem whose steps have ended early
  for (auto note = stored_steps_.begin(); note != stored_steps_.end() && !workspace.stopped();
       ++note) {
    if (stack.empty()) throw BadCheckpoint();
    Open& top = stack.back();
    Unpacker numbers(log_->members_of(*note), 0x1p34);
    const auto code = numbers.within<Code>(leaf_code, neighbours_code);
    workspace.network_bytes = workspace.memory.network;
    for (const auto* const list : {&stack, &leaves}) {
      for (const Open& one : *list)
        workspace.network_bytes -= one.network ? one.network->bytes() : 0;
    }
    if (code != leaf_code && !top.network && passed_over == 0 && workspace.multipliers)
      filtering_step()->run(workspace, top, INFINITY);
    if (workspace.stopped()) break;
    if (passed_over == 0 && code != leaf_code && (!top.network || top.network->empty()))
      passed_over = 1;

    if (code == leaf_code) {
      if (passed_over > 1 && --passed_over > 0) continue;
      if (std::exchange(passed_over, 0) == 0) read_steering(numbers, workspace, top);
      if (top.network && !top.bound) settle(workspace, top);
      top.derivation.reach(top.lower_bound);
      leaves.push_back(std::move(top));
      stack.pop_back();
    } else if (code != divide_code) {
      if (passed_over == 0 && !repeat_step(workspace, top, code, numbers, *note)) passed_over = 1;
      top.derivation.reach(top.lower_bound);
    } else if (passed_over > 0 || !may_double(workspace, top)) {
      passed_over = std::max(passed_over, 1) + 1;
    } else {
      if (top.network->flat()) throw BadCheckpoint();
      const int layer = numbers.within(1, workspace.model.size());
      std::vector<Subproblem> sides =
          divide(workspace, top, layer, numbers.within<Time>(0, unbounded));
      stack.pop_back();
      std::ranges::reverse(sides);
      for (Subproblem& side : sides) {
        filter_plainly(workspace, side);
        stack.push_back({std::move(side), make_steps(workspace.parameters.techniques)});
      }
    }
  }
  if (stored_steps_.empty()) return stack;
  if (!stack.empty() && !workspace.stopped()) throw BadCheckpoint();
  return leaves;
}

}  // namespace flowlag
