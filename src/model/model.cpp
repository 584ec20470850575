#include "model/model.hpp"

#include <numeric>
#include <tuple>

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
  group_into_types(instance);
}

void Model::fix(const Instance& instance, const Sequence& first, const Sequence& last) {
  fixed_order_ = first;
  fixed_order_.insert(fixed_order_.end(), last.begin(), last.end());
  const Sequence others = jobs_left_out(instance, fixed_order_, "first and last");
  fixed_order_.insert(fixed_order_.begin() + first_free_, others.begin(), others.end());
}

// Jobs with different setups on machine 2 stay apart, as they do for a proof's checker.
void Model::group_into_types(const Instance& instance) {
  std::vector<int> place(size_);  // the same for all free jobs
  for (int position = 0; position < size_; ++position)
    place[fixed_order_[position]] = is_free(position) ? size_ : position;
  slots_.resize(size_);
  type_of_.resize(size_);
  std::iota(slots_.begin(), slots_.end(), 0);
  const auto key = [&](JobId id) {
    return std::tuple(job(id).release(), job(id).p1, job(id).p2, job(id).max_lag,
                      instance.jobs()[id].setup2, place[id]);
  };
  std::ranges::stable_sort(slots_, {}, key);
  for (int slot = 0; slot < size_; ++slot) {
    if (slot == 0 || key(slots_[slot]) != key(slots_[slot - 1])) {
      if (place[slots_[slot]] == size_) free_types_.push_back(type_count());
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
