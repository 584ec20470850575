// Highway compiles this file once for each instruction set, and one is picked at run time.
#include "network/row_kernels.hpp"

#include <algorithm>
#include <cmath>

#define FLOWLAG_WIDEST HWY_AVX3
#include "network/instruction_sets.hpp"
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "network/row_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace flowlag::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

using Signed = hn::CappedTag<std::int16_t, row_alignment>;
using Unsigned = hn::RebindToUnsigned<Signed>;
using Wide = hn::CappedTag<std::int32_t, row_alignment / 2>;
using Vector = hn::Vec<Signed>;

// A sum of products of 16-bit lanes.
class Sum {
 public:
  HWY_INLINE Sum() : even_(hn::Zero(Wide())), odd_(hn::Zero(Wide())) {}
  HWY_INLINE void add(Vector a, Vector b) {
    even_ = hn::ReorderWidenMulAccumulate(Wide(), a, b, even_, odd_);
  }
  HWY_INLINE void add(Vector a) { add(a, hn::Set(Signed(), 1)); }
  [[nodiscard]] HWY_INLINE hn::Vec<Wide> lanes() const { return hn::Add(even_, odd_); }

 private:
  hn::Vec<Wide> even_;
  hn::Vec<Wide> odd_;
};

HWY_INLINE std::int32_t total(hn::Vec<Wide> lanes) {
  return hn::GetLane(hn::SumOfLanes(Wide(), lanes));
}

HWY_INLINE Vector load(const Potential* values) {
  return hn::Load(Signed(), values);
}

std::int32_t sum_of_minima(const Potential* a, const Potential* b, std::size_t size) {
  Sum sum;
  for (std::size_t job = 0; job < size; job += hn::Lanes(Signed())) {
    sum.add(hn::Min(load(a + job), load(b + job)));
  }
  return total(sum.lanes());
}

// The totals of four sums, in fewer steps than one by one.
HWY_INLINE void store_totals(const Sum& a, const Sum& b, const Sum& c, const Sum& d,
                             std::int32_t* totals) {
#if HWY_TARGET == HWY_SCALAR || HWY_HAVE_SCALABLE
  for (const Sum* sum : {&a, &b, &c, &d}) *totals++ = total(sum->lanes());
#else
  const Wide tag;
  const auto fold = [&](auto x, auto y) HWY_ATTR {
    return hn::Add(hn::InterleaveLower(tag, x, y), hn::InterleaveUpper(tag, x, y));
  };
  const auto blocks = fold(fold(a.lanes(), c.lanes()), fold(b.lanes(), d.lanes()));
#if HWY_MAX_BYTES > 32
  const hn::Half<Wide> half;
  const hn::Half<hn::Half<Wide> > quarter;
  const auto pairs = hn::Add(hn::LowerHalf(half, blocks), hn::UpperHalf(half, blocks));
  hn::StoreU(hn::Add(hn::LowerHalf(quarter, pairs), hn::UpperHalf(quarter, pairs)), quarter,
             totals);
#elif HWY_MAX_BYTES > 16
  const hn::Half<Wide> half;
  hn::StoreU(hn::Add(hn::LowerHalf(half, blocks), hn::UpperHalf(half, blocks)), half, totals);
#else
  hn::StoreU(blocks, tag, totals);
#endif
#endif
}

// For each of the rows, the sum over its vectors of `term(sum, vector, first job)`.
template <typename Term>
HWY_INLINE void sum_rows(std::span<const Potential* const> rows, std::size_t size,
                         std::int32_t* totals, const Term& term) {
  for (std::size_t first = 0; first < rows.size(); first += rows_at_once) {
    const Potential* const* const four = rows.data() + first;
    Sum a;
    Sum b;
    Sum c;
    Sum d;
    for (std::size_t job = 0; job < size; job += hn::Lanes(Signed())) {
      term(a, load(four[0] + job), job);
      term(b, load(four[1] + job), job);
      term(c, load(four[2] + job), job);
      term(d, load(four[3] + job), job);
    }
    store_totals(a, b, c, d, totals + first);
  }
}

