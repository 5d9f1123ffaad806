/* Tests on strings: finds whose string it is, and ties an element's value to its text nodes. */
#include "xpath/formula/lowering.h"
#include "xpath/formula/value_search.h"
#include "xpath/syntax/inspect.h"

enum {
    MOST_NESTED_RULES = 32
};

static const struct {
    const char *name;
    xpi_subject subject;
} name_functions[] = {
    {"name", XPI_OF_NAME}, {"local-name", XPI_OF_LOCAL_NAME}, {"namespace-uri", XPI_OF_URI}};

bool xpi_is_one_string(const xpi_expr *expr)
{
    static const char *const functions[] = {"string",      "normalize-space",  "name",
                                            "local-name",  "namespace-uri",    "concat",
                                            "substring",   "substring-before", "substring-after",
                                            "translate",   "upper-case",       "lower-case",
                                            "string-join", "replace",          "generate-id"};
    if (expr->kind != XPI_EXPR_CALL)
        return expr->kind == XPI_EXPR_STRING || expr->kind == XPI_EXPR_CONCAT;
    for (size_t i = 0; i < XPI_COUNT_OF(functions); i++)
        if (xpi_is_call(expr, functions[i], expr->operand_count))
            return true;
    return false;
}

/* Leaves one way to say each thing. Returns whether the test now says the opposite. */
static bool make_canonical(xpi_value_test *test)
{
    bool is_opposite = false;
    bool compares = test->kind == XPI_TEST_TEXT || test->kind == XPI_TEST_NUMBER;
    if (compares && test->relation == XPI_NOT_EQUAL) {
        test->relation = XPI_EQUAL;
        is_opposite = true;
    }
    if (test->kind == XPI_TEST_NUMBER)
        test->normalizes = false;
    if (test->kind == XPI_TEST_TEXT && test->relation == XPI_EQUAL && !*test->text) {
        *test = (xpi_value_test){.subject = test->subject,
                                 .kind = XPI_TEST_LENGTH,
                                 .number = 1,
                                 .normalizes = test->normalizes};
        is_opposite = !is_opposite;
    }
    return is_opposite;
}

static const xpi_cond *negated_if(xpi_arena *arena, bool negates, const xpi_cond *cond)
{
    return negates ? xpi_cond_not(arena, cond) : cond;
}

/* That a node of one of the kinds `possible` has one of `kinds`. */
static const xpi_cond *has_kind_among(xpi_arena *arena, xpi_kinds kinds, xpi_kinds possible)
{
    return possible & ~kinds ? xpi_cond_has_kind(arena, kinds & possible) : &xpi_cond_true;
}

static const xpi_cond *has_descendant(xpi_arena *arena, const xpi_cond *condition)
{
    return xpi_cond_at_least(arena, XPI_AXIS_DESCENDANT, condition, 1, NULL);
}

static const xpi_cond *lower_canonical(xpi_lowering *self, xpi_value_test test, xpi_kinds kinds,
                                       bool is_of_context, const xpi_expr *source)
{
    xpi_arena *arena = self->arena;
    xpi_atom_note *note = xpi_value_atom(self, test, source);
    const xpi_cond *atom = xpi_cond_atom(arena, &note->atom);
    if (!(kinds & (XPI_KINDS_PARENT | XPI_KIND_TEXT)))
        return atom;
    const xpi_cond *has_text = kinds & XPI_KINDS_PARENT
                                   ? has_descendant(arena, xpi_cond_has_kind(arena, XPI_KIND_TEXT))
                                   : &xpi_cond_false;
    if (test.kind == XPI_TEST_LENGTH && test.number == 1 && !test.normalizes) {
        xpi_kinds may_be_empty = XPI_KIND_ATTRIBUTE | XPI_KIND_COMMENT | XPI_KIND_PI;
        const xpi_cond *is_full_text = has_kind_among(arena, XPI_KIND_TEXT, kinds);
        if (self->has_any_top || !self->is_narrow) {
            /* A text node with no parent may be empty. */
            const xpi_cond *has_parent =
                xpi_cond_exists(arena, xpi_nav_along(arena, XPI_AXIS_PARENT));
            is_full_text = xpi_cond_and(arena, is_full_text, xpi_cond_or(arena, atom, has_parent));
        }
        const xpi_cond *ways[] = {
            is_full_text, has_text,
            xpi_cond_and(arena, has_kind_among(arena, may_be_empty, kinds), atom)};
        return xpi_cond_chain(arena, XPI_COND_OR, ways, XPI_COUNT_OF(ways), source);
    }
    note->kinds |= kinds;
    note->is_of_context = note->is_of_context || (is_of_context && (kinds & XPI_KINDS_PARENT));
    bool passes_if_empty = false;
    if (!(kinds & XPI_KINDS_PARENT) ||
        !xpi_test_decides(arena, note->atom.value, "", &passes_if_empty))
        return atom;
    const xpi_cond *has_own_value =
        xpi_cond_or(arena, has_kind_among(arena, ~XPI_KINDS_PARENT, kinds), has_text);
    return passes_if_empty ? xpi_cond_or(arena, atom, xpi_cond_not(arena, has_own_value))
                           : xpi_cond_and(arena, atom, has_own_value);
}

