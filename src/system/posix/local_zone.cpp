#include "system/local_zone.hpp"

#include <filesystem>
#include <fstream>

namespace flowlag {

std::string zone_of_system(const std::string& file) {
  constexpr std::string_view folder = "zoneinfo/";
  const std::filesystem::path path = file.empty() ? "/etc/localtime" : file;
  std::error_code error;
  if (!exists(path, error)) return "UTC";
  const std::string target = (is_symlink(path, error) ? read_symlink(path, error) : path).string();
  if (const std::size_t at = target.rfind(folder); at != std::string::npos)
    return target.substr(at + folder.size());
  // A copy has lost its name, but ends in its rule.
  std::ifstream copy(path, std::ios::binary);
  std::string rule;
  for (std::string line; std::getline(copy, line);) rule = line;
  return rule == "UTC0" ? "UTC" : "";
}

}  // namespace flowlag
