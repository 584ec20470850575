#include "replan/orders.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/text.hpp"
#include "model/pricer.hpp"
#include "model/validation.hpp"
#include "replan/old_plan.hpp"
#include "results/sequence_text.hpp"

namespace flowlag {
namespace {

// In jobs timed, at worst. So much takes about a second.
constexpr double most_insertions = 1e8;

std::span<const Time> costs_of(Pricer& pricer, const Sequence& order, JobId job) {
  return pricer.insertion_costs(std::vector<std::int64_t>(order.begin(), order.end()), job);
}

}  // namespace

Sequence completed(const Instance& instance, Sequence order, const Options& options) {
  Sequence missing = jobs_left_out(instance, order, "the sequence");
  if (missing.empty()) return order;
  for (const Sequence* const fixed : {&options.first, &options.last}) {
    for (const JobId job : *fixed) std::erase(order, job), std::erase(missing, job);
  }
  order.insert(order.begin(), options.first.begin(), options.first.end());
  order.insert(order.end(), options.last.begin(), options.last.end());
  const auto first = std::ssize(options.first);
  const auto last = std::ssize(options.last);
  if (static_cast<double>(missing.size()) * std::pow(instance.size(), 2) / 2 > most_insertions) {
    order.insert(order.end() - last, missing.begin(), missing.end());
    return order;
  }
  Pricer pricer(instance);
  for (const JobId job : missing) {
    const std::span<const Time> costs = costs_of(pricer, order, job);
    const auto best = std::min_element(costs.rbegin() + last, costs.rend() - first);
    order.insert(order.begin() + (costs.rend() - best - 1), job);
  }
  return order;
}

Sequence start_from(const Instance& instance, const std::vector<std::string>& names,
                    const Options& options, std::string& warning) {
  Plan plan;
  for (const std::string& name : names) plan.rows.push_back({name});
  Sequence order = jobs_of(plan, instance);
  const auto stranger = std::ranges::find(order, -1) - order.begin();
  const std::size_t others = std::erase(order, -1);
  if (order.empty()) return sequence_of(instance, names);  // which says what is wrong
  const Sequence missing = jobs_left_out(instance, order, "the sequence");
  warning.clear();
  if (!missing.empty()) {
    warning =
        fmt::format("it lacks {} of the {} jobs, such as {}, and those are put in", missing.size(),
                    instance.size(), in_quotes(instance.jobs()[missing[0]].name));
  }
  if (others > 0) {
    warning +=
        fmt::format("{}it has {} that the instance has not, such as {}, and those are left out",
                    missing.empty() ? "" : "; ", others, in_quotes(names[stranger]));
  }
  return completed(instance, order, options);
}

}  // namespace flowlag
