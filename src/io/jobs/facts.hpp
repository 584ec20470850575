// The columns in which an export or a plan reports what has happened.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "io/containers/table.hpp"
#include "io/read_options.hpp"

namespace flowlag {

/// For machine 2 it is `facts_per_machine` further on.
enum Fact : std::size_t {
  setup_fact,
  start_fact,
  end_fact,
  left_fact,
  pieces_fact,
  facts_per_machine
};

inline constexpr std::array fact_names{
    "actual setup1", "actual start1", "actual end1", "left1", "pieces left1",
    "actual setup2", "actual start2", "actual end2", "left2", "pieces left2"};

using FactColumns = std::array<std::optional<std::size_t>, fact_names.size()>;

/// What one row says of a job.
struct Facts {
  std::vector<std::string> texts = {};  ///< for each of `fact_names`, or none at all
  std::size_t line = 0;
  std::string quantity = {};  ///< of the whole job, if the row has it
};

/// Whether a heading, or a key of --columns, means one of them.
[[nodiscard]] bool is_fact(std::string_view heading);

/// By their headings, or as --columns names them. Those may be in the other file.
[[nodiscard]] FactColumns fact_columns(const Row& header, const ReadOptions& options);

[[nodiscard]] Facts facts_in(const Row& row, const Row& header, const FactColumns& columns);

/// The keys of --columns for facts whose headings are not in the header.
[[nodiscard]] std::vector<std::string> facts_missing(const Row& header, const ReadOptions& options);

}  // namespace flowlag
