#include "study/catalogue.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/text.hpp"
#include "study/store.hpp"

namespace flowlag {
namespace {

namespace fs = std::filesystem;

bool is_document(const fs::path& file) {
  const std::string name = lower_case(file.filename().string());
  return name.starts_with('.') || name.starts_with("~$") || name.starts_with("readme") ||
         name.starts_with("licen") || name.ends_with(".md");
}

// Sorts S1_9 before S1_10: a number that starts with no 0 gets its length in front.
std::string natural_key(std::string_view name) {
  std::string key;
  while (!name.empty()) {
    const std::string_view digits = name.substr(0, name.find_first_not_of("0123456789"));
    if (!digits.empty() && digits[0] != '0') key += {'1', static_cast<char>(digits.size())};
    key += name.substr(0, std::max<std::size_t>(1, digits.size()));
    name.remove_prefix(std::max<std::size_t>(1, digits.size()));
  }
  return key;
}

std::vector<fs::path> files_in(const fs::path& folder) {
  std::error_code error;
  const fs::directory_iterator entries(folder, error);
  if (error)
    throw InputError(
        fmt::format("{}: cannot be read as a folder: {}", folder.string(), error.message()));
  std::vector<fs::path> files;
  for (const fs::directory_entry& entry : entries) {
    if (!entry.is_directory(error) && !entry.is_other(error) && !is_document(entry.path()))
      files.push_back(entry.path());
  }
  std::ranges::sort(files, std::less(),
                    [](const fs::path& file) { return natural_key(file.filename().string()); });
  return files;
}

// A study takes each instance of a file, and so is not asked for one.
Input any_instance(const Item& item, ReadOptions options) {
  try {
    return read_item(item, options);
  } catch (const InputError& error) {
    if (error.answer().empty() || error.answer()[0].name != "instance") throw;
    options.instance = 1;
    return read_item(item, options);
  }
}

Input first_instance(Item& item, const ReadOptions& options, const fs::path& out) {
  auto stored = first_release_fingerprint(out, item.name);
  if (!stored)
    stored = first_release_fingerprint(
        out, fmt::format("{}_{}", item.name, options.instance.value_or(1)));
  if (!stored || options.as_first_release()) return any_instance(item, options);
  const auto fits = [&](bool as_first_release) {
    item.as_first_release = as_first_release;
    try {
      return fingerprint(any_instance(item, options)) == *stored;
    } catch (const InputError&) {
      return false;
    }
  };
  item.as_first_release = !fits(false) && fits(true);
  return any_instance(item, options);
}

}  // namespace

std::vector<Item> list_items(const fs::path& folder, const ReadOptions& options, Notes& notes,
                             const fs::path& out) {
  check_options(options);
  const std::vector<fs::path> files = files_in(folder);
  std::map<fs::path, int> stems;
  for (const fs::path& file : files) ++stems[file.stem()];
  std::vector<Item> items;
  std::set<std::string> names;
  const auto add = [&](Item item) {
    if (!names.insert(item.name).second)
      throw InputError(
          fmt::format("{}: the name {} is taken; rename the file", item.file.string(), item.name));
    items.push_back(std::move(item));
  };
  for (const fs::path& file : files) {
    const std::string name = (stems[file.stem()] == 1 ? file.stem() : file.filename()).string();
    try {
      // The instances of a file are laid out alike, so one of them shows what is in doubt.
      Item item{name, file};
      const Input input = first_instance(item, options, out);
      if (item.as_first_release)
        notes.warnings.push_back(
            fmt::format("{}: it is read as release 0.1 did, which stored its result; for today's "
                        "reading, give another `--out`",
                        file.string()));
      notes.warnings.insert(notes.warnings.end(), input.warnings.begin(), input.warnings.end());
      if (input.instances_in_file == 1) add(item);
      for (int number = 1; number <= input.instances_in_file && input.instances_in_file > 1;
           ++number) {
        if (number == options.instance.value_or(number))
          add({fmt::format("{}_{}", name, number), file, number, false, nullptr,
               item.as_first_release});
      }
    } catch (const InputError& error) {
      notes.errors.insert(notes.errors.end(), error.problems().begin(), error.problems().end());
    }
  }
  return items;
}

Input read_item(const Item& item, ReadOptions options) {
  if (item.input) return *item.input;
  if (item.number > 0) options.instance = item.number;
  if (item.as_first_release) options.read_as = "0.1";
  return read_input(item.file, options);
}

std::string set_of(const Item& item, std::size_t jobs) {
  std::string stem = item.file.stem().string();
  if (item.number > 0) return stem;
  const std::size_t index = stem.rfind('_');
  const std::string size = fmt::format("_{}", jobs);
  if (index != std::string::npos && stem.substr(0, index).ends_with(size))
    return stem.substr(0, index - size.size());
  if (const std::size_t end = stem.find('_'); end != std::string::npos && end > 0)
    return stem.substr(0, end);
  return fs::absolute(item.file).lexically_normal().parent_path().filename().string();
}

}  // namespace flowlag
