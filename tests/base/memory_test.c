#include "xpath/base/buffer.h"
#include "xpath/base/map.h"

#include <criterion/criterion.h>

static void count_release(void *counter)
{
    ++*(int *)counter;
}

static void ask_too_much(void *arena)
{
    xpi_alloc(arena, SIZE_MAX / 2, 4);
}

Test(arena, exhaustion_returns_to_the_trap_and_cleanups_still_run)
{
    xpi_trap trap = {0};
    xpi_arena arena;
    xpi_arena_init(&arena, &trap);
    int released = 0;
    xpi_arena *child = xpi_arena_child(&arena);
    xpi_arena_defer(child, count_release, &released);
    cr_assert_not(xpi_trap_run(&trap, ask_too_much, child));
    cr_assert_eq(released, 0);
    xpi_arena_destroy(&arena);
    cr_assert_eq(released, 1);
}

Test(arena, rewinding_keeps_what_came_before_the_mark)
{
    xpi_arena arena;
    xpi_arena_init(&arena, NULL);
    int released = 0;
    const char *kept = xpi_copy_string(&arena, "kept");
    xpi_arena_defer(&arena, count_release, &released);
    xpi_arena_mark mark = xpi_arena_save(&arena);
    for (int round = 1; round <= 3; round++) {
        xpi_arena_defer(&arena, count_release, &released);
        for (size_t size = 1; size < 300000; size *= 3)
            memset(xpi_alloc_raw(&arena, size), 'x', size);
        xpi_arena_rewind(&arena, mark);
        cr_assert_eq(released, round);
    }
    cr_assert_str_eq(kept, "kept");
    xpi_arena_destroy(&arena);
}

Test(map, numbers_keys_in_order_of_insertion)
{
    xpi_arena arena;
    xpi_arena_init(&arena, NULL);
    xpi_map map = {0};
    for (size_t i = 0; i < 2000; i++) {
        const char *key = xpi_format(&arena, "%0*zu", (int)(i % 1000 % 90), i % 1000);
        cr_assert_eq(xpi_map_intern(&arena, &map, key, strlen(key)), i % 1000);
    }
    cr_assert_null(xpi_map_find(&map, "", 0));
    xpi_arena_destroy(&arena);
}
