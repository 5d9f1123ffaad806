/* A seeded local search for a witness near a model whose opaque facts do not come true. A change is
 * kept if it leaves fewer facts unmet, and the judge sees each tree that is no worse. */
#include "xpath/formula/finishing.h"
#include "xpath/syntax/build.h"
#include "xpath/syntax/inspect.h"

enum {
    MOST_NODES = 150,
    MOST_FACTS = 200,
    CLIMBS = 8,
    MOST_TRIALS = 250,
    TRIALS_BEFORE_DRIFT = 60, /* with no gain; then a change that is no worse is kept too */
    WORK_PER_NODE = 30
};

typedef struct {
    xpi_changer changer;
    const struct xpi_lowering_notes *notes;
    xpi_budget *budget;
} repairing;

typedef struct {
    xpi_nodes nodes;
    xpi_node *contents, *context;
    xpi_variable_value *variables;
} snapshot;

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

static snapshot save_state(xpi_changer *changer)
{
    xpi_arena *arena = changer->arena;
    xpi_node *root = changer->model->root;
    snapshot saved = {.context = changer->model->context};
    for (xpi_node *node = root; node; node = xpi_node_following(node, root))
        XPI_PUSH(arena, &saved.nodes, node);
    saved.contents = XPI_NEW_ARRAY(arena, xpi_node, saved.nodes.count);
    for (size_t i = 0; i < saved.nodes.count; i++)
        saved.contents[i] = *saved.nodes.items[i];
    saved.variables = XPI_NEW_ARRAY(arena, xpi_variable_value, changer->variables->count);
    for (size_t i = 0; i < changer->variables->count; i++)
        saved.variables[i] = changer->variables->items[i];
    changer->nodes = saved.nodes;
    return saved;
}

static void restore_state(xpi_changer *changer, const snapshot *saved)
{
    changer->nodes = saved->nodes;
    changer->model->context = saved->context;
    for (size_t i = 0; i < saved->nodes.count; i++)
        *saved->nodes.items[i] = saved->contents[i];
    for (size_t i = 0; i < changer->variables->count; i++)
        changer->variables->items[i] = saved->variables[i];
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

static bool climb(repairing *self, xpi_witness_judge judge)
{
    xpi_changer *changer = &self->changer;
    size_t fewest = count_unmet(self);
    snapshot kept = save_state(changer);
    for (size_t trial = 0, idle = 0; trial < MOST_TRIALS; trial++, idle++) {
        if (!xpi_budget_spend(self->budget, (int64_t)changer->nodes.count * WORK_PER_NODE))
            break;
        xpi_arena_mark mark = xpi_arena_save(changer->arena);
        xpi_change_model(changer);
        size_t size = xpi_tree_number(changer->model->root);
        bool is_tree = size <= MOST_NODES && is_finished(self);
        size_t unmet = is_tree ? count_unmet(self) : SIZE_MAX;
        /* A fact may be one that the witness does not need. */
        if (is_tree && unmet <= fewest + 1 && judge.accepts(judge.data))
            return true;
        bool may_drift = idle > TRIALS_BEFORE_DRIFT && size >= changer->nodes.count;
        if (unmet < fewest || (unmet == fewest && may_drift)) {
            fewest = unmet;
            idle = 0;
            kept = save_state(changer);
        } else {
            restore_state(changer, &kept);
            xpi_arena_rewind(changer->arena, mark);
        }
    }
    return false;
}

/* Facts say nothing of the tree's shape, so a climb can spoil that; each starts afresh. */
static bool search(repairing *self, xpi_witness_judge judge)
{
    snapshot first = save_state(&self->changer);
    for (int i = 0; i < CLIMBS; i++) {
        xpi_arena_mark mark = xpi_arena_save(self->changer.arena);
        if (climb(self, judge))
            return true;
        restore_state(&self->changer, &first);
        xpi_arena_rewind(self->changer.arena, mark);
    }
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
