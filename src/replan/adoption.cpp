#include "replan/adoption.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/jobs/shifts.hpp"
#include "io/option_table.hpp"
#include "io/spelling.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

using Texts = std::vector<std::string>;

// How a value that is given joins a recorded one. Each returns whether a recorded value is lost.
struct Joining {
  const OptionRow& option;

  template <typename Value>
  bool operator()(Value& recorded, const Value& given) const {
    return std::exchange(recorded, given) != given;
  }

  template <typename Item>
  bool add(std::vector<Item>& recorded, const std::vector<Item>& given) const {
    for (const Item& item : given) {
      if (std::ranges::count(recorded, item) == 0) recorded.push_back(item);
    }
    return false;
  }

  bool operator()(Chains& recorded, const Chains& given) const { return add(recorded, given); }

  bool operator()(Texts& recorded, const Texts& given) const {
    const bool single =
        !option.has(OptionRow::repeats) || option.name == "dates" ||
        (option.name == "keep" && (given == Texts{"all"} || recorded == Texts{"all"}));
    return single ? std::exchange(recorded, given) != given : add(recorded, given);
  }

  bool operator()(Choices& recorded, const Choices& given) const {
    bool lost = false;
    for (const auto& [key, value] : given) {
      lost = lost || (recorded.contains(key) && recorded[key] != value);
      recorded[key] = value;
    }
    return lost;
  }
};

class Adoption {
 public:
  Adoption(const Plan& plan, ReadOptions given) : name_(plan.name), flags_(recorded_in(plan)) {
    for (const std::string& name : given.forget) {
      if (read_option(name) != nullptr || name == "last" || name == "cancelled") continue;
      throw InputError(fmt::format(
          "`--forget`: {} is neither a flag for reading, nor last or cancelled", in_quotes(name)));
    }
    const ReadOptions recorded = flags_;
    for (const OptionRow& option : read_options()) join(option, given);
    flags_.forget.clear();
    flags_.now = given.now;
    flags_.replanning = given.replanning;
    for (const PlanRow& row : plan.rows) flags_.departed.push_back(row.job);
    require_same_timeline(recorded, given);
  }

  [[nodiscard]] const ReadOptions& flags() const { return flags_; }

  [[nodiscard]] Texts lines() const {
    Texts lines;
    if (!kept_.empty()) lines.push_back(fmt::format("From {}  {}", name_, fmt::join(kept_, " ")));
    for (const auto& [label, flags] :
         {std::pair{"Added", &added_}, {"Replaced", &replaced_}, {"Dropped", &dropped_}}) {
      if (!flags->empty())
        lines.push_back(fmt::format("{}  {}", label, shortened(shell_text(*flags), 500)));
    }
    return lines;
  }

  // A recorded value can only be replaced by forgetting all of its flag.
  [[nodiscard]] Flags for_given(const Flags& answer, const ReadOptions& given) const {
    Flags flags;
    std::vector<const OptionRow*> renewed;
    for (const Flag& flag : answer) {
      const OptionRow* const option = read_option(flag.name);
      const bool recorded =
          !flag.replaced.empty() && std::ranges::count(option->texts(given), flag.replaced) == 0;
      if (recorded && std::ranges::count(renewed, option) == 0) renewed.push_back(option);
    }
    std::ranges::copy_if(answer, std::back_inserter(flags), [&](const Flag& flag) {
      return std::ranges::count(renewed, read_option(flag.name)) == 0;
    });
    for (const OptionRow* const option : renewed) {
      const std::string name(option->name);
      flags.push_back({"forget", name});
      for (const std::string& text : option->texts(given)) flags.push_back({name, "", text});
      for (const std::string& text : option->texts(with_flags(flags_, answer)))
        flags.push_back({name, text});
    }
    return flags;
  }

 private:
  static ReadOptions recorded_in(const Plan& plan) {
    ReadOptions flags = plan.settings.flags;
    // The file shows whether it has windows, and release 0.1 had one default objective.
    if (flags.lags == LagKind::min) flags.lags.reset();
    if (plan.settings.first_release && plan.settings.book && flags.book.objective.empty())
      flags.book.objective = "completion";
    return flags;
  }

  void join(const OptionRow& option, ReadOptions& given) {
    if (option.has(OptionRow::hidden) || option.name == "forget") return;
    const std::string name(option.name);
    const auto list = [&](Flags& flags, const Texts& texts) {
      for (const std::string& text : texts) flags.push_back({name, text});
    };
    if (forgets(given, name)) {
      list(dropped_, option.texts(flags_));
      option.reset(flags_);
    }
    const Texts before = option.texts(flags_);
    Texts own = option.texts(given);
    const auto joined = [&]<typename Value>(Value* recorded) {
      return Joining{option}(*recorded, *std::get<Value*>(option.slot(given)));
    };
    const bool lost = !own.empty() && std::visit(joined, option.slot(flags_)) && !before.empty();
    if (!before.empty() && !lost) kept_.push_back("--" + name);
    if (option.texts(flags_) == before) return;
    std::erase_if(own,
                  [&](const std::string& text) { return std::ranges::count(before, text) > 0; });
    list(lost ? replaced_ : added_, own);
  }

  // Recorded times from 0 would mean other moments under another clock, or in another unit.
  void require_same_timeline(const ReadOptions& recorded, const ReadOptions& given) {
    const bool moved = !recorded.clock.empty() && !flags_.clock.empty() &&
                       Timeline(with_time_zone(recorded), nullptr).clock() !=
                           Timeline(with_time_zone(flags_), nullptr).clock();
    if (moved && given.ready.empty() && !flags_.ready.empty()) {
      throw InputError(fmt::format("{} records `--ready` from another time 0; give it anew, or "
                                   "drop it with `--forget ready`",
                                   name_),
                       {{"forget", "ready"}});
    }
    for (std::size_t machine = 0;
         machine < 3 && (moved || (!recorded.unit.empty() && recorded.unit != flags_.unit));
         ++machine) {
      const std::string name = flag_for_machine("closed", machine);
      for (const std::string& text :
           forgets(given, name) ? Texts() : recorded.book.closed.at(machine)) {
        if (!is_number(text.substr(0, text.find("..")))) continue;
        throw InputError(
            fmt::format("{} records `--{}` {}, which counts from another time 0 or in another "
                        "unit; drop it with `--forget {}`, and give it anew",
                        name_, name, in_quotes(text), name));
      }
    }
  }

  std::string name_;
  ReadOptions flags_;
  Texts kept_;
  Flags added_;
  Flags replaced_;
  Flags dropped_;
};

}  // namespace

bool forgets(const ReadOptions& given, std::string_view name) {
  return std::ranges::any_of(given.forget, [&](const std::string& own) {
    return own == name || (read_option(own) != nullptr && read_option(own) == read_option(name));
  });
}

Input read_like(const Plan& plan, const ReadOptions& given,
                const std::function<Input(const ReadOptions&)>& read) {
  const Adoption adoption(plan, given);
  const Texts lines = adoption.lines();
  try {
    Input input = read(adoption.flags());
    if (plan.settings.proved.has_value() || !flags_of(plan.settings.flags).empty())
      input.adopted = lines;
    return input;
  } catch (const InputError& error) {
    const InputError own(error.problems(), adoption.for_given(error.answer(), given));
    throw lines.empty() || !lines[0].starts_with("From")
        ? own
        : own.after(fmt::format("with the flags that {} records: ", plan.name));
  }
}

}  // namespace flowlag
