// Solves that carry on from a checkpoint, and from checkpoints whose numbers have been changed.
#include "solver/checkpoint.hpp"

#include <zlib.h>

#include <set>

#include "support/books.hpp"
#include "support/catch.hpp"
#include "support/proved.hpp"

namespace flowlag {
namespace {

struct Resumable {
  explicit Resumable(std::uint64_t seed)
      : dice(seed),
        book(seed % 3 == 0   ? BookCase::random(dice, dice.up_to(9))
             : seed % 3 == 1 ? BookCase{random_instance(dice, dice.up_to(9)), {}}
                             : BookCase{uniform_instance(seed, 6 + dice.up_to(4), 10, 60), {}}),
        parameters(stirred_parameters(parameters_for(book.instance))),
        optimum(book.optimum()),
        options{.threads = 1, .seed = seed, .first = book.fixed.first, .last = book.fixed.last} {
    parameters.lattice.most_moves = dice.one_of({1e3, 3e4});
    parameters.lattice.rough_moves = dice.one_of({100.0, 1e7});
    parameters.lattice.rough_step = 3;
    parameters.ascent.most_cells = dice.one_of({16, 1024, 1024});
    parameters.ascent.most_steps = dice.one_of({5, 20, 200});
    parameters.checkpoint = {0, 0};
  }

  // Adds each checkpoint that it saves to `saved`, and checks the result and its proof.
  void run(std::string_view stored, bool honest = true) {
    const Checkpoint::Source source = [&](std::size_t count) {
      const std::string_view next = stored.substr(0, count);
      stored.remove_prefix(next.size());
      return std::string(next);
    };
    Checkpoint checkpoint(stored.empty() ? nullptr : source,
                          [&](const Content& content) { saved.push_back(collected(content)); });
    ProofLog log;
    const Result result = solve(book.instance, options, parameters, &log, &checkpoint);
    reached = result.lower_bound;
    REQUIRE(result.lower_bound <= optimum);
    REQUIRE((result.optimal() || options.node_limit));
    REQUIRE(book.objective(result.sequence) == result.objective);
    if (!honest) return;
    REQUIRE(proved_by(log) == result.lower_bound);
  }

  [[nodiscard]] Time proved_by(const ProofLog& log) const {
    const Folder folder;
    folder.write("proof", collected([&](const Sink& sink) { log.write(sink); }));
    return verify_proof(book.instance, folder.path() / "proof", {}, book.fixed);
  }

  std::string any_saved() { return saved[dice.between(0, std::ssize(saved) - 1)]; }

  Dice dice;
  BookCase book;
  Parameters parameters;
  std::optional<Time> optimum;
  Options options;
  std::vector<std::string> saved;
  Time reached = 0;  // the bound of the last run
};

// A checkpoint as lists of numbers, by docs/formats.md, without the proof so far.
struct SavedNotes {
  explicit SavedNotes(std::string_view bytes) : start(bytes.substr(0, 23)) {
    bytes.remove_prefix(start.size());
    const auto count = [&] {
      std::uint32_t value = 0;
      for (int at = 3; at >= 0; --at) value = 256 * value + static_cast<unsigned char>(bytes[at]);
      bytes.remove_prefix(4);
      return value;
    };
    for (std::uint32_t members = count(); members > 0; members = count()) {
      for (notes.emplace_back(); members > 0; --members) {
        const std::uint32_t size = count();
        Unpacker unpacker({std::string(bytes.substr(0, size))}, INFINITY);
        bytes.remove_prefix(size);
        for (notes.back().emplace_back(); !unpacker.at_end();)
          notes.back().back().push_back(unpacker.number());
      }
    }
  }

  static bool is_search(const std::vector<Numbers>& note) {
    return note[0].size() == 3 && note[0][0] == search_code;
  }

