#include "io/json.hpp"

#include <algorithm>
#include <deque>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

#include "io/charset.hpp"
#include "io/errors.hpp"
#include "io/escape.hpp"
#include "io/text.hpp"

namespace flowlag {

// The values in the order of the text, at 16 bytes each.
struct Json::Document {
  struct Node {
    std::uint32_t key_start;  // in `strings`, where its text follows, and then the next node's key
    std::uint32_t text_start;
    std::uint32_t inside;  // the number of nodes within it
    std::uint32_t line : 29;
    Kind kind : 3;
  };

  [[nodiscard]] std::string_view key(std::size_t index) const {
    return between(nodes[index].key_start, nodes[index].text_start);
  }
  [[nodiscard]] std::string_view text(std::size_t index) const {
    return between(nodes[index].text_start,
                   index + 1 < nodes.size() ? nodes[index + 1].key_start : strings.size());
  }
  [[nodiscard]] std::string_view between(std::size_t start, std::size_t end) const {
    return std::string_view(strings).substr(start, end - start);
  }

  std::deque<Node> nodes;
  std::string strings;
};

namespace {

// Feeds the parser, and knows the line. The parser keeps what it has read since the last value,
// so indentation and empty lines are passed over here, and the length of a value has a limit.
struct Cursor {
  std::string_view rest;
  std::size_t line = 1;
  std::size_t last_line = 1;  // of the last character that is not blank
  std::size_t since_value = 0;

  static bool is_blank(char character) {
    return character == ' ' || character == '\n' || character == '\r' || character == '\t';
  }

  void skip_blanks() {
    for (; !rest.empty() && is_blank(rest[0]); rest.remove_prefix(1))
      line += rest[0] == '\n' ? 1 : 0;
  }

  void advance() {
    if (++since_value > max_line_bytes)
      throw InputError(line,
                       fmt::format("a value is above the limit of {} MB", max_line_bytes >> 20U));
    if (rest[0] != ' ' && is_blank(rest[0])) return skip_blanks();  // which no string may hold
    if (rest[0] != ' ') last_line = line;
    rest.remove_prefix(1);
  }
};

struct CursorIterator {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  Cursor* cursor = nullptr;

  reference operator*() const { return cursor->rest[0]; }
  CursorIterator& operator++() {
    cursor->advance();
    return *this;
  }
  // Iterators are only ever compared with the end.
  bool operator==(const CursorIterator& /*end*/) const { return cursor->rest.empty(); }
};

class Builder final : public nlohmann::json_sax<nlohmann::json> {
 public:
  explicit Builder(std::string_view text) : cursor_{text} {
    document_->strings.reserve(text.size());
    open(Json::Kind::array);
  }

  Json parse(bool several) && {
    do {
      nlohmann::json::sax_parse(CursorIterator{&cursor_}, CursorIterator{&cursor_}, this,
                                nlohmann::json::input_format_t::json, !several);
      cursor_.skip_blanks();
    } while (!cursor_.rest.empty());
    close();
    return {std::move(document_), 0};
  }

  bool null() override { return add(Json::Kind::null, {}); }
  bool boolean(bool value) override { return add(Json::Kind::boolean, value ? "true" : "false"); }
  bool number_integer(number_integer_t value) override {
    return add(Json::Kind::number, std::to_string(value));
  }
  bool number_unsigned(number_unsigned_t value) override {
    return add(Json::Kind::number, std::to_string(value));
  }
  bool number_float(number_float_t /*value*/, const string_t& text) override {
    std::string plain = text;
    std::replace(plain.begin(), plain.end(), ',', '.');  // the lexer puts in the locale's mark
    return add(Json::Kind::number, plain);
  }
  bool string(string_t& text) override { return add(Json::Kind::string, text); }
  bool binary(binary_t& /*value*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(Json::Kind::object); }
  bool start_array(std::size_t /*size*/) override { return open(Json::Kind::array); }
  bool end_array() override { return close(); }

  bool key(string_t& text) override {
    key_ = text;
    return true;
  }

  // Readers differ in which of two equal keys they take, so a checked file must have none.
  bool end_object() override {
    keys_.clear();
    const auto& nodes = document_->nodes;
    for (std::size_t index = open_.back() + 1; index < nodes.size();
         index += 1 + nodes[index].inside)
      keys_.push_back(document_->key(index));
    std::sort(keys_.begin(), keys_.end());
    if (const auto twice = std::adjacent_find(keys_.begin(), keys_.end()); twice != keys_.end())
      throw InputError(cursor_.last_line,
                       fmt::format("the key {} is there twice", in_quotes(*twice)));
    return close();
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    const std::string_view cause = error.what();
    throw InputError(cursor_.last_line,
                     "this is not valid JSON:" + shortened(cause.substr(cause.find(':') + 1), 120));
  }

