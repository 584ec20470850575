#include "network/grid.hpp"

namespace flowlag {

// A job acts on the backlog in one of three ways, and each has its own loop below. Up to its
// release, machine 2 waits and all backlogs lead to one state; from its latest start on, machine 1
// idles and again all lead to one state. These need one write per type and a running minimum. In
// between the backlog drifts by a constant, which is a shifted minimum.

Grid::Grid(const Model& model, int most_cells, const GridKernels& kernels)
    : model_(model), kernels_(kernels), row_minimum_(model.size() + 1) {
  Time longest_p1 = 0;
  Time longest_tail = 0;
  Time highest = 0;
  for (const JobType& type : model.types()) {
    longest_p1 = std::max(longest_p1, type.p1);
    longest_tail = std::max(longest_tail, type.lag + type.p2);
    highest = std::max(highest, type.max_lag + type.p2);
    max_backlog_ += type.count * std::max<Time>(0, type.drift());
  }
  max_backlog_ = std::min(max_backlog_ + std::max(longest_tail, model.first_backlog()), highest);
  const Time cap = std::min(max_backlog_, 2 * longest_tail);
  // Past cap + longest_p1 every job stays in the top cell, and its step no longer falls.
  const Time reach = std::min(max_backlog_, cap + longest_p1);
  while ((reach >> cell_bits_) >= most_cells) ++cell_bits_;
  top_ = static_cast<int>(cap >> cell_bits_);
  cells_ = static_cast<int>(reach >> cell_bits_) + 1;

  for (const TypeId id : model.free_types()) add_moves(id, choices_[0]);
  int last_read = cells_;
  for (const Shift& shift : choices_[0].shifts)
    last_read = std::max(last_read, shift.last + shift.offset);
  stride_ = last_read + 1;
  table_.resize(stride_ * (model.size() + 1));
  scratch_.resize(stride_ + 1);
  const Ticks spread = model.most_cost_per_job() << std::max(0, safe_scale_bits(model));
  while ((spread >> dropped_bits_) > lane_cap) ++dropped_bits_;
  known_backlogs_.push_back(model.first_backlog());
  for (const JobId job : std::span(model.fixed_order()).first(model.first_free()))
    known_backlogs_.push_back(model.job(job).backlog_after(known_backlogs_.back()));
}

void Grid::add_moves(TypeId id, Choices& choices) const {
  const Time last_backlog = (Time{cells_} << cell_bits_) - 1;
  const auto cell = [&](Time backlog) { return static_cast<int>(backlog >> cell_bits_); };
  const JobType& type = model_.types()[id];
  const Time departure = std::min(type.release(), last_backlog);
  const Time arrival = type.lag + type.p2;
  choices.types.push_back(id);
  choices.waits.push_back({id, type.p1, departure, arrival, cell(departure), cell_of(arrival)});
  if (type.latest() <= last_backlog) choices.idling_types.push_back(id);
  const Time first = type.release() + 1;
  const Time last = std::min(type.latest() - 1, last_backlog);
  if (first > last) return;
  choices.drifting_types.push_back(id);
  const int offset = cell(type.drift()) + (cell_bits_ > 0 ? 1 : 0);  // see offer_drifting
  choices.shifts.push_back({cell(first), cell(last), offset, 0});
}

void Grid::set_windows(std::span<const Window> windows) {
  constexpr int most_stretches = 50;
  stretch_length_ = std::max(2, model_.size() / most_stretches);
  choices_.resize(1);
  choices_.resize(2 + (model_.size() - 1) / stretch_length_);
  for (const TypeId id : model_.free_types()) {
    const auto [first, last] = windows[id];
    for (int stretch = first / stretch_length_; stretch <= last / stretch_length_; ++stretch)
      add_moves(id, choices_[1 + stretch]);
  }
  for (Choices& choices : choices_) {
    if (choices.types.empty()) choices = choices_[0];
  }
}

void Grid::update(Multipliers multipliers, const StopCheck& stop, bool within_windows) {
  within_windows_ = within_windows;
  multipliers_ = std::move(multipliers);
  for (int position = model_.size() - 1; position >= 0; --position) {
    if (position % 16 == 0 && stop()) return;
    Ticks* const values = &table_[position * stride_];
    const std::span out(values, cells_);
    if (position < std::ssize(known_backlogs_)) {
      std::ranges::fill(out, best_move(position, 0).to_go);
    } else if (model_.is_free(position)) {
      offer_drifting(position, out);
      offer_waiting(position, out);
      offer_idling(position, out);
    } else {
      for (int cell = 0; cell <= top_; ++cell)
        out[cell] = best_move(position, Time{cell} << cell_bits_).to_go;
      std::ranges::fill(out.subspan(top_ + 1), no_path);
    }
    std::fill(values + top_, values + stride_, kernels_.least(out.subspan(top_)));
    row_minimum_[position] = kernels_.least(out.first(top_ + 1));
  }
}

void Grid::offer_drifting(int position, std::span<Ticks> out) {
  Choices& choices = choices_[stretch_of(position)];
  std::vector<Shift>& shifts = choices.shifts;
  if (shifts.empty()) {
    std::fill(out.begin(), out.end(), no_path);
    return;
  }
  const Ticks per_p1 = (model_.size() - position) * multipliers_.scale();
  const Ticks per_arrival = multipliers_.scale() + multipliers_.slopes[position + 1];
  for (std::size_t index = 0; index < shifts.size(); ++index) {
    const TypeId id = choices.drifting_types[index];
    const JobType& type = model_.types()[id];
    shifts[index].add = per_p1 * type.p1 + per_arrival * type.drift() - multipliers_.of_type[id];
  }
  std::span<const Ticks> ahead(row(position + 1), stride_);
  if (cell_bits_ > 0) {
    // A wide cell lands on two. Entry i covers cells i - 1 and i, since it may start at cell -1.
    scratch_[0] = ahead[0];
    for (std::size_t cell = 1; cell < stride_; ++cell) {
      scratch_[cell] = std::min(ahead[cell - 1], ahead[cell]);
    }
    ahead = std::span(scratch_).first(stride_);
  }
  const Ticks slope = (per_arrival - multipliers_.slopes[position]) << cell_bits_;
  kernels_.shifted_min(ahead, shifts, slope, out, dropped_bits_, lanes_);
}

void Grid::offer_waiting(int position, std::span<Ticks> out) {
  const Ticks slope = multipliers_.slopes[position];
  const Ticks per_p1 = (model_.size() - position) * multipliers_.scale();
  const Ticks per_arrival = multipliers_.scale() + multipliers_.slopes[position + 1];
  const Ticks* const ahead = row(position + 1);
  const std::vector<Wait>& waits = choices_[stretch_of(position)].waits;
  const int last_cell = waits.back().cell;
  std::fill_n(scratch_.begin(), last_cell + 1, no_path);  // by the cell where waiting ends
  const Ticks* const earned = multipliers_.of_type.data();
  const bool wide = cell_bits_ > 0;
  for (const Wait wait : waits) {
    const Ticks length = per_p1 * wait.p1 + per_arrival * wait.arrival - earned[wait.type] +
                         ahead[wait.arrival_cell];
    if (wide) out[wait.cell] = std::min(out[wait.cell], length - slope * wait.departure);
    scratch_[wait.cell] = std::min(scratch_[wait.cell], length);
  }
  Ticks best = no_path;
  // A cell is sure to wait for the types of later cells, and if it is narrow for its own too.
  const int later = wide ? 1 : 0;
  Ticks refund = slope * ((Time{last_cell - later + 1} << cell_bits_) - 1);  // at the cell's top
  for (int cell = last_cell - later; cell >= 0; --cell, refund -= slope << cell_bits_) {
    best = std::min(best, scratch_[cell + later]);
    out[cell] = std::min(out[cell], best - refund);
  }
}

void Grid::offer_idling(int position, std::span<Ticks> out) {
  const std::vector<TypeId>& types = choices_[stretch_of(position)].idling_types;
  if (types.empty()) return;
  const Ticks rise =
      (model_.size() - position) * multipliers_.scale() - multipliers_.slopes[position];
  std::fill_n(scratch_.begin(), cells_, no_path);  // by the cell where idling starts
  for (const TypeId id : types) {
    const JobType& type = model_.types()[id];
    const Time own_cell = type.latest() >> cell_bits_;
    const Ticks length = multipliers_.length(model_, type, position, type.latest()) -
                         multipliers_.of_type[id] + to_go(position + 1, type.max_lag + type.p2);
    out[own_cell] = std::min(out[own_cell], length);
    scratch_[own_cell] = std::min(scratch_[own_cell], length - rise * type.latest());
  }
  Ticks best = no_path;
  for (int cell = 1; cell < cells_; ++cell) {
    best = std::min(best, scratch_[cell - 1]);
    out[cell] = std::min(out[cell], best + rise * (Time{cell} << cell_bits_));
  }
}

Grid::Move Grid::best_move(int position, Time backlog) const {
  const Time low = Time{cell_of(backlog)} << cell_bits_;
  BacklogRange from{low,
                    cell_of(backlog) == top_ ? max_backlog_ : low + (Time{1} << cell_bits_) - 1};
  if (position < std::ssize(known_backlogs_))
    from = {known_backlogs_[position], known_backlogs_[position]};
  const Ticks* const ahead = row(position + 1);
  Move best;
  const std::span<const TypeId> types =
      model_.is_free(position) ? choices_[stretch_of(position)].types : model_.next_types(position);
  for (const TypeId id : types) {
    const JobType& type = model_.types()[id];
    // Arriving in a later cell takes a later departure, which is no shorter.
    for (Time departure = std::clamp(type.release(), from.low, from.high);;) {
      const Ticks length =
          multipliers_.length(model_, type, position, departure) - multipliers_.of_type[id];
      if (length + row_minimum_[position + 1] >= best.to_go) break;
      const Time arrival = type.backlog_after(departure);
      const int cell = cell_of(arrival);
      if (length + ahead[cell] < best.to_go) best = {id, departure, arrival, length + ahead[cell]};
      const Time next = Time{cell + 1} << cell_bits_;
      if (cell == top_ || next > type.backlog_after(from.high)) break;
      departure = next - type.drift();
    }
  }
  return best;
}

PlacementLosses Grid::placement_losses(std::size_t width, const StopCheck& stop) const {
  struct Label {
    Ticks total = no_path;  // of the shortest path through the node
    Time backlog = 0;
  };
  PlacementLosses losses;
  std::vector<Label> labels{{to_go(0, model_.first_backlog()), model_.first_backlog()}};
  for (int position = 0; position < model_.size() && !stop(); ++position) {
    std::vector<Label> next(top_ + 1);
    std::vector<Ticks> through(model_.type_count(), no_path);
    for (const Label& label : labels) {
      const Ticks so_far = label.total - to_go(position, label.backlog);
      for (const TypeId id : model_.next_types(position)) {
        const JobType& type = model_.types()[id];
        const Time arrival = type.backlog_after(label.backlog);
        const Ticks total = so_far + multipliers_.length(model_, type, position, label.backlog) -
                            multipliers_.of_type[id] + to_go(position + 1, arrival);
        through[id] = std::min(through[id], total);
        if (Label& head = next[cell_of(arrival)]; total < head.total) head = {total, arrival};
      }
    }
    std::erase_if(next, [](const Label& label) { return label.total == no_path; });
    std::sort(next.begin(), next.end(), [](Label a, Label b) { return a.total < b.total; });
    next.resize(std::min(next.size(), width));
    labels = std::move(next);
    auto& row = losses.emplace_back();
    for (const Ticks total : through) row.push_back(static_cast<float>(total - labels[0].total));
  }
  return losses;
}

}  // namespace flowlag
