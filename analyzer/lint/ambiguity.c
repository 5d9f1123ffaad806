/* ambiguous-match. Rules of one rank are grouped by name, and then by a dimension in which they may
 * plainly differ, so that a rule meets only those that it might overlap. */
#include "analyzer/lint/program.h"
#include "xpath/model/number_text.h"
#include "xpath/model/xml_write.h"
#include "xpath/syntax/build.h"
#include "xpath/syntax/inspect.h"

enum {
    MAX_PARTNERS = 48, /* that one rule is compared with */
    MAX_SCANNED = 512,
    WILDCARD_GROUP = 1,
    WHOLE_GROUP = 2
};

typedef struct {
    uint64_t precedence, name, dimension, value;
    double priority;
    uint64_t level; /* 0 for a group, 1 for a dimension in it, 2 for a value of that */
} peer_key;

typedef struct peers {
    uint64_t dimension;
    lint_rules rules; /* by rank */
    XPI_VECTOR(struct peers *) dimensions;
} peers;

static bool can_clash(const lint_rule *rule)
{
    return rule->branch->is_provable && !rule->is_uncertain && !rule->verdict && rule->origins;
}

static peer_key key_of(const lint_rule *rule, uint64_t name, uint64_t level)
{
    return (peer_key){.precedence = rule->precedence,
                      .name = name,
                      .dimension = level > 0 ? rule->branch->dimension : 0,
                      .value = level > 1 ? rule->branch->value : 0,
                      .priority = rule->priority + 0.0,
                      .level = level};
}

static void add_peer(xpi_arena *arena, lint_rule *rule, uint64_t name)
{
    peers *group = NULL;
    for (uint64_t level = 0; level <= (rule->branch->dimension ? 2U : 1U); level++) {
        peer_key key = key_of(rule, name, level);
        xpi_map_entry *entry = xpi_map_insert(arena, &rule->mode->peers, &key, sizeof key);
        if (!entry->value) {
            entry->value = XPI_NEW(arena, peers);
            ((peers *)entry->value)->dimension = key.dimension;
            if (level == 1)
                XPI_PUSH(arena, &group->dimensions, entry->value);
        }
        group = entry->value;
        if (level > 0)
            XPI_PUSH(arena, &group->rules, rule);
    }
}

void xpi_lint_index_peers(lint_program *program)
{
    for (size_t i = 0; i < program->modes.count; i++) {
        const lint_mode *mode = program->modes.items[i];
        for (size_t j = 0; j < mode->all.rules.count; j++) {
            lint_rule *rule = mode->all.rules.items[j];
            const lint_shape *shape = &rule->branch->shape;
            if (!can_clash(rule))
                continue;
            if (mode->wildcard.rules.count > 0)
                add_peer(program->arena, rule, WHOLE_GROUP);
            if (xpi_lint_is_wildcard(rule->branch))
                add_peer(program->arena, rule, WILDCARD_GROUP);
            else
                for (size_t k = 0; k < shape->count; k++)
                    add_peer(program->arena, rule, xpi_lint_symbol(shape->tests[k].name.local));
        }
    }
}

typedef struct {
    xpi_arena *arena;
    const lint_rule *rule;
    lint_rules found;
    size_t scanned;
} search;

static void add_earlier(search *self, const lint_rules *rules)
{
    size_t low = 0;
    for (size_t high = rules->count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (rules->items[middle]->rank <= self->rule->rank)
            low = middle + 1;
        else
            high = middle;
    }
    const lint_branch *own = self->rule->branch;
    for (; low < rules->count && self->found.count < MAX_PARTNERS && self->scanned++ < MAX_SCANNED;
         low++) {
        const lint_branch *other = rules->items[low]->branch;
        if (other->unit != own->unit && xpi_lint_shapes_meet(own->shape, other->shape) &&
            (other->unit->version == own->unit->version || !other->has_predicates))
            XPI_PUSH(self->arena, &self->found, rules->items[low]);
    }
}

