#include "io/jobs/column_flag.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/errors.hpp"
#include "io/escape.hpp"
#include "io/jobs/headings.hpp"
#include "io/spelling.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

constexpr std::string_view key_letters =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_ ";

// The comma before the next "key=", or the end.
std::size_t end_of_choice(std::string_view text) {
  for (std::size_t at = text.find(','); at != std::string_view::npos; at = text.find(',', at + 1)) {
    const std::size_t end = text.find_first_not_of(key_letters, at + 1);
    if (end != std::string_view::npos && text[end] == '=') return at;
  }
  return text.size();
}

std::string loosely(std::string_view text) {
  return fmt::to_string(fmt::join(words_of(lower_case(trim(text)), " \t\r\n"), " "));
}

bool can_be_pasted(std::string_view heading, const Row& header) {
  return !heading.empty() && heading.size() <= 60 && printable(heading) == heading &&
         heading.find_first_of("=\"'\\") == std::string_view::npos && trim(heading) == heading &&
         !is_number(heading) && columns_headed(header, heading).size() == 1;
}

}  // namespace

void parse_column_flag(std::string_view text, ReadOptions& options) {
  do {
    const std::string_view choice = text.substr(0, end_of_choice(text));
    text.remove_prefix(std::min(text.size(), choice.size() + 1));
    const std::size_t sign = choice.find('=');
    if (sign == std::string_view::npos)
      throw InputError(fmt::format("{} is not FIELD=COLUMN, as in p1=Saw", in_quotes(choice)));
    const std::string key = lower_case(trim(choice.substr(0, sign)));
    std::string_view column = trim(choice.substr(sign + 1));
    if (column.size() > 1 && column.starts_with('"') && column.ends_with('"'))
      column = column.substr(1, column.size() - 2);
    if (!options.columns.emplace(key, column).second)
      throw InputError(fmt::format("{} is given twice", key));
  } while (!text.empty());
}

void check_column_flag(const ReadOptions& options) {
  for (const auto& [key, column] : options.columns) {
    if (std::find(field_names.begin(), field_names.end(), key) == field_names.end() &&
        key != "machine" && key != "time" && key != "setup" && key != "line") {
      throw InputError(
          fmt::format("--columns knows {}, line, and machine, time and setup for a row per "
                      "operation, but not {}",
                      fmt::join(field_names, ", "), in_quotes(key)));
    }
    if (column.empty()) throw InputError(fmt::format("--columns gives no column for {}", key));
    if ((key == "p1" || key == "p2") && !options.machines.empty())
      throw InputError(fmt::format("both --columns and --machines choose {}", key));
    if (key == "lag" && options.lag_machine)
      throw InputError("both --columns and --lag-machine choose lag");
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

std::string column_flag(const std::vector<std::pair<std::string_view, std::size_t>>& choices,
                        const Row& header, std::size_t offset, bool turned,
                        const ReadOptions& options) {
  std::vector<std::string> for_shell;
  std::vector<std::string> for_python;
  for (const auto& [key, column] : choices) {
    const bool by_heading = can_be_pasted(header.text(column), header);
    if (!by_heading && column + offset == 0) continue;
    const std::string value = column_choice(header, column, offset);
    for_shell.push_back(fmt::format("{}={}", key, value));
    for_python.push_back(fmt::format(R"("{0}": {1}{2}{1})", key, by_heading ? "\"" : "", value));
  }
  const std::string text = fmt::to_string(fmt::join(for_shell, ","));
  const bool quoted = text.find_first_of(" !#$&()*;<>?[]^`{|}~") != std::string::npos;
  std::string flag = fmt::format("--columns {0}{1}{0}{2}", quoted ? "'" : "", text,
                                 turned ? " --rows machines" : "");
  if (!options.from_python) return flag;
  return fmt::format("{} (in Python, columns={{{}}}{})", flag, fmt::join(for_python, ", "),
                     turned ? R"(, rows="machines")" : "");
}

}  // namespace flowlag
