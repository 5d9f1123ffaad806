/* The questions that the passes put to the pipeline. Each is asked once for each origin, since
 * origins differ in their trees, and needs a proof every time. */
#include "analyzer/xquery/walk.h"
#include "xpath/syntax/build.h"
#include "xpath/syntax/print.h"

enum {
    DEFAULT_WORK = 5 * 1000 * 1000,
    RECENT_FACTS = 8,
    DEFAULT_ALLOWANCE = 100 * 1000,
    /* What a question takes from the allowance, beside 1. */
    NODES_A_UNIT = 8,
    COST_OF_CORE = 4,
    COST_OF_RUNNING_OUT = 500
};

/* The proofs for the origins so far. */
typedef struct {
    xpi_xquery_proof *first;
    bool is_exact;
} proof_so_far;

xpi_world xpi_world_of(const xpi_xquery_options *options, xpi_provenance provenance)
{
    xpi_world world = {.trees =
                           provenance == XPI_FROM_PARSER ? XPI_TREES_DOCUMENTS : XPI_TREES_ANY};
    if (provenance == XPI_FROM_INPUT)
        world = options->world;
    world.version = XPI_XPATH_3;
    return world;
}

xpi_effort xpi_effort_of(const xpi_xquery_options *options)
{
    const xpi_effort *given = &options->effort;
    return (xpi_effort){.engine = given->engine,
                        .work = given->work ? given->work : DEFAULT_WORK,
                        .seconds = given->seconds};
}

int64_t xpi_allowance_of(const xpi_xquery_options *options)
{
    int64_t work = options->effort.work > DEFAULT_WORK ? options->effort.work : DEFAULT_WORK;
    return work / (DEFAULT_WORK / DEFAULT_ALLOWANCE);
}

/* A message that points at carets is of no use without them, so this one quotes the core. */
static const char *describe_core(xpi_arena *arena, const xpi_question *question,
                                 const char *message, const char *const *queries)
{
    if (!strstr(message, "marked"))
        return xpi_copy_string(arena, message);
    bool is_cover = question->ask == XPI_ASK_COVER;
    xpi_buffer text = {.arena = arena};
    size_t count = 0;
    for (size_t i = 0; i < question->query_count; i++) {
        if (!queries[i])
            continue;
        if (count == 0)
            xpi_append(&text, is_cover ? "all of " : "no node is in ");
        else if (is_cover)
            xpi_append(&text, count == 1 ? " is in " : " | ");
        else
            xpi_append(&text, " and also in ");
        xpi_append(&text, queries[i]);
        count++;
    }
    return count ? xpi_buffer_text(&text) : "its context has no node";
}

static xpi_xquery_proof *keep_core(xpi_walk *walk, const xpi_question *question,
                                   const xpi_core *core)
{
    xpi_arena *arena = walk->arena;
    const char **queries = XPI_NEW_ARRAY(arena, const char *, question->query_count);
    for (size_t i = 0; i < question->query_count; i++)
        if (core->queries[i])
            queries[i] = xpi_expr_text(arena, core->queries[i]);
    xpi_xquery_proof *proof = XPI_NEW(arena, xpi_xquery_proof);
    proof->message = describe_core(arena, question, core->message, queries);
    proof->queries = queries;
    proof->query_count = question->query_count;
    proof->is_minimal = core->is_minimal;
    if (question->context && question->context->kind != XPI_EXPR_CONTEXT_ITEM)
        proof->context = xpi_expr_text(arena, question->context);
    return proof;
}

/* For questions that take memory to compose. */
static bool may_ask(xpi_walk *walk)
{
    if (xpi_is_asking(walk) && walk->allowance <= 0)
        walk->report->undecided++;
    return xpi_is_asking(walk) && walk->allowance > 0;
}

