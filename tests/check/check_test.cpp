#include "check/check.hpp"

#include "check/recompute.hpp"
#include "results/result_json.hpp"
#include "solver/solve.hpp"
#include "support/cases.hpp"
#include "support/catch.hpp"
#include "support/oracle.hpp"

namespace flowlag {

TEST_CASE("the checker accepts every result, and recomputes its certified bound") {
  for (const auto seed : seeds(300)) {
    Dice dice(seed);
    const Input input{random_instance(dice, dice.up_to(10)), {dice.one_of({0, 2})}};
    const Result result = solve(
        input.instance, {.threads = 1},
        Parameters{.techniques = {.heuristics = false, .local_search = false},
                   .ascent = {.most_cells = dice.one_of({1, 4, 100, 1024}), .most_steps = 40}});
    INFO(seed << " " << describe(input.instance));
    const Json json = parse_result(result_json(input, result));
    const Findings findings = check_result(input, json);
    INFO(findings_json(findings));
    REQUIRE(findings.faults.empty());
    REQUIRE(findings.certified_bound.has_value() == result.certificate.has_value());
    REQUIRE(result_from(input, json).sequence == result.sequence);
  }
}

TEST_CASE("a certified bound above the cost of the result's own sequence is a fault") {
  const Input input{Instance({{10, 84, 53}, {31, 78, 16}, {4, 3, 17}, {76, 25, 1}, {33, 6, 22}})};
  const Json json = parse_result(result_json(input, solve(input.instance, {.certificate = true})));
  const auto one_too_many = [](const auto&...) -> Time { return 675; };
  const auto optimum = [](const auto&...) -> Time { return 674; };
  for (const Certifiers unsound : {Certifiers{one_too_many, optimum}, {optimum, one_too_many}}) {
    const Findings findings = check_result(input, json, "proof", {}, unsound);
    REQUIRE(findings.faults.size() == 1);
    CHECK(findings.faults[0].ends_with("a bound of 675, above 674, which this sequence reaches"));
    CHECK(findings.certified_bound.value_or(0) <= input.scale.value(674));
  }
  CHECK(check_result(input, json, "proof", {}, {optimum, optimum}).faults.empty());
}

TEST_CASE("no certificate, however it is made up, proves more than the optimum") {
  int accepted = 0;
  for (const auto seed : seeds(300)) {
    Dice dice(seed);
    const Instance instance = random_instance(dice, static_cast<int>(dice.between(3, 7)));
    const Result result =
        solve(instance, {.threads = 1},
              Parameters{.techniques = {.heuristics = false, .local_search = false},
                         .ascent = {.most_cells = 64}});
    const Time optimum = oracle::optimum(instance);
    for (int attempt = 0; attempt < 30 && result.certificate; ++attempt) {
      Certificate forged = *result.certificate;
      const auto pick = [&](std::vector<std::int64_t>& values) {
        return &values[dice.between(0, std::ssize(values) - 1)];
      };
      for (int changes = dice.up_to(3); changes > 0; --changes) {
        std::int64_t& value =
            *dice.one_of({&forged.unit, &forged.common_lag, &forged.scale, &forged.cell_width,
                          &forged.top_cell, pick(forged.multipliers), pick(forged.prices)});
        value = dice.one_of<std::int64_t>({0, 1, -1, 2, 64, value / 2, value / 2 + value / 4 + 1,
                                           value ^ 4096, INT64_MAX, INT64_MIN});
      }
      Time bound = 0;
      try {
        bound = recompute_bound(instance, forged);
      } catch (const std::invalid_argument&) {
        continue;
      }
      INFO(seed << " " << describe(instance));
      REQUIRE(bound <= optimum);
      ++accepted;
    }
  }
  CHECK(accepted > std::ssize(seeds(300)));  // so not all are merely refused
}

}  // namespace flowlag
