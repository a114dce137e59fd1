/* fib.ml in C. */
#include <stdio.h>
#include <stdlib.h>

static long fib(long k) { return k < 2 ? k : fib(k - 1) + fib(k - 2); }

int main(int argc, char **argv) {
    if (argc < 2) return 1;
    long n = atol(argv[1]), sum = 0;
    for (long k = 0; k <= n; k++) sum = (sum * 31 + fib(k)) % 1000000007;
    printf("%ld\n", sum);
}
