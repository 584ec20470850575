#include "solver/loop.hpp"

#include <fmt/format.h>

#include "solver/checkpoint.hpp"
#include "solver/known_solution.hpp"
#include "system/tasks.hpp"

namespace flowlag {
namespace {

// The effort that a step can do in so many seconds, going by its last turn.
Effort effort_within(double seconds, const StepRecord& record, const Workspace& workspace) {
  const bool timed = record.seconds > 0;
  const double per_second = timed ? record.effort / record.seconds
                                  : workspace.threads / workspace.parameters.efforts.seconds;
  return seconds * per_second;
}

// Effort is counted, and time matters only where a turn would run into the limit. So this cuts the
// bids down to the time that is left, and withdraws the refinements that would end too late.
//
// Potentials raise the bound only through a search. Once it is too late to refine them further,
// that search gets a last turn, with the subproblem's share of the time. That turn is returned.
std::optional<Choice> mind_the_time(const Workspace& workspace, const Open& open,
                                    const Standing& standing, std::span<std::optional<Bid>> bids) {
  const double seconds_left = workspace.monitor.seconds_left();
  if (!open.network || std::isinf(seconds_left)) return std::nullopt;
  const double seconds_to_refine = open.had_last_turn ? 0 : workspace.seconds_to_refine(open);
  bool a_refinement_fits = false;
  bool time_is_short = seconds_to_refine <= 0;
  for (std::size_t step = 0; step < bids.size(); ++step) {  // the refinements come first
    if (!bids[step]) continue;
    Bid& bid = *bids[step];
    const bool last_turn =
        bid.wants_last_turn && !open.had_last_turn && time_is_short && !a_refinement_fits;
    const bool must_leave_time =
        bid.kind == Kind::refines || (bid.kind == Kind::improves && seconds_to_refine > 0);
    double seconds = must_leave_time ? seconds_to_refine : seconds_left;
    if (last_turn) seconds /= workspace.open;

    const StepRecord& record = open.records[step];
    const Effort fitting = effort_within(seconds, record, workspace);
    if (!fit_to_time(bid, record, fitting, standing, workspace.parameters.bids)) {
      bids[step].reset();
      time_is_short = true;
    } else if (last_turn) {
      return Choice{step, bid.most_effort};
    } else if (bid.kind == Kind::refines) {
      a_refinement_fits = true;
    }
  }
  return std::nullopt;
}

// See `Parameters::random_steps`.
Bid random_bid(const Bid& bid, Random& random) {
  return {.kind = bid.kind,
          .outlook = {.persistence = 1e-9, .least = std::max(0.1, random.fraction())},
          .least_effort = 1,
          .most_effort = bid.most_effort};
}

Choice next_step(const Workspace& workspace, Open& open) {
  Random random(workspace.options.seed + static_cast<std::uint64_t>(open.spent));
  std::vector<std::optional<Bid>> bids;
  for (const std::unique_ptr<Step>& step : open.steps) {
    std::optional<Bid> bid = step->bid(workspace, open);
    if (bid && workspace.parameters.random_steps) bid = random_bid(*bid, random);
    bids.push_back(bid);
  }
  const Standing standing{.lower_bound = static_cast<double>(open.lower_bound),
                          .cutoff = static_cast<double>(workspace.monitor.cutoff()),
                          .stage = open.stage(),
                          .search = open.search.effort,
                          .spent = open.spent};
  if (const std::optional<Choice> last_turn = mind_the_time(workspace, open, standing, bids)) {
    open.had_last_turn = true;
    return *last_turn;
  }
  return choose(bids, open.records, standing, workspace.parameters.bids);
}

// Returns the turn's effort.
Effort take_turn(const Workspace& workspace, Open& open) {
  const Monitor& monitor = workspace.monitor;
  const bool cutoff_has_fallen = open.network && open.network->ceiling > monitor.cutoff();
  if (cutoff_has_fallen) settle(workspace, open);
  if (workspace.stopped() || open.lower_bound >= monitor.cutoff()) return 0;

  const auto [index, effort] = next_step(workspace, open);
  Step& step = *open.steps[index];
  open.cause = step.name();
  const double started = monitor.seconds();
  open.report = step.run(workspace, open, effort);
  // Turns that a time limit has shaped would mislead a later run from a checkpoint.
  if (open.had_last_turn) return effort;

  StepRecord& record = open.records[index];
  record = {.effort = effort,
            .spent = record.spent + effort,
            .gain = open.report.gain,
            .stage = open.stage(),
            .seconds = monitor.seconds() - started};
  open.spent += effort;
  return effort;
}

// A part of a subproblem that a turn of so much effort has divided. It has a smaller gap, so its
// steps take their last turns again, or cheaper ones.
Open open_part(Subproblem part, const Open& whole, Effort effort, Steps steps) {
  Open open{std::move(part), std::move(steps), whole.records, whole.spent, whole.cause};
  for (StepRecord& record : open.records)
    record = {
        .effort = std::min(record.effort, effort), .gain = record.gain, .stage = record.stage};
  return open;
}

// What is left of a subproblem after one turn.
std::vector<Open> advance(const Workspace& workspace, Open open, const StepMaker& make_steps) {
  const Sequence& known = workspace.parameters.known_solution;
  const auto holds_known = [&](const Open& one) { return may_hold_known_solution(workspace, one); };
  const bool held_known = !known.empty() && holds_known(open);

  const Effort effort = take_turn(workspace, open);
  std::vector<Open> left;
  left.reserve(open.report.parts.size());
  for (Subproblem& part : open.report.parts) {
    left.push_back(
        open_part(std::move(part), open, effort, make_steps(workspace.parameters.techniques)));
  }
  if (left.empty()) left.push_back(std::move(open));
  for (Open& part : left) part.derivation.reach(part.lower_bound);

  const bool must_hold_known =
      held_known && workspace.model.after(known).cost < workspace.monitor.cutoff();
  if (must_hold_known && std::ranges::none_of(left, holds_known))
    throw std::logic_error(fmt::format("the known solution is lost by {}", left[0].cause));
  return left;
}

// Drops the subproblems that are closed, and reports the least bound of the others.
void update_bound(const Workspace& workspace, std::vector<Open>& open, std::string_view cause) {
  Time bound = workspace.monitor.cutoff();
  // A turn that was cut short is not worth a checkpoint.
  Checkpoint* const checkpoint = workspace.monitor.interrupted() ? nullptr : workspace.checkpoint;
  if (checkpoint != nullptr) checkpoint->note(open, bound);
  const auto is_closed = [&](const Open& one) { return one.lower_bound >= bound; };
  if (workspace.proof != nullptr) {
    std::vector<Derivation> still_open;
    for (const Open& one : open)
      is_closed(one) ? workspace.proof->leaf(one.derivation) : still_open.push_back(one.derivation);
    workspace.proof->leave_open(std::move(still_open));
  }
  std::erase_if(open, is_closed);
  for (const Open& one : open) bound = std::min(bound, one.lower_bound);
  workspace.monitor.raise_bound(bound, cause);
  if (checkpoint != nullptr) checkpoint->save_with_proof_if_due(workspace.monitor);
}

Open whole_instance(const Workspace& workspace, const StepMaker& make_steps) {
  Open whole{{}, make_steps(workspace.parameters.techniques)};
  whole.lower_bound = workspace.monitor.lower_bound();
  whole.relaxation = static_cast<double>(whole.lower_bound);
  whole.derivation.reach(whole.lower_bound);
  const bool has_known = !workspace.parameters.known_solution.empty();
  if (has_known && !may_hold_known_solution(workspace, whole))
    throw std::logic_error("the known solution is lost at the root");
  return whole;
}

// Puts the subproblems first whose turn it is, and gives each its share of the memory. Returns how
// many they are.
int plan_round(Workspace& workspace, std::vector<Open>& open, bool one_at_a_time, int round) {
  const double free_bytes = workspace.memory.network - network_bytes(open);
  // The weakest go first, as they hold the bound down. Once memory is short they take turns with
  // the strongest, which is soon finished, until it is time for the last searches.
  const bool crowded = free_bytes < workspace.memory.network / 2;
  const double last_share = workspace.parameters.bids.last_share;
  const bool strongest =
      crowded && round % 2 == 0 && workspace.monitor.seconds_left(1 - 2 * last_share) > 0;
  std::ranges::stable_sort(
      open, {}, [&](const Open& one) { return strongest ? -one.lower_bound : one.lower_bound; });
  const int count =
      crowded || one_at_a_time ? 1 : std::min(static_cast<int>(open.size()), workspace.threads);
  workspace.shares = count;
  workspace.open = static_cast<double>(open.size());
  workspace.network_bytes = free_bytes / count;
  return count;
}

}  // namespace

double network_bytes(std::span<const Open> open) {
  double bytes = 0;
  for (const Open& one : open) bytes += one.network ? one.network->bytes() : 0;
  return bytes;
}

void close_gap(Workspace workspace, const StepMaker& make_steps) {
  std::vector<Open> open;
  open.push_back(whole_instance(workspace, make_steps));
  if (workspace.checkpoint) {
    open = workspace.checkpoint->replay(workspace, std::move(open[0]), make_steps);
    if (workspace.stopped()) return;
    update_bound(workspace, open, "checkpoint");
  }
  bool short_of_memory = false;  // once a step has been, each gets all of it
  for (int round = 0; !workspace.stopped(); ++round) {
    const int count = plan_round(workspace, open, short_of_memory, round);
    // Each step is parallel within, so a thread that has finished its own helps with the others.
    std::vector<std::vector<Open>> left(count);
    for_each_task(count, [&](int index) {
      left[index] = advance(workspace, std::move(open[index]), make_steps);
    });
    const std::string_view cause = left[0][0].cause;
    open.erase(open.begin(), open.begin() + count);
    for (std::vector<Open>& parts : left) std::ranges::move(parts, std::back_inserter(open));
    for (const Open& one : open) short_of_memory = short_of_memory || one.report.short_of_memory;
    update_bound(workspace, open, cause);
  }
}

}  // namespace flowlag
