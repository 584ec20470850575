#include "io/option_table.hpp"

#include <algorithm>
#include <climits>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/containers/delimited.hpp"
#include "io/escape.hpp"
#include "io/input.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

using Slot = ReadOption::Slot;
using Texts = std::vector<std::string>;

template <auto member>
Slot own(ReadOptions& options) {
  return &(options.*member);
}

template <auto member>
Slot of_book(ReadOptions& options) {
  return &(options.book.*member);
}

template <auto member, std::size_t machine>
Slot of_machine(ReadOptions& options) {
  return &(options.book.*member)[machine];
}

constexpr unsigned repeated = ReadOption::repeats;
constexpr unsigned listed_values = ReadOption::repeats | ReadOption::splits;
constexpr std::string_view for_shop = "The shop";
constexpr std::string_view for_books = "Order books";
constexpr std::string_view for_reading = "Reading";

constexpr auto option_table = std::to_array<ReadOption>({
    {"lags", "KIND", for_shop, "min (default), exact, or window (default with a max_lag column)",
     own<&ReadOptions::lags>, ReadOption::unrecorded},
    {"ready", "A,B", for_shop,
     "When machines 1 and 2 are free; default 0,0; with --clock also 11:00",
     own<&ReadOptions::ready>, ReadOption::splits | ReadOption::unrecorded},
    {"objective", "KIND", for_books,
     "completion, tardiness, late-jobs or makespan; default: tardiness if there are due dates, "
     "else completion",
     of_book<&BookOptions::objective>},
    {"weights", "LIST", for_books, "Such as 1=10,2=3,3=1, with --columns weight=Priority",
     of_book<&BookOptions::weights>},
    {"before", "A,B", for_books, "Job A is earlier in the sequence than B; repeatable",
     of_book<&BookOptions::before>, repeated},
    {"closed", "A..B", for_books, "The machines are closed between two times or dates; repeatable",
     of_machine<&BookOptions::closed, 0>, repeated},
    {"closed1", "A..B", for_books, "The same for machine 1 only",
     of_machine<&BookOptions::closed, 1>, repeated},
    {"closed2", "A..B", for_books, "The same for machine 2 only",
     of_machine<&BookOptions::closed, 2>, repeated},
    {"shifts", "HOURS", for_books, R"(Such as "Mon-Fri 06:00-22:00", with --clock; repeatable)",
     of_machine<&BookOptions::shifts, 0>, repeated},
    {"shifts1", "HOURS", for_books, "The same for machine 1 only",
     of_machine<&BookOptions::shifts, 1>, repeated},
    {"shifts2", "HOURS", for_books, "The same for machine 2 only",
     of_machine<&BookOptions::shifts, 2>, repeated},
    {"no-pauses", "", for_books, "Each setup and operation must fit between two closures",
     of_book<&BookOptions::no_pauses>},
    {"clock", "START", for_shop,
     R"(When time 0 is, such as "2026-03-02 06:00", for dates in jobs and plans)",
     own<&ReadOptions::clock>},
    {"time-zone", "ZONE", for_shop, "Such as Europe/Berlin, or none; default: the computer's",
     own<&ReadOptions::time_zone>},
    {"unit", "UNIT", for_reading, "ms, s, min, h, d or weeks, where the input names none",
     own<&ReadOptions::unit>},
    {"column-unit", "LIST", for_reading, "What 1 is in single columns, such as lag=8h,due=d",
     own<&ReadOptions::column_unit>, repeated},
    {"columns", "LIST", for_reading,
     "Such as job=Order,p1=Saw,lag=Dry,p2=Paint; by heading or number from 1",
     own<&ReadOptions::columns>, repeated},
    {"ignore", "COLUMNS", for_reading, "Leave these columns out; all: every one that is not used",
     own<&ReadOptions::ignore>, listed_values},
    {"keep", "COLUMNS", for_reading, "Carry these columns into the schedule, or all",
     own<&ReadOptions::keep>, listed_values},
    {"dates", "FORMS", for_reading,
     "dmy, mdy or ymd; numbers as serial, unix or pandas; 09:15 as times; or durations",
     own<&ReadOptions::dates>, listed_values, date_forms},
    {"midnight", "WHAT", for_reading, "start or end: what of its day a due date at 00:00 means",
     own<&ReadOptions::midnight>, 0, "start end"},
    {"empty", "DATES", for_reading, "What stands for no date, such as 1900-01-01",
     own<&ReadOptions::empty>, listed_values},
    {"totals", "WHAT", for_reading, "read or skip: rows that could be jobs or totals",
     own<&ReadOptions::totals>, 0, "read skip"},
    {"round", "PLACES", for_reading, "Allow times to be rounded, to at most so many decimals",
     own<&ReadOptions::round>},
    {"sheet", "NAME", for_reading, "The sheet of a workbook, by name or number",
     own<&ReadOptions::sheet>},
    {"hidden-rows", "WHAT", for_reading, "read or skip: a sheet's hidden rows",
     own<&ReadOptions::hidden_rows>, 0, "read skip"},
    {"formulas", "stored", for_reading, "Trust a sheet whose formulas all give 0",
     own<&ReadOptions::formulas>, 0, "stored"},
    {"encoding", "NAME", for_reading, "Such as windows-1251; default: detected",
     own<&ReadOptions::encoding>},
    {"decimal", "MARK", for_reading, "point or comma, where 1,234 could be either",
     own<&ReadOptions::decimal>, 0, "point comma"},
    {"instance", "N", for_reading, "The instance of a benchmark file, from 1",
     own<&ReadOptions::instance>},
    {"machines", "A,B", for_reading, "Two of three or more machines, from 1",
     own<&ReadOptions::machines>, repeated},
    {"lag-machine", "C", for_reading, "The machine whose times are the lags",
     own<&ReadOptions::lag_machine>},
    {"rows", "WHAT", for_reading, "jobs or machines: what each row holds", own<&ReadOptions::rows>,
     0, "jobs machines"},
    {"header", "yes|no", for_reading, "Whether a first row of numbers holds sizes or labels",
     own<&ReadOptions::header>, 0, "yes no"},
    {"read-as", "0.1", for_reading, "Read as that release did, for what it stored",
     own<&ReadOptions::read_as>, 0, "0.1"},
    {"forget", "FLAGS", for_reading,
     "Drop what --replan or --against records of these, such as closed,shifts1",
     own<&ReadOptions::forget>, listed_values | ReadOption::unrecorded},
    {"departed", "JOBS", "", "", own<&ReadOptions::departed>, ReadOption::hidden},
});

