// One pass over a result or a plan. Each group of checks has its own file, and check.cpp puts them
// in order. A check may rely on those before it for as long as the inspection is `sound`.
#pragma once

#include <fmt/format.h>

#include "check/check.hpp"
#include "check/timetable.hpp"
#include "check/timing.hpp"
#include "results/figures.hpp"
#include "results/sequence_text.hpp"

namespace flowlag {

class Inspection {
 public:
  explicit Inspection(const Input& input, Certifiers certifiers = {})
      : input_(input),
        parts_(book_parts(input)),
        timing_(input),
        certifiers_(certifiers),
        findings_(findings_for(input)) {}

  [[nodiscard]] bool sound() const { return findings_.faults.empty(); }
  [[nodiscard]] Findings& findings() { return findings_; }

  // problem.cpp
  void check_kind(const Json& lags);
  void check_ready(DecimalReady claimed);
  void check_problem(const Json& result);

  // order.cpp. The order comes first, and the condition before any bound.
  void check_order(const std::vector<std::string>& names);
  void check_precedences();
  void check_earliest_ends();
  void check_condition(const Json& result);

  // times.cpp
  void check_schedule(const Json& rows);
  void check_times(const Timetable& table);
  void check_total(const Timetable& table);

  // claims.cpp. The last two are for a result without a schedule.
  void check_objective(Decimal claimed);
  void check_certificate(const Json& json, const CheckLimits& limits);
  void check_proof(const std::filesystem::path& path, const Json& result,
                   const CheckLimits& limits);
  void check_claims(const Json& result);
  void check_absence(const Json& result);
  void check_claims_of_absence(const Json& result);

 private:
  static constexpr std::size_t most_faults = 20;

  struct Times {
    Decimal start1 = 0;
    Decimal end1 = 0;
    Decimal start2 = 0;
    Decimal end2 = 0;
  };

  template <typename... Values>
  void fault(fmt::format_string<Values...> text, Values&&... values) {
    if (findings_.faults.size() < most_faults)
      findings_.faults.push_back(fmt::format(text, std::forward<Values>(values)...));
  }

  template <typename... Values>
  void verified(fmt::format_string<Values...> text, Values&&... values) {
    findings_.verified.push_back(fmt::format(text, std::forward<Values>(values)...));
  }

  // The digits of a third are not all written.
  [[nodiscard]] Decimal time(Decimal written) const { return input_.scale.restored(written); }
  [[nodiscard]] Decimal cost(Decimal written) const {
    return input_.objective_scale().restored(written);
  }

  [[nodiscard]] std::string condition() const {
    return condition_text(fixed_.first.size(), fixed_.last.size());
  }

  [[nodiscard]] bool misses_deadline(const Job& job, Decimal end) const {
    return job.deadline && end > input_.scale.value(*job.deadline);
  }

  void check_places(std::string_view key, const std::vector<std::string>& names,
                    std::size_t position);
  void check_repeated(const Json& row, const Job& job, Decimal end);
  void check_dates(const Timetable& table, const Job& job, const Times& times);
  void check_setups(const Timetable& table, std::size_t position, const Times& times,
                    const Times& previous);
  void check_hours(const Timetable& table, const Job& job, int machine, Stint stint,
                   Decimal length);
  void check_job(const Timetable& table, std::size_t position, const Times& times,
                 const Times& previous);
  void certify(Decimal bound, std::string_view source, std::string_view how);
  void certify_infeasible();

  const Input& input_;
  BookParts parts_;
  Timing timing_;
  Certifiers certifiers_;
  Findings findings_;
  FixedJobs fixed_;
  std::vector<const Job*> order_;
  Decimal earliest_ = 0;                                // the objective of its earliest schedule
  std::vector<std::pair<const Job*, Decimal>> missed_;  // the ends there that miss a deadline
  std::vector<std::string> conflict_;
};

}  // namespace flowlag
