// The solver with its files: the checkpoint that it carries on, and the notes for a proof.
#pragma once

#include <memory>

#include "app/checkpoint_file.hpp"

namespace flowlag {

class Search {
 public:
  /// Takes hold of the checkpoint, if there is one. Throws InputError and std::system_error.
  Search(bool with_proof, const std::optional<std::filesystem::path>& checkpoint);
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  ~Search();

  [[nodiscard]] Result run(const Instance& instance, Options options);

  /// Null unless one was asked for, and a run has ended.
  [[nodiscard]] const ProofLog* proof() const { return has_run_ ? proof_.get() : nullptr; }
  /// Throws std::system_error if the checkpoint's last save failed.
  void require_saved() const;

 private:
  std::unique_ptr<ProofLog> proof_;
  std::optional<CheckpointFile> checkpoint_;
  bool has_run_ = false;
};

}  // namespace flowlag