  [[nodiscard]] std::string bytes() const {
    std::string text = start;
    const auto count = [&](std::size_t value) {
      for (int at = 0; at < 4; ++at, value /= 256) text += static_cast<char>(value % 256);
    };
    for (const auto& note : notes) {
      count(note.size());
      for (const Numbers& numbers : note) {
        const std::string member = (Packer() << numbers).take();
        count(member.size());
        text += member;
      }
    }
    count(0);
    count(0);
    count(crc32(0, reinterpret_cast<const Bytef*>(text.data()), text.size()));
    return text;
  }

  std::string start;
  std::vector<std::vector<Numbers>> notes;
};

}  // namespace

TEST_CASE("a solve carries on from any checkpoint to the optimum, with a proof",
          "[pruning][oracle][checkpoint]") {
  std::set<std::int64_t> codes;
  for (const auto seed : seeds(300)) {
    Resumable trial(seed);
    if (!trial.optimum) continue;
    INFO(seed << " " << trial.book.text());
    trial.run("");
    for (int round = 0; round < 3; ++round) {
      const std::string stored = trial.any_saved();
      const SavedNotes notes(stored);
      for (const auto& note : std::span(notes.notes).subspan(1)) codes.insert(note[0][0]);
      trial.saved.clear();
      trial.options.node_limit = round == 1 ? std::optional(trial.dice.up_to(5)) : std::nullopt;
      trial.options.memory_limit = trial.dice.one_of({0.3, 100.0, 100.0, 100.0});
      trial.run(stored);
    }
  }
  CHECK(codes == std::set<std::int64_t>{leaf_code, potentials_code, narrower_cells_code, split_code,
                                        divide_code, repricing_code, neighbours_code, search_code});
}

TEST_CASE("a solve starts from its checkpoint's bound and proves that, however short it is",
          "[oracle][checkpoint]") {
  int by_search = 0;
  for (const auto seed : seeds(200)) {
    Resumable trial(seed);
    if (!trial.optimum || Model(trial.book.instance).has_deadlines()) continue;
    INFO(seed << " " << trial.book.text());
    trial.options.node_limit = trial.dice.up_to(30);
    trial.run("");
    for (int round = 0; round < 3; ++round) {
      const Time before = trial.reached;
      const std::string stored = trial.saved.back();
      const SavedNotes notes(stored);
      by_search += std::ranges::any_of(notes.notes, SavedNotes::is_search) ? 1 : 0;
      trial.options.time_limit = trial.dice.one_of({0.0, 1e-4, 10.0});
      trial.options.memory_limit = trial.dice.one_of({0.3, 100.0});
      trial.run(stored);
      REQUIRE(trial.reached >= before);
    }
  }
  CHECK(by_search > 0);
}

TEST_CASE("no numbers in a checkpoint but its bounds make a wrong bound",
          "[pruning][oracle][checkpoint]") {
  std::size_t accepted = 0;
  for (const auto seed : seeds(300)) {
    Resumable trial(seed);
    if (!trial.optimum) continue;
    INFO(seed << " " << trial.book.text());
    Dice& dice = trial.dice;
    trial.run("");
    SavedNotes honest(trial.any_saved());
    std::erase_if(honest.notes, SavedNotes::is_search);
    const auto any_of = [&](auto& list) -> auto& {
      return list[dice.between(0, std::ssize(list) - 1)];
    };
    for (int round = 0; round < 5; ++round) {
      SavedNotes forged = honest;
      for (int changes = dice.up_to(3); changes > 0; --changes) {
        if (dice.chance(10)) std::swap(any_of(forged.notes), any_of(forged.notes));
        if (dice.chance(10)) forged.notes.insert(forged.notes.begin() + 1, any_of(honest.notes));
        std::int64_t& number = any_of(any_of(any_of(forged.notes)));
        const Time power = Time{1} << dice.one_of({4, 12, 31, 48, 56, 61});
        number = dice.one_of<Time>({0, 1, number ^ 1, number / 2, number ^ power, power, -power});
      }
      try {
        trial.run(forged.bytes(), false);
        ++accepted;
      } catch (const BadCheckpoint&) {
        continue;
      }
    }
  }
  CHECK(accepted > seeds(300).size());
}

}  // namespace flowlag
