// The files that solve and schedule write. They are checked before the search, which must not be in
// vain.
#pragma once

#include "cli/commands.hpp"
#include "io/results/checkpoint_file.hpp"
#include "io/results/occasion.hpp"

namespace flowlag::cli {

class Outputs {
 public:
  Outputs(const Source& source, const SolveArguments& arguments);

  /// Writes the files and prints the result. Without a schedule, only the JSON and the proof are
  /// written. If a file fails, the JSON is printed whatever was asked.
  [[nodiscard]] Status deliver(const Input& input, const Result& result, const Occasion& occasion,
                               const ProofLog* proof) const;

  std::optional<CheckpointFile> checkpoint;

 private:
  [[nodiscard]] Output checked(const std::filesystem::path& path, std::string_view endings) const;

  [[nodiscard]] Status write(const Input& input, const Result& result, const Occasion& occasion,
                             const ProofLog* proof) const;

  const Source& source_;
  std::vector<std::filesystem::path> inputs_;
  GanttRows gantt_rows_;
  std::vector<Output> results_;
  std::optional<Output> chart_;
  std::optional<Output> proof_;
};

}  // namespace flowlag::cli
