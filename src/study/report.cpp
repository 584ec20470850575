#include "study/report.hpp"

#include <cmath>
#include <span>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/escape.hpp"
#include "study/plots.hpp"

namespace flowlag {
namespace {

using Cells = std::vector<std::string>;

struct Sheet {
  std::string title;
  std::string caption;
  std::vector<Cells> rows;  // the first is the header
};

constexpr std::size_t text_columns = 2;
constexpr std::string_view about_intervals =
    " A pair in brackets is an interval that holds the true value, where an optimum is not proved.";

// An interval is rounded outwards.
std::string shown(Interval value, int places) {
  if (value.low == value.high) return fmt::format("{:.{}f}", value.low, places);
  const double scale = std::pow(10, places);
  return fmt::format("[{0:.{2}f}, {1:.{2}f}]", std::floor(value.low * scale) / scale,
                     std::ceil(value.high * scale) / scale, places);
}

// A figure says so if it is for fewer than all instances of its group.
std::string covering(const std::string& figure, int instances, const Group& group) {
  if (instances == 0) return "-";
  if (instances == group.instances) return figure;
  return fmt::format("{} ({} of {})", figure, instances, group.instances);
}

Cells row_of(const Group& group) {
  return {group.set, std::string(group.lags), fmt::to_string(group.jobs)};
}

std::string_view note_on_intervals(const Summary& summary) {
  const auto is_open = [](const Group& group) {
    return group.proved + group.infeasible < group.instances;
  };
  return std::ranges::any_of(summary.groups, is_open) ? about_intervals : "";
}

std::vector<Sheet> heuristic_sheets(const Summary& summary) {
  const std::size_t first = summary.first_heuristic();
  const auto names = std::span(summary.heuristics).subspan(first);
  if (names.empty()) return {};
  Cells header{"Set", "Lags", "Jobs"};
  header.insert(header.end(), names.begin(), names.end());
  std::vector<Sheet> sheets{
      {"Mean gap to the optimum", "100 (H - optimum) / optimum.", {header}},
      {"Worst gap to the optimum", "The largest of the same gaps.", {header}},
      {"How often optimal",
       "The number of instances on which the heuristic finds the optimum.",
       {header}},
      {"Mean gap to the best heuristic",
       "100 (H - best) / best, for the best of H1 to H6: Table IV of Amdouni and Ladhari (2015).",
       {header}},
      {"Mean gap to the best known value",
       "100 (H - best) / best, for the best of the solver and all methods, where that is above 0.",
       {header}},
      {"Relative deviation index",
       "The mean of 100 (H - best) / (worst - best), with the worst run of any method, and 0 where "
       "the two are equal.",
       {header}}};
  for (const Group& group : summary.groups) {
    for (Sheet& sheet : sheets) sheet.rows.push_back(row_of(group));
    for (const Gaps& gaps : std::span(group.heuristics).subspan(first)) {
      const auto add = [&](Sheet& sheet, const std::string& figure, int instances) {
        sheet.rows.back().push_back(covering(figure, instances, group));
      };
      add(sheets[0], shown(gaps.mean, 2), gaps.measured);
      add(sheets[1], shown(gaps.worst, 2), gaps.measured);
      add(sheets[2], shown(gaps.optimal, 0), gaps.instances);
      add(sheets[3], fmt::format("{:.2f}", gaps.to_best_heuristic), gaps.ranked);
      add(sheets[4], fmt::format("{:.2f}", gaps.to_best_known.value), gaps.to_best_known.count);
      add(sheets[5], fmt::format("{:.2f}", gaps.deviation_index.value), gaps.deviation_index.count);
    }
  }
  if (summary.books()) sheets[0].caption += " There is no gap where the lower bound is 0.";
  for (const int index : {0, 1, 2}) sheets[index].caption += note_on_intervals(summary);
  if (!summary.books()) sheets.resize(4);
  if (first > 0) sheets.erase(sheets.begin() + 3);
  return sheets;
}

Sheet runs_sheet(const Summary& summary) {
  Sheet sheet{
      "Repeated runs",
      "The mean, the best and the standard deviation of the gaps on an instance, each as a "
      "mean over the instances; the share of the runs that are optimal, in percent; and the "
      "mean time of a run.",
      {{"Set", "Lags", "Jobs", "Method", "Runs", "Mean gap", "Best gap", "Deviation", "Optimal",
        "Seconds"}}};
  sheet.caption += note_on_intervals(summary);
  const auto mean = [](Mean value) {
    return value.count == 0 ? "-" : fmt::format("{:.3f}", value.value);
  };
  for (const Group& group : summary.groups) {
    for (std::size_t index = summary.first_of_user; index < group.heuristics.size(); ++index) {
      const Gaps& gaps = group.heuristics[index];
      if (gaps.runs == 0) continue;
      Cells& row = sheet.rows.emplace_back(row_of(group));
      row.insert(row.end(),
                 {summary.heuristics[index], fmt::to_string(gaps.runs),
                  covering(shown(gaps.mean, 3), gaps.measured, group),
                  covering(shown(gaps.best, 3), gaps.measured, group), mean(gaps.deviation),
                  shown({100 * gaps.hits.low / gaps.runs, 100 * gaps.hits.high / gaps.runs}, 1),
                  mean(gaps.seconds)});
    }
  }
  return sheet;
}

Sheet tests_sheet(const Summary& summary) {
  Sheet sheet{"Pairwise tests",
              "Wilcoxon's two-sided signed-rank test on the instances that both methods have, of "
              "their mean gaps to the best known schedule, or of their costs if some optimum may "
              "be 0. Holm's correction is for all rows.",
              {{"First", "Second", "Instances", "First better", "Second better", "Statistic", "p",
                "p after Holm", "Compared"}}};
  for (const PairTest& test : summary.tests) {
    sheet.rows.push_back({summary.heuristics[test.first], summary.heuristics[test.second],
                          fmt::to_string(test.instances), fmt::to_string(test.below),
                          fmt::to_string(test.above), fmt::to_string(test.statistic),
                          fmt::format("{:.2g}", test.p), fmt::format("{:.2g}", test.holm),
                          test.of_costs ? "costs" : "gaps"});
  }
  return sheet;
}

void drop_column(Sheet& sheet, std::string_view heading) {
  const auto column = std::ranges::find(sheet.rows[0], heading) - sheet.rows[0].begin();
  for (Cells& row : sheet.rows) row.erase(row.begin() + column);
}

Sheet solver_sheet(const Summary& summary) {
  const bool has_bound = summary.first_heuristic() == 0;
  Sheet sheet{"The exact solver", "Times include instances that hit the limit.", {}};
  if (has_bound) {
    sheet.caption =
        fmt::format("The gap of LB_pmtn is the mean of 100 (optimum - bound) / optimum. {}{}",
                    sheet.caption, note_on_intervals(summary));
  }
  if (summary.books()) {
    sheet.caption += fmt::format(
        " The objective is {}. Unknown counts those with neither a plan nor a proof that there is "
        "none.",
        summary.objective);
  }
  sheet.rows.push_back({"Set", "Lags", "Jobs", "Instances", "Proved", "Infeasible", "Unknown",
                        "From a table", "LB_pmtn gap", "Mean seconds", "Max seconds"});
  for (const Group& group : summary.groups) {
    Cells& row = sheet.rows.emplace_back(row_of(group));
    for (const int count :
         {group.instances, group.proved, group.infeasible, group.unknown, group.from_tables})
      row.push_back(fmt::to_string(count));
    row.push_back(covering(shown(group.lb_pmtn.mean, 2), group.lb_pmtn.instances, group));
    for (const double seconds : {group.mean_seconds, group.max_seconds})
      row.push_back(
          covering(fmt::format("{:.2f}", seconds), group.instances - group.from_tables, group));
  }
  if (!has_bound) drop_column(sheet, "LB_pmtn gap");
  if (!summary.has_tables()) drop_column(sheet, "From a table");
  if (!summary.books()) {
    drop_column(sheet, "Infeasible");
    drop_column(sheet, "Unknown");
  }
  return sheet;
}

std::vector<Sheet> sheets_of(const Summary& summary) {
  std::vector<Sheet> sheets = heuristic_sheets(summary);
  if (summary.has_runs()) sheets.push_back(runs_sheet(summary));
  if (!summary.tests.empty()) sheets.push_back(tests_sheet(summary));
  sheets.push_back(solver_sheet(summary));
  return sheets;
}

std::string joined(Cells cells, std::string (*escaped)(std::string_view),
                   std::string_view separator) {
  for (std::string& cell : cells) cell = escaped(cell);
  return fmt::to_string(fmt::join(cells, separator));
}

// A table cannot break across pages.
constexpr std::size_t rows_per_latex_table = 50;

std::string latex_table(const Sheet& sheet, std::span<const Cells> rows, bool continued) {
  const Cells& header = sheet.rows[0];
  std::string text = fmt::format(
      R"(
\begin{{table}}
\centering\scriptsize\setlength{{\tabcolsep}}{{3pt}}
\caption{{{}{}}}
\makebox[0pt]{{\begin{{tabular}}{{ll{}}}
\toprule
{} \\
\midrule
)",
      sheet.title, continued ? ", continued." : ". " + latex_text(sheet.caption),
      std::string(header.size() - text_columns, 'r'), joined(header, latex_text, " & "));
  for (const Cells& row : rows) text += joined(row, latex_text, " & ") + " \\\\\n";
  return text + "\\bottomrule\n\\end{tabular}}\n\\end{table}\n" +
         (continued ? "\\clearpage\n" : "");
}

constexpr std::string_view page_head = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>flowlag study</title>
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 68rem; margin: 2rem auto; padding: 0 1rem }
h2 { margin: 2.2rem 0 0.2rem; font-size: 1.2rem }
p { margin: 0.3rem 0 0.8rem; color: #444 }
.remark { border-left: 4px solid #D55E00; background: #fdf1e7; padding: 0.5rem 0.8rem; color: #000 }
.scroll { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: 0.2rem 0.7rem; text-align: right; white-space: nowrap }
tr > :nth-child(-n+2) { text-align: left }
tr:first-child { border-bottom: 2px solid #444 }
tr:nth-child(even) { background: #f4f5f7 }
@media (max-width: 36rem) { th, td { padding: 0.2rem 0.35rem; font-size: 0.85rem } }
@media screen and (prefers-color-scheme: dark) {
  html { color-scheme: dark }
  body { color: #eee; background: #16181c }
  p { color: #bbb }
  svg { background: #fff }
  tr:nth-child(even) { background: #23262c }
}
</style>
<h1>flowlag study</h1>
)";

}  // namespace

std::string summary_markdown(const Summary& summary) {
  std::string text = "# flowlag study\n";
  for (const std::string& remark : summary.remarks)
    text += fmt::format("\n**{}**\n", markdown_text(remark));
  for (const Sheet& sheet : sheets_of(summary)) {
    text += fmt::format("\n## {}\n\n{}\n\n", sheet.title, sheet.caption);
    for (const Cells& row : sheet.rows) {
      text += fmt::format("| {} |\n", joined(row, markdown_text, " | "));
      if (&row == sheet.rows.data())
        text +=
            fmt::format("|---|---|{}|\n", fmt::join(Cells(row.size() - text_columns, "--:"), "|"));
    }
  }
  return text;
}

std::string summary_latex(const Summary& summary) {
  std::string text;
  for (const std::string& remark : summary.remarks)
    text += fmt::format("\n\\textbf{{{}}}\n", latex_text(remark));
  for (const Sheet& sheet : sheets_of(summary)) {
    const auto rows = std::span(sheet.rows).subspan(1);
    for (std::size_t first = 0; first < rows.size(); first += rows_per_latex_table) {
      const std::size_t count = std::min(rows_per_latex_table, rows.size() - first);
      text += latex_table(sheet, rows.subspan(first, count), first > 0);
    }
  }
  return fmt::format("% Needs \\usepackage{{booktabs}}.\n{}{}", latex_definitions(text), text);
}

std::string report_html(const Summary& summary) {
  std::string text(page_head);
  int proved = 0;
  for (const Group& group : summary.groups) proved += group.proved;
  text += fmt::format("<p>{} of {} instances are proved optimal. Gaps are in percent.</p>\n",
                      proved, summary.observations.size());
  for (const std::string& remark : summary.remarks)
    text += fmt::format("<p class=\"remark\">{}</p>\n", xml_text(remark));
  if (summary.first_heuristic() < summary.heuristics.size()) {
    text +=
        "<h2>Gap by size</h2>\n<p>The mean gap to the optimum. A hollow mark stands for an "
        "interval, drawn as a bar.</p>\n" +
        gap_plots(summary) +
        "<h2>Instances within each gap</h2>\n<p>By the mean of a method's runs. Where the optimum "
        "is not proved, the gap is to the lower bound.</p>\n" +
        share_plot(summary);
  }
  if (std::ranges::any_of(summary.observations,
                          [](const auto& seen) { return seen.table.empty(); }))
    text += "<h2>Instances proved against time</h2>\n" + proof_plot(summary);
  for (const Sheet& sheet : sheets_of(summary)) {
    text += fmt::format("<h2>{}</h2>\n<p>{}</p>\n<div class=\"scroll\"><table>\n", sheet.title,
                        xml_text(sheet.caption));
    for (const Cells& row : sheet.rows) {
      const std::string_view tag = &row == sheet.rows.data() ? "th" : "td";
      text += fmt::format("<tr><{0}>{1}</{0}></tr>\n", tag,
                          joined(row, xml_text, fmt::format("</{0}><{0}>", tag)));
    }
    text += "</table></div>\n";
  }
  return text + "</html>\n";
}

}  // namespace flowlag
