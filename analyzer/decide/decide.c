#include "analyzer/decide/decide.h"

#include "analyzer/decide/core.h"
#include "analyzer/decide/pipeline.h"
#include "xpath/syntax/print.h"

enum {
    LONGEST_QUOTE = 60
};

static bool contains(const xpi_expr *expr, const xpi_expr *part)
{
    for (size_t i = 0; i < expr->operand_count && expr != part; i++)
        if (contains(expr->operands[i], part))
            return true;
    return expr == part;
}

static const char *culprit_words(xpi_arena *arena, const xpi_expr *culprit)
{
    xpi_buffer out = {.arena = arena};
    if (culprit->kind == XPI_EXPR_CALL) {
        xpi_name name = culprit->function;
        bool has_prefix = name.prefix && *name.prefix;
        return xpi_format(arena, "depends on the function %s%s%s()", has_prefix ? name.prefix : "",
                          has_prefix ? ":" : "", name.local);
    }
    xpi_print_expr(&out, culprit);
    size_t length = out.length;
    if (length > LONGEST_QUOTE) {
        length = LONGEST_QUOTE;
        while (((unsigned char)out.bytes[length] & 0xC0) == 0x80)
            length--;
    }
    return xpi_format(arena, "depends on the %s %.*s%s",
                      culprit->kind == XPI_EXPR_VARIABLE ? "variable" : "expression", (int)length,
                      xpi_buffer_text(&out), length < out.length ? "..." : "");
}

static void blame(xpi_arena *arena, const xpi_question *question, const xpi_expr *culprit,
                  xpi_answer *answer)
{
    answer->reason = culprit_words(arena, culprit);
    for (size_t i = 0; i <= question->query_count && !answer->culprit; i++) {
        const xpi_expr *whole =
            i < question->query_count ? question->queries[i] : question->context;
        if (whole && contains(whole, culprit)) {
            answer->culprit = culprit;
            answer->culprit_query = i;
        }
    }
}

static void explain_unknown(xpi_arena *arena, const xpi_question *question, const xpi_terms *terms,
                            const xpi_attempt *attempt, xpi_answer *answer)
{
    const xpi_replay *replay = &attempt->failed_replay;
    const xpi_expr *culprit =
        replay->is_unsupported || !attempt->approximated ? replay->culprit : attempt->approximated;
    const char *engine = xpi_engine_name(terms->engine);
    answer->ran_out =
        attempt->outcome.verdict == XPI_OUT_OF_BUDGET || xpi_budget_is_spent(terms->budget);
    if (answer->ran_out)
        answer->reason = xpi_ran_out_words(terms->budget);
    else if (terms->engine != XPI_ENGINE_AUTO && attempt->outcome.reason)
        answer->reason = xpi_format(arena, "outside the fragment of the engine %s: %s", engine,
                                    attempt->outcome.reason);
    else if (replay->holds_under != XPI_XPATH_BOTH && !replay->is_unsupported)
        answer->reason =
            xpi_format(arena, "depends on the version of XPath: a witness was found under %s alone",
                       replay->holds_under == XPI_XPATH_1 ? "1.0" : "2.0 and later");
    else if (culprit)
        blame(arena, question, culprit, answer);
    else if (terms->engine != XPI_ENGINE_AUTO)
        answer->reason = xpi_format(arena, "outside the fragment of the engine %s", engine);
    else if (question->world.admit || question->world.schema)
        answer->reason = "no proof was found, and no witness that meets the schema or the keys";
    else
        answer->reason = "no proof was found, and no values that make a witness replay";
}

xpi_answer xpi_decide(xpi_decider *decider, xpi_arena *arena, const xpi_question *question,
                      const xpi_effort *effort)
{
    xpi_budget budget = xpi_budget_for(effort);
    xpi_buffer trace = {.arena = effort->explains ? xpi_arena_child(arena) : arena};
    xpi_terms terms = {.decider = decider,
                       .engine = effort->engine,
                       .budget = &budget,
                       .skips_witness = effort->skips_witness,
                       .trace = effort->explains ? &trace : NULL};
    xpi_attempt attempt = xpi_attempt_question(arena, question, &terms);
    xpi_answer answer = {.found = attempt.found,
                         .engine = attempt.engine,
                         .is_exact = !attempt.approximated,
                         .explanation = effort->explains ? xpi_buffer_text(&trace) : NULL};
    if (attempt.found == XPI_FOUND_WITNESS)
        answer.witness = attempt.witness;
    else if (attempt.found == XPI_FOUND_UNKNOWN)
        explain_unknown(arena, question, &terms, &attempt, &answer);
    else if (attempt.found == XPI_FOUND_NONE && !effort->skips_core)
        answer.core = xpi_find_core(arena, question, &terms, &attempt);
    return answer;
}
