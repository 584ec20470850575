// What the program does, as a library: files of jobs in, plans and their checks out. It is the
// CMake target flowlag::app. Nothing here prints or handles signals.
//
// Bad input throws std::invalid_argument, and a file that cannot be written std::system_error.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "flowlag/solve.hpp"

namespace flowlag::app {

/// A flag of the program without its dashes, such as {"shifts", "Mon-Fri 06:00-22:00"} or
/// {"no-pauses"}. Each function takes those of its command.
struct Flag {
  std::string name;
  std::string value = {};
};
using Flags = std::vector<Flag>;

/// Jobs with their units, clock and calendar. It is immutable, and cheap to copy.
class Problem {
 public:
  struct State;
  explicit Problem(std::shared_ptr<const State> state) : state_(std::move(state)) {}

  /// In the solver's whole steps of time, of which so many make one unit of the file.
  [[nodiscard]] const Instance& instance() const;
  [[nodiscard]] double steps_per_unit() const;
  [[nodiscard]] std::vector<std::string> warnings() const;
  /// As native CSV. Returns a warning for each part that such a file cannot hold.
  // NOLINTNEXTLINE(modernize-use-nodiscard)
  std::vector<std::string> write(const std::filesystem::path& path) const;

  [[nodiscard]] const State& state() const { return *state_; }

 private:
  std::shared_ptr<const State> state_;
};

/// A result with its problem. It is immutable, and cheap to copy.
class Plan {
 public:
  struct State;
  explicit Plan(std::shared_ptr<const State> state) : state_(std::move(state)) {}

  /// After `replan`, with the flags of the old plan, and perhaps in finer steps of time.
  [[nodiscard]] Problem problem() const;
  /// In the steps of that problem. That of `schedule` has no bound.
  [[nodiscard]] const Result& result() const;
  [[nodiscard]] std::vector<std::string> warnings() const;
  /// The files that flags asked for, and that could not be written after all.
  [[nodiscard]] std::vector<std::string> failures() const;

  /// What the program prints with --json, and without.
  [[nodiscard]] std::string json() const;
  [[nodiscard]] std::string summary() const;
  /// By its ending: .json, .csv, .xlsx or .svg.
  void write(const std::filesystem::path& path) const;

 private:
  std::shared_ptr<const State> state_;
};

struct Findings {
  std::vector<std::string> faults;
  std::vector<std::string> verified;
  std::vector<std::string> unverified;
  std::vector<std::string> warnings;
  /// Whether the checker itself has shown that no schedule is better.
  bool optimal = false;
  std::string json;  ///< what the program prints with --json

  [[nodiscard]] bool valid() const { return faults.empty(); }
};

/// With the flags for reading. With {"replan", FILE} it takes that plan's flags too, and the
/// columns that say what has happened; `solve` then needs only "now".
[[nodiscard]] Problem read(const std::filesystem::path& path, const Flags& flags = {});

/// Flags count before the `options`, whose `proof` must be null: {"proof", FILE} writes one. The
/// flags {"replan", FILE} and {"now", TIME} plan anew from a stored plan.
[[nodiscard]] Plan solve(const Problem& problem, const Flags& flags = {}, Options options = {});

/// The same in the middle of the `old` plan, from what has happened by `now`.
[[nodiscard]] Plan replan(const Problem& problem, const Plan& old, const std::string& now,
                          const Flags& flags = {}, Options options = {});

/// Times an order of your own, and says what differs from the plan `against`.
[[nodiscard]] Plan schedule(const Problem& problem, const Sequence& order,
                            const std::optional<Plan>& against = {});

/// Verifies a plan without trusting the solver, and with {"proof", FILE} its bound too. A limit
/// that ends the check throws std::runtime_error.
[[nodiscard]] Findings check(const Problem& problem, const Plan& plan, const Flags& flags = {});
/// The same for a stored result, or a plan as CSV or workbook.
[[nodiscard]] Findings check(const Problem& problem, const std::filesystem::path& plan,
                             const Flags& flags = {});

}  // namespace flowlag::app
