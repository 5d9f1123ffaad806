/* Chooses a value for each free variable of the question, from the facts that mention it. */
#include "xpath/formula/finishing.h"
#include "xpath/model/number_text.h"
#include "xpath/syntax/inspect.h"

#include <math.h>

enum {
    MOST_VARIABLES = 256
};

typedef struct {
    xpi_finishing *finishing;
    xpi_map bound; /* the bindings that the question makes itself, or whose values were searched */
    XPI_VECTOR(const xpi_expr *) pending;
} variable_search;

static bool refers_to(const xpi_expr *expr, const xpi_variable_value *variable)
{
    return expr && expr->kind == XPI_EXPR_VARIABLE && expr->variable.binding == variable->binding &&
           (variable->binding || xpi_name_equals(expr->variable.name, variable->name));
}

static bool mark_bound(variable_search *search, const xpi_binding *binding)
{
    size_t before = search->bound.entries.count;
    if (binding)
        xpi_map_intern(search->finishing->arena, &search->bound, &binding,
                       sizeof(const xpi_binding *));
    return search->bound.entries.count > before;
}

static void add_variable(variable_search *search, const xpi_expr *reference)
{
    xpi_finishing *self = search->finishing;
    const xpi_binding *binding = reference->variable.binding;
    if (binding && !mark_bound(search, binding))
        return;
    if (binding && binding->value) {
        XPI_PUSH(self->arena, &search->pending, binding->value);
        return;
    }
    for (size_t i = 0; i < self->variables->count; i++)
        if (refers_to(reference, &self->variables->items[i]))
            return;
    if (self->variables->count < MOST_VARIABLES)
        XPI_PUSH(self->arena, self->variables,
                 (xpi_variable_value){.name = reference->variable.name, .binding = binding});
}

static void find_variables(variable_search *search, const xpi_expr *expr)
{
    if (expr->kind == XPI_EXPR_VARIABLE)
        add_variable(search, expr);
    if (expr->kind == XPI_EXPR_FOR_CLAUSE || expr->kind == XPI_EXPR_LET_CLAUSE) {
        mark_bound(search, expr->clause.binding);
        mark_bound(search, expr->clause.position);
    }
    for (size_t i = 0; expr->kind == XPI_EXPR_EXTENDED && i < expr->extended->binding_count; i++)
        mark_bound(search, expr->extended->bindings[i]);
    for (size_t i = 0; i < expr->operand_count; i++)
        find_variables(search, expr->operands[i]);
}

static void list_variables(xpi_finishing *self)
{
    const xpi_question *question = self->notes->question;
    variable_search search = {.finishing = self};
    if (question->context)
        find_variables(&search, question->context);
    for (size_t i = 0; i < question->query_count; i++)
        find_variables(&search, question->queries[i]);
    for (size_t i = 0; i < search.pending.count; i++)
        find_variables(&search, search.pending.items[i]);
}

/* What the facts say of one variable. */
typedef struct {
    bool holds_nodes, compares_with_nodes;
    xpi_sequence members;
    xpi_claims claims;   /* on it as one string */
    int truth, presence; /* 1 or -1 if it is claimed, else 0 */
} demands;

static void demand_comparison(xpi_finishing *self, demands *wanted, const xpi_expr *comparison,
                              xpi_fact fact)
{
    xpi_relation relation = comparison->compare.relation;
    xpi_value_test test = {.kind = relation > XPI_NOT_EQUAL ? XPI_TEST_ORDER : XPI_TEST_TEXT,
                           .relation = xpi_relation_mirrored(relation),
                           .version = self->notes->question->world.version,
                           .text = xpi_value_of_node(self->arena, fact.node)};
    xpi_claim claim = {xpi_copy(self->arena, &test, sizeof test), fact.holds};
    XPI_PUSH(self->arena, &wanted->claims, claim);
    wanted->compares_with_nodes = true;
}

static demands demands_on(xpi_finishing *self, const xpi_variable_value *variable)
{
    demands wanted = {0};
    for (size_t i = 0; i < self->notes->atoms.count; i++) {
        const xpi_term *term = self->notes->atoms.items[i]->term;
        wanted.holds_nodes |=
            term && term->role == XPI_TERM_MEMBER && refers_to(term->expr, variable);
    }
    for (size_t i = 0; i < self->model->facts.count; i++) {
        xpi_fact fact = self->model->facts.items[i];
        if (fact.atom->number >= self->notes->atoms.count)
            continue;
        const xpi_term *term = self->notes->atoms.items[fact.atom->number]->term;
        const xpi_value_test *test = fact.atom->value;
        const xpi_expr *expr = term ? term->expr : NULL;
        if (expr && !test && fact.node && expr->kind == XPI_EXPR_COMPARE &&
            expr->operands[0]->kind == XPI_EXPR_CONTEXT_ITEM &&
            refers_to(expr->operands[1], variable))
            demand_comparison(self, &wanted, expr, fact);
        if (!refers_to(expr, variable))
            continue;
        if (term->role == XPI_TERM_MEMBER && fact.holds && fact.node)
            XPI_PUSH(self->arena, &wanted.members, (xpi_item){XPI_VALUE_NODE, .node = fact.node});
        else if (test && test->kind == XPI_TEST_TRUE)
            wanted.truth = fact.holds ? 1 : -1;
        else if (test && test->kind == XPI_TEST_PRESENT)
            wanted.presence = fact.holds ? 1 : -1;
        else if (test && term->role != XPI_TERM_COUNT)
            XPI_PUSH(self->arena, &wanted.claims, (xpi_claim){test, fact.holds});
    }
    return wanted;
}

