/* Usage: work STEPS LINES < INSTANCE

   Takes STEPS * 2^n steps on a TSPLIB instance of n cities, and logs LINES lines. All weights
   are 1, so every tour is optimal. */

#include <stdio.h>
#include <stdlib.h>

int main(int count, char **arguments) {
    char line[256];
    int n = 0;
    while (fgets(line, sizeof line, stdin) && sscanf(line, "DIMENSION : %d", &n) != 1) {
    }
    if (count != 3 || n == 0) {
        return 1;
    }
    unsigned long state = 1;
    for (long step = atol(arguments[1]) << n; step > 0; step--) {
        state = state * state + 12345;
    }
    for (long number = atol(arguments[2]); number > 0; number--) {
        fprintf(stderr, "iteration %ld cost 123456 temperature 0.5 accepted yes\n", number);
    }
    fprintf(stderr, "%lu moves\n", state % 1000);
    for (int city = 1; city <= n; city++) {
        printf("%d\n", city);
    }
    return 0;
}
