#include "proof/proof_log.hpp"

#include <algorithm>
#include <bit>
#include <set>
#include <utility>

#include "system/tasks.hpp"

namespace flowlag {
namespace {

constexpr std::size_t member_bytes = 1U << 17U;
constexpr int one_cell_bits = 60;

// The first job of each type, and its position.
std::vector<std::pair<JobId, int>> examples(const Model& model) {
  std::vector<std::pair<JobId, int>> result(model.type_count());
  for (int position = model.size() - 1; position >= 0; --position) {
    const JobId job = model.fixed_order()[position];
    result[model.type_of(job)] = {job, position};
  }
  return result;
}

Packer header(const Instance& instance, const Model& model, Time bound) {
  Packer packer("flowlag proof\n");
  packer << 5 << model.unit() << model.common_lag() << instance.ready().machine1
         << instance.ready().machine2 << model.type_count();
  for (const auto& [id, position] : examples(model)) {
    const Job& job = instance.jobs()[id];
    const Time max_lag =
        instance.lags() == LagKind::exact ? job.lag : job.max_lag.value_or(unbounded);
    packer << model.types()[model.type_of(id)].count << job.setup1 + job.p1 << job.lag << max_lag
           << job.p2 << job.setup2 << (model.is_free(position) ? -1 : position);
  }
  packer << bound;
  return packer;
}

// What follows the statement of a book.
Packer types_and_bound(const Model& model, Time bound) {
  Packer packer;
  for (JobId job = 0; job < model.size(); ++job) packer << model.type_of(job);
  packer << bound;
  return packer;
}

}  // namespace

ProofLog::Extent ProofLog::store(std::string_view bytes) {
  const std::scoped_lock lock(mutex_);
  try {
    return {file_.append(bytes), bytes.size()};
  } catch (const std::system_error& error) {
    failure_ = error;
    return {};
  }
}

void ProofLog::add(Derivation& derivation, Note note) {
  const std::scoped_lock lock(mutex_);
  derivation.steps_.push_back({notes_.size()});
  notes_.push_back(std::move(note));
}

std::vector<Derivation::Entry> ProofLog::lasting_steps(const Derivation& derivation) const {
  const std::scoped_lock lock(mutex_);
  std::vector<Derivation::Entry> steps;
  Time reached = derivation.steps_[0].bound;
  for (const Derivation::Entry& step : std::span(derivation.steps_).subspan(1)) {
    if (!notes_[step.number].search) {
      steps.push_back({step.number});
    } else if (step.bound > reached) {
      steps.push_back(step);
    }
    reached = std::max(reached, step.bound);
  }
  return steps;
}

ProofLog::Note ProofLog::note(std::size_t number) const {
  const std::scoped_lock lock(mutex_);
  return notes_[number];
}

std::string ProofLog::read(Extent extent) const {
  const std::scoped_lock lock(mutex_);
  if (failure_) throw std::system_error(*failure_);
  return file_.read(extent.start, extent.size);
}

std::size_t ProofLog::keep(Note note) {
  Derivation none;
  add(none, std::move(note));
  return none.steps_.back().number;
}

// Nodes in this order have rows that differ little from one to the next.
void ProofLog::potentials(Derivation& derivation, const Network& network, int jobs,
                          const StopCheck& stop) {
  std::vector<std::vector<Extent>> extents(network.blocks.size());
  for_each_task(network.block_count(), [&](int index) {
    const Block& block = network.blocks[index];
    const std::vector<NodeId> order = block.nodes_by_name();
    Packer packer;
    if (index == 0) packer << potentials_code << network.potentials.unit;
    packer << std::ssize(order);
    const RowTable zeros(jobs);
    const Potential* before = zeros.data();
    Node last;
    for (const NodeId node : order) {
      const Node name = block.nodes[node];
      packer << static_cast<std::int64_t>(name.tag - last.tag) << name.place - last.place;
      const Potential* const row = network.potentials.row(index, node);
      for (int job = 0; job < jobs; ++job) packer << row[job] - before[job];
      last = name;
      before = row;
      if (packer.size() < member_bytes) continue;
      if (stop()) return;
      extents[index].push_back(store(packer));
    }
    if (!stop()) extents[index].push_back(store(packer));
  });
  Note note;
  for (const std::vector<Extent>& part : extents)
    note.extents.insert(note.extents.end(), part.begin(), part.end());
  if (!stop()) add(derivation, std::move(note));
}

void ProofLog::narrower_cells(Derivation& derivation) {
  add(derivation, {{store(Packer() << narrower_cells_code)}});
}

void ProofLog::neighbours(Derivation& derivation) {
  add(derivation, {{store(Packer() << neighbours_code)}});
}

void ProofLog::splitting(Derivation& derivation, std::span<const Stretch> stretches) {
  Packer packer;
  packer << split_code << std::ssize(stretches);
  for (const Stretch& stretch : stretches) packer << stretch.type << stretch.first << stretch.last;
  add(derivation, {{store(packer)}});
}

void ProofLog::repricing(Derivation& derivation, const Network& network) {
  add(derivation, {{store(Packer() << repricing_code << network.multipliers.of_type)}});
}

// The steps of the upper side follow those of the lower one, with no mark between them.
void ProofLog::division(Derivation& below, Derivation& above, int layer, Time cell) {
  add(below, {{store(Packer() << divide_code << layer << cell)}});
  add(above, {});
}

void ProofLog::search(Derivation& derivation, const Model& model, const NetworkBound* bound,
                      bool with_lb_pmtn) {
  Note note{{}, true, bound != nullptr ? bound->network().cell_bits() : -1};
  Packer packer;
  const auto add_rises = [&](const Potentials& deferral) {
    for (int layer = 1; layer <= model.size(); ++layer) {
      for (const JobType& type : model.types())
        packer << deferral.row(layer, 0)[type.first_slot] -
                      deferral.row(layer - 1, 0)[type.first_slot];
      if (packer.size() >= member_bytes) note.extents.push_back(store(packer));
    }
  };
  const bool per_node = bound != nullptr && bound->potentials().per_node();
  if (per_node && &bound->potentials() == &bound->network().deferred) {
    packer << deferral_code;
    add_rises(bound->network().deferral);
  }
  const bool suffixes = per_node && bound->searched[0];  // dolls leave the root to the prefixes
  const bool may_have_dolls = bound != nullptr && !suffixes && !model.is_book();
  if (!may_have_dolls) {
    packer << enumerate_code << with_lb_pmtn << suffixes;
    for (int layer = 0; layer < model.size() && suffixes; ++layer)
      packer << *bound->searched[layer];
  } else {
    packer << (per_node ? anchored_dolls_code : dolls_code) << with_lb_pmtn;
    if (!per_node) {
      packer << bound->potentials().unit;
      add_rises(bound->potentials());
    }
    // The enumeration of prefixes takes the place of the doll at the root.
    for (int layer = model.size() - 1; layer >= 0; --layer) {
      const std::optional<Ticks>& floor = bound->searched[layer];
      packer << (floor && layer > 0);
      if (floor && layer > 0) packer << *floor;
    }
  }
  note.extents.push_back(store(packer));
  add(derivation, std::move(note));
}

void ProofLog::leaf(const Derivation& derivation) {
  const std::scoped_lock lock(mutex_);
  leaves_.push_back(derivation);
}

std::vector<std::size_t> ProofLog::needed_steps(const Derivation& derivation, Time bound) const {
  std::vector<std::size_t> numbers;
  for (const Derivation::Entry& step : derivation.steps_) {
    if (!notes_[step.number].search || step.bound >= bound) numbers.push_back(step.number);
    if (step.bound >= bound) break;
  }
  return numbers;
}

void ProofLog::finish(const Instance& instance, const Model& model, Time bound,
                      int sorting_weight) {
  proof_ = {store(header(instance, model, bound) << 0 << sorting_weight)};
}

void ProofLog::finish(const Instance& instance, const Model& model, Time bound,
                      const std::optional<Certificate>& grid) {
  const Certificate root =
      grid.value_or(Certificate{.cell_width = Time{1} << one_cell_bits,
                                .multipliers = std::vector<Ticks>(model.size()),
                                .prices = std::vector<Ticks>(model.size() + 1)});
  Packer packer = header(instance, model, bound);
  packer << 1 << root.scale << std::countr_zero(static_cast<std::uint64_t>(root.cell_width))
         << root.top_cell;
  for (const auto& [job, position] : examples(model)) packer << root.multipliers[job];
  proof_ = {store(packer << root.prices)};
  append_steps(bound);
}

void state_problem(Packer& packer, const Instance& instance, const Model& model) {
  const Rules& rules = instance.rules();
  packer << static_cast<int>(rules.objective) << rules.pauses << rules.period
         << instance.ready().machine1 << instance.ready().machine2 << model.size();
  std::vector<int> positions(model.size(), -1);
  for (int position = 0; position < model.size(); ++position)
    positions[model.fixed_order()[position]] = model.is_free(position) ? -1 : position;
  for (JobId id = 0; id < model.size(); ++id) {
    const Order job = order_of(instance.jobs()[id], instance.lags());
    packer << job.p1 << job.lag << job.max_lag << job.p2 << job.setup1 << job.setup2 << job.weight
           << job.release << job.due << job.deadline << positions[id];
  }
  const auto pairs = [&](const auto& list) {
    packer << std::ssize(list);
    for (const auto& [one, other] : list) packer << one << other;
  };
  for (const Hours* hours : {&rules.hours1, &rules.hours2}) {
    pairs(hours->closed);
    pairs(hours->recurring);
  }
  pairs(rules.before);
}

void ProofLog::begin_book(const Instance& instance, const Model& model, const Sequence& conflict) {
  Packer packer("flowlag proof\n");
  state_problem(packer << 6, instance, model);
  packer << std::ssize(conflict);
  for (const JobId job : conflict) packer << job;
  book_ = store(packer);
  leaves_.clear();
  open_.clear();
}

void ProofLog::finish_book(const Model& model, Time bound) {
  proof_ = {book_, store(types_and_bound(model, bound) << 0)};
}

void ProofLog::finish_book_by_machine(const Model& model, Time bound, std::size_t machine) {
  proof_ = {book_, store(types_and_bound(model, bound) << 5 << static_cast<int>(machine))};
}

void ProofLog::finish_book_by_subsets(const Model& model, Time bound) {
  proof_ = {book_, store(types_and_bound(model, bound) << 4)};
}

void ProofLog::finish_book(const Model& model, Time bound, const TimePrices& prices) {
  Packer packer = types_and_bound(model, bound);
  packer << 3 << prices.scale << prices.slot;
  for (const std::vector<std::int64_t>& of_slot : prices.of_slot) {
    packer << std::ssize(of_slot);
    for (std::int64_t before = 0; const std::int64_t price : of_slot)
      packer << price - std::exchange(before, price);
  }
  proof_ = {book_, store(packer)};
}

void ProofLog::finish_book(const Model& model, Time bound, const LatticeShape& shape,
                           const Multipliers& multipliers) {
  Packer packer = types_and_bound(model, bound);
  packer << (shape.by_weight ? 2 : 1) << multipliers.scale() << shape.step << shape.rows
         << shape.columns << shape.width << shape.last_end << multipliers.of_type;
  proof_ = {book_, store(packer)};
  append_steps(bound);
}

void ProofLog::append_steps(Time bound) {
  const Extent last_look = store(Packer() << enumerate_code << 1 << 0);

  // Sorted, the leaves are in depth-first order, as a lower side has the lower number.
  std::set<std::vector<std::size_t>> paths;
  for (const auto* const list : {&leaves_, &open_}) {
    for (const Derivation& leaf : *list) paths.insert(needed_steps(leaf, bound));
  }
  if (paths.empty()) paths.insert({0});
  std::span<const std::size_t> before;
  for (const std::vector<std::size_t>& path : paths) {
    for (auto step = std::ranges::mismatch(path, before).in1; step != path.end(); ++step)
      proof_.insert(proof_.end(), notes_[*step].extents.begin(), notes_[*step].extents.end());
    if (!notes_[path.back()].search) proof_.push_back(last_look);
    before = path;
  }
}

void ProofLog::write(const std::function<void(std::string_view)>& sink) const {
  if (failure_) throw std::system_error(*failure_);
  for (const Extent& extent : proof_) sink(read(extent));
}

}  // namespace flowlag