/* The item that the claims' tests take without an error, and that reads as `text`. */
static xpi_item item_for(const char *text, const xpi_claim *claims, size_t count)
{
    size_t numeric = 0;
    for (size_t i = 0; i < count; i++)
        numeric += claims[i].test->kind == XPI_TEST_NUMBER;
    double number = xpi_number_from_text_1(text);
    if (numeric == 0 || numeric < count)
        return (xpi_item){numeric == 0 ? XPI_VALUE_STRING : XPI_VALUE_UNTYPED, .string = text};
    bool is_whole = number == floor(number) && fabs(number) < 1e15;
    return (xpi_item){is_whole ? XPI_VALUE_INTEGER : XPI_VALUE_DOUBLE, .number = number};
}

static bool has_wanted_truth(void *data, const char *text)
{
    const demands *wanted = data;
    xpi_item item = item_for(text, wanted->claims.items, wanted->claims.count);
    bool is_text = item.type == XPI_VALUE_STRING || item.type == XPI_VALUE_UNTYPED;
    bool is_true = is_text ? *text != '\0' : item.number != 0 && !isnan(item.number);
    return wanted->truth == 0 || is_true == (wanted->truth > 0);
}

/* One item for each true claim, each of which keeps all the false ones. */
static xpi_sequence several_items(xpi_arena *arena, xpi_claims claims)
{
    xpi_claims of_item = {0};
    for (size_t i = 0; i < claims.count; i++)
        if (!claims.items[i].holds)
            XPI_PUSH(arena, &of_item, claims.items[i]);
    xpi_sequence items = {0};
    for (size_t i = 0; i < claims.count; i++) {
        if (!claims.items[i].holds)
            continue;
        XPI_PUSH(arena, &of_item, claims.items[i]);
        const char *text =
            xpi_find_text(arena, of_item.items, of_item.count--, (xpi_text_filter){0});
        if (text)
            XPI_PUSH(arena, &items, item_for(text, claims.items, claims.count));
    }
    return items;
}

static void sort_members(xpi_sequence *members)
{
    size_t count = 0;
    for (size_t i = 0; i < members->count; i++) {
        xpi_item item = members->items[i];
        size_t place = 0;
        while (place < count && members->items[place].node->order < item.node->order)
            place++;
        if (place < count && members->items[place].node == item.node)
            continue;
        memmove(members->items + place + 1, members->items + place,
                (count++ - place) * sizeof item);
        members->items[place] = item;
    }
    members->count = count;
}

static xpi_sequence value_for(xpi_finishing *self, demands wanted)
{
    xpi_arena *arena = self->arena;
    xpi_sequence value = {0};
    if (wanted.holds_nodes) {
        if (wanted.members.count == 0 && (wanted.truth > 0 || wanted.presence > 0))
            XPI_PUSH(arena, &wanted.members,
                     (xpi_item){XPI_VALUE_NODE, .node = self->model->context});
        sort_members(&wanted.members);
        return wanted.members;
    }
    if (wanted.presence < 0 || (wanted.claims.count == 0 && !wanted.truth && !wanted.presence))
        return value;
    if (wanted.claims.count == 0) {
        XPI_PUSH(arena, &value, (xpi_item){XPI_VALUE_BOOLEAN, .boolean = wanted.truth >= 0});
        return value;
    }
    const char *text = xpi_find_text(arena, wanted.claims.items, wanted.claims.count,
                                     (xpi_text_filter){has_wanted_truth, &wanted});
    /* A node's value can be changed to suit the variable more easily than the reverse. */
    if (!text && wanted.compares_with_nodes) {
        demands own = {.truth = wanted.truth, .presence = wanted.presence};
        for (size_t i = 0; i < wanted.claims.count; i++)
            if (wanted.claims.items[i].test->term)
                XPI_PUSH(arena, &own.claims, wanted.claims.items[i]);
        if (own.claims.count > 0)
            return value_for(self, own);
    }
    if (!text)
        return several_items(arena, wanted.claims);
    XPI_PUSH(arena, &value, item_for(text, wanted.claims.items, wanted.claims.count));
    return value;
}

void xpi_finish_variables(xpi_finishing *self)
{
    list_variables(self);
    if (self->variables->count > 0)
        xpi_tree_number(self->model->root);
    for (size_t i = 0; i < self->variables->count; i++) {
        xpi_variable_value *variable = &self->variables->items[i];
        variable->value = value_for(self, demands_on(self, variable));
    }
}
