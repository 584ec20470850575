#pragma once
#include <cstdlib>
#include <chrono>
#include <cstdio>
#define KNOB(name, value) ([] { static const double v = std::getenv(#name) ? std::atof(std::getenv(#name)) : (value); return v; }())
inline double knob_now() { static auto t = std::chrono::steady_clock::now(); return std::chrono::duration<double>(std::chrono::steady_clock::now() - t).count(); }
#define TRACE(...) do { if (KNOB(V, 0)) { std::fprintf(stderr, "%8.3f ", knob_now()); std::fprintf(stderr, __VA_ARGS__); std::fprintf(stderr, "\n"); } } while (0)