 private:
  bool add(Json::Kind kind, std::string_view text) {
    if (document_->nodes.size() > max_json_values)
      throw InputError(cursor_.last_line,
                       fmt::format("more than the limit of {} values", max_json_values));
    std::string& strings = document_->strings;
    Json::Document::Node& node = document_->nodes.emplace_back();
    node.key_start = strings.size();
    node.text_start = strings.size() + key_.size();
    node.line = cursor_.last_line;
    node.kind = kind;
    strings += key_;
    strings += text;
    key_.clear();
    cursor_.since_value = 0;
    return true;
  }

  bool open(Json::Kind kind) {
    if (open_.size() > max_json_depth)
      throw InputError(cursor_.last_line,
                       fmt::format("nested deeper than the limit of {}", max_json_depth));
    open_.push_back(document_->nodes.size());
    return add(kind, {});
  }

  bool close() {
    document_->nodes[open_.back()].inside = document_->nodes.size() - open_.back() - 1;
    open_.pop_back();
    return true;
  }

  Cursor cursor_;
  std::shared_ptr<Json::Document> document_ = std::make_shared<Json::Document>();
  std::vector<std::size_t> open_;
  std::vector<std::string_view> keys_;
  std::string key_;
};

void require(const Json& json, bool condition, std::string_view expected) {
  if (condition) return;
  throw InputError(fmt::format("{} must be {}",
                               json.key().empty() ? "the file" : in_quotes(json.key()), expected));
}

}  // namespace

Json::Kind Json::kind() const {
  return document_->nodes[index_].kind;
}

std::size_t Json::line() const {
  return document_->nodes[index_].line;
}

std::string_view Json::key() const {
  return array_key_.empty() ? document_->key(index_) : array_key_;
}

std::string_view Json::text() const {
  return document_->text(index_);
}

std::size_t Json::count_values() const {
  return document_->nodes[index_].inside;
}

Json::Iterator Json::begin() const {
  return Iterator({document_, index_ + 1, kind() == Kind::array ? key() : ""});
}

Json::Iterator Json::end() const {
  return Iterator({nullptr, index_ + 1 + count_values()});
}

std::size_t Json::size() const {
  std::size_t count = 0;
  for (Iterator item = begin(), last = end(); item != last; ++item) ++count;
  return count;
}

std::optional<Json> Json::find(std::string_view wanted) const {
  require(*this, kind() == Kind::object, "a JSON object");
  for (const Json& item : *this) {
    if (item.key() == wanted && item.kind() != Kind::null) return item;
  }
  return std::nullopt;
}

Json Json::at(std::string_view wanted) const {
  std::optional<Json> found = find(wanted);
  if (!found) throw InputError(fmt::format("the key {} is missing", in_quotes(wanted)));
  return std::move(*found);
}

Json Json::array() const {
  require(*this, kind() == Kind::array, "a list");
  return *this;
}

std::string Json::string() const {
  require(*this, kind() == Kind::string || kind() == Kind::number, "text");
  return std::string(text());
}

Decimal Json::decimal() const {
  const auto value = kind() == Kind::number ? parse_decimal(text()) : std::nullopt;
  require(*this, value.has_value(), "a number");
  return value.value_or(0);
}

double Json::real() const {
  return static_cast<double>(decimal()) / static_cast<double>(decimal_one);
}

Time Json::whole(Scale scale) const {
  const auto time = scale.time(decimal());
  if (!time) require(*this, false, "a multiple of " + scale.text(1) + " within 64 bits");
  return time.value_or(0);
}

Json parse_json(std::string_view bytes) {
  return *Builder(to_utf8(bytes)).parse(false).begin();
}

Json parse_json_lines(std::string_view text) {
  return Builder(text).parse(true);
}

std::string json_string(std::string_view text) {
  const bool only_ascii = printable(text) != text;
  return nlohmann::json(text).dump(-1, ' ', only_ascii, nlohmann::json::error_handler_t::replace);
}

std::string json_text(const Json& json) {
  if (json.kind() == Json::Kind::null) return "null";
  if (json.kind() == Json::Kind::string) return json_string(json.text());
  const bool object = json.kind() == Json::Kind::object;
  if (!object && json.kind() != Json::Kind::array) return std::string(json.text());
  std::string text;
  for (const Json& item : json)
    text += (text.empty() ? "" : ", ") + (object ? json_string(item.key()) + ": " : "") +
            json_text(item);
  return object ? '{' + text + '}' : '[' + text + ']';
}

std::vector<std::string> strings_in(const Json& list) {
  std::vector<std::string> texts;
  for (const Json& item : list.array()) texts.push_back(item.string());
  return texts;
}

std::string json_strings(const std::vector<std::string>& texts) {
  std::vector<std::string> items;
  items.reserve(texts.size());
  for (const std::string& text : texts) items.push_back(json_string(text));
  return fmt::format("[{}]", fmt::join(items, ", "));
}

}  // namespace flowlag
