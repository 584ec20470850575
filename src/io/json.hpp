// JSON whose numbers keep their text, since a double cannot hold every objective.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/decimal.hpp"

namespace flowlag {

/// The accessors throw InputError, naming the key, if a value is missing or of another kind.
struct Json {
  enum class Kind { null, boolean, number, string, array, object };

  Kind kind = Kind::null;
  std::string key;   ///< under which this value, or its array, stands
  std::string text;  ///< of a number, a string or a boolean
  std::vector<Json> items;

  /// Null if the key is absent or its value is null.
  [[nodiscard]] const Json* find(std::string_view wanted) const;
  [[nodiscard]] const Json& at(std::string_view wanted) const;
  [[nodiscard]] const std::vector<Json>& array() const;
  /// A number counts too, since other programs may write a job's name as one.
  [[nodiscard]] const std::string& string() const;
  [[nodiscard]] Decimal decimal() const;
  [[nodiscard]] double real() const;
  /// A whole number of the scale's steps.
  [[nodiscard]] Time whole(Scale scale = {}) const;
};

[[nodiscard]] Json parse_json(std::string_view bytes);

/// In quotes, with every control character escaped.
[[nodiscard]] std::string json_string(std::string_view text);
[[nodiscard]] std::string json_strings(const std::vector<std::string>& texts);

}  // namespace flowlag
