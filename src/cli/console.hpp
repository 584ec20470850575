// The process's streams.
#pragma once

#include <string>
#include <string_view>

#include "cli/commands.hpp"
#include "system/sink.hpp"

namespace flowlag::cli {

/// Lines to standard output, without control characters if that is a terminal.
/// Throws std::system_error if that fails.
void print(const Content& content);
void print(std::string_view text);

/// A line on standard error, with options as flags and control characters made visible. `kind` is
/// such as "warning".
void complain(std::string_view kind, std::string_view message);

/// On standard error, a command on a line of its own.
void suggest(std::string_view command);

void warn(const std::vector<std::string>& warnings);

/// Progress on standard error: one line that is rewritten on a terminal, and rows in a log.
class StatusLine {
 public:
  StatusLine();
  StatusLine(const StatusLine&) = delete;
  StatusLine& operator=(const StatusLine&) = delete;
  ~StatusLine();

  [[nodiscard]] bool live() const { return live_; }
  void show(std::string_view text);

 private:
  bool live_;
  bool shown_ = false;
};

}  // namespace flowlag::cli
