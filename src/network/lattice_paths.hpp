// The shortest paths from each point of a lattice to an end, over any number of jobs, each of which
// earns its multiplier. This is to a book what the grid is to the plain problem.
//
// A move must leave its row to count. A path may also raise its backlog for free, so the lengths of
// a row never fall. Then to_go(from) <= cost - multiplier + to_go(to) holds for every move, as long
// as no multiplier is above `highest_multiplier`.
#pragma once

#include "model/stop.hpp"
#include "network/grid_kernels.hpp"
#include "network/lattice.hpp"
#include "network/windows.hpp"

namespace flowlag {

/// The least cost of a type's moves that stay in their row.
[[nodiscard]] inline Time highest_multiplier(const Lattice& lattice, TypeId id) {
  for (int row = 0; row < lattice.shape().rows; ++row) {
    if (lattice.from_row(row, id).row == row) return lattice.from_row(row, id).cost;
  }
  return unbounded;
}

/// In ticks for a bound, or in floating point to steer by.
template <typename Length>
class LatticePaths {
 public:
  /// The length of a path that does not exist.
  static constexpr auto dead = static_cast<Length>(Ticks{1} << 60);

  /// A `band` below the lattice's width forbids higher backlogs, and leaves no valid bound.
  /// If stopped, they are of no use.
  LatticePaths(const Lattice& lattice, int types, Length scale, int band,
               const StopCheck& stop = never_stop)
      : lattice_(lattice), scale_(scale), band_(band), types_(types) {
    for (int row = 0; row < lattice.shape().rows; ++row)
      starts_.push_back(starts_.back() + width(row));
    to_go_.resize(starts_.back());
    for (TypeId id = 0; id < types && !stop(); ++id) prepare(id);
  }

  [[nodiscard]] const Lattice& lattice() const { return lattice_; }
  [[nodiscard]] std::size_t size() const { return to_go_.size(); }
  [[nodiscard]] int width(int row) const { return std::min(band_, lattice_.width(row)); }
  [[nodiscard]] Length length(Time cost) const {
    return cost == unbounded ? dead : static_cast<Length>(cost) * scale_;
  }
  [[nodiscard]] Length to_go(Lattice::Point point) const {
    return point.backlog < band_ ? to_go_[index(point)] : dead;
  }
  [[nodiscard]] std::size_t index(Lattice::Point point) const {
    return starts_[point.row] + point.backlog;
  }

  /// If stopped, the paths are not to be read. `windows` of rows, one per type, leave no valid
  /// bound.
  void update(std::span<const Length> multipliers, const StopCheck& stop,
              std::span<const Window> windows = {}) {
    for (Type& type : types_) {
      std::ranges::fill(type.idling, dead);
      type.unsettled = static_cast<int>(type.idling.size());
    }
    for (int row = lattice_.shape().rows - 1; row >= 0; --row) {
      if (row % 16 == 0 && stop()) return;
      const std::span out(&to_go_[starts_[row]], width(row));
      for (int backlog = 0; Length & value : out)
        value = length(lattice_.final_cost({row, backlog++}));
      for (TypeId id = 0; id < std::ssize(types_); ++id) {
        if (windows.empty() || windows[id].holds(row)) offer(row, id, multipliers[id], out);
      }
      allow_free_rises(out);
      for (const TypeId id : idling_types_) settle_idling(row, id);
    }
  }

 private:
  struct Type {
    std::vector<Length> costs;   // per column, as are the next two
    std::vector<int> run_ends;   // up to which the landings are side by side
    std::vector<Length> idling;  // the way on if machine 1 waits for machine 2, if it ever does
    int unsettled = 0;           // so many of those are still to be found
  };
  // The first backlogs of a row at which machine 2 does not wait for a job, and machine 1 does.
  struct Turns {
    int drifting = 0;
    int idling = 0;
  };

  // Each backlog gets the best way on from any higher one. Multipliers may have taken something off
  // a dead end, which must not make it a path.
  static void allow_free_rises(std::span<Length> row) {
    Length least = dead;
    for (auto value = row.rbegin(); value != row.rend(); ++value) {
      least = std::min(least, *value < dead / 2 ? *value : dead);
      *value = least;
    }
  }

