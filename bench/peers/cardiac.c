// The cardiac ganglion population, screening included: RK4 at 1 ms for 20 s, measured over the last 10 s.
// The compiler vectorises the loops over a batch (with -ffast-math, exp too), and one exponential serves each voltage.
// Usage: cardiac NETWORKS. Prints a CSV table of the networks that are kept.
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BATCH = 64, STEPS = 20000, TRANSIENT = 10000 };

typedef struct { double ca, k, leak; } Cell;
typedef struct { double ca[BATCH], k[BATCH], leak[BATCH], syn[BATCH]; } Cells;
typedef struct { double v[BATCH], w[BATCH]; } State;
typedef struct { int onsets; double first, last, above, above_at_last; } Bursts;

static double uniform(double low, double high) { return low + (high - low) * drand48(); }

static void rates(int cells, const Cells *restrict g, const double *restrict gap, const State *restrict x, State *restrict dx)
{
    double open[2][BATCH];
    for (int c = 0; c < cells; c++)
        for (int i = 0; i < BATCH; i++) {
            double v = x[c].v[i], w = x[c].w[i], e = exp(v * (1 / 30.0)), e4 = e * e * e * e, m = e4 / (1 + e4);
            dx[c].v[i] = -0.001 * (g[c].leak[i] * (v + 10) + g[c].ca[i] * m * (v - 100) + g[c].k[i] * w * (v + 80));
            dx[c].w[i] = 0.001 * (e + 1 / e) * (m - w);
            open[c][i] = e4 * e4 * e4;
        }
    for (int c = 0; cells == 2 && c < 2; c++)
        for (int i = 0; i < BATCH; i++) {
            double v = x[c].v[i], s = open[1 - c][i] / (1 + open[1 - c][i]);
            dx[c].v[i] -= 0.001 * (g[c].syn[i] * s * (v + 15) + gap[i] * (v - x[1 - c].v[i]));
        }
}

static void add(int cells, State *to, const State *x, double h, const State *restrict dx)
{
    for (int c = 0; c < cells; c++)
        for (int i = 0; i < BATCH; i++) {
            to[c].v[i] = x[c].v[i] + h * dx[c].v[i];
            to[c].w[i] = x[c].w[i] + h * dx[c].w[i];
        }
}

static void simulate(int cells, const Cells *g, const double *gap, Bursts bursts[2][BATCH], double *overlap)
{
    State x[2], next[2], stage[2], dx[2];
    memset(bursts, 0, 2 * sizeof *bursts);
    for (int i = 0; i < BATCH; i++) x[0].v[i] = x[1].v[i] = -40, x[0].w[i] = x[1].w[i] = overlap[i] = 0;
    for (int t = 0; t < STEPS; t++) {
        rates(cells, g, gap, x, dx), add(cells, next, x, 1 / 6.0, dx), add(cells, stage, x, 0.5, dx);
        rates(cells, g, gap, stage, dx), add(cells, next, next, 1 / 3.0, dx), add(cells, stage, x, 0.5, dx);
        rates(cells, g, gap, stage, dx), add(cells, next, next, 1 / 3.0, dx), add(cells, stage, x, 1, dx);
        rates(cells, g, gap, stage, dx), add(cells, next, next, 1 / 6.0, dx);
        for (int c = 0; t >= TRANSIENT && c < cells; c++)
            for (int i = 0; i < BATCH; i++) {
                double before = x[c].v[i], after = next[c].v[i];
                if (before * after >= 0) continue;
                Bursts *b = &bursts[c][i];
                double crossing = t + before / (before - after);
                if (after < 0) b->above += b->onsets ? crossing - b->last : 0;
                else b->first = b->onsets++ ? b->first : crossing, b->last = crossing, b->above_at_last = b->above;
            }
        for (int i = 0; t >= TRANSIENT && cells == 2 && i < BATCH; i++) overlap[i] += fmin(next[0].v[i], next[1].v[i]) > 0;
        memcpy(x, next, cells * sizeof *x);
    }
}

static double period(Bursts b) { return (b.last - b.first) / (b.onsets - 1); }

static double duty(Bursts b) { return b.above_at_last / (b.last - b.first); }

int main(int argc, char **argv)
{
    int networks = argc > 1 ? atoi(argv[1]) : 15000, found = 0;
    Cell *pool = malloc((2 * networks + 3 * BATCH) * sizeof *pool);
    Cells g[2];
    Bursts bursts[2][BATCH];
    double gap[BATCH], overlap[BATCH];
    srand48(1);
    while (found < 2 * (networks + BATCH)) {
        for (int i = 0; i < BATCH; i++) g->ca[i] = uniform(0, 100), g->k[i] = uniform(0, 100), g->leak[i] = uniform(1, 10);
        simulate(1, g, gap, bursts, overlap);
        for (int i = 0; i < BATCH; i++)
            if (bursts[0][i].onsets >= 3) pool[found++] = (Cell){g->ca[i], g->k[i], g->leak[i]};
    }

    puts("A.g_ca,A.g_k,A.g_leak,g_syn_a,B.g_ca,B.g_k,B.g_leak,g_syn_b,g_gap,A.period,A.duty_cycle");
    for (int start = 0; start < networks; start += BATCH) {
        for (int i = 0; i < BATCH; i++) {
            gap[i] = uniform(5, 40);
            for (int c = 0; c < 2; c++) {
                Cell cell = pool[2 * (start + i) + c];
                g[c].ca[i] = cell.ca, g[c].k[i] = cell.k, g[c].leak[i] = cell.leak, g[c].syn[i] = uniform(0, 50);
            }
        }
        simulate(2, g, gap, bursts, overlap);
        for (int i = 0; i < BATCH && start + i < networks; i++) {
            Bursts a = bursts[0][i], b = bursts[1][i];
            if (a.onsets < 3 || b.onsets < 3 || fabs(period(b) / period(a) - 1) > 0.01) continue;
            if (overlap[i] < 0.01 * (STEPS - TRANSIENT)) continue;
            for (int c = 0; c < 2; c++) printf("%.15g,%.15g,%.15g,%.15g,", g[c].ca[i], g[c].k[i], g[c].leak[i], g[c].syn[i]);
            printf("%.15g,%.12g,%.12g\n", gap[i], period(a), duty(a));
        }
    }
    free(pool);
    return 0;
}
