// A user's own heuristic, as a table of instances with a sequence or an objective for each.
#pragma once

#include <filesystem>
#include <map>

#include "io/containers/table.hpp"
#include "study/catalogue.hpp"

namespace flowlag {

class Comparison {
 public:
  /// Notes the rows that name none of the items. Throws InputError if the file is no such table.
  Comparison(std::string name, const std::filesystem::path& file, const std::vector<Item>& items,
             Notes& notes);

  [[nodiscard]] const std::string& name() const { return name_; }

  /// The price of the sequence, or else the objective. Empty if the table has neither for this
  /// item, a faulty one, or a sequence that breaks a deadline or a precedence; those are noted.
  [[nodiscard]] std::optional<Decimal> value(const Item& item, const Input& input,
                                             Notes& notes) const;

 private:
  struct Entry {
    std::size_t line = 0;
    std::vector<std::string> sequence;
    std::string objective;
  };

  void read(const Table& table, const std::vector<Item>& items, Notes& notes);
  [[nodiscard]] std::string at(std::size_t line, const std::string& text) const;

  std::string name_;
  std::string file_;
  char decimal_mark_ = '.';
  std::map<std::string, Entry> entries_;
};

}  // namespace flowlag
