#include "cli/console.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <system_error>

#include <fmt/core.h>

#include "io/escape.hpp"
#include "io/files.hpp"
#include "io/text.hpp"

namespace flowlag::cli {
namespace {

std::atomic<bool> signalled = false;

void to_standard_error(const std::string& text) {
  std::fputs(text.c_str(), stderr);
}

bool can_rewrite_a_line() {
  const char* const terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 &&
         (terminal == nullptr || std::string_view(terminal) != "dumb");
}

}  // namespace

void print(std::string_view text) {
  std::string shown;
  if (isatty(STDOUT_FILENO) != 0) {
    while (!text.empty()) shown += printable(take_line(text)) + '\n';
    text = shown;
  }
  if (std::fwrite(text.data(), 1, text.size(), stdout) == text.size() && std::fflush(stdout) == 0)
    return;
  throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
}

void complain(std::string_view kind, std::string_view message) {
  to_standard_error(fmt::format("flowlag: {}: {}\n", kind, printable(message)));
}

Input load(const Source& source) {
  Input input = read_input(source.file, source.reading);
  for (const std::string& warning : input.warnings) complain("warning", warning);
  return input;
}

std::string heading(const Source& source, const Input& input) {
  const std::size_t jobs = input.instance.size();
  return fmt::format("{}: {} job{}, {} lags{}\n", printable(display_name(source.file)), jobs,
                     jobs == 1 ? "" : "s", name_of(input.instance.lags()),
                     input.unit.empty() ? "" : ", times in " + input.unit);
}

const std::atomic<bool>* catch_signals() {
  for (const int number : {SIGINT, SIGTERM}) std::signal(number, [](int) { signalled = true; });
  for (const int number : {SIGPIPE, SIGXFSZ}) std::signal(number, SIG_IGN);
  return &signalled;
}

StatusLine::StatusLine() : live_(can_rewrite_a_line()) {}

StatusLine::~StatusLine() {
  if (live_ && shown_) std::fputs("\r\033[K", stderr);
}

void StatusLine::show(std::string_view text) {
  shown_ = true;
  if (!live_) return to_standard_error(fmt::format("{}\n", text));
  winsize size{};
  const bool known = ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 2;
  to_standard_error(fmt::format("\r{}\033[K", shortened(text, known ? size.ws_col - 1 : 79)));
}

}  // namespace flowlag::cli