const xpi_cond *xpi_lower_value_test(xpi_lowering *self, xpi_value_test test, xpi_kinds kinds,
                                     bool is_of_context, const xpi_expr *source)
{
    bool is_opposite = make_canonical(&test);
    return negated_if(self->arena, is_opposite,
                      lower_canonical(self, test, kinds, is_of_context, source));
}

/* The test at one node: of its string value, or of a part of its name. */
static const xpi_cond *test_node(xpi_lowering *self, xpi_value_test test, xpi_kinds kinds,
                                 bool is_of_context, const xpi_expr *source)
{
    if (test.subject == XPI_OF_NODE)
        return lower_canonical(self, test, kinds, is_of_context, source);
    return xpi_lower_name_test(self, test, source);
}

/* Of several nodes, 1.0 takes the first and later versions raise an error. No node gives "". */
static const xpi_cond *test_first_node(xpi_lowering *self, const xpi_expr *expr,
                                       xpi_value_test test, const xpi_scope *scope,
                                       const xpi_expr *source)
{
    xpi_arena *arena = self->arena;
    if (!expr)
        return test_node(self, test, scope->kinds, true, source);
    bool passes_if_empty = false;
    test.version = self->version;
    if (!xpi_is_node_set(expr) || !xpi_test_decides(arena, &test, "", &passes_if_empty))
        return NULL;
    xpi_selection nodes = xpi_lower_nodes(self, expr, scope, XPI_USE_ALL);
    if (nodes.foreign)
        return NULL;
    const xpi_cond *unlike_empty = negated_if(
        arena, passes_if_empty,
        test_node(self, test, xpi_nav_kinds(nodes.nav, scope->kinds), nodes.is_single, source));
    const xpi_nav *first = xpi_first_node(arena, nodes);
    const xpi_cond *found =
        xpi_cond_exists(arena, xpi_nav_where(arena, first ? first : nodes.nav, unlike_empty));
    if (!first) {
        const xpi_cond *all = &xpi_cond_false;
        if (nodes.nav->size <= XPI_LARGEST_REPEATED) {
            const xpi_nav *others =
                xpi_nav_where(arena, nodes.nav, xpi_cond_not(arena, unlike_empty));
            all = xpi_cond_and(arena, found, xpi_cond_not(arena, xpi_cond_exists(arena, others)));
        }
        found = xpi_cond_bounds(arena, all, found, source);
        xpi_note_bounds(self, source);
    }
    return negated_if(arena, passes_if_empty, found);
}

static const xpi_expr *argument_of(const xpi_expr *call)
{
    return call->operand_count > 0 ? xpi_resolved(call->operands[0]) : NULL;
}

static bool calls_unary(const xpi_expr *expr, const char *name)
{
    return expr && (xpi_is_call(expr, name, 0) || xpi_is_call(expr, name, 1));
}

static const xpi_cond *test_string(xpi_lowering *self, const xpi_expr *expr, xpi_value_test test,
                                   const xpi_scope *scope, const xpi_expr *source)
{
    bool passes = false;
    test.version = self->version;
    if (expr && expr->kind == XPI_EXPR_STRING &&
        xpi_test_decides(self->arena, &test, expr->string, &passes))
        return passes ? &xpi_cond_true : &xpi_cond_false;
    const xpi_expr *nodes = expr;
    xpi_value_test of_node = test;
    for (size_t i = 0; i < XPI_COUNT_OF(name_functions); i++) {
        if (calls_unary(expr, name_functions[i].name)) {
            of_node.subject = name_functions[i].subject;
            nodes = argument_of(expr);
        }
    }
    /* The attributes that stand for namespace nodes do not have their names. */
    bool is_hidden = of_node.subject != XPI_OF_NODE && self->models_namespaces;
    const xpi_cond *exact = is_hidden ? NULL : test_first_node(self, nodes, of_node, scope, source);
    if (!exact)
        exact = xpi_lower_derived_test(self, expr, test, scope, source);
    if (exact)
        return exact;
    return xpi_term_passes(self, xpi_term_of(self, XPI_TERM_STRING, expr, scope), XPI_OF_STRING,
                           test, source);
}

