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
#include "system/sink.hpp"

namespace flowlag {

inline constexpr std::size_t paper_heuristics = 6;

/// One instance, in the input's units.
struct Observation {
  std::string instance;
  std::string set;
  std::size_t jobs = 0;
  std::string_view lags;
  std::optional<Decimal> objective;  ///< empty without a plan
  Decimal lower_bound = 0;
  std::optional<Decimal> lb_pmtn;                  ///< empty where it and H1 to H6 are not defined
  std::vector<std::optional<Decimal>> heuristics;  ///< H1 to H6, then the user's
  double seconds = 0;
  std::string sequence;
  bool checked = false;  ///< whether a proof of the lower bound was verified
  bool infeasible = false;

  [[nodiscard]] bool plain() const { return lb_pmtn.has_value(); }
  [[nodiscard]] bool proved() const { return objective == lower_bound; }
  /// Of H1 to H6. Empty if the time limit cut one of them short.
  [[nodiscard]] std::optional<Decimal> best_heuristic() const {
    return *std::min_element(heuristics.begin(), heuristics.begin() + paper_heuristics);
  }
};

struct Interval {
  double low = 0;
  double high = 0;
};

/// How far a heuristic, or LB_pmtn, is from the optimum, in percent of that.
struct Gaps {
  int instances = 0;             ///< that have a value
  int measured = 0;              ///< those of them with a gap: not a book whose optimum may be 0
  int ranked = 0;                ///< those of them that have all of H1 to H6
  double to_best_heuristic = 0;  ///< the mean over these, against the best of H1 to H6
  Interval mean;
  Interval worst;
  Interval optimal;  ///< a number of instances
};

struct Group {
  std::string set;
  std::size_t jobs = 0;
  std::string_view lags;
  int instances = 0;
  int proved = 0;
  int infeasible = 0;
  int unknown = 0;  ///< with neither a plan nor a proof that there is none
  double mean_seconds = 0;
  double max_seconds = 0;
  Gaps lb_pmtn = {};
  std::vector<Gaps> heuristics = {};
};

struct Summary {
  std::vector<std::string> heuristics;  ///< the names
  std::vector<Observation> observations;
  std::vector<Group> groups = {};
  std::vector<std::string> remarks = {};  ///< that every reader must see
  bool proofs = false;                    ///< whether any were asked for
  std::string_view objective = {};        ///< its name, if the instances are order books

  [[nodiscard]] bool books() const { return !objective.empty(); }
  /// Of `heuristics`, the first that is defined for any instance.
  [[nodiscard]] std::size_t first_heuristic() const {
    return books() && std::ranges::none_of(observations, &Observation::plain) ? paper_heuristics
                                                                              : 0;
  }
};

[[nodiscard]] std::vector<Group> summarise(const std::vector<Observation>& observations);

void write_instances_csv(const Sink& sink, const Summary& summary);
void write_summary_csv(const Sink& sink, const Summary& summary);

}  // namespace flowlag
