// The columns of an order book: which headings mean them, and when they are used.
#pragma once

#include "io/jobs/survey.hpp"

namespace flowlag {

struct BookHeading {
  Field field = weight_field;
  int doubt = 0;  ///< of two headings for one field, the one with less of it is meant
};

[[nodiscard]] std::optional<BookHeading> book_heading(std::string_view text);

[[nodiscard]] bool heads_priorities(std::string_view text);

/// Whether a column that is so headed is used, though --columns does not name it.
[[nodiscard]] bool is_asked_for(Field field, const ReadOptions& options);

/// Places the fields that are asked for, and returns the further columns of a list such as
/// "after 1", "after 2". Throws InputError if two columns could be meant.
std::vector<std::size_t> place_book(const Survey& survey, const ReadOptions& options,
                                    Places& places);

}  // namespace flowlag