// The comma before the next "key=", or the end. A heading may hold commas.
std::size_t end_of_choice(std::string_view text) {
  constexpr std::string_view key_letters =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_ ";
  for (std::size_t at = text.find(','); at != std::string_view::npos; at = text.find(',', at + 1)) {
    const std::size_t end = text.find_first_not_of(key_letters, at + 1);
    if (end != std::string_view::npos && text[end] == '=') return at;
  }
  return text.size();
}

// How each type of flag is read from its text, and written as such.
struct FlagText {
  const ReadOption& option;

  [[nodiscard]] std::string chosen(std::string_view text) const {
    if (option.choices.empty()) return std::string(text);
    if (find_word(option.choices, lower_case(text))) return lower_case(text);
    throw InputError(fmt::format("{} is none of {}", in_quotes(text),
                                 fmt::join(words_of(option.choices), ", ")));
  }

  [[nodiscard]] int counted(std::string_view text) const {
    const int least = option.name == "round" ? 0 : 1;
    const auto number = Scale{}.time(parse_decimal(text).value_or(-1));
    if (number >= least && number <= INT_MAX) return static_cast<int>(number.value_or(0));
    throw InputError(
        fmt::format("{} is not a whole number from {} to {}", in_quotes(text), least, INT_MAX));
  }

  void read(std::string_view text, std::string& value) const { value = chosen(text); }
  static void read(std::string_view /*text*/, bool& value) { value = true; }
  void read(std::string_view text, std::optional<bool>& value) const {
    value = chosen(text) == "yes";
  }
  void read(std::string_view text, std::optional<int>& value) const { value = counted(text); }
  static void read(std::string_view text, std::optional<LagKind>& value) {
    value = lag_kind(lower_case(text));
  }
  static void read(std::string_view text, Chains& chains) { chains.push_back(split_names(text)); }

  void read(std::string_view text, std::vector<int>& values) const {
    for (const std::string_view word : words_of(text, ", ")) values.push_back(counted(word));
  }

  void read(std::string_view text, Texts& values) const {
    if (!option.has(ReadOption::splits) || trim(text).empty())
      return values.push_back(chosen(text));
    if (!option.has(ReadOption::repeats)) values.clear();
    for (const std::string& item : split_line(text, ',')) values.push_back(chosen(item));
  }

