// Reads a proof and takes its steps.
#include "check/proof/proof.hpp"

#include <string>

#include "check/proof/late_weight.hpp"
#include "check/proof/lattice.hpp"
#include "check/proof/prices.hpp"
#include "check/proof/search.hpp"
#include "check/proof/subsets.hpp"

namespace flowlag::checker {
namespace {

enum Step : int {
  potentials = 1,
  narrower_cells,
  split,
  divide,
  enumerate,
  dolls,
  repricing,
  neighbours,
  anchored_dolls,
  added_deferral
};

// The ranges that docs/proof.md gives, where no narrower one is checked as a number is used.
constexpr std::int64_t largest = std::int64_t{1} << 61;
constexpr std::int64_t largest_claim = std::int64_t{1} << 60;
constexpr std::int64_t largest_unit = std::int64_t{1} << 48;  // of potentials
constexpr std::int64_t most_rows = std::int64_t{1} << 30;
constexpr std::int64_t most_moments = 1 << 20;
constexpr std::int64_t none = std::int64_t{1} << 60;  // a limit that no instance can have
constexpr std::int64_t latest_version = 6;

class Reader {
 public:
  explicit Reader(const Source& source) : source_(source) {}

  bool at_end() {
    if (!bytes_.empty()) return false;
    bytes_ = source_();
    Budget::spend(bytes_.size());
    return bytes_.empty();
  }

  unsigned char byte() {
    if (at_end()) throw Unreadable("it is cut off");
    const char first = bytes_.front();
    bytes_.remove_prefix(1);
    return static_cast<unsigned char>(first);
  }

  // Seven bits per byte from the lowest up, and the sign in the lowest bit.
  std::int64_t number() {
    std::uint64_t bits = 0;
    for (unsigned shift = 0; shift < 64; shift += 7) {
      const std::uint64_t next = byte();
      bits |= next % 128 << shift;
      if (next < 128) return static_cast<std::int64_t>(bits / 2 ^ -(bits % 2));
    }
    refuse("a number is too long");
  }

  template <typename Number = int>
  Number within(std::int64_t low, std::int64_t high) {
    const std::int64_t value = number();
    require(low <= value && value <= high, "a number is out of range");
    return static_cast<Number>(value);
  }

  Vector<Int> numbers(std::size_t count) {
    Vector<Int> values(count);
    for (Int& value : values) value = within<Int>(-largest, largest);
    return values;
  }

