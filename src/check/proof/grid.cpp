#include "check/proof/grid.hpp"

namespace flowlag::checker {

Multipliers::Multipliers(const Shop& shop, Int scale, Vector<Int> of_type, Vector<Int> slopes)
    : shop_(shop), scale_(scale), slopes_(std::move(slopes)) {
  require(scale >= 1 && scale <= 1 << 20, "scale must be from 1 to 2^20");
  set(std::move(of_type));
  require(std::ssize(slopes_) == shop.jobs() + 1 && slopes_.back() == 0,
          "there must be one more price than jobs, and the last must be 0");
  for (int layer = 0; layer < shop.jobs(); ++layer) {
    const Int drop = slopes_[layer] - slopes_[layer + 1];
    require(drop >= 0 && drop <= scale, "each price must exceed the next by 0 to scale");
  }
  slopes_[0] = 0;  // so that the slopes cancel, whatever the first backlog
}

void Multipliers::set(Vector<Int> of_type) {
  require(of_type.size() == shop_.types().size(), "there must be one multiplier per job");
  of_type_ = std::move(of_type);
  total_ = 0;
  for (std::size_t id = 0; id < of_type_.size(); ++id) {
    require(fits(of_type_[id], 56), "each multiplier must be from -2^56 to 2^56");
    total_ += of_type_[id] * (shop_.types()[id].end - shop_.types()[id].first);
  }
}

Int Multipliers::cost_of_prefix(int layer, Int length, Int backlog, const Vector<int>& open) const {
  for (std::size_t id = 0; id < open.size(); ++id) length = length - of_type_[id] * open[id];
  return cost_from(length - slopes_[layer] * backlog);
}

Grid::Grid(const Multipliers& multipliers, Cells cells) : cells_(cells) {
  require(cells.bits >= 0 && cells.bits <= 60, "cell_width must be from 1 to 2^60");
  require(cells.top >= 0 && cells.top <= 4096, "top_cell must be from 0 to 4096");
  const Shop& shop = multipliers.shop();
  const Int highest = shop.highest_backlog();
  const Vector<Int> known = shop.known_backlogs();
  to_go_.assign(shop.jobs() + 1, Vector<Int>(cells.top + 1));
  for (int layer = shop.jobs() - 1; layer >= 0; --layer) {
    const Vector<int>& types = shop.types_at(layer);
    const std::size_t grain = 1000 / (types.size() + 1) + 1;
    Budget::for_ranges(to_go_[layer].size(), grain, [&](std::size_t first, std::size_t end) {
      for (auto cell = static_cast<std::int64_t>(first); std::cmp_less(cell, end); ++cell) {
        Budget::spend(types.size());
        Range from{cells.start(cell), cell == cells.top ? highest : cells.start(cell + 1) - 1};
        raise(from.high, from.low);
        if (layer < std::ssize(known)) from = {known[layer], known[layer]};
        Int least = far;
        for (const int id : types) {
          multipliers.for_each_move(layer, id, from, cells, [&](Int length, Range to) {
            lower(least, length + to_go(layer + 1, to.low));
          });
        }
        to_go_[layer][cell] = least;
      }
    });
  }
}

}  // namespace flowlag::checker
