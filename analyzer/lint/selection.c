/* What the flow cannot tell from names alone: whether the instructions that enter a mode can select
 * what a rule matches, and whether they ever leave a node to the built-in rule. */
#include "analyzer/lint/body.h"
#include "analyzer/lint/pattern_errors.h"
#include "xpath/syntax/build.h"

enum {
    MAX_SOURCES = 12, /* of nodes for one question, beyond which it is not asked */
    MAX_TAKERS = 32
};

typedef struct {
    const xpi_expr *query;
    unsigned origins;
} source;

typedef XPI_VECTOR(source) sources;

/* NULL if no more is known of it than its shape. */
static const xpi_expr *query_of(xpi_arena *arena, const lint_site *site)
{
    const lint_body *body = site->use->body;
    const lint_focus *focus = body->sites ? body->sites[site->apply->number] : NULL;
    return focus && focus->outer ? xpi_lint_focus_query(arena, focus) : NULL;
}

/* Returns false if there are too many, or one is not known. */
static bool find_sources(xpi_arena *arena, const lint_rule *rule, sources *found)
{
    const lint_mode *mode = rule->mode;
    for (size_t i = 0; i < mode->flow.descents.count; i++) {
        lint_arrival parent = mode->flow.descents.items[i];
        if (found->count == MAX_SOURCES ||
            (parent.test.kinds == XPI_KIND_ELEMENT && !parent.test.name.local))
            return false;
        const xpi_expr *below = xpi_build_any_step(arena, XPI_AXIS_CHILD);
        if (mode->from_element & XPI_KIND_ATTRIBUTE)
            below = xpi_build_union(arena, below, xpi_build_any_step(arena, XPI_AXIS_ATTRIBUTE));
        XPI_PUSH(arena, found,
                 (source){xpi_build_path(arena, xpi_build_step(arena, XPI_AXIS_SELF, parent.test),
                                         below),
                          parent.origins});
    }
    for (size_t i = 0; i < mode->flow.sites.count; i++) {
        const lint_site *site = &mode->flow.sites.items[i];
        if (!xpi_lint_shapes_meet(site->shape, rule->branch->shape))
            continue;
        const xpi_expr *query = query_of(arena, site);
        if (found->count == MAX_SOURCES || !query ||
            site->use->unit->version != rule->use->unit->version)
            return false;
        XPI_PUSH(arena, found, (source){query, site->shape.origins});
    }
    return true;
}

static lint_proof prove_unselected(lint_worker *worker, const lint_rule *rule)
{
    sources found = {0};
    if (!find_sources(worker->scratch, rule, &found))
        return LINT_UNPROVED;
    lint_proof weakest = LINT_PROVED;
    for (size_t i = 0; i < found.count; i++) {
        const xpi_expr *query =
            xpi_build_path(worker->scratch, found.items[i].query, rule->branch->pattern);
        xpi_question question = {.queries = &query, .query_count = 1};
        lint_proof proof =
            xpi_lint_prove(worker, &question, found.items[i].origins, rule->use->unit->version);
        if (proof == LINT_UNPROVED)
            return proof;
        if (proof > weakest)
            weakest = proof;
    }
    return weakest;
}

void xpi_lint_check_selection(lint_worker *worker, const lint_program *program, lint_use *use)
{
    for (size_t i = 0; i < use->rules.count && !program->is_open; i++) {
        lint_rule *rule = use->rules.items[i];
        const lint_branch *branch = rule->branch;
        const lint_mode *mode = rule->mode;
        bool is_plain = branch->is_total && !xpi_lint_is_described(worker->run, rule->origins);
        if (rule->verdict || !rule->origins || !branch->is_provable || branch->shape.has_others ||
            is_plain || mode->flow.has_more_sites || mode->is_exposed || mode->is_requested ||
            (mode->is_entry && xpi_lint_kinds(branch->shape) & XPI_KIND_DOCUMENT))
            continue;
        lint_proof proof = prove_unselected(worker, rule);
        if (proof == LINT_UNPROVED)
            continue;
        lint_finding *finding = xpi_lint_describe_unreached(worker->arena, program, rule);
        finding->needs_schema = proof == LINT_PROVED_BY_SCHEMA;
        rule->verdict = finding;
    }
}

/* Whether each element or document node that the site selects goes to a rule that keeps it. */
static lint_proof prove_taken(lint_worker *worker, const lint_mode *mode, const lint_site *site)
{
    xpi_arena *arena = worker->scratch;
    xpi_version version = site->use->unit->version;
    lint_shape parents = {&(xpi_node_test){.kinds = XPI_KINDS_PARENT}, 1, 0, false};
    if (!xpi_lint_shapes_meet(site->shape, parents))
        return LINT_PROVED;
    const xpi_expr *selected = query_of(arena, site);
    const xpi_expr *takers[MAX_TAKERS];
    size_t count = 0;
    for (size_t i = 0; selected && i < mode->all.rules.count && count < MAX_TAKERS; i++) {
        const lint_rule *rule = mode->all.rules.items[i];
        if (xpi_lint_keeps_its_nodes(rule) && rule->use->unit->version == version &&
            xpi_lint_shapes_meet(site->shape, rule->branch->shape))
            takers[count++] = xpi_lint_sure_match(arena, rule->branch);
    }
    if (count == 0)
        return LINT_UNPROVED;
    const xpi_expr *left = xpi_build_filter(
        arena, xpi_lint_shape_filter(arena, parents),
        xpi_build_not(arena, xpi_build_chain(arena, XPI_EXPR_UNION, takers, count)));
    const xpi_expr *query = xpi_build_path(arena, selected, left);
    xpi_question question = {.queries = &query, .query_count = 1};
    return xpi_lint_prove(worker, &question, site->shape.origins, version);
}

static bool takes_every_document(const lint_mode *mode)
{
    for (size_t i = 0; i < mode->flow.descents.count; i++)
        if (mode->flow.descents.items[i].test.kinds == XPI_KIND_DOCUMENT)
            return false;
    return mode->flow.descents.count <= MAX_SOURCES;
}

void xpi_lint_check_descents(lint_worker *worker, lint_mode *mode)
{
    if (mode->flow.descents.count == 0 || mode->flow.sites.count > MAX_SOURCES ||
        mode->all.importers.count > 0 || mode->is_exposed || mode->is_requested ||
        (mode->is_entry && !takes_every_document(mode)))
        return;
    lint_proof weakest = LINT_PROVED;
    for (size_t i = 0; i < mode->flow.sites.count; i++) {
        lint_proof proof = prove_taken(worker, mode, &mode->flow.sites.items[i]);
        if (proof == LINT_UNPROVED)
            return;
        if (proof > weakest)
            weakest = proof;
    }
    mode->never_descends = weakest;
}
