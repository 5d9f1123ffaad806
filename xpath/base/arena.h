/* Region memory. Nothing is freed singly: an arena is rewound to a mark, or destroyed whole.
 *
 * Allocation never returns NULL. When memory runs out, control jumps to the innermost
 * xpi_trap_run() of the arena's trap. So whatever lives outside an arena (a FILE, a libxml2
 * parser, a solver) must be registered with xpi_arena_defer() as soon as it exists. */
#ifndef XPISECT_ARENA_H
#define XPISECT_ARENA_H
#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Where one thread's arenas go when memory runs out. Zero-initialise it. */
typedef struct {
    jmp_buf *target;
} xpi_trap;

/* Runs `work`, and returns false if it was abandoned for lack of memory. Calls may nest. */
bool xpi_trap_run(xpi_trap *trap, void (*work)(void *data), void *data);

typedef struct xpi_block xpi_block;
typedef struct xpi_cleanup xpi_cleanup;

typedef struct {
    char *next, *end; /* the free part of the newest block */
    xpi_block *blocks;
    xpi_block *spare; /* kept by a rewind, so that a loop of questions does not call malloc */
    xpi_cleanup *cleanups;
    xpi_trap *trap;
} xpi_arena;

typedef struct {
    char *next;
    xpi_block *blocks;
    xpi_cleanup *cleanups;
} xpi_arena_mark;

/* With no trap, or none running, exhaustion aborts; only tests leave it so. */
void xpi_arena_init(xpi_arena *arena, xpi_trap *trap);
void xpi_arena_destroy(xpi_arena *arena);

/* A second arena, for scratch work beside results. It dies when `parent` is rewound past it. */
xpi_arena *xpi_arena_child(xpi_arena *parent);

xpi_arena_mark xpi_arena_save(const xpi_arena *arena);
/* Runs the cleanups and frees the memory that came after `mark`. A vector, map or buffer that grew
 * since the mark is lost with it, even if it was begun before. */
void xpi_arena_rewind(xpi_arena *arena, xpi_arena_mark mark);
void xpi_arena_clear(xpi_arena *arena);

/* Calls `release(resource)` when the arena is rewound past this point, newest first. */
void xpi_arena_defer(xpi_arena *arena, void (*release)(void *resource), void *resource);

/* Reports exhaustion that was met elsewhere, as when a library returns NULL. */
_Noreturn void xpi_arena_exhausted(xpi_arena *arena);

enum {
    XPI_ALIGNMENT = 8
};

void *xpi_alloc_from_new_block(xpi_arena *arena, size_t size);

/* Uninitialised memory. */
static inline void *xpi_alloc_raw(xpi_arena *arena, size_t size)
{
#ifndef __SANITIZE_ADDRESS__ /* ASan sees an overrun only if each allocation is its own block. */
    if (size < (size_t)(arena->end - arena->next)) {
        void *memory = arena->next;
        arena->next += (size + XPI_ALIGNMENT - 1) & ~(size_t)(XPI_ALIGNMENT - 1);
        return memory;
    }
#endif
    return xpi_alloc_from_new_block(arena, size);
}

/* Zeroed memory for `count` items. */
static inline void *xpi_alloc(xpi_arena *arena, size_t count, size_t size)
{
    size_t bytes = 0;
    if (__builtin_mul_overflow(count, size, &bytes))
        xpi_arena_exhausted(arena);
    return memset(xpi_alloc_raw(arena, bytes), 0, bytes);
}

#define XPI_NEW(arena, type) ((type *)xpi_alloc(arena, 1, sizeof(type)))
#define XPI_NEW_ARRAY(arena, type, count) ((type *)xpi_alloc(arena, count, sizeof(type)))
#define XPI_COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

void *xpi_copy(xpi_arena *arena, const void *bytes, size_t size);
/* The copies end in a NUL. */
char *xpi_copy_text(xpi_arena *arena, const char *text, size_t length);
char *xpi_copy_string(xpi_arena *arena, const char *string);
#endif
