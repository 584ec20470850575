// The public header, over the rest of this folder.
#include <fmt/format.h>

#include "app/checking.hpp"
#include "app/scheduling.hpp"
#include "app/solving.hpp"
#include "flowlag/app.hpp"
#include "io/contents.hpp"
#include "io/files.hpp"
#include "io/option_table.hpp"
#include "io/text.hpp"
#include "model/validation.hpp"
#include "results/result_json.hpp"
#include "results/sequence_text.hpp"
#include "results/summary.hpp"

namespace flowlag::app {

struct Problem::State {
  std::filesystem::path path;
  std::shared_ptr<const Input> input;
  Request request;  // the options that it was read with, and the plan that it was read for
};

struct Plan::State {
  std::filesystem::path path;  // of the jobs
  Planned planned;
  Warnings warnings;
  std::vector<std::string> failures = {};
};

namespace {

void add_flags(Request& request, const Flags& flags, bool (*takes)(const OptionRow&),
               std::string_view function) {
  for (const Flag& flag : flags) {
    const auto option = std::ranges::find_if(all_options(), [&](const OptionRow& row) {
      return row.name == flag.name && !row.has(OptionRow::hidden) && takes(row);
    });
    if (option == all_options().end())
      throw InputError(fmt::format("{} takes no flag {}", function, in_quotes(flag.name)));
    if (option->value_name.empty() && !flag.value.empty())
      throw InputError(fmt::format("{} takes no value", flag.name));
    naming_file(flag.name, [&] { option->set(request, flag.value); });
  }
}

bool is_for_read(const OptionRow& option) {
  return option.is_for_reading() || option.name == "replan";
}

// The file is read already, but the shop may have changed since.
template <OptionRow::Command command>
bool is_for(const OptionRow& option) {
  if (!option.is_for_reading()) return (option.commands & command) != 0;
  return option.has(OptionRow::repeats) &&
         (option.has(OptionRow::of_shop) || option.name == "forget");
}

std::optional<GivenPlan> by_names(const Instance& instance, const Sequence& jobs) {
  if (jobs.empty()) return std::nullopt;
  static_cast<void>(jobs_left_out(instance, jobs, "the order"));  // which checks the indices
  return GivenPlan{.text = "the order", .names = names_of(instance, jobs)};
}

GivenPlan as_given(const Plan& plan) {
  return {"the plan", plan.json()};
}

Plan solve_request(const Problem::State& problem, Request request, const Flags& flags,
                   Options options) {
  if (options.proof != nullptr) throw InputError("give the proof's file as the flag proof");
  const Instance& instance = problem.input->instance;
  request.start = by_names(instance, std::exchange(options.start, {}));
  request.first = by_names(instance, options.first);
  request.last = by_names(instance, options.last);
  request.solving = std::move(options);
  add_flags(request, flags, is_for<OptionRow::solve>, "solve");
  if (problem.request.replan && request.reading.forget != problem.request.reading.forget)
    throw InputError("the problem has the plan's flags already; give forget when you read it");
  Solving solving(Source(problem.input, problem.path), request);
  Plan::State state{problem.path, solving.run(), solving.warnings()};
  const Written written = solving.write(state.planned);
  state.warnings.insert(state.warnings.end(), written.warnings.begin(), written.warnings.end());
  for (const std::system_error& failure : written.failures)
    state.failures.emplace_back(failure.what());
  return Plan(std::make_shared<Plan::State>(std::move(state)));
}

Findings check_given(const Problem::State& problem, const GivenPlan& plan, const Flags& flags) {
  Request request{given_for(*problem.input)};
  add_flags(request, flags, is_for<OptionRow::check>, "check");
  const flowlag::Findings found = flowlag::check(Source(problem.input), plan, request).findings;
  return {in_flags(found.faults),
          in_flags(found.verified),
          in_flags(all_unverified(found)),
          in_flags(found.warnings),
          found.faults.empty() && found.objective && found.certified_bound == found.objective,
          findings_json(found)};
}

}  // namespace

const Instance& Problem::instance() const {
  return state_->input->instance;
}

double Problem::steps_per_unit() const {
  return state_->input->scale.steps_per_unit();
}

std::vector<std::string> Problem::warnings() const {
  return in_flags(state_->input->warnings);
}

std::vector<std::string> Problem::write(const std::filesystem::path& path) const {
  return in_flags(write_jobs(*state_->input, path));
}

Problem Plan::problem() const {
  const auto input = std::make_shared<Input>(without_replanning(*state_->planned.input));
  return Problem(
      std::make_shared<Problem::State>(Problem::State{state_->path, input, {given_for(*input)}}));
}

const Result& Plan::result() const {
  return state_->planned.result;
}

std::vector<std::string> Plan::warnings() const {
  return in_flags(state_->warnings);
}

std::vector<std::string> Plan::failures() const {
  return state_->failures;
}

std::string Plan::json() const {
  const auto& [input, result, occasion] = state_->planned;
  return result_json(*input, result, occasion);
}

std::string Plan::summary() const {
  return collected(
      [&](const Sink& sink) { write_summary(sink, display_name(state_->path), state_->planned); });
}

void Plan::write(const std::filesystem::path& path) const {
  write_plan(state_->planned, path);
}

Problem read(const std::filesystem::path& path, const Flags& flags) {
  Request asked;
  add_flags(asked, flags, is_for_read, "read");
  const auto input = std::make_shared<Input>(Source(path).read(asked));
  Request request{.reading = given_for(*input), .replan = asked.replan};
  request.reading.forget = asked.reading.forget;
  return Problem(std::make_shared<Problem::State>(Problem::State{path, input, std::move(request)}));
}

Plan solve(const Problem& problem, const Flags& flags, Options options) {
  return solve_request(problem.state(), problem.state().request, flags, std::move(options));
}

Plan replan(const Problem& problem, const Plan& old, const std::string& now, const Flags& flags,
            Options options) {
  Request request = problem.state().request;
  request.replan = as_given(old);
  request.reading.now = now;
  return solve_request(problem.state(), std::move(request), flags, std::move(options));
}

Plan schedule(const Problem& problem, const Sequence& order, const std::optional<Plan>& against) {
  const auto& [path, input, request] = problem.state();
  std::optional<flowlag::Plan> other;
  if (against) other = read_plan(as_given(*against), request.reading);
  const GivenPlan own = by_names(input->instance, order).value_or(GivenPlan());
  auto [planned, warnings] = flowlag::schedule(input, read_plan(own, request.reading), other);
  return Plan(
      std::make_shared<Plan::State>(Plan::State{path, std::move(planned), std::move(warnings)}));
}

Findings check(const Problem& problem, const Plan& plan, const Flags& flags) {
  return check_given(problem.state(), as_given(plan), flags);
}

Findings check(const Problem& problem, const std::filesystem::path& plan, const Flags& flags) {
  return check_given(problem.state(), {plan.string()}, flags);
}

}  // namespace flowlag::app
