// A sequence as job names.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "flowlag/instance.hpp"
#include "io/containers/delimited.hpp"
#include "io/json.hpp"

namespace flowlag {

[[nodiscard]] std::vector<std::string> names_of(const Instance& instance, const Sequence& sequence);

/// Throws std::invalid_argument unless the names are those of the jobs, each once.
[[nodiscard]] Sequence sequence_of(const Instance& instance, const std::vector<std::string>& names);

/// The jobs that must come first and last. Throws InputError for a name that is unknown or given
/// twice, and calls the lists as a result does, or `as_options`.
[[nodiscard]] std::pair<Sequence, Sequence> fixed_jobs(const Instance& instance,
                                                       const std::vector<std::string>& first,
                                                       const std::vector<std::string>& last,
                                                       bool as_options = false);

/// Those under a result's keys "first" and "last", which it need not have.
[[nodiscard]] std::pair<Sequence, Sequence> fixed_jobs(const Instance& instance,
                                                       const Json& result);

/// Those under a result's key "conflict", which it need not have. Throws InputError.
[[nodiscard]] Sequence conflict_in(const Instance& instance, const Json& result);

/// What follows a claim, such as " with the first 2 jobs fixed". Empty if none is.
[[nodiscard]] std::string condition_text(std::size_t first, std::size_t last);

/// The names under a result's key "sequence".
[[nodiscard]] std::vector<std::string> names_in(const Json& result);

/// Whether an argument is meant as a file and not as a list of names.
[[nodiscard]] bool names_a_file(const std::string& argument);

}  // namespace flowlag
