#include "io/steps.hpp"

#include <algorithm>

#include "flowlag/instance.hpp"

namespace flowlag {
namespace {

// The parts into which a unit may be cut, in rising order. They leave 6 places to the weights.
const std::vector<Time>& possible_parts() {
  static const auto all = [] {
    std::vector<Time> divisors{1};
    for (const auto& [prime, most] : {std::pair{2, 9}, {3, 3}, {5, 9}, {7, 1}}) {
      for (std::size_t index = 0, count = divisors.size(); index < count * most; ++index)
        divisors.push_back(divisors[index] * prime);
    }
    std::ranges::sort(divisors);
    return divisors;
  }();
  return all;
}

}  // namespace

Rounder::Rounder(std::span<const Decimal> values) : values_(values) {
  for (const Decimal value : values) largest_ = std::max(largest_, magnitude(value));
}

Time Rounder::round(Decimal value, Scale scale) {
  const Decimal step = scale.step();
  const auto steps =
      static_cast<Time>(std::min<Decimal>((magnitude(value) + step / 2) / step, max_time + 1));
  return value < 0 ? -steps : steps;
}

// Noise is what doubles leave: in the 16th digit of a value, or the 14th of the largest one.
bool Rounder::is_noise(Decimal difference, Decimal value) const {
  return difference == 0 || magnitude(difference) <= std::min(largest_ / power_of_ten(13),
                                                              decimal_one / power_of_ten(10)) +
                                                         magnitude(value) / power_of_ten(15);
}

bool Rounder::fits(Decimal value, Scale scale) const {
  return is_noise(scale.value(round(value, scale)) - value, value);
}

Scale Rounder::decimal_scale(int most_places) const {
  Scale scale;
  for (const Decimal value : values_) {
    while (scale.places < most_places && largest_ <= Scale{scale.places + 1}.value(max_time) &&
           !fits(value, scale))
      ++scale.places;
  }
  return scale;
}

Scale Rounder::finest_scale(int most_places) const {
  const Scale decimal = decimal_scale(most_places);
  if (std::ranges::all_of(values_, [&](Decimal value) { return fits(value, decimal); }))
    return decimal;
  Scale scale;
  for (const Decimal value : values_) {
    if (fits(value, scale)) continue;
    const auto parts = std::ranges::find_if(possible_parts(), [&](Time finer) {
      return finer % scale.parts == 0 && fits(value, {0, finer});
    });
    if (parts == possible_parts().end() || *parts > power_of_ten(most_places) ||
        largest_ > Scale{0, *parts}.value(max_time))
      return decimal;
    scale.parts = *parts;
  }
  return scale;
}

}  // namespace flowlag
