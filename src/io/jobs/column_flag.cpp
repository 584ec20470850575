#include "io/jobs/column_flag.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/errors.hpp"
#include "io/escape.hpp"
#include "io/jobs/facts.hpp"
#include "io/jobs/headings.hpp"
#include "io/spelling.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

std::string loosely(std::string_view text) {
  return fmt::to_string(fmt::join(words_of(lower_case(trim(text)), " \t\r\n"), " "));
}

bool can_be_pasted(std::string_view heading, const Row& header) {
  return !heading.empty() && heading.size() <= 60 && printable(heading) == heading &&
         heading.find_first_of("=\"'\\") == std::string_view::npos && trim(heading) == heading &&
         !is_number(heading) && columns_headed(header, heading).size() == 1;
}

}  // namespace

void check_column_flag(const ReadOptions& options) {
  for (const auto& [key, column] : options.columns) {
    if (std::find(field_names.begin(), field_names.end(), key) == field_names.end() &&
        key != "machine" && key != "time" && key != "setup" && key != "line" && !is_fact(key)) {
      throw InputError(
          fmt::format("`--columns` knows {}, line, facts such as actual start1, and machine, time "
                      "and setup for a row per operation, but not {}",
                      fmt::join(field_names, ", "), in_quotes(key)));
    }
    if (column.empty()) throw InputError(fmt::format("`--columns` gives no column for {}", key));
    if ((key == "p1" || key == "p2") && !options.machines.empty())
      throw InputError(fmt::format("both `--columns` and `--machines` choose {}", key));
    if (key == "lag" && options.lag_machine)
      throw InputError("both `--columns` and `--lag-machine` choose lag");
  }
}

std::string_view chosen_for(const ReadOptions& options, const std::string& key) {
  const auto found = options.columns.find(key);
  return found == options.columns.end() ? std::string_view() : found->second;
}

std::optional<std::size_t> chosen_number(std::string_view choice) {
  if (choice.empty() || choice.size() > 9 || !std::all_of(choice.begin(), choice.end(), is_digit))
    return std::nullopt;
  return std::stoul(std::string(choice));
}

std::vector<std::size_t> columns_headed(const Row& header, std::string_view choice) {
  if (choice.empty()) return {};
  std::array<std::vector<std::size_t>, 3> found;  // from the closest match down
  const std::string wanted = loosely(choice);
  for (std::size_t index = 0; index < std::min(header.size(), most_headings); ++index) {
    const Cell cell = header[index];
    if (cell.text == choice) found[0].push_back(cell.column);
    if (cell.text.size() > choice.size() + 100) continue;
    if (loosely(cell.text) == wanted) found[1].push_back(cell.column);
    if (loosely(cell.text.substr(0, cell.text.find_first_of("(["))) == wanted)
      found[2].push_back(cell.column);
  }
  return !found[0].empty() ? found[0] : found[found[1].empty() ? 2 : 1];
}

std::string column_choice(const Row& header, std::size_t column, std::size_t offset) {
  const std::string_view heading = header.text(column);
  return can_be_pasted(heading, header) ? std::string(heading) : std::to_string(column + offset);
}

Flags column_flags(const std::vector<std::pair<std::string_view, std::size_t>>& choices,
                   const Row& header, std::size_t offset, bool turned) {
  std::vector<std::string> pairs;
  for (const auto& [key, column] : choices) {
    if (column + offset > 0 || can_be_pasted(header.text(column), header))
      pairs.push_back(fmt::format("{}={}", key, column_choice(header, column, offset)));
  }
  Flags flags;
  if (!pairs.empty()) flags.push_back({"columns", fmt::to_string(fmt::join(pairs, ","))});
  if (turned) flags.push_back({"rows", "machines"});
  return flags;
}

bool is_ignored(std::string_view heading, const ReadOptions& options) {
  Row header;
  header.append(heading);
  return std::ranges::any_of(options.ignore, [&](const std::string& choice) {
    return choice == "all" || !columns_headed(header, choice).empty();
  });
}

}  // namespace flowlag