 private:
  const Source& source_;
  std::string_view bytes_;
};

std::int64_t read_version(Reader& reader) {
  for (const char letter : std::string_view("flowlag proof\n")) {
    if (reader.at_end() || static_cast<char>(reader.byte()) != letter)
      throw Unreadable("it is no flowlag proof");
  }
  const std::int64_t version = reader.number();
  if (version < 1 || version > latest_version)
    throw Unreadable("it has a format that needs a later flowlag");
  return version;
}

Times read_times(Reader& reader, std::int64_t version) {
  Vector<Int> row = reader.numbers(version == 1 ? 4 : 5);
  row.resize(5);
  const int position = version >= 3 ? reader.within(-1, INT32_MAX) : -1;
  const bool limited = row[2] != (version == 1 ? -1 : none);
  return {row[0], row[1], limited ? std::optional(row[2].value) : std::nullopt,
          row[3], row[4], position >= 0 ? std::optional(position) : std::nullopt};
}

// The proof says which jobs form which type, and they must be the user's.
Shop read_shop(Reader& reader, std::int64_t version, const Given& given) {
  const char* const other =
      "it is for another instance, another kind of lag, other ready times, "
      "or other first or last jobs";
  const bool plain = version == 1;  // with no setups, overlap or ready times
  Vector<Int> head = reader.numbers(plain ? 2 : 4);
  head.resize(4);
  require(head[2] == given.ready1 && head[3] == given.ready2, other);
  Map<Times, int> left;
  for (const Times& job : given.jobs) ++left[job];
  Vector<std::pair<Times, int>> types;
  for (Int count = reader.within<Int>(1, largest); count > 0; count = count - 1) {
    const Int jobs = reader.within<Int>(-largest, largest);
    const auto found = left.find(read_times(reader, version));
    require(found != left.end() && jobs == found->second, other);
    types.emplace_back(*found);
    left.erase(found);
  }
  require(left.empty(), other);
  Shop shop(given, head[0], head[1]);
  for (const auto& [times, count] : types) shop.add(times, count);
  return shop;
}

std::shared_ptr<Potentials> read_unit(Reader& reader, const Network& network) {
  require(network.jobs() <= Potentials::most_jobs, "there are too many jobs for potentials");
  auto result = std::make_shared<Potentials>();
  result->unit = reader.within<Int>(0, largest_unit);
  result->rows[0].resize(network.jobs());
  return result;
}

// Rows for nodes that are not there are passed over, and nodes that get none have zeros.
void read_potentials(Reader& reader, Network& network) {
  const std::shared_ptr<Potentials> table = read_unit(reader, network);
  for (Layer& layer : network.layers) {
    Map<std::pair<std::uint64_t, std::int64_t>, Node*> named;
    for (Node& node : layer.nodes) {
      node.row = 0;
      named[{node.tag, network.cells.of(node.range.low)}] = &node;
    }
    std::uint64_t tag = 0;
    Int cell = 0;
    Vector<std::int16_t> row(network.jobs());
    for (int count = reader.within(0, most_rows); count > 0; --count) {
      tag += static_cast<std::uint64_t>(reader.number());
      cell += reader.within<Int>(-cell.value, largest - cell.value);
      for (std::int16_t& value : row)
        value = static_cast<std::int16_t>(value + reader.within(-32767 - value, 32767 - value));
      const auto found = named.find(std::pair(tag, cell.value));
      if (found == named.end()) continue;
      found->second->row = table->rows.size();
      table->rows.push_back(row);
    }
  }
  network.potentials = table;
}

// One row per layer; they start at 0 and never fall.
Vector<Vector<std::int16_t>> read_rises(Reader& reader, const Shop& shop) {
  Vector<Vector<std::int16_t>> rows(1, Vector<std::int16_t>(shop.jobs()));
  for (int layer = 1; layer <= shop.jobs(); ++layer) {
    Vector<std::int16_t> row = rows.back();
    for (const Type& type : shop.types()) {
      const int value = row[type.first] + reader.within(0, 32767 - row[type.first]);
      std::fill(row.begin() + type.first, row.begin() + type.end, value);
    }
    rows.push_back(std::move(row));
  }
  return rows;
}

// In place of the potentials.
void read_deferral(Reader& reader, Network& network) {
  const std::shared_ptr<Potentials> table = read_unit(reader, network);
  table->rows = read_rises(reader, network.multipliers->shop());
  for (int layer = 0; layer <= network.jobs(); ++layer) {
    for (Node& node : network.layers[layer].nodes) node.row = layer;
  }
  network.potentials = table;
}

// On top of the potentials.
void add_deferral(Reader& reader, Network& network) {
  const Potentials& before = *network.potentials;
  require(!before.rows[0].empty(), "this deferral needs potentials");
  const Vector<Vector<std::int16_t>> rises = read_rises(reader, network.multipliers->shop());
  const auto table = std::make_shared<Potentials>(Potentials{before.unit, {rises[0]}});
  for (int layer = 0; layer <= network.jobs(); ++layer) {
    for (Node& node : network.layers[layer].nodes) {
      Budget::spend(network.jobs());
      Vector<std::int16_t> row = before.rows[std::exchange(node.row, table->rows.size())];
      std::ranges::transform(row, rises[layer], row.begin(),
                             [](int a, int b) { return std::min(a + b, 32767); });
      table->rows.push_back(std::move(row));
    }
  }
  network.potentials = table;
}

Vector<Stretch> read_stretches(Reader& reader, const Shop& shop) {
  Vector<Stretch> stretches(reader.within(0, shop.jobs()));
  int earliest = 1;
  for (Stretch& stretch : stretches) {
    stretch.type = reader.within(0, std::ssize(shop.types()) - 1);
    stretch.first = reader.within(earliest, shop.jobs());
    stretch.last = reader.within(stretch.first, shop.jobs());
    earliest = stretch.last + 1;
  }
  return stretches;
}

// Every move of a type changes by the same amount, and so does every sequence, like the limit.
void read_multipliers(Reader& reader, Network& network) {
  const Multipliers& before = *network.multipliers;
  const auto after = std::make_shared<Multipliers>(before);
  after->set(reader.numbers(before.shop().types().size()));
  for (Layer& layer : network.layers) {
    for (Arc& arc : layer.arcs) arc.length += before.of_type(arc.type) - after->of_type(arc.type);
  }
  network.limit = after->limit_for(before.cost_from(network.limit));
  network.multipliers = after;
}

void keep_side(Network& network, int layer, Int cell, bool above) {
  std::erase_if(network.layers[layer - 1].arcs, [&](const Arc& arc) {
    return (network.cells.of(network.layers[layer].nodes[arc.head].range.low) > cell) != above;
  });
  filter(network, false);
}

void close(Reader& reader, Network& network, int step) {
  const bool with_lb_pmtn = reader.within(0, 1) == 1;
  Vector<Vector<Int>> offsets;
  if (step == dolls) {
    offsets = measure(network, false).so_far;
    read_deferral(reader, network);
  }
  Search search(network);
  if (step == enumerate && reader.within(0, 1) == 1)
    enumerate_suffixes(search, reader.numbers(network.jobs()));
  for (int layer = network.arc_layers() - 1; layer >= 0; --layer) {
    search.pull_back(layer);
    if (step == enumerate || reader.within(0, 1) == 0) continue;
    const Int limit = reader.within<Int>(-largest, largest);
    if (step == dolls) solve_doll(search, layer, offsets[layer], limit);
    if (step == anchored_dolls) solve_anchored_doll(search, layer, limit);
  }
  if (enumerate_prefixes(search, with_lb_pmtn)) refuse("a sequence is below the bound it claims");
}

// Works on the last subproblem until none is left.
void take_steps(Reader& reader, Network whole) {
  Vector<Network> open;
  open.push_back(std::move(whole));
  while (!open.empty()) {
    Network& network = open.back();
    Budget::spend(network.jobs());
    const int step = reader.within(potentials, network.flat() ? neighbours : added_deferral);
    require(network.flat() || step != neighbours, "only an order book has such a step");
    require(!network.flat() || (step != narrower_cells && step != divide && step != dolls),
            "an order book has no such step");
    if (step == potentials) {
      read_potentials(reader, network);
      filter(network, true);
    } else if (step == narrower_cells) {
      network = refine(network, network.cells.bits - 1, {});
      filter(network, true);
    } else if (step == split) {
      const Vector<Stretch> stretches = read_stretches(reader, network.multipliers->shop());
      network = network.flat() ? split_flat(network, stretches)
                               : refine(network, network.cells.bits, stretches);
    } else if (step == added_deferral) {
      add_deferral(reader, network);
    } else if (step == neighbours) {
      network = pair_neighbours(network);
    } else if (step == repricing) {
      read_multipliers(reader, network);
      filter(network, false);
    } else if (step == divide) {
      const int layer = reader.within(1, network.jobs());
      const Int cell = reader.within<Int>(0, largest);
      Network below = network;
      keep_side(network, layer, cell, true);
      keep_side(below, layer, cell, false);
      open.push_back(std::move(below));
    } else {
      close(reader, network, step);
      open.pop_back();
    }
  }
}

Int verify_plain(Reader& reader, const Shop& shop) {
  const Int cost = reader.within<Int>(0, largest_claim);
  if (reader.within(0, 1) == 0) {
    require(cost <= std::max(shop.sorting_bound(reader.number()), shop.lb_pmtn()),
            "the simple bounds are below the one it claims");
  } else {
    const Vector<Int> head = reader.numbers(3);
    const Cells cells{head[1].value, head[2].value};
    Vector<Int> of_type = reader.numbers(shop.types().size());
    const Multipliers multipliers(shop, head[0], std::move(of_type),
                                  reader.numbers(shop.jobs() + 1));
    const Grid grid(multipliers, cells);
    take_steps(reader, filter_grid(multipliers, grid, cells.bits, multipliers.limit_for(cost)));
  }
  return shop.objective(cost);
}

// The proof says which jobs form which type. The shop only numbers them, and has no times.
Vector<Order> read_types(Reader& reader, const Book& book, Shop& shop) {
  Vector<int> type_of;
  Map<int, std::pair<Order, int>> types;
  for (const Order& job : book.jobs) {
    type_of.push_back(reader.within(0, std::ssize(book.jobs) - 1));
    auto& [order, count] = types.try_emplace(type_of.back(), job, 0).first->second;
    require(order == job, "the jobs of a type differ");
    ++count;
  }
  Vector<Order> orders;
  for (const auto& [id, type] : types) {
    require(id == std::ssize(orders), "a type has no job");
    orders.push_back(type.first);
    shop.add({0, 0, std::nullopt, 0, 0, type.first.position}, type.second);
  }
  for (const auto& [earlier, later] : book.before) {
    require(types[type_of[earlier]].second == 1 && types[type_of[later]].second == 1,
            "a job with a precedence must be a type of its own");
    shop.add_precedence(type_of[earlier], type_of[later]);
  }
  return orders;
}

// Each price is given by how much it is above the one before.
Prices read_prices(Reader& reader) {
  Prices prices{reader.within<std::int64_t>(1, Prices::most_scale),
                reader.within<std::int64_t>(1, Prices::most_slot)};
  for (Vector<std::int64_t>& of_slot : prices.of_slot) {
    std::int64_t price = 0;
    for (int count = reader.within(0, Prices::most_slots); count > 0; --count)
      of_slot.push_back(price += reader.within<std::int64_t>(-price, Prices::most_price - price));
  }
  return prices;
}

Int verify_book(Reader& reader, const Book& book) {
  Shop shop({}, 1, 0);
  Vector<Order> types = read_types(reader, book, shop);
  const Int cost = reader.within<Int>(0, largest_claim);
  enum Kind : int {
    simple_bounds,
    lattice_by_time,
    lattice_by_weight,
    time_prices,
    subsets,
    one_machine
  };
  const int kind = reader.within(simple_bounds, one_machine);
  if (kind == one_machine) {
    require(is_late_by(book, reader.within(0, 1), cost),
            "the machine's bound is below the one it claims");
    return cost;
  }
  if (kind == subsets) {
    require(cost <= least_cost_by_subsets(book).value_or(cost),
            "a sequence is below the bound it claims");
    return cost;
  }
  if (kind == time_prices) {
    require(cost <= price_bound(book, read_prices(reader)),
            "the prices' bound is below the one it claims");
    return cost;
  }
  if (kind == simple_bounds) {
    require(cost <= book.simple_bound(), "the simple bounds are below the one it claims");
    return cost;
  }
  const Int scale = reader.number();
  Lattice::Shape shape{reader.within<std::int64_t>(1, none), reader.within(1, most_moments),
                       reader.within(1, most_moments), reader.within(1, most_moments)};
  shape.by_weight = kind == lattice_by_weight;
  if (const std::int64_t last_end = reader.number(); last_end != none) {
    require(book.objective == Book::makespan && last_end >= cost - 1, "the last end is too early");
    shape.last_end = last_end;
  }
  const Multipliers multipliers(shop, scale, reader.numbers(types.size()),
                                Vector<Int>(shop.jobs() + 1));
  const Lattice lattice(book, std::move(types), shape, multipliers);
  take_steps(reader, lattice.filter(multipliers.limit_for(cost)));
  return cost;
}

// Nothing rests on the statement. It tells a proof of something else from a wrong one.
Int verify_book_or_conflict(Reader& reader, const Given& given) {
  const char* const other = "it is for another order book, or one with other rules";
  if (!given.book) refuse(other);
  for (const Int number : given.statement) require(reader.number() == number, other);
  Vector<int> conflict(reader.within(0, std::ssize(given.book->jobs)));
  if (conflict.empty()) return verify_book(reader, *given.book);
  for (int& job : conflict) job = reader.within(0, std::ssize(given.book->jobs) - 1);
  require(verify_book(reader, given.book->overrun_of(conflict)) > 0, "it shows no conflict");
  return no_sequence;
}

}  // namespace

Int verify(const Given& given, const Source& source) {
  Reader reader(source);
  const std::int64_t version = read_version(reader);
  const Int bound = version == 4 || version == 6
                        ? verify_book_or_conflict(reader, given)
                        : verify_plain(reader, read_shop(reader, version, given));
  require(reader.at_end(), "there is more after its end");
  return bound;
}

}  // namespace flowlag::checker
