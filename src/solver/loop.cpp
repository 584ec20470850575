#include "solver/loop.hpp"

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include "solver/checkpoint.hpp"
#include "solver/known_solution.hpp"

namespace flowlag {
namespace {

// Effort is counted, and time matters only where a turn would run into the limit. The last of it
// goes to the search that turns the potentials into a bound, on each open subproblem.
std::optional<Choice> mind_the_time(const Workspace& workspace, Open& open,
                                    const Standing& standing, std::span<std::optional<Bid>> bids) {
  const Parameters& parameters = workspace.parameters;
  const double left = workspace.monitor.seconds_left();
  if (!open.network || std::isinf(left)) return std::nullopt;
  const double early = open.cashed_in ? 0 : workspace.seconds_to_refine(open);
  const auto effort_in = [&](double seconds, const StepRecord& record) {
    return seconds * (record.seconds > 0 ? record.effort / record.seconds
                                         : workspace.threads / parameters.efforts.seconds);
  };
  bool refinable = false;
  bool too_late = early <= 0;
  for (std::size_t step = 0; step < bids.size(); ++step) {  // the refinements come first
    std::optional<Bid>& bid = bids[step];
    if (!bid) continue;
    const StepRecord& record = open.records[step];
    const bool last = bid->cashes_in && !open.cashed_in && too_late && !refinable;
    const bool ends_early =
        bid->kind == Kind::refines || (bid->kind == Kind::improves && early > 0);
    const double seconds = ends_early ? early : left / (last ? workspace.open : 1);
    if (fit_to_time(*bid, record, effort_in(seconds, record), standing, parameters.bids)) {
      refinable = refinable || bid->kind == Kind::refines;
    } else {
      too_late = true;
      bid.reset();
    }
    open.cashed_in = open.cashed_in || last;
    if (last) return Choice{step, bid->most_effort};
  }
  return std::nullopt;
}

Choice next_step(const Workspace& workspace, Open& open) {
  Random random(workspace.options.seed + static_cast<std::uint64_t>(open.spent));
  std::vector<std::optional<Bid>> bids;
  for (const std::unique_ptr<Step>& step : open.steps) {
    std::optional<Bid>& bid = bids.emplace_back(step->bid(workspace, open));
    if (bid && workspace.parameters.random_steps)
      bid = {bid->kind, {0, 1e-9, std::max(0.1, random.fraction())}, 0, 0, 1, bid->most_effort};
  }
  const Standing standing{static_cast<double>(open.lower_bound),
                          static_cast<double>(workspace.monitor.cutoff()), open.stage(),
                          open.search.effort, open.spent};
  if (const std::optional<Choice> last = mind_the_time(workspace, open, standing, bids))
    return *last;
  return choose(bids, open.records, standing, workspace.parameters.bids);
}

// One turn. Returns its effort.
Effort take_turn(const Workspace& workspace, Open& open) {
  if (open.network && open.network->ceiling > workspace.monitor.cutoff()) settle(workspace, open);
  if (workspace.stopped() || open.lower_bound >= workspace.monitor.cutoff()) return 0;
  const auto [index, effort] = next_step(workspace, open);
  open.cause = open.steps[index]->name();
  const double started = workspace.monitor.seconds();
  open.report = open.steps[index]->run(workspace, open, effort);
  if (open.cashed_in) return effort;  // such turns say nothing of those of a later run
  open.records[index] = {effort, open.records[index].spent + effort, open.report.gain, open.stage(),
                         workspace.monitor.seconds() - started};
  open.spent += effort;
  return effort;
}

// What is left of a subproblem after one turn.
std::vector<Open> advance(const Workspace& workspace, Open open, const StepMaker& make_steps) {
  const Sequence& known = workspace.parameters.known_solution;
  const bool held = !known.empty() && may_hold_known_solution(workspace, open);
  const Effort effort = take_turn(workspace, open);
  std::vector<Open> left;
  for (Subproblem& part : open.report.parts) {
    left.push_back({std::move(part), make_steps(workspace.parameters.techniques), open.records,
                    open.spent, open.cause});
    // A part has a smaller gap, so its steps take their last turns again, or cheaper ones.
    for (StepRecord& record : left.back().records)
      record = {std::min(record.effort, effort), 0, record.gain, record.stage};
  }
  if (left.empty()) left.push_back(std::move(open));
  for (Open& part : left) part.derivation.reach(part.lower_bound);
  const auto holds = [&](const Open& part) { return may_hold_known_solution(workspace, part); };
  if (held && workspace.model.after(known).cost < workspace.monitor.cutoff() &&
      std::ranges::none_of(left, holds))
    throw std::logic_error(fmt::format("the known solution is lost by {}", left[0].cause));
  return left;
}

// Those with at least this bound become leaves of the proof.
void drop_from(std::vector<Open>& open, Time bound, ProofLog* proof) {
  std::erase_if(open, [&](const Subproblem& subproblem) {
    if (proof != nullptr && subproblem.lower_bound >= bound) proof->leaf(subproblem.derivation);
    return subproblem.lower_bound >= bound;
  });
}

// A turn that was cut short is not worth a checkpoint.
void take_stock(const Workspace& workspace, std::vector<Open>& open, std::string_view cause) {
  Time bound = workspace.monitor.cutoff();
  if (workspace.checkpoint && !workspace.monitor.interrupted())
    workspace.checkpoint->note(open, bound, workspace.monitor);
  drop_from(open, bound, workspace.proof);
  for (const Open& one : open) bound = std::min(bound, one.lower_bound);
  workspace.monitor.raise_bound(bound, cause);
}

}  // namespace

void close_gap(Workspace workspace, const StepMaker& make_steps) {
  Monitor& monitor = workspace.monitor;
  std::vector<Open> open;
  open.push_back({{}, make_steps(workspace.parameters.techniques)});
  open[0].lower_bound = monitor.lower_bound();
  open[0].relaxation = static_cast<double>(open[0].lower_bound);
  open[0].derivation.reach(open[0].lower_bound);
  if (!workspace.parameters.known_solution.empty() && !may_hold_known_solution(workspace, open[0]))
    throw std::logic_error("the known solution is lost at the root");
  if (workspace.checkpoint) {
    open = workspace.checkpoint->replay(workspace, std::move(open[0]), make_steps);
    if (workspace.stopped()) return;
    take_stock(workspace, open, "checkpoint");
  }
  for (bool cramped = false; !monitor.done();) {
    double free_bytes = workspace.memory.network;
    for (const Open& one : open) free_bytes -= one.network ? one.network->bytes() : 0;
    // The weakest go first while memory is plentiful; then the strongest, which is soon finished.
    const bool crowded = free_bytes < workspace.memory.network / 2;
    std::ranges::stable_sort(
        open, {}, [&](const Open& one) { return crowded ? -one.lower_bound : one.lower_bound; });

    // Each step is parallel within, so a thread that has finished its own helps with the others.
    const int count =
        crowded || cramped ? 1 : std::min(static_cast<int>(open.size()), workspace.threads);
    workspace.shares = count;
    workspace.open = static_cast<double>(open.size());
    workspace.network_bytes = free_bytes / count;
    std::vector<std::vector<Open>> left(count);
    tbb::parallel_for(0, count, [&](int index) {
      left[index] = advance(workspace, std::move(open[index]), make_steps);
    });
    const std::string_view cause = left[0][0].cause;
    open.erase(open.begin(), open.begin() + count);
    for (std::vector<Open>& parts : left) std::ranges::move(parts, std::back_inserter(open));
    for (const Open& one : open) cramped = cramped || one.report.cramped;
    take_stock(workspace, open, cause);
  }
  drop_from(open, -unbounded, workspace.proof);
}

}  // namespace flowlag