// Which of the jobs from this one on are in the set.
HWY_INLINE hn::Mask<Signed> members(const std::uint64_t* jobs, std::size_t job) {
#if HWY_MAX_BYTES > 32
  return hn::LoadMaskBits(Signed(), reinterpret_cast<const std::uint8_t*>(jobs) + job / 8);
#else
  alignas(32) static constexpr std::array<std::uint16_t, 16> bits{
      1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
  const auto word = hn::Set(Unsigned(), static_cast<std::uint16_t>(jobs[job / 64] >> (job & 48U)));
  return hn::RebindMask(Signed(), hn::TestBit(word, hn::Load(Unsigned(), &bits[job % 16])));
#endif
}

HWY_INLINE Vector ones_for(const std::uint64_t* jobs, std::size_t job) {
  return hn::IfThenElseZero(members(jobs, job), hn::Set(Signed(), 1));
}

std::int32_t sum_over(const Potential* row, const std::uint64_t* jobs, std::size_t size) {
  Sum sum;
  for (std::size_t job = 0; job < size; job += hn::Lanes(Signed()))
    sum.add(load(row + job), ones_for(jobs, job));
  return total(sum.lanes());
}

void sums_over(std::span<const Potential* const> rows, const std::uint64_t* jobs, std::size_t size,
               std::int32_t* sums) {
  alignas(64) std::array<Potential, max_row_size> chosen;
  for (std::size_t job = 0; job < size; job += hn::Lanes(Signed()))
    hn::Store(ones_for(jobs, job), Signed(), &chosen[job]);
  sum_rows(rows, size, sums, [&](Sum& sum, Vector row, std::size_t job) HWY_ATTR {
    sum.add(row, load(&chosen[job]));
  });
}

void sums_of_falls(std::span<const Potential* const> rows, const Potential* from,
                   const std::uint64_t* spared, std::size_t size, std::int32_t* sums) {
  // A job that is spared gets a cap below all potentials, and so adds nothing.
  alignas(64) std::array<Potential, max_row_size> caps;
  Sum all_caps;
  for (std::size_t job = 0; job < size; job += hn::Lanes(Signed())) {
    const Vector cap =
        hn::IfThenElse(members(spared, job), hn::Set(Signed(), INT16_MIN), load(from + job));
    hn::Store(cap, Signed(), &caps[job]);
    all_caps.add(cap);
  }
  sum_rows(rows, size, sums, [&](Sum& sum, Vector row, std::size_t job) HWY_ATTR {
    sum.add(hn::Min(row, load(&caps[job])));
  });
  const std::int32_t offset = total(all_caps.lanes());
  for (std::size_t index = 0; index < rows.size(); ++index) sums[index] -= offset;
}

// With the smoothing s and a = b + s / 2, the soft minimum of f and b is min(f, a) - q^2 / 2s,
// where q = clamp(s - (a - f), 0, s). Its derivative q / s is the chance that the job lies on b's
// side of the arc.
class NodeAverager {
 public:
  explicit NodeAverager(const BlockUpdate& update)
      : update_(update), per_square_(static_cast<Potential>((1 << 14) / update.smoothing)) {}

  void operator()(NodeId node, NodeId soon) {
    prefetch(soon);
    load_opposite(node);
    Links::Range& range = update_.links.ranges[node];
    Link* const links = &update_.links.links[range.first];
    const std::int32_t best = price(links, range.sizes[update_.working_set]);
    for (int set = update_.working_set - 1; set >= 0; --set) {
      const auto limit = best + update_.margins[set];
      range.sizes[set] = move_to_front(links, range.sizes[set + 1], limit);
    }
    const float mass = weigh(links, range.sizes[0], best);
    Potential* const row = update_.rows + node * update_.row_size;
    write_row(row);
    update_.totals[node] = best - static_cast<std::int32_t>(update_.temperature * std::log(mass));
    update_.labels[node] = update_.totals[node] - soft_sum(row);
  }

 private:
  static constexpr unsigned weight_bits = 8;

  struct Share {
    const Potential* row;
    std::uint16_t weight;
  };

  [[nodiscard]] const Potential* source(Link link) const {
    return update_.source_rows + link.node() * update_.row_size;
  }

  [[nodiscard]] HWY_INLINE Vector excess(Vector least, Vector opposite) const {
    const auto distance = hn::BitCast(Unsigned(), hn::Sub(opposite, least));
    const auto smoothing = hn::Set(Unsigned(), static_cast<std::uint16_t>(update_.smoothing));
    return hn::BitCast(Signed(), hn::SaturatedSub(smoothing, distance));
  }

  [[nodiscard]] int excess(int potential, unsigned job) const {
    return std::max(0, update_.smoothing - std::max(0, opposite_[job] - potential));
  }

  [[nodiscard]] static HWY_INLINE Vector within_range(Vector row) {
    return hn::Min(hn::Max(row, hn::Set(Signed(), -max_potential)),
                   hn::Set(Signed(), max_potential));
  }

  // A narrow working set lies in pieces, which the processor does not foresee.
  HWY_INLINE void prefetch(NodeId node) const {
    const Links::Range& range = update_.links.ranges[node];
    const Link* const links = &update_.links.links[range.first];
    const std::uint32_t last = range.sizes[update_.working_set] - 1;
    for (const std::uint32_t index : {0U, 8U, 16U, 24U})
      __builtin_prefetch(links + std::min(index, last));
  }

  HWY_INLINE void load_opposite(NodeId node) {
    const std::size_t first = node * update_.row_size;
    const Vector half = hn::Set(Signed(), static_cast<Potential>(update_.smoothing / 2));
    const Vector momentum = hn::Set(Signed(), update_.momentum);
    for (std::size_t job = 0; job < update_.row_size; job += hn::Lanes(Signed())) {
      Vector row = load(update_.opposite_rows + first + job);
      if (update_.older_rows != nullptr) {
        const Vector change = hn::SaturatedSub(row, load(update_.older_rows + first + job));
        hn::Store(row, Signed(), update_.older_rows + first + job);
        row = within_range(hn::SaturatedAdd(row, hn::MulFixedPoint15(change, momentum)));
      }
      hn::Store(hn::Add(row, half), Signed(), &opposite_[job]);
    }
  }

  [[nodiscard]] HWY_INLINE Vector soft_minimum(Vector row, std::size_t job) const {
    const Vector opposite = load(&opposite_[job]);
    const Vector least = hn::Min(row, opposite);
    const Vector q = excess(least, opposite);
    return hn::Sub(least, hn::MulFixedPoint15(q, hn::Mul(q, hn::Set(Signed(), per_square_))));
  }

  [[nodiscard]] HWY_INLINE std::int32_t soft_sum(const Potential* row) const {
    Sum sum;
    for (std::size_t job = 0; job < update_.row_size; job += hn::Lanes(Signed())) {
      sum.add(soft_minimum(load(row + job), job));
    }
    return total(sum.lanes());
  }

  // The soft length of the best sequence over each link. Its own job is on neither side.
  HWY_INLINE std::int32_t price(const Link* links, std::uint32_t count) {
    if (prices_.size() < count + rows_at_once) {
      const std::size_t room = count + max_row_size;
      sources_.resize(room, update_.source_rows);
      prices_.resize(room);
      masses_.resize(room);
      spare_links_.resize(room);
    }
    for (std::uint32_t index = 0; index < count; ++index) sources_[index] = source(links[index]);
    sum_rows({sources_.data(), count}, update_.row_size, prices_.data(),
             [&](Sum& sum, Vector row, std::size_t job)
                 HWY_ATTR { sum.add(soft_minimum(row, job)); });
    std::int32_t best = INT32_MAX;
    for (std::uint32_t index = 0; index < count; ++index) {
      const Link link = links[index];
      const Potential potential = sources_[index][link.job()];
      const int q = excess(potential, link.job());
      const int own = std::min(potential, opposite_[link.job()]) - (q * q * per_square_ >> 15);
      prices_[index] += update_.source_labels[link.node()] + link.length() - own;
      best = std::min(best, prices_[index]);
    }
    return best;
  }

  // Only the prices of the links in front are kept.
  HWY_INLINE std::uint32_t move_to_front(Link* links, std::uint32_t count, std::int32_t limit) {
    std::uint32_t front = 0;
    std::int32_t* const prices = prices_.data();
    Link* const spare = spare_links_.data();
    for (std::uint32_t index = 0; index < count; ++index) {
      const Link link = links[index];
      const std::int32_t price = prices[index];
      links[front] = spare[index - front] = link;
      prices[front] = price;
      front += price <= limit ? 1 : 0;
    }
    std::copy_n(spare, count - front, links + front);
    return front;
  }

  // Gives the links whole weights that add up to 2^weight_bits. Returns the sum of the true ones.
  HWY_INLINE float weigh(const Link* links, std::uint32_t count, std::int32_t best) {
    const float coldness = 1 / (16 * update_.temperature);
    const auto farthest = static_cast<std::int32_t>(10 * update_.temperature);
    float mass = 0;
    for (std::uint32_t index = 0; index < count; ++index) {
      // (1 - x / 16)^16 for exp(-x)
      float weight = 1 - static_cast<float>(std::min(prices_[index] - best, farthest)) * coldness;
      for (int square = 0; square < 4; ++square) weight *= weight;
      masses_[index] = mass += weight;
    }
    const float scale = (1U << weight_bits) / mass;
    shares_ = 0;
    int given = 0;
    for (std::uint32_t index = 0; index < count; ++index) {
      // NOLINTNEXTLINE(bugprone-incorrect-roundings): it is positive, and lround is a call
      const int weight = static_cast<int>(masses_[index] * scale + 0.5F) - given;
      given += weight;
      const Link link = links[index];
      share_[shares_] = {source(link), static_cast<std::uint16_t>(weight)};
      shares_ += weight > 0 ? 1 : 0;
      own_[link.job()] +=
          static_cast<std::uint16_t>(weight * excess(source(link)[link.job()], link.job()));
    }
    return mass;
  }

  // The row against which the opposite one gives each job its mean chance over the links.
  HWY_INLINE void write_row(Potential* row) {
    const Unsigned tag;
    const Vector smoothing = hn::Set(Signed(), static_cast<Potential>(update_.smoothing));
    for (std::size_t job = 0; job < update_.row_size; job += hn::Lanes(tag)) {
      const Vector opposite = load(&opposite_[job]);
      auto sum = hn::Sub(hn::Set(tag, 1U << (weight_bits - 1)), hn::Load(tag, &own_[job]));
      hn::Store(hn::Zero(tag), tag, &own_[job]);
      for (std::size_t index = 0; index < shares_; ++index) {
        const Vector q = excess(hn::Min(load(share_[index].row + job), opposite), opposite);
        sum = hn::Add(sum, hn::Mul(hn::BitCast(tag, q), hn::Set(tag, share_[index].weight)));
      }
      const Vector mean = hn::BitCast(Signed(), hn::ShiftRight<weight_bits>(sum));
      hn::Store(within_range(hn::Add(hn::Sub(opposite, smoothing), mean)), Signed(), row + job);
    }
  }

  const BlockUpdate update_;
  Potential per_square_;                                       // 1 / 2s, in 2^-15
  alignas(64) std::array<Potential, max_row_size> opposite_;   // plus half the smoothing
  alignas(64) std::array<std::uint16_t, max_row_size> own_{};  // counted for the links' own jobs
  std::array<Share, (1U << weight_bits) + 1> share_;
  std::size_t shares_ = 0;
  std::vector<const Potential*> sources_;
  std::vector<std::int32_t> prices_;
  std::vector<float> masses_;
  std::vector<Link> spare_links_;
};

void average(const BlockUpdate& update, std::span<const NodeId> nodes) {
  NodeAverager averager(update);
  for (std::size_t index = 0; index < nodes.size(); ++index)
    averager(nodes[index], nodes[std::min(index + 2, nodes.size() - 1)]);
}

constexpr RowKernels kernels{&sum_of_minima, &sum_over, &sums_over, &sums_of_falls, &average};

}  // namespace flowlag::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include "network/dispatch.hpp"

std::span<const flowlag::RowKernels> flowlag::row_kernels() {
  static const auto supported = supported_kernels();
  return supported;
}
#endif
