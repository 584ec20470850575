// The one way from a file to jobs, told by content alone: a container gives cells, a layout finds
// named columns in them, and the columns become jobs.
#pragma once

#include <filesystem>

#include "io/containers/table.hpp"
#include "io/input.hpp"
#include "io/read_options.hpp"

namespace flowlag {

/// The cells of a file, of whichever kind it is. Throws InputError.
[[nodiscard]] Table open_container(std::string bytes, const ReadOptions& options);

/// What `read` gives for the checked options. If it asks for a flag, and can be called `again`, it
/// gets that flag, and so on. Then this throws InputError with all problems, and flags for them
/// all.
[[nodiscard]] Input with_all_questions(const ReadOptions& options,
                                       const std::function<Input(const ReadOptions&)>& read,
                                       bool again = true);

/// From cells that are in memory already, as those of a data frame. Throws InputError.
[[nodiscard]] Input read_table(Table table, const ReadOptions& options);

/// Throws InputError. Errors and warnings name the line, but not the file.
[[nodiscard]] Input parse_input(std::string bytes, const ReadOptions& options);

/// The same with a file's name in each message.
[[nodiscard]] Input parse_named(const std::string& name, std::string bytes,
                                const ReadOptions& options);

/// The same for a file, or "-".
[[nodiscard]] Input read_input(const std::filesystem::path& path, const ReadOptions& options);

/// Throws InputError for a flag whose value fits no file.
void check_options(const ReadOptions& options);

}  // namespace flowlag
