#include "io/reader.hpp"

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/instance_csv.hpp"
#include "io/json.hpp"
#include "support/cases.hpp"
#include "support/catch.hpp"

namespace flowlag {
namespace {

using namespace std::string_literals;
using Examples = std::vector<std::pair<std::string, std::string>>;

const std::string header = "job,p1,lag,p2\n";

std::string converted(const std::string& bytes, const ReadOptions& options = {}) {
  return instance_csv(parse_input(bytes, options));
}

std::string warnings_of(const std::string& bytes) {
  std::string all;
  for (const std::string& warning : parse_input(bytes, {}).warnings) all += warning + '\n';
  return all;
}

std::string utf16(const std::string& ascii) {
  std::string bytes = "\xFF\xFE";
  for (const char character : ascii) bytes += {character, '\0'};
  return bytes;
}

}  // namespace

TEST_CASE("tables as people save and type them read like the clean file") {
  const std::string clean = header + "1,10,84,53\n2,31,78,16\n3,4,3,17\n";
  for (
      const std::string& bytes :
      {"\xEF\xBB\xBF" + clean, utf16(clean), "job,p1,lag,p2\r1,10,84,53\r2,31,78,16\r3,4,3,17"s,
       "job;p1;lag;p2\r\n1;10,0;84;53\r\n2;31;78;16\r\n3;4;3;17\r\n;;;\r\n"s,
       "sep=|\njob|p1|lag|p2\n1|10|84|53\n2|31|78|16\n3|4|3|17\n"s,
       "Job\tMachine 2\tTime Lag\tM1\n1\t53\t84\t10\n2\t16\t78\t31\n3\t17\t3\t4\n"s,
       "Job   Machine 1   delay   Machine 2\n  1          10      84          53\n  2  31  78  16\n  3  4  3  17\n"s,
       "Week 12, line A\n# exported\n\n,\"JOB\",\"p1 (min)\",lag (min),p2 (min)\n,1,1e1,84.0,53\n\n,2,31,78,16\n,3,4,3,17\n"s,
       ",p1,lag,p2,notes\n0,10,84,53,\"rush, really\"\n1,31,78,16,\n2,4,3,17,\n"s,
       clean + "Total,45,165,86\n", clean + ",45,165,86\n",
       header +
           "1,0:00:10,0:01:24,0:00:53\n2,0:00:31,0:01:18,0:00:16\n3,0:00:04,0:00:03,0:00:17\n"}) {
    INFO(bytes);
    CHECK(converted(bytes) == clean);
  }
}

TEST_CASE("numbers keep their exact value, in the input's units") {
  for (const auto& [bytes, row] :
       Examples{{header + "a,0.30000000000000004,1.25,7\n", "a,0.3,1.25,7\n"},
                {"job;p1;lag;p2\na;1.234,5;0,5;1 000\n", "a,1234.5,0.5,1000\n"},
                {header + "a,\"1,234.5\",2,3\n", "a,1234.5,2,3\n"},
                {"job,p1 (h),lag (min),p2 (h)\na,1.5,20,2\n", "a,90,20,120\n"},
                {header + "M\xFCller,1,2,3\n", "M\u00FCller,1,2,3\n"}}) {
    INFO(bytes);
    CHECK(converted(bytes) == header + row);
  }
  CHECK(converted("job;p1;lag;p2\na;1.234;5;6\n", {.decimal = "comma"}) == header + "a,1234,5,6\n");
}

TEST_CASE("a convention gets a note, and a guess is refused") {
  CHECK(warnings_of(header + "a,0.30000000000000004,1,2\n").empty());
  CHECK_THROWS_WITH(converted("job,p1,lga,p2\na,1,2,3\n"), mentions("--ignore lga"));
  CHECK_THAT(warnings_of("5,6,7\n8,9,1\n2,2,2\n4,4,4\n"), mentions("read as p1,lag,p2"));
  CHECK_THROWS_WITH(converted("5,6,7\n8,9,1\n"), mentions("--rows machines"));
}

TEST_CASE("bad input is refused with its line and cause") {
  const std::string start = header + "a,1,2,3\n";
  for (const auto& [bytes, message] :
       Examples{{start + "b,-1,2,3\n", "line 3: job b: p1 is negative"},
                {start + "b,1,NaN,3\n", "line 3: job b: lag is not a number"},
                {start + "b,1,,3\n", "line 3: job b: lag is missing"},
                {start + "b,1,2", "line 3: a cell is missing or cut off"},
                {start + "b,1,2,3,5\n", "line 3: the row has 5 cells"},
                {start + "\"b,1,2,3\n", "line 3: a quote is never closed"},
                {start + "a,1,2,3\n", "line 3: job a: the name is used twice"},
                {start + "b,1,2,1000000001\n", "line 3: job b: p2 is above the limit"},
                {start + "\xC3\xBC\xC3\xB6,1,2,3\n\xFC,1,2,3\n", "line 4: this is not text in"},
                {"p1,lag,max_lag,p2\n1,5,4,1\n", "line 2: job 1: max_lag is below lag"},
                {"job;p1;lag;p2\na;1.234;5;6\n", "line 2: \"1.234\" could be"},
                {"job,p1,lag\na,1,2\n", "line 1: no column is named p2"},
                {"p1,p2\n10,20\n30,40\n40,60\n", "line 4: this row is the sum"},
                {header, "no jobs"},
                {"", "no jobs"},
                {"\x89PNG\r\n\x1A\n\0\0\0\rIHDR"s, "binary"},
                {"1000000000 2\n1 2\n", "line 1: \"1000000000\" jobs are announced"},
                {std::string(max_line_bytes + 1, '1'), "line 1: the line is above the limit"}}) {
    INFO(bytes.substr(0, 200));
    CHECK_THROWS_WITH(converted(bytes), mentions(message));
  }
  CHECK_THROWS_WITH(parse_json(std::string(100'000, '[')), mentions("nested deeper"));
}

TEST_CASE("benchmark layouts are told by their content") {
  const std::string taillard =
      "number of jobs, number of machines, initial seed, upper bound and lower bound :\n 2 3 77 30 "
      "20\nprocessing times :\n";
  const std::string pairs = "2 3\r\n0 1 1 2 2 3\r\n0 4 1 5 2 6\r\n";
  const std::string rule = " +++++++++++\n";
  const std::string expected = header + "1,1,2,3\n2,4,5,6\n";
  ReadOptions options{.machines = {1, 3}, .lag_machine = 2};
  for (const std::string& bytes :
       {taillard + "1 4\n2 5\n3 6\n", taillard + "1\u00A04\n2 5\n3 6\n", pairs,
        "2 3\n1 2 3\n4 5 6\n"s, "2 3\n1 4\n2 5\n3 6\n"s,
        fmt::format("Two problems.\n{0}\n instance one\n{0} A 2x3 one\n{1}{0} END OF DATA\n", rule,
                    pairs)}) {
    INFO(bytes);
    CHECK(converted(bytes, options) == expected);
  }
  CHECK_THROWS_WITH(converted(pairs), mentions("--machines 1,3 --lag-machine 2"));
  CHECK_THROWS_WITH(converted(taillard + "1 4\n2 5\n3", options), mentions("cut off"));
  CHECK_THROWS_WITH(converted("3 3\n1 2 3\n4 5 6\n7 8 9\n", options), mentions("--rows"));
  options.instance = 2;
  CHECK(converted(taillard + "9 9\n9 9\n9 9\n" + taillard + "1 4\n2 5\n3 6\n", options) ==
        expected);
  CHECK_THROWS_WITH(converted(pairs, options), mentions("no instance 2"));
}

TEST_CASE("what convert writes reads back the same, whatever the names and the scale") {
  for (const auto seed : seeds(1000)) {
    Dice dice(seed);
    const Instance plain = random_instance(dice, dice.up_to(8));
    std::vector<Job> jobs = plain.jobs();
    for (Job& job : jobs) {
      std::string name;
      for (int part = dice.up_to(4); part > 1; --part) {
        name += dice.one_of({"a", " ", ",", ";", "\"", "'", "=", "-", "#", "\t", "\n", "\u00E9",
                             "p1", "<b>", "1.5", "//", "sep="});
      }
      job.name = name + job.name;
    }
    const Input input{Instance(jobs, plain.lags()), {dice.one_of({0, 0, 1, 3, 6})}};
    const std::string text = instance_csv(input);
    INFO(seed << "\n" << text);
    REQUIRE(converted(text, {.lags = plain.lags()}) == text);
  }
}

}  // namespace flowlag
