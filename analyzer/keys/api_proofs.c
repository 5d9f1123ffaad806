/* The public functions that reason about keys. */
#include "analyzer/api/result.h"
#include "analyzer/keys/api.h"
#include "analyzer/keys/check.h"
#include "analyzer/keys/implies.h"
#include "analyzer/keys/parse.h"

/* A result whose `engine` is this very array is the start of a key_result. */
static const char KEYS_ENGINE[] = "keys";

typedef struct {
    xpisect_result result;
    xpi_key_proof proof;
} key_result;

typedef struct {
    const xpisect_keys *keys;
    const char *text;
    bool is_path;
    const xpisect_result *result;
} question;

static const char *describe_proof(xpi_arena *arena, const xpi_key_proof *proof, bool is_path)
{
    if (proof->used.count == 0)
        return "every document satisfies it";
    if (proof->is_prevented)
        return is_path ? "no document that satisfies the keys has the path"
                       : "it has no target in any document that satisfies the keys";
    return xpi_format(arena, "it follows from %zu key%s", proof->used.count,
                      proof->used.count == 1 ? "" : "s");
}

static void set_proof(xpisect_result *result, const xpi_key_proof *proof, bool is_path)
{
    xpi_arena *arena = result->arena;
    result->answer = XPISECT_YES;
    result->core.is_minimal = true;
    result->core.message = describe_proof(arena, proof, is_path);
    for (size_t i = 0; i < proof->used.count; i++)
        XPI_PUSH(arena, &result->core.keys, proof->used.items[i]->text);
    xpi_buffer lines = {.arena = arena};
    for (size_t i = 0; i < proof->steps.count; i++) {
        const xpi_key_step *step = &proof->steps.items[i];
        xpi_appendf(&lines, "  %-19s  %s", step->rule, step->conclusion);
        if (step->premise && strcmp(step->premise->text, step->conclusion) != 0)
            xpi_appendf(&lines, "  from %s", step->premise->text);
        xpi_append_char(&lines, '\n');
    }
    result->explanation = xpi_buffer_text(&lines);
}

/* `goal` is NULL for a question about a path. */
static void set_witness(xpisect_result *result, const xpi_key_scope *scope, const xpi_keys *keys,
                        const xpi_key *goal, const xpi_chain_document *document)
{
    xpi_arena *arena = result->arena;
    if (!xpi_keys_hold(arena, scope, &keys->list, document->root) ||
        (goal && xpi_keys_hold(arena, scope, &(xpi_key_list){&goal, 1, 1}, document->root))) {
        result->reason = "the counterexample failed its replay";
        return;
    }
    result->answer = XPISECT_NO;
    xpi_result_set_witness(
        result, &(xpi_witness){.root = document->root,
                               .context = goal ? document->context : document->root,
                               .node = document->second ? document->second : document->first});
}

static bool ask(xpisect *analyzer, void *data)
{
    question *job = data;
    if (!job->keys || !job->text)
        return xpi_refuse(analyzer, "the keys and the question must not be NULL");
    xpi_arena *arena = analyzer->arena;
    const xpi_keys *keys = &job->keys->set;
    xpi_error *error = &analyzer->error.cause;
    xpi_key_scope scope = xpi_key_scope_inside(&keys->scope);
    const xpi_source *source =
        xpi_source_decode(arena, NULL, job->text, strlen(job->text), XPI_MAX_QUERY_BYTES, error);
    if (!source)
        return false;
    analyzer->error.text = source->text;
    xpi_key_path path = {0};
    const xpi_key *goal = job->is_path ? NULL : xpi_key_parse(arena, source, &scope, error);
    if (job->is_path ? !xpi_key_path_parse(arena, source, &scope, &path, error) : !goal)
        return false;

    xpi_budget budget = xpi_keys_budget(analyzer);
    key_result *full = XPI_NEW(arena, key_result);
    xpisect_result *result = &full->result;
    *result = *xpi_result_new(analyzer, XPISECT_UNKNOWN);
    full->proof = goal ? xpi_keys_imply(arena, &scope, &keys->list, goal, &budget)
                       : xpi_keys_prevent(arena, &scope, &keys->list, path, &budget);
    if (full->proof.verdict == XPI_KEYS_PROVED)
        set_proof(result, &full->proof, job->is_path);
    else if (full->proof.verdict == XPI_KEYS_REFUTED)
        set_witness(result, &scope, keys, goal, &full->proof.document);
    else
        result->reason = xpi_keys_shortfall(&budget);
    result->ran_out = xpi_budget_is_spent(&budget);
    result->engine = result->answer == XPISECT_UNKNOWN ? NULL : KEYS_ENGINE;
    for (const xpi_key_scope *at = &scope; at; at = at->outer)
        for (size_t i = 0; i < at->unbound_prefixes.count; i++)
            XPI_PUSH(arena, &result->unbound_prefixes, at->unbound_prefixes.items[i]);
    job->result = result;
    return true;
}

