#include "check/proof/lattice.hpp"

#include <numeric>

namespace flowlag::checker {

Lattice::Lattice(const Book& book, Vector<Order> types, const Shape& shape,
                 const Multipliers& multipliers)
    : book_(book), types_(std::move(types)), shape_(shape), multipliers_(multipliers) {
  require(front() < std::ssize(book.jobs), "a lattice needs a job that is not fixed at the front");
  shape.by_weight ? find_landings_by_weight() : find_landings();
  find_paths();
}

// A move costs its row's landing and its column's together. Nothing that a job waits for depends on
// the date, so its backlog is the same as at the start. Under the makespan each job counts 1.
void Lattice::find_landings_by_weight() {
  const Moment start = start_.back().ends[0];
  const bool makespan = book_.objective == Book::makespan;
  const auto weight = [&](const Order& job) { return makespan ? 1 : job.weight; };
  const auto column = [&](Ends ends) {
    require(ends[1] >= ends[0], "machine 2 is free too soon for the weight to be the clock");
    return static_cast<int>(std::min<Moment>((ends[1] - ends[0]) / shape_.step, shape_.width - 1));
  };
  Int total = 0;
  std::int64_t unit = 0;
  for (const Order& job : book_.jobs) {
    if (in_front(job)) continue;
    require(book_.always_open() && weight(job) > 0 && job.release <= start + job.setup1 &&
                (makespan || (book_.objective == Book::completion && !job.max_lag)),
            "the weight cannot be the clock of this book");
    total += weight(job);
    unit = std::gcd(unit, weight(job).value);
  }
  require(shape_.rows == total.value / unit + 1 && shape_.columns == shape_.width,
          "the lattice does not fit the weights");
  last_rows_ = shape_.rows - 1;
  bases_.resize(shape_.rows);
  for (Moment backlog = 0; std::ssize(final_costs_) < shape_.width; backlog += shape_.step)
    final_costs_.push_back(makespan ? narrow(backlog) : 0);
  origin_ = {0, column(start_.back().ends)};
  for (const Order& job : types_) {
    Vector<Landing>& rows = from_rows_.emplace_back(shape_.rows);
    Vector<Landing>& columns = from_columns_.emplace_back(shape_.width);
    if (in_front(job)) continue;
    const Moment work = job.setup1 + job.p1;
    for (int row = 0, to = static_cast<int>(weight(job).value / unit); to < shape_.rows;
         ++row, ++to) {
      const Int open = makespan ? 1 : total - Int(unit) * row;
      rows[row] = {to, 0, open * narrow(work + (row == 0 ? start : 0))};
      require(rows[row].cost < far, "a cost is out of range");
    }
    for (Moment ready2 = start; Landing & landing : columns) {
      const Ends ends = book_.append({0, {start, ready2}}, job, false).ends;
      const Moment wait = makespan ? ends[0] - start - work : ends[1] - ends[0];
      landing = {0, column(ends), weight(job) * narrow(wait)};
      ready2 += shape_.step;
    }
  }
}

void Lattice::find_landings() {
  const Ends start = start_.back().ends;
  const Ends first{start[0], std::min(start[0], start[1])};
  const auto moment = [&](int machine, int index) {
    return book_.hours.at(machine).after(first.at(machine), Moment{shape_.step} * index);
  };
  const auto index = [&](int machine, Moment end) {
    const Moment steps = book_.hours.at(machine).open_between(first.at(machine), end) / shape_.step;
    return static_cast<int>(
        std::min<Moment>(steps, (machine == 0 ? shape_.rows : shape_.columns) - 1));
  };
  for (int row = 0; row < shape_.rows; ++row)
    bases_.push_back(row == 0 ? 0 : index(1, moment(0, row)));
  for (int column = 0; column < shape_.columns; ++column)
    final_costs_.push_back(book_.objective == Book::makespan ? narrow(moment(1, column)) : 0);
  origin_ = point_at(0, index(1, start[1]));

  // If machine 1 waits for nothing else, it works on from the last release until all is done.
  bool busy = book_.hours[0].lets_work_flow();
  Moment last_release = start[0];
  Moment work = 0;
  for (const Order& job : book_.jobs) {
    if (in_front(job)) continue;
    busy = busy && !job.max_lag;
    last_release = std::max(last_release, job.release);
    work += job.setup1 + job.p1;
    last_rows_ += (job.setup1 + job.p1) / shape_.step;
  }
  const Moment done = book_.hours[0].after(last_release, work);

  for (const Order& job : types_) {
    const auto landing = [&](Ends free) {
      if (in_front(job)) return Landing();
      const auto [cost, ends] = book_.append({0, free}, job, false);
      const bool late = (busy && ends[0] > done) || ends[1] > job.deadline.value_or(ends[1]) ||
                        ends[1] > shape_.last_end.value_or(ends[1]);
      require(late || cost < far, "a cost is out of range");
      return Landing{index(0, ends[0]), index(1, ends[1]), late ? far : cost};
    };
    from_rows_.emplace_back();
    for (int row = 0; row < shape_.rows; ++row)
      from_rows_.back().push_back(landing({moment(0, row), first[1]}));
    from_columns_.emplace_back();
    for (int column = 0; column < shape_.columns; ++column)
      from_columns_.back().push_back(landing({first[0], moment(1, column)}));
  }
}

// A path may raise its backlog for free. That covers the moves which stay in their row, as they
// gain nothing. So to_go(from) <= scale * cost - multiplier + to_go(to) for every move.
void Lattice::find_paths() {
  to_go_.resize(shape_.rows);
  for (int row = shape_.rows - 1; row >= 0; --row) {
    Vector<Int>& labels = to_go_[row];
    labels.assign(std::min(shape_.width, shape_.columns - bases_[row]), far);
    Budget::for_ranges(labels.size(), 1000 / types_.size() + 16,
                       [&](int first, int end) { find_paths(row, first, end); });
    for (std::size_t backlog = labels.size(); backlog-- > 1;)
      lower(labels[backlog - 1], labels[backlog]);
  }
}

// From some backlogs of a row, over the moves that leave it.
void Lattice::find_paths(int row, int first, int end) {
  const auto offer = [&](Point from, Int path) {
    require(fits(path, 59), "a path is too long");
    lower(to_go_[row][from.backlog], path);
  };
  for (Point from{row, first}; from.backlog < end; ++from.backlog) {
    if (final_cost(from) != far) offer(from, multipliers_.scale() * final_cost(from));
  }
  for (int id = 0; id < std::ssize(types_); ++id) {
    Budget::spend(end - first);
    if (from_rows_[id][row].cost == far) continue;
    for (Point from{row, first}; from.backlog < end; ++from.backlog) {
      const auto [to, cost] = move(from, id);
      if (cost == far) continue;
      if (to.row == row) {
        require(length(cost, id) >= 0 && to.backlog >= from.backlog, "a multiplier is too high");
      } else if (to_go_[to.row][to.backlog] != far) {
        offer(from, length(cost, id) + to_go_[to.row][to.backlog]);
      }
    }
  }
}

Lattice::Point Lattice::point_at(int row, int column) const {
  require(column >= bases_[row], "a job ends on machine 2 before it does on machine 1");
  return {row, std::min(column - bases_[row], shape_.width - 1)};
}

Int Lattice::name(Point point, int count) const {
  return (Int(point.row) * shape_.width + point.backlog) * (std::ssize(book_.jobs) + 1) + count;
}

Int Lattice::final_cost(Point point) const {
  if (point.row < last_rows_ && point.row + 1 < shape_.rows) return far;
  return final_costs_[bases_[point.row] + point.backlog];
}

// Either landing is no later than the truth.
inline std::pair<Lattice::Point, Int> Lattice::move(Point from, int id) const {
  const Landing& one = from_rows_[id][from.row];
  const Landing& two = from_columns_[id][bases_[from.row] + from.backlog];
  if (one.cost == far) return {from, far};
  if (shape_.by_weight) {
    require(one.cost + two.cost < far, "a cost is out of range");
    return {{one.row, two.column}, one.cost + two.cost};
  }
  if (two.row <= one.row && two.column <= one.column)
    return {point_at(one.row, one.column), one.cost};
  return {point_at(std::max(one.row, two.row), two.column), two.cost};
}

// A node is a point with the count of the jobs that have just stayed there, as those of the front
// do at the origin. So names rise along every arc, and nodes are taken in the order of their names.
Network Lattice::filter(Int limit) const {
  const Shop& shop = multipliers_.shop();
  Network network{std::make_shared<Multipliers>(multipliers_), limit, {}, Vector<Layer>(1)};
  network.lattice = this;
  network.period_names = name({shape_.rows, 0}, 0).over(shop.jobs());
  Layer& layer = network.layers[0];
  Vector<std::pair<Point, int>> heads;  // per arc: a point and a count, which is -1 at the end
  const auto add_node = [&](Int own) {
    require(layer.nodes.size() < 1U << 30U, "a layer has too many nodes");
    layer.nodes.push_back({{own, own}});
  };
  const auto add_arc = [&](Int net, int id, Point to, int count) {
    layer.arcs.push_back({net, static_cast<int>(layer.nodes.size()) - 1, 0, id});
    heads.emplace_back(to, count);
  };
  Vector<Vector<Int>> so_far;  // until a point is taken, and then the number of its count 0
  for (const Vector<Int>& row : to_go_) so_far.emplace_back(row.size(), far);
  Int& start = so_far[0][origin_.backlog] = 0;
  for (int count = 0; count < front(); ++count) {
    const int id = shop.types_at(count)[0];
    add_node(name(origin_, count));
    add_arc(length(start_[count + 1].cost - start_[count].cost, id), id, origin_, count + 1);
    start += layer.arcs.back().length;
  }
  const auto expand = [&](Point from, int count, Int before, int& last_count) {
    Int stayed = far;
    const bool first = count == (from == origin_ ? front() : 0);
    for (int id = 0; id < std::ssize(types_); ++id) {
      const auto [to, cost] = move(from, id);
      if (cost == far || to_go_[to.row][to.backlog] == far) continue;
      if (to == from && first) last_count += shop.types()[id].end - shop.types()[id].first;
      if (before + length(cost, id) + to_go_[to.row][to.backlog] >= limit) continue;
      if (final_cost(to) != far) add_arc(length(cost + final_cost(to), id), id, to, -1);
      if (to == from && count == last_count) continue;
      add_arc(length(cost, id), id, to, to == from ? count + 1 : 0);
      lower(to == from ? stayed : so_far[to.row][to.backlog], before + length(cost, id));
    }
    return stayed;
  };
  for (Point from; from.row < shape_.rows; ++from.row) {
    for (from.backlog = 0; from.backlog < std::ssize(so_far[from.row]); ++from.backlog) {
      int count = from == origin_ ? front() : 0;
      Int before = std::exchange(so_far[from.row][from.backlog], std::ssize(layer.nodes) - count);
      for (int last_count = count; before != far; ++count) {
        Budget::spend(types_.size());
        add_node(name(from, count));
        before = expand(from, count, before, last_count);
      }
    }
  }
  add_node(network.period_names * shop.jobs());
  for (std::size_t index = 0; const auto& [to, count] : heads) {
    const Int head = count < 0 ? std::ssize(layer.nodes) - 1 : so_far[to.row][to.backlog] + count;
    layer.arcs[index++].head = static_cast<int>(head.value);
  }
  checker::filter(network, false);
  return network;
}

}  // namespace flowlag::checker
