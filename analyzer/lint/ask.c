/* The linter's questions, and the trees that they are about. */
#include "analyzer/lint/run.h"
#include "xpath/syntax/print.h"

bool xpi_lint_is_described(const lint_run *run, unsigned origins)
{
    const xpi_world *world = &run->options->world;
    return origins == LINT_FROM_SOURCE && (world->schema || world->assumption_count > 0);
}

unsigned xpi_lint_tree_class(const lint_run *run, unsigned origins)
{
    if (!origins || origins & LINT_FROM_TEMPORARY)
        return LINT_FROM_ANYWHERE;
    return xpi_lint_is_described(run, origins) ? origins : LINT_FROM_SOURCE | LINT_FROM_DOCUMENT;
}

xpi_world xpi_lint_world(const lint_run *run, unsigned origins, xpi_version version,
                         bool with_schema)
{
    xpi_world world = {0};
    if (with_schema && xpi_lint_is_described(run, origins))
        world = run->options->world;
    bool is_any = xpi_lint_tree_class(run, origins) == LINT_FROM_ANYWHERE;
    world.trees = is_any ? XPI_TREES_ANY : XPI_TREES_DOCUMENTS;
    world.version = version;
    return world;
}

static xpi_answer decide(lint_worker *worker, const xpi_question *question, bool skips_witness,
                         bool skips_core)
{
    const xpi_effort *given = &worker->run->options->effort;
    xpi_effort effort = {.work = given->work,
                         .seconds = given->seconds,
                         .skips_witness = skips_witness,
                         .skips_core = skips_core};
    xpi_answer answer = xpi_decide(worker->decider, worker->scratch, question, &effort);
    worker->undecided += answer.found == XPI_FOUND_UNKNOWN && answer.ran_out;
    return answer;
}

bool xpi_lint_refutes(lint_worker *worker, const xpi_question *question)
{
    xpi_arena_mark mark = xpi_arena_save(worker->scratch);
    bool is_refuted = decide(worker, question, true, true).found == XPI_FOUND_NONE;
    xpi_arena_rewind(worker->scratch, mark);
    return is_refuted;
}

lint_proof xpi_lint_prove(lint_worker *worker, xpi_question *question, unsigned origins,
                          xpi_version version)
{
    question->world = xpi_lint_world(worker->run, origins, version, false);
    if (xpi_lint_refutes(worker, question))
        return LINT_PROVED;
    if (!xpi_lint_is_described(worker->run, origins))
        return LINT_UNPROVED;
    question->world = xpi_lint_world(worker->run, origins, version, true);
    return xpi_lint_refutes(worker, question) ? LINT_PROVED_BY_SCHEMA : LINT_UNPROVED;
}

xpi_answer xpi_lint_answer(lint_worker *worker, const xpi_question *question)
{
    return decide(worker, question, true, false);
}

xpi_answer xpi_lint_witness(lint_worker *worker, const xpi_question *question)
{
    return decide(worker, question, false, true);
}

void xpi_lint_give_reason(lint_worker *worker, lint_finding *finding, const xpi_answer *answer)
{
    if (answer->found != XPI_FOUND_NONE || !answer->core.message)
        return;
    /* A finding has no marks under its conditions. */
    const char *message = answer->core.message;
    const char *marked = strstr(message, "the marked ");
    finding->reason = marked ? xpi_format(worker->arena, "%.*sthe %s", (int)(marked - message),
                                          message, marked + strlen("the marked "))
                             : xpi_copy_string(worker->arena, message);
}

void xpi_lint_rest_on(lint_worker *worker, lint_finding *finding, const xpi_expr *query)
{
    const char *text = xpi_copy_string(worker->arena, xpi_expr_text(worker->scratch, query));
    XPI_PUSH(worker->arena, &finding->core, text);
}
