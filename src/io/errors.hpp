// How reading fails, and the limits past which it refuses.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace flowlag {

inline constexpr std::size_t max_file_bytes = 64U << 20U;  ///< also for a workbook, unpacked
inline constexpr std::size_t max_line_bytes = 2U << 20U;
inline constexpr std::size_t max_jobs = 250'000;
inline constexpr std::size_t max_rows = 2 * max_jobs;  ///< that are not empty
inline constexpr std::size_t max_cells = 8'000'000;
inline constexpr std::size_t max_json_depth = 32;
inline constexpr std::size_t max_json_values = 4'000'000;

using Warnings = std::vector<std::string>;

/// A flag for reading with its value, as a message suggests it.
struct Flag {
  std::string name;  ///< such as "hidden-rows"
  std::string value;
  std::string replaced = {};  ///< one of its values that goes in return
};
using Flags = std::vector<Flag>;

/// Faults in a file's content. The reader that knows the file's name adds it, with `naming_file`.
class InputError : public std::invalid_argument {
 public:
  explicit InputError(std::string cause, Flags answer = {})
      : InputError(std::vector{std::move(cause)}, std::move(answer)) {}
  InputError(std::size_t line, const std::string& cause, Flags answer = {})
      : InputError(at_line(line, cause), std::move(answer)) {}
  InputError(std::vector<std::string> problems, Flags answer);

  /// A line for each problem, and one with the answer.
  [[nodiscard]] const char* what() const noexcept override { return text_.c_str(); }
  [[nodiscard]] const std::vector<std::string>& problems() const { return problems_; }
  /// The likeliest flags to settle the problems. Empty if it takes a change to the file.
  [[nodiscard]] const Flags& answer() const { return answer_; }

  /// The same with this text before each problem.
  [[nodiscard]] InputError after(std::string_view text) const;

  static std::string at_line(std::size_t line, const std::string& text) {
    return line == 0 ? text : "line " + std::to_string(line) + ": " + text;
  }

 private:
  std::vector<std::string> problems_;
  Flags answer_;
  std::string text_;
};

/// Gathers the faults of single cells, so that one run shows them all.
class Faults {
 public:
  /// Throws it if it has an answer, and all of them once they fill a screen.
  void add(const InputError& fault);
  /// Throws InputError if there are any.
  void require_none() const;

 private:
  std::vector<std::string> problems_;
};

template <typename Read>
auto naming_file(const std::string& name, const Read& read) {
  try {
    return read();
  } catch (const InputError& error) {
    throw error.after(name + ": ");
  } catch (const std::invalid_argument& error) {
    throw InputError(name + ": " + error.what());
  }
}

}  // namespace flowlag
