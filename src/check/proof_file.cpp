#include "check/proof_file.hpp"

#include <zlib.h>

#include <cerrno>
#include <system_error>
#include <thread>

#include <fmt/format.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include "check/proof/proof.hpp"
#include "check/timing.hpp"
#include "system/files.hpp"

namespace flowlag {
namespace {

namespace fs = std::filesystem;

// Reads a file that is not compressed as it is.
class Unpacker {
 public:
  explicit Unpacker(const fs::path& path)
      : file_(gzdopen(descriptor_for_reading(path), "rb"), gzclose) {
    if (!file_) throw unreadable();
  }

  std::string_view next() {
    const int count = gzread(file_.get(), buffer_.data(), buffer_.size());
    int code = Z_OK;
    gzerror(file_.get(), &code);
    if (code == Z_ERRNO) throw unreadable();
    if (count < 0 || code != Z_OK)
      throw checker::Unreadable(code == Z_BUF_ERROR ? "it is cut off" : "it is damaged");
    return {buffer_.data(), static_cast<std::size_t>(count)};
  }

  [[nodiscard]] bool compressed() const { return gzdirect(file_.get()) == 0; }

 private:
  static checker::Unreadable unreadable() {
    return checker::Unreadable("it cannot be read: " + std::generic_category().message(errno));
  }

  std::unique_ptr<gzFile_s, int (*)(gzFile)> file_;
  std::string buffer_ = std::string(1U << 16U, '\0');
};

// Also tests the checksums: one comes after its data, and damaged data could keep the checker busy
// for long. The cap is for files that unpack to far more than any proof does.
double unpacked_size(const fs::path& path, double file_size) {
  constexpr double greatest_ratio = 50;
  Unpacker file(path);
  if (!file.compressed()) return file_size;
  double size = 0;
  while (size < greatest_ratio * file_size) {
    const std::size_t count = file.next().size();
    if (count == 0) break;
    checker::Budget::spend(count);
    size += static_cast<double>(count);
  }
  return size;
}

// Whether the weight that all jobs share is all that sets it apart from the plain problem.
bool is_plain_but_for_weight(const Instance& instance) {
  const Rules& rules = instance.rules();
  const auto plain = [&](const Job& job) {
    return job.weight > 0 && job.weight == instance.jobs()[0].weight && !job.deadline &&
           job.release <= instance.ready().machine1 + job.setup1;
  };
  return rules.objective == Objective::completion && rules.before.empty() && rules.hours1.empty() &&
         rules.hours2.empty() && std::ranges::all_of(instance.jobs(), plain);
}

void add_book(checker::Given& given, const Instance& instance) {
  static_assert(checker::Book::tardiness == static_cast<int>(Objective::tardiness) &&
                checker::Book::makespan == static_cast<int>(Objective::makespan));
  const Rules& rules = instance.rules();
  const auto [ready1, ready2] = instance.ready();
  const auto objective = static_cast<checker::Book::Objective>(rules.objective);
  checker::Book& book =
      given.book.emplace(checker::Book{machines_of(rules, 1), objective, {ready1, ready2}});
  auto& numbers = given.statement = {objective, rules.pauses ? 1 : 0,  rules.period, ready1,
                                     ready2,    std::ssize(given.jobs)};
  constexpr Time none = Time{1} << 60;
  for (const Job& job : instance.jobs()) {
    const checker::Times& times = given.jobs[book.jobs.size()];
    book.jobs.emplace_back(order_in_steps(job, instance.lags(), 1)).position = times.position;
    numbers.insert(numbers.end(),
                   {job.p1, job.lag, times.max_lag.value_or(none), job.p2, job.setup1, job.setup2,
                    job.weight, job.release, job.due.value_or(none), job.deadline.value_or(none),
                    times.position.value_or(-1)});
  }
  for (const auto& [earlier, later] : rules.before) book.before.emplace_back(earlier, later);
  const auto pairs = [&](const auto& list) {
    numbers.emplace_back(std::ssize(list));
    for (const auto& [one, other] : list) numbers.insert(numbers.end(), {one, other});
  };
  for (const Hours* hours : {&rules.hours1, &rules.hours2}) {
    pairs(hours->closed);
    pairs(hours->recurring);
  }
  pairs(rules.before);
}

}  // namespace

Time within(const CheckLimits& limits, const std::function<checker::Int(double&)>& work) {
  double share_read = 0;
  const auto poll = [&, caller = std::this_thread::get_id()] {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - limits.started;
    if (limits.cancel != nullptr && *limits.cancel) throw CheckStopped("the check was interrupted");
    if (limits.time_limit && spent.count() > *limits.time_limit) {
      throw CheckStopped(
          fmt::format("the check needs more than its time limit of {:g} s", *limits.time_limit));
    }
    if (limits.on_progress && std::this_thread::get_id() == caller)
      limits.on_progress(spent.count(), share_read);
  };
  try {
    const double bytes = std::clamp(limits.memory_limit, 0.0, 1e12) * (1U << 20U);
    const auto run_tasks = [](std::size_t count, const checker::Budget::Task& task) {
      tbb::parallel_for(std::size_t{0}, count, task);
    };
    return tbb::task_arena(limits.threads).execute([&] {
      const checker::Budget budget(static_cast<std::size_t>(bytes), poll, limits.threads,
                                   run_tasks);
      return work(share_read).value;
    });
  } catch (const std::bad_alloc&) {
    throw CheckStopped("the check needs more than its memory limit");
  }
}

checker::Given given_by(const Instance& instance, const FixedJobs& fixed) {
  checker::Given given{{}, instance.ready().machine1, instance.ready().machine2};
  for (const Job& job : instance.jobs()) {
    const std::optional<Time> max_lag = instance.lags() == LagKind::exact ? job.lag : job.max_lag;
    given.jobs.push_back({job.setup1 + job.p1, job.lag, max_lag, job.p2, job.setup2});
  }
  for (int position = 0; const JobId job : fixed.first) given.jobs.at(job).position = position++;
  auto position = static_cast<int>(given.jobs.size() - fixed.last.size());
  for (const JobId job : fixed.last) given.jobs.at(job).position = position++;
  given.weight = instance.jobs()[0].weight;
  if (!is_plain_but_for_weight(instance)) add_book(given, instance);
  return given;
}

Time verify_proof(const Instance& instance, const fs::path& path, const CheckLimits& limits,
                  const FixedJobs& fixed) {
  return within(limits, [&](double& share_read) {
    std::error_code no_size;  // as for a pipe, which can be read only once
    const auto file_size = static_cast<double>(fs::file_size(path, no_size));
    const double size = no_size ? 0 : unpacked_size(path, file_size);
    Unpacker file(path);
    // A few bytes can stand for minutes of work, so they are handed over a few at a time.
    constexpr std::size_t piece_bytes = 32;
    std::string_view unread;
    return checker::verify(given_by(instance, fixed), [&] {
      if (unread.empty()) unread = file.next();
      const std::string_view piece = unread.substr(0, piece_bytes);
      unread.remove_prefix(piece.size());
      if (size > 0)
        share_read = std::min(1.0, share_read + static_cast<double>(piece.size()) / size);
      return piece;
    });
  });
}

}  // namespace flowlag
