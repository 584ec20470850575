#include "io/errors.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/mentions.hpp"

namespace flowlag {

InputError::InputError(std::vector<std::string> problems, Flags answer)
    : std::invalid_argument(""),
      problems_(std::move(problems)),
      answer_(std::move(answer)),
      text_(fmt::to_string(fmt::join(problems_, "\n"))) {
  if (!answer_.empty()) text_ += "; the likeliest reading is " + mention(answer_);
}

InputError InputError::after(std::string_view text) const {
  std::vector<std::string> problems = problems_;
  for (std::string& problem : problems) problem.insert(0, text);
  return {std::move(problems), answer_};
}

void Faults::add(const InputError& fault) {
  constexpr std::size_t most_shown = 20;
  if (!fault.answer().empty()) throw InputError(fault);
  problems_.insert(problems_.end(), fault.problems().begin(), fault.problems().end());
  if (problems_.size() >= most_shown) require_none();
}

void Faults::require_none() const {
  if (!problems_.empty()) throw InputError(problems_, {});
}

}  // namespace flowlag
