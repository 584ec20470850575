#include "model/model.hpp"

#include <numeric>
#include <stdexcept>
#include <tuple>

#include <fmt/format.h>

#include "model/validation.hpp"

namespace flowlag {

Model::Model(const Instance& instance, const Sequence& first, const Sequence& last)
    : Reduction(instance),
      size_(static_cast<int>(instance.size())),
      first_free_(static_cast<int>(first.size())),
      end_free_(size_ - static_cast<int>(last.size())) {
  Time longest = 0;
  Time work = 1;
  for (const Job& job : instance.jobs()) {
    const JobTimes& times = jobs_.emplace_back(times_of(job));
    longest = std::max(longest, times.release() + times.p2);
    work += times.p1 + times.p2;
  }
  most_cost_per_job_ = 2 * (longest + 1 + first_backlog() / size_) * size_;
  mean_operation_ = static_cast<double>(work) / (2 * size_);
  fix(instance, first, last);
  if (is_plain(instance)) {
    group_into_types(instance, {});
  } else {
    read_book(instance);
  }
}

void Model::read_book(const Instance& instance) {
  book_.emplace(instance.rules());
  if (free_jobs() == 0) first_free_ = end_free_ = size_;  // as a proof's checker sees it
  std::vector<Order> orders;
  for (const Job& job : instance.jobs()) orders.push_back(order_of(job, instance.lags()));
  group_into_types(instance, orders);
  for (const JobType& type : types_) orders_.push_back(orders[slots_[type.first_slot]]);

  const auto [ready1, ready2] = instance.ready();
  start_ = {0, ready2 - ready1, ready1};
  const Time end = horizon(instance);
  most_cost_per_job_ = 1;
  for (JobId id = 0; id < size_; ++id)
    most_cost_per_job_ += book_->cost(order(type_of(id)), end, id == 0);

  const Objective objective = book_->objective();
  const bool grows_with_delay =
      objective == Objective::completion || objective == Objective::tardiness;
  has_deadlines_ =
      std::ranges::any_of(orders_, [](const Order& job) { return job.deadline != unbounded; });
  breaks_ties_ = objective != Objective::completion;
  delays_have_a_price_ = book_->always_open() && grows_with_delay && !has_deadlines_;
  read_precedences(instance);
}

void Model::read_precedences(const Instance& instance) {
  precedences_ = instance.rules().before;
  if (precedences_.empty()) return;
  predecessors_.resize(types_.size());
  has_successors_.resize(types_.size());
  for (const auto& [earlier, later] : precedences_) {
    predecessors_[type_of(later)].push_back(type_of(earlier));
    has_successors_[type_of(earlier)] = true;
  }
  const Sequence order = repaired(fixed_order_);
  for (int position = 0; position < size_; ++position) {
    if (is_free(position) || order[position] == fixed_order_[position]) continue;
    throw std::invalid_argument(
        fmt::format("the precedences do not allow job {} to be fixed at position {}",
                    instance.jobs()[fixed_order_[position]].name, position + 1));
  }
}

void Model::fix(const Instance& instance, const Sequence& first, const Sequence& last) {
  fixed_order_ = first;
  fixed_order_.insert(fixed_order_.end(), last.begin(), last.end());
  const Sequence others = jobs_left_out(instance, fixed_order_, "first and last");
  fixed_order_.insert(fixed_order_.begin() + first_free_, others.begin(), others.end());
}

// Jobs with different setups on machine 2 stay apart, as they do for a proof's checker.
void Model::group_into_types(const Instance& instance, std::span<const Order> orders) {
  std::vector<int> place(size_);  // the same for all free jobs without a precedence
  for (int position = 0; position < size_; ++position)
    place[fixed_order_[position]] = is_free(position) ? size_ : position;
  for (const auto& [earlier, later] : instance.rules().before) {
    for (const JobId id : {earlier, later}) place[id] += place[id] == size_ ? 1 + id : 0;
  }
  slots_.resize(size_);
  type_of_.resize(size_);
  std::iota(slots_.begin(), slots_.end(), 0);
  const auto key = [&](JobId id) {
    return std::tuple(job(id).release(), job(id).p1, job(id).p2, job(id).max_lag,
                      instance.jobs()[id].setup2, place[id], orders.empty() ? Order() : orders[id]);
  };
  std::ranges::stable_sort(slots_, {}, key);
  for (int slot = 0; slot < size_; ++slot) {
    if (slot == 0 || key(slots_[slot]) != key(slots_[slot - 1])) {
      if (place[slots_[slot]] >= size_) free_types_.push_back(type_count());
      types_.push_back({job(slots_[slot]), 0, slot});
    }
    ++types_.back().count;
    type_of_[slots_[slot]] = type_count() - 1;
  }
}

Sequence Model::sequence_of(std::span<const TypeId> order) const {
  std::vector<int> taken(types_.size());
  Sequence sequence;
  sequence.reserve(order.size());
  for (const TypeId type : order) {
    sequence.push_back(slots_[types_[type].first_slot + taken[type]++]);
  }
  return sequence;
}

[[gnu::flatten]] bool Model::swaps(Ends free, TypeId first, TypeId second) const {
  if (!fits(first, first_free_) || !fits(second, first_free_) ||
      std::ranges::count(predecessors(second), first) > 0)
    return false;
  const auto both = [&](TypeId one, TypeId two) {
    return append(append_order(free, one, -1), two, -1);
  };
  const State kept = both(first, second);
  const State swapped = both(second, first);
  return swapped.cost < most_cost_per_job_ && dominates_by_ends(swapped, kept) &&
         std::tuple(swapped.cost, order(second).due, second) <
             std::tuple(kept.cost, order(first).due, first);
}

Time Model::tie_cost(const Sequence& sequence) const {
  if (!breaks_ties_) return 0;
  Time total = 0;
  State state = start();
  for (int position = 0; position < size_; ++position) {
    state = append(state, type_of(sequence[position]), position);
    total += state.ends().machine2;
  }
  return total;
}

bool Model::precedes_any(JobId job, std::span<const JobId> others) const {
  return !precedences_.empty() && has_successors_[type_of(job)] &&
         std::ranges::any_of(others, [&](JobId other) { return follows_any(other, {&job, 1}); });
}

bool Model::follows_any(JobId job, std::span<const JobId> others) const {
  return std::ranges::any_of(predecessors(type_of(job)), [&](TypeId earlier) {
    return std::ranges::count(others, slots_[types_[earlier].first_slot]) > 0;
  });
}

Sequence Model::repaired(const Sequence& sequence) const {
  return keeping_precedences(sequence, precedences_);
}

Sequence Model::sorted_by(const std::function<Time(JobId)>& key) const {
  Sequence sequence = fixed_order_;
  const std::span<JobId> jobs = std::span(sequence).subspan(first_free_, free_jobs());
  std::vector<std::pair<Time, JobId>> keyed;
  for (const JobId id : jobs) keyed.emplace_back(key(id), id);
  std::ranges::sort(keyed);
  std::ranges::transform(keyed, jobs.begin(), &std::pair<Time, JobId>::second);
  return sequence;
}

}  // namespace flowlag
