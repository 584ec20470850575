#include "study/known.hpp"

#include <numeric>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/text.hpp"
#include "model/book.hpp"
#include "model/validation.hpp"
#include "results/sequence_text.hpp"
#include "study/generator.hpp"

namespace flowlag {
namespace {

#include "paper_tables.inc"

// All that counts of the plain problem's jobs, in a fixed order.
struct SortedJobs {
  SortedJobs(const Instance& instance, LagKind lags) : ids(instance.size()) {
    const auto order = [&](JobId id) {
      Order job = order_of(instance.jobs()[id], lags);
      job.due = unbounded;
      job.release = 0;
      return job;
    };
    std::iota(ids.begin(), ids.end(), 0);
    std::ranges::stable_sort(ids, {}, order);
    for (const JobId id : ids) jobs.push_back(order(id));
  }

  Sequence ids;
  std::vector<Order> jobs;
};

// The cells of an instance's row: name, objective, lower_bound, status, sequence and more.
std::vector<std::string_view> paper_row(LagKind lags, const std::string& name) {
  std::string_view rest = lags == LagKind::min ? paper_min : paper_exact;
  rest.remove_prefix(rest.find('\n' + name + ',') + 1);
  return words_of(rest.substr(0, rest.find('\n')), ",");
}

Known known_of(const RunTable& table, const RunRow& row, const Input& input) {
  const Scale scale = input.objective_scale();
  const std::optional<Decimal> objective = table.number(row.objective, scale);
  const std::optional<Decimal> bound = table.number(row.lower_bound, scale);
  if (row.sequence.empty() || !objective || !bound)
    throw InputError("a known row needs an objective, a lower_bound and a sequence");
  const Solution best = evaluate(input.instance, sequence_of(input.instance, row.sequence));
  if (scale.value(best.objective) != *objective || !broken_rules(input.instance, best).empty())
    throw InputError(fmt::format("the sequence is no plan that costs {} here", row.objective));
  if (*bound > *objective || *bound < 0)
    throw InputError("the lower_bound is not between 0 and the objective");
  return {best, static_cast<Time>(*bound / scale.step()), table.source()};
}

}  // namespace

// Drawing the instances of one size again is quicker than any index of them would be to build.
std::optional<Known> best_known(const Input& input) {
  const Instance& instance = input.instance;
  const auto size = static_cast<int>(instance.size());
  if (!is_plain(instance) || instance.ready() != Ready{} || input.objective_scale() != Scale{} ||
      std::ranges::count(paper_sizes, size) == 0)
    return std::nullopt;
  const SortedJobs asked(instance, instance.lags());
  const LagKind lags = asked.jobs[0].max_lag == unbounded ? LagKind::min : LagKind::exact;
  const auto work = [](const Instance& jobs) {
    return std::transform_reduce(jobs.jobs().begin(), jobs.jobs().end(), Time{0}, std::plus(),
                                 [](const Job& job) { return job.p1; });
  };
  std::optional<Known> known;
  generate_each({.paper = true, .sizes = {size}}, [&](const std::string& name, const Input& drawn) {
    if (work(drawn.instance) != work(instance)) return;
    const SortedJobs content(drawn.instance, lags);
    if (content.jobs != asked.jobs) return;
    Sequence same(size);
    for (int rank = 0; rank < size; ++rank) same[content.ids[rank]] = asked.ids[rank];
    const std::vector<std::string_view> cells = paper_row(lags, name);
    Sequence sequence = sequence_of(drawn.instance, split_names(cells[4]));
    for (JobId& job : sequence) job = same[job];
    known = {evaluate(instance, sequence), std::stoll(std::string(cells[2])),
             std::string(own_table)};
  });
  return known;
}

std::optional<Known> best_known(const RunTable& table, const Item& item, const Input& input,
                                Notes& notes) {
  std::optional<Known> known;
  for (const RunRow& row : table.rows_of(item)) {
    if (!row.lags.empty() && row.lags != name_of(input.instance.lags())) continue;
    try {
      const Known next = known_of(table, row, input);
      if (!known || next.lower_bound > known->lower_bound) known = next;
    } catch (const std::invalid_argument& error) {
      notes.warnings.push_back(
          table.at(row.line, fmt::format("{}, so the row is not used", error.what())));
    }
  }
  return known;
}

}  // namespace flowlag
