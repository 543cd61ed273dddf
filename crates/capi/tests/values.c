/* Usage: values URL CACHE. Fetches each database that a line "NAME BYTE..." of the input names, and prints
 * the estimate of that state. A failure prints its status and ends the program. */
#include <pdbforge.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void check(PdbforgeStatus status) {
    if (status != PDBFORGE_OK) {
        fprintf(stderr, "status %d: %s\n", (int)status, pdbforge_last_error());
        exit(1);
    }
}

int main(int argc, char **argv) {
    static char line[1 << 16];
    static uint8_t state[1 << 15];
    if (argc != 3) return 2;
    while (fgets(line, sizeof line, stdin)) {
        PdbforgeDatabase *database;
        size_t length = 0;
        uint32_t estimate;
        char *word;
        check(pdbforge_fetch(argv[1], strtok(line, " \n"), argv[2], NULL, 0, &database));
        while ((word = strtok(NULL, " \n"))) state[length++] = (uint8_t)atoi(word);
        check(pdbforge_estimate(database, state, length, &estimate));
        printf("%u\n", (unsigned)estimate);
        pdbforge_close(database);
    }
    return 0;
}
