/* `xpisect xquery`: the compiler passes. */
#include "cli.h"

#include <string.h>

/* `--trees documents`, if it is said outright, is a promise about the context item too. */
static bool set_context(const cli_call *call, const char *in_documents)
{
    const char *context = cli_value(call, "--context");
    const char *trees = cli_value(call, "--trees");
    if (!context && trees && strcmp(trees, "documents") == 0)
        context = in_documents;
    return xpisect_set_context(call->analyzer, context);
}

static json_t *json_place(const xpisect_remark *remark)
{
    size_t start = xpisect_remark_offset(remark);
    const char *text = xpisect_remark_text(remark);
    size_t end = start + strlen(text);
    return json_pack("{sosIsIsIsIsoso}", "file", cli_json_string(xpisect_remark_file(remark)),
                     "line", (json_int_t)xpisect_remark_line(remark), "column",
                     (json_int_t)xpisect_remark_column(remark), "start", (json_int_t)start, "end",
                     (json_int_t)end, "text", cli_json_string(text), "message",
                     cli_json_string(xpisect_remark_message(remark)));
}

static json_t *json_core(const xpisect_result *proof)
{
    json_t *queries = json_array();
    for (int i = 0; xpisect_result_query(proof, i); i++)
        json_array_append_new(queries,
                              cli_json_string(xpisect_result_core_query(proof, (size_t)i)));
    return json_pack("{sosososbsb}", "queries", queries, "context",
                     cli_json_string(xpisect_result_query(proof, XPISECT_CONTEXT_QUERY)), "message",
                     cli_json_string(xpisect_result_core_message(proof)), "minimal",
                     xpisect_result_core_is_minimal(proof), "schema",
                     xpisect_result_core_needs_schema(proof));
}

static void print_optimization_json(const xpisect_optimization *optimization)
{
    json_t *rewrites = json_array();
    const xpisect_remark *rewrite = NULL;
    for (size_t i = 0; (rewrite = xpisect_optimization_rewrite(optimization, i)) != NULL; i++) {
        json_t *item = json_pack("{ss}", "rule", xpisect_remark_rule(rewrite));
        json_object_update_new(item, json_place(rewrite));
        json_object_set_new(item, "core", json_core(xpisect_remark_proof(rewrite)));
        json_array_append_new(rewrites, item);
    }
    cli_print_json(json_pack(
        "{sososI}", "query", cli_json_string(xpisect_optimization_text(optimization)), "rewrites",
        rewrites, "undecided", (json_int_t)xpisect_optimization_undecided(optimization)));
}

static void print_remark(const cli_call *call, FILE *stream, const xpisect_remark *remark)
{
    cli_print(call, stream, CLI_BOLD, xpisect_remark_file(remark));
    fprintf(stream, ":%zu:%zu: ", xpisect_remark_line(remark), xpisect_remark_column(remark));
    if (xpisect_remark_rule(remark)) {
        cli_print(call, stream, CLI_CYAN, xpisect_remark_rule(remark));
        fputs(": ", stream);
    }
    cli_print(call, stream, CLI_PLAIN, xpisect_remark_message(remark));
}

static void print_rewrite(const cli_call *call, const xpisect_remark *rewrite)
{
    const xpisect_result *proof = xpisect_remark_proof(rewrite);
    print_remark(call, stderr, rewrite);
    fputc('\n', stderr);
    for (int i = 0; xpisect_result_query(proof, i); i++) {
        const char *query = xpisect_result_core_query(proof, (size_t)i);
        if (!query)
            continue;
        cli_print(call, stderr, CLI_DIM, "  core: ");
        cli_print(call, stderr, CLI_PLAIN, query);
        fputc('\n', stderr);
    }
    if (xpisect_result_core_needs_schema(proof))
        fputs("  the proof rests on the schema or the keys\n", stderr);
}

static int run_optimize(cli_call *call)
{
    if (!set_context(call, "descendant-or-self::node()/(. | @*)"))
        return cli_fail(call);
    const xpisect_optimization *optimization =
        xpisect_xquery_optimize_file(call->analyzer, call->operands[0]);
    if (!optimization)
        return cli_fail(call);
    const char *path = cli_value(call, "--output");
    bool is_json = cli_format_is(call, "json");
    size_t size = 0;
    const char *bytes = xpisect_optimization_bytes(optimization, &size);
    if (is_json && path && strcmp(path, "-") == 0)
        return cli_usage_error(call, "--output: standard output is taken by the JSON");
    if ((path || !is_json) && !cli_write_file(call, path ? path : "-", bytes, size))
        return CLI_BAD_INPUT;
    if (is_json) {
        print_optimization_json(optimization);
        return 0;
    }
    fflush(stdout);
    for (size_t i = 0; xpisect_optimization_rewrite(optimization, i); i++)
        print_rewrite(call, xpisect_optimization_rewrite(optimization, i));
    size_t undecided = xpisect_optimization_undecided(optimization);
    if (undecided)
        fprintf(stderr, "note: %zu %s out of budget; a larger --budget may find more\n", undecided,
                undecided == 1 ? "question ran" : "questions ran");
    return 0;
}

