// Reads an instance in any format, which it tells by the content.
#pragma once

#include <filesystem>

#include "io/input.hpp"

namespace flowlag {

struct ReadOptions {
  std::optional<LagKind> lags =
      std::nullopt;          ///< by default windows if there is a max_lag, else min
  std::string sheet = {};    ///< a name, or a number from 1
  std::string decimal = {};  ///< "point" or "comma"

  // For flow shop benchmarks, all counted from 1.
  std::optional<int> instance = std::nullopt;
  std::vector<int> machines = {};
  std::optional<int> lag_machine = std::nullopt;
  std::string rows = {};  ///< "jobs" or "machines": what a bare matrix has in each row
};

/// Throws InputError. Errors and warnings name the line, but not the file.
[[nodiscard]] Input parse_input(std::string_view bytes, const ReadOptions& options);

/// The same for a file, or "-", with its name in each message.
[[nodiscard]] Input read_input(const std::filesystem::path& path, const ReadOptions& options);

}  // namespace flowlag
