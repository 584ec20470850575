// How reading fails, and the limits past which it refuses.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>

namespace flowlag {

inline constexpr std::size_t max_file_bytes = 64U << 20U;  ///< also for a workbook, unpacked
inline constexpr std::size_t max_line_bytes = 2U << 20U;
inline constexpr std::size_t max_jobs = 250'000;
inline constexpr std::size_t max_rows = 2 * max_jobs;  ///< that are not empty
inline constexpr std::size_t max_cells = 8'000'000;
inline constexpr std::size_t max_json_depth = 32;
inline constexpr std::size_t max_json_values = 4'000'000;

/// A fault in a file's content. The reader that knows the file's name adds it, with `naming_file`.
class InputError : public std::invalid_argument {
 public:
  explicit InputError(const std::string& cause) : std::invalid_argument(cause) {}
  InputError(std::size_t line, const std::string& cause) : InputError(at_line(line, cause)) {}

  static std::string at_line(std::size_t line, const std::string& text) {
    return line == 0 ? text : "line " + std::to_string(line) + ": " + text;
  }
};

template <typename Read>
auto naming_file(const std::string& name, const Read& read) {
  try {
    return read();
  } catch (const std::invalid_argument& error) {
    throw InputError(name + ": " + error.what());
  }
}

}  // namespace flowlag
