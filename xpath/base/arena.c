#include "xpath/base/arena.h"

#include <stdlib.h>

struct xpi_block {
    xpi_block *older;
    size_t size;
    char bytes[];
};

struct xpi_cleanup {
    xpi_cleanup *older;
    void (*release)(void *resource);
    void *resource;
};

enum {
    BLOCK_SIZE = 64 * 1024
};

bool xpi_trap_run(xpi_trap *trap, void (*work)(void *data), void *data)
{
    jmp_buf here;
    jmp_buf *const outer = trap->target;
    trap->target = &here;
    if (setjmp(here) != 0) {
        trap->target = outer;
        return false;
    }
    work(data);
    trap->target = outer;
    return true;
}

_Noreturn void xpi_arena_exhausted(xpi_arena *arena)
{
    if (arena->trap && arena->trap->target)
        longjmp(*arena->trap->target, 1);
    abort();
}

void xpi_arena_init(xpi_arena *arena, xpi_trap *trap)
{
    *arena = (xpi_arena){.trap = trap};
}

static void free_blocks(xpi_block *block)
{
    while (block) {
        xpi_block *older = block->older;
        free(block);
        block = older;
    }
}

void xpi_arena_destroy(xpi_arena *arena)
{
    xpi_arena_clear(arena);
    free_blocks(arena->spare);
    arena->spare = NULL;
}

static void destroy_child(void *child)
{
    xpi_arena_destroy(child);
}

xpi_arena *xpi_arena_child(xpi_arena *parent)
{
    xpi_arena *child = XPI_NEW(parent, xpi_arena);
    xpi_arena_init(child, parent->trap);
    xpi_arena_defer(parent, destroy_child, child);
    return child;
}

static size_t block_size_for(size_t size)
{
#ifdef __SANITIZE_ADDRESS__
    return size;
#else
    return size < BLOCK_SIZE ? BLOCK_SIZE : size;
#endif
}

static void *try_new_block(xpi_arena *arena, size_t size)
{
    if (size > SIZE_MAX / 2)
        return NULL;
    size = (size + XPI_ALIGNMENT - 1) & ~(size_t)(XPI_ALIGNMENT - 1);
    size_t capacity = block_size_for(size);
    xpi_block *block = capacity == BLOCK_SIZE ? arena->spare : NULL;
    if (block)
        arena->spare = block->older;
    else
        block = malloc(sizeof *block + capacity);
    if (!block)
        return NULL;
    block->older = arena->blocks;
    block->size = capacity;
    arena->blocks = block;
    arena->next = block->bytes + size;
    arena->end = block->bytes + capacity;
    return block->bytes;
}

void *xpi_alloc_from_new_block(xpi_arena *arena, size_t size)
{
    void *memory = try_new_block(arena, size);
    if (!memory)
        xpi_arena_exhausted(arena);
    return memory;
}

xpi_arena_mark xpi_arena_save(const xpi_arena *arena)
{
    return (xpi_arena_mark){arena->next, arena->blocks, arena->cleanups};
}

void xpi_arena_rewind(xpi_arena *arena, xpi_arena_mark mark)
{
    while (arena->cleanups != mark.cleanups) {
        xpi_cleanup *cleanup = arena->cleanups;
        arena->cleanups = cleanup->older;
        cleanup->release(cleanup->resource);
    }
    while (arena->blocks != mark.blocks) {
        xpi_block *block = arena->blocks;
        arena->blocks = block->older;
        if (block->size == BLOCK_SIZE) {
            block->older = arena->spare;
            arena->spare = block;
        } else {
            free(block);
        }
    }
    arena->next = mark.next;
    arena->end = mark.blocks ? mark.blocks->bytes + mark.blocks->size : NULL;
}

void xpi_arena_clear(xpi_arena *arena)
{
    xpi_arena_rewind(arena, (xpi_arena_mark){0});
}

void xpi_arena_defer(xpi_arena *arena, void (*release)(void *resource), void *resource)
{
    bool fits = sizeof(xpi_cleanup) < (size_t)(arena->end - arena->next);
    xpi_cleanup *cleanup =
        fits ? xpi_alloc_raw(arena, sizeof *cleanup) : try_new_block(arena, sizeof *cleanup);
    if (!cleanup) {
        release(resource);
        xpi_arena_exhausted(arena);
    }
    *cleanup = (xpi_cleanup){arena->cleanups, release, resource};
    arena->cleanups = cleanup;
}

void *xpi_copy(xpi_arena *arena, const void *bytes, size_t size)
{
    void *copy = xpi_alloc_raw(arena, size);
    return size ? memcpy(copy, bytes, size) : copy;
}

char *xpi_copy_text(xpi_arena *arena, const char *text, size_t length)
{
    char *copy = xpi_alloc_raw(arena, length + 1);
    if (length)
        memcpy(copy, text, length);
    copy[length] = '\0';
    return copy;
}

char *xpi_copy_string(xpi_arena *arena, const char *string)
{
    return xpi_copy_text(arena, string, strlen(string));
}
