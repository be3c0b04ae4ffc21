/* Iterated local search for the symmetric TSP: 2-opt, kicked by double bridges.
 *
 *   ils INSTANCE KICKS SEED
 *
 * INSTANCE is a TSPLIB file with a FULL_MATRIX. The best tour goes to standard output, with cities
 * counted from 1, and the number of 2-opt moves to standard error.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int n;
static long long *matrix, moves;

#define D(a, b) matrix[(size_t)(a) * n + (b)]

static int load(const char *path) {
    FILE *in = fopen(path, "r");
    char line[256] = "";
    while (in && !strstr(line, "EDGE_WEIGHT_SECTION") && fgets(line, sizeof line, in)) {
        if (strstr(line, "ATSP")) return 0;
        sscanf(line, "DIMENSION: %d", &n);
    }
    if (!in || n < 4 || !(matrix = calloc((size_t)n * n, sizeof *matrix))) return 0;
    /* Weights below 2^40 leave room for the length of any tour. */
    for (size_t i = 0; i < (size_t)n * n; i++)
        if (fscanf(in, "%18lld", matrix + i) != 1 || llabs(matrix[i]) >> 40) return 0;
    return 1;
}

static void reverse(int *from, int *to) {
    for (; from < to; from++, to--) {
        int city = *from;
        *from = *to, *to = city;
    }
}

/* Reverses stretches of the tour while that shortens it, and returns its length. */
static long long two_opt(int *tour) {
    for (long long before = -1; before != moves;) {
        before = moves;
        for (int i = 0; i < n - 2; i++)
            for (int j = i + 2; j < n; j++) {
                int a = tour[i], b = tour[i + 1], c = tour[j], d = tour[j + 1 < n ? j + 1 : 0];
                if (D(a, c) + D(b, d) < D(a, b) + D(c, d)) reverse(tour + i + 1, tour + j), moves++;
            }
    }
    long long length = D(tour[n - 1], tour[0]);
    for (int i = 1; i < n; i++) length += D(tour[i - 1], tour[i]);
    return length;
}

/* Swaps two neighbouring stretches, which no single 2-opt move can undo. */
static void kick(int *tour) {
    int a = 1 + rand() % (n - 2), b = a + 1 + rand() % (n - a - 1), c = b + 1 + rand() % (n - b);
    reverse(tour + a, tour + b - 1);
    reverse(tour + b, tour + c - 1);
    reverse(tour + a, tour + c - 1);
}

int main(int count, char **words) {
    if (count != 4 || !load(words[1])) {
        fputs("usage: ils INSTANCE KICKS SEED, for a symmetric matrix of weights below 2^40\n", stderr);
        return 2;
    }
    srand(1 + atoi(words[3]));
    int *best = calloc(n, sizeof *best), *next = calloc(n, sizeof *next);
    for (int city = 0; city < n; city++) best[city] = city;
    long long record = two_opt(best);
    for (int left = atoi(words[2]); left > 0; left--) {
        kick(memcpy(next, best, n * sizeof *best));
        long long length = two_opt(next);
        if (length < record) record = length, memcpy(best, next, n * sizeof *best);
    }
    for (int i = 0; i < n; i++) printf("%d%c", best[i] + 1, i + 1 < n ? ' ' : '\n');
    fprintf(stderr, "moves: %lld\n", moves);
    return 0;
}
