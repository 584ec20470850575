#include "model/pricer.hpp"

#include <stdexcept>

#include <fmt/format.h>

namespace flowlag {

Pricer::Pricer(const Instance& instance)
    : book_(instance.rules()),
      start_{instance.ready().machine1, instance.ready().machine2},
      plain_sum_(book_.always_open() && book_.objective() == Objective::completion),
      timeless_(plain_sum_ || (book_.always_open() && book_.objective() == Objective::makespan)),
      seen_(instance.size()) {
  jobs_.reserve(instance.size());
  for (const Job& job : instance.jobs()) {
    jobs_.push_back(order_of(job, instance.lags()));
    timeless_ = timeless_ && job.release <= start_.machine1;
  }
}

void Pricer::refuse(__int128 index) const {
  throw std::invalid_argument(
      index < 0 || index >= std::ssize(jobs_)
          ? fmt::format("there is no job with index {}; they count from 0 to {}", index,
                        jobs_.size() - 1)
          : fmt::format("the job with index {} is in the order twice", index));
}

// From the last position to the first. An insertion soon meets a state that a later one had at the
// same place, or that state delayed, and the rest is then known.
std::span<const Time> Pricer::insertion_costs(std::span<const std::int64_t> order,
                                              std::int64_t job) {
  ++call_;
  const Order& inserted = take(job);
  const std::size_t size = order.size();
  prefixes_.assign(size + 1, start_);
  costs_.assign(size + 1, 0);
  suffixes_.resize(size + 1);
  for (std::size_t at = 0; at < size; ++at)
    costs_[at + 1] = costs_[at] + append(take(order[at]), prefixes_[at + 1] = prefixes_[at]);
  for (std::size_t position = size + 1; position-- > 0;) {
    suffixes_[position].weight =
        position == size || !plain_sum_
            ? static_cast<Time>(!plain_sum_)
            : suffixes_[position + 1].weight + jobs_[order[position]].weight;
    Ends free = prefixes_[position];
    costs_[position] += append(inserted, free);
    std::size_t at = position;
    Time rest = 0;
    for (;; ++at) {
      Suffix& known = suffixes_[at];
      const Time delay = timeless_ ? free.machine1 - known.free.machine1 : 0;
      if (at == size) {
        rest = final_cost(free, true);
        break;
      }
      if (at > position && free == Ends{known.free.machine1 + delay, known.free.machine2 + delay}) {
        rest = known.cost + delay * known.weight;
        break;
      }
      known.free = free;
      known.cost = append(jobs_[order[at]], free);
    }
    while (at-- > position) rest = suffixes_[at].cost += rest;
    costs_[position] += rest;
  }
  return costs_;
}

Time cost(const Instance& instance, std::span<const JobId> order) {
  return Pricer(instance).cost(order);
}

std::vector<Time> insertion_costs(const Instance& instance, std::span<const JobId> order,
                                  JobId job) {
  Pricer pricer(instance);
  const std::span<const Time> costs =
      pricer.insertion_costs(std::vector<std::int64_t>(order.begin(), order.end()), job);
  return {costs.begin(), costs.end()};
}

}  // namespace flowlag
