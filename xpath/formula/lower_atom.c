/* Terms and atoms. Two occurrences of an expression are one term only if all that its value depends
 * on, beyond the context node, is the same: the variables, current(), and the input sequence. */
#include "xpath/formula/lowering.h"
#include "xpath/syntax/build.h"
#include "xpath/syntax/inspect.h"

enum {
    CURRENT_IS_START = -1,
    NOT_READ = -2
};

/* With no padding, since it is hashed as bytes. */
typedef struct {
    uint64_t role, expr_hash;
    uint64_t host;  /* 0 if it does not matter */
    uint64_t input; /* 1 + the number of the INPUT term; 0 if it does not matter */
    int64_t current;
    uint64_t is_from_start;
} term_key;

typedef struct {
    const xpi_scope *scope;
    bool reads_varying, reads_host;
} dependence;

void xpi_note_approximation(xpi_lowering *self, const xpi_expr *expr)
{
    xpi_lowered *lowered = self->lowered;
    size_t count = lowered->approximated.count;
    if (expr && (count == 0 || lowered->approximated.items[count - 1] != expr))
        XPI_PUSH(self->arena, &lowered->approximated, expr);
}

void xpi_note_bounds(xpi_lowering *self, const xpi_expr *expr)
{
    xpi_note_approximation(self, expr);
    self->loose_count++;
}

/* Whether the call reads a part of the context that an instruction of the host sets. */
static bool reads_host(const xpi_expr *call)
{
    static const char *const functions[] = {"current-group",
                                            "current-grouping-key",
                                            "current-merge-group",
                                            "current-merge-key",
                                            "regex-group",
                                            "current-output-uri",
                                            "document",
                                            "doc",
                                            "static-base-uri",
                                            "resolve-uri",
                                            "unparsed-text",
                                            "doc-available"};
    for (size_t i = 0; i < XPI_COUNT_OF(functions); i++)
        if (xpi_is_call(call, functions[i], call->operand_count))
            return true;
    return false;
}

static void find_dependence(xpi_lowering *self, const xpi_expr *expr, dependence *found)
{
    self->fuel--;
    if (expr->kind == XPI_EXPR_CALL && reads_host(expr))
        found->reads_host = true;
    if (expr->kind == XPI_EXPR_VARIABLE &&
        xpi_is_varying(self, expr->variable.binding, found->scope))
        found->reads_varying = true;
    for (size_t i = 0; i < expr->operand_count && self->fuel > 0; i++)
        find_dependence(self, expr->operands[i], found);
}

/* Adds to the key which sequence the focus runs over. Returns false if that is not known. */
static bool key_focus(xpi_lowering *self, const xpi_scope *scope, term_key *key)
{
    const xpi_focus *focus = scope->focus;
    if (!focus)
        return false;
    if (focus->is_hosted) {
        key->host = scope->host + 1;
        return true;
    }
    if (focus->before.kind == XPI_TALLY_NONE)
        return true;
    if (!focus->owner)
        return false;
    const xpi_expr *owner = focus->owner;
    const xpi_expr *input =
        owner->kind == XPI_EXPR_FILTER && focus->operand_count == 1
            ? owner->operands[0]
            : xpi_build_copy(self->arena, owner, owner->operands, focus->operand_count);
    /* The position of the origin is no property of the node, unless the origin is the start. */
    if ((xpi_expr_reads(input) & (XPI_READS_POSITION | XPI_READS_SIZE)) &&
        !(focus->owner_scope->at_start && focus->owner_scope->focus &&
          focus->owner_scope->focus->is_hosted))
        return false;
    const xpi_term *term = xpi_term_of(self, XPI_TERM_INPUT, input, focus->owner_scope);
    key->input = term ? term->number + 1 : 0;
    key->is_from_start = !focus->is_whole_axis;
    return term != NULL;
}

static xpi_term *intern_term(xpi_lowering *self, const term_key *key, const xpi_expr *expr,
                             bool is_global)
{
    xpi_map_entry *entry = xpi_map_insert(self->arena, &self->terms, key, sizeof *key);
    for (xpi_term *term = entry->value; term; term = term->next)
        if (term->expr == expr || xpi_expr_equals(term->expr, expr))
            return term;
    xpi_term term = {.role = (xpi_role)key->role,
                     .expr = expr,
                     .is_global = is_global,
                     .number = self->term_count++,
                     .next = entry->value};
    entry->value = xpi_copy(self->arena, &term, sizeof term);
    return entry->value;
}

