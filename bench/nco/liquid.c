// liquid-dsp's side of the benchmark; phasewheel.ts does the same work. Usage: liquid mix|steer|tone SAMPLES RUNS
// `mix` and `steer` print the nanoseconds a sample of the quickest run, and `tone` writes I/Q as 32-bit floats.
#include <complex.h>
#include <liquid/liquid.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static const double TURNS_PER_SAMPLE = 997.0 / 48000;

/** Keeps the compiler from dropping the samples. */
static volatile float sink;

static double nanoseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1e9 + now.tv_nsec;
}

static void steer(nco_crcf nco, const float *frequencies, int samples) {
  float sum = 0;
  for (int n = 0; n < samples; n++) {
    float sine, cosine;
    nco_crcf_set_frequency(nco, frequencies[n]);
    nco_crcf_sincos(nco, &sine, &cosine);
    nco_crcf_step(nco);
    sum += cosine + sine;
  }
  sink = sum;
}

int main(int count, char **arguments) {
  if (count != 4) return 2;
  const char *work = arguments[1];
  const int samples = atoi(arguments[2]), runs = atoi(arguments[3]);
  float complex *iq = malloc(samples * sizeof *iq);
  float *frequencies = malloc(samples * sizeof *frequencies);
  for (int n = 0; n < samples; n++) {
    iq[n] = 1;
    frequencies[n] = 2 * M_PI * TURNS_PER_SAMPLE * (1 + 0.01 * sin(n));
  }
  nco_crcf nco = nco_crcf_create(LIQUID_NCO);
  nco_crcf_set_frequency(nco, 2 * M_PI * TURNS_PER_SAMPLE);

  if (strcmp(work, "tone") == 0) {
    nco_crcf_mix_block_up(nco, iq, iq, samples);
    return fwrite(iq, sizeof *iq, samples, stdout) != (size_t)samples;
  }
  const int mixes = strcmp(work, "mix") == 0;
  double best = INFINITY;
  for (int run = 0; run < runs; run++) {
    const double start = nanoseconds();
    if (mixes) nco_crcf_mix_block_down(nco, iq, iq, samples);
    else steer(nco, frequencies, samples);
    best = fmin(best, nanoseconds() - start);
  }
  printf("%f\n", best / samples);
}
