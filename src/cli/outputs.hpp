// The files that solve writes. They are checked before the search, which must not be in vain.
#pragma once

#include "cli/commands.hpp"
#include "io/results/checkpoint_file.hpp"

namespace flowlag::cli {

class Outputs {
 public:
  Outputs(const Source& source, const SolveArguments& arguments);

  /// Without a schedule, only the JSON and the proof are written.
  /// Unless that is a success, the caller still has to get the result to the user.
  [[nodiscard]] Status write(const Input& input, const Result& result,
                             const std::optional<Clock>& clock, const ProofLog* proof) const;

  std::optional<CheckpointFile> checkpoint;

 private:
  [[nodiscard]] Output checked(const std::filesystem::path& path, std::string_view endings) const;

  std::vector<std::filesystem::path> inputs_;
  GanttRows gantt_rows_;
  std::optional<Output> result_;
  std::optional<Output> chart_;
  std::optional<Output> proof_;
};

}  // namespace flowlag::cli