  void prepare(TypeId id) {
    const auto landings = lattice_.from_columns(id);
    Type& type = types_[id];
    for (const Lattice::Landing& landing : landings) type.costs.push_back(length(landing.cost));
    type.run_ends.assign(landings.size(), static_cast<int>(landings.size()));
    for (auto column = static_cast<int>(landings.size()) - 1; column > 0; --column) {
      const bool along = landings[column].column == landings[column - 1].column + 1;
      type.run_ends[column - 1] = along ? type.run_ends[column] : column;
    }
    if (landings.back().row > landings.front().row) {
      type.idling.resize(landings.size());
      idling_types_.push_back(id);
    }
    for (int row = 0; row < lattice_.shape().rows; ++row) {
      const Lattice::Landing& own = lattice_.from_row(row, id);
      const auto here = landings.subspan(lattice_.base(row), width(row));
      const auto count = [&](auto limit, auto field) {
        return static_cast<int>(std::ranges::upper_bound(here, limit, {}, field) - here.begin());
      };
      const int idling = count(own.row, &Lattice::Landing::row);
      int drifting = std::min(idling, count(own.column, &Lattice::Landing::column));
      // With the weight as the clock, the cost may rise with the backlog before the column does.
      if (lattice_.shape().by_weight)
        drifting = std::min(drifting, count(landings[0].cost, &Lattice::Landing::cost));
      turns_[row * types_.size() + id] = {drifting, idling};
    }
  }

  // Lowers the lengths of a row by the moves of one type. The backlogs fall into three parts. In
  // the lowest, machine 2 waits and all lead to one point, so the highest of them stands for the
  // rest. In the highest, machine 1 idles and the way on depends on the column alone.
  void offer(int row, TypeId id, Length multiplier, std::span<Length> out) const {
    const Lattice::Landing& own = lattice_.from_row(row, id);
    if (own.cost == unbounded) return;
    const auto [drifting, idling] = turns_[row * types_.size() + id];
    const Type& type = types_[id];
    const int base = lattice_.base(row);
    if (idling < std::ssize(out))
      lower_(out.subspan(idling), &type.idling[base + idling], nullptr, -multiplier);
    if (own.row == row) return;
    if (drifting > 0) {
      const Length way = length(own.cost) + to_go(lattice_.point_at(own.row, own.column));
      out[drifting - 1] = std::min(out[drifting - 1], way - multiplier);
    }

    // In between, neighbouring backlogs mostly land side by side, and each such run is one call.
    const Length earned = multiplier - length(lattice_.toll(row, id));
    const int last_backlog = width(own.row) - 1;
    const bool cut_by_band = width(own.row) < lattice_.width(own.row);
    for (int backlog = drifting; backlog < idling;) {
      const int column = base + backlog;
      const Lattice::Point to =
          lattice_.point_at(own.row, lattice_.from_columns(id)[column].column);
      if (to.backlog >= band_) return;
      const Length* const ahead = &to_go_[index(to)];
      int count = idling - backlog;
      if (to.backlog < last_backlog) {
        count = std::min({count, last_backlog - to.backlog, type.run_ends[column] - column});
        lower_(out.subspan(backlog, count), &type.costs[column], ahead, -earned);
      } else {
        // All later ones land on the row's last point too, unless they leave the band.
        if (cut_by_band) count = 1;
        lower_(out.subspan(backlog, count), &type.costs[column], nullptr, *ahead - earned);
      }
      backlog += count;
    }
  }

  // Once a row is done, so are the ways on of the idling moves that land in it.
  void settle_idling(int row, TypeId id) {
    Type& type = types_[id];
    const auto landings = lattice_.from_columns(id);
    for (int& left = type.unsettled; left > 0 && landings[left - 1].row >= row; --left) {
      type.idling[left - 1] =
          type.costs[left - 1] + to_go(lattice_.point_at(row, landings[left - 1].column));
    }
  }

  const Lattice& lattice_;
  Length scale_;
  int band_;
  LowerKernel<Length> lower_ = std::get<LowerKernel<Length>>(grid_kernels()[0].lower);
  std::vector<Type> types_;
  std::vector<TypeId> idling_types_;
  std::vector<Turns> turns_ = std::vector<Turns>(lattice_.shape().rows * types_.size());
  std::vector<std::size_t> starts_{0};
  std::vector<Length> to_go_;
};

}  // namespace flowlag