static const peers *peers_at(const search *self, uint64_t name, uint64_t level)
{
    peer_key key = key_of(self->rule, name, level);
    const xpi_map_entry *entry = xpi_map_find(&self->rule->mode->peers, &key, sizeof key);
    return entry ? entry->value : NULL;
}

static void search_group(search *self, uint64_t name)
{
    uint64_t dimension = self->rule->branch->dimension;
    const peers *alike = dimension ? peers_at(self, name, 2) : NULL;
    if (alike)
        add_earlier(self, &alike->rules);
    const peers *group = peers_at(self, name, 0);
    for (size_t i = 0; group && i < group->dimensions.count && i < MAX_SCANNED; i++)
        if (!dimension || group->dimensions.items[i]->dimension != dimension)
            add_earlier(self, &group->dimensions.items[i]->rules);
}

static lint_rules partners_of(xpi_arena *arena, const lint_rule *rule)
{
    search self = {.arena = arena, .rule = rule};
    bool is_wildcard = xpi_lint_is_wildcard(rule->branch);
    for (size_t i = 0; !is_wildcard && i < rule->branch->shape.count; i++)
        search_group(&self, xpi_lint_symbol(rule->branch->shape.tests[i].name.local));
    search_group(&self, is_wildcard ? WHOLE_GROUP : WILDCARD_GROUP);
    return self.found;
}

typedef XPI_VECTOR(const xpi_expr *) expressions;

static bool tests_value(const xpi_expr *expr)
{
    if (expr->kind == XPI_EXPR_COMPARE || expr->kind == XPI_EXPR_VARIABLE)
        return !xpi_is_positional(expr) || expr->kind == XPI_EXPR_VARIABLE;
    if (expr->kind == XPI_EXPR_CALL && expr->operand_count > 1)
        return true;
    for (size_t i = 0; i < expr->operand_count; i++)
        if (tests_value(expr->operands[i]))
            return true;
    return false;
}

/* The pattern without its tests of values, which are added to `tests`. */
static const xpi_expr *skeleton(xpi_arena *arena, const xpi_expr *expr, expressions *tests)
{
    expressions kept = {0};
    for (size_t i = 0; i < expr->operand_count; i++) {
        const xpi_expr *operand = expr->operands[i];
        if (expr->kind != XPI_EXPR_STEP)
            operand = skeleton(arena, operand, tests);
        expressions *list = expr->kind == XPI_EXPR_STEP && tests_value(operand) ? tests : &kept;
        XPI_PUSH(arena, list, operand);
    }
    return xpi_build_copy(arena, expr, kept.items, kept.count);
}

static const xpi_expr *first_not_in(const expressions *some, const expressions *others)
{
    for (size_t i = 0; i < some->count; i++) {
        size_t j = 0;
        while (j < others->count && !xpi_expr_equals(some->items[i], others->items[j]))
            j++;
        if (j == others->count)
            return some->items[i];
    }
    return NULL;
}

static bool differ_in_independent_values(xpi_arena *arena, const lint_branch *a,
                                         const lint_branch *b)
{
    expressions in_a = {0};
    expressions in_b = {0};
    if (!xpi_expr_equals(skeleton(arena, a->pattern, &in_a), skeleton(arena, b->pattern, &in_b)))
        return false;
    const xpi_expr *only_a = first_not_in(&in_a, &in_b);
    const xpi_expr *only_b = first_not_in(&in_b, &in_a);
    if (!only_a || !only_b)
        return false;
    /* Two ranges of one value overlap by their own terms. */
    return only_a->kind != XPI_EXPR_COMPARE || only_b->kind != XPI_EXPR_COMPARE ||
           (only_a->compare.relation == XPI_EQUAL && only_b->compare.relation == XPI_EQUAL) ||
           !xpi_expr_equals(only_a->operands[0], only_b->operands[0]);
}

