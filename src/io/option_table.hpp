// Each option, once. The program's parser and help, the keywords of Python, the flags of C++ and of
// the page, the record in a result and the spelling in messages all follow from this table.
#pragma once

#include <span>
#include <string_view>
#include <variant>

#include "io/mentions.hpp"
#include "io/request.hpp"

namespace flowlag {

using Chains = std::vector<std::vector<std::string>>;
using Choices = std::map<std::string, std::string>;

struct OptionRow {
  using Slot = std::variant<std::string*, bool*, std::optional<bool>*, std::optional<int>*,
                            std::optional<LagKind>*, std::vector<int>*, std::vector<std::string>*,
                            Chains*, Choices*>;
  enum Trait : unsigned {
    repeats = 1,     ///< each use adds to those before
    splits = 2,      ///< its value is a list between commas
    unrecorded = 4,  ///< results have a key of its own for it
    hidden = 8,      ///< only records hold it
    of_shop = 16,    ///< it holds for jobs that are read already, and so for copies of them
  };
  enum Command : unsigned {
    solve = 1,
    schedule = 2,
    heuristic = 4,
    bound = 8,
    check = 16,
    convert = 32,
    study = 64,
  };

  std::string_view name;        ///< as in --hidden-rows
  std::string_view value_name;  ///< empty for a switch
  std::string_view group;
  std::string_view help;
  Slot (*slot)(ReadOptions&);  ///< null unless it is for reading
  unsigned traits = 0;
  std::string_view choices = {};  ///< the words that it takes, if it takes no others
  unsigned commands = ~0U;        ///< that take it
  void (*take)(Request&, std::string_view) = nullptr;  ///< in place of a slot

  [[nodiscard]] bool is_for_reading() const { return slot != nullptr; }
  [[nodiscard]] bool has(Trait trait) const { return (traits & trait) != 0; }
  /// Its name in JSON and in Python, such as hidden_rows.
  [[nodiscard]] std::string key() const;
  /// Throws InputError, without the flag's name.
  void set(Request& request, std::string_view text) const;

  // These are only for the options for reading.
  void set(ReadOptions& options, std::string_view text) const;
  void reset(ReadOptions& options) const;
  /// The texts that `set` needs to give the same. None if it has its default.
  [[nodiscard]] std::vector<std::string> texts(const ReadOptions& options) const;
};

[[nodiscard]] std::span<const OptionRow> all_options();
/// By its name or its key, else null.
[[nodiscard]] const OptionRow* option_named(std::string_view name);
/// The same two for the options for reading.
[[nodiscard]] std::span<const OptionRow> read_options();
[[nodiscard]] const OptionRow* read_option(std::string_view name);

/// A choice for a field replaces an earlier one.
[[nodiscard]] ReadOptions with_flags(ReadOptions options, const Flags& flags);
[[nodiscard]] Flags flags_of(const ReadOptions& options);

}  // namespace flowlag
