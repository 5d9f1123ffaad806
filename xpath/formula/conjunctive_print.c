#include "xpath/formula/conjunctive_print.h"

#include "xpath/formula/nav_build.h"
#include "xpath/formula/node_words.h"
#include "xpath/syntax/print.h"

enum {
    MOST_PRINTED = 400,
    LINE_WIDTH = 72
};

typedef struct {
    xpi_buffer *out;
    const char *const *names;
    size_t printed, line_start;
} printer;

const char *xpi_constraint_name(xpi_constraint_kind kind)
{
    static const char *const names[] = {[XPI_IS_SAME] = "same",
                                        [XPI_IS_DISTINCT] = "distinct",
                                        [XPI_IS_CHILD] = "child",
                                        [XPI_IS_DESCENDANT] = "descendant-or-self",
                                        [XPI_IS_BEFORE] = "before-or-self",
                                        [XPI_IS_NEXT] = "next",
                                        [XPI_IS_SIBLING] = "following-sibling-or-self",
                                        [XPI_IS_LEAF] = "leaf",
                                        [XPI_IS_FIRST] = "first",
                                        [XPI_IS_LAST] = "last",
                                        [XPI_IS_TEST] = "is",
                                        [XPI_IS_FACT] = "holds",
                                        [XPI_IS_SAME_VALUE] = "same-value",
                                        [XPI_IS_OTHER_VALUE] = "other-value",
                                        [XPI_IS_UNCHECKED] = "unchecked"};
    return names[kind];
}

void xpi_constraint_print_property(xpi_buffer *out, const xpi_constraint *constraint)
{
    if (constraint->kind == XPI_IS_TEST) {
        xpi_append(out, xpi_node_words(out->arena, constraint->test));
    } else if (constraint->kind == XPI_IS_FACT) {
        xpi_append(out, constraint->fact.holds ? "" : "not ");
        xpi_cond_print(out, xpi_cond_atom(out->arena, constraint->fact.atom));
    } else if (constraint->kind == XPI_IS_UNCHECKED) {
        xpi_append(out, constraint->unchecked.holds ? "" : "not ");
        xpi_cond_print(out, constraint->unchecked.condition);
    } else {
        xpi_append(out, xpi_constraint_name(constraint->kind));
    }
}

static void print_variable(printer *self, xpi_variable variable)
{
    if (variable == 0)
        xpi_append(self->out, "top");
    else if (self->names)
        xpi_append(self->out, self->names[variable]);
    else
        xpi_appendf(self->out, "x%u", (unsigned)variable);
}

static void print_constraint(printer *self, const xpi_constraint *constraint)
{
    xpi_constraint_kind kind = constraint->kind;
    xpi_appendf(self->out, "%s(", xpi_constraint_name(kind));
    print_variable(self, constraint->x);
    if (xpi_constraint_is_binary(kind)) {
        xpi_append(self->out, ", ");
        print_variable(self, constraint->y);
    } else if (kind >= XPI_IS_TEST) {
        xpi_append(self->out, ", ");
        xpi_constraint_print_property(self->out, constraint);
    }
    xpi_append_char(self->out, ')');
}

/* Returns false once enough has been printed. */
static bool begin_item(printer *self, const char *separator)
{
    if (self->printed++ >= MOST_PRINTED)
        return false;
    xpi_append(self->out, separator);
    if (*separator && self->out->length - self->line_start > LINE_WIDTH) {
        xpi_append(self->out, "\n   ");
        self->line_start = self->out->length;
    }
    xpi_append(self->out, *separator ? " " : "");
    return true;
}

static void print_conjunction(printer *self, const xpi_conjunction *conjunction)
{
    size_t count = conjunction->constraints.count;
    if (count + conjunction->choices.count == 0)
        xpi_append(self->out, "true");
    for (size_t i = 0; i < count && begin_item(self, i ? "," : ""); i++)
        print_constraint(self, &conjunction->constraints.items[i]);
    for (size_t i = 0; i < conjunction->choices.count; i++) {
        const xpi_choice *choice = &conjunction->choices.items[i];
        if (!begin_item(self, count + i ? "," : ""))
            break;
        xpi_append(self->out, choice->count ? "{" : "{false");
        for (size_t j = 0; j < choice->count && begin_item(self, j ? " |" : ""); j++)
            print_conjunction(self, &choice->items[j]);
        xpi_append_char(self->out, '}');
    }
}

void xpi_conjunctive_print(xpi_buffer *out, const xpi_tree_formula *formula,
                           const char *const *names)
{
    printer self = {.out = out, .names = names};
    xpi_append(out, "formula");
    if (!names) {
        xpi_append(out, " (context ");
        print_variable(&self, formula->context);
        xpi_append(out, ", selected ");
        print_variable(&self, formula->selected);
        xpi_append(out, formula->is_exact ? ")" : "; its positive part)");
    }
    xpi_append(out, "\n    ");
    self.line_start = out->length;
    print_conjunction(&self, &formula->body);
    xpi_append(out, self.printed > MOST_PRINTED ? " ...\n" : "\n");
}
