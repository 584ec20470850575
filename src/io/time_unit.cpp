#include "io/time_unit.hpp"

#include <array>
#include <string>
#include <utility>

#include "io/text.hpp"

namespace flowlag {
namespace {

constexpr std::size_t longest_word = 40;

constexpr std::array<std::pair<TimeUnit, std::string_view>, 6> units{{
    {{"ms", 1}, "ms msec millisecond milliseconds millisekunden 毫秒 мс"},
    {{"s", 1000},
     "s sec secs second seconds sek sekunde sekunden seconde secondes seconden seg segundos "
     "secondi 秒 초 сек"},
    {{"min", 60'000}, "min mins minute minutes minuten minutos minuti mn 分 分钟 分鐘 분 мин"},
    {{"h", 3'600'000},
     "h hr hrs hour hours std stunde stunden heure heures hora horas ore uur 小时 小時 時間 ч "
     "час часы"},
    {{"d", 86'400'000}, "d day days tage tagen jour jours días dias giorni dagen 天 日 дни"},
    {{"weeks", 604'800'000}, "wk week weeks wochen semaines semanas"},
}};

}  // namespace

const TimeUnit* time_unit(std::string_view word) {
  if (word.size() > longest_word) return nullptr;
  const std::vector<std::string> tokens = tokens_of(word);
  if (tokens.size() != 1) return nullptr;
  for (const auto& [unit, spellings] : units) {
    if (find_word(spellings, tokens[0])) return &unit;
  }
  return nullptr;
}

}  // namespace flowlag