const xpisect_result *xpisect_keys_implies(xpisect *analyzer, const xpisect_keys *keys,
                                           const char *key)
{
    question job = {.keys = keys, .text = key};
    return xpi_enter(analyzer, ask, &job) ? job.result : NULL;
}

const xpisect_result *xpisect_keys_prevents(xpisect *analyzer, const xpisect_keys *keys,
                                            const char *path)
{
    question job = {.keys = keys, .text = path, .is_path = true};
    return xpi_enter(analyzer, ask, &job) ? job.result : NULL;
}

bool xpisect_result_key_step(const xpisect_result *result, size_t index, const char **rule,
                             const char **premise, const char **conclusion)
{
    if (!result || result->engine != KEYS_ENGINE || result->answer != XPISECT_YES)
        return false;
    const xpi_key_proof *proof = &((const key_result *)result)->proof;
    if (index >= proof->steps.count)
        return false;
    const xpi_key_step *step = &proof->steps.items[index];
    XPI_GIVE(rule, step->rule);
    XPI_GIVE(premise, step->premise ? step->premise->text : NULL);
    XPI_GIVE(conclusion, step->conclusion);
    return true;
}

struct xpisect_redundancy {
    const char *reason;
    xpi_redundant_keys found;
    size_t **premises; /* for each, the indexes of the keys that it uses */
};

typedef struct {
    const xpisect_keys *keys;
    xpisect_redundancy *report;
} weeding;

static bool find_redundant(xpisect *analyzer, void *data)
{
    weeding *job = data;
    if (!job->keys)
        return xpi_refuse(analyzer, "the keys must not be NULL");
    xpi_arena *arena = analyzer->arena;
    const xpi_key_list *list = &job->keys->set.list;
    xpi_budget budget = xpi_keys_budget(analyzer);
    xpi_redundant_keys found = xpi_keys_redundant(arena, list, &budget);
    xpisect_redundancy *report = job->report = XPI_NEW(arena, xpisect_redundancy);
    report->reason = xpi_keys_shortfall(&budget);
    if (report->reason)
        return true;
    report->found = found;
    report->premises = XPI_NEW_ARRAY(arena, size_t *, found.count);
    for (size_t i = 0; i < found.count; i++) {
        const xpi_key_list *used = &found.items[i].used;
        report->premises[i] = XPI_NEW_ARRAY(arena, size_t, used->count);
        for (size_t key = 0, known = 0; known < used->count; key++)
            if (list->items[key] == used->items[known])
                report->premises[i][known++] = key;
    }
    return true;
}

const xpisect_redundancy *xpisect_keys_redundant(xpisect *analyzer, const xpisect_keys *keys)
{
    weeding job = {.keys = keys};
    return xpi_enter(analyzer, find_redundant, &job) ? job.report : NULL;
}

const char *xpisect_redundancy_reason(const xpisect_redundancy *report)
{
    return report ? report->reason : NULL;
}

bool xpisect_redundancy_key(const xpisect_redundancy *report, size_t index, size_t *key,
                            bool *removable)
{
    if (!report || index >= report->found.count)
        return false;
    XPI_GIVE(key, report->found.items[index].index);
    XPI_GIVE(removable, report->found.items[index].is_removable);
    return true;
}

bool xpisect_redundancy_premise(const xpisect_redundancy *report, size_t index, size_t premise,
                                size_t *key)
{
    if (!report || index >= report->found.count || premise >= report->found.items[index].used.count)
        return false;
    XPI_GIVE(key, report->premises[index][premise]);
    return true;
}