  static void read(std::string_view text, Choices& choices) {
    do {
      const std::string_view choice = text.substr(0, end_of_choice(text));
      text.remove_prefix(std::min(text.size(), choice.size() + 1));
      const std::size_t sign = choice.find('=');
      if (sign == std::string_view::npos)
        throw InputError(fmt::format("{} is not FIELD=VALUE, as in p1=Saw", in_quotes(choice)));
      const std::string key = lower_case(trim(choice.substr(0, sign)));
      std::string_view value = trim(choice.substr(sign + 1));
      if (value.size() > 1 && value.starts_with('"') && value.ends_with('"'))
        value = value.substr(1, value.size() - 2);
      if (!choices.emplace(key, value).second)
        throw InputError(fmt::format("{} is given twice", key));
    } while (!text.empty());
  }

  static Texts of(const std::string& value) { return {value}; }
  static Texts of(bool /*value*/) { return {""}; }
  static Texts of(std::optional<bool> value) { return {value == true ? "yes" : "no"}; }
  static Texts of(std::optional<int> value) { return {std::to_string(value.value_or(0))}; }
  static Texts of(std::optional<LagKind> value) {
    return {std::string(name_of(value.value_or(LagKind::min)))};
  }
  static Texts of(const std::vector<int>& values) {
    return {fmt::to_string(fmt::join(values, ","))};
  }

  static Texts of(const Chains& chains) {
    Texts texts;
    for (const Texts& chain : chains) texts.push_back(join_names(chain));
    return texts;
  }

  [[nodiscard]] Texts of(Texts values) const {
    if (!option.has(ReadOption::splits)) return values;
    for (std::string& value : values) value = list_item(value);
    return {fmt::to_string(fmt::join(values, ","))};
  }

  static Texts of(const Choices& choices) {
    Texts pairs;
    for (const auto& [key, value] : choices) pairs.push_back(fmt::format("{}={}", key, value));
    return {fmt::to_string(fmt::join(pairs, ","))};
  }
};

}  // namespace

std::string ReadOption::key() const {
  std::string text(name);
  std::ranges::replace(text, '-', '_');
  return text;
}

void ReadOption::set(ReadOptions& options, std::string_view text) const {
  std::visit([&](auto* value) { FlagText{*this}.read(text, *value); }, slot(options));
}

void ReadOption::reset(ReadOptions& options) const {
  std::visit([]<typename Value>(Value* value) { *value = Value(); }, slot(options));
}

Texts ReadOption::texts(const ReadOptions& options) const {
  return std::visit(
      [&]<typename Value>(const Value* value) {
        return *value == Value() ? Texts() : FlagText{*this}.of(*value);
      },
      slot(const_cast<ReadOptions&>(options)));  // which is only read
}

std::span<const ReadOption> read_options() {
  return option_table;
}

const ReadOption* read_option(std::string_view name) {
  for (const ReadOption& option : option_table) {
    if (option.name == name || option.key() == name) return &option;
  }
  return nullptr;
}

ReadOptions with_flags(ReadOptions options, const Flags& flags) {
  for (const auto& [name, value, replaced] : flags) {
    const ReadOption& option = *read_option(name);
    const Slot slot = option.slot(options);
    if (Choices* const* const choices = std::get_if<Choices*>(&slot)) {
      Choices later;
      FlagText::read(value, later);
      later.merge(**choices);
      **choices = std::move(later);
      continue;
    }
    if (!replaced.empty()) std::erase(*std::get<Texts*>(slot), replaced);
    if (replaced.empty() || !value.empty()) option.set(options, value);
  }
  return options;
}

Flags flags_of(const ReadOptions& options) {
  Flags flags;
  for (const ReadOption& option : option_table) {
    if (option.has(ReadOption::hidden)) continue;
    for (std::string& text : option.texts(options))
      flags.push_back({std::string(option.name), std::move(text)});
  }
  return flags;
}

std::string shell_word(std::string_view text) {
  if (!text.empty() &&
      text.find_first_of(" \t\n!\"#$&'()*;<>?[\\]^`{|}~") == std::string_view::npos)
    return std::string(text);
  // Double quotes serve on Windows too.
  if (text.find_first_of("!\"$\\`") == std::string_view::npos) return fmt::format("\"{}\"", text);
  std::string word = "'";
  for (const char letter : text) word += letter == '\'' ? R"('\'')" : std::string(1, letter);
  return word + '\'';
}

std::string shell_text(const Flags& flags) {
  Texts words;
  for (const auto& [name, value, replaced] : flags) {
    if (value.empty() && !replaced.empty()) continue;
    // A value that starts with a dash would be taken for a flag.
    words.push_back(value.empty() ? "--" + name
                                  : fmt::format("--{}{}{}", name, value[0] == '-' ? '=' : ' ',
                                                shell_word(value)));
  }
  return fmt::to_string(fmt::join(words, " "));
}

}  // namespace flowlag
