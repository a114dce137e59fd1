/* sieve.ml in C. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const long MODULUS = 1000000007;

static bool *prime_flags(long limit) {
    bool *is_prime = memset(malloc(limit + 1), true, limit + 1);
    is_prime[0] = is_prime[1] = false;
    for (long p = 2; p * p <= limit; p++)
        if (is_prime[p])
            for (long multiple = p * p; multiple <= limit; multiple += p) is_prime[multiple] = false;
    return is_prime;
}

static long sum_of_totients(const bool *is_prime, long limit) {
    long *phi = malloc((limit + 1) * sizeof *phi), sum = 0;
    for (long i = 0; i <= limit; i++) phi[i] = i;
    for (long p = 2; p <= limit; p++)
        if (is_prime[p])
            for (long k = 1, last = limit / p; k <= last; k++) phi[k * p] -= phi[k * p] / p;
    for (long i = 0; i <= limit; i++) sum += phi[i];
    free(phi);
    return sum;
}

int main(int argc, char **argv) {
    if (argc < 2) return 1;
    long n = atol(argv[1]), count = 0, hash = 0;
    for (long limit = n; limit < n + 40; limit++) {
        bool *is_prime = prime_flags(limit);
        for (long i = 2; i <= limit; i++)
            if (is_prime[i]) {
                count++;
                hash = (hash * 31 + i) % MODULUS;
            }
        hash = (hash + sum_of_totients(is_prime, limit / 8)) % MODULUS;
        free(is_prime);
    }
    printf("%ld %ld\n", count, hash);
}
