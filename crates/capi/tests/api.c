/* Calls every function, rightly and wrongly. Arguments: a sound store, and one with eight-4-4 damaged. */
#undef NDEBUG
#include <assert.h>
#include <pdbforge.h>
#include <string.h>

#define OK(call) assert((call) == PDBFORGE_OK)
#define FAILS(call, code, words) assert((call) == PDBFORGE_ERROR_##code && strstr(pdbforge_last_error(), words))

static const char *store;
static const uint8_t *bytes;
static size_t length;
static uint32_t value;

static void opening(const char *damaged) {
    PdbforgeDatabase *database;
    FAILS(pdbforge_open(NULL, "eight-4-4", 0, &database), ARGUMENT, "`store`");
    FAILS(pdbforge_open(store, NULL, 0, &database), ARGUMENT, "`reference`");
    FAILS(pdbforge_open(store, "eight-4-4", 0, NULL), ARGUMENT, "`database`");
    FAILS(pdbforge_open(store, "eight-4-4", 64, &database), ARGUMENT, "flags");
    FAILS(pdbforge_open(store, "\xff", 0, &database), ARGUMENT, "UTF-8");
    FAILS(pdbforge_open(store, "nine", 0, &database), REFERENCE, "nine");
    FAILS(pdbforge_open(damaged, "eight-4-4", 0, &database), DAMAGED, ".zst");
    assert(!database && !pdbforge_id(NULL) && !pdbforge_kind(NULL) && !pdbforge_table_count(NULL));
    assert(!pdbforge_is_consistent(NULL));
    pdbforge_close(NULL);
}

static void tiles(void) {
    PdbforgeDatabase *database;
    PdbforgeTracker *tracker;
    const uint8_t board[] = {1, 2, 0, 3, 4, 5, 6, 7, 8}, twice[] = {1, 1, 0, 3, 4, 5, 6, 7, 8}, cells[] = {0, 1, 3, 4};
    uint32_t next[4];
    OK(pdbforge_open(store, "eight-4-4", PDBFORGE_IN_MEMORY, &database));
    assert(strlen(pdbforge_id(database)) == 64 && !strcmp(pdbforge_kind(database), "tiles"));
    OK(pdbforge_estimate(database, board, 9, &value));
    assert(value == 2);
    FAILS(pdbforge_estimate(NULL, board, 9, &value), ARGUMENT, "`database`");
    FAILS(pdbforge_estimate(database, NULL, 9, &value), ARGUMENT, "`state`");
    FAILS(pdbforge_estimate(database, board, 9, NULL), ARGUMENT, "`estimate`");
    FAILS(pdbforge_estimate(database, board, (size_t)-1, &value), ARGUMENT, "needs 9 bytes");
    FAILS(pdbforge_estimate(database, twice, 9, &value), STATE, "tile 1 stands twice");

    const uint8_t boards[] = {1, 2, 0, 3, 4, 5, 6, 7, 8, 0, 1, 2, 3, 4, 5, 6, 7, 8, 1, 1, 0, 3, 4, 5, 6, 7, 8};
    uint32_t values[3];
    OK(pdbforge_estimate_many(database, boards, 18, 2, values));
    assert(values[0] == 2 && values[1] == 0);
    OK(pdbforge_estimate_many(database, boards, 0, 0, values));
    FAILS(pdbforge_estimate_many(database, boards, 27, 3, values), STATE, "state 2: ");
    FAILS(pdbforge_estimate_many(database, boards, 27, 2, values), ARGUMENT, "needs 18 bytes");
    FAILS(pdbforge_estimate_many(database, boards, 27, (size_t)-1, values), ARGUMENT, "cannot be in memory");
    FAILS(pdbforge_estimate_many(database, boards, 18, 2, NULL), ARGUMENT, "`estimates`");

    OK(pdbforge_tiles_group(database, 0, &bytes, &length));
    assert(length == 4 && !memcmp(bytes, "\1\2\3\4", 4) && pdbforge_table_count(database) == 2);
    OK(pdbforge_tiles_cost(database, 0, cells, 4, 2, &value));
    assert(value == 2);
    FAILS(pdbforge_tiles_cost(database, 2, cells, 4, 2, &value), ARGUMENT, "no group 2");
    FAILS(pdbforge_tiles_cost(database, 0, cells, 4, 200, &value), STATE, "cell 200");
    FAILS(pdbforge_tiles_cost(database, 0, twice, 4, 2, &value), STATE, "one cell");

    FAILS(pdbforge_tracker_new(database, twice, 9, &tracker), STATE, "twice");
    FAILS(pdbforge_tracker_new(database, board, 8, &tracker), ARGUMENT, "has 8");
    FAILS(pdbforge_tracker_peek(tracker, 0, next), ARGUMENT, "`tracker`");
    FAILS(pdbforge_tracker_slide(NULL, 0), ARGUMENT, "`tracker`");
    FAILS(pdbforge_tracker_undo(NULL), ARGUMENT, "`tracker`");
    assert(pdbforge_tracker_value(NULL) == PDBFORGE_NONE && !pdbforge_tracker_board(NULL));
    OK(pdbforge_tracker_new(database, board, 9, &tracker));
    pdbforge_close(database);
    FAILS(pdbforge_tracker_peek(tracker, 0, NULL), ARGUMENT, "`estimates`");
    OK(pdbforge_tracker_peek(tracker, PDBFORGE_DOWN, next));
    assert(next[PDBFORGE_LEFT] == 1 && (next[0] & next[2] & next[3]) == PDBFORGE_NONE);
    FAILS(pdbforge_tracker_slide(tracker, PDBFORGE_UP), ARGUMENT, "off the board");
    FAILS(pdbforge_tracker_slide(tracker, 4), ARGUMENT, "no direction 4");
    OK(pdbforge_tracker_slide(tracker, PDBFORGE_LEFT));
    assert(pdbforge_tracker_value(tracker) == 1 && pdbforge_tracker_board(tracker)[1] == 0);
    OK(pdbforge_tracker_undo(tracker));
    OK(pdbforge_tracker_undo(tracker));
    assert(!memcmp(pdbforge_tracker_board(tracker), board, 9));
    pdbforge_tracker_free(tracker);
    pdbforge_tracker_free(NULL);
}

