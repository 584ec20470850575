// A stretch of a schedule's time across a chart, and the marks that are placed along it.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "model/book.hpp"
#include "results/charts/drawing.hpp"
#include "results/charts/gantt.hpp"

namespace flowlag {

struct Period {
  Time start = 0;
  Time end = 0;
};

/// A row of the chart, from its upper edge.
struct Band {
  double y = 0;
  double height = 0;
};

inline constexpr std::string_view lag_style = R"(stroke-width="3")";
inline constexpr std::string_view waiting_style = R"(stroke-width="1.5" stroke-dasharray="2 2")";
inline constexpr std::string_view busy_style = R"(fill="#d4d4d4" stroke="#888" stroke-width="0.5")";
inline constexpr std::string_view hatched_style = R"svg(fill="url(#flowlag-setup)")svg";
inline constexpr std::string_view closed_style = R"(fill="#64748b" fill-opacity="0.2")";
inline constexpr std::string_view late_style = R"(fill="none" stroke="#b00020" stroke-width="2.5")";

enum class DateMark : std::uint8_t { release, due, deadline };

/// A small sign that points at `x`, within the band.
[[nodiscard]] std::string date_mark(DateMark mark, double x, Band band, std::string_view fill);

/// Each mark is cut to the stretch, and is empty if it lies outside.
class TimeAxis {
 public:
  /// The room that the labels take below a band.
  static constexpr double label_height = 36;

  /// The book is that of the chart's instance.
  TimeAxis(const Gantt& chart, const Book& book, double left, double from, double to);

  [[nodiscard]] double x(Time time) const { return x_of(static_cast<double>(time)); }
  [[nodiscard]] bool shows(Period period) const;

  /// Grid lines through the band, and their labels below it.
  [[nodiscard]] std::string grid(Band band) const;
  [[nodiscard]] std::string box(Period period, Band band, std::string_view attributes) const;
  /// On machine 0 or 1, with its hatched setup in front, and its name if that fits.
  [[nodiscard]] std::string operation(const ScheduledJob& entry, int machine, Band band,
                                      Colour colour, std::string_view name) const;
  /// How many characters of its name that operation shows, in a band of this height.
  [[nodiscard]] std::size_t room(const ScheduledJob& entry, int machine, double height) const;
  [[nodiscard]] std::string closures(int machine, Band band) const;
  /// The job's release in the first band, and its due date and deadline in the second.
  [[nodiscard]] std::string dates(const ScheduledJob& entry, Band above, Band below,
                                  std::string_view fill) const;
  [[nodiscard]] std::string busy(Time until, Band band) const;
  /// Solid for the lag, and dotted for any waiting beyond it.
  [[nodiscard]] std::string wait(const ScheduledJob& entry, double y) const;
  /// The marks of the job at this position, with its times as a tooltip.
  [[nodiscard]] std::string job_group(std::size_t position, std::string_view marks) const;

 private:
  struct Tick {
    double time;
    std::string label;
    std::string date = {};
  };

  // From the start of the stretch, where times at which both machines are closed count for little.
  [[nodiscard]] double distance(double time) const;
  [[nodiscard]] Period widest_piece(const ScheduledJob& entry, int machine) const;
  [[nodiscard]] double x_of(double time) const;
  [[nodiscard]] std::vector<Tick> number_ticks() const;
  [[nodiscard]] std::vector<Tick> clock_ticks(const Clock& clock) const;
  [[nodiscard]] std::vector<Period> closed_within(const Hours& hours) const;
  [[nodiscard]] Period setup_of(const ScheduledJob& entry, int machine) const;
  // What remains of some work between the closures that are drawn.
  [[nodiscard]] std::vector<Period> pieces(Period work, int machine) const;
  [[nodiscard]] std::string label(Period period, Band band, std::string_view text,
                                  const char* ink) const;

  const Gantt& chart_;
  const Book& book_;
  double left_;
  double from_;
  double to_;
  std::array<std::vector<Period>, 2> closed_;  // apart from each other, and in order
  std::vector<Period> idle_;                   // when both are closed, if that is longer than
  double idle_length_ = 0;                     // this, which it is drawn as
  double length_ = 0;
};

}  // namespace flowlag
