#include "solver/checkpoint.hpp"

#include <zlib.h>

#include <map>
#include <utility>

namespace flowlag {
namespace {

constexpr std::string_view checkpoint_magic = "flowlag checkpoint\n";
constexpr std::size_t checkpoint_version = 2;

using Members = std::vector<std::string>;

uLong crc_after(uLong crc, std::string_view bytes) {
  return crc32_z(crc, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

// The file is a list of notes, each a list of gzip members. Counts take 4 bytes, the lowest first.
struct NoteWriter {
  const Sink& sink;
  uLong crc = 0;

  void bytes(std::string_view text) {
    crc = crc_after(crc, text);
    sink(text);
  }
  void count(std::size_t value) {
    std::string text;
    for (; text.size() < 4; value /= 256) text += static_cast<char>(value % 256);
    bytes(text);
  }
  void note(const Members& members) {
    if (members.empty()) return;
    count(members.size());
    for (const std::string& member : members) {
      count(member.size());
      bytes(member);
    }
  }
};

// The notes of steps, whose members the proof so far can then name by their numbers.
struct StepWriter {
  NoteWriter& file;
  const ProofLog& log;
  std::map<std::size_t, std::int64_t> numbers = {};  // by the start in the log
  std::int64_t written = 0;

  void step(Derivation::Entry entry) {
    Members members;
    const ProofLog::Note noted = log.note(entry.number);
    if (noted.search)
      members.push_back((Packer() << search_code << entry.bound << noted.cell_bits).take());
    for (const ProofLog::Extent extent : noted.extents) {
      numbers[extent.start] = written + std::ssize(members);
      members.push_back(log.read(extent));
    }
    note(members);
  }
  void note(const Members& members) {
    file.note(members);
    written += std::ssize(members);
  }
  void proof(Time bound, const ProofLog::Extents& extents) {
    Packer list;
    list << bound;
    Members members(1);
    for (const ProofLog::Extent extent : extents) {
      const auto [entry, is_new] =
          numbers.try_emplace(extent.start, written + std::ssize(members) - 1);
      if (is_new) members.push_back(log.read(extent));
      list << entry->second;
    }
    members[0] = list.take();
    file.note(members);
  }
};

ProofLog::Extents stored_in(ProofLog& log, std::span<const std::string> members) {
  ProofLog::Extents extents;
  for (const std::string& member : members) extents.push_back(log.store(member));
  return extents;
}

struct NoteReader {
  const Checkpoint::Source& source;
  uLong crc = crc_after(0, checkpoint_magic);

  std::string bytes(std::size_t size) {
    std::string text = source(size);
    if (text.size() != size) throw BadCheckpoint();
    crc = crc_after(crc, text);
    return text;
  }
  std::size_t count() {
    std::size_t value = 0;
    for (unsigned shift = 0; const char byte : bytes(4)) {
      value += std::size_t{static_cast<unsigned char>(byte)} << shift;
      shift += 8;
    }
    return value;
  }
  Members note() {
    Members members;
    for (std::size_t left = count(); left > 0; --left) members.push_back(bytes(count()));
    return members;
  }
};

// Empty, or a sequence that keeps the fixed jobs and the precedences.
Sequence read_sequence(Unpacker& numbers, const Model& model) {
  Sequence sequence(numbers.within(0, model.size()));
  std::vector<bool> seen(model.size());
  for (int position = 0; JobId & job : sequence) {
    job = numbers.within(0, model.size() - 1);
    if (seen[job] || !model.fits(model.type_of(job), position++)) throw BadCheckpoint();
    seen[job] = true;
  }
  if (!sequence.empty() &&
      (std::ssize(sequence) < model.size() || model.repaired(sequence) != sequence))
    throw BadCheckpoint();
  return sequence;
}

}  // namespace

void Checkpoint::load(const Instance& instance, const Model& model, const Parameters& parameters,
                      ProofLog& log) {
  log_ = &log;
  parameters_ = parameters.checkpoint;
  Packer problem;
  state_problem(problem, instance, model);
  const std::size_t statement_bytes = problem.size();
  statement_ = problem.take();
  if (!source_) return;
  if (source_(checkpoint_magic.size()) != checkpoint_magic)
    throw BadCheckpoint("it is no flowlag checkpoint");
  NoteReader file{source_};
  const std::size_t version = file.count();
  if (version < 1 || version > checkpoint_version)
    throw BadCheckpoint("the checkpoint is damaged, or needs a later flowlag");
  const Members head = file.note();
  for (Members note; !(note = file.note()).empty();)
    stored_steps_.push_back(log.keep({stored_in(log, note)}));
  const Members proof = version > 1 ? file.note() : Members();
  const uLong crc = file.crc;  // of all that comes before the stored one
  if (file.count() != crc) throw BadCheckpoint();
  const bool at_end = source_(1).empty();
  if (!at_end || head.size() != 2) throw BadCheckpoint();
  read_head(head, statement_bytes, model);
  if (!proof.empty()) read_proof(proof, model);
}

void Checkpoint::read_head(const Members& head, std::size_t statement_bytes, const Model& model) {
  const double most_bytes = 16.0 * static_cast<double>(statement_bytes) + 0x1p26;
  if (Unpacker({head[0]}, most_bytes) != Unpacker({statement_}, INFINITY)) {
    throw BadCheckpoint(
        "the checkpoint is for other jobs, lags, rules or fixed jobs, or another order of the "
        "rows");
  }
  Unpacker numbers({head[1]}, most_bytes);
  best_ = read_sequence(numbers, model);
  root_.fitted_to = read_sequence(numbers, model);
  root_.coarser = numbers.within<Time>(1, unbounded);
  root_.finished = numbers.within(0, 1) == 1;
  root_.bytes = numbers.real(0, INFINITY);
  root_.point.resize(numbers.within(0, 2 * std::int64_t{model.size()}));
  for (double& value : root_.point) value = numbers.real(-1e30, 1e30);
  if (!numbers.at_end()) throw BadCheckpoint();
}

void Checkpoint::read_proof(const Members& note, const Model& model) {
  ProofLog::Extents all;
  for (const std::size_t step : stored_steps_)
    std::ranges::copy(log_->note(step).extents, std::back_inserter(all));
  std::ranges::copy(stored_in(*log_, std::span(note).subspan(1)), std::back_inserter(all));
  Unpacker numbers({note[0]}, 0x1p26);
  bound_ = numbers.within<Time>(0, best_.empty() ? 0 : model.after(best_).cost);
  while (!numbers.at_end()) proof_.push_back(all[numbers.within(0, std::ssize(all) - 1)]);
  if (proof_.empty() && bound_ > 0) throw BadCheckpoint();
}

void Checkpoint::prove(Time bound) {
  if (bound <= bound_ && !proof_.empty()) return log_->finish_as(proof_);
  prover_(bound);
  bound_ = bound;
  proof_ = log_->finished();
}

void Checkpoint::note(const RootState& root, const Monitor& monitor) {
  if (root.point.empty()) return;  // the first step was cut short
  root_ = root;
  save_if_due(monitor);
}

void Checkpoint::note(const std::vector<Open>& open, Time cutoff) {
  stored_steps_.clear();
  open_.clear();
  for (const Open& one : open) {
    (one.lower_bound < cutoff ? open_ : closed_)
        .push_back({log_->lasting_steps(one.derivation), pack_steering(one)});
  }
}

bool Checkpoint::is_due(const Monitor& monitor) const {
  const double pause = std::clamp(saved_at_, parameters_.first_seconds, parameters_.most_seconds);
  return monitor.seconds() >= saved_at_ + pause;
}

void Checkpoint::save_with_proof_if_due(const Monitor& monitor) {
  if (is_due(monitor)) prove(monitor.lower_bound());
  save_if_due(monitor);
}

void Checkpoint::save_if_due(const Monitor& monitor) {
  if (!is_due(monitor)) return;
  save(monitor.best());
  saved_at_ = monitor.seconds();
}

// Sorted, the leaves are in depth-first order, as in a proof.
void Checkpoint::save(const Sequence& best) {
  Packer numbers;
  for (const Sequence* const sequence : {&best, &std::as_const(root_.fitted_to)}) {
    numbers << std::ssize(*sequence);
    for (const JobId job : *sequence) numbers << job;
  }
  (numbers << root_.coarser << root_.finished).real(root_.bytes) << std::ssize(root_.point);
  for (const double value : root_.point) numbers.real(value);
  const Members head{statement_, numbers.take()};
  std::map<std::vector<Derivation::Entry>, std::string_view> leaves;
  for (const auto* const list : {&open_, &closed_}) {
    for (const Leaf& leaf : *list) leaves[leaf.path] = leaf.steering;
  }
  store_([&](const Sink& sink) {
    NoteWriter file{sink};
    file.bytes(checkpoint_magic);
    file.count(checkpoint_version);
    file.note(head);
    StepWriter steps{file, *log_};
    for (const std::size_t step : stored_steps_) steps.step({step});
    std::span<const Derivation::Entry> before;
    for (const auto& [path, steering] : leaves) {
      for (auto step = std::ranges::mismatch(path, before).in1; step != path.end(); ++step)
        steps.step(*step);
      steps.note({std::string(steering)});
      before = path;
    }
    file.count(0);
    steps.proof(bound_, proof_);
    file.count(file.crc);
  });
}

}  // namespace flowlag
