// Users' text stays text in everything that we write.
#pragma once

#include <string>
#include <string_view>

namespace flowlag {

/// Control characters, changes of writing direction and broken UTF-8 become visible escapes.
[[nodiscard]] std::string printable(std::string_view text);

/// For SVG and HTML, in content and in attributes.
[[nodiscard]] std::string xml_text(std::string_view text);
[[nodiscard]] std::string markdown_text(std::string_view text);

/// Compiles under pdfLaTeX, XeLaTeX and LuaLaTeX. A character that the document cannot set shows
/// as its code, such as [U+7089].
[[nodiscard]] std::string latex_text(std::string_view text);
/// What must stand before this LaTeX source, if it came from `latex_text`.
[[nodiscard]] std::string_view latex_definitions(std::string_view source);

/// Quoted where needed. Text that a spreadsheet would run as a formula gets an apostrophe in front.
[[nodiscard]] std::string csv_field(std::string_view text);
/// Takes that apostrophe off again.
[[nodiscard]] std::string_view without_formula_guard(std::string_view text);
/// In double quotes, with those inside doubled.
[[nodiscard]] std::string csv_quoted(std::string_view text);

}  // namespace flowlag
