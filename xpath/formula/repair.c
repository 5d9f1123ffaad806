/* A seeded local search for a witness near a model whose opaque facts do not come true. A change is
 * kept if it leaves fewer facts unmet, and the judge sees each tree that is no worse. */
#include "xpath/formula/finishing.h"
#include "xpath/syntax/build.h"
#include "xpath/syntax/inspect.h"

enum {
    MOST_NODES = 150,
    MOST_FACTS = 200,
    MOST_TRIALS = 2000,
    TRIALS_BEFORE_DRIFT = 300, /* with no gain; then a change that is no worse is kept too */
    WORK_PER_NODE = 30
};

typedef struct {
    xpi_changer changer;
    const struct xpi_lowering_notes *notes;
    xpi_budget *budget;
    /* The state before the present changes. */
    xpi_node *saved_nodes, *saved_context;
    xpi_variable_value *saved_variables;
} repairing;

/* An expression for what the fact's term stands for, or NULL if it needs more than a node. */
static const xpi_expr *expression_for(xpi_arena *arena, const xpi_term *term)
{
    if (!term->expr ||
        (xpi_expr_reads(term->expr) & (XPI_READS_POSITION | XPI_READS_SIZE | XPI_READS_CURRENT)))
        return NULL;
    if (term->role == XPI_TERM_TRUTH)
        return xpi_build_boolean(arena, term->expr);
    if (term->role == XPI_TERM_COUNT)
        return xpi_build_call(arena, "string",
                              (const xpi_expr *[]){xpi_build_call(arena, "count", &term->expr, 1)},
                              1);
    bool is_value = term->role >= XPI_TERM_STRING && term->role <= XPI_TERM_ITEMS;
    return is_value ? xpi_build_call(arena, "string", &term->expr, 1) : NULL;
}

static bool is_unmet(repairing *self, xpi_fact fact)
{
    xpi_arena *arena = self->changer.arena;
    const xpi_value_test *test = fact.atom->value;
    xpi_version version = xpi_first_version(self->notes->question->world.version);
    if (test && !test->term)
        return test->subject == XPI_OF_NODE && fact.node &&
               xpi_text_passes(arena, xpi_value_of_node(arena, fact.node), test, version) !=
                   fact.holds;
    const xpi_term *term = self->notes->atoms.items[fact.atom->number]->term;
    bool asks_truth = test && (test->kind == XPI_TEST_TRUE || test->kind == XPI_TEST_PRESENT);
    const xpi_expr *expr =
        asks_truth ? xpi_build_boolean(arena, term->expr) : expression_for(arena, term);
    if (!expr)
        return false;
    xpi_environment environment = {.version = version,
                                   .context = fact.node ? fact.node : self->changer.model->context,
                                   .variables = *self->changer.variables,
                                   .budget = self->budget};
    xpi_evaluation result = xpi_evaluate(arena, expr, &environment);
    if (result.status != XPI_EVAL_OK)
        return true;
    xpi_item item = result.value.items[0];
    return fact.holds != (test && !asks_truth ? xpi_text_passes(arena, item.string, test, version)
                                              : item.boolean);
}

static size_t count_unmet(repairing *self)
{
    const xpi_facts *facts = &self->changer.model->facts;
    size_t unmet = 0;
    for (size_t i = 0; i < facts->count && i < MOST_FACTS; i++)
        unmet += is_unmet(self, facts->items[i]);
    return unmet;
}

static void save_state(repairing *self)
{
    xpi_changer *changer = &self->changer;
    xpi_node *root = changer->model->root;
    self->saved_context = changer->model->context;
    changer->nodes.count = 0;
    for (xpi_node *node = root; node; node = xpi_node_following(node, root))
        XPI_PUSH(changer->arena, &changer->nodes, node);
    self->saved_nodes = XPI_NEW_ARRAY(changer->arena, xpi_node, changer->nodes.count);
    for (size_t i = 0; i < changer->nodes.count; i++)
        self->saved_nodes[i] = *changer->nodes.items[i];
    self->saved_variables =
        XPI_NEW_ARRAY(changer->arena, xpi_variable_value, changer->variables->count);
    for (size_t i = 0; i < changer->variables->count; i++)
        self->saved_variables[i] = changer->variables->items[i];
}

static void restore_state(repairing *self)
{
    xpi_changer *changer = &self->changer;
    changer->model->context = self->saved_context;
    for (size_t i = 0; i < changer->nodes.count; i++)
        *changer->nodes.items[i] = self->saved_nodes[i];
    for (size_t i = 0; i < changer->variables->count; i++)
        changer->variables->items[i] = self->saved_variables[i];
}

static bool is_finished(const repairing *self)
{
    const xpi_node *root = self->changer.model->root;
    for (const xpi_node *node = root; node; node = xpi_node_following(node, root)) {
        if (node->value && !xpi_kind_can_hold(node->kind, node->value))
            return false;
        if (node->kind == XPI_KIND_TEXT && node->next && node->next->kind == XPI_KIND_TEXT)
            return false;
        for (const xpi_node *other = node->next; other && node->kind == XPI_KIND_ATTRIBUTE;
             other = other->next)
            if (xpi_name_equals(node->name, other->name))
                return false;
    }
    return xpi_tree_counts(root, self->notes->question->world.trees);
}

static bool search(repairing *self, xpi_witness_judge judge)
{
    xpi_changer *changer = &self->changer;
    size_t fewest = count_unmet(self);
    save_state(self);
    for (size_t trial = 0, idle = 0; trial < MOST_TRIALS; trial++, idle++) {
        if (!xpi_budget_spend(self->budget, (int64_t)changer->nodes.count * WORK_PER_NODE))
            break;
        xpi_arena_mark mark = xpi_arena_save(changer->arena);
        xpi_change_model(changer);
        bool is_tree = xpi_tree_number(changer->model->root) <= MOST_NODES && is_finished(self);
        size_t unmet = is_tree ? count_unmet(self) : SIZE_MAX;
        /* A fact may be one that the witness does not need. */
        if (is_tree && unmet <= fewest + 1 && judge.accepts(judge.data))
            return true;
        if (unmet < fewest || (unmet == fewest && idle > TRIALS_BEFORE_DRIFT)) {
            fewest = unmet;
            idle = 0;
            save_state(self);
        } else {
            restore_state(self);
            xpi_arena_rewind(changer->arena, mark);
        }
    }
    xpi_tree_number(changer->model->root);
    return false;
}

bool xpi_repair_model(xpi_arena *arena, const xpi_lowered *lowered, xpi_model *model,
                      xpi_variable_values *variables, xpi_witness_judge judge, xpi_budget *budget)
{
    repairing self = {
        .changer = {.arena = arena, .random = 1, .model = model, .variables = variables},
        .notes = lowered->notes,
        .budget = budget};
    bool has_hidden_parts = lowered->approximated.count > 0 || variables->count > 0;
    if ((!has_hidden_parts && model->facts.count == 0) ||
        xpi_tree_number(model->root) > MOST_NODES || (!has_hidden_parts && count_unmet(&self) == 0))
        return false;
    const xpi_question *question = lowered->notes->question;
    if (question->context)
        xpi_changer_learn(&self.changer, question->context);
    for (size_t i = 0; i < question->query_count; i++)
        xpi_changer_learn(&self.changer, question->queries[i]);
    for (size_t i = 0; i < variables->count; i++)
        if (variables->items[i].value.count > 0)
            xpi_changer_learn_item(&self.changer, variables->items[i].value.items[0]);
    return search(&self, judge);
}
