// A solve's checkpoint in a file.
#pragma once

#include <system_error>

#include "solver/solve.hpp"
#include "system/files.hpp"
#include "system/output.hpp"

namespace flowlag {

class CheckpointFile {
 public:
  /// Throws std::system_error if it cannot be written, and InputError unless it is a plain file
  /// that no other run holds.
  explicit CheckpointFile(const std::filesystem::path& path);
  CheckpointFile(const CheckpointFile&) = delete;
  CheckpointFile& operator=(const CheckpointFile&) = delete;
  ~CheckpointFile();

  /// Carries on from the file, if it is there. Throws InputError, and leaves the file as it is, if
  /// it is damaged or for another problem.
  [[nodiscard]] Result solve(const Instance& instance, const Options& options, ProofLog* proof);

  /// Throws std::system_error if the last save failed. The solve goes on after such a failure.
  void require_saved() const;

 private:
  Output output_;
  std::filesystem::path lock_path_;
  File lock_{nullptr, nullptr};
  std::optional<std::system_error> failure_;
};

}  // namespace flowlag
