/* The three-cell leech motif in plain C on GSL: the baseline for a phase-lag map.
 * Usage: leech_gsl rkck|rk8pd TOLERANCE GRID CYCLES STRIDE
 * Follows every STRIDE-th start of the grid and prints: initial lags, final lags, evaluations. */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const double Onset = -0.04, Period = 10.455926;
static const double AtOnset[3] = {-0.04, 0.9878587893, 0.0206669430};
static long evaluations;

static int motif(double t, const double y[], double rate[], void *conductance)
{
    double g = *(double *)conductance, release[3];
    for (int i = 0; i < 3; i++) release[i] = 1 / (1 + exp(-1000 * (y[3 * i] + 0.03)));
    for (int i = 0; i < 3; i++) {
        double v = y[3 * i], h = y[3 * i + 1], m = y[3 * i + 2], n = 1 / (1 + exp(-150 * (v + 0.0305)));
        double synaptic = g * (release[(i + 1) % 3] + release[(i + 2) % 3]) * (v + 0.0625);
        rate[3 * i] = -(160 * n * n * n * h * (v - 0.045) + 30 * m * m * (v + 0.07) + 8 * (v + 0.046) + 0.006 + synaptic) / 0.5;
        rate[3 * i + 1] = (1 / (1 + exp(500 * (v + 0.0325))) - h) / 0.0405;
        rate[3 * i + 2] = (1 / (1 + exp(-83 * (v + 0.018 - 0.021))) - m) / 0.9;
    }
    evaluations++;
    return GSL_SUCCESS;
}

/* An isolated cell's state when it lags by this share of a cycle. */
static void lagging(double lag, double cell[3])
{
    double none = 0, t = 0, y[9];
    gsl_odeiv2_system system = {motif, NULL, 9, &none};
    gsl_odeiv2_driver *driver = gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_rk8pd, 1e-4, 1e-10, 1e-10);
    for (int i = 0; i < 9; i++) y[i] = AtOnset[i % 3];
    gsl_odeiv2_driver_apply(driver, &t, (1 - lag) * Period, y);
    memcpy(cell, y, 3 * sizeof *y);
    gsl_odeiv2_driver_free(driver);
}

/* Where the cubic through a step's ends and slopes reaches the onset level, as a share of the step. */
static double crossing(double v0, double v1, double slope0, double slope1)
{
    double low = 0, high = 1, rise = v1 - v0;
    for (int i = 0; i < 30; i++) {
        double x = (low + high) / 2;
        double v = v0 + x * (rise + (1 - x) * ((1 - x) * (slope0 - rise) - x * (slope1 - rise)));
        *(v < Onset ? &low : &high) = x;
    }
    return low;
}

static void follow(const gsl_odeiv2_step_type *method, double tolerance, int cycles, double y[9], double lags[2])
{
    double g = 5e-4, t = 0, h = 1e-4, before[9], rate0[9], rate1[9], reference = 0, first[3] = {0};
    gsl_odeiv2_system system = {motif, NULL, 9, &g};
    gsl_odeiv2_driver *d = gsl_odeiv2_driver_alloc_y_new(&system, method, h, tolerance, tolerance);
    for (int cycle = 0; cycle <= cycles;) {
        double from = t, onset[3];
        memcpy(before, y, sizeof before);
        if (gsl_odeiv2_evolve_apply(d->e, d->c, d->s, &system, &t, 1e99, &h, y) != GSL_SUCCESS) exit(1);
        for (int i = 0; i < 3; i++) {
            onset[i] = -1;
            if (before[3 * i] >= Onset || y[3 * i] < Onset) continue;
            motif(from, before, rate0, &g);
            motif(t, y, rate1, &g);
            onset[i] = from + (t - from) * crossing(before[3 * i], y[3 * i], (t - from) * rate0[3 * i], (t - from) * rate1[3 * i]);
        }
        if (onset[0] >= 0 && ++cycle == cycles) reference = onset[0];
        for (int i = 1; i < 3; i++)
            if (cycle >= cycles && first[i] == 0 && onset[i] >= reference) first[i] = onset[i];
        for (int i = 1; i < 3 && cycle > cycles; i++) lags[i - 1] = first[i] == 0 ? 0 : fmod((first[i] - reference) / (onset[0] - reference), 1);
    }
    gsl_odeiv2_driver_free(d);
}

int main(int count, char **words)
{
    if (count != 6) return 2;
    const gsl_odeiv2_step_type *method = strcmp(words[1], "rkck") == 0 ? gsl_odeiv2_step_rkck : gsl_odeiv2_step_rk8pd;
    int grid = atoi(words[3]);
    double second[grid][3], third[grid][3];
    for (int i = 0; i < grid; i++) {
        lagging((i + 0.25) / grid, second[i]);
        lagging((i + 0.75) / grid, third[i]);
    }
    for (int start = 0; start < grid * grid; start += atoi(words[5])) {
        int i = start / grid, j = start % grid;
        double y[9], lags[2];
        memcpy(y, AtOnset, sizeof AtOnset);
        memcpy(y + 3, second[i], sizeof AtOnset);
        memcpy(y + 6, third[j], sizeof AtOnset);
        evaluations = 0;
        follow(method, atof(words[2]), atoi(words[4]), y, lags);
        printf("%.6f %.6f %.9f %.9f %ld\n", (i + 0.25) / grid, (j + 0.75) / grid, lags[0], lags[1], evaluations);
    }
    return 0;
}
