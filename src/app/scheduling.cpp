#include "app/scheduling.hpp"

#include "heuristics/rules.hpp"
#include "model/book.hpp"
#include "replan/old_plan.hpp"
#include "results/sequence_text.hpp"

namespace flowlag {
namespace {

Planned in_order(std::shared_ptr<const Input> input, const Sequence& sequence) {
  Result result;
  static_cast<Solution&>(result) = evaluate(input->instance, sequence);
  Occasion occasion{.clock = clock_of(*input), .given = true};
  return {std::move(input), std::move(result), std::move(occasion)};
}

}  // namespace

Scheduled schedule(std::shared_ptr<const Input> input, const Plan& order,
                   const std::optional<Plan>& against) {
  const Plan rows = order_for(order, *input);
  const Sequence sequence =
      naming_file("`--sequence`", [&] { return sequence_of(input->instance, names_in(rows)); });
  Scheduled scheduled{in_order(std::move(input), sequence), rows.warnings};
  if (!against) return scheduled;
  Planned& planned = scheduled.planned;
  const Plan other = rows_for(*against, *planned.input);
  scheduled.warnings.insert(scheduled.warnings.end(), other.warnings.begin(), other.warnings.end());
  planned.occasion.changes = changes_since(other, *planned.input, planned.result);
  return scheduled;
}

Scheduled schedule(const Source& source, const Request& request) {
  if (!request.sequence) throw InputError("give the order of the jobs, with `--sequence`");
  const Plan order = read_plan(*request.sequence, request.reading);
  std::optional<Plan> against;
  if (request.against) against = read_plan(*request.against, request.reading);
  return schedule(
      std::make_shared<Input>(source.read_like(against ? *against : order, request.reading)), order,
      against);
}

std::optional<Planned> construct(std::shared_ptr<const Input> input, Rule rule,
                                 const StopCheck& stop) {
  if (!dispatches(rule) && !is_plain(input->instance)) {
    throw InputError(
        "H1 to H6 know only the total completion time, and no weights, dates or rules; for an "
        "order book, take the rule EDD, WSPT or ATC, use solve with `--time-limit 1`, or leave its "
        "columns out with `--ignore`");
  }
  const std::optional<Sequence> sequence = sequence_by(input->instance, rule, stop);
  if (!sequence) return std::nullopt;
  return in_order(std::move(input), *sequence);
}

}  // namespace flowlag
