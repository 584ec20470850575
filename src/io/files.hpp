#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace flowlag {

/// The bytes of a file, or of standard input for "-". Throws InputError, without the file's name.
[[nodiscard]] std::string read_bytes(const std::filesystem::path& path);

/// How messages call the file.
[[nodiscard]] std::string display_name(const std::filesystem::path& path);

/// Writes the file whole or not at all, by renaming a finished copy. Throws std::system_error.
void write_whole(const std::filesystem::path& path, std::string_view content);

/// Throws std::system_error now if `write_whole` is bound to fail later.
void require_writable(const std::filesystem::path& path);

/// With its parents, unless it is there. Throws std::system_error.
void make_folder(const std::filesystem::path& path);

/// Whether both paths lead to one file, which need not exist yet.
[[nodiscard]] bool same_file(const std::filesystem::path& a, const std::filesystem::path& b);

}  // namespace flowlag
