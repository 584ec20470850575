#include "io/jobs/date_order.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "io/text.hpp"

namespace flowlag {
namespace {

constexpr std::array order_names{"dmy", "mdy", "ymd"};

const char* order_name(DateOrder order) {
  return order_names.at(static_cast<std::size_t>(order));
}

// Keeps those that pass, unless none does.
template <typename Test>
void narrow(std::vector<DateOrder>& orders, const Test& passes) {
  if (std::ranges::any_of(orders, passes)) std::erase_if(orders, std::not_fn(passes));
}

bool starts_with_year(std::string_view text) {
  return text.find_first_not_of("0123456789") == 4;
}

}  // namespace

bool is_end_of_time(std::string_view text) {
  return trim(text.substr(0, text.find(' ', 1))).ends_with("9999") && is_date(text);
}

std::optional<DateOrder> given_order(const ReadOptions& options) {
  for (const DateOrder order : {DateOrder::dmy, DateOrder::mdy, DateOrder::ymd}) {
    if (std::ranges::count(options.dates, order_name(order)) > 0) return order;
  }
  return std::nullopt;
}

DateOrder order_of_dates(std::span<const Spelt> dates, std::span<const Spelt> others,
                         std::optional<Moment> clock, const ReadOptions& options) {
  if (const auto given = given_order(options)) return *given;
  std::vector orders{DateOrder::dmy, DateOrder::mdy, DateOrder::ymd};
  if (options.as_first_release()) orders.pop_back(), others = {};
  bool dotted = false;
  for (const std::span<const Spelt> all : {dates, others}) {
    for (const Spelt& date : all) {
      if (orders.size() == 1 || starts_with_year(date.text) || is_end_of_time(date.text)) continue;
      narrow(orders, [&](DateOrder order) {
        const auto read = parse_date(date.text, order);
        return read && (!clock || options.as_first_release() || !is_long_past(*read, *clock));
      });
      dotted = dotted || (date.text.find('.') < 3 && is_date(date.text));
    }
  }
  if (dotted) narrow(orders, [](DateOrder order) { return order == DateOrder::dmy; });
  if (orders.size() == 1) return orders[0];

  const auto read = [](const Spelt& date, DateOrder order) {
    return parse_date(date.text, order).value_or(Date{}).start();
  };
  const Moment near =
      clock.value_or(std::chrono::floor<std::chrono::days>(std::chrono::system_clock::now()));
  const auto distance = [&](DateOrder order) {
    double sum = 0;
    for (const Spelt& date : dates)
      sum += static_cast<double>(abs(read(date, order) - near).count());
    return clock || !options.as_first_release() ? sum : 0;
  };
  const DateOrder likeliest = std::ranges::min(orders, {}, distance);
  for (const Spelt& date : dates) {
    for (const DateOrder other : orders) {
      if (read(date, other) == read(date, likeliest) || is_end_of_time(date.text)) continue;
      options.ask(
          date.line,
          fmt::format("{} could be {} or {}; give the order of day, month and year with `--dates "
                      "{}` or `--dates {}`",
                      in_quotes(date.text), date_text(read(date, likeliest)),
                      date_text(read(date, other)), order_name(likeliest), order_name(other)),
          {{"dates", order_name(likeliest)}});
    }
  }
  return likeliest;
}

}  // namespace flowlag
