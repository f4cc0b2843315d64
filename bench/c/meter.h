// The measured part of a run: messages, their latencies, and the server's CPU time.
// A run is a series of turns. After each it prints a line, and reads one from stdin before the next.
#pragma once
#include "common.h"

enum { kSamples = 1 << 20 };

static struct {
  clockid_t server;
  int server_stat;
  // `now` leaves out the pauses between turns.
  double now, paused, start, length, cpu;
  int measuring;
  long messages, lost, samples;
  float latencies[kSamples];
} meter;

static double seconds_on(clockid_t clock) {
  struct timespec time;
  must(clock_gettime(clock, &time), "clock_gettime");
  return time.tv_sec + time.tv_nsec / 1e9;
}

static double unpaused_time(void) { return seconds_on(CLOCK_MONOTONIC) - meter.paused; }

static void start_meter(pid_t server, double ramp, double seconds) {
  if (clock_getcpuclockid(server, &meter.server) != 0) errx(1, "the server is gone");
  char path[64];
  snprintf(path, sizeof path, "/proc/%d/stat", server);
  meter.server_stat = must(open(path, O_RDONLY), path);
  meter.start = (meter.now = unpaused_time()) + ramp;
  meter.length = seconds;
}

// The server answers what is in flight within its own turn, and not in the next server's.
static void wait_for_idle_server(void) {
  const double deadline = meter.now + 0.2;
  char stat[256] = {0};
  do {
    must(pread(meter.server_stat, stat, sizeof stat - 1, 0), "pread");
    meter.now = unpaused_time();
  } while (strrchr(stat, ')')[2] == 'R' && meter.now < deadline);
}

static inline void note_latency(double since) {
  if (meter.samples < kSamples) meter.latencies[meter.samples++] = unpaused_time() - since;
}

static int ascending(const void* a, const void* b) {
  return (*(const float*)a > *(const float*)b) - (*(const float*)a < *(const float*)b);
}

static void report(void) {
  const double cpu = seconds_on(meter.server) - meter.cpu;
  qsort(meter.latencies, meter.samples, sizeof(float), ascending);
  printf("{\"messages\":%ld,\"lost\":%ld,\"seconds\":%f,\"cpu\":%f,\"p99\":%.9f}\n", meter.messages,
         meter.lost, meter.now - meter.start, cpu, meter.latencies[meter.samples * 99 / 100]);
  fflush(stdout);
}

static void begin_turn(void) {
  meter.measuring = 1;
  meter.messages = meter.lost = meter.samples = 0;
  meter.cpu = seconds_on(meter.server);
  meter.start = meter.now;
}

// False once stdin has ended.
static int running(void) {
  meter.now = unpaused_time();
  if (!meter.measuring && meter.now >= meter.start) begin_turn();
  if (meter.now < meter.start + meter.length) return 1;
  wait_for_idle_server();
  report();
  if (getchar() == EOF) return 0;
  meter.paused = seconds_on(CLOCK_MONOTONIC) - meter.now;
  begin_turn();
  return 1;
}
