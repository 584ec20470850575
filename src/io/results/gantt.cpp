#include "io/results/gantt.hpp"

#include <algorithm>

#include "io/results/drawing.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

constexpr double width = 1100;
constexpr double left = 84;
constexpr double right = width - 24;
constexpr double top = 58;
constexpr double bar_height = 40;
constexpr std::size_t lanes = 7;  // for the lags, between the machines
constexpr double lane_height = 6;
constexpr double machine2_offset = bar_height + (lanes + 1) * lane_height;
constexpr double strip_height = machine2_offset + bar_height + 44;
constexpr double character_width = 6.8;
constexpr std::size_t jobs_per_strip = 25;
constexpr std::size_t most_strips = 80;

// The part of the schedule from one time to another.
class Strip {
 public:
  Strip(const Input& input, double y, double from, double to)
      : input_(input), y_(y), from_(from), to_(to) {}

  [[nodiscard]] std::string frame() const {
    std::string svg =
        svg_text(left - 10, y_ + 24, "Machine 1", R"(text-anchor="end")") +
        svg_text(left - 10, y_ + bar_height + 28, "lag", R"(text-anchor="end" fill="#555")") +
        svg_text(left - 10, y_ + machine2_offset + 24, "Machine 2", R"(text-anchor="end")");
    const double bottom = y_ + machine2_offset + bar_height + 4;
    const Time step = std::llround(round_step(std::max(1.0, (to_ - from_) / 12)));
    for (Time tick = std::llround(std::ceil(from_ / static_cast<double>(step))) * step;
         static_cast<double>(tick) <= to_; tick += step) {
      svg += svg_line(x(tick), y_, x(tick), bottom + 4, R"(stroke="#ddd")");
      svg += svg_text(x(tick), bottom + 17, input_.scale.text(tick),
                      R"(text-anchor="middle" fill="#555")");
    }
    return svg + svg_line(left, bottom, right, bottom, R"(stroke="#555")");
  }

  [[nodiscard]] std::string job(const ScheduledJob& entry, std::size_t position) const {
    if (static_cast<double>(entry.end2) < from_ || static_cast<double>(entry.start1) > to_)
      return {};
    const Job& job = input_.instance.jobs()[entry.job];
    const Scale scale = input_.scale;
    const Colour colour = palette[position % palette.size()];
    const std::string tooltip = fmt::format(
        "Job {} (position {})\nMachine 1: {} to {}\nWaits {} (lag {})\nMachine 2: {} to {}",
        xml_text(job.name), position + 1, scale.text(entry.start1), scale.text(entry.end1),
        scale.text(entry.start2 - entry.end1), scale.text(job.lag), scale.text(entry.start2),
        scale.text(entry.end2));
    return fmt::format(
        "<g><title>{}</title>\n{}{}{}</g>\n", tooltip,
        wait(entry, job.lag,
             y_ + bar_height + lane_height * static_cast<double>(position % lanes + 1), colour),
        bar(entry.start1, entry.end1, y_, job.name, colour),
        bar(entry.start2, entry.end2, y_ + machine2_offset, job.name, colour));
  }

 private:
  [[nodiscard]] double x(Time time) const {
    return left + (right - left) *
                      std::clamp((static_cast<double>(time) - from_) / (to_ - from_), 0.0, 1.0);
  }

  [[nodiscard]] bool shows(Time start, Time end) const {
    return static_cast<double>(end) >= from_ && static_cast<double>(start) <= to_;
  }

  // Down from machine 1, along a lane, and down to machine 2. Waiting beyond the lag is dotted.
  [[nodiscard]] std::string wait(const ScheduledJob& entry, Time lag, double y,
                                 Colour colour) const {
    if (!shows(entry.end1, entry.start2)) return {};
    std::string svg = svg_line(x(entry.end1), y, x(entry.end1 + lag), y, R"(stroke-width="3.5")") +
                      svg_line(x(entry.end1 + lag), y, x(entry.start2), y,
                               R"(stroke-width="1.5" stroke-dasharray="2 2")");
    if (shows(entry.end1, entry.end1))
      svg += svg_line(x(entry.end1), y_ + bar_height, x(entry.end1), y, "");
    if (shows(entry.start2, entry.start2))
      svg += svg_line(x(entry.start2), y, x(entry.start2), y_ + machine2_offset, "");
    return fmt::format("<g stroke=\"{}\">{}</g>\n", colour.fill, svg);
  }

  [[nodiscard]] std::string bar(Time start, Time end, double y, const std::string& name,
                                Colour colour) const {
    if (!shows(start, end)) return {};
    const double size = x(end) - x(start);
    std::string svg = fmt::format(
        R"(<rect x="{:.1f}" y="{}" width="{:.1f}" height="{}" fill="{}" stroke="#333" stroke-width="0.5"/>)",
        x(start), y, std::max(size, 0.8), bar_height, colour.fill);
    const auto across = static_cast<std::size_t>(std::max(0.0, size - 2) / character_width);
    const double middle = x(start) + size / 2;
    const std::string style =
        fmt::format(R"(text-anchor="middle" font-size="11" fill="{}")", colour.ink);
    constexpr std::size_t upright = 6;  // characters that fit a bar's height
    if (across >= std::min(upright, character_count(name))) {
      svg += svg_text(middle, y + 24, shortened(name, across), style);
    } else if (size >= 8) {
      svg += svg_text(
          middle, y + 24, shortened(name, upright),
          fmt::format(R"svg({} transform="rotate(-90 {:.1f} {})")svg", style, middle, y + 20));
    }
    return svg;
  }

  const Input& input_;
  double y_;
  double from_;
  double to_;
};

std::string legend(const Input& input) {
  return svg_line(left, 42, left + 24, 42, R"(stroke="#555" stroke-width="3.5")") +
         svg_text(left + 30, 46, "lag", R"(fill="#555")") +
         svg_line(left + 70, 42, left + 94, 42,
                  R"(stroke="#555" stroke-width="1.5" stroke-dasharray="2 2")") +
         svg_text(left + 100, 46, "further waiting", R"(fill="#555")") +
         svg_text(right, 46,
                  input.unit.empty() ? "time \u2192" : "time in " + input.unit + " \u2192",
                  R"(text-anchor="end" fill="#555")");
}

}  // namespace

void write_gantt_svg(const Sink& sink, const Input& input, const Solution& solution, bool optimal) {
  const std::size_t jobs = solution.schedule.size();
  const std::string title =
      fmt::format("{} job{}, {} lags: total completion time {}, {}", jobs, jobs == 1 ? "" : "s",
                  name_of(input.instance.lags()), input.scale.text(solution.objective),
                  optimal ? "proved optimal" : "not proved optimal");
  const auto strips =
      static_cast<double>(std::min(most_strips, (jobs + jobs_per_strip - 1) / jobs_per_strip));
  const double span =
      static_cast<double>(std::max<Time>(1, solution.schedule.back().end2)) / strips;
  sink(svg_opening(width, top + strips * strip_height - 10, title));
  sink(svg_text(left, 24, title, R"(font-size="15" font-weight="bold")") + legend(input));
  for (int index = 0; index < strips; ++index) {
    const Strip strip(input, top + index * strip_height, index * span, (index + 1.000001) * span);
    sink(strip.frame());
    for (std::size_t position = 0; position < jobs; ++position)
      sink(strip.job(solution.schedule[position], position));
  }
  sink(svg_closing);
}

std::string gantt_svg(const Input& input, const Solution& solution, bool optimal) {
  return collected([&](const Sink& sink) { write_gantt_svg(sink, input, solution, optimal); });
}

}  // namespace flowlag
