#include "io/reader.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "io/charset.hpp"
#include "io/containers/delimited.hpp"
#include "io/containers/json_table.hpp"
#include "io/containers/workbook.hpp"
#include "io/errors.hpp"
#include "io/files.hpp"
#include "io/jobs/book.hpp"
#include "io/jobs/book_columns.hpp"
#include "io/jobs/column_flag.hpp"
#include "io/jobs/column_units.hpp"
#include "io/jobs/jobs.hpp"
#include "io/layouts/layout.hpp"
#include "io/layouts/operations.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

// Each form of the content is let go once the next is made, since each may take 64 MB.
std::string taken(std::string& content) {
  return std::move(content);
}

Input jobs_in(Table table, const ReadOptions& options) {
  for (const InputError& question : table.questions) {
    const bool settled = question.answer()[0].name == "formulas" && !options.formulas.empty();
    if (!settled) options.ask(0, question.problems()[0], question.answer());
  }
  for (const std::string& key : table.other_keys) {
    const Heading heading = read_heading(key);
    const bool timed =
        heading.field == lag_field || heading.field == max_lag_field || heading.is_setup();
    if ((!timed && !book_heading(key)) || is_ignored(key, options)) continue;
    const Flags answer{{"ignore", list_item(key)}};
    options.ask(0,
                fmt::format("the key {} may matter, but has not one value for each job; give it to "
                            "each, or leave it out with {}",
                            in_quotes(key), mention(answer)),
                answer);
  }
  Warnings warnings = std::move(table.warnings);
  const Columns columns = find_columns(std::move(table), options, warnings);
  return read_jobs(columns, options, std::move(warnings));
}

}  // namespace

Table open_container(std::string bytes, const ReadOptions& options) {
  if (bytes.starts_with("\xD0\xCF\x11\xE0"))
    throw InputError("this is an old or an encrypted Excel file; save it as .xlsx or CSV");
  const auto has_jobs = [&](const Table& table) { return names_its_times(table, options); };
  if (bytes.starts_with("PK\x03\x04"))
    return read_sheet(bytes, options.sheet, has_jobs, options.hidden_rows);
  Warnings notes;
  std::string text = to_utf8(taken(bytes), options, &notes);
  Table table;
  if (starts_as_json(text)) {
    const Json json = parse_json_lines(taken(text));
    table = json_table(json, [&](const Row& per_record, const Row& per_item) {
      return !is_header(per_record, options) && heads_operations(per_item, options) &&
             !chosen_number(chosen_for(options, "p1"));
    });
  } else {
    table = split_table(plain_lines(taken(text)),
                        [&](const Row& row) { return is_header(row, options); });
  }
  table.warnings.insert(table.warnings.begin(), notes.begin(), notes.end());
  if (!options.sheet.empty())
    table.warnings.emplace_back("this is no workbook, so `--sheet` has no effect");
  return table;
}

void check_options(const ReadOptions& options) {
  // Records and Python set the members without the table.
  for (const OptionRow& option : read_options()) {
    if (option.choices.empty()) continue;
    ReadOptions scratch;
    for (const std::string& text : option.texts(options))
      naming_file(fmt::format("`--{}`", option.name), [&] { option.set(scratch, text); });
  }
  if (!options.unit.empty()) static_cast<void>(unit_named(options.unit));
  check_column_flag(options);
  check_column_units(options);
  check_book_flags(options);
}

Input with_all_questions(const ReadOptions& options,
                         const std::function<Input(const ReadOptions&)>& read, bool again) {
  constexpr int most_attempts = 20;
  std::vector<std::string> problems;
  Flags answer;
  for (int attempt = 1;; ++attempt) {
    try {
      const ReadOptions answered = with_time_zone(with_flags(options, answer));
      check_options(answered);
      Input input = read(answered);
      if (problems.empty()) return input;
      break;
    } catch (const InputError& error) {
      const std::string before = shell_text(flags_of(with_flags(options, answer)));
      Flags longer = answer;
      longer.insert(longer.end(), error.answer().begin(), error.answer().end());
      const bool helps = shell_text(flags_of(with_flags(options, longer))) != before;
      for (const std::string& problem : error.problems()) {
        if (std::ranges::count(problems, problem) == 0) problems.push_back(problem);
      }
      if (helps) answer = std::move(longer);
      if (!helps || !again || attempt == most_attempts) break;
    } catch (const std::invalid_argument& error) {
      problems.emplace_back(error.what());
      break;
    }
  }
  throw InputError(std::move(problems), std::move(answer));
}

Input read_table(Table table, const ReadOptions& options) {
  const bool again = table.rows().size() < max_jobs / 10;
  return with_all_questions(
      options,
      [&](const ReadOptions& own) { return jobs_in(again ? table : std::move(table), own); },
      again);
}

Input parse_input(std::string bytes, const ReadOptions& options) {
  // Each attempt takes its time, and a workbook unpacks to ten times its size.
  const bool again = bytes.size() < (bytes.starts_with("PK") ? 1U << 19U : 1U << 22U);
  return with_all_questions(
      options,
      [&](const ReadOptions& own) {
        return jobs_in(open_container(again ? bytes : taken(bytes), own), own);
      },
      again);
}

Input parse_named(const std::string& name, std::string bytes, const ReadOptions& options) {
  Input input = naming_file(name, [&] { return parse_input(std::move(bytes), options); });
  for (std::string& warning : input.warnings) warning.insert(0, name + ": ");
  return input;
}

Input read_input(const std::filesystem::path& path, const ReadOptions& options) {
  const std::string name = display_name(path);
  return parse_named(name, naming_file(name, [&] { return read_bytes(path); }), options);
}

}  // namespace flowlag
