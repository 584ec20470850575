#include "io/containers/workbook/xml.hpp"

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <memory>
#include <string>
#include <vector>

#include <expat.h>
#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/text.hpp"

namespace flowlag::xlsx {
namespace {

constexpr std::size_t deepest = 64;

// Expat keeps every name that it has seen, and the whole of the tag that it is in. A real part
// needs about 1 MB. Expat's allocator takes no context, so each thread has one allowance.
constexpr std::size_t parser_bytes = 16U << 20U;
thread_local std::size_t parser_bytes_left = 0;

void* reallocate(void* block, std::size_t bytes) {
  if (bytes > parser_bytes_left) return nullptr;
  parser_bytes_left -= bytes;
  return std::realloc(block, bytes);
}

const XML_Memory_Handling_Suite limited_memory{
    [](std::size_t bytes) { return reallocate(nullptr, bytes); }, reallocate, std::free};

std::string_view without_prefix(std::string_view name) {
  const std::size_t colon = name.find(':');
  return colon == std::string_view::npos ? name : name.substr(colon + 1);
}

class Parser {
 public:
  explicit Parser(const XmlHandler& handler) : handler_(handler) {
    parser_bytes_left = parser_bytes;
    expat_.reset(XML_ParserCreate_MM(nullptr, &limited_memory, nullptr));
    if (!expat_) throw std::bad_alloc();
    XML_SetUserData(expat_.get(), this);
    XML_SetElementHandler(expat_.get(), guarded<&Parser::open>, guarded<&Parser::close>);
    XML_SetCharacterDataHandler(expat_.get(), guarded<&Parser::add_text>);
    XML_SetStartDoctypeDeclHandler(expat_.get(), [](void* self, auto... /*declaration*/) {
      guarded<&Parser::refuse_document_type>(self);
    });
  }

  void feed(std::string_view bytes) {
    const int last = bytes.empty() ? 1 : 0;
    if (XML_Parse(expat_.get(), bytes.data(), static_cast<int>(bytes.size()), last) ==
        XML_STATUS_OK) {
      return;
    }
    if (failure_) std::rethrow_exception(failure_);
    const XML_Error error = XML_GetErrorCode(expat_.get());
    throw Damage(error == XML_ERROR_NO_MEMORY ? "its tags are too long or too varied"
                                              : XML_ErrorString(error));
  }

 private:
  // No exception may pass through Expat, which can call once more after it is stopped.
  template <auto method, typename... Arguments>
  static void guarded(void* self, Arguments... arguments) {
    Parser& parser = *static_cast<Parser*>(self);
    try {
      if (!parser.failure_) (parser.*method)(arguments...);
    } catch (...) {
      parser.failure_ = std::current_exception();
      XML_StopParser(parser.expat_.get(), XML_FALSE);
    }
  }

  void open(const char* name, const char** attributes) {
    if (path_.size() > deepest) throw Damage("it is nested too deeply");
    path_.emplace_back(without_prefix(name));
    text_.clear();
    if (handler_.open) handler_.open({path_.back(), path_[path_.size() - 2], attributes});
  }

  void close(const char* /*name*/) {
    if (handler_.close) handler_.close({path_.back(), path_[path_.size() - 2], nullptr, text_});
    path_.pop_back();
    text_.clear();
  }

  void add_text(const char* text, int size) {
    text_.append(text, size);
    if (text_.size() > max_line_bytes)
      throw InputError(fmt::format("a text is above the limit of {} MB", max_line_bytes >> 20U));
  }

  // ECMA-376 forbids one, since its entities can expand without end.
  [[noreturn]] void refuse_document_type() { throw Damage("it has a document type declaration"); }

  const XmlHandler& handler_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> expat_{nullptr, XML_ParserFree};
  std::vector<std::string> path_{""};
  std::string text_;
  std::exception_ptr failure_;
};

}  // namespace

std::string_view Element::attribute(std::string_view wanted) const {
  for (const char* const* pair = attributes; *pair != nullptr; pair += 2) {
    const std::string_view key = pair[0];
    if (without_prefix(key) == wanted && !key.starts_with("xmlns:")) return pair[1];
  }
  return {};
}

bool Element::flag(std::string_view wanted) const {
  const std::string_view value = trim(attribute(wanted));
  return value == "1" || value == "true";
}

std::optional<std::size_t> Element::number(std::string_view wanted) const {
  return whole_number(attribute(wanted));
}

void read_xml(const std::function<std::string_view()>& next_bytes, const XmlHandler& handler) {
  Parser parser(handler);
  for (bool more = true; more;) {
    const std::string_view bytes = next_bytes();
    parser.feed(bytes);
    more = !bytes.empty();
  }
}

std::optional<std::size_t> whole_number(std::string_view text) {
  if (text.empty()) return std::nullopt;
  text = trim(text);
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return number;
}

}  // namespace flowlag::xlsx
