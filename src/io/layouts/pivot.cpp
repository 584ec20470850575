#include "io/layouts/pivot.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/jobs/headings.hpp"
#include "io/jobs/labels.hpp"
#include "io/layouts/rows.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

constexpr std::size_t most_machines = 1000;

// Numbers labels in the order in which they first appear.
struct Numbering {
  std::unordered_map<std::string_view, std::size_t> numbers;
  Labels labels;

  std::size_t operator()(std::string_view label) {
    const auto [entry, added] = numbers.emplace(label, labels.size());
    if (added) labels.push_back(label);
    return entry->second;
  }
};

struct Operation {
  std::size_t job = 0;
  std::size_t machine = 0;
  const Row* row = nullptr;
};
using Operations = std::span<const Operation>;

class Pivot {
 public:
  Pivot(const Row& header, const OperationColumns& places, const ReadOptions& options,
        Warnings& warnings)
      : header_(header), places_(places), options_(options), warnings_(warnings) {}

  void collect(Rows rows, char separator) {
    std::vector<const Row*> unused;
    std::size_t captions = 0;
    bool in_section = false;
    for (const Row& row : rows) {
      if (!in_section && !operations_.empty() && row.count_numbers(1) == 0 && ++captions < 10)
        in_section = opens_section({&row, rows.data() + rows.size()});
      const std::string_view job = row.text(places_.job);
      const std::string_view machine = row.text(places_.machine);
      const bool timed = row.at(places_.time).is_number();
      if (in_section || (is_comment(row) && (!timed || separator == ' ')) || is_rule(row) ||
          (!timed && (operations_.empty() || row.size() == 1)) ||
          (machine.empty() && (!jobs_.numbers.contains(job) || !timed))) {
        unused.push_back(&row);
        continue;
      }
      if (separator != 0 && !header_.empty() && row[row.size() - 1].column >= header_.width)
        throw InputError(row.line, "the row has more cells than the header");
      if (machine.empty() || (job.empty() && operations_.empty()))
        throw InputError(row.line,
                         machine.empty() ? "the machine is missing" : "the job is missing");
      // A job's name is often written only beside its first operation.
      operations_.push_back(
          {job.empty() ? operations_.back().job : jobs_(job), machines_(machine), &row});
      if (machines_.labels.size() > most_machines)
        throw InputError(row.line,
                         fmt::format("more than the limit of {} machines", most_machines));
      if (places_.step && !parse_decimal(row.text(*places_.step))) places_.step.reset();
    }
    require_no_field(unused, options_);
    note_unused(unused, warnings_);
    std::stable_sort(operations_.begin(), operations_.end(),
                     [](const Operation& a, const Operation& b) { return a.job < b.job; });
  }

  void fill(Columns& columns) {
    if (operations_.empty()) return;
    order_machines(operations_of(0));
    write_header(columns);
    std::vector<std::size_t> lines;  // of the operations, by job and then by machine
    for (std::size_t begin = 0; begin < operations_.size(); begin += route_.size()) {
      const std::vector<const Row*> rows = by_machine(operations_of(begin));
      Row job;
      job.line = operations_[begin].row->line;
      const Cell name = operations_[begin].row->at(places_.job);
      job.append(name);
      for (const Row* const row : rows) {
        job.append(row->at(places_.time));
        lines.push_back(row->line);
      }
      for (const Row* const row : rows) {
        if (places_.setup) job.append(row->at(*places_.setup));
      }
      for (const std::size_t column : others_) job.append(agreed(rows, column));
      columns.rows.push_back(job);
    }
    columns.line_of = [lines, count = route_.size(),
                       last = route_.size() * (places_.setup ? 2 : 1)](std::size_t row,
                                                                       std::size_t column) {
      return lines[row * count + (column >= 1 && column <= last ? (column - 1) % count : 0)];
    };
  }

