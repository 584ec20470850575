#include "io/json.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "io/errors.hpp"
#include "io/escape.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

class Builder final : public nlohmann::json_sax<nlohmann::json> {
 public:
  explicit Builder(std::string_view text) : text_(text) {}

  Json result() { return std::move(open_[0].items.at(0)); }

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
    key_ = shortened(text, 60);
    return true;
  }

  // Readers differ in which of two equal keys they take, so a checked file must have none.
  bool end_object() override {
    std::set<std::string_view> keys;
    for (const Json& item : open_.back().items) {
      if (!keys.insert(item.key).second)
        throw InputError(fmt::format("the key {} is there twice", in_quotes(item.key)));
    }
    return close();
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const nlohmann::json::exception& error) override {
    const std::string_view before = text_.substr(0, position);
    const std::string_view cause = error.what();
    throw InputError(std::count(before.begin(), before.end(), '\n') + 1,
                     "this is not valid JSON:" + shortened(cause.substr(cause.find(':') + 1), 120));
  }

 private:
  Json make(Json::Kind kind, std::string text) {
    if (++values_ > max_cells / 2)
      throw InputError(fmt::format("more than the limit of {} values", max_cells / 2));
    return {kind,
            open_.back().kind == Json::Kind::object ? key_ : open_.back().key,
            std::move(text),
            {}};
  }

  bool add(Json::Kind kind, std::string text) {
    open_.back().items.push_back(make(kind, std::move(text)));
    return true;
  }

  bool open(Json::Kind kind) {
    if (open_.size() > max_json_depth)
      throw InputError(fmt::format("nested deeper than the limit of {}", max_json_depth));
    open_.push_back(make(kind, {}));
    return true;
  }

  bool close() {
    Json closed = std::move(open_.back());
    open_.pop_back();
    open_.back().items.push_back(std::move(closed));
    return true;
  }

  std::string_view text_;
  std::vector<Json> open_{1};
  std::string key_;
  std::size_t values_ = 0;
};

void require(const Json& json, bool condition, std::string_view expected) {
  if (condition) return;
  throw InputError(
      fmt::format("{} must be {}", json.key.empty() ? "the file" : in_quotes(json.key), expected));
}

}  // namespace

const Json* Json::find(std::string_view wanted) const {
  require(*this, kind == Kind::object, "a JSON object");
  const auto found = std::find_if(items.begin(), items.end(),
                                  [&](const Json& item) { return item.key == wanted; });
  return found == items.end() || found->kind == Kind::null ? nullptr : &*found;
}

const Json& Json::at(std::string_view wanted) const {
  const Json* const found = find(wanted);
  if (found == nullptr) throw InputError(fmt::format("the key {} is missing", in_quotes(wanted)));
  return *found;
}

const std::vector<Json>& Json::array() const {
  require(*this, kind == Kind::array, "a list");
  return items;
}

const std::string& Json::string() const {
  require(*this, kind == Kind::string || kind == Kind::number, "text");
  return text;
}

Decimal Json::decimal() const {
  const auto value = kind == Kind::number ? parse_decimal(text) : std::nullopt;
  require(*this, value.has_value(), "a number");
  return value.value_or(0);
}

double Json::real() const {
  return static_cast<double>(decimal()) / static_cast<double>(decimal_one);
}

Time Json::whole(Scale scale) const {
  const auto time = scale.time(decimal());
  require(*this, time.has_value(), "a multiple of " + scale.text(1) + " within 64 bits");
  return time.value_or(0);
}

Json parse_json(std::string_view bytes) {
  const std::string text = to_utf8(bytes);
  Builder builder(text);
  nlohmann::json::sax_parse(text, &builder);
  return builder.result();
}

std::string json_string(std::string_view text) {
  const bool only_ascii = printable(text) != text;
  return nlohmann::json(text).dump(-1, ' ', only_ascii, nlohmann::json::error_handler_t::replace);
}

std::string json_strings(const std::vector<std::string>& texts) {
  std::vector<std::string> items;
  items.reserve(texts.size());
  for (const std::string& text : texts) items.push_back(json_string(text));
  return fmt::format("[{}]", fmt::join(items, ", "));
}

}  // namespace flowlag