static bool has_unknown_winner(const lint_rule *rule, const lint_rule *partner,
                               const lint_bucket *bucket)
{
    for (size_t i = 0; i < bucket->rules.count && i < MAX_SCANNED; i++) {
        const lint_rule *other = bucket->rules.items[i];
        const lint_branch *branch = other->branch;
        if (other->precedence < rule->precedence ||
            (other->precedence == rule->precedence && other->priority <= rule->priority))
            break;
        bool is_unknown =
            other->is_uncertain || !branch->is_provable ||
            (branch->has_predicates && branch->unit->version != rule->use->unit->version);
        if (is_unknown && !other->use->passes_to_next &&
            xpi_lint_shapes_meet(branch->shape, rule->branch->shape) &&
            xpi_lint_shapes_meet(branch->shape, partner->branch->shape))
            return true;
    }
    return false;
}

/* Whether a higher rule that no question can include may take the nodes of both. */
static bool may_be_settled(const lint_rule *rule, const lint_rule *partner)
{
    lint_mode *mode = rule->mode;
    if (xpi_lint_is_wildcard(rule->branch))
        return has_unknown_winner(rule, partner, &mode->all);
    const lint_shape *shape = &rule->branch->shape;
    for (size_t i = 0; i < shape->count; i++)
        if (has_unknown_winner(rule, partner,
                               xpi_lint_bucket(NULL, mode, shape->tests[i].name.local)))
            return true;
    return has_unknown_winner(rule, partner, &mode->wildcard);
}

static lint_finding *describe(lint_worker *worker, const lint_rule *rule, const lint_rule *partner,
                              const xpi_witness *witness, bool is_doubtful)
{
    xpi_arena *scratch = worker->scratch;
    bool do_alike =
        !rule->use->unit->element->first_child && !partner->use->unit->element->first_child;
    bool is_mild = is_doubtful ||
                   ((do_alike || rule->use->passes_to_next) && !rule->mode->fails_on_conflict) ||
                   differ_in_independent_values(scratch, rule->branch, partner->branch);
    lint_finding *finding = xpi_lint_finding(
        worker->arena, LINT_AMBIGUOUS_MATCH, is_mild ? LINT_NOTE : LINT_WARNING,
        xpi_lint_place_of_branch(rule->branch), "'%s' and '%s' both match %s, with priority %s",
        xpi_lint_brief_expr(scratch, rule->branch->pattern),
        xpi_lint_brief_expr(scratch, partner->branch->pattern),
        xpi_node_named_path(scratch, witness->node), xpi_number_text_1(scratch, rule->priority));
    xpi_lint_relate(worker->arena, finding, xpi_lint_place_of_branch(partner->branch),
                    "the earlier rule, which loses unless the processor stops with an error");
    finding->remedy = "give one of them a priority";
    finding->blames_related = xpi_lint_is_wildcard(partner->branch);
    if (rule->mode->fails_on_conflict && finding->severity == LINT_WARNING)
        finding->severity = LINT_ERROR;
    xpi_buffer outline = {.arena = worker->arena};
    xpi_xml_write_indented(&outline, witness->root, &(xpi_xml_mark){witness->node, "here"}, 1, 0);
    finding->witness.outline = xpi_buffer_text(&outline);
    finding->witness.xml = xpi_copy_string(worker->arena, xpi_xml_text(scratch, witness->root));
    finding->witness.node = xpi_copy_string(worker->arena, xpi_node_path(scratch, witness->node));
    return finding;
}

static xpi_world world_of(const lint_worker *worker, const lint_rule *rule, bool with_schema)
{
    /* A witness is of use only as a document, even where other trees arrive too. */
    unsigned origins = rule->origins == LINT_FROM_SOURCE ? LINT_FROM_SOURCE : LINT_FROM_DOCUMENT;
    return xpi_lint_world(worker->run, origins, rule->branch->unit->version, with_schema);
}