xpi_term *xpi_term_of(xpi_lowering *self, xpi_role role, const xpi_expr *expr,
                      const xpi_scope *scope)
{
    if (self->fuel <= 0)
        return NULL;
    term_key key = {.role = role, .current = NOT_READ};
    unsigned reads = XPI_READS_POSITION;
    if (expr) {
        dependence found = {.scope = scope};
        find_dependence(self, expr, &found);
        if (found.reads_varying || self->fuel <= 0)
            return NULL;
        reads = xpi_expr_reads(expr) | (role == XPI_TERM_KEEPS ? XPI_READS_POSITION : 0);
        key.expr_hash = xpi_expr_hash(expr);
        key.host = found.reads_host ? scope->host + 1 : 0;
    }
    if ((reads & (XPI_READS_POSITION | XPI_READS_SIZE)) && !key_focus(self, scope, &key))
        return NULL;
    if (reads & XPI_READS_CURRENT) {
        if (!scope->current_is_start && scope->below_current < 0)
            return NULL;
        key.current = scope->current_is_start ? CURRENT_IS_START : scope->below_current;
    }
    bool is_global = !(reads & XPI_READS_FOCUS) && key.current < 0 && role != XPI_TERM_MEMBER;
    return intern_term(self, &key, expr, is_global);
}

static xpi_atom_note *new_atom(xpi_lowering *self, const xpi_term *term, const xpi_expr *source)
{
    xpi_atom_note *note = XPI_NEW(self->arena, xpi_atom_note);
    note->atom = (xpi_atom){.number = (uint32_t)self->notes->atoms.count,
                            .is_global = term && term->is_global,
                            .source = source};
    note->term = term;
    XPI_PUSH(self->arena, &self->notes->atoms, note);
    return note;
}

const xpi_atom *xpi_term_atom(xpi_lowering *self, xpi_term *term, const xpi_expr *source)
{
    if (!term->atom)
        term->atom = &new_atom(self, term, source)->atom;
    return term->atom;
}

xpi_atom_note *xpi_value_atom(xpi_lowering *self, xpi_value_test test, const xpi_expr *source)
{
    test.version = self->version;
    uint32_t fields[] = {test.subject, test.term ? test.term->number : 0, test.kind, test.relation,
                         test.normalizes};
    xpi_buffer key = {.arena = self->arena};
    xpi_append_bytes(&key, (const char *)fields, sizeof fields);
    if (test.text)
        xpi_append(&key, test.text);
    else
        xpi_append_bytes(&key, (const char *)&test.number, sizeof test.number);
    xpi_map_entry *entry = xpi_map_insert(self->arena, &self->tests, key.bytes, key.length);
    if (!entry->value) {
        xpi_atom_note *note = new_atom(self, test.term, source);
        note->atom.value = xpi_copy(self->arena, &test, sizeof test);
        entry->value = note;
    }
    return entry->value;
}

const xpi_cond *xpi_term_holds(xpi_lowering *self, xpi_term *term, const xpi_expr *source)
{
    xpi_note_approximation(self, source);
    if (term)
        return xpi_cond_atom(self->arena, xpi_term_atom(self, term, source));
    self->loose_count++;
    return xpi_cond_bounds(self->arena, &xpi_cond_false, &xpi_cond_true, source);
}

const xpi_cond *xpi_term_passes(xpi_lowering *self, const xpi_term *term, xpi_subject subject,
                                xpi_value_test test, const xpi_expr *source)
{
    if (!term)
        return xpi_term_holds(self, NULL, source);
    if (!term->expr || term->expr->kind != XPI_EXPR_VARIABLE)
        xpi_note_approximation(self,
                               term->expr && term->role != XPI_TERM_COUNT ? term->expr : source);
    test.subject = subject;
    test.term = term;
    return xpi_cond_atom(self->arena, &xpi_value_atom(self, test, source)->atom);
}

const xpi_cond *xpi_lower_opaque(xpi_lowering *self, const xpi_expr *expr, const xpi_scope *scope)
{
    return xpi_term_holds(self, xpi_term_of(self, XPI_TERM_TRUTH, expr, scope), expr);
}

const xpi_cond *xpi_pinned(xpi_lowering *self, const xpi_cond *rough, const xpi_cond *exact)
{
    if (xpi_cond_is_true(rough) || xpi_cond_is_false(rough))
        return rough;
    return xpi_cond_bounds(self->arena, xpi_cond_or(self->arena, exact, rough),
                           xpi_cond_and(self->arena, exact, rough), exact->source);
}
