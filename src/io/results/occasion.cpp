#include "io/results/occasion.hpp"

#include <fmt/format.h>

#include "io/results/figures.hpp"
#include "io/results/sequence_text.hpp"

namespace flowlag {

std::string changes_json(const Input& input, const Changes& changes) {
  return fmt::format(
      R"({{"new": {}, "gone": {}, "moved": {}, "now_late": {}, "no_longer_late": {}, "later": {}, "earlier": {}, "other_objective": {}}})",
      json_strings(changes.added), json_strings(changes.gone), json_strings(changes.moved),
      json_strings(changes.now_late), json_strings(changes.no_longer_late), changes.later,
      changes.earlier,
      changes.other_objective ? input.objective_scale().text(*changes.other_objective) : "null");
}

std::vector<std::pair<std::string, std::string>> occasion_lines(const Input& input,
                                                                const Solution& solution,
                                                                const Occasion& occasion,
                                                                std::size_t most) {
  std::vector<std::pair<std::string, std::string>> lines;
  if (occasion.given) {
    for (const std::string& rule : broken_rules_text(input.instance, solution))
      lines.emplace_back("Breaks", rule);
  }
  if (const std::optional<Past>& past = occasion.past) {
    lines.emplace_back("Replanned at", fmt::format("{}, with {} done and {} under way",
                                                   occasion.clock ? occasion.clock->text(past->now)
                                                                  : input.scale.text(past->now),
                                                   past->done, past->under_way));
  }
  if (!occasion.changes) return lines;
  const Changes& changes = *occasion.changes;
  if (const std::optional<Time> other = changes.other_objective) {
    const Scale scale = input.objective_scale();
    const Time more = solution.objective - *other;
    std::string text =
        more == 0 ? "the same" : scale.text(std::abs(more)) + (more > 0 ? " more" : " less");
    if (more != 0 && *other > 0)
      text +=
          fmt::format(" ({:+.1f}%)", 100 * static_cast<double>(more) / static_cast<double>(*other));
    lines.emplace_back("Other plan",
                       fmt::format("{}; this one costs {}", scale.text(*other), text));
  }
  const std::size_t before = lines.size();
  const auto list = [&](const char* label, std::vector<std::string> names) {
    const std::size_t count = names.size();
    names.resize(std::min(count, most));
    if (count > 0)
      lines.emplace_back(
          label, fmt::format("{}: {}{}", count, join_names(names), count > most ? " ..." : ""));
  };
  list("New", changes.added);
  list("Gone", changes.gone);
  list("Moved", changes.moved);
  if (changes.later + changes.earlier > 0)
    lines.emplace_back("Ends", fmt::format("{} later, {} earlier", changes.later, changes.earlier));
  list("Now late", changes.now_late);
  list("No longer late", changes.no_longer_late);
  if (lines.size() == before) lines.emplace_back("Changes", "none");
  return lines;
}

}  // namespace flowlag
