/*
 * An optimal bidirectional search, with a heuristic to each end, in C99 or C++. It serves a puzzle without costs whose
 * moves can be undone, and prints the distance of each state from the goal.
 *
 *     cc -O2 examples/bidirectional.c $(pkg-config --cflags --libs pdbforge) -o bidirectional
 *     echo 3 0 6 9 11 1 4 7 10 2 5 8 | ./bidirectional artifacts pancakes-12
 *
 * For each bound in turn, one breadth-first search goes halfway from the start and another halfway from the goal. Each
 * drops the states that cannot reach the other end within the bound. The first bound at which they meet is the distance.
 */
#include <pdbforge.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Some states, end to end, in ascending order and each once. */
typedef struct {
    uint8_t *states;
    size_t count;
} Level;

static PdbforgeDatabase *database;
static size_t width, moves;

static void check(PdbforgeStatus status) {
    if (status != PDBFORGE_OK) {
        fprintf(stderr, "error: %s\n", pdbforge_last_error());
        exit(1);
    }
}

static void *allocate(size_t bytes) {
    void *memory = malloc(bytes + 1);
    if (!memory) {
        fputs("error: out of memory\n", stderr);
        exit(1);
    }
    return memory;
}

static int compare(const void *one, const void *other) { return memcmp(one, other, width); }

/* The successors of a level's states that may be within `budget` moves of the other end. */
static Level next_level(Level level, const PdbforgeToward *other_end, uint32_t budget) {
    size_t capacity = level.count * moves, found;
    Level next = {(uint8_t *)allocate(capacity * width), 0};
    PdbforgeSuccessors room = {capacity, next.states, NULL, NULL, NULL};
    uint32_t *estimates = (uint32_t *)allocate(capacity * sizeof *estimates);
    check(pdbforge_successors(database, level.states, level.count * width, level.count, &room, &found));
    qsort(next.states, found, width, compare);
    check(pdbforge_toward_estimate_many(other_end, next.states, found * width, found, estimates));
    for (size_t number = 0; number < found; number++) {
        const uint8_t *state = next.states + number * width;
        bool is_repeated = next.count > 0 && compare(state, next.states + (next.count - 1) * width) == 0;
        if (estimates[number] <= budget && !is_repeated) memmove(next.states + next.count++ * width, state, width);
    }
    free(estimates);
    return next;
}

/* The states that `depth` moves make of one end, on the ways that may reach the other end in `bound` moves. */
static Level search(const uint8_t *end, const PdbforgeToward *other_end, uint32_t depth, uint32_t bound) {
    Level level = {(uint8_t *)memcpy(allocate(width), end, width), 1};
    for (uint32_t made = 1; made <= depth; made++) {
        Level next = next_level(level, other_end, bound - made);
        free(level.states);
        level = next;
    }
    return level;
}

static uint32_t distance(const uint8_t *start, const uint8_t *goal) {
    PdbforgeToward *to_goal, *to_start;
    uint32_t bound;
    check(pdbforge_toward_new(database, goal, width, &to_goal));
    check(pdbforge_toward_new(database, start, width, &to_start));
    check(pdbforge_toward_estimate_many(to_goal, start, width, 1, &bound));
    for (;; bound++) {
        Level forward = search(start, to_goal, bound - bound / 2, bound);
        Level backward = search(goal, to_start, bound / 2, bound);
        bool have_met = false;
        for (size_t number = 0; number < forward.count && !have_met; number++)
            have_met = bsearch(forward.states + number * width, backward.states, backward.count, width, compare);
        free(forward.states);
        free(backward.states);
        if (have_met) break;
    }
    pdbforge_toward_free(to_goal);
    pdbforge_toward_free(to_start);
    return bound;
}

int main(int argc, char **argv) {
    const uint8_t *goal;
    size_t read = 0;
    if (argc != 3) {
        fputs("usage: bidirectional STORE NAME < STATES\n", stderr);
        return 2;
    }
    check(pdbforge_open(argv[1], argv[2], 0, &database));
    check(pdbforge_goal(database, &goal, &width));
    check(pdbforge_moves(database, &moves));
    uint8_t *start = (uint8_t *)allocate(width);
    while (scanf("%hhu", &start[read]) == 1) {
        if (++read < width) continue;
        read = 0;
        printf("%u moves\n", (unsigned)distance(start, goal));
    }
    free(start);
    pdbforge_close(database);
    if (read != 0 || !feof(stdin)) {
        fprintf(stderr, "error: a state is %zu numbers\n", width);
        return 2;
    }
    return 0;
}
