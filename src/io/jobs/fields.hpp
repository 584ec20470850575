// Which column holds which field: as the flags say, else by its heading, else by its position.
#pragma once

#include "io/jobs/survey.hpp"

namespace flowlag {

struct Fields {
  Places places;
  Measures measures;
  /// Such as `p1 = "Saw", p2 = "Paint"`; empty if the headings are the native ones.
  std::string summary;
  /// The columns of a list such as "after 1", "after 2", but for the first.
  std::vector<std::size_t> further_after;
};

/// Throws InputError unless p1 and p2 are found, with the --columns that settles the matter.
[[nodiscard]] Fields find_fields(const Survey& survey, const ReadOptions& options,
                                 Warnings& warnings);

}  // namespace flowlag
