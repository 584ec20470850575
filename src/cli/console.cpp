#include "cli/console.hpp"

#include <cstdlib>
#include <system_error>

#include <fmt/format.h>

#include "io/escape.hpp"
#include "io/mentions.hpp"
#include "io/text.hpp"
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
  to_standard_error(fmt::format("flowlag: {}: {}\n", kind, printable(in_flags(message))));
}

void suggest(std::string_view command) {
  to_standard_error(fmt::format(
      "flowlag: this command takes the likeliest reading; change what is not so:\n  {}\n",
      printable(command)));
}

void warn(const std::vector<std::string>& warnings) {
  for (const std::string& warning : warnings) complain("warning", warning);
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
