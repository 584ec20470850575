// JSON whose numbers keep their text, since a double cannot hold every objective.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/decimal.hpp"

namespace flowlag {

/// A value in a document, which it keeps alive. The accessors throw InputError, naming the key, if
/// a value is missing or of another kind.
class Json {
 public:
  enum class Kind : std::uint8_t { null, boolean, number, string, array, object };
  struct Document;

  Json(std::shared_ptr<const Document> document, std::size_t index, std::string_view array_key = {})
      : document_(std::move(document)), index_(index), array_key_(array_key) {}

  [[nodiscard]] Kind kind() const;
  [[nodiscard]] std::size_t line() const;
  /// Under which this value, or its array, stands.
  [[nodiscard]] std::string_view key() const;
  /// Of a number, a string or a boolean.
  [[nodiscard]] std::string_view text() const;

  /// Empty if the key is absent or its value is null.
  [[nodiscard]] std::optional<Json> find(std::string_view wanted) const;
  [[nodiscard]] Json at(std::string_view wanted) const;
  /// Itself, to go through its items.
  [[nodiscard]] Json array() const;
  /// A number counts too, since other programs may write a job's name as one.
  [[nodiscard]] std::string string() const;
  [[nodiscard]] Decimal decimal() const;
  [[nodiscard]] double real() const;
  /// A whole number of the scale's steps.
  [[nodiscard]] Time whole(Scale scale = {}) const;

  /// Over the items of an array or the members of an object.
  class Iterator;
  [[nodiscard]] Iterator begin() const;
  [[nodiscard]] Iterator end() const;
  /// Counts the items one by one.
  [[nodiscard]] std::size_t size() const;
  /// Of the values inside it, at any depth.
  [[nodiscard]] std::size_t count_values() const;

 private:
  std::shared_ptr<const Document> document_;
  std::size_t index_;
  std::string_view array_key_;
};

class Json::Iterator {
 public:
  explicit Iterator(Json item) : item_(std::move(item)) {}

  const Json& operator*() const { return item_; }
  void operator++() { item_.index_ += 1 + item_.count_values(); }
  bool operator==(const Iterator& other) const { return item_.index_ == other.item_.index_; }

 private:
  Json item_;
};

[[nodiscard]] Json parse_json(std::string_view bytes);
/// An array of the values that follow each other in UTF-8 text, of which plain JSON has one.
[[nodiscard]] Json parse_json_lines(std::string_view text);

/// The items of an array.
[[nodiscard]] std::vector<std::string> strings_in(const Json& list);

/// On one line.
[[nodiscard]] std::string json_text(const Json& json);

/// In quotes, with every control character escaped.
[[nodiscard]] std::string json_string(std::string_view text);
[[nodiscard]] std::string json_strings(const std::vector<std::string>& texts);

}  // namespace flowlag
