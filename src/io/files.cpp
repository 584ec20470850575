#include "io/files.hpp"

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>

#include <fmt/core.h>

#include "io/errors.hpp"

namespace flowlag {
namespace {

namespace fs = std::filesystem;

struct Close {
  void operator()(std::FILE* file) const { std::fclose(file); }
};
using File = std::unique_ptr<std::FILE, Close>;

}  // namespace

std::string read_bytes(const fs::path& path) {
  const auto unreadable = [] {
    return InputError("cannot be read: " + std::generic_category().message(errno));
  };
  const auto check_size = [](std::uintmax_t size) {
    if (size <= max_file_bytes) return;
    throw InputError(fmt::format("the file is above the limit of {} MB", max_file_bytes >> 20U));
  };
  const File opened(path == "-" ? nullptr : std::fopen(path.c_str(), "rb"));
  std::FILE* const file = path == "-" ? stdin : opened.get();
  if (file == nullptr) throw unreadable();
  if (opened && fs::is_regular_file(path)) check_size(fs::file_size(path));
  std::string bytes;
  std::array<char, 16384> buffer{};
  while (const std::size_t count = std::fread(buffer.data(), 1, buffer.size(), file)) {
    check_size(bytes.size() + count);
    bytes.append(buffer.data(), count);
  }
  if (std::ferror(file) != 0) throw unreadable();
  return bytes;
}

std::string display_name(const fs::path& path) {
  return path == "-" ? "standard input" : path.string();
}

bool same_file(const fs::path& a, const fs::path& b) {
  std::error_code missing;
  if (fs::equivalent(a, b, missing)) return true;
  const fs::path resolved = fs::weakly_canonical(fs::absolute(a), missing);
  return !missing && resolved == fs::weakly_canonical(fs::absolute(b), missing);
}

}  // namespace flowlag
