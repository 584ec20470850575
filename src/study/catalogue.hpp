// The instances in a folder.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <vector>

#include "io/reader.hpp"

namespace flowlag {

/// What a study has to tell its user.
struct Notes {
  std::vector<std::string> errors;  ///< something was left out
  std::vector<std::string> warnings;
  std::vector<std::string> alarms;  ///< a compared value is below a proven bound
};

struct Item {
  std::string name;  ///< unique in its folder
  std::filesystem::path file;
  int number = 0;      ///< from 1 in a file of several instances, else 0
  bool known = false;  ///< whether a table has its bound, so that it needs no solve
  std::shared_ptr<const Input> input = nullptr;  ///< if it is given, and the file is only a name
  bool as_first_release = false;  ///< whether it has a stored result that only this reading fits
};

/// Sorted by file name, with runs of digits as numbers. Hidden files, subfolders and documents are
/// passed over; a file that cannot be read is noted as an error. Results in `out` keep their
/// meaning.
[[nodiscard]] std::vector<Item> list_items(const std::filesystem::path& folder,
                                           const ReadOptions& options, Notes& notes,
                                           const std::filesystem::path& out);

/// Throws InputError.
[[nodiscard]] Input read_item(const Item& item, ReadOptions options);

/// S1 for S1_50_0; the file's name for one of several instances; otherwise the folder's name.
[[nodiscard]] std::string set_of(const Item& item, std::size_t jobs);

}  // namespace flowlag
