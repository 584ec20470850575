#include "study/plots.hpp"

#include <algorithm>
#include <map>
#include <span>

#include "io/text.hpp"
#include "results/charts/drawing.hpp"

namespace flowlag {
namespace {

// Axes and a legend. Across, places run from 0 to 1; upwards, from `low` to `high`.
class Plot {
 public:
  Plot(std::string title, std::string_view across, std::string_view upwards, Interval range,
       double least_step)
      : title_(std::move(title)),
        step_(round_step(std::max(least_step, (range.high - range.low) / 6))),
        low_(step_ * std::floor(range.low / step_)),
        high_(step_ * std::max(1.0, std::ceil(range.high / step_))) {
    body_ = svg_text(left, 20, shortened(title_, 50), R"(font-weight="bold" font-size="14")") +
            svg_text((left + right) / 2, bottom + 36, across, R"(text-anchor="middle")") +
            svg_text(-(top + bottom) / 2, 14, upwards,
                     R"svg(text-anchor="middle" transform="rotate(-90)")svg");
    for (int tick = 0; low_ + tick * step_ < high_ + step_ / 2; ++tick) {
      const double value = low_ + tick * step_;
      body_ += svg_line(left, y(value), right, y(value), R"(stroke="#ddd")") +
               svg_text(left - 6, y(value) + 4, fmt::format("{:.6g}", value),
                        R"(text-anchor="end" fill="#555")");
    }
  }

  void tick(double place, std::string_view label) {
    body_ += svg_line(x(place), bottom, x(place), bottom + 5, R"(stroke="#555")") +
             svg_text(x(place), bottom + 18, label, R"(text-anchor="middle" fill="#555")");
  }

  // Series differ in colour and in their dashes.
  void series(std::string_view name, const std::vector<std::pair<double, Interval>>& points,
              bool marked) {
    constexpr std::array dashes{"none", "7 3", "2 2"};
    // Black stands in for the last colour, which is too faint for a line.
    const char* const colour = series_ % palette.size() == palette.size() - 1
                                   ? "#000"
                                   : palette[series_ % palette.size()].fill;
    const std::string style =
        fmt::format(R"(fill="none" stroke="{}" stroke-width="2" stroke-dasharray="{}")", colour,
                    dashes[series_ % dashes.size()]);
    std::string line;
    for (const auto& [place, value] : points) {
      const double middle = y((value.low + value.high) / 2);
      line += fmt::format("{:.1f},{:.1f} ", x(place), middle);
      if (!marked) continue;
      body_ += svg_line(x(place), y(value.low), x(place), y(value.high),
                        fmt::format(R"(stroke="{}" stroke-width="3")", colour));
      marks_ += fmt::format(
          R"(<circle cx="{:.1f}" cy="{:.1f}" r="3.5" stroke="{}" stroke-width="1.5" fill="{}"><title>{}</title></circle>)",
          x(place), middle, colour, value.low == value.high ? colour : "#fff", xml_text(name));
    }
    const double row = top + 6 + 17 * static_cast<double>(series_++);
    body_ += fmt::format("<polyline points=\"{}\" {}/>\n", line, style) +
             svg_line(right + 12, row, right + 38, row, style) +
             svg_text(right + 43, row + 4, shortened(name, 12), "");
  }

  [[nodiscard]] std::string svg() const {
    const double height = std::max(bottom + 48, top + 17 * static_cast<double>(series_));
    return fmt::format("{}{}{}{}", svg_opening(right + 130, height, title_), body_, marks_,
                       svg_closing);
  }

 private:
  static constexpr double left = 56;
  static constexpr double right = 400;
  static constexpr double top = 34;
  static constexpr double bottom = 260;

  static double x(double place) { return left + (right - left) * place; }
  [[nodiscard]] double y(double value) const {
    return bottom - (bottom - top) * (value - low_) / (high_ - low_);
  }

  std::string title_;
  double step_;
  double low_;
  double high_;
  std::string body_;
  std::string marks_;
  std::size_t series_ = 0;
};

std::string gap_plot(std::span<const Group> groups, const Summary& summary) {
  const std::vector<std::string>& heuristics = summary.heuristics;
  const auto place = [&](std::size_t index) {
    return (static_cast<double>(index) + 0.5) / static_cast<double>(groups.size());
  };
  Interval range;
  std::vector<std::vector<std::pair<double, Interval>>> series(heuristics.size());
  for (std::size_t index = 0; index < groups.size(); ++index) {
    for (std::size_t heuristic = 0; heuristic < heuristics.size(); ++heuristic) {
      const Gaps& gaps = groups[index].heuristics[heuristic];
      if (gaps.measured == 0 || !std::isfinite(gaps.mean.high - gaps.mean.low)) continue;
      range = {std::min(range.low, gaps.mean.low), std::max(range.high, gaps.mean.high)};
      series[heuristic].emplace_back(place(index), gaps.mean);
    }
  }
  Plot plot(fmt::format("{}, {} lags", groups[0].set, groups[0].lags), "jobs", "mean gap, %", range,
            0.01);
  for (std::size_t index = 0; index < groups.size(); index += groups.size() / 10 + 1)
    plot.tick(place(index), std::to_string(groups[index].jobs));
  for (std::size_t index = summary.first_heuristic(); index < heuristics.size(); ++index)
    plot.series(heuristics[index], series[index], true);
  return plot.svg();
}

}  // namespace

std::string gap_plots(const Summary& summary) {
  std::string svg;
  for (auto first = summary.groups.begin(); first != summary.groups.end();) {
    const auto last = std::find_if(first, summary.groups.end(), [&](const Group& group) {
      return group.set != first->set || group.lags != first->lags;
    });
    svg += gap_plot({first, last}, summary);
    first = last;
  }
  return svg;
}

// The axis is logarithmic but for its first part, which leads from 0 to the first decade.
std::string share_plot(const Summary& summary) {
  constexpr double first_decade = 0.01;
  constexpr int steps = 300;
  std::vector<std::vector<double>> gaps(summary.heuristics.size());
  double widest = 1;
  for (const Observation& seen : summary.observations) {
    for (std::size_t index = 0; index < gaps.size() && seen.has_gaps(); ++index) {
      const std::optional<Decimal> mean = seen.mean(index);
      if (mean) gaps[index].push_back(seen.gap(*mean).high);
      if (mean && std::isfinite(gaps[index].back())) widest = std::max(widest, gaps[index].back());
    }
  }
  const double parts = std::ceil(std::log10(widest / first_decade)) + 1;
  const auto gap_at = [&](double part) {
    return first_decade * (part < 1 ? part : std::pow(10, part - 1));
  };
  Plot plot("Instances within a gap", "gap, %", "instances, %", {0, 100}, 1);
  for (int part = 0; part <= parts; ++part)
    plot.tick(part / parts, fmt::format("{:g}", gap_at(part)));
  for (std::size_t index = summary.first_heuristic(); index < gaps.size(); ++index) {
    std::vector<double>& own = gaps[index];
    std::sort(own.begin(), own.end());
    std::vector<std::pair<double, Interval>> points;
    for (int step = 0; step <= steps && !own.empty(); ++step) {
      const auto within = std::upper_bound(own.begin(), own.end(), gap_at(parts * step / steps));
      const double share =
          100.0 * static_cast<double>(within - own.begin()) / static_cast<double>(own.size());
      points.push_back({static_cast<double>(step) / steps, {share, share}});
    }
    plot.series(summary.heuristics[index], points, false);
  }
  return plot.svg();
}

std::string proof_plot(const Summary& summary) {
  constexpr int first_decade = -3;
  constexpr int steps = 300;
  std::map<std::string, std::vector<double>> times;
  double largest = 1;
  double longest = 1;
  for (const Observation& seen : summary.observations) {
    if (!seen.table.empty()) continue;
    times[seen.set].push_back(seen.proved() ? seen.seconds : INFINITY);
    largest = std::max(largest, static_cast<double>(times[seen.set].size()));
    longest = std::max(longest, seen.seconds);
  }
  const double decades = std::ceil(std::log10(longest)) - first_decade;
  Plot plot("Proved optimal", "seconds per instance", "instances", {0, largest}, 1);
  for (int decade = 0; decade <= decades; ++decade)
    plot.tick(decade / decades, fmt::format("{:g}", std::pow(10, first_decade + decade)));
  for (auto& [set, seconds] : times) {
    std::sort(seconds.begin(), seconds.end());
    std::vector<std::pair<double, Interval>> points;
    for (int step = 0; step <= steps; ++step) {
      const double limit = std::pow(10, first_decade + decades * step / steps);
      const auto count = static_cast<double>(
          std::upper_bound(seconds.begin(), seconds.end(), limit) - seconds.begin());
      points.push_back({static_cast<double>(step) / steps, {count, count}});
    }
    plot.series(set, points, false);
  }
  return plot.svg();
}

}  // namespace flowlag
