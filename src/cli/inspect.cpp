// The commands that only print something about an instance: heuristic, bound and convert.
#include <algorithm>
#include <chrono>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "app/outputs.hpp"
#include "app/scheduling.hpp"
#include "app/start.hpp"
#include "cli/console.hpp"
#include "heuristics/rules.hpp"
#include "io/escape.hpp"
#include "io/instance_csv.hpp"
#include "io/option_record.hpp"
#include "model/book.hpp"
#include "model/validation.hpp"
#include "results/figures.hpp"
#include "results/result_json.hpp"
#include "results/sequence_text.hpp"
#include "results/summary.hpp"
#include "solver/solve.hpp"
#include "system/process.hpp"

namespace flowlag::cli {
namespace {

// Says after a while that the command is at work, and how to end it.
class Stopwatch {
 public:
  explicit Stopwatch(const Options& limits) : limit_(limits.time_limit) { check_options(limits); }

  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
  }

  bool is_over(std::string_view work) {
    const double now = seconds();
    if (now >= next_ && line_) {
      next_ = now + (line_->live() ? 0.2 : 10);
      line_->show(fmt::format("{:6.1f} s  {}; Ctrl-C or --time-limit ends it", now, work));
    }
    return signals_caught() > 0 || (limit_ && now > *limit_);
  }

  void finish() { line_.reset(); }

 private:
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  std::optional<double> limit_;
  std::optional<StatusLine> line_{std::in_place};
  double next_ = 2;
};

Input load(const Source& source, const Request& request) {
  Input input = source.read(request.reading);
  warn(input.warnings);
  return input;
}

// The members that say which problem was meant.
std::string problem_json(const Input& input) {
  return fmt::format(R"("lags": "{}"{}{})", name_of(input.instance.lags()),
                     input.instance.ready() == Ready{} ? "" : R"(, "ready": )" + ready_json(input),
                     input.book ? R"(, "book": )" + book_record(input.asked) : "");
}

}  // namespace

Status heuristic(const Arguments& arguments, std::vector<Rule> rules) {
  Stopwatch watch(arguments.request.solving);
  const Source source(arguments.file);
  const auto jobs = std::make_shared<const Input>(load(source, arguments.request));
  const Input& input = *jobs;
  if (rules.empty() && is_plain(input.instance))
    rules.assign(insertion_rules.begin(), insertion_rules.end());
  if (rules.empty()) rules.assign(dispatching_rules.begin(), dispatching_rules.end());
  std::sort(rules.begin(), rules.end());
  rules.erase(std::unique(rules.begin(), rules.end()), rules.end());
  std::vector<std::string> lines;
  Status status = success;
  catch_signals();
  for (const Rule rule : rules) {
    const std::string name(name_of(rule));
    const std::optional<Planned> planned =
        construct(jobs, rule, [&] { return watch.is_over(name); });
    if (!planned) {
      complain("error", fmt::format("{} was stopped before it had a schedule", name));
      status = signals_caught() > 0 ? interrupted : no_plan_found;
      break;
    }
    const Solution& solution = planned->result;
    const std::string objective = input.objective_scale().text(solution.objective);
    const std::vector<std::string> names = names_of(input.instance, solution.sequence);
    const std::size_t misses = broken_rules(input.instance, solution).size();
    if (misses > 0) complain("warning", fmt::format("{} misses {} of the deadlines", name, misses));
    lines.push_back(
        arguments.json
            ? fmt::format(R"(  "{}": {{"objective": {}, {}, {}"sequence": {}}})", name, objective,
                          problem_json(input),
                          misses > 0 ? fmt::format(R"("missed_deadlines": {}, )", misses) : "",
                          json_strings(names))
            : fmt::format("{}  {}  {}", name, objective, printable(join_names(names))));
  }
  watch.finish();
  print(arguments.json
            ? fmt::format("{{\n{}\n}}\n", fmt::join(lines, ",\n"))
            : fmt::format("{}{}\n", heading(source.name(), input), fmt::join(lines, "\n")));
  return status;
}

Status bound(const Arguments& arguments) {
  Stopwatch watch(arguments.request.solving);
  const Source source(arguments.file);
  const Input input = load(source, arguments.request);
  const Instance& instance = input.instance;
  Warnings warnings;
  Options limits = options_for(instance, arguments.request, warnings);
  warn(warnings);
  const Sequence& first = limits.first;
  const Sequence& last = limits.last;
  const Scale scale = input.objective_scale();
  const bool plain = is_plain(instance);
  const std::string pmtn = plain ? scale.text(lb_pmtn(instance, first, last)) : "null";
  limits.cancel = catch_signals();
  limits.on_progress = [&](const Progress& now) {
    watch.is_over("bound " + scale.text(now.lower_bound));
  };
  if (limits.time_limit) limits.time_limit = std::max(0.0, *limits.time_limit - watch.seconds());
  const std::string network = scale.text(network_bound(instance, limits));
  watch.finish();
  const std::string remark = condition_text(first.size(), last.size()) +
                             (input.book ? ", on the " + objective_text(input) : "");
  print(arguments.json
            ? fmt::format("{{\"lb_pmtn\": {}, \"network\": {}, {}, \"first\": {}, \"last\": {}}}\n",
                          pmtn, network, problem_json(input),
                          json_strings(names_of(instance, first)),
                          json_strings(names_of(instance, last)))
            : fmt::format("{}{}Network  {}{}\n", heading(source.name(), input),
                          plain ? fmt::format("LB_pmtn  {}{}\n", pmtn, remark) : "", network,
                          remark));
  return signals_caught() > 0 ? interrupted : success;
}

Status convert(const Arguments& arguments) {
  const Input input = load(Source(arguments.file), arguments.request);
  warn(left_out_of_csv(input));
  print(instance_csv(input));
  return success;
}

}  // namespace flowlag::cli
