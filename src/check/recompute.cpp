#include "check/recompute.hpp"

#include <algorithm>
#include <bit>
#include <stdexcept>

namespace flowlag {
namespace {

using Wide = __int128;  // inputs are within 64 bits and the limits below, so nothing overflows

constexpr Time no_maximum = Time{1} << 60;

struct Item {
  Time p1;
  Time lag;
  Time max_lag;
  Time p2;
  Wide multiplier;

  [[nodiscard]] Time after(Time backlog) const {
    return std::clamp(backlog - p1, lag, max_lag) + p2;
  }
};

void require(bool condition, const char* message) {
  if (!condition) throw std::invalid_argument(message);
}

void check_conditions(const Certificate& certificate, std::size_t jobs) {
  const auto& [bound, unit, common_lag, scale, cell_width, top_cell, multipliers, prices] =
      certificate;
  require(unit >= 1 && unit <= max_time && common_lag >= 0, "unit or common_lag is out of range");
  require(scale >= 1 && scale <= 1 << 20, "scale must be from 1 to 2^20");
  require(cell_width >= 1 && cell_width <= Time{1} << 40 &&
              std::has_single_bit(static_cast<std::uint64_t>(cell_width)),
          "cell_width must be a power of 2, up to 2^40");
  require(top_cell >= 0 && top_cell <= 4096, "top_cell must be from 0 to 4096");
  require(multipliers.size() == jobs, "there must be one multiplier per job");
  require(prices.size() == jobs + 1 && prices.back() == 0,
          "there must be one more price than jobs, and the last must be 0");
  for (std::size_t position = 0; position < jobs; ++position) {
    const Wide drop = Wide{prices[position]} - prices[position + 1];
    require(drop >= 0 && drop <= scale, "each price must exceed the next by 0 to scale");
  }
}

std::vector<Item> reduced_jobs(const Instance& instance, const Certificate& certificate) {
  const auto reduce = [&](Time time) {
    require(time >= 0 && time % certificate.unit == 0,
            "unit and common_lag do not fit the instance");
    return time / certificate.unit;
  };
  std::vector<Item> items;
  for (const Job& job : instance.jobs()) {
    const auto max_lag = instance.lags() == LagKind::exact ? job.lag : job.max_lag;
    items.push_back({reduce(job.p1), reduce(job.lag - certificate.common_lag),
                     max_lag ? reduce(*max_lag - certificate.common_lag) : no_maximum,
                     reduce(job.p2), certificate.multipliers[items.size()]});
  }
  return items;
}

Time highest_backlog(const std::vector<Item>& items) {
  Time longest_tail = 0;
  Time growth = 0;
  Time cap = 0;
  for (const Item& item : items) {
    longest_tail = std::max(longest_tail, item.lag + item.p2);
    growth += std::max<Time>(0, item.p2 - item.p1);
    cap = std::max(cap, item.max_lag + item.p2);
  }
  return std::min(longest_tail + growth, cap);
}

// The least priced cost from `position` on, for a backlog from `low` to `high`.
Wide least_to_go(const std::vector<Item>& items, const Certificate& certificate,
                 std::size_t position, Time low, Time high, const std::vector<Wide>& ahead) {
  const int cell_bits = std::countr_zero(static_cast<std::uint64_t>(certificate.cell_width));
  const Time per_delay = certificate.scale * static_cast<Time>(items.size() - position);
  const Time per_arrival = certificate.scale + certificate.prices[position + 1];
  Wide least = Wide{1} << 120;
  for (const Item& item : items) {
    // Up to p1 + lag the step falls and the arrival stays; from there on the step never falls.
    for (Time backlog = std::clamp(item.p1 + item.lag, low, high);;) {
      const Time arrival = item.after(backlog);
      const Time cell = std::min(arrival >> cell_bits, certificate.top_cell);
      const Wide step = Wide{per_delay} * std::max(item.p1, backlog - item.max_lag) +
                        Wide{per_arrival} * arrival - Wide{certificate.prices[position]} * backlog;
      least = std::min(least, step - item.multiplier + ahead[cell]);
      const Time next_cell = (cell + 1) << cell_bits;
      if (cell == certificate.top_cell || next_cell > item.after(high)) break;
      backlog = next_cell + item.p1 - item.p2;
    }
  }
  return least;
}

}  // namespace

Time recompute_bound(const Instance& instance, const Certificate& certificate) {
  check_conditions(certificate, instance.size());
  const std::vector<Item> items = reduced_jobs(instance, certificate);
  const Time highest = highest_backlog(items);
  std::vector<Wide> ahead(certificate.top_cell + 1);
  for (std::size_t position = items.size() - 1; position > 0; --position) {
    std::vector<Wide> here;
    for (Time cell = 0; cell <= certificate.top_cell; ++cell) {
      const Time low = cell * certificate.cell_width;
      const Time high =
          cell == certificate.top_cell ? std::max(low, highest) : low + certificate.cell_width - 1;
      here.push_back(least_to_go(items, certificate, position, low, high, ahead));
    }
    ahead = here;
  }
  Wide total = least_to_go(items, certificate, 0, 0, 0, ahead);
  for (const Item& item : items) total += item.multiplier;
  const Wide cost = (std::max<Wide>(total, 0) + certificate.scale - 1) / certificate.scale;
  return static_cast<Time>(cost * certificate.unit +
                           Wide{certificate.common_lag} * std::ssize(items));
}

}  // namespace flowlag
