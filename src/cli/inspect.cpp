// The commands that only print something about an instance: heuristic, bound and convert.
#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/console.hpp"
#include "cli/start.hpp"
#include "io/escape.hpp"
#include "io/results/book_record.hpp"
#include "io/results/figures.hpp"
#include "io/results/instance_csv.hpp"
#include "io/results/result_json.hpp"
#include "io/results/sequence_text.hpp"
#include "model/book.hpp"

namespace flowlag::cli {
namespace {

// The members that say which problem was meant.
std::string problem_json(const Input& input) {
  return fmt::format(R"("lags": "{}"{}{})", name_of(input.instance.lags()),
                     input.instance.ready() == Ready{} ? "" : R"(, "ready": )" + ready_json(input),
                     input.book ? R"(, "book": )" + book_record(input.asked) : "");
}

}  // namespace

Status heuristic(const Source& source, std::vector<Rule> rules) {
  const Input input = load(source);
  if (!is_plain(input.instance)) {
    throw InputError(
        "H1 to H6 know only the total completion time, and no weights, dates or rules; for a quick "
        "plan of an order book, use solve --time-limit 1");
  }
  if (rules.empty()) rules = {Rule::h1, Rule::h2, Rule::h3, Rule::h4, Rule::h5, Rule::h6};
  std::sort(rules.begin(), rules.end());
  rules.erase(std::unique(rules.begin(), rules.end()), rules.end());
  std::vector<std::string> lines;
  for (const Rule rule : rules) {
    const Solution solution = flowlag::heuristic(input.instance, rule);
    const int number = static_cast<int>(rule) + 1;
    const std::string objective = input.objective_scale().text(solution.objective);
    const std::vector<std::string> names = names_of(input.instance, solution.sequence);
    lines.push_back(
        source.json ? fmt::format(R"(  "H{}": {{"objective": {}, {}, "sequence": {}}})", number,
                                  objective, problem_json(input), json_strings(names))
                    : fmt::format("H{}  {}  {}", number, objective, printable(join_names(names))));
  }
  print(source.json ? fmt::format("{{\n{}\n}}\n", fmt::join(lines, ",\n"))
                    : fmt::format("{}{}\n", heading(source, input), fmt::join(lines, "\n")));
  return success;
}

Status bound(const Source& source, const FixedArguments& fixed) {
  const Input input = load(source);
  const Instance& instance = input.instance;
  const auto [first, last] = fixed_of(source, fixed, instance);
  const Scale scale = input.objective_scale();
  const bool plain = is_plain(instance);
  const std::string pmtn = plain ? scale.text(lb_pmtn(instance, first, last)) : "null";
  const std::string network = scale.text(network_bound(instance, first, last));
  const std::string remark = condition_text(first.size(), last.size()) +
                             (input.book ? ", on the " + objective_text(input) : "");
  print(source.json
            ? fmt::format("{{\"lb_pmtn\": {}, \"network\": {}, {}, \"first\": {}, \"last\": {}}}\n",
                          pmtn, network, problem_json(input),
                          json_strings(names_of(instance, first)),
                          json_strings(names_of(instance, last)))
            : fmt::format("{}{}Network  {}{}\n", heading(source, input),
                          plain ? fmt::format("LB_pmtn  {}{}\n", pmtn, remark) : "", network,
                          remark));
  return success;
}

Status convert(const Source& source) {
  const Input input = load(source);
  if (input.instance.ready() != Ready{})
    complain("warning", "a file holds no ready times; give --ready again when you use it");
  if (const Rules& rules = input.instance.rules(); !rules.hours1.empty() || !rules.hours2.empty())
    complain("warning", "a file holds no working hours; give their flags again when you use it");
  if (!input.asked.book.weights.empty())
    complain("warning", "the weights are written as mapped; leave --weights out when you use them");
  print(instance_csv(input));
  return success;
}

}  // namespace flowlag::cli
