// The process's streams and signals.
#pragma once

#include <atomic>
#include <string>
#include <string_view>

#include "cli/commands.hpp"

namespace flowlag::cli {

/// Lines to standard output, without control characters if that is a terminal.
/// Throws std::system_error if that fails.
void print(std::string_view text);

/// A line on standard error, with control characters made visible. `kind` is such as "warning".
void complain(std::string_view kind, std::string_view message);

/// Reads the instance and shows its warnings.
[[nodiscard]] Input load(const Source& source);

/// A line with the file, its number of jobs and its kind of lag.
[[nodiscard]] std::string heading(const Source& source, const Input& input);

/// From now on SIGINT and SIGTERM only set the flag, and a closed pipe is an error like any other.
const std::atomic<bool>* catch_signals();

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
