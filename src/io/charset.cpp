#include "io/charset.hpp"

#include <iconv.h>

#include <algorithm>
#include <cerrno>
#include <memory>

#include <fmt/format.h>
#include <uchardet.h>

#include "io/text.hpp"

namespace flowlag {
namespace {

bool is_foreign(unsigned char byte) {
  return byte >= 0x80;
}

// uchardet is slow, so it gets only what lies around the first bytes beyond ASCII. Up to 0.0.7 it
// holds emoji and their neighbours to be errors in UTF-8, so it does not get those.
std::string sample_for_uchardet(std::string_view bytes) {
  constexpr std::size_t longest = 1U << 18U;
  const std::size_t first = std::ranges::find_if(bytes, is_foreign) - bytes.begin();
  bytes = bytes.substr(first - std::min<std::size_t>(first, 1000), longest);
  std::string sample;
  while (!bytes.empty()) {
    const bool second_plane = bytes.size() >= 4 && bytes[0] == '\xF0' &&
                              (static_cast<unsigned char>(bytes[1]) & 0xF0U) == 0x90;
    if (!second_plane) sample += bytes[0];
    bytes.remove_prefix(second_plane ? 4 : 1);
  }
  return sample;
}

// Empty if uchardet has no answer. It needs six characters to be sure of UTF-8, so it gets a few of
// them repeatedly.
std::string detected_encoding(std::string_view bytes) {
  constexpr std::ptrdiff_t enough_bytes = 18;
  const std::string sample = sample_for_uchardet(bytes);
  const std::ptrdiff_t foreign = std::ranges::count_if(sample, is_foreign);
  if (foreign == 0) return "UTF-8";
  const std::unique_ptr<uchardet, void (*)(uchardet_t)> detector(uchardet_new(), uchardet_delete);
  for (std::ptrdiff_t seen = 0; seen < enough_bytes; seen += foreign)
    uchardet_handle_data(detector.get(), sample.data(), sample.size());
  uchardet_data_end(detector.get());
  return uchardet_get_charset(detector.get());
}

struct Converted {
  std::string text;
  bool whole = false;  // or else it ends before the first bad byte
};

Converted converted(std::string_view bytes, const std::string& encoding) {
  const iconv_t opened = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) return {};
  const std::unique_ptr<std::remove_pointer_t<iconv_t>, int (*)(iconv_t)> converter(opened,
                                                                                    iconv_close);
  Converted result;
  result.text.reserve(bytes.size());
  char* next = const_cast<char*>(bytes.data());
  for (std::size_t left = bytes.size(); !result.whole;) {
    std::array<char, 16384> buffer;
    char* end = buffer.data();
    std::size_t room = buffer.size();
    result.whole = left == 0;  // the last call gives what the converter still holds
    const bool failed =
        iconv(opened, left > 0 ? &next : nullptr, &left, &end, &room) == SIZE_MAX && errno != E2BIG;
    result.text.append(buffer.data(), end);
    if (result.text.size() > max_file_bytes)
      throw InputError(
          fmt::format("as UTF-8 the text is above the limit of {} MB", max_file_bytes >> 20U));
    if (failed) break;
  }
  return result;
}

}  // namespace

std::string to_utf8(std::string_view bytes, const ReadOptions& options,
                    std::vector<std::string>* notes) {
  // On a few words, uchardet may name one that no program of today writes.
  constexpr std::string_view usual =
      "WINDOWS-1250 WINDOWS-1251 WINDOWS-1252 WINDOWS-1253 WINDOWS-1254 WINDOWS-1255 WINDOWS-1256 "
      "WINDOWS-1257 ISO-8859-1 ISO-8859-2 GB18030 BIG5 SHIFT_JIS EUC-KR UHC";
  const std::string western = "windows-1252";
  std::string encoding = options.encoding.empty() ? detected_encoding(bytes) : options.encoding;
  const bool guessed = options.encoding.empty() && !encoding.starts_with("UTF-");
  if (guessed && options.as_first_release()) encoding = western;
  Converted result = encoding.empty() ? Converted() : converted(bytes, encoding);
  if (result.text.find('\0') != std::string::npos)
    throw InputError(
        "this is a binary file, or text that needs its encoding named, as in `--encoding "
        "utf-16le`");
  if (!result.whole) {
    throw InputError(
        1 + std::ranges::count(result.text, '\n'),
        fmt::format("this is not text in {}; name its encoding, as in `--encoding {}`",
                    encoding.empty() ? "any known encoding" : in_quotes(encoding), western));
  }
  if (guessed && !find_word(usual, encoding) && result.text != converted(bytes, western).text) {
    throw InputError(fmt::format("the text could be in {} or in {}; choose with `--encoding`",
                                 encoding, western),
                     {{"encoding", western}});
  }
  if (guessed && notes != nullptr)
    notes->push_back(
        fmt::format("the text is read as {}; if names look wrong, use `--encoding`", encoding));
  return std::move(result.text);
}

}  // namespace flowlag
