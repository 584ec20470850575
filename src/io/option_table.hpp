// Each flag for reading, once. The program's parser and help, Python's keywords, the record in a
// result and the suggestions in messages all follow from this table.
#pragma once

#include <span>
#include <string_view>
#include <variant>

#include "io/read_options.hpp"

namespace flowlag {

using Chains = std::vector<std::vector<std::string>>;
using Choices = std::map<std::string, std::string>;

struct ReadOption {
  using Slot = std::variant<std::string*, bool*, std::optional<bool>*, std::optional<int>*,
                            std::optional<LagKind>*, std::vector<int>*, std::vector<std::string>*,
                            Chains*, Choices*>;
  enum Trait : unsigned {
    repeats = 1,     ///< each use adds to those before
    splits = 2,      ///< its value is a list between commas
    unrecorded = 4,  ///< results have a key of its own for it
    hidden = 8,      ///< only records hold it
  };

  std::string_view name;        ///< as in --hidden-rows
  std::string_view value_name;  ///< empty for a switch
  std::string_view group;
  std::string_view help;
  Slot (*slot)(ReadOptions&);
  unsigned traits = 0;
  std::string_view choices = {};  ///< the words that it takes, if it takes no others

  [[nodiscard]] bool has(Trait trait) const { return (traits & trait) != 0; }
  /// Its name in JSON and in Python, such as hidden_rows.
  [[nodiscard]] std::string key() const;
  /// Throws InputError, without the flag's name.
  void set(ReadOptions& options, std::string_view text) const;
  void reset(ReadOptions& options) const;
  /// The texts that `set` needs to give the same. None if it has its default.
  [[nodiscard]] std::vector<std::string> texts(const ReadOptions& options) const;
};

[[nodiscard]] std::span<const ReadOption> read_options();
/// By its name or its key, else null.
[[nodiscard]] const ReadOption* read_option(std::string_view name);

/// A choice for a field replaces an earlier one.
[[nodiscard]] ReadOptions with_flags(ReadOptions options, const Flags& flags);
[[nodiscard]] Flags flags_of(const ReadOptions& options);

/// In quotes if a shell needs them.
[[nodiscard]] std::string shell_word(std::string_view text);
/// Such as --dates dmy --ignore 'Order date'.
[[nodiscard]] std::string shell_text(const Flags& flags);

}  // namespace flowlag
