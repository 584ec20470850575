// A study's tables, for programs. Columns that few studies need are there only in those.
#pragma once

#include "study/summary.hpp"
#include "system/sink.hpp"

namespace flowlag {

void write_instances_csv(const Sink& sink, const Summary& summary);
void write_summary_csv(const Sink& sink, const Summary& summary);
void write_runs_csv(const Sink& sink, const Summary& summary);
void write_tests_csv(const Sink& sink, const Summary& summary);

}  // namespace flowlag
