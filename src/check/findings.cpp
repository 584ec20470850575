#include "check/findings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/json.hpp"
#include "io/mentions.hpp"
#include "io/option_record.hpp"

namespace flowlag {

Findings findings_for(const Input& input) {
  return {.lags = input.instance.lags(),
          .ready = ready_of(input),
          .book = input.book ? book_record(input.asked) : "",
          .left_out = input.left_out};
}

std::vector<std::string> all_unverified(const Findings& findings) {
  std::vector<std::string> lines = findings.unverified;
  if (!findings.left_out.empty())
    lines.push_back(
        fmt::format("what was left out of the file: {}", fmt::join(findings.left_out, ", ")));
  return lines;
}

std::string findings_json(const Findings& findings) {
  const auto number = [](const std::optional<Decimal>& value) {
    return value ? to_text(*value) : "null";
  };
  const std::string book = findings.book.empty()
                               ? ""
                               : fmt::format("\n  \"book\": {},\n  \"infeasible\": {},",
                                             findings.book, findings.infeasible);
  return fmt::format(
      R"({{
  "valid": {},{}
  "lags": "{}",
  "ready": [{}, {}],
  "first": {},
  "last": {},
  "objective": {},
  "certified_bound": {},
  "faults": {},{}
  "verified": {},
  "unverified": {}
}}
)",
      findings.faults.empty(), book, name_of(findings.lags), to_text(findings.ready[0]),
      to_text(findings.ready[1]), json_strings(findings.first), json_strings(findings.last),
      number(findings.objective), number(findings.certified_bound),
      json_strings(in_flags(findings.faults)),
      findings.breaches.empty()
          ? ""
          : fmt::format("\n  \"breaches\": {},", json_strings(findings.breaches)),
      json_strings(findings.verified), json_strings(in_flags(all_unverified(findings))));
}

}  // namespace flowlag