static void hanoi(void) {
    PdbforgeDatabase *database;
    OK(pdbforge_open(store, "hanoi-4-2", PDBFORGE_IN_MEMORY, &database));
    OK(pdbforge_estimate(database, (const uint8_t *)"\1\1\1\1\1\1", 6, &value));
    assert(value == 12 && pdbforge_is_consistent(database));
    OK(pdbforge_table(database, 0, &bytes, &length, &value));
    assert(length == 128 && value == 4 && bytes[0x55 / 2] >> 4 == 9);
    FAILS(pdbforge_table(database, 2, &bytes, &length, &value), ARGUMENT, "no table 2");
    FAILS(pdbforge_tiles_size(database, &length, &length), WRONG_KIND, "hanoi");
    pdbforge_close(database);
}

static void vertex_cover(void) {
    PdbforgeDatabase *database;
    const char *name;
    const uint32_t *neighbours;
    OK(pdbforge_open(store, "cover-dynamic", PDBFORGE_IN_MEMORY, &database));
    OK(pdbforge_estimate(database, (const uint8_t *)"\1\1\1\1\1\1", 6, &value));
    OK(pdbforge_vertex(database, 5, &name, &neighbours, &length));
    assert(value == 4 && !strcmp(name, "6") && length == 1 && neighbours[0] == 4);
    FAILS(pdbforge_vertex(database, 6, &name, &neighbours, &length), ARGUMENT, "no vertex 6");
    pdbforge_close(database);
}

