#include "study/store.hpp"

#include <fmt/format.h>

#include "io/files.hpp"
#include "model/book.hpp"
#include "results/result_json.hpp"
#include "system/output.hpp"

namespace flowlag {
namespace {

namespace fs = std::filesystem;

// FNV-1a. Stored fingerprints depend on it.
std::uint64_t hash_of(std::string_view text, std::uint64_t hash = 0xcbf29ce484222325U) {
  for (const char byte : text) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3U;
  return hash;
}

// All that an order book adds, however it was asked for.
std::uint64_t hash_of_book(const Input& input, std::uint64_t hash) {
  const auto add = [&](std::string_view what, const auto&... values) {
    hash = hash_of(what, hash);
    ((hash = hash_of(fmt::format(" {}", values), hash)), ...);
  };
  const Rules& rules = input.instance.rules();
  add("\nbook", static_cast<int>(rules.objective), input.weight_scale.places, rules.period,
      rules.pauses);
  for (const Job& job : input.instance.jobs()) {
    add("\n", job.weight, job.release, job.due.has_value(), job.due.value_or(0),
        job.deadline.has_value(), job.deadline.value_or(0));
  }
  for (const auto& [earlier, later] : rules.before) add("\nbefore", earlier, later);
  for (const Hours* const hours : {&rules.hours1, &rules.hours2}) {
    add("\nhours");
    for (const auto& [from, to] : hours->closed) add(" closed", from, to);
    for (const auto& [from, to] : hours->recurring) add(" recurring", from, to);
  }
  return hash;
}

// The fingerprint in a stored result, or one of its bytes if it is damaged.
std::string stored_fingerprint(const fs::path& path) {
  const std::string bytes = naming_file(path.string(), [&] { return read_bytes(path); });
  std::uint64_t hash = 0;
  try {
    hash = std::stoull(parse_result(bytes).at("study").at("fingerprint").string(), nullptr, 16);
  } catch (const std::logic_error&) {
    hash = hash_of(bytes);
  }
  return fmt::format("{:016x}", hash);
}

}  // namespace

std::string fingerprint(const Input& input) {
  std::uint64_t hash =
      hash_of(fmt::format("{} {}", name_of(input.instance.lags()), input.scale.places));
  if (input.scale.parts != 1) hash = hash_of(fmt::format("/{}", input.scale.parts), hash);
  for (const Job& job : input.instance.jobs()) {
    hash = hash_of(fmt::format("\n{} {} {} {} {} {}", job.p1, job.lag, job.p2,
                               job.max_lag.value_or(-1), job.name.size(), job.name),
                   hash);
    // Only what an instance of format version 1 could not have, so that its fingerprint stands.
    if (job.setup1 != 0 || job.setup2 != 0 || job.max_lag.value_or(0) < 0)
      hash =
          hash_of(fmt::format(" {} {} {}", job.setup1, job.setup2, job.max_lag.has_value()), hash);
  }
  if (const Ready ready = input.instance.ready(); ready != Ready{})
    hash = hash_of(fmt::format("\nready {} {}", ready.machine1, ready.machine2), hash);
  return fmt::format("{:016x}", input.book ? hash_of_book(input, hash) : hash);
}

std::optional<std::string> first_release_fingerprint(const fs::path& folder,
                                                     const std::string& name) {
  try {
    const Json json = parse_result(read_bytes(folder / "results" / path_of(name + ".json")));
    if (settings_in(json).as_it_was_read().as_first_release())
      return json.at("study").at("fingerprint").string();
    return std::nullopt;
  } catch (const std::invalid_argument&) {
    return std::nullopt;
  }
}

Store::Store(fs::path folder) : folder_(std::move(folder)) {
  make_folder(folder_ / "results");
  Output(folder_ / "instances.csv").require_writable();
}

// Each name locks one byte of one file. Where the file system has no locks, all are granted: work
// may then be done twice, but files are still written whole.
Store::Lock Store::try_lock(std::string_view name) const {
  return lock_byte(folder_ / ".lock", static_cast<std::int64_t>(hash_of(name) >> 2U));
}

fs::path Store::checkpoint_path(const std::string& name, const Input& input) const {
  return folder_ / "checkpoints" /
         path_of(fmt::format("{}.{}.checkpoint", name, fingerprint(input)));
}

std::optional<Record> Store::load(const std::string& name, const Input& input) const {
  try {
    const Json json = parse_result(read_bytes(result_path(name)));
    const Json study = json.at("study");
    if (study.at("fingerprint").string() != fingerprint(input)) return std::nullopt;
    Record record{result_from(input, json), {}, {}};
    record.plain = is_plain(input.instance);
    const Scale scale = input.objective_scale();
    // With fixed jobs, its bound is not one of the instance.
    if (!record.result.first.empty() || !record.result.last.empty()) return std::nullopt;
    for (std::size_t rule = 0; rule < record.heuristics.size(); ++rule) {
      if (const auto value = study.find(fmt::format("H{}", rule + 1)))
        record.heuristics[rule] = value->whole(scale);
    }
    if (const auto limit = study.find("time_limit")) record.time_limit = limit->real();
    if (const auto limit = study.find("proof_time_limit")) record.proof_time_limit = limit->real();
    if (const auto bound = study.find("checked_bound")) record.checked_bound = bound->whole(scale);
    if (study.find("checked_infeasible")) record.checked_bound = no_schedule;
    return record;
  } catch (const LaterFormat& error) {
    throw LaterFormat(fmt::format("{}: {}", result_path(name).string(), error.what()));
  } catch (const std::invalid_argument&) {
    return std::nullopt;
  }
}

bool Store::align(const std::string& name, const Input& input) const {
  const fs::path path = result_path(name);
  const auto shelf = [&](const std::string& mark) {
    return folder_ / "superseded" / path_of(fmt::format("{}.{}.json", name, mark));
  };
  // A proof goes where its result goes.
  const auto move = [&](const fs::path& from, const fs::path& to) {
    const auto proof_of = [&](fs::path result) {
      return result == path ? proof_path(name) : result.replace_extension(".proof");
    };
    make_folder(to.parent_path());
    if (exists(proof_of(from))) {
      make_folder(proof_of(to).parent_path());
      fs::rename(proof_of(from), proof_of(to));
    }
    fs::rename(from, to);
  };
  const fs::path fitting = shelf(fingerprint(input));
  const bool outdated = exists(path);
  if (outdated) {
    const fs::path target = shelf(stored_fingerprint(path));
    move(path, target == fitting ? shelf("damaged") : target);
  }
  if (exists(fitting)) move(fitting, path);
  return outdated;
}

void Store::save(const std::string& name, const Input& input, const Record& record) const {
  const Scale scale = input.objective_scale();
  std::string study = fmt::format(R"("fingerprint": "{}", "time_limit": {})", fingerprint(input),
                                  record.time_limit ? fmt::to_string(*record.time_limit) : "null");
  for (std::size_t rule = 0; rule < record.heuristics.size(); ++rule) {
    const std::optional<Time> value = record.heuristics[rule];
    study += fmt::format(R"(, "H{}": {})", rule + 1, value ? scale.text(*value) : "null");
  }
  if (record.proof_time_limit)
    study += fmt::format(R"(, "proof_time_limit": {})", *record.proof_time_limit);
  if (record.checked_bound == no_schedule) {
    study += R"(, "checked_infeasible": true)";
  } else if (record.checked_bound) {
    study += fmt::format(R"(, "checked_bound": {})", scale.text(*record.checked_bound));
  }
  Output(result_path(name)).write([&](const Sink& sink) {
    write_result_json(sink, input, record.result, {}, fmt::format(",\n  \"study\": {{{}}}", study));
  });
}

}  // namespace flowlag
