// What the layouts share in looking at rows.
#pragma once

#include "io/jobs/columns.hpp"
#include "io/read_options.hpp"

namespace flowlag {

/// The rows in which a header may stand: at most `header_search_rows`, and fewer if they are long.
[[nodiscard]] Rows top_of(const Table& table);

/// Whether the row could hold a job's or a machine's times, and is no title with numbers in it.
[[nodiscard]] bool is_record(const Row& row, char separator);
/// A line such as ---+--- below a header.
[[nodiscard]] bool is_rule(const Row& row);

/// Its first cells, with spaces between them.
[[nodiscard]] std::string text_of(const Row& row);

/// The same without a comment's mark.
[[nodiscard]] std::string caption_of(const Row& row);

/// One warning for those of the rows that have a digit in them and are no comments.
void note_unused(const std::vector<const Row*>& rows, Warnings& warnings);
void note_unused(Rows rows, Warnings& warnings);

/// Throws InputError if one of these unused rows is a caption such as "Due dates" above or before
/// numbers, unless --ignore names it.
void require_no_field(const std::vector<const Row*>& rows, const ReadOptions& options);

/// The highest number that a flag gives for a machine or a column of times, or 0.
[[nodiscard]] std::size_t highest_chosen(const ReadOptions& options);

/// Without any cells yet.
[[nodiscard]] Columns columns_like(const Table& table);

/// Takes the table's rows from `body` on, each of which is a job.
[[nodiscard]] Columns rows_as_jobs(Table& table, const Row& header, std::size_t body);

/// Each of the rows becomes a column, with its cell 0 as the heading.
[[nodiscard]] Columns rows_as_columns(const Table& table, const std::vector<Row>& rows);

}  // namespace flowlag
