// The measured part of a run: messages, their latencies, and the server's CPU time.
#pragma once
#include "common.h"

enum { kSamples = 1 << 20 };

static struct {
  clockid_t server;
  double now, start, end, cpu;
  int measuring;
  long messages, lost, samples;
  float latencies[kSamples];
} meter;

static double seconds_on(clockid_t clock) {
  struct timespec time;
  must(clock_gettime(clock, &time), "clock_gettime");
  return time.tv_sec + time.tv_nsec / 1e9;
}

static void start_meter(pid_t server, double ramp, double seconds) {
  if (clock_getcpuclockid(server, &meter.server) != 0) errx(1, "the server is gone");
  meter.start = (meter.now = seconds_on(CLOCK_MONOTONIC)) + ramp;
  meter.end = meter.start + seconds;
}

static int running(void) {
  meter.now = seconds_on(CLOCK_MONOTONIC);
  if (!meter.measuring && meter.now >= meter.start) {
    meter.measuring = 1;
    meter.messages = meter.lost = meter.samples = 0;
    meter.cpu = seconds_on(meter.server);
  }
  return meter.now < meter.end;
}

static inline void note_latency(double since) {
  if (meter.samples < kSamples) meter.latencies[meter.samples++] = seconds_on(CLOCK_MONOTONIC) - since;
}

static int ascending(const void* a, const void* b) {
  return (*(const float*)a > *(const float*)b) - (*(const float*)a < *(const float*)b);
}

static void report(void) {
  const double cpu = seconds_on(meter.server) - meter.cpu;
  qsort(meter.latencies, meter.samples, sizeof(float), ascending);
  printf("{\"messages\":%ld,\"lost\":%ld,\"seconds\":%f,\"cpu\":%f,\"p99\":%.9f}\n", meter.messages,
         meter.lost, meter.end - meter.start, cpu, meter.latencies[meter.samples * 99 / 100]);
  fflush(stdout);
}
