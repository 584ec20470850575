// How a file is read, for the page's menus and its table of jobs.
#pragma once

#include "app/source.hpp"

namespace flowlag::engine {

/// Prints JSON: `columns` to choose from, the `fields` that have one, and if the file can be read,
/// its `jobs` as native CSV, a `summary`, the `clock` and the `machines`. If not, it throws after
/// that.
void print_outline(const Source& source, Request request);

}  // namespace flowlag::engine
