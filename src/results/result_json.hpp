// Results as JSON, in the input's units. docs/formats.md is the reference.
#pragma once

#include <string>

#include "flowlag/flowlag.hpp"
#include "io/errors.hpp"
#include "io/input.hpp"
#include "io/json.hpp"
#include "results/occasion.hpp"
#include "results/settings.hpp"
#include "system/sink.hpp"

namespace flowlag {

[[nodiscard]] std::string_view version();
[[nodiscard]] std::string_view name_of(StopReason reason);
/// optimal or feasible, perhaps with "_with_breaches" after it; infeasible or unknown.
[[nodiscard]] std::string_view status_of(const Result& result, const Occasion& occasion = {});

/// The value of the key "ready", and the times under it, which a result need not have.
[[nodiscard]] std::string ready_json(const Input& input);
[[nodiscard]] std::optional<DecimalReady> ready_in(const Json& result);

/// `more` is further members, each with a comma in front.
void write_result_json(const Sink& sink, const Input& input, const Result& result,
                       const Occasion& occasion = {}, std::string_view more = {});
[[nodiscard]] std::string result_json(const Input& input, const Result& result,
                                      const Occasion& occasion = {});

struct LaterFormat : InputError {
  using InputError::InputError;
};

/// Throws LaterFormat if a later release wrote the result in a format unknown here.
[[nodiscard]] Json parse_result(std::string_view bytes);

/// What `result_json` wrote. Throws std::invalid_argument if it does not fit the input.
[[nodiscard]] Result result_from(const Input& input, const Json& json);
/// The solution with the claims and the figures of the JSON, which it takes on trust.
[[nodiscard]] Result result_with(Solution solution, const Input& input, const Json& json);
[[nodiscard]] Certificate certificate_from(const Json& json, const Input& input);

}  // namespace flowlag
