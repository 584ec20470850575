// Takes a checkpoint's steps again, just as a proof's checker would, and so that a proof can
// follow.
#include "network/flat.hpp"
#include "network/layered.hpp"
#include "solver/checkpoint.hpp"

namespace flowlag {
namespace {

constexpr double largest_real = 1e300;

// The format has a record for each of these steps, whichever of them a subproblem has.
constexpr std::array<std::string_view, 12> recorded_steps{
    "filtering",  "giants",   "narrower cells", "repricing", "potentials",  "splitting",
    "neighbours", "division", "enumeration",    "dolls",     "tree search", "beam"};

// Among those; their number for a step that has no record.
std::size_t record_number(const Step& step) {
  return std::ranges::find(recorded_steps, step.name()) - recorded_steps.begin();
}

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
  if (records.size() == recorded_steps.size()) {
    records.emplace_back();
    for (std::size_t step = 0; step < open.steps.size(); ++step)
      open.records[step] = records[record_number(*open.steps[step])];
  }
  const AveragingParameters& limits = workspace.parameters.averaging;
  FractionalSolution& solution = open.solution;
  solution.damping = std::min(numbers.real(1, largest_real), limits.most_damping);
  solution.widening = std::min(numbers.real(1, largest_real), limits.most_widening);
  const int jobs = workspace.model.size();
  const bool has_layers = numbers.within(0, jobs <= max_row_size ? 1 : 0) == 1;
  solution.layers.resize(has_layers ? jobs + 1 : 0);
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
  for (const Block& block : network.blocks) {
    const auto name = [&](NodeId id) { return block.nodes[id]; };
    const std::vector<NodeId> order = block.nodes_by_name();
    RowTable& table = network.potentials.blocks.emplace_back(order.size() * row_size);
    std::vector<Potential> row(jobs);
    Node named;
    for (int count = numbers.within(0, max_block_nodes); count > 0; --count) {
      named.tag += static_cast<std::uint64_t>(numbers.number());
      named.place += numbers.within<Time>(-named.place, 2 * unbounded - named.place);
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

// A damaged file may ask for a step that its network does not have.
template <typename Kind>
void require_kind(const Network& network) {
  if (dynamic_cast<const Kind*>(&network) == nullptr) throw BadCheckpoint();
}

// The note's first member has the bound, and the others are for a proof. With other cells, as under
// a lower memory limit, the divisions have made other subproblems, of which the bound says nothing.
void trust_search(const Workspace& workspace, Subproblem& subproblem, Unpacker& numbers,
                  std::size_t note) {
  const auto bound = numbers.within<Time>(1, unbounded);
  const int cell_bits = numbers.within(-1, 60);
  if (cell_bits >= 0 && cell_bits != subproblem.network->cell_bits()) return;
  subproblem.lower_bound = std::max(subproblem.lower_bound, bound);
  const ProofLog::Extents extents = workspace.proof->note(note).extents;
  ProofLog::repeat(subproblem.derivation,
                   workspace.proof->keep({{extents.begin() + 1, extents.end()}, true, cell_bits}));
}

// One step that leaves one subproblem. Returns whether it could be taken.
bool repeat_step(const Workspace& workspace, Subproblem& subproblem, Code code, Unpacker& numbers,
                 std::size_t note) {
  const Model& model = workspace.model;
  Network& network = *subproblem.network;
  const bool has_potentials = subproblem.stage() == Stage::potentials;
  switch (code) {
    case narrower_cells_code:
      if (network.cell_bits() == 0) throw BadCheckpoint();
      if (!narrow(workspace, subproblem)) return false;
      settle(workspace, subproblem);
      return true;
    case split_code:
      if (!may_double(workspace, subproblem)) return false;
      if (!split(workspace, subproblem, read_stretches(numbers, model))) return false;
      filter_plainly(workspace, subproblem);
      return true;
    case neighbours_code:
      require_kind<FlatNetwork>(network);
      if (network.paired || model.late_jobs_last()) throw BadCheckpoint();
      if (network.arc_count() + 1 >= max_block_nodes) return false;
      if (!pair_neighbours(workspace, subproblem)) return false;
      filter_plainly(workspace, subproblem);
      return true;
    case search_code:
      trust_search(workspace, subproblem, numbers, note);
      return true;
    case potentials_code:
      if (model.size() > max_row_size) throw BadCheckpoint();
      if (!has_potentials && averaging_bytes(model, network) > workspace.network_bytes)
        return false;
      read_potentials(numbers, network, model.size());
      break;
    case repricing_code:
      if (has_potentials) throw BadCheckpoint();
      read_multipliers(numbers, model, network.multipliers);
      break;
    default:
      throw BadCheckpoint();
  }
  ProofLog::repeat(subproblem.derivation, note);
  settle(workspace, subproblem);
  return true;
}

// The notes describe a tree of subproblems in depth-first order. Where a step cannot be taken, for
// lack of memory or because the subproblem is closed, that subproblem becomes a leaf, and the
// further notes on it and its parts are skipped.
class Replay {
 public:
  Replay(const Workspace& workspace, Open whole, const StepMaker& make_steps)
      : workspace_(workspace), make_steps_(make_steps) {
    stack_.push_back(std::move(whole));
  }

  void take(std::size_t note, Unpacker numbers) {
    if (stack_.empty()) throw BadCheckpoint();
    const auto code = numbers.within<Code>(leaf_code, search_code);
    workspace_.network_bytes =
        workspace_.memory.network - network_bytes(stack_) - network_bytes(leaves_);
    if (code == leaf_code) return take_leaf(numbers);
    if (skipped_leaves_ == 0 && !take_step(code, numbers, note)) skipped_leaves_ = 1;
    if (skipped_leaves_ > 0 && code == divide_code) ++skipped_leaves_;
  }

  [[nodiscard]] bool complete() const { return stack_.empty(); }
  [[nodiscard]] std::vector<Open>& leaves() { return leaves_; }

 private:
  void take_leaf(Unpacker& numbers) {
    Open& top = stack_.back();
    if (skipped_leaves_ == 0) {
      read_steering(numbers, workspace_, top);
    } else if (--skipped_leaves_ > 0) {
      return;
    }
    if (top.network && !top.bound) settle(workspace_, top);
    top.derivation.reach(top.lower_bound);
    leaves_.push_back(std::move(top));
    stack_.pop_back();
  }

  // Returns whether it could be taken.
  bool take_step(Code code, Unpacker& numbers, std::size_t note) {
    Open& top = stack_.back();
    if (!top.network && workspace_.relaxation) filtering_step()->run(workspace_, top, INFINITY);
    if (workspace_.stopped() || !top.network || top.network->empty()) return false;
    if (code == divide_code) return take_division(numbers);
    const bool taken = repeat_step(workspace_, top, code, numbers, note);
    top.derivation.reach(top.lower_bound);
    return taken;
  }

  bool take_division(Unpacker& numbers) {
    const Open& top = stack_.back();
    if (!may_double(workspace_, top)) return false;
    require_kind<LayeredNetwork>(*top.network);
    const int layer = numbers.within(1, workspace_.model.size());
    const auto cell = numbers.within<Time>(0, unbounded);
    std::vector<Subproblem> sides = divide(workspace_, top, layer, cell);
    stack_.pop_back();
    std::ranges::reverse(sides);  // the lower side's notes come first
    for (Subproblem& side : sides) {
      filter_plainly(workspace_, side);
      stack_.push_back({std::move(side), make_steps_(workspace_.parameters.techniques)});
    }
    return true;
  }

  Workspace workspace_;
  const StepMaker& make_steps_;
  std::vector<Open> stack_;  // the last is the one that the next note is about
  std::vector<Open> leaves_;
  int skipped_leaves_ = 0;  // still to come, of a subproblem whose steps have ended early
};

}  // namespace

std::string pack_steering(const Open& open) {
  Packer packer;
  (packer << leaf_code).real(std::min(open.spent, 1e18));
  packer.real(std::max(0.0, open.search.reach)).real(std::min(open.search.effort, largest_real));
  std::vector<StepRecord> records(recorded_steps.size() + 1);
  for (std::size_t step = 0; step < open.steps.size(); ++step)
    records[record_number(*open.steps[step])] = open.records[step];
  records.pop_back();
  packer << std::ssize(records);
  for (const StepRecord& record : records) {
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

std::vector<Open> Checkpoint::replay(const Workspace& workspace, Open whole,
                                     const StepMaker& make_steps) const {
  if (stored_steps_.empty()) {
    std::vector<Open> open;
    open.push_back(std::move(whole));
    return open;
  }
  Replay replay(workspace, std::move(whole), make_steps);
  for (const std::size_t note : stored_steps_) {
    if (workspace.stopped()) break;
    std::vector<std::string> members;
    for (const ProofLog::Extent extent : log_->note(note).extents)
      members.push_back(log_->read(extent));
    replay.take(note, Unpacker(members, 0x1p34));
  }
  if (!replay.complete() && !workspace.stopped()) throw BadCheckpoint();
  return std::move(replay.leaves());
}

}  // namespace flowlag
