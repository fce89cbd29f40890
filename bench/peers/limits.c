/* Prints the nanoseconds that a vector multiply-add and a vector division take when none waits for another.
 * Compile with -DNUMBER=double or float, and -DBYTES=16, 32 or 64. */
#include <stdio.h>
#include <time.h>

typedef NUMBER wide __attribute__((vector_size(BYTES)));
enum { CHAINS = 12, LENGTH = 5000, BURSTS = 500 };
static volatile wide kept;

static double now(void)
{
    struct timespec t;
    clock_gettime(CLOCK_MONOTONIC, &t);
    return t.tv_sec * 1e9 + t.tv_nsec;
}

static inline __attribute__((always_inline)) double fastest(int divides)
{
    double best = 1e99;
    for (int burst = 0; burst < BURSTS; burst++) {
        double start = now();
        wide x[CHAINS], a = kept * 0 + (NUMBER)1.0000001;
        for (int i = 0; i < CHAINS; i++) x[i] = a + (NUMBER)i;
        for (int n = 0; n < LENGTH; n++)
            for (int i = 0; i < CHAINS; i++) x[i] = divides ? x[i] / a : x[i] * a + a;
        for (int i = 0; i < CHAINS; i++) kept = x[i];
        double time = (now() - start) / (CHAINS * LENGTH);
        if (time < best) best = time;
    }
    return best;
}

int main(void)
{
    printf("%g %g\n", fastest(0), fastest(1));
    return 0;
}
