// The cells of an order book: weights, dates and the jobs that must come earlier. Each function
// looks at the columns of its fields, and throws InputError, naming line, job and field.
#pragma once

#include <functional>
#include <map>

#include "io/input.hpp"
#include "io/jobs/columns.hpp"
#include "io/jobs/timeline.hpp"

namespace flowlag {

struct BookColumn {
  Field field = weight_field;
  std::string name;  ///< for messages
  std::function<Cell(std::size_t job)> cell;
  std::function<std::size_t(std::size_t job)> line;
};
using BookColumns = std::vector<BookColumn>;

/// From the text of --weights, such as 1=10,2=3 or rush=5,normal=1.
[[nodiscard]] std::map<std::string, Decimal> parse_weights(std::string_view text);

void read_weights(const BookColumns& columns, std::string_view weights, char mark,
                  std::vector<DecimalJob>& jobs);

/// The jobs must hold the cells that are numbers already.
void read_dates(const BookColumns& columns, const Timeline& timeline, char mark,
                std::vector<DecimalJob>& jobs, Warnings& warnings);

/// Those of the columns and of --before, each once.
[[nodiscard]] std::vector<Precedence> read_precedences(
    const BookColumns& columns, const std::vector<std::vector<std::string>>& before,
    const std::vector<DecimalJob>& jobs, const std::vector<std::string>& departed);

}  // namespace flowlag
