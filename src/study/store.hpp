// The results of a study on disk, one file each, shared safely between threads and processes.
//
// A result carries the fingerprint of its jobs, lags and rules, and is used for no others. One that
// no longer fits moves to superseded/, from where it returns if the change is undone.
#pragma once

#include <algorithm>
#include <array>
#include <filesystem>
#include <optional>

#include "check/proof_file.hpp"
#include "flowlag/solve.hpp"
#include "io/input.hpp"
#include "system/files.hpp"

namespace flowlag {

struct Record {
  Result result;
  std::array<std::optional<Time>, 6> heuristics;  ///< H1 to H6, unless a limit cut them short
  std::optional<double> time_limit;               ///< the longest that a trial has used up
  std::optional<double> proof_time_limit = {};    ///< the same, of the trials with a proof
  std::optional<Time> checked_bound = {};         ///< that the stored proof was verified to show
  bool plain = true;                              ///< whether H1 to H6 and LB_pmtn are defined

  [[nodiscard]] bool has_all_heuristics() const {
    return !plain || std::ranges::count(heuristics, std::optional<Time>()) == 0;
  }
  [[nodiscard]] bool decided() const { return result.optimal() || result.infeasible(); }
  [[nodiscard]] bool checked() const {
    return checked_bound >= (result.infeasible() ? no_schedule : result.lower_bound);
  }
  [[nodiscard]] bool finished(double wanted_limit, bool proofs) const {
    return (decided() && has_all_heuristics() && (checked() || !proofs)) ||
           (proofs ? proof_time_limit : time_limit) >= wanted_limit;
  }
};

/// Of the jobs with their names, the lags and the rules.
[[nodiscard]] std::string fingerprint(const Input& input);

/// That of a stored result whose file was read as release 0.1 did.
[[nodiscard]] std::optional<std::string> first_release_fingerprint(
    const std::filesystem::path& folder, const std::string& name);

class Store {
 public:
  /// Held until it goes, or until its process dies.
  using Lock = File;

  /// Throws std::system_error if the folder cannot be written.
  explicit Store(std::filesystem::path folder);

  /// Null if another thread or process holds the lock on this name.
  [[nodiscard]] Lock try_lock(std::string_view name) const;

  /// Empty if there is none for this input, or only a damaged one. Throws LaterFormat.
  [[nodiscard]] std::optional<Record> load(const std::string& name, const Input& input) const;

  // These need the lock.

  /// For when `load` finds nothing: sets aside the result that does not fit the input, and brings
  /// back one that does. Returns whether it set one aside.
  [[nodiscard]] bool align(const std::string& name, const Input& input) const;
  void save(const std::string& name, const Input& input, const Record& record) const;

  /// Where the proof of a result's `checked_bound` is kept.
  [[nodiscard]] std::filesystem::path proof_path(const std::string& name) const {
    return folder_ / "proofs" / path_of(name + ".proof");
  }
  /// Its name has the input's fingerprint, so a changed instance starts a new one.
  [[nodiscard]] std::filesystem::path checkpoint_path(const std::string& name,
                                                      const Input& input) const;

 private:
  [[nodiscard]] std::filesystem::path result_path(const std::string& name) const {
    return folder_ / "results" / path_of(name + ".json");
  }

  std::filesystem::path folder_;
};

}  // namespace flowlag