 private:
  // Due dates or the like, under their caption and without any further operation.
  [[nodiscard]] bool opens_section(Rows rows) const {
    const auto is_operation = [&](const Row& row) {
      const Cell machine = row.at(places_.machine);
      const bool counts_on =
          parse_decimal(machine.text) == (std::ssize(machines_.labels) + 1) * decimal_one;
      return row.at(places_.time).is_number() &&
             (!machine.is_number() || counts_on || machines_.numbers.contains(machine.text));
    };
    return !is_comment(rows[0]) &&
           read_heading(text_of(rows[0])).topic == Heading::Topic::foreign &&
           std::ranges::none_of(rows, is_operation);
  }

  [[nodiscard]] Operations operations_of(std::size_t begin) const {
    std::size_t end = begin;
    while (end < operations_.size() && operations_[end].job == operations_[begin].job) ++end;
    return Operations(operations_).subspan(begin, end - begin);
  }

  [[nodiscard]] Decimal step_of(const Row& row) const {
    return parse_decimal(row.text(places_.step.value_or(0))).value_or(0);
  }

  [[nodiscard]] std::string heading_of(std::size_t machine) const {
    const std::string_view label = machines_.labels[machine];
    const auto number = parse_decimal(label);
    return number ? "machine " + to_text(*number) : std::string(label);
  }

  // By the first job's steps, else by the machines' numbers, else as they are first named.
  void order_machines(Operations first_job) {
    std::vector<Decimal> keys(machines_.labels.size());
    for (std::size_t machine = 0; machine < keys.size(); ++machine) {
      const Heading heading = read_heading(heading_of(machine));
      keys[machine] = heading.number;
      numbered_ = numbered_ && !heading.family.empty();
      has_known_machine_ = has_known_machine_ || !heading.family.empty();
    }
    for (const Operation& operation : first_job) {
      if (places_.step) keys[operation.machine] = step_of(*operation.row);
    }
    route_.resize(keys.size());
    std::iota(route_.begin(), route_.end(), 0);
    if (places_.step || numbered_)
      std::stable_sort(route_.begin(), route_.end(),
                       [&](auto a, auto b) { return keys[a] < keys[b]; });
  }

  void write_header(Columns& columns) {
    columns.header.line = header_.empty() ? operations_[0].row->line : header_.line;
    columns.header.append(header_.text(places_.job));
    const auto append = [&](const std::string& heading, std::size_t source) {
      columns.measures[columns.header.width] = read_heading(header_.text(source)).measure;
      const TimeUnit* const unit = columns.measures[columns.header.width].unit;
      columns.header.append(unit != nullptr ? fmt::format("{} ({})", heading, unit->name)
                                            : heading);
    };
    for (const std::size_t machine : route_) {
      const Heading heading = read_heading(heading_of(machine));
      if ((places_.step || !has_known_machine_) && heading.field != lag_field &&
          heading.field != max_lag_field && !heading.is_setup())
        columns.machines.push_back(columns.header.width);
      append(heading_of(machine), places_.time);
    }
    for (std::size_t index = 0; places_.setup && index < route_.size(); ++index) {
      columns.setups[index + 1] = columns.header.width;
      append("setup " + heading_of(route_[index]), *places_.setup);
    }
    if (!places_.step && columns.machines.size() == 2 && !has_chosen_order()) {
      // Rows that are sorted by machine say nothing of the route.
      if (operations_.size() > route_.size() && operations_[route_.size()].row < operations_[1].row)
        ask_for_route(*operations_[0].row, "the rows are sorted by machine");
      warnings_.push_back(
          InputError::at_line(operations_[0].row->line,
                              fmt::format("{} is taken for the first machine, since it is named "
                                          "first; if it is the second, use `--machines 2,1`",
                                          in_quotes(columns.header.text(columns.machines[0])))));
    }
    const Row& widest = header_.empty() ? *operations_[0].row : header_;
    for (const Cell& cell : widest) {
      const std::size_t column = cell.column;
      if (column == places_.job || column == places_.machine || column == places_.time ||
          column == places_.step || column == places_.setup)
        continue;
      if (others_.size() == 30)
        throw InputError(widest.line,
                         "more than the limit of 30 further columns beside operations");
      others_.push_back(column);
      columns.header.append(header_.empty() ? fmt::format("column {}", column + 1) : cell.text);
    }
  }