static bool refute(xpi_walk *walk, xpi_question question, xpi_provenance provenance,
                   proof_so_far *proof)
{
    if (walk->allowance-- <= 0) {
        walk->report->undecided++;
        proof->is_exact = false;
        return false;
    }
    for (size_t i = 0; i < question.query_count; i++)
        walk->allowance -= xpi_traits_of(walk->program, question.queries[i]).size / NODES_A_UNIT;
    question.world = xpi_world_of(walk->options, provenance);
    xpi_effort effort = xpi_effort_of(walk->options);
    effort.skips_witness = true;
    xpi_arena_clear(walk->scratch);
    xpi_answer answer = xpi_decide(walk->options->decider, walk->scratch, &question, &effort);
    proof->is_exact = proof->is_exact && answer.is_exact;
    if (answer.found == XPI_FOUND_UNKNOWN && answer.ran_out) {
        walk->report->undecided++;
        walk->allowance -= COST_OF_RUNNING_OUT;
    }
    if (answer.found != XPI_FOUND_NONE)
        return false;
    walk->allowance -= COST_OF_CORE;
    bool needs_schema = answer.core.needs_schema || answer.core.assumptions.count > 0;
    if (!proof->first || (needs_schema && !proof->first->needs_schema)) {
        proof->first = keep_core(walk, &question, &answer.core);
        proof->first->needs_schema = needs_schema;
    }
    return true;
}

const xpi_xquery_proof *xpi_prove_no_nodes(xpi_walk *walk, const xpi_estimate *value)
{
    if (!xpi_is_asking(walk))
        return NULL;
    proof_so_far proof = {.is_exact = true};
    bool is_proved = true;
    for (size_t i = 0; i < value->origin_count && is_proved; i++) {
        const xpi_origin *origin = &value->origins[i];
        is_proved = refute(walk, (xpi_question){.queries = &origin->path, .query_count = 1},
                           origin->provenance, &proof);
    }
    walk->report->expressions++;
    walk->report->exact += proof.is_exact;
    return is_proved ? proof.first : NULL;
}

/* `anchor` may be NULL. */
static const xpi_xquery_proof *prove_never_at(xpi_walk *walk, const xpi_expr *condition,
                                              const xpi_slot *anchor)
{
    xpi_estimate nodes = anchor && !anchor->value.others ? anchor->value : xpi_anything();
    size_t oldest = walk->facts.count > RECENT_FACTS ? walk->facts.count - RECENT_FACTS : 0;
    for (size_t i = walk->facts.count + 1; i-- > oldest;) {
        const xpi_expr *term = i == walk->facts.count ? condition : walk->facts.items[i];
        if (anchor)
            term = xpi_anchor_at(walk, term, anchor);
        /* The slot's origins already have each fact that is about it alone. */
        bool is_known = i < walk->facts.count && anchor && !anchor->value.others &&
                        !xpi_has(walk, term, XPI_HAS_VARIABLES);
        if (!is_known)
            nodes = xpi_after_filter(walk->program, nodes, xpi_weaken(walk->program, term, 0));
    }
    return xpi_prove_no_nodes(walk, &nodes);
}

const xpi_xquery_proof *xpi_prove_never(xpi_walk *walk, const xpi_expr *term)
{
    if (!may_ask(walk))
        return NULL;
    xpi_slot *anchors[XPI_MOST_ANCHORS];
    size_t count = xpi_find_anchors(walk, term, anchors);
    const xpi_xquery_proof *proof = count ? NULL : prove_never_at(walk, term, NULL);
    for (size_t i = 0; i < count && !proof; i++)
        proof = prove_never_at(walk, term, anchors[i]);
    return proof;
}

/* The slot that the value's term starts from, or NULL. `*relative` gets the term as seen from one
 * item of that slot; the value is what that selects from all of them. */
