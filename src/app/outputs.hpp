// The files of a request. They are checked before the search, which must not be in vain.
#pragma once

#include <system_error>

#include "app/source.hpp"
#include "results/charts/gantt.hpp"
#include "results/planned.hpp"
#include "system/output.hpp"

namespace flowlag {

class ProofLog;

/// What came of writing. One file's failure does not keep the others from being written.
struct Written {
  std::vector<std::string> warnings;
  std::vector<std::system_error> failures;
};

class Outputs {
 public:
  /// Throws InputError for a wrong ending or a file that the request uses twice, and
  /// std::system_error for one that cannot be written.
  Outputs(const Source& source, const Request& request);

  /// Without a schedule, only the JSON and the proof are written.
  [[nodiscard]] Written write(const Planned& planned, const ProofLog* proof,
                              const GiveUp& give_up = nullptr) const;

 private:
  [[nodiscard]] Output checked(const std::filesystem::path& path, std::string_view endings) const;

  std::vector<std::filesystem::path> inputs_;
  GanttRows gantt_rows_;
  std::vector<Output> results_;
  std::optional<Output> chart_;
  std::optional<Output> proof_;
};

/// From a value of --gantt-by, or none.
[[nodiscard]] GanttRows gantt_rows(std::string_view by);

/// One file, whose ending says what it is: .json, .csv, .xlsx or .svg. Throws InputError for
/// another ending or a missing schedule, and std::system_error.
void write_plan(const Planned& planned, const std::filesystem::path& path,
                GanttRows rows = GanttRows::fitting);

/// As native CSV. Returns `left_out_of_csv`, with the lags and the objective unless they are a
/// file's defaults. Throws like `write_plan`.
std::vector<std::string> write_jobs(const Input& input, const std::filesystem::path& path);

/// A warning for each part of the input that a file of jobs cannot hold.
[[nodiscard]] std::vector<std::string> left_out_of_csv(const Input& input);

}  // namespace flowlag
