// A study's tables, for reading and for papers.
#pragma once

#include "study/summary.hpp"

namespace flowlag {

[[nodiscard]] std::string summary_markdown(const Summary& summary);

/// Tables to \input into a document that loads booktabs.
[[nodiscard]] std::string summary_latex(const Summary& summary);

/// With plots, and without anything to fetch or run.
[[nodiscard]] std::string report_html(const Summary& summary);

}  // namespace flowlag
