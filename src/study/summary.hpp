// A study's figures by set and size.
//
// Where an instance is not proved, its optimum lies between the bound and the best schedule. So
// every figure that depends on the optimum is an interval, which shrinks to a point with a proof.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "io/decimal.hpp"
#include "study/statistics.hpp"

namespace flowlag {

inline constexpr std::size_t paper_heuristics = 6;

struct Interval {
  double low = 0;
  double high = 0;
};

struct Mean {
  double value = 0;
  int count = 0;

  void add(double next) {
    value = count++ == 0 || value == next ? next : value + (next - value) / count;
  }
};

struct MethodRun {
  Decimal value = 0;
  std::string seed = {};
  std::optional<double> seconds = std::nullopt;
};

/// One instance, in the input's units.
struct Observation {
  std::string instance;
  std::string set;
  std::size_t jobs = 0;
  std::string_view lags;
  std::optional<Decimal> objective = {};  ///< empty without a plan
  Decimal lower_bound = 0;
  std::optional<Decimal> lb_pmtn = {};            ///< empty where it and H1 to H6 are not defined
  std::vector<std::vector<MethodRun>> runs = {};  ///< per heuristic of the summary
  double seconds = 0;
  std::string sequence = {};
  bool checked = false;  ///< whether a proof of the lower bound was verified
  bool infeasible = false;
  std::string table = {};  ///< of known values, if the bound is from one

  [[nodiscard]] bool plain() const { return lb_pmtn.has_value(); }
  [[nodiscard]] bool proved() const { return objective == lower_bound; }
  /// Of H1 to H6. Empty if the time limit cut one of them short.
  [[nodiscard]] std::optional<Decimal> best_heuristic() const;
  /// Of a heuristic's runs, if it has any.
  [[nodiscard]] std::optional<Decimal> mean(std::size_t heuristic) const;
  /// The least and the greatest value that is known; the solver counts only for the least.
  [[nodiscard]] std::pair<Decimal, Decimal> extremes() const;
  /// Whether a gap in percent means anything: not for a book whose optimum may be 0.
  [[nodiscard]] bool has_gaps() const { return !infeasible && (plain() || lower_bound > 0); }
  /// Of a run, in percent of the optimum.
  [[nodiscard]] Interval gap(Decimal value) const;
};

/// How far a heuristic, or LB_pmtn, is from the optimum, in percent of that.
struct Gaps {
  int instances = 0;             ///< that have a value
  int measured = 0;              ///< those of them with a gap: not a book whose optimum may be 0
  int ranked = 0;                ///< those of them that have all of H1 to H6
  double to_best_heuristic = 0;  ///< the mean over these, against the best of H1 to H6
  Interval mean;                 ///< over the instances, of the mean over their runs
  Interval best;                 ///< likewise, of their best runs
  Interval worst;
  Interval optimal;  ///< the number of instances with an optimal run
  int runs = 0;
  Interval hits;       ///< the number of optimal runs
  Mean deviation;      ///< over the instances with several runs, of the sample standard deviation
  Mean seconds;        ///< over the runs
  Mean to_best_known;  ///< over the instances whose best known value is above 0
  /// Over all instances: where it lies from the best known value, at 0, to the worst run, at 100.
  Mean deviation_index;
};

/// Over the instances that both heuristics have, of their mean gaps to the best known schedule.
struct PairTest : SignedRankTest {
  std::size_t first = 0;
  std::size_t second = 0;
  std::size_t instances = 0;
  bool of_costs = false;  ///< in place of the gaps, since some optimum may be 0
  double holm = 1;
};

struct Group {
  std::string set;
  std::size_t jobs = 0;
  std::string_view lags;
  int instances = 0;
  int proved = 0;
  int infeasible = 0;
  int unknown = 0;  ///< with neither a plan nor a proof that there is none
  int from_tables = 0;
  double mean_seconds = 0;  ///< of the others, as is the next
  double max_seconds = 0;
  Gaps lb_pmtn = {};
  std::vector<Gaps> heuristics = {};
};

struct Summary {
  /// The names: H1 to H6, for order books the dispatching rules, and the user's.
  std::vector<std::string> heuristics;
  std::vector<Observation> observations;
  std::vector<Group> groups = {};
  std::vector<PairTest> tests = {};
  std::vector<std::string> remarks = {};  ///< that every reader must see
  bool proofs = false;                    ///< whether any were asked for
  std::string_view objective = {};        ///< its name, if the instances are order books

  std::size_t first_of_user = paper_heuristics;  ///< of the heuristics

  [[nodiscard]] bool books() const { return !objective.empty(); }
  [[nodiscard]] bool has_tables() const {
    return std::ranges::any_of(observations, [](const auto& seen) { return !seen.table.empty(); });
  }
  /// Whether any heuristic has a time, or several runs on an instance.
  [[nodiscard]] bool has_runs() const;
  /// Of `heuristics`, the first that is defined for any instance.
  [[nodiscard]] std::size_t first_heuristic() const {
    return books() && std::ranges::none_of(observations, &Observation::plain) ? paper_heuristics
                                                                              : 0;
  }
};

[[nodiscard]] std::vector<Group> summarise(const std::vector<Observation>& observations);
[[nodiscard]] std::vector<PairTest> test_pairs(const Summary& summary);

}  // namespace flowlag
