// A ZIP archive of XML parts that name each other through relationships (ECMA-376 part 2).
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "io/containers/workbook/xml.hpp"
#include "io/errors.hpp"

struct zip;

namespace flowlag::xlsx {

struct Relationship {
  std::string id;
  std::string type;  ///< the last word of its address, such as "worksheet"
  std::string part;  ///< from the root, without a slash in front
};

/// Everything here throws InputError.
class Package {
 public:
  /// The bytes must outlive the package.
  explicit Package(std::string_view bytes);

  [[nodiscard]] bool has(std::string_view part) const;
  /// Unpacks it piece by piece. All parts that are read count towards one limit.
  void read(const std::string& part, const XmlHandler& handler);
  /// Those that lead from this part to others. An empty name stands for the package itself.
  [[nodiscard]] std::vector<Relationship> relationships(const std::string& part);

 private:
  std::unique_ptr<zip, void (*)(zip*)> zip_;
  std::map<std::string, std::uint64_t> entries_;
  std::vector<char> buffer_;
  std::size_t unpacked_left_ = max_file_bytes;
  std::size_t relationships_ = 0;
};

}  // namespace flowlag::xlsx