static void permutation(void) {
    PdbforgeDatabase *database;
    const char *name;
    uint8_t state[4];
    OK(pdbforge_open(store, "burnt-pancakes", PDBFORGE_IN_MEMORY, &database));
    OK(pdbforge_goal(database, &bytes, &length));
    memcpy(state, bytes, sizeof state);
    OK(pdbforge_move_name(database, 1, &name));
    OK(pdbforge_apply(database, name, state, length));
    OK(pdbforge_estimate(database, state, length, &value));
    assert(value == 1 && pdbforge_move_count(database) == 4 && !memcmp(state, "\3\1\4\6", 4));
    FAILS(pdbforge_apply(database, "f9", state, length), STATE, "no move");
    FAILS(pdbforge_apply(database, "f1", NULL, length), ARGUMENT, "`state`");
    pdbforge_close(database);
}

static void searching(void) {
    PdbforgeDatabase *database;
    PdbforgeToward *toward;
    const char *name;
    uint8_t boards[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 1, 2, 3, 4, 5, 6, 7, 8, 0}, children[4 * 9];
    uint32_t parents[4], moves[4], costs[3024], values[4];
    PdbforgeSuccessors room = {3, children, parents, moves, NULL};
    size_t count;
    OK(pdbforge_open(store, "eight-4-4", PDBFORGE_IN_MEMORY, &database));
    OK(pdbforge_moves(database, &count));
    OK(pdbforge_move_name(database, 3, &name));
    assert(count == 4 && !strcmp(name, "blank-down") && pdbforge_move_count(database) == 0);

    FAILS(pdbforge_successors(database, boards, 18, 2, &room, &count), ARGUMENT, "4 successors, and room for 3");
    FAILS(pdbforge_successors(database, boards, 18, 2, NULL, &count), ARGUMENT, "`successors`");
    FAILS(pdbforge_successors(database, boards + 1, 9, 1, &room, &count), STATE, "state 0: tile 1 stands twice");
    room.capacity = 4;
    OK(pdbforge_successors(database, boards, 18, 2, &room, &count));
    assert(count == 4 && parents[1] == 0 && parents[2] == 1 && moves[1] == 3 && moves[2] == 0);
    FAILS(pdbforge_apply_many(database, NULL, boards, 18, 2), ARGUMENT, "`moves`");
    FAILS(pdbforge_apply_many(database, moves + 2, boards, 18, 2), STATE, "state 0: the state does not allow move 0");

    OK(pdbforge_toward_new(database, boards + 9, 9, &toward));
    OK(pdbforge_apply_many(database, moves + 1, boards, 18, 2));
    assert(!memcmp(boards, children + 9, 18));
    OK(pdbforge_group_values(database, boards, 9, 1, values));
    assert(values[0] == 1 && values[1] == 0);
    OK(pdbforge_costs(database, 0, NULL, 0, &count));
    FAILS(pdbforge_costs(database, 0, costs, count - 1, &count), ARGUMENT, "room for");
    FAILS(pdbforge_costs(database, 2, costs, 3024, &count), ARGUMENT, "no table 2");
    OK(pdbforge_costs(database, 0, costs, 3024, &count));
    /* Tiles 1 to 4 are at home on the cells 1 to 4, each of which has one free cell below it. */
    assert(count == 3024 && costs[((1 * 8 + 1) * 7 + 1) * 6 + 1] == 0 && costs[0] > 0);
    pdbforge_close(database);

    OK(pdbforge_toward_estimate_many(toward, children + 18, 18, 2, values));
    assert(values[0] == 1 && values[1] == 1);
    OK(pdbforge_toward_group_values(toward, children + 18, 18, 2, values));
    assert(values[0] + values[1] == 1 && values[2] + values[3] == 1);
    FAILS(pdbforge_toward_estimate_many(NULL, children, 9, 1, values), ARGUMENT, "`toward`");
    pdbforge_toward_free(toward);

    OK(pdbforge_open(store, "eight-4-4", PDBFORGE_IN_MEMORY, &database));
    FAILS(pdbforge_toward_new(database, children, 9, &toward), WRONG_KIND, "cannot serve this goal");
    assert(!toward);
    pdbforge_toward_free(NULL);
    pdbforge_close(database);
}

int main(int argc, char **argv) {
    assert(argc == 3 && !*pdbforge_last_error());
    store = argv[1];
    opening(argv[2]);
    tiles();
    hanoi();
    vertex_cover();
    permutation();
    searching();
    return 0;
}
