// An ascent whose steps mostly keep each job to a window of the clock: of positions in the grid,
// and of rows in a lattice.
//
// The shortest paths soon place each job only near one place, and paths within windows around those
// places are found several times as fast. They may be longer than the shortest. So now and then the
// best multipliers get a whole pass, and only the values of whole passes count in the end.
#pragma once

#include <optional>
#include <utility>

#include "model/stop.hpp"
#include "network/volume.hpp"

namespace flowlag {

/// Empty at first.
struct Window {
  int first = INT32_MAX;
  int last = -1;

  void add(int clock) { *this = {std::min(first, clock), std::max(last, clock)}; }
  [[nodiscard]] bool holds(int clock) const { return first <= clock && clock <= last; }
};

/// A relaxation's shortest paths.
class WindowedPaths {
 public:
  struct Path {
    double value = 0;
    std::vector<double> subgradient;
  };

  virtual ~WindowedPaths() = default;
  /// Per type. Paths may get more room than this.
  virtual void set_windows(std::span<const Window> windows) = 0;
  /// Adds where it places each type to `visited`. Empty if stopped.
  virtual std::optional<Path> shortest(const std::vector<double>& point, bool whole,
                                       std::span<Window> visited, const StopCheck& stop) = 0;
  /// Says that the last path was a whole one, and the best of those so far.
  virtual void note_best() {}

 protected:
  WindowedPaths() = default;
  WindowedPaths(const WindowedPaths&) = default;
};

class WindowedAscent {
 public:
  /// The clock runs from 0 up to its `end`.
  WindowedAscent(const Model& model, Volume volume, int end, const Parameters& parameters)
      : parameters_(parameters.windows),
        ascent_(parameters.ascent),
        volume_(std::move(volume)),
        end_(end),
        margin_(static_cast<int>(parameters_.margin * end / std::sqrt(model.size()))),
        visited_(model.type_count()),
        visited_before_(model.type_count()) {}

  /// Aims at a target above the maximum.
  void step(WindowedPaths& paths, double target, const StopCheck& stop) {
    ++steps_;
    const bool whole = steps_ <= setback_ + pause_ || share_ > parameters_.most_share ||
                       steps_ % parameters_.whole_period == 0;
    const std::optional<WindowedPaths::Path> path = take(paths, volume_.trial(), whole, stop);
    if (!path) return;
    if (volume_.observe(path->value, path->subgradient, target)) confirmed_ = whole;
    const bool period_ends = steps_ % parameters_.period == 0;
    if (period_ends || volume_.best_value() > target - 1) review(paths, stop);
    if (period_ends) move_windows(paths);
  }

  /// Gives the best multipliers a whole pass, unless they have had one.
  void review(WindowedPaths& paths, const StopCheck& stop) {
    if (!confirmed_ && take(paths, volume_.best(), true, stop)) {
      // While the steps are long, paths outside the windows can take back all that they gain.
      const double seeming_gain = volume_.best_value() - reviewed_value_;
      if (volume_.best_value() - best_value_ > parameters_.tolerated_loss * seeming_gain) {
        setback_ = steps_;
        pause_ = std::max(parameters_.pause, 2 * pause_);
      }
      volume_.go_back(best_, best_value_);
      confirmed_ = true;
    }
    reviewed_value_ = best_value_;
  }

  /// Goes on from the best point, for paths that have become shorter.
  void restart() {
    volume_.go_back(best_, best_value_);
    volume_.restart();
    best_value_ = reviewed_value_ = -INFINITY;
    confirmed_ = true;
    share_ = INFINITY;
  }

  /// Steps that were taken back say nothing of what is left to gain.
  [[nodiscard]] bool converged(Time target) const {
    const int earliest = setback_ > 0 ? setback_ + parameters_.pause + ascent_.patience : 0;
    return steps_ >= std::min(earliest, ascent_.most_steps) && volume_.converged(target);
  }

  [[nodiscard]] int steps() const { return steps_; }
  /// Of the points that have had a whole pass; empty before the first.
  [[nodiscard]] const std::vector<double>& best() const { return best_; }
  [[nodiscard]] const std::vector<double>& best_or_first() const {
    return best_.empty() ? volume_.trial() : best_;
  }
  [[nodiscard]] double best_value() const { return best_value_; }

 private:
  std::optional<WindowedPaths::Path> take(WindowedPaths& paths, const std::vector<double>& point,
                                          bool whole, const StopCheck& stop) {
    std::optional<WindowedPaths::Path> path = paths.shortest(point, whole, visited_, stop);
    if (path && whole && path->value > best_value_) {
      best_ = point;
      best_value_ = path->value;
      paths.note_best();
    }
    return path;
  }

  // Around the paths of the last two periods. A type that none has placed may come anywhere.
  void move_windows(WindowedPaths& paths) {
    std::vector<Window> windows = std::exchange(visited_before_, visited_);
    share_ = 0;
    for (std::size_t id = 0; id < windows.size(); ++id) {
      const int first = std::min(windows[id].first, visited_[id].first);
      const int last = std::max(windows[id].last, visited_[id].last);
      windows[id] = first > last
                        ? Window{0, end_ - 1}
                        : Window{std::max(0, first - margin_), std::min(end_ - 1, last + margin_)};
      share_ += (windows[id].last - windows[id].first + 1.0) / end_ / std::ssize(windows);
    }
    std::ranges::fill(visited_, Window());
    if (share_ <= parameters_.most_share) paths.set_windows(windows);
  }

  const WindowsParameters& parameters_;
  const AscentParameters& ascent_;
  Volume volume_;
  int end_;
  int margin_;
  std::vector<Window> visited_;  // per type, in this period
  std::vector<Window> visited_before_;
  double share_ = INFINITY;  // of the clock, that the mean window takes
  int steps_ = 0;
  int setback_ = 0;        // the last step after which much was taken back
  int pause_ = 0;          // for so many steps after that, all passes are whole
  bool confirmed_ = true;  // whether the volume's best point has had a whole pass
  std::vector<double> best_;
  double best_value_ = -INFINITY;
  double reviewed_value_ = -INFINITY;  // that, after the last review
};

}  // namespace flowlag
