// What the Gantt chart and a study's plots have in common.
#pragma once

#include <array>
#include <cmath>
#include <string>

#include <fmt/format.h>

#include "io/escape.hpp"

namespace flowlag {

struct Colour {
  const char* fill;
  const char* ink;  ///< for text on it
};

/// Okabe and Ito's palette for colour-blind readers, ordered so that neighbours differ in
/// lightness.
inline constexpr std::array<Colour, 7> palette{{{"#0072B2", "#fff"},
                                                {"#E69F00", "#000"},
                                                {"#009E73", "#000"},
                                                {"#CC79A7", "#000"},
                                                {"#56B4E9", "#000"},
                                                {"#D55E00", "#000"},
                                                {"#F0E442", "#000"}}};

/// The least of 1, 2 and 5 times a power of ten that is at least `step`.
inline double round_step(double step) {
  const double power = std::pow(10, std::floor(std::log10(step)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= step) return factor * power;
  }
  return 10 * power;
}

inline constexpr std::string_view svg_closing = "</svg>\n";

inline std::string svg_opening(double width, double height, std::string_view title) {
  return fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} "
      "{1}\" "
      "font-family=\"sans-serif\" font-size=\"12\" role=\"img\" aria-label=\"{2}\" "
      "style=\"max-width:100%;height:auto\">\n<rect width=\"{0}\" height=\"{1}\" "
      "fill=\"#fff\"/>\n",
      width, height, xml_text(title));
}

inline std::string svg_text(double x, double y, std::string_view text,
                            std::string_view attributes) {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", x, y, attributes,
                     xml_text(text));
}

inline std::string svg_box(double x, double y, double width, double height,
                           std::string_view attributes) {
  return fmt::format("<rect x=\"{:.1f}\" y=\"{:.1f}\" width=\"{:.1f}\" height=\"{:.1f}\" {}/>\n", x,
                     y, width, height, attributes);
}

inline std::string svg_line(double x1, double y1, double x2, double y2,
                            std::string_view attributes) {
  return fmt::format("<path d=\"M{:.1f} {:.1f}L{:.1f} {:.1f}\" {}/>\n", x1, y1, x2, y2, attributes);
}

}  // namespace flowlag