  void ask_for_route(const Row& row, std::string_view cause) const {
    if (numbered_ || route_.size() != 2) return;
    options_.ask(
        row.line,
        fmt::format("{}; if the jobs start on {}, use `--machines 1,2`, and else `--machines 2,1`",
                    cause, in_quotes(heading_of(route_[0]))),
        {{"machines", "1,2"}});
  }

  [[nodiscard]] bool has_chosen_order() const {
    return !options_.machines.empty() || options_.columns.contains("p1");
  }

  // The job's rows in the order of the route.
  std::vector<const Row*> by_machine(Operations operations) {
    const std::string job = shortened(jobs_.labels[operations[0].job], 60);
    std::vector<const Row*> found(route_.size());
    for (const auto& [number, machine, row] : operations) {
      if (found[machine] != nullptr) {
        throw InputError(row->line, fmt::format("job {}: {} is there twice", job,
                                                in_quotes(heading_of(machine))));
      }
      found[machine] = row;
    }
    std::vector<const Row*> rows;
    for (const std::size_t machine : route_) {
      const Row* const row = found[machine];
      if (row == nullptr) {
        throw InputError(
            operations[0].row->line,
            fmt::format("job {}: there is no operation on {}; add one, even if its time is 0", job,
                        in_quotes(heading_of(machine))));
      }
      if (!rows.empty() && places_.step && step_of(*row) < step_of(*rows.back())) {
        throw InputError(row->line, fmt::format("job {} takes the machines in another order than "
                                                "the first job, so this is no flow shop",
                                                job));
      }
      if (!rows.empty() && !places_.step && row < rows.back() && !has_chosen_order() &&
          !warned_of_order_) {
        warned_of_order_ = true;
        ask_for_route(
            *row,
            fmt::format("job {} lists the machines in another order than the first job", job));
        warnings_.push_back(InputError::at_line(
            row->line,
            fmt::format("job {} lists {} earlier, but all jobs are taken to start on {}; "
                        "`--machines` changes that",
                        job, in_quotes(heading_of(machine)), in_quotes(heading_of(route_[0])))));
      }
      rows.push_back(row);
    }
    return rows;
  }

  // A lag is often given beside one operation, and left empty or 0 beside the other.
  static Cell agreed(const std::vector<const Row*>& rows, std::size_t column) {
    const auto says_nothing = [](const Cell& cell) {
      return cell.empty() ||
             (cell.kind == Cell::Kind::text ? parse_decimal(cell.text) == 0
                                            : cell.kind < Cell::Kind::label && cell.value == 0);
    };
    Cell value;
    for (const Row* const row : rows) {
      const Cell cell = row->at(column);
      if (value.empty() || (says_nothing(value) && !cell.empty())) value = cell;
      if (cell.kind == Cell::Kind::refused) return cell;
      if (!says_nothing(cell) && (cell.text != value.text || cell.value != value.value))
        return {.kind = Cell::Kind::refused, .refusal = "differs between the job's operations"};
    }
    return value;
  }

  const Row& header_;
  OperationColumns places_;
  const ReadOptions& options_;
  Warnings& warnings_;
  Numbering jobs_;
  Numbering machines_;
  std::vector<Operation> operations_;
  std::vector<std::size_t> route_;   // the machines in the order of the flow
  std::vector<std::size_t> others_;  // the further columns
  bool numbered_ = true;
  bool has_known_machine_ = false;
  bool warned_of_order_ = false;
};

}  // namespace

Columns pivoted(Table& table, const Row& header, std::size_t body, const OperationColumns& places,
                const ReadOptions& options, Warnings& warnings) {
  Pivot pivot(header, places, options, warnings);
  pivot.collect(Rows(table.rows()).subspan(body), table.separator);
  Columns columns = columns_like(table);
  columns.counted = columns.indexed = columns.labelled = true;
  columns.header.line = header.line;
  pivot.fill(columns);
  return columns;
}

}  // namespace flowlag