static const xpi_slot *split_term(xpi_walk *walk, const xpi_expr *term, const xpi_expr **relative)
{
    const xpi_expr *head = term;
    while (head && head->kind >= XPI_EXPR_PATH && head->kind <= XPI_EXPR_EXCEPT)
        head = head->operands[0];
    if (!head || head->kind != XPI_EXPR_VARIABLE)
        return NULL;
    const xpi_slot *slot = xpi_slot_of(walk, head->variable.binding);
    if (!slot->value.is_single && term != head) {
        if (term->kind != XPI_EXPR_PATH || term->operands[0] != head)
            return NULL;
        for (size_t i = 1; i < term->operand_count; i++)
            if (term->operands[i]->kind != XPI_EXPR_STEP)
                return NULL;
    }
    *relative = xpi_anchor_at(walk, term, slot);
    return slot;
}

static const xpi_xquery_proof *refute_from(xpi_walk *walk, const xpi_slot *slot,
                                           xpi_question question)
{
    proof_so_far proof = {0};
    for (size_t i = 0; i < slot->value.origin_count; i++) {
        const xpi_origin *origin = &slot->value.origins[i];
        question.context = origin->path->kind == XPI_EXPR_CONTEXT_ITEM
                               ? NULL
                               : xpi_path_from_top(walk->arena, origin->path);
        if (!refute(walk, question, origin->provenance, &proof))
            return NULL;
    }
    return proof.first;
}

static const xpi_xquery_proof *prove_origins_disjoint(xpi_walk *walk, const xpi_estimate *a,
                                                      const xpi_estimate *b)
{
    xpi_arena *arena = walk->arena;
    proof_so_far proof = {0};
    for (size_t i = 0; i < a->origin_count; i++) {
        for (size_t j = 0; j < b->origin_count; j++) {
            const xpi_origin *left = &a->origins[i];
            const xpi_origin *right = &b->origins[j];
            const xpi_expr *queries[] = {xpi_path_from_top(arena, left->path),
                                         xpi_path_from_top(arena, right->path)};
            xpi_question question = {
                .queries = queries, .query_count = 2, .context = xpi_build_context_item(arena)};
            /* A common node is in a tree of both provenances, so the narrower one counts. */
            if (!refute(walk, question,
                        left->provenance < right->provenance ? left->provenance : right->provenance,
                        &proof))
                return NULL;
        }
    }
    return proof.first;
}

const xpi_xquery_proof *xpi_prove_disjoint(xpi_walk *walk, const xpi_estimate *a,
                                           const xpi_estimate *b)
{
    if (!may_ask(walk))
        return NULL;
    const xpi_expr *queries[2];
    const xpi_slot *slot = split_term(walk, a->term, &queries[0]);
    if (slot && slot->value.is_single && slot == split_term(walk, b->term, &queries[1])) {
        const xpi_xquery_proof *proof =
            refute_from(walk, slot, (xpi_question){.queries = queries, .query_count = 2});
        if (proof)
            return proof;
    }
    return prove_origins_disjoint(walk, a, b);
}

const xpi_xquery_proof *xpi_prove_covered(xpi_walk *walk, const xpi_estimate *part,
                                          const xpi_estimate *const *others, size_t count)
{
    if (!may_ask(walk))
        return NULL;
    const xpi_expr **queries = XPI_NEW_ARRAY(walk->arena, const xpi_expr *, count + 1);
    const xpi_slot *slot = split_term(walk, part->term, &queries[0]);
    size_t used = 1;
    for (size_t i = 0; slot && i < count; i++)
        if (split_term(walk, others[i]->term, &queries[used]) == slot)
            used++;
    if (used == 1)
        return NULL;
    return refute_from(
        walk, slot, (xpi_question){.ask = XPI_ASK_COVER, .queries = queries, .query_count = used});
}

const xpi_xquery_proof *xpi_why_nothing(const xpi_estimate *value)
{
    static const xpi_xquery_proof as_written = {.message = "it is given the empty sequence",
                                                .is_minimal = true};
    return value->emptiness ? value->emptiness : &as_written;
}
