#include "io/containers/workbook.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/containers/workbook/sheet_view.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

using namespace xlsx;

constexpr std::size_t most_sheets = 5000;

class Workbook {
 public:
  struct Sheet {
    std::string name;
    std::string id;
    bool visible = true;
  };

  Workbook(std::string_view bytes, bool verbatim) : package_(bytes) {
    context_.verbatim = verbatim;
    const std::string main =
        part_of(package_.relationships(""), "officeDocument", "xl/workbook.xml");
    if (!main.empty() && !lower_case(main).ends_with(".bin"))
      package_.read(main, {.open = [&](const Element& element) { notice(element); }});
    if (sheets_.empty())
      throw InputError("this archive is no .xlsx workbook; save the table as .xlsx or CSV");
    links_ = package_.relationships(main);
    if (const auto part = part_of(links_, "sharedStrings", "xl/sharedStrings.xml"); !part.empty())
      context_.strings.read(package_, part, verbatim);
    if (const auto part = part_of(links_, "styles", "xl/styles.xml"); !part.empty())
      context_.styles.read(package_, part);
  }

  [[nodiscard]] const std::vector<Sheet>& sheets() const { return sheets_; }

  Table table(const Sheet& sheet, std::string_view hidden_rows) {
    const auto link = std::ranges::find(links_, sheet.id, &Relationship::id);
    if (link == links_.end())
      throw InputError("the workbook is damaged: it lacks the sheet " + in_quotes(sheet.name));
    return view_of(read_sheet_data(package_, link->part, context_, budget_), hidden_rows, budget_);
  }

 private:
  // Where a careless writer leaves the relationship out, the part is looked for under its usual
  // name.
  [[nodiscard]] std::string part_of(const std::vector<Relationship>& links, std::string_view type,
                                    const std::string& usual) const {
    const auto link = std::ranges::find(links, type, &Relationship::type);
    if (link != links.end() && package_.has(link->part)) return link->part;
    if (package_.has(usual)) return usual;
    // Without its styles a sheet would still be read, but its times wrongly.
    if (link != links.end() && type == "styles")
      throw InputError("the workbook is damaged: it lacks the part " + in_quotes(link->part));
    return {};
  }

  void notice(const Element& element) {
    if (element.is("workbook", "workbookPr") && element.flag("date1904"))
      context_.epoch = Epoch::year_1904;
    if (element.is("workbook", "calcPr")) context_.uncalculated = element.flag("fullCalcOnLoad");
    if (!element.is("sheets", "sheet")) return;
    if (sheets_.size() == most_sheets)
      throw InputError(fmt::format("more than the limit of {} sheets", most_sheets));
    const std::string_view state = element.attribute("state");
    sheets_.push_back({unescaped(element.attribute("name")), std::string(element.attribute("id")),
                       state.empty() || state == "visible"});
  }

  Package package_;
  std::vector<Sheet> sheets_;
  std::vector<Relationship> links_;
  CellContext context_;
  Budget budget_;
};

using Sheets = std::vector<Workbook::Sheet>;

std::string listed(const Sheets& sheets) {
  constexpr std::size_t most_listed = 30;
  std::vector<std::string> names(std::min(most_listed, sheets.size()));
  for (std::size_t index = 0; index < names.size(); ++index)
    names[index] = in_quotes(sheets[index].name);
  return fmt::format("{}{}", fmt::join(names, ", "), sheets.size() > most_listed ? ", …" : "");
}

const Workbook::Sheet& sheet_called(const Sheets& sheets, const std::string& wanted) {
  for (const auto& sheet : sheets) {
    if (lower_case(sheet.name) == lower_case(wanted)) return sheet;
  }
  const std::size_t number = whole_number(wanted).value_or(0);
  if (number >= 1 && number <= sheets.size()) return sheets[number - 1];
  throw InputError(fmt::format("there is no sheet {}, only {}", in_quotes(wanted), listed(sheets)));
}

}  // namespace

Table read_sheet(std::string_view bytes, const std::string& wanted, const TableTest& holds_jobs,
                 std::string_view hidden_rows, bool verbatim) {
  Workbook workbook(bytes, verbatim);
  const Sheets& sheets = workbook.sheets();
  if (!wanted.empty()) return workbook.table(sheet_called(sheets, wanted), hidden_rows);
  Table chosen;
  std::string name;
  int best = -1;  // 2 with jobs, 1 with numbers, 0 with anything
  std::vector<std::string> alike;
  for (const auto& sheet : sheets) {
    if (!sheet.visible || (best == 2 && alike.size() > 1)) continue;
    Table table;
    try {
      table = workbook.table(sheet, hidden_rows);
    } catch (const InputError& error) {
      if (best < 2) throw;
      chosen.questions.emplace_back(
          fmt::format("sheet {}: {}; `--sheet` picks another", in_quotes(sheet.name), error.what()),
          Flags{{"sheet", name}});
      break;
    }
    const auto has_times = [](const Row& row) { return row.count_numbers(2) == 2; };
    const int rank =
        holds_jobs(table) ? 2 : static_cast<int>(std::ranges::any_of(table.rows(), has_times));
    if (rank == best) alike.push_back(in_quotes(sheet.name));
    if (rank <= best || table.rows().empty()) continue;
    chosen = std::move(table);
    name = sheet.name;
    best = rank;
    alike = {in_quotes(name)};
  }
  if (best > 0 && alike.size() > 1) {
    chosen.questions.insert(
        chosen.questions.begin(),
        InputError(
            fmt::format("both {} and {} could be the sheet of the jobs; choose with `--sheet`",
                        alike[0], alike[1]),
            {{"sheet", name}}));
  } else if (sheets.size() > 1) {
    chosen.warnings.insert(chosen.warnings.begin(),
                           fmt::format("sheet {} is read; `--sheet` picks one of {}",
                                       in_quotes(name), listed(sheets)));
  }
  return chosen;
}

}  // namespace flowlag
