/* The fast subsystem of the swim interneuron in plain C on GSL: the baseline for a slow-fast dissection.
 * Usage: swim_gsl rkck|rk8pd TOLERANCE GRID STRIDE
 * Runs every STRIDE-th point of a grid over calcium 0.1 to 1.6 and x 0 to 1. Like Ganglion, it stops each as soon as it rests
 * or repeats a spike. Prints: index, spike rate, mean voltage, mean rates of calcium and x. */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { Size = 6 }; /* v, h, n, and the integrals of v and of the two slow rates */
static const double Threshold = -20, Scale[3] = {64, 1, 1};

static int fast(double t, const double y[], double rate[], void *slow)
{
    double ca = ((double *)slow)[0], x = ((double *)slow)[1], v = y[0], h = y[1], n = y[2], s = (127 * v + 8265) / 105;
    double opening = 0.1 * (50 - s) / (exp((50 - s) / 10) - 1), m = opening / (opening + 4 * exp((25 - s) / 18));
    double e = exp((55 - s) / 10);
    rate[0] = -(4 * m * m * m * h + 0.01 * x) * (v - 30) - (0.3 * n * n * n * n + 0.03 * ca / (0.5 + ca)) * (v + 75) - 0.003 * (v + 40);
    rate[1] = (0.07 * exp((25 - s) / 20) * (1 - h) - h / (1 + e)) / 12.5;
    rate[2] = (0.01 * (55 - s) / (e - 1) * (1 - n) - 0.125 * exp((45 - s) / 80) * n) / 12.5;
    rate[3] = v;
    rate[4] = 0.0003 * (0.0085 * x * (140 - v) - ca);
    rate[5] = (1 / (1 + exp(-0.15 * (v + 50))) - x) / 100;
    return GSL_SUCCESS;
}

static double distance(const double *a, const double *b)
{
    double largest = 0;
    for (int i = 0; i < 3; i++) largest = fmax(largest, fabs(a[i] - b[i]) / Scale[i]);
    return largest;
}

/* Moves a state just past the threshold back onto it, by Newton's method with midpoint steps. */
static double retreat(double y[], double t, double *slow)
{
    for (int pass = 0; pass < 3; pass++) {
        double rate[Size], middle[Size];
        fast(t, y, rate, slow);
        double step = (Threshold - y[0]) / rate[0];
        for (int i = 0; i < Size; i++) middle[i] = y[i] + step / 2 * rate[i];
        fast(t, middle, rate, slow);
        for (int i = 0; i < Size; i++) y[i] += step * rate[i];
        t += step;
    }
    return t;
}

static void settle(gsl_odeiv2_driver *driver, double *slow, double closeness, double result[4])
{
    double y[Size] = {28, 0.3, 0.25, 1000, 1, 1}, before[Size], spike[Size], now[Size];
    double t = 0, step = 0.1, spiked = -1, window = 20, change = 0;
    memcpy(before, y, sizeof y);
    gsl_odeiv2_driver_reset(driver);
    for (;;) {
        double v = y[0];
        gsl_odeiv2_evolve_apply(driver->e, driver->c, driver->s, driver->sys, &t, window, &step, y);
        if (v < Threshold && y[0] >= Threshold) {
            memcpy(now, y, sizeof y);
            double time = retreat(now, t, slow);
            if (spiked >= 0 && distance(now, spike) < closeness) {
                result[0] = 1 / (time - spiked);
                for (int i = 1; i < 4; i++) result[i] = (now[2 + i] - spike[2 + i]) * result[0];
                return;
            }
            memcpy(spike, now, sizeof y);
            spiked = time;
        }
        if (t < window) continue;
        double moved = distance(y, before);
        if ((moved < closeness && moved < change && spiked < t / 2) || t > 1e6) break;
        memcpy(before, y, sizeof y);
        change = moved;
        window *= 2;
    }
    fast(t, y, now, slow);
    result[0] = 0;
    memcpy(result + 1, now + 3, 3 * sizeof *now);
}

int main(int count, char **arguments)
{
    if (count != 5) return 2;
    double tolerance = atof(arguments[2]), slow[2], result[4];
    int grid = atoi(arguments[3]), stride = atoi(arguments[4]), exact = strcmp(arguments[1], "rk8pd") == 0;
    gsl_odeiv2_system system = {fast, NULL, Size, slow};
    gsl_odeiv2_driver *driver =
        gsl_odeiv2_driver_alloc_y_new(&system, exact ? gsl_odeiv2_step_rk8pd : gsl_odeiv2_step_rkck, 0.1, tolerance / 100, tolerance);
    for (int index = 0; index < grid * grid; index += stride) {
        slow[0] = 0.1 + 1.5 * (index / grid) / (grid - 1);
        slow[1] = (double)(index % grid) / (grid - 1);
        settle(driver, slow, exact ? 1e-5 : 3e-4, result);
        printf("%d %.12g %.12g %.12g %.12g\n", index, result[0], result[1], result[2], result[3]);
    }
    gsl_odeiv2_driver_free(driver);
    return 0;
}