static bool may_overlap(lint_worker *worker, const lint_rule *rule, const lint_rule *partner)
{
    xpi_map *answers = &rule->branch->answers;
    const uintptr_t key[] = {(uintptr_t)partner->branch, 0};
    const xpi_map_entry *known = xpi_map_find(answers, key, sizeof key);
    if (known)
        return known->value;
    const xpi_expr *both[] = {rule->branch->pattern, partner->branch->pattern};
    xpi_question question = {
        .queries = both, .query_count = 2, .world = world_of(worker, rule, false)};
    bool overlaps = !xpi_lint_refutes(worker, &question);
    xpi_map_insert(worker->arena, answers, key, sizeof key)->value = overlaps ? rule->branch : NULL;
    return overlaps;
}

/* A node of both is no conflict if a rule of higher rank takes it. */
static lint_finding *find_conflict(lint_worker *worker, const lint_program *program,
                                   const lint_rule *rule, const lint_rule *partner)
{
    xpi_arena *scratch = worker->scratch;
    xpi_question question = {.world = world_of(worker, rule, true)};
    lint_rules blockers = xpi_lint_blockers(scratch, program, rule, partner, question.world.schema);
    expressions queries = {0};
    XPI_PUSH(scratch, &queries,
             xpi_build_path(scratch, rule->branch->pattern, partner->branch->pattern));
    for (size_t i = 0; i < blockers.count; i++)
        if (blockers.items[i]->precedence > rule->precedence ||
            blockers.items[i]->priority > rule->priority)
            XPI_PUSH(scratch, &queries, blockers.items[i]->branch->pattern);

    XPI_VECTOR(uintptr_t) key = {0};
    for (size_t i = 1; i < queries.count; i++)
        XPI_PUSH(scratch, &key, (uintptr_t)queries.items[i]);
    bool is_doubtful = may_be_settled(rule, partner);
    XPI_PUSH(scratch, &key,
             (uintptr_t)is_doubtful * 4 + (uintptr_t)(rule->origins == LINT_FROM_SOURCE) * 2 +
                 rule->mode->fails_on_conflict);
    XPI_PUSH(scratch, &key, (uintptr_t)partner->branch);
    size_t size = key.count * sizeof *key.items;
    const xpi_map_entry *known = xpi_map_find(&rule->branch->answers, key.items, size);
    if (known)
        return known->value;

    question.ask = queries.count > 1 ? XPI_ASK_COVER : XPI_ASK_INTERSECT;
    question.queries = queries.items;
    question.query_count = queries.count;
    xpi_answer answer = xpi_lint_witness(worker, &question);
    lint_finding *finding = answer.found == XPI_FOUND_WITNESS
                                ? describe(worker, rule, partner, &answer.witness, is_doubtful)
                                : NULL;
    xpi_map_insert(worker->arena, &rule->branch->answers, key.items, size)->value = finding;
    return finding;
}

void xpi_lint_check_ambiguity(lint_worker *worker, const lint_program *program, lint_use *use)
{
    enum {
        MAX_NOTES = 3 /* after which a rule is taken to have no worse conflict */
    };
    for (size_t i = 0; i < use->rules.count; i++) {
        lint_rule *rule = use->rules.items[i];
        if (!can_clash(rule))
            continue;
        xpi_arena_clear(worker->scratch);
        lint_rules partners = partners_of(worker->scratch, rule);
        for (size_t j = 0, notes = 0; j < partners.count && notes < MAX_NOTES; j++) {
            lint_finding *finding = may_overlap(worker, rule, partners.items[j])
                                        ? find_conflict(worker, program, rule, partners.items[j])
                                        : NULL;
            if (finding && (!rule->ambiguity || finding->severity > rule->ambiguity->severity))
                rule->ambiguity = finding;
            if (finding)
                notes += finding->severity == LINT_NOTE ? 1 : MAX_NOTES;
        }
    }
}
