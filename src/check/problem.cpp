// Whether a result is for the problem in hand.

#include "check/inspection.hpp"
#include "io/option_record.hpp"
#include "io/text.hpp"

namespace flowlag {

void Inspection::check_kind(const Json& lags) {
  if (lags.string() == name_of(input_.instance.lags())) return;
  fault("the result is for {} lags, but the instance has {} lags", in_quotes(lags.string()),
        name_of(input_.instance.lags()));
}

void Inspection::check_ready(DecimalReady claimed) {
  const DecimalReady ready = ready_of(input_);
  if (DecimalReady{time(claimed[0]), time(claimed[1])} == ready) return;
  fault("the result is for machines ready at {} and {}, but those of the instance are at {} and {}",
        to_text(claimed[0]), to_text(claimed[1]), to_text(ready[0]), to_text(ready[1]));
}

// A result of another program need not say what it is for.
void Inspection::check_problem(const Json& result) {
  const auto record = result.find("book");
  if (!record) {
    if (input_.book && result.find("format_version"))
      fault("the result is for the plain problem, but the instance is an order book");
    return;
  }
  if (!input_.book) return fault("the result is for an order book, but the instance is none");
  const std::string given = recorded_flags(*record).book.objective;
  const std::string_view objective = name_of(input_.instance.rules().objective);
  if (const std::string claimed = given.empty() ? "completion" : given; claimed != objective)
    fault("the result is for the objective {}, but the instance has {}", in_quotes(claimed),
          objective);
}

}  // namespace flowlag
