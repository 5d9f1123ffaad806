/* Files whose lines are some names and then a number from 0 to 1. `#` starts a comment. */
#ifndef XPISECT_FUZZY_TABLE_H
#define XPISECT_FUZZY_TABLE_H
#include "xpath/base/source.h"
#include "xpath/base/vector.h"

typedef struct {
    const char *names[2];
    double number;
    xpi_span span; /* of the whole row */
} xpi_table_row;

typedef XPI_VECTOR(xpi_table_row) xpi_table;

/* `name_count` is 1 or 2. `form` describes a line, for errors. */
bool xpi_table_parse(xpi_arena *arena, const xpi_source *source, size_t name_count,
                     const char *form, xpi_table *table, xpi_error *error);
#endif
