// H1 to H6, LB_pmtn and the exact solver on every instance of a folder.
//
// All that a study knows is in its output folder, so any run carries on from any other.
#pragma once

#include <chrono>
#include <deque>
#include <functional>
#include <mutex>

#include "solver/solve.hpp"
#include "study/comparison.hpp"
#include "study/known.hpp"
#include "study/trial.hpp"
#include "system/resources.hpp"

namespace flowlag {

struct StudyProgress {
  std::size_t total = 0;
  std::size_t done = 0;
  std::size_t proved = 0;
  std::optional<double> seconds_left;
  std::size_t infeasible = 0;
};

struct StudyOptions : TrialOptions {
  std::filesystem::path folder;
  std::filesystem::path out;
  std::vector<Item> items = {};  ///< instead of the folder's
  /// The time limit is per instance. The solves side by side share the threads, and with those of
  /// the other ranks on the node, the memory.
  Options solving = {.time_limit = 60};
  std::vector<std::pair<std::string, std::filesystem::path>> comparisons = {};
  /// For the comparisons without a file, by their names.
  std::map<std::string, RunTable::Rows> runs = {};
  bool known = false;  ///< whether flowlag's table takes the place of solves, as do these:
  std::vector<std::filesystem::path> known_files = {};
  /// Takes the instances whose place in the folder is `shard`, modulo `shards`.
  std::size_t shard = 0;
  std::optional<std::size_t> shards = std::nullopt;
  /// Whether nothing else runs in this process, so that its growth shows what reading takes.
  bool whole_process = false;
  /// Called after each instance, one call at a time. Must not throw.
  std::function<void(const StudyProgress&)> on_progress = nullptr;
};

/// The options with the threads and the memory that are this process's.
[[nodiscard]] Options share_of_rank(Options solving);

class Study {
 public:
  /// Finds what is left to do. Throws std::invalid_argument or std::system_error.
  explicit Study(StudyOptions options);

  /// Works on all cores until nothing is left to take.
  void work();

  /// For other processes that share the work: each item taken is settled with its outcome.
  [[nodiscard]] std::optional<Item> take();
  void settle(const Item& item, const Outcome& outcome);

  /// Whether a signal or a failure, here or in a process that shares the work, has ended it.
  [[nodiscard]] bool halted() const { return broken_ || interrupted(); }
  [[nodiscard]] bool interrupted() const {
    return interrupted_elsewhere_ ||
           (options_.solving.cancel != nullptr && *options_.solving.cancel);
  }

  /// Writes the tables and the report from the stored results, unless this is a shard.
  void conclude();

  [[nodiscard]] const StudyProgress& progress() const { return progress_; }
  [[nodiscard]] const Notes& notes() const { return notes_; }

 private:
  void queue_unfinished();
  void count_memory(const Instance& instance);
  [[nodiscard]] std::optional<Known> known_of(const Item& item, const Input& input);
  void count(const Item& item, Outcome::Kind kind);
  [[nodiscard]] Summary gather();

  StudyOptions options_;
  double peak_before_;
  Notes notes_;
  std::vector<Item> items_;
  std::vector<Comparison> comparisons_;
  std::vector<RunTable> tables_;
  std::map<std::string, Known> known_;  // without the times of their schedules
  Store store_;
  bool has_books_ = false;   // whether any instance is no plain problem
  MemoryNeed need_;          // of one trial
  double table_memory_ = 0;  // in MB, for what is kept of all instances
  std::chrono::steady_clock::time_point started_;

  std::mutex mutex_;
  std::deque<Item> waiting_;
  std::size_t done_before_ = 0;
  StudyProgress progress_;
  std::atomic<bool> broken_ = false;
  std::atomic<bool> interrupted_elsewhere_ = false;
};

}  // namespace flowlag
