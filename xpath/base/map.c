#include "xpath/base/map.h"

static uint64_t mix(uint64_t hash, uint64_t word)
{
    hash = (hash ^ word) * UINT64_C(0x9e3779b97f4a7c15);
    return hash ^ (hash >> 32);
}

uint64_t xpi_hash(const void *bytes, size_t length)
{
    const unsigned char *at = bytes;
    uint64_t hash = length;
    for (; length >= sizeof(uint64_t); at += sizeof(uint64_t), length -= sizeof(uint64_t)) {
        uint64_t word = 0;
        memcpy(&word, at, sizeof word);
        hash = mix(hash, word);
    }
    uint64_t tail = 0;
    for (size_t i = 0; i < length; i++)
        tail = tail << 8 | at[i];
    return mix(mix(hash, tail), 0);
}

static uint32_t *slot_of(const xpi_map *map, const void *key, size_t length, uint64_t hash)
{
    size_t mask = map->slot_count - 1;
    for (size_t i = hash & mask;; i = (i + 1) & mask) {
        if (!map->slots[i])
            return &map->slots[i];
        const xpi_map_entry *entry = &map->entries.items[map->slots[i] - 1];
        if (entry->hash == hash && entry->length == length &&
            (length == 0 || memcmp(entry->key, key, length) == 0))
            return &map->slots[i];
    }
}

static void grow(xpi_arena *arena, xpi_map *map)
{
    size_t count = map->slot_count ? map->slot_count * 2 : 16;
    if (count > UINT32_MAX)
        xpi_arena_exhausted(arena);
    map->slots = XPI_NEW_ARRAY(arena, uint32_t, count);
    map->slot_count = count;
    for (size_t i = 0; i < map->entries.count; i++) {
        const xpi_map_entry *entry = &map->entries.items[i];
        *slot_of(map, entry->key, entry->length, entry->hash) = (uint32_t)i + 1;
    }
}

xpi_map_entry *xpi_map_find(const xpi_map *map, const void *key, size_t length)
{
    uint32_t slot = map->slot_count ? *slot_of(map, key, length, xpi_hash(key, length)) : 0;
    return slot ? &map->entries.items[slot - 1] : NULL;
}

size_t xpi_map_intern(xpi_arena *arena, xpi_map *map, const void *key, size_t length)
{
    if (map->entries.count * 2 >= map->slot_count)
        grow(arena, map);
    uint64_t hash = xpi_hash(key, length);
    uint32_t *slot = slot_of(map, key, length, hash);
    if (!*slot) {
        XPI_PUSH(arena, &map->entries,
                 (xpi_map_entry){xpi_copy_text(arena, key, length), length, hash, NULL});
        *slot = (uint32_t)map->entries.count;
    }
    return *slot - 1;
}

xpi_map_entry *xpi_map_insert(xpi_arena *arena, xpi_map *map, const void *key, size_t length)
{
    size_t index = xpi_map_intern(arena, map, key, length);
    return &map->entries.items[index];
}

void *xpi_map_get(const xpi_map *map, const char *key)
{
    const xpi_map_entry *entry = xpi_map_find(map, key, strlen(key));
    return entry ? entry->value : NULL;
}

void xpi_map_put(xpi_arena *arena, xpi_map *map, const char *key, void *value)
{
    xpi_map_insert(arena, map, key, strlen(key))->value = value;
}
