/* meter FILE PROGRAM [ARGUMENT...] runs a program and writes its CPU seconds, wall seconds and peak megabytes to a file.
   It is a process of its own because a child inherits its parent's peak memory. */
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    return clock.tv_sec + 1e-9 * clock.tv_nsec;
}

static double seconds(struct timeval span) { return span.tv_sec + 1e-6 * span.tv_usec; }

int main(int argc, char **argv) {
    if (argc < 3) return 2;
    double start = now();
    pid_t child = fork();
    if (child == 0) {
        execvp(argv[2], argv + 2);
        perror(argv[2]);
        _exit(127);
    }
    int status;
    struct rusage usage;
    if (child < 0 || wait4(child, &status, 0, &usage) < 0) return 126;
    double wall = now() - start;
#ifdef __APPLE__
    double megabytes = usage.ru_maxrss / 1e6;
#else
    double megabytes = usage.ru_maxrss * 1024 / 1e6;
#endif
    FILE *reading = fopen(argv[1], "w");
    if (!reading) return 126;
    fprintf(reading, "%.6f %.6f %.1f", seconds(usage.ru_utime) + seconds(usage.ru_stime), wall, megabytes);
    fclose(reading);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
