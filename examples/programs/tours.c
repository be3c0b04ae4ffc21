/* Two TSP solvers for TSPLIB files with a FULL_MATRIX, in 64-bit integers.
 *
 *   tours exact INSTANCE SOLUTION   the Held-Karp dynamic program; writes to SOLUTION
 *   tours greedy SEED               nearest neighbour from a seeded start; reads standard input
 *                                   and writes standard output
 *
 * An answer is a line "VALUE v", and then the cities, counted from 1.
 */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_CITIES = 1000, MOST_EXACT = 24 };
/* No sum of MOST_CITIES such weights overflows. */
static const long long HEAVIEST = 1LL << 52;

static int n, tour[MOST_CITIES];
static long long weight[MOST_CITIES][MOST_CITIES];

static void fail(const char *why) {
    fprintf(stderr, "tours: %s\n", why);
    exit(1);
}

static void read_instance(FILE *file) {
    char word[64] = "";
    if (!file) fail(strerror(errno));
    while (strcmp(word, "EDGE_WEIGHT_SECTION") != 0) {
        if (fscanf(file, "%63s", word) != 1) fail("there is no EDGE_WEIGHT_SECTION");
        if (strcmp(word, "DIMENSION:") == 0 && fscanf(file, "%d", &n) != 1) fail("bad DIMENSION");
    }
    if (n < 2 || n > MOST_CITIES) fail("give 2 to 1000 cities");
    for (int i = 0; i < n * n; i++) {
        if (fscanf(file, "%63s", word) != 1) fail("the matrix is cut short");
        long long w = strtoll(word, NULL, 10);
        if (w > HEAVIEST || w < -HEAVIEST) fail("a weight is beyond 2^52; try the solver shrink");
        weight[i / n][i % n] = w;
    }
}

/* The path from the last city through `set` that ends at `end` has the length best[set * m + end].
 * Returns the city of `set` from which `next` is reached most cheaply. */
static int best_end(const long long *best, size_t set, int next) {
    int m = n - 1, choice = -1;
    const long long *row = best + set * m;
    for (int end = 0; end < m; end++)
        if (set >> end & 1)
            if (choice < 0 || row[end] + weight[end][next] < row[choice] + weight[choice][next])
                choice = end;
    return choice;
}

static void held_karp(void) {
    if (n > MOST_EXACT) fail("exact takes up to 24 cities");
    int m = n - 1;
    size_t all = ((size_t)1 << m) - 1;
    long long *best = malloc((all + 1) * m * sizeof *best);
    if (!best) fail("out of memory");
    for (size_t set = 1; set <= all; set++)
        for (int end = 0; end < m; end++) {
            if (!(set >> end & 1)) continue;
            size_t rest = set ^ (size_t)1 << end;
            int before = rest ? best_end(best, rest, end) : m;
            best[set * m + end] = (rest ? best[rest * m + before] : 0) + weight[before][end];
        }
    tour[m] = m;
    for (int place = m - 1; place >= 0; place--) {
        tour[place] = best_end(best, all, tour[place + 1]);
        all ^= (size_t)1 << tour[place];
    }
    free(best);
}

static void nearest_neighbour(unsigned long seed) {
    for (int place = 0; place < n; place++) tour[place] = (place + seed) % n;
    for (int place = 1; place < n; place++)
        for (int other = place + 1; other < n; other++) {
            const long long *from = weight[tour[place - 1]];
            if (from[tour[other]] < from[tour[place]]) {
                int nearer = tour[other];
                tour[other] = tour[place];
                tour[place] = nearer;
            }
        }
}

static void write_tour(FILE *file) {
    long long length = 0;
    if (!file) fail(strerror(errno));
    for (int place = 0; place < n; place++) length += weight[tour[place]][tour[(place + 1) % n]];
    fprintf(file, "VALUE %lld\n", length);
    for (int place = 0; place < n; place++) fprintf(file, "%d\n", tour[place] + 1);
    if (fclose(file) != 0) fail(strerror(errno));
}

int main(int count, char **words) {
    if (count == 4 && strcmp(words[1], "exact") == 0) {
        read_instance(fopen(words[2], "r"));
        held_karp();
        write_tour(fopen(words[3], "w"));
    } else if (count == 3 && strcmp(words[1], "greedy") == 0) {
        read_instance(stdin);
        nearest_neighbour(strtoul(words[2], NULL, 10));
        write_tour(stdout);
    } else {
        fail("usage: tours exact INSTANCE SOLUTION, or tours greedy SEED");
    }
    return 0;
}
