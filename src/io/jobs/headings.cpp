#include "io/jobs/headings.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "io/text.hpp"

namespace flowlag {
namespace {

using Tokens = std::vector<std::string>;
using Topic = Heading::Topic;

constexpr std::size_t longest_heading = 80;

constexpr std::string_view machine_words =
    "m machine mach mc maschine máquina maquina macchina maszyna makine mesin stage stufe station "
    "workstation workcenter workcentre resource arbeitsplatz станок машина 机器 機器 機械 设备 "
    "기계";
constexpr std::string_view step_words =
    "op operation step arbeitsgang vorgang schritt opération étape operación etapa fase операция "
    "工序 工程";
constexpr std::string_view short_families = "p pm t tm pt pj time";
constexpr std::string_view time_words =
    "processing process proc run cycle time times duration durations processingtime "
    "processingtimes proctime "
    "zeit dauer bearbeitungszeit temps durée duree tiempo duración duracion tempo durata duração "
    "czas tijd время 时间 時間 加工时间 加工時間";
constexpr std::string_view idle_words = "on of the in at auf de du sur en di";

constexpr std::string_view lag_names =
    "lag lags timelag timelags minlag minimumlag minimallag lagmin exactlag minwait mindelay "
    "timedelay l lj lmin";
constexpr std::string_view max_lag_names =
    "maxlag lagmax maximumlag maximallag maxtimelag lagmaximum maxdelay delaymax maximumdelay "
    "maxwait waitmax maximumwait maxwaiting lmax";
constexpr std::string_view wait_words =
    "lag lags timelag delay delays wait waiting transport transportation transporting transfer "
    "transit travel dry drying cure curing cool cooling cooldown waittime transporttime "
    "transfertime wartezeit liegezeit transportzeit übergangszeit trocknung trockenzeit "
    "trocknungszeit abkühlung abkühlzeit kühlzeit aushärtezeit attente délai transfert séchage "
    "refroidissement espera demora retardo transporte traslado secado curado enfriamiento secagem "
    "attesa trasporto wachttijd ожидание ожидания задержка транспортировка 等待 等待时间 运输时间 "
    "冷却时间 干燥时间 待ち時間 搬送時間";
constexpr std::string_view around_waits =
    "min minimum minimal exact down period from to between and after m machine machines a b d 1 2 "
    "12";
constexpr std::string_view max_words = "max maximum maximal maximale máximo máxima longest";

// Each before those that it begins with.
constexpr std::string_view setup_words =
    "setuptimes setuptime setups setup changeovertime changeovers changeover rüstzeiten rüstzeit "
    "ruestzeit rüsten réglage preparación preparacion preparação attrezzaggio omsteltijd "
    "переналадка наладка наладки 准备时间 换型时间 段取り時間 段取り";

constexpr std::string_view job_names =
    "job jobs jobname jobid jobno jobnumber jobnr name task taskname taskid order orderid orderno "
    "ordernumber id product part item batch lot j no nr number orders tasks items auftrag aufträge "
    "auftragsnummer auftragsnr tâche tâches commande tarea tareas trabajo trabajos pedido tarefa "
    "lavoro zadanie заказ работа 工件 作业 ジョブ";
// Columns that shops have and the model has not. They hold neither names nor machines.
constexpr std::string_view foreign_words =
    "due deadline date release weight weights priority setup setups qty quantity amount cost costs "
    "price total sum start end finish note notes comment comments remark remarks status termin "
    "gewicht menge priorität summe gesamt bemerkung kommentar";

constexpr std::string_view piece_words =
    "u kg pc pcs pce piece pieces unit units part parts item items ea each st stk stck stück teil "
    "pièce "
    "pièces unité pieza piezas pza pz ud unidad pezzo peça stuk szt шт 件 个 個";
constexpr std::string_view quantity_words =
    "quantity quantities qty pieces pcs units count lotsize batchsize ordersize menge stück stk "
    "stückzahl anzahl losgröße auftragsmenge quantité qté cantidad quantidade quantità aantal "
    "количество 数量";

bool among(std::string_view list, std::string_view word) {
  return find_word(list, word).has_value();
}

bool is_family(std::string_view word) {
  return among(machine_words, word) || among(step_words, word) || among(short_families, word);
}

// The family and the number in "m2", "machineb", "machineii" or "secondstage".
std::optional<std::pair<std::string_view, int>> numbered(std::string_view name) {
  const std::size_t digits = name.find_last_not_of("0123456789") + 1;
  if (digits < name.size()) {
    if (name.size() - digits > 6 || !is_family(name.substr(0, digits))) return std::nullopt;
    return std::pair{name.substr(0, digits), std::stoi(std::string(name.substr(digits)))};
  }
  for (std::size_t size = 1; size < name.size() && size <= 6; ++size) {
    const std::string_view front = name.substr(0, name.size() - size);
    const std::string_view suffix = name.substr(front.size());
    auto place = find_word("i ii iii iv v", suffix);
    if (!place && front.size() > 3) place = find_word("a b c d e f g h", suffix);
    if (place && (front.size() > 3 || front == "m") && is_family(front))
      return std::pair{front, *place + 1};
    place = find_word("first second third fourth", name.substr(0, size));
    if (place && name.size() - size > 3 && is_family(name.substr(size)))
      return std::pair{name.substr(size), *place + 1};
  }
  return std::nullopt;
}

// As in "Transport from M1 to M2" or "longest drying", but not "transport cost".
std::optional<Field> wait_in(const Tokens& words) {
  bool wait = false;
  bool longest = false;
  for (const std::string& word : words) {
    if (among(wait_words, word)) {
      wait = true;
    } else if (among(max_words, word)) {
      longest = true;
    } else if (!among(around_waits, word)) {
      return std::nullopt;
    }
  }
  return wait ? std::optional(longest ? max_lag_field : lag_field) : std::nullopt;
}

// From a heading's words without spaces, of which the first or the last must mean a setup.
std::optional<SetupOf> setup_in(std::string_view name) {
  static const std::vector<std::string_view> words = words_of(setup_words);
  for (const std::string_view word : words) {
    if (!name.starts_with(word) && !name.ends_with(word)) continue;
    const std::string machine(
        name.substr(name.starts_with(word) ? word.size() : 0, name.size() - word.size()));
    const std::string spelt_out = "machine" + machine;
    const auto found = numbered(machine) ? numbered(machine) : numbered(spelt_out);
    return SetupOf{machine, found ? std::optional(found->second) : std::nullopt};
  }
  return std::nullopt;
}

// A heading's words, without those that say what a time is for, which go to `measure`.
Tokens words_in(std::string_view text, Measure& measure) {
  std::string spelt;
  for (const char letter : text) spelt += letter == '/' ? " per " : std::string(1, letter);
  Tokens words = tokens_of(spelt);
  const auto is = [&](std::size_t index, std::string_view list) {
    return index < words.size() && among(list, words[index]);
  };
  const auto is_unit = [&](std::size_t index) {
    return index < words.size() && time_unit_spelt(words[index]) != nullptr;
  };
  for (std::size_t at = 0; at < words.size(); ++at) {
    const bool per = is(at, "per pro je par por за");
    const bool counted =
        per && at + 1 < words.size() && is_digit(words[at + 1][0]) && words[at + 1].size() < 7;
    std::ptrdiff_t length = counted ? 3 : 2;
    if (per && is(at + length - 1, piece_words)) {
      measure.pieces = counted ? std::max(1, std::stoi(words[at + 1])) : 1;
    } else if (is(at, "each apiece stückzeit") ||
               (is(at, "unit piece") && is(at + 1, time_words))) {
      measure.pieces = 1;
      length = 1;
    } else if (!per || !is_unit(at - 1) || !is(at + 1, "job order lot batch auftrag los charge")) {
      measure.rate = measure.rate || (per && is(at - 1, piece_words) && is_unit(at + 1));
      continue;
    }
    const auto phrase = words.begin() + static_cast<std::ptrdiff_t>(at);
    words.erase(phrase, phrase + length);
    if (length == 1) words.insert(words.begin(), "time");
    return words;
  }
  return tokens_of(text);
}

// Takes a form such as hh:mm off the end of the words, and gives the unit of its last part.
const TimeUnit* take_colon_form(std::string_view text, Tokens& words) {
  if (words.size() < 3 || text.find(':') == std::string_view::npos) return nullptr;
  const auto ends_in = [&](std::string_view first, std::string_view second) {
    return among(first, words[words.size() - 2]) && among(second, words.back());
  };
  const bool minutes = ends_in("h hh hr hrs hours std", "m mm min mins minutes");
  if (!minutes && !ends_in("m mm min mins minutes", "s ss sec secs seconds sek")) return nullptr;
  if (among("h hh", words[words.size() - 3])) return nullptr;  // h:mm:ss leaves 1:30 open
  words.resize(words.size() - 2);
  return time_unit_spelt(minutes ? "min" : "s");
}

// What else than a plain unit may end a heading, or stand in its brackets.
void note_doubt_of_unit(std::string_view text, const Tokens& words, Measure& measure) {
  using Doubt = Measure::Doubt;
  constexpr std::string_view other_units =
      "shift shifts schicht schichten workday workdays wd arbeitstag arbeitstage werktage month "
      "months "
      "monate year years takt takte cycles slots periods ticks nights kw cw tmu cmin centiminutes "
      "industrieminuten смен смены";
  const std::size_t bracket = std::min(text.size(), text.find_first_of("(["));
  Measure ignored;
  const Tokens inner = words_in(text.substr(bracket), ignored);
  const auto is_unit = [](const std::string& word) { return time_unit_spelt(word) != nullptr; };
  const auto is_other = [&](const std::string& word) { return among(other_units, word); };
  const auto is_number = [](const std::string& word) { return is_digit(word[0]); };
  if (const auto unit = std::ranges::find_if(inner, is_unit);
      measure.unit == nullptr && unit != inner.end() && unit->size() > 1 &&
      text.find(':') == std::string_view::npos)
    measure.unit = time_unit_spelt(*unit);
  const bool multiple = measure.unit != nullptr && inner.size() > 1 &&
                        std::all_of(inner.begin(), inner.end() - 1, is_number);
  const std::string_view before = words.size() > 2 ? std::string_view(words[words.size() - 2]) : "";
  if (measure.unit != nullptr && (among("working work business shop", before) ||
                                  (words.size() > 2 && words.back() == "ouvrés"))) {
    measure.doubt =
        measure.unit->milliseconds > 3'600'000 ? Doubt::unknown_unit : Doubt::working_time;
  } else if (multiple || before == "industrial" || std::ranges::any_of(inner, is_other) ||
             (words.size() > 1 && is_other(words.back()))) {
    measure.doubt = Doubt::unknown_unit;
  } else if (measure.unit == nullptr && measure.last_part == nullptr &&
             text.find(':') == std::string_view::npos && !inner.empty() &&
             std::ranges::none_of(inner, is_number) && !among("max maximum", inner[0])) {
    measure.doubt = Doubt::remark;
  }
}

Heading meaning_of(Tokens words) {
  const bool timed =
      std::erase_if(words, [](const std::string& word) { return among(time_words, word); }) > 0;
  std::erase_if(words, [](const std::string& word) { return among(idle_words, word); });
  std::string name;
  for (const std::string& word : words) {
    if (!name.empty() && is_digit(name.back()) && is_digit(word[0]))
      name += ' ';  // p1 2 is not p12
    if (word != "j" || name.empty()) name += word;
  }
  if (timed && (name.empty() || name == "op" || name == "operation")) return {.topic = Topic::time};
  if (auto setup = setup_in(name)) return {.topic = Topic::foreign, .setup = std::move(setup)};
  if (name == "s1" || name == "s2") return {.setup = SetupOf{}};
  if (timed && is_digit(name[0])) name.insert(0, "time");

  if (const auto machine = numbered(name)) {
    const auto [family, number] = *machine;
    Heading heading{
        .doubt = family == "p" ? 0 : 1, .family = std::string(family), .number = number};
    if (number == 1 || number == 2) heading.field = number == 1 ? p1_field : p2_field;
    return heading;
  }
  if (const auto place = find_word(lag_names, name)) return {lag_field, std::min(*place, 1)};
  if (const auto place = find_word(max_lag_names, name))
    return {max_lag_field, std::min(*place, 1)};
  if (const auto place = find_word(job_names, name)) return {job_field, *place};
  if (const auto field = wait_in(words)) return {field, words.size() == 1 ? 1 : 2};
  if (name == "p" || name == "t" || name == "pt" || name == "pij" || time_unit(name) != nullptr)
    return {.topic = Topic::time, .measure = {name.size() > 1 ? time_unit(name) : nullptr}};
  if (words.size() > 1 && among("id no nr number name index", words.back()))
    name.resize(name.size() - words.back().size());
  if (among(machine_words, name) || name == "machines")
    return {.topic = timed ? Topic::time : Topic::machine};
  if (among(step_words, name) || among("seq sequence position", name))
    return {.topic = Topic::step};
  const auto is_foreign = [](const std::string& word) { return among(foreign_words, word); };
  return {.topic = std::any_of(words.begin(), words.end(), is_foreign) ? Topic::foreign
                                                                       : Topic::unknown};
}

}  // namespace

Heading read_heading(std::string_view text) {
  if (text.empty() || text.size() > longest_heading) return {};
  if (text == "#") return {job_field, 99};
  // As JSON's "operations": [7, 4] or "operations": {"M1": 7, "M2": 4} give them.
  if (constexpr std::string_view key = "operations "; text.starts_with(key) && text != key) {
    const std::string_view rest = text.substr(key.size());
    if (!is_digit(rest[0]) || rest.size() < 3) return read_heading("time " + std::string(rest));
  }
  Measure measure;
  Tokens tokens = words_in(text, measure);
  measure.last_part = take_colon_form(text, tokens);
  const bool possessive = text.ends_with("'s") || text.ends_with("\u2019s");
  const TimeUnit* unit = tokens.size() > 1 && !possessive ? time_unit(tokens.back()) : nullptr;
  // In "Machine D" and "Line H" the letter is no unit.
  const bool lettered = unit != nullptr && tokens.back().size() == 1 && text.size() > 2 &&
                        text[text.size() - 2] == ' ' && tokens[tokens.size() - 2] != "in";
  Heading heading = meaning_of({tokens.begin(), tokens.end() - (unit != nullptr ? 1 : 0)});
  const auto is_clear = [](const Heading& read) {
    return read.field || !read.family.empty() || (read.setup && read.setup->number);
  };
  if (lettered && measure.pieces == 0 && !is_clear(heading) && heading.topic != Topic::time)
    return meaning_of(std::move(tokens));
  // Any other remark in brackets, such as (hh:mm:ss). That in "Setup (saw)" is none.
  const std::size_t bracket = text.find_first_of("([");
  if (!is_clear(heading) && bracket != std::string_view::npos) {
    const Heading outer = meaning_of(words_in(text.substr(0, bracket), measure));
    if (!heading.is_setup() || is_clear(outer) || (outer.setup && !outer.setup->name.empty()))
      heading = outer;
    ++heading.doubt;
  }
  if (text.find('+') != std::string_view::npos) heading.setup.reset();  // as in "Setup + run"
  measure.unit = unit != nullptr ? unit : heading.measure.unit;
  note_doubt_of_unit(text, tokens, measure);
  heading.measure = measure;
  const auto counts = [](const std::string& word) { return among(quantity_words, word); };
  heading.counts_pieces =
      !is_clear(heading) && measure.pieces == 0 && !measure.rate &&
      (std::ranges::any_of(tokens, counts) || (tokens.size() > 1 && counts(tokens[0] + tokens[1])));
  return heading;
}

bool names_other_data(std::string_view caption) {
  const Heading heading = read_heading(caption);
  return heading.topic == Topic::foreign || heading.field == lag_field ||
         heading.field == max_lag_field;
}

bool has_word_of(std::string_view list, std::string_view text) {
  return text.size() <= longest_heading &&
         std::ranges::any_of(tokens_of(text),
                             [&](const std::string& word) { return among(list, word); });
}

bool speaks_of_dates(std::string_view heading) {
  return heading.size() <= longest_heading &&
         std::ranges::any_of(tokens_of(heading), [](const std::string& word) {
           return among("date dates datetime timestamp fecha дата", word) ||
                  word.ends_with("datum") || word.ends_with("termin") || word.ends_with("日期");
         });
}

bool could_name_jobs(std::string_view family) {
  return !among(machine_words, family);
}

}  // namespace flowlag
