#include "analyzer/cl/relation.h"

/* A row costs less time than this; the price keeps memory in proportion to the budget. */
enum {
    WORK_PER_CELL = 40,
    WORK_PER_LOOKUP = 8
};

struct xpi_cl_index {
    bool *is_known; /* for each column */
    xpi_map keys;
    XPI_VECTOR(xpi_cl_rows) lists; /* one for each key */
};

typedef struct {
    xpi_cl_relation *relation;
    const xpi_configuration_node *nodes;
    const xpi_configuration_name *names;
    const xpi_cl_formula *quantifier;
    xpi_budget *budget;
    size_t *column_of; /* for each step with a variable */
    uint32_t *row;
    xpi_map seen; /* through a star, or in two namespaces, two nodes may give one row */
} walk;

static void add_row(walk *self, uint32_t node)
{
    xpi_cl_relation *relation = self->relation;
    size_t width = relation->columns.count;
    xpi_budget_spend(self->budget, WORK_PER_LOOKUP);
    if (xpi_map_intern(relation->arena, &self->seen, self->row, width * sizeof *self->row) <
        relation->row_count)
        return;
    xpi_budget_spend(self->budget, (int64_t)(width + 4) * WORK_PER_CELL);
    for (size_t i = 0; i < width; i++)
        XPI_PUSH(relation->arena, &relation->cells, self->row[i]);
    XPI_PUSH(relation->arena, &relation->cells, node);
    relation->row_count++;
}

/* Matches the steps from `at` on, below `top`. */
static void match(walk *self, size_t at, uint32_t top)
{
    if (at == self->quantifier->path.count) {
        add_row(self, top);
        return;
    }
    bool is_deep = self->quantifier->path.items[at].name == XPI_CL_STAR;
    at += is_deep;
    xpi_cl_step step = self->quantifier->path.items[at];
    uint32_t *cell = step.value.is_variable ? &self->row[self->column_of[at]] : &step.value.number;
    uint32_t wanted = *cell;
    uint32_t end = top + self->nodes[top].size;
    for (uint32_t node = top + 1; node < end && xpi_budget_spend(self->budget, 1);
         node += is_deep ? 1 : self->nodes[node].size) {
        if (xpi_configuration_is_named(&self->nodes[node], self->names[step.name]) &&
            (wanted == XPI_UNDEFINED || wanted == self->nodes[node].value)) {
            *cell = self->nodes[node].value;
            match(self, at + 1, node);
        }
    }
    *cell = wanted;
}

static size_t column_for(xpi_cl_relation *relation, uint32_t variable)
{
    size_t column = 0;
    while (column < relation->columns.count && relation->columns.items[column] != variable)
        column++;
    if (column == relation->columns.count)
        XPI_PUSH(relation->arena, &relation->columns, variable);
    return column;
}

xpi_cl_relation *xpi_cl_relation_new(xpi_arena *arena, const xpi_configuration *configuration,
                                     const xpi_configuration_name *names,
                                     const xpi_cl_formula *quantifier, xpi_budget *budget)
{
    size_t length = quantifier->path.count;
    xpi_cl_relation *relation = XPI_NEW(arena, xpi_cl_relation);
    relation->arena = arena;
    relation->key = XPI_NEW_ARRAY(arena, uint32_t, length);
    walk self = {.relation = relation,
                 .nodes = configuration->nodes,
                 .names = names,
                 .quantifier = quantifier,
                 .budget = budget,
                 .column_of = XPI_NEW_ARRAY(arena, size_t, length),
                 .row = relation->key};
    for (size_t i = 0; i < length; i++) {
        xpi_cl_step step = quantifier->path.items[i];
        self.row[i] = XPI_UNDEFINED;
        if (step.value.is_variable)
            self.column_of[i] = column_for(relation, step.value.number);
    }
    match(&self, 0, 0);
    return relation;
}

static xpi_cl_index *make_index(xpi_cl_relation *relation, const uint32_t *values,
                                xpi_budget *budget)
{
    xpi_arena *arena = relation->arena;
    size_t width = relation->columns.count;
    xpi_cl_index *index = XPI_NEW(arena, xpi_cl_index);
    XPI_PUSH(arena, &relation->indexes, index);
    index->is_known = XPI_NEW_ARRAY(arena, bool, width);
    for (size_t i = 0; i < width; i++)
        index->is_known[i] = values[relation->columns.items[i]] != XPI_UNDEFINED;
    xpi_budget_spend(budget, (int64_t)relation->row_count * 4 * WORK_PER_CELL);
    uint32_t *next = XPI_NEW_ARRAY(arena, uint32_t, relation->row_count);
    for (uint32_t row = relation->row_count; row-- > 0;) {
        size_t length = 0;
        for (size_t i = 0; i < width; i++)
            if (index->is_known[i])
                relation->key[length++] = xpi_cl_relation_row(relation, row)[i];
        size_t list =
            xpi_map_intern(arena, &index->keys, relation->key, length * sizeof *relation->key);
        if (list == index->lists.count)
            XPI_PUSH(arena, &index->lists, (xpi_cl_rows){.next = next});
        next[row] = index->lists.items[list].first;
        index->lists.items[list].first = row;
        index->lists.items[list].count++;
    }
    return index;
}

static const xpi_cl_index *index_for(xpi_cl_relation *relation, const uint32_t *values,
                                     xpi_budget *budget)
{
    for (size_t i = 0; i < relation->indexes.count; i++) {
        const xpi_cl_index *index = relation->indexes.items[i];
        size_t column = 0;
        while (column < relation->columns.count &&
               index->is_known[column] ==
                   (values[relation->columns.items[column]] != XPI_UNDEFINED))
            column++;
        if (column == relation->columns.count)
            return index;
    }
    return make_index(relation, values, budget);
}

xpi_cl_rows xpi_cl_relation_find(xpi_cl_relation *relation, const uint32_t *values,
                                 xpi_budget *budget)
{
    xpi_budget_spend(budget, WORK_PER_LOOKUP + (int64_t)relation->columns.count / 4);
    const xpi_cl_index *index = index_for(relation, values, budget);
    size_t length = 0;
    for (size_t i = 0; i < relation->columns.count; i++)
        if (index->is_known[i])
            relation->key[length++] = values[relation->columns.items[i]];
    const xpi_map_entry *entry =
        xpi_map_find(&index->keys, relation->key, length * sizeof *relation->key);
    return entry ? index->lists.items[entry - index->keys.entries.items] : (xpi_cl_rows){0};
}