static const char *const side_names[] = {"query", "update"};

static void print_independence_json(const xpisect_independence *independence)
{
    const xpisect_result *result = xpisect_independence_result(independence);
    json_t *reply = cli_json_result(result);
    json_t *conflict = json_object();
    for (int side = 0; side < 2; side++) {
        const xpisect_remark *remark = xpisect_independence_remark(independence, side);
        const char *path = xpisect_result_query(result, side);
        if (!remark && !path)
            continue;
        json_t *item = json_pack("{so}", "path", cli_json_string(path));
        if (remark)
            json_object_update_new(item, json_place(remark));
        json_object_set_new(conflict, side_names[side], item);
    }
    if (json_object_size(conflict))
        json_object_set(reply, "conflict", conflict);
    json_decref(conflict);
    cli_print_json(reply);
}

static void print_sides(const cli_call *call, const xpisect_independence *independence)
{
    for (int side = 0; side < 2; side++) {
        const xpisect_remark *remark = xpisect_independence_remark(independence, side);
        const char *path = xpisect_result_query(xpisect_independence_result(independence), side);
        if (remark)
            print_remark(call, stdout, remark);
        else if (path)
            fputs("--context: depends on", stdout);
        if (path) {
            fputc(' ', stdout);
            cli_print(call, stdout, CLI_PLAIN, path);
        }
        if (remark || path)
            fputc('\n', stdout);
    }
}

static int run_independent(cli_call *call)
{
    if (strcmp(call->operands[0], "-") == 0 && strcmp(call->operands[1], "-") == 0)
        return cli_usage_error(call, "only one file can be standard input");
    if (!set_context(call, NULL))
        return cli_fail(call);
    const xpisect_independence *independence =
        xpisect_xquery_independent_files(call->analyzer, call->operands[0], call->operands[1]);
    const xpisect_result *result = xpisect_independence_result(independence);
    const char *path = cli_value(call, "--witness");
    const char *xml = xpisect_result_witness_xml(result);
    bool is_witness_alone = path && xml && strcmp(path, "-") == 0;
    if (result && cli_format_is(call, "json") && !is_witness_alone) {
        if (path && xml && !cli_write_file(call, path, xml, strlen(xml)))
            return CLI_BAD_INPUT;
        print_independence_json(independence);
        return (int)xpisect_result_answer(result);
    }
    int status = cli_report(call, result, "independent", "conflict",
                            "the query depends on, and the update touches,");
    if (status != CLI_BAD_INPUT && !is_witness_alone)
        print_sides(call, independence);
    return status;
}

static const cli_option optimize_options[] = {
    {"--context", "XPATH",
     "The context item is a node that XPATH selects from the root of a parsed document, such as / "
     "(default: nothing is assumed)"},
    {"--output", "FILE", "Write the query here, whole or not at all; it may be the input file"},
    {0}};

static const cli_option independent_options[] = {
    {"--context", "XPATH",
     "The context item is a node that XPATH selects from the root (default: the root)"},
    {0}};

enum {
    XQUERY_TAKES =
        CLI_TAKES_NS | CLI_TAKES_TREES | CLI_TAKES_SCHEMA | CLI_TAKES_KEYS | CLI_TAKES_BUDGET
};

const cli_command cli_xquery_commands[] = {
    {.name = "xquery optimize",
     .operands = "FILE",
     .least_operands = 1,
     .most_operands = 1,
     .summary = "Remove what is provably empty or redundant from an XQuery",
     .description = "Prints the module without its empty paths, redundant union branches, implied "
                    "predicates, dead branches and loops over nothing. All other text and every "
                    "comment stays as it is. Each rewrite is listed on standard error, with its "
                    "place and its core. The exit status is 0 whether or not anything changed.",
     .examples = "xpisect xquery optimize report.xq\n"
                 "xpisect xquery optimize --schema site.dtd --output fast.xq report.xq\n"
                 "xpisect xquery optimize --context / --format json report.xq\n",
     .formats = "text|json",
     .takes = XQUERY_TAKES,
     .options = optimize_options,
     .run = run_optimize},
    {.name = "xquery independent",
     .operands = "QUERY_FILE UPDATE_FILE",
     .least_operands = 2,
     .most_operands = 2,
     .summary = "Prove that an update cannot change a query's result",
     .description = "Compares the nodes that the query reads or returns with those that the XQuery "
                    "Update touches. The exit status is 0 if the update can never change the "
                    "result. It is 1 if two paths conflict; they are named, with a document in "
                    "which both reach one node.",
     .examples = "xpisect xquery independent view.xq cleanup.xq\n"
                 "xpisect xquery independent --schema site.dtd view.xq cleanup.xq\n",
     .formats = "text|json",
     .takes = XQUERY_TAKES | CLI_TAKES_WITNESS,
     .options = independent_options,
     .run = run_independent},
    {0}};
