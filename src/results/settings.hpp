// What a result or a plan records of its problem and of how it came about. A result has these keys
// among its own, and a table holds them as one object.
#pragma once

#include "flowlag/solve.hpp"
#include "io/json.hpp"
#include "results/occasion.hpp"

namespace flowlag {

/// Rises only if a key changes its meaning, or a file is read in another way. Readers refuse later
/// versions. Release 0.1 wrote 1, 2 for an order book, and 3 after replanning.
inline constexpr int format_version = 4;

/// Opens the heading of each column of a CSV that holds a piece of them.
inline constexpr std::string_view settings_mark = "flowlag:";

struct Settings {
  ReadOptions flags = {};  ///< with the lags and the ready times
  bool book = false;
  bool first_release = false;  ///< whether release 0.1 wrote it
  std::string unit = {};
  std::optional<bool> proved = std::nullopt;
  std::vector<std::string> last = {};
  std::optional<Json> replan = std::nullopt;

  void set_lags(LagKind lags);
  void set_ready(DecimalReady ready);
  /// The flags that give the same instance of the same file as they did then.
  [[nodiscard]] ReadOptions as_it_was_read() const;
  /// Time 0, if it has a clock.
  [[nodiscard]] std::optional<UnixTime> zero() const;
};

/// From a result, or the object in a table. Throws InputError.
[[nodiscard]] Settings settings_in(const Json& json);

/// That object on one line, with the flags unless they stand elsewhere. Empty if a reader would
/// assume all that it says.
[[nodiscard]] std::string settings_json(const Input& input, const Result& result,
                                        const Occasion& occasion, bool with_flags);

/// The flags under their key, "book" or "flags". Empty for the plain problem without any.
[[nodiscard]] std::string flags_member(const Input& input);

/// In pieces that fit the cells of a spreadsheet.
[[nodiscard]] std::vector<std::string_view> cell_sized(std::string_view text);

}  // namespace flowlag
