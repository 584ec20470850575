// XML as a stream of elements, read by Expat. No tree is built, so a part of any shape takes little
// memory.
//
// Names come without their prefix. That makes the strict and the transitional form of a workbook
// the same, for they differ in their namespaces.
#pragma once

#include <functional>
#include <optional>
#include <stdexcept>
#include <string_view>

namespace flowlag::xlsx {

struct Element {
  std::string_view name;
  std::string_view parent;                  ///< empty for the root
  const char* const* attributes = nullptr;  ///< when it opens: names and values in turn, then null
  std::string_view text = {};               ///< when it closes: what follows its last child

  [[nodiscard]] bool is(std::string_view wanted_parent, std::string_view wanted) const {
    return name == wanted && parent == wanted_parent;
  }
  /// Empty if there is none.
  [[nodiscard]] std::string_view attribute(std::string_view wanted) const;
  [[nodiscard]] bool flag(std::string_view wanted) const;
  [[nodiscard]] std::optional<std::size_t> number(std::string_view wanted) const;
};

/// Either may be null. An exception from one ends the reading, and reaches the caller.
struct XmlHandler {
  std::function<void(const Element&)> open = nullptr;
  std::function<void(const Element&)> close = nullptr;
};

/// A part breaks the standard. The package adds the part's name.
struct Damage : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// `next_bytes` gives the document in pieces, and then an empty one. Throws Damage.
void read_xml(const std::function<std::string_view()>& next_bytes, const XmlHandler& handler);

/// Digits and nothing else, but for spaces around them.
[[nodiscard]] std::optional<std::size_t> whole_number(std::string_view text);

}  // namespace flowlag::xlsx
