#include "app/solving.hpp"

#include <algorithm>

#include "app/start.hpp"
#include "search/monitor.hpp"

namespace flowlag {
namespace {

// Of the time limit, a replanning keeps so much for moving as few orders as it can.
constexpr double share_for_holding_still = 0.25;
constexpr double most_for_holding_still = 4;  // seconds
constexpr double grace = 0.1;                 // seconds

void check_request(const Request& request) {
  check_options(request.solving);
  const ReadOptions& reading = request.reading;
  const bool has_details = !request.freeze.empty() || request.worth ||
                           !request.unreported.empty() || !reading.forget.empty();
  if (request.replan ? reading.now.empty() : (has_details || !reading.now.empty()))
    throw InputError(
        "replanning takes `--replan` and `--now`, and then perhaps `--freeze`, "
        "`--worth`, `--unreported` and `--forget`");
  if (request.replan && request.start)
    throw InputError("`--replan` is the start already; leave `--start` out");
  if (!request.freeze.empty() && request.first)
    throw InputError("both `--freeze` and `--first` say what comes next; give one");
}

// A bad request is refused before any file is touched.
Outputs outputs_for(const Source& source, const Request& request) {
  check_request(request);
  return {source, request};
}

}  // namespace

Solving::Solving(const Source& source, const Request& request)
    : outputs_(outputs_for(source, request)),
      search_(request.proof.has_value(), request.checkpoint),
      options_(request.solving) {
  if (request.replan) {
    const Plan old = read_plan(*request.replan, request.reading);
    replan_.emplace(source.read_like(old, request.reading), source.name(), old, request);
  }
  input_ = std::make_shared<Input>(replan_ ? replan_->whole() : source.read(request.reading));
  warnings_ = input_->warnings;
  if (const Instance* const jobs = open_jobs()) options_ = options_for(*jobs, request, warnings_);
  if (replan_) replan_->prepare(options_);
}

Planned Solving::run() {
  const Instance* const jobs = open_jobs();
  if (jobs == nullptr) return finished({});
  Options options = options_;
  if (const std::optional<double> limit = options.time_limit) {
    const double kept =
        replan_ ? std::min(share_for_holding_still * *limit, most_for_holding_still) : 0;
    options.time_limit = std::max(0.0, *limit - kept - seconds());
  }
  Sequence whole;
  if (replan_ && options.on_progress) {
    options.on_progress = [&](const Progress& rest) {
      options_.on_progress(replan_->of_whole(rest, whole));
    };
  }
  return finished(search_.run(*jobs, options));
}

Planned Solving::salvage(std::optional<Progress> last, StopReason reason) {
  const Instance* const jobs = open_jobs();
  if (jobs == nullptr) return finished({});
  Sequence rest;
  if (last && replan_) last = replan_->of_rest(*last, rest);
  Options options = options_;
  options.time_limit = 0;
  if (last) options.start.assign(last->sequence.begin(), last->sequence.end());
  Result result = search_.run(*jobs, options);
  if (last) {
    result.lower_bound = std::max(result.lower_bound, last->lower_bound);
    result.gap = gap_between(result.objective, result.lower_bound);
    result.nodes = last->nodes;
    result.seconds = last->seconds;
    result.history = {{result.seconds, result.objective, result.lower_bound}};
  }
  result.stop_reason = result.optimal() || result.infeasible() ? StopReason::proved : reason;
  return finished(std::move(result));
}

Written Solving::write(const Planned& planned, const GiveUp& give_up) const {
  Written written = outputs_.write(planned, search_.proof(), give_up);
  try {
    search_.require_saved();
  } catch (const std::system_error& error) {
    written.failures.push_back(error);
  }
  return written;
}

const Instance* Solving::open_jobs() const {
  if (!replan_) return &input_->instance;
  const std::optional<Input>& rest = replan_->rest();
  return rest ? &rest->instance : nullptr;
}

double Solving::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - started_).count();
}

Planned Solving::finished(Result result) const {
  if (!replan_) return {input_, std::move(result), {clock_of(*input_)}};
  const StopCheck out_of_time = [&] {
    return options_.time_limit && seconds() > *options_.time_limit + grace;
  };
  auto [whole, occasion] = replan_->joined(std::move(result), out_of_time);
  return {input_, std::move(whole), std::move(occasion)};
}

}  // namespace flowlag
