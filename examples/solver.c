/*
 * An optimal sliding-tile solver, in C99 or C++.
 *
 *     cc -O2 examples/solver.c $(pkg-config --cflags --libs pdbforge) -o solver
 *     echo 8 7 6 0 4 1 2 5 3 | ./solver artifacts eight-4-4
 */
#include <pdbforge.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const uint8_t *goal;
static size_t cells;

static void check(PdbforgeStatus status) {
    if (status != PDBFORGE_OK) {
        fprintf(stderr, "error: %s\n", pdbforge_last_error());
        exit(1);
    }
}

/* Looks for the goal within `budget` more moves, and leaves the blank's moves to it in `path`. */
static bool search(PdbforgeTracker *tracker, uint32_t budget, uint32_t back, char *path) {
    uint32_t estimates[4];
    if (budget == 0) {
        *path = '\0';
        return memcmp(pdbforge_tracker_board(tracker), goal, cells) == 0;
    }
    check(pdbforge_tracker_peek(tracker, back, estimates));
    for (uint32_t direction = 0; direction < 4; direction++) {
        if (estimates[direction] < budget) {
            check(pdbforge_tracker_slide(tracker, direction));
            *path = "ULRD"[direction];
            if (search(tracker, budget - 1, 3 - direction, path + 1)) return true;
            check(pdbforge_tracker_undo(tracker));
        }
    }
    return false;
}

static uint32_t blank_colour(const uint8_t *board, size_t width) {
    size_t cell = (size_t)((const uint8_t *)memchr(board, 0, cells) - board);
    return (uint32_t)(cell / width + cell % width) % 2;
}

int main(int argc, char **argv) {
    PdbforgeDatabase *database;
    PdbforgeTracker *tracker;
    size_t width, height, read = 0;
    uint8_t board[64];
    char path[1024];
    if (argc != 3) {
        fputs("usage: solver STORE NAME < BOARDS\n", stderr);
        return 2;
    }
    check(pdbforge_open(argv[1], argv[2], 0, &database));
    check(pdbforge_tiles_size(database, &width, &height));
    check(pdbforge_goal(database, &goal, &cells));

    while (scanf("%hhu", &board[read]) == 1) {
        if (++read < cells) continue;
        read = 0;
        check(pdbforge_tracker_new(database, board, cells, &tracker));
        /* Each move changes the chessboard colour of the blank's cell. */
        uint32_t bound = pdbforge_tracker_value(tracker);
        bound += (bound + blank_colour(board, width) + blank_colour(goal, width)) % 2;
        while (!search(tracker, bound, PDBFORGE_NONE, path)) bound += 2;
        printf("%u moves: %s\n", (unsigned)bound, path);
        pdbforge_tracker_free(tracker);
    }
    pdbforge_close(database);
    if (read != 0 || !feof(stdin)) {
        fprintf(stderr, "error: a board is %zu numbers\n", cells);
        return 2;
    }
    return 0;
}
