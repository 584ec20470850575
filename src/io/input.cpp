#include "io/input.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "io/errors.hpp"
#include "io/text.hpp"
#include "model/validation.hpp"

namespace flowlag {
namespace {

constexpr int most_places = 9;

std::string about(const DecimalJob& job, std::string_view text) {
  const std::string message = fmt::format("job {}: {}", shortened(job.name, 60), text);
  return job.line == 0 ? message : InputError::at_line(job.line, message);
}

template <typename Visitor>
void for_each_time(const std::vector<DecimalJob>& jobs, const Visitor& visit) {
  for (const DecimalJob& job : jobs) {
    visit(job, "p1", job.p1);
    visit(job, "lag", job.lag);
    visit(job, "p2", job.p2);
    if (job.max_lag) visit(job, "max_lag", *job.max_lag);
  }
}

class Rounder {
 public:
  explicit Rounder(Decimal largest)
      : noise_(std::min(largest / power_of_ten(13), decimal_one / power_of_ten(10))) {}

  static Time round(Decimal value, Scale scale) {
    const Decimal step = scale.step();
    return static_cast<Time>(std::min<Decimal>((value + step / 2) / step, max_time + 1));
  }

  // Noise is what doubles leave: in the 16th digit of a value, or the 14th of the largest one.
  [[nodiscard]] bool is_noise(Decimal difference, Decimal value) const {
    return std::max(difference, -difference) <= noise_ + value / power_of_ten(15);
  }

  [[nodiscard]] bool fits(Decimal value, Scale scale) const {
    return is_noise(scale.value(round(value, scale)) - value, value);
  }

 private:
  Decimal noise_;
};

std::vector<Job> whole_jobs(const std::vector<DecimalJob>& jobs, Scale scale) {
  std::vector<Job> whole;
  whole.reserve(jobs.size());
  const auto round = [&](Decimal value) { return Rounder::round(value, scale); };
  for (const DecimalJob& job : jobs) {
    whole.push_back({round(job.p1), round(job.lag), round(job.p2),
                     job.max_lag ? std::optional(round(*job.max_lag)) : std::nullopt, job.name});
  }
  return whole;
}

std::vector<std::string> rounding_warnings(const std::vector<DecimalJob>& jobs,
                                           const Rounder& rounder, Scale scale) {
  std::size_t count = 0;
  std::string first;
  for_each_time(jobs, [&](const DecimalJob& job, const char* field, Decimal value) {
    if (rounder.fits(value, scale) || count++ > 0) return;
    first = about(job, fmt::format("{} is rounded from {} to {}", field, to_text(value),
                                   scale.text(Rounder::round(value, scale))));
  });
  if (count == 0) return {};
  return {
      fmt::format("{} ({} rounded in all, to {} decimal places); results are for the rounded times",
                  first, count, scale.places)};
}

}  // namespace

Input scale_jobs(std::vector<DecimalJob> jobs, LagKind lags) {
  if (jobs.size() > max_jobs)
    throw InputError(
        about(jobs[max_jobs], fmt::format("more than the limit of {} jobs", max_jobs)));
  for (std::size_t index = 0; index < jobs.size(); ++index) {
    if (jobs[index].name.empty()) jobs[index].name = std::to_string(index + 1);
  }
  Decimal largest = 0;
  for_each_time(jobs, [&](const DecimalJob&, const char*, Decimal value) {
    largest = std::max(largest, value);
  });
  const Rounder rounder(largest);
  Scale scale;
  for_each_time(jobs, [&](const DecimalJob& job, const char* field, Decimal value) {
    if (value < 0 && !rounder.is_noise(value, 0)) {
      throw InputError(about(job, fmt::format("{} is negative ({})", field, to_text(value))));
    }
    while (scale.places < most_places && largest <= Scale{scale.places + 1}.value(max_time) &&
           !rounder.fits(value, scale))
      ++scale.places;
  });
  for (const DecimalJob& job : jobs) {
    if (job.max_lag && *job.max_lag < job.lag &&
        !rounder.is_noise(job.lag - *job.max_lag, job.lag)) {
      throw InputError(about(job, "max_lag is below lag"));
    }
  }
  // A fault that fewer places mend is one of range.
  for (;; --scale.places) {
    std::vector<Job> whole = whole_jobs(jobs, scale);
    const auto fault = find_fault(whole, lags);
    if (!fault)
      return {Instance(std::move(whole), lags), scale, {}, rounding_warnings(jobs, rounder, scale)};
    if (scale.places == 0) throw InputError(about(jobs[fault->job], fault->cause));
  }
}

std::string_view name_of(LagKind lags) {
  if (lags == LagKind::min) return "min";
  return lags == LagKind::exact ? "exact" : "window";
}

LagKind lag_kind(std::string_view name) {
  for (const LagKind lags : {LagKind::min, LagKind::exact, LagKind::window}) {
    if (name == name_of(lags)) return lags;
  }
  throw InputError(fmt::format("lags must be min, exact or window, not {}", in_quotes(name)));
}

}  // namespace flowlag
