#include "io/files.hpp"

#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <memory>
#include <random>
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

[[noreturn]] void fail_to_write(const fs::path& path, int code = errno) {
  throw std::system_error(code, std::generic_category(), "cannot write " + path.string());
}

// Devices and pipes are written in place: a rename would replace them.
bool is_stream(const fs::path& path) {
  std::error_code ignored;
  return fs::is_other(path, ignored);
}

// A new file beside `target`, which is removed again unless it is published.
class Draft {
 public:
  explicit Draft(const fs::path& target) : name_(target) {
    std::error_code unresolved;
    target_ = fs::weakly_canonical(fs::absolute(target), unresolved);  // a link stays a link
    if (unresolved) fail_to_write(name_, unresolved.value());
    if (fs::is_directory(target_)) fail_to_write(name_, EISDIR);
    if (fs::exists(target_) && access(target_.c_str(), W_OK) != 0) fail_to_write(name_);
    std::random_device random;
    path_ = target_.parent_path() / fmt::format(".flowlag-{:08x}{:08x}.tmp", random(), random());
    file_.reset(std::fopen(path_.c_str(), "wbx"));
    if (!file_) fail_to_write(name_);
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() { std::remove(path_.c_str()); }

  void publish(std::string_view content) {
    if (fs::exists(target_)) fs::permissions(path_, fs::status(target_).permissions());
    if (std::fwrite(content.data(), 1, content.size(), file_.get()) != content.size() ||
        std::fflush(file_.get()) != 0 || fsync(fileno(file_.get())) != 0 ||
        std::rename(path_.c_str(), target_.c_str()) != 0) {
      fail_to_write(name_);
    }
  }

 private:
  fs::path name_;
  fs::path target_;
  fs::path path_;
  File file_;
};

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

void write_whole(const fs::path& path, std::string_view content) {
  if (!is_stream(path)) return Draft(path).publish(content);
  const File file(std::fopen(path.c_str(), "wb"));
  if (!file || std::fwrite(content.data(), 1, content.size(), file.get()) != content.size() ||
      std::fflush(file.get()) != 0) {
    fail_to_write(path);
  }
}

void require_writable(const fs::path& path) {
  if (!is_stream(path)) {
    const Draft trial(path);
  } else if (access(path.c_str(), W_OK) != 0) {
    fail_to_write(path);
  }
}

void make_folder(const fs::path& path) {
  std::error_code error;
  fs::create_directories(path, error);
  if (error) fail_to_write(path, error.value());
}

bool same_file(const fs::path& a, const fs::path& b) {
  std::error_code missing;
  if (fs::equivalent(a, b, missing)) return true;
  const fs::path resolved = fs::weakly_canonical(fs::absolute(a), missing);
  return !missing && resolved == fs::weakly_canonical(fs::absolute(b), missing);
}

}  // namespace flowlag
