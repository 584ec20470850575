// Jobs that are read already, under other options for the shop.
#pragma once

#include "io/input.hpp"
#include "io/jobs/book.hpp"
#include "io/option_table.hpp"

namespace flowlag {

/// What an input has from its file. The rest of it follows from the options.
struct Contents {
  std::vector<DecimalJob> jobs;
  Chains before = {};  ///< pairs of names
  LagKind lags = LagKind::min;
  std::string unit = {};
  bool converted = false;  ///< as in `Input`, as are the next
  bool book = false;
  std::array<std::string, 2> machines = {};
  std::vector<KeptColumn> kept = {};
  std::vector<Facts> facts = {};
};

[[nodiscard]] Chains precedences_by_name(const Instance& instance);

/// The `cells` take the place of the jobs' weights or dates. The options for reading cells apply
/// only to them, but all options are recorded. Throws std::invalid_argument.
[[nodiscard]] Input input_from(Contents contents, const ReadOptions& options,
                               const BookTexts& cells = {});

/// The options with which it was read, without the objective if that was left to the default.
[[nodiscard]] ReadOptions given_for(const Input& input);

/// The input of a replanning as that of any other solve: without the facts and the notes on them.
[[nodiscard]] Input without_replanning(Input input);

/// What reading its file with these options would give, as far as they are for the shop. It keeps
/// the record of how its cells were read.
[[nodiscard]] Input with_options(const Input& input, const ReadOptions& options);

}  // namespace flowlag
