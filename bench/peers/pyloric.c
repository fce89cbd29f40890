/* The pyloric motif of O'Brien et al. on GSL's rk8pd, as its authors integrated it.
   Usage: pyloric TOLERANCE ROWS. Each line of ROWS holds a duration, a transient, theta_h and theta_k2 of AB, LP and PY,
   the reversal potentials of AB's two synapses, and the conductances from LP to PY and from PY to LP.
   Prints AB's mean period for each line. */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_odeiv2.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { AB, LP, PY, CELLS };
enum { V, H_NA, M_H, M_K2, S, STATES };

struct row { double theta_h[CELLS], theta_k2[CELLS], e_ab_lp, e_ab_py, g_lp_py, g_py_lp; };

static int rates(double t, const double y[], double dy[], void *parameters) {
    const struct row *p = parameters;
    const double chi = 30, *ab = y + AB * STATES, *lp = y + LP * STATES, *py = y + PY * STATES;
    const double synaptic[CELLS] = {
        0,
        50 * ab[S] * (lp[V] - p->e_ab_lp) + p->g_py_lp * py[S] * (lp[V] + 0.048),
        10 * ab[S] * (py[V] - p->e_ab_py) + p->g_lp_py * lp[S] * (py[V] + 0.048),
    };
    (void)t;
    for (int cell = 0; cell < CELLS; cell++) {
        const double *x = y + cell * STATES, v = x[V], m = 1 / (1 + exp(-150 * (v + 0.0305))), shifted = v + p->theta_h[cell];
        double *dx = dy + cell * STATES;
        dx[V] = -chi / 0.5 * (105 * m * m * m * x[H_NA] * (v - 0.045) + 30 * x[M_K2] * x[M_K2] * (v + 0.07)
                              + 4 * x[M_H] * x[M_H] * (v + 0.021) + 8 * (v + 0.046) + 0.006 + synaptic[cell]);
        dx[H_NA] = chi / 0.0405 * (1 / (1 + exp(500 * (v + 0.0325))) - x[H_NA]);
        dx[M_H] = chi / 0.1 * (1 / (1 + 2 * exp(180 * shifted) + exp(500 * shifted)) - x[M_H]);
        dx[M_K2] = chi / 2 * (1 / (1 + exp(-83 * (v + p->theta_k2[cell]))) - x[M_K2]);
        dx[S] = chi / 0.015 * (1 / (1 + exp(-5000 * (v + 0.02))) - x[S]);
    }
    return GSL_SUCCESS;
}

static double period(struct row *row, double duration, double transient, double tolerance) {
    const double threshold = -0.02, gap = 0.05;
    gsl_odeiv2_system system = {rates, NULL, CELLS * STATES, row};
    gsl_odeiv2_driver *solver = gsl_odeiv2_driver_alloc_y_new(&system, gsl_odeiv2_step_rk8pd, 1e-6, tolerance, tolerance);
    double y[CELLS * STATES], t = 0, step = 1e-6, last_spike = -INFINITY, first_onset = 0, last_onset = 0;
    int onsets = 0;
    for (int i = 0; i < CELLS * STATES; i++) y[i] = (double[]){-0.05, 0.99, 0.1, 0.05, 0}[i % STATES];

    while (t < duration) {
        const double before = t, v = y[V];
        if (gsl_odeiv2_evolve_apply(solver->e, solver->c, solver->s, &system, &t, duration, &step, y) != GSL_SUCCESS) exit(1);
        if (!(v < threshold && y[V] >= threshold)) continue;
        const double spike = before + (t - before) * (threshold - v) / (y[V] - v);
        if (spike - last_spike > gap && spike > transient) {
            if (onsets++ == 0) first_onset = spike;
            last_onset = spike;
        }
        last_spike = spike;
    }
    gsl_odeiv2_driver_free(solver);
    return (last_onset - first_onset) / (onsets - 1);
}

int main(int count, char **arguments) {
    FILE *rows = count == 3 ? fopen(arguments[2], "r") : NULL;
    if (!rows) return 2;
    struct row r;
    double duration, transient;
    while (fscanf(rows, "%lf %lf %lf %lf %lf %lf %lf %lf %lf %lf %lf %lf", &duration, &transient, &r.theta_h[AB], &r.theta_h[LP],
                  &r.theta_h[PY], &r.theta_k2[AB], &r.theta_k2[LP], &r.theta_k2[PY], &r.e_ab_lp, &r.e_ab_py, &r.g_lp_py,
                  &r.g_py_lp) == 12) {
        printf("%.17g\n", period(&r, duration, transient, atof(arguments[1])));
    }
    return 0;
}