const xpi_cond *xpi_lower_string_test(xpi_lowering *self, const xpi_expr *expr, xpi_value_test test,
                                      const xpi_scope *scope, const xpi_expr *source)
{
    if (expr && self->fuel > 0)
        expr = xpi_resolved(expr);
    for (size_t depth = 0; calls_unary(expr, "string") || calls_unary(expr, "normalize-space");
         depth++) {
        if (depth > XPI_MAX_NESTING)
            return xpi_term_holds(self, NULL, source);
        test.normalizes = test.normalizes || calls_unary(expr, "normalize-space");
        expr = argument_of(expr);
    }
    if (test.kind >= XPI_TEST_STARTS && test.kind <= XPI_TEST_CONTAINS && !*test.text)
        return &xpi_cond_true;
    bool is_opposite = make_canonical(&test);
    if (!xpi_lowering_enter(self))
        return xpi_term_holds(self, NULL, source);
    const xpi_cond *passes = self->fuel < -(int64_t)XPI_MAX_QUERY_BYTES * 4
                                 ? xpi_term_holds(self, NULL, source)
                                 : test_string(self, expr, test, scope, source);
    xpi_lowering_leave(self);
    return negated_if(self->arena, is_opposite, passes);
}

/* What a string passes if a part of it passes `test`; false if that tells nothing. */
static bool inherited_test(const xpi_value_test *test, xpi_value_test *inherited)
{
    *inherited = *test;
    if (test->kind == XPI_TEST_LENGTH)
        return true;
    inherited->kind = XPI_TEST_CONTAINS;
    return test->kind == XPI_TEST_TEXT
               ? test->relation == XPI_EQUAL
               : test->kind >= XPI_TEST_STARTS && test->kind <= XPI_TEST_CONTAINS;
}

/* Where a descendant with text in its value rules out that the outer atom `holds`. */
static const xpi_cond *clashing_descendant(xpi_lowering *self, const xpi_atom *outer, bool holds,
                                           size_t *rules_left)
{
    xpi_arena *arena = self->arena;
    const xpi_cond *clashes = &xpi_cond_false;
    for (size_t i = 0; i<self->notes->atoms.count && * rules_left> 0 && self->fuel > 0; i++) {
        const xpi_atom_note *inner = self->notes->atoms.items[i];
        xpi_value_test inherited = {0};
        self->fuel -= 16;
        if (!(inner->kinds & (XPI_KIND_ELEMENT | XPI_KIND_TEXT)) ||
            !inherited_test(inner->atom.value, &inherited))
            continue;
        xpi_claim claims[] = {{outer->value, holds}, {&inherited, true}};
        if (xpi_claims_conflict(arena, claims, XPI_COUNT_OF(claims))) {
            clashes = xpi_cond_or(arena, clashes, xpi_cond_atom(arena, &inner->atom));
            --*rules_left;
        }
    }
    const xpi_cond *gives_text = xpi_cond_has_kind(arena, XPI_KIND_ELEMENT | XPI_KIND_TEXT);
    return has_descendant(arena, xpi_cond_and(arena, gives_text, clashes));
}

const xpi_cond *xpi_nested_values_agree(xpi_lowering *self)
{
    xpi_arena *arena = self->arena;
    const xpi_cond *broken = &xpi_cond_false;
    size_t rules_left = MOST_NESTED_RULES;
    for (size_t i = 0; i < self->notes->atoms.count; i++) {
        const xpi_atom_note *outer = self->notes->atoms.items[i];
        for (int holds = 0; outer->is_of_context && holds <= 1; holds++) {
            const xpi_cond *said = negated_if(arena, !holds, xpi_cond_atom(arena, &outer->atom));
            const xpi_cond *below = clashing_descendant(self, &outer->atom, holds, &rules_left);
            broken = xpi_cond_or(arena, broken, xpi_cond_and(arena, said, below));
        }
    }
    if (xpi_cond_is_false(broken))
        return &xpi_cond_true;
    return xpi_cond_not(arena,
                        xpi_cond_at_least(arena, XPI_AXIS_DESCENDANT_OR_SELF, broken, 1, NULL));
}
