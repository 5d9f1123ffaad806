/* Constraint graphs for Graphviz: a vertex for each variable, with the core in red. */
#include "analyzer/decide/decide.h"
#include "xpath/base/dot.h"
#include "xpath/base/map.h"
#include "xpath/formula/atoms.h"
#include "xpath/formula/conjunctive_print.h"
#include "xpath/formula/lower.h"

static const char MARKED[] = ", color=red, fontcolor=red, penwidth=2";

typedef struct {
    xpi_buffer label;
    bool is_marked, is_used;
} vertex;

typedef struct {
    xpi_arena *arena;
    xpi_buffer edges;
    vertex *vertices;
    size_t vertex_count;
    xpi_map core_exprs; /* by address */
} drawing;

static drawing drawing_of(xpi_arena *arena, size_t vertex_count)
{
    drawing self = {.arena = arena,
                    .edges = {.arena = arena},
                    .vertices = XPI_NEW_ARRAY(arena, vertex, vertex_count),
                    .vertex_count = vertex_count};
    for (size_t v = 0; v < vertex_count; v++)
        self.vertices[v].label.arena = arena;
    return self;
}

static void add_line(drawing *self, xpi_variable variable, const char *line)
{
    vertex *at = &self->vertices[variable];
    xpi_append(&at->label, at->label.length ? "\\n" : "");
    xpi_append_dot_text(&at->label, line);
}

/* `note` says which alternative the constraint belongs to, or is empty. */
static void draw_constraint(drawing *self, const xpi_constraint *constraint, const char *note,
                            bool is_marked)
{
    self->vertices[constraint->x].is_used = true;
    self->vertices[constraint->y].is_used = true;
    if (xpi_constraint_is_binary(constraint->kind)) {
        xpi_appendf(&self->edges, "  v%u -> v%u [label=\"%s%s\"%s%s%s];\n", (unsigned)constraint->x,
                    (unsigned)constraint->y, xpi_constraint_name(constraint->kind), note,
                    constraint->kind <= XPI_IS_DISTINCT ? ", dir=none, constraint=false" : "",
                    *note ? ", style=dashed" : "", is_marked ? MARKED : "");
        return;
    }
    xpi_buffer line = {.arena = self->arena};
    xpi_constraint_print_property(&line, constraint);
    xpi_append(&line, note);
    add_line(self, constraint->x, xpi_buffer_text(&line));
    self->vertices[constraint->x].is_marked |= is_marked;
}

static void draw_conjunction(drawing *self, const xpi_conjunction *conjunction, const char *note)
{
    for (size_t i = 0; i < conjunction->constraints.count; i++) {
        const xpi_constraint *constraint = &conjunction->constraints.items[i];
        uintptr_t source = (uintptr_t)constraint->source;
        draw_constraint(self, constraint, note,
                        xpi_map_find(&self->core_exprs, &source, sizeof source) != NULL);
    }
    for (size_t i = 0; i < conjunction->choices.count; i++) {
        const xpi_choice *choice = &conjunction->choices.items[i];
        for (size_t j = 0; j < choice->count; j++)
            draw_conjunction(self, &choice->items[j],
                             xpi_format(self->arena, " (option %zu of %zu)", j + 1, choice->count));
    }
}

static const char *finish(drawing *self, const xpi_core *core)
{
    xpi_buffer out = {.arena = self->arena};
    xpi_append(&out, "digraph core {\n  node [shape=box, style=rounded];\n  label=\"");
    xpi_append_dot_text(&out, core->message);
    xpi_append(&out, "\";\n");
    for (size_t v = 0; v < self->vertex_count; v++) {
        const vertex *at = &self->vertices[v];
        if (at->is_used)
            xpi_appendf(&out, "  v%zu [label=\"%s\"%s];\n", v, xpi_buffer_text(&at->label),
                        at->is_marked ? MARKED : "");
    }
    xpi_appendf(&out, "%s}\n", xpi_buffer_text(&self->edges));
    return xpi_buffer_text(&out);
}

const char *xpi_draw_core(xpi_arena *arena, const xpi_question *question, const xpi_core *core)
{
    xpi_lowered lowered = xpi_lower(arena, question);
    if (lowered.cases.count == 0)
        return NULL;
    const xpi_tree_formula *formula = xpi_conjunctive_lower(arena, &lowered.cases.items[0]);
    drawing self = drawing_of(arena, formula->variable_count);
    for (size_t i = 0; i < core->parts.count; i++) {
        uintptr_t source = (uintptr_t)core->parts.items[i].expr;
        xpi_map_insert(arena, &self.core_exprs, &source, sizeof source);
    }
    for (xpi_variable v = 0; v < formula->variable_count; v++)
        add_line(&self, v,
                 xpi_format(arena, "%s%s%s", v ? xpi_format(arena, "x%u", (unsigned)v) : "top",
                            v == formula->context ? " (context)" : "",
                            v == formula->selected ? " (selected)" : ""));
    self.vertices[formula->selected].is_used = true;
    draw_conjunction(&self, &formula->body, "");
    return finish(&self, core);
}

const char *xpi_draw_formula_core(xpi_arena *arena, const char *text, size_t length,
                                  const xpi_core *core)
{
    xpi_atom_list list;
    xpi_error error;
    if (!xpi_parse_atoms(arena, text, length, &list, &error))
        return NULL;
    drawing self = drawing_of(arena, list.names.count);
    for (xpi_variable v = 0; v < list.names.count; v++)
        add_line(&self, v, v ? list.names.items[v] : "above the root");
    size_t part = 0;
    for (size_t i = 0; i < list.atoms.count; i++) {
        xpi_written_atom atom = list.atoms.items[i];
        bool is_marked =
            part < core->parts.count && core->parts.items[part].span.start == atom.span.start;
        part += is_marked;
        draw_constraint(&self, &atom.constraint, "", is_marked);
        atom.constraint.kind = XPI_IS_DISTINCT;
        if (atom.is_strict)
            draw_constraint(&self, &atom.constraint, "", is_marked);
    }
    return finish(&self, core);
}
