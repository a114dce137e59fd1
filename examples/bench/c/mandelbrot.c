/* mandelbrot.ml in C. */
#include <stdio.h>
#include <stdlib.h>

enum { LIMIT = 200 };

static long escape_time(double c_re, double c_im) {
    double re = 0, im = 0;
    long steps = 0;
    while (steps < LIMIT && re * re + im * im <= 4) {
        double next_re = re * re - im * im + c_re;
        im = 2 * re * im + c_im;
        re = next_re;
        steps++;
    }
    return steps;
}

static double coordinate(double lo, double hi, long i, long n) { return lo + (hi - lo) * i / n; }

int main(int argc, char **argv) {
    if (argc < 2) return 1;
    long n = atol(argv[1]), inside = 0, hash = 0;
    for (long row = 0; row < n; row++) {
        double c_im = coordinate(-1.25, 1.25, row, n);
        for (long col = 0; col < n; col++) {
            long steps = escape_time(coordinate(-2, 0.5, col, n), c_im);
            inside += steps == LIMIT;
            hash = (hash * 31 + steps) % 1000000007;
        }
    }
    printf("%ld %ld\n", inside, hash);
}
