#include "cli/console.hpp"

#include <cstdlib>
#include <system_error>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/errors.hpp"
#include "io/escape.hpp"
#include "io/files.hpp"
#include "io/results/figures.hpp"
#include "io/text.hpp"
#include "replan/adoption.hpp"
#include "system/process.hpp"
#include "system/terminal.hpp"

namespace flowlag::cli {
namespace {

void to_standard_error(const std::string& text) {
  try {
    write_to(Stream::error, content_of(text), [] { return signals_caught() > 0; });
  } catch (const std::system_error&) {
    return;  // there is nowhere else to say it, and the run goes on
  }
}

void write_printable(const Sink& sink, std::string_view text) {
  while (!text.empty()) {
    const bool ends_line = text.find('\n') != std::string_view::npos;
    sink(printable(take_line(text)) + (ends_line ? "\n" : ""));
  }
}

std::string book_line(const Input& input) {
  const BookParts parts = book_parts(input);
  std::vector<std::string_view> words;
  if (parts.weights) words.emplace_back("weights");
  if (parts.releases) words.emplace_back("release dates");
  if (parts.due_dates) words.emplace_back("due dates");
  if (parts.deadlines) words.emplace_back("deadlines");
  if (parts.precedences) words.emplace_back("precedences");
  if (parts.hours)
    words.emplace_back(input.instance.rules().pauses ? "working hours" : "hours without pauses");
  if (words.empty()) words.emplace_back("no weights, dates or rules");
  std::string lines = fmt::format("Order book  {}\n", fmt::join(words, ", "));
  if (input.objective_by_default) {
    lines += fmt::format("Objective  {}, since {}; --objective chooses another\n",
                         name_of(input.instance.rules().objective),
                         input.instance.rules().objective == Objective::tardiness
                             ? "there are due dates"
                             : "no due dates are used");
  }
  return lines;
}

}  // namespace

void print(const Content& content) {
  const Content shown = [&](const Sink& sink) {
    content([&](std::string_view piece) { write_printable(sink, piece); });
  };
  // This is the last place for a result, so only a further signal gives up on a slow reader.
  const int earlier = signals_caught();
  try {
    write_to(Stream::output, is_terminal(Stream::output) ? shown : content,
             [&] { return signals_caught() > earlier; });
  } catch (const std::system_error& error) {
    if (error.code() == std::errc::operation_canceled) std::_Exit(interrupted);
    const bool hung_up = error.code() == std::errc::io_error && signals_caught() > 0;
    if (!hung_up) throw std::system_error(error.code(), "cannot write to standard output");
  }
}

void print(std::string_view text) {
  print(content_of(text));
}

void complain(std::string_view kind, std::string_view message) {
  to_standard_error(fmt::format("flowlag: {}: {}\n", kind, printable(message)));
}

void suggest(std::string_view command) {
  to_standard_error(fmt::format(
      "flowlag: this command takes the likeliest reading; change what is not so:\n  {}\n",
      printable(command)));
}

Input read_source(const Source& source) {
  return read_input(source.file, source.reading);
}

Input read_like(const Source& source, const Plan& old) {
  return read_like(old, source.reading,
                   [&](const ReadOptions& flags) { return read_input(source.file, flags); });
}

void show_warnings(const Input& input) {
  for (const std::string& warning : input.warnings) complain("warning", warning);
}

Input load(const Source& source) {
  Input input = read_source(source);
  show_warnings(input);
  return input;
}

std::string heading(const Source& source, const Input& input) {
  const std::size_t jobs = input.instance.size();
  const DecimalReady ready = ready_of(input);
  std::string adopted;
  for (const std::string& line : input.adopted) adopted += printable(line) + '\n';
  return fmt::format(
      "{}: {} job{}{}, {} lags{}{}\n{}{}{}", printable(display_name(source.file)), jobs,
      jobs == 1 ? "" : "s", input.instance.has_setups() ? " with setups" : "",
      name_of(input.instance.lags()),
      ready == DecimalReady{}
          ? ""
          : fmt::format(", machines ready at {} and {}", to_text(ready[0]), to_text(ready[1])),
      input.unit.empty() ? "" : ", times in " + input.unit, adopted,
      input.columns.empty() ? "" : fmt::format("Columns  {}\n", printable(input.columns)),
      input.book ? book_line(input) : "");
}

StatusLine::StatusLine() : live_(can_rewrite_a_line()) {}

StatusLine::~StatusLine() {
  if (live_ && shown_) to_standard_error("\r\033[K");
}

void StatusLine::show(std::string_view text) {
  shown_ = true;
  if (!live_) return to_standard_error(fmt::format("{}\n", text));
  const int width = terminal_width().value_or(0);
  to_standard_error(fmt::format("\r{}\033[K", shortened(text, width > 2 ? width - 1 : 79)));
}

}  // namespace flowlag::cli
