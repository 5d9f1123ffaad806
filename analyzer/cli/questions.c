/* The commands that ask one question. */
#include "cli.h"

#include <string.h>
#include <sys/stat.h>

enum {
    TAKES_ALL = CLI_TAKES_CONTEXT | CLI_TAKES_NS | CLI_TAKES_TREES | CLI_TAKES_XPATH |
                CLI_TAKES_SCHEMA | CLI_TAKES_KEYS | CLI_TAKES_ENGINE | CLI_TAKES_BUDGET |
                CLI_TAKES_WITNESS
};

static const char *wording(const cli_call *call, const char *of_queries, const char *of_patterns)
{
    return cli_value(call, "--pattern") ? of_patterns : of_queries;
}

/* A file's name is often valid XPath, so a forgotten or misspelt command would go unnoticed. */
static void note_file_operand(const cli_call *call)
{
    for (size_t i = 0; i < call->operand_count; i++) {
        const char *word = call->operands[i];
        struct stat status;
        if (strchr(word, '.') && stat(word, &status) == 0 && S_ISREG(status.st_mode)) {
            fputs("xpisect: note: ", stderr);
            cli_print(call, stderr, CLI_PLAIN, word);
            fputs(" is taken as a query, not as a file; to check a file, use xpisect lint\n",
                  stderr);
            return;
        }
    }
}

static int run_intersect(cli_call *call)
{
    note_file_operand(call);
    const xpisect_result *result =
        xpisect_intersect(call->analyzer, call->operands, call->operand_count);
    if (call->operand_count == 1)
        return cli_report(call, result, "satisfiable", "empty",
                          wording(call, "it selects", "it matches"));
    return cli_report(call, result, "overlap", "disjoint",
                      call->operand_count == 2 ? wording(call, "both select", "both match")
                                               : wording(call, "all select", "all match"));
}

static const char *only_one(const cli_call *call, const xpisect_result *result)
{
    return xpisect_result_witness_query(result) == 0
               ? wording(call, "only the first selects", "only the first matches")
               : wording(call, "only the second selects", "only the second matches");
}

static int run_subset(cli_call *call)
{
    const xpisect_result *result =
        xpisect_subset(call->analyzer, call->operands[0], call->operands[1]);
    return cli_report(call, result, "subset", "not a subset", only_one(call, result));
}

static int run_equiv(cli_call *call)
{
    const xpisect_result *result =
        xpisect_equiv(call->analyzer, call->operands[0], call->operands[1]);
    return cli_report(call, result, "equivalent", "different", only_one(call, result));
}

static int run_covered(cli_call *call)
{
    const xpisect_result *result =
        xpisect_cover(call->analyzer, call->operands, call->operand_count);
    int status = cli_report(call, result, "covered", "not covered", only_one(call, result));
    if (!cli_format_is(call, "text"))
        return status;
    for (size_t i = 1; i < xpisect_result_core_query_count(result); i++) {
        if (!xpisect_result_core_query(result, i)) {
            fputs("not needed: ", stdout);
            cli_print(call, stdout, CLI_PLAIN, call->operands[i]);
            fputc('\n', stdout);
        }
    }
    return status;
}

static int run_formula(cli_call *call)
{
    return cli_report(call, xpisect_formula_file(call->analyzer, call->operands[0]), "satisfiable",
                      "unsatisfiable", "it holds in");
}

const cli_command cli_question_commands[] = {
    {.name = "intersect",
     .operands = "QUERY...",
     .least_operands = 1,
     .most_operands = CLI_ANY_NUMBER,
     .summary = "Can the queries select the same node?",
     .description = "Yes (status 0) if in some document, from one context node, all the queries "
                    "select a common node; with one query, if it can select anything. Yes comes "
                    "with such a document, and no (status 1) with the parts of the queries that "
                    "clash. The word intersect may be left out, unless the first query is the name "
                    "of a command.",
     .examples = "xpisect '//chapter/title' '/book//*[@id]'\n"
                 "xpisect '//chapter/title[@lang]' '//section/title'\n"
                 "xpisect --pattern 'para[1]' 'note/*' --witness both.xml\n"
                 "xpisect --context '//item' '@id/following-sibling::*'\n",
     .formats = "text|json|dot",
     .takes = TAKES_ALL,
     .run = run_intersect},
    {.name = "subset",
     .operands = "A B",
     .least_operands = 2,
     .most_operands = 2,
     .summary = "Does B always select all that A selects?",
     .description = "Yes (status 0) if in every document, from every context node, B selects each "
                    "node that A selects. Yes comes with the parts of the queries that the proof "
                    "needs, and no (status 1) with a document in which only A selects a node.",
     .examples = "xpisect subset '//a[b]/c' '//c'\n"
                 "xpisect subset --pattern 'item[1]' 'item[not(preceding-sibling::item)]'\n",
     .formats = "text|json|dot",
     .takes = TAKES_ALL,
     .run = run_subset},
    {.name = "equiv",
     .operands = "A B",
     .least_operands = 2,
     .most_operands = 2,
     .summary = "Do A and B always select the same nodes?",
     .description = "Yes (status 0) if in every document, from every context node, A and B select "
                    "the same nodes. No (status 1) comes with a document in which only one of them "
                    "selects a node.",
     .examples = "xpisect equiv 'a/b/..' 'a[b]'\n"
                 "xpisect equiv \"a[@x != 'y']\" \"a[not(@x = 'y')]\"\n",
     .formats = "text|json|dot",
     .takes = TAKES_ALL,
     .run = run_equiv},
    {.name = "covered",
     .operands = "A B...",
     .least_operands = 2,
     .most_operands = CLI_ANY_NUMBER,
     .summary = "Do the Bs together always select all that A selects?",
     .description = "Yes (status 0) if each node that A selects is always selected by some B; the "
                    "answer says which are not needed. No (status 1) comes with a document in "
                    "which only A selects a node.",
     .examples = "xpisect covered --pattern 'p' 'p[@id]' 'note/p' '*[not(@id)]'\n",
     .formats = "text|json|dot",
     .takes = TAKES_ALL,
     .run = run_covered},
    {.name = "formula",
     .operands = "FILE",
     .least_operands = 1,
     .most_operands = 1,
     .summary = "Does a conjunction of tree atoms hold in some tree?",
     .description = "Reads atoms such as child(x,y) and label(y,a), with commas between them. Yes "
                    "(status 0) comes with an ordered tree in which all hold, and no (status 1) "
                    "with the atoms that clash.",
     .examples = "echo 'child(x,y), label(y,a)' | xpisect formula -\n",
     .formats = "text|json|dot",
     .takes = CLI_TAKES_ENGINE | CLI_TAKES_BUDGET | CLI_TAKES_WITNESS,
     .run = run_formula},
    {0}};
