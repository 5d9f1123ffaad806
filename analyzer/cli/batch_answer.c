#include "batch_answer.h"

#include <stdlib.h>

typedef struct {
    const char *name;
    size_t least, most; /* queries */
    const char *usage;
    const xpisect_result *(*ask)(xpisect *analyzer, const char *const *queries, size_t count);
} operation;

static const xpisect_result *ask_equiv(xpisect *analyzer, const char *const *queries, size_t count)
{
    return xpisect_equiv(analyzer, queries[0], queries[count - 1]);
}

static const operation operations[] = {
    {"intersect", 1, CLI_ANY_NUMBER, "intersect needs one or more \"queries\"", xpisect_intersect},
    {"subset", 2, 2, "subset needs two \"queries\"", xpisect_cover},
    {"equiv", 2, 2, "equiv needs two \"queries\"", ask_equiv},
    {"covered", 2, CLI_ANY_NUMBER, "covered needs two or more \"queries\"", xpisect_cover},
    {0}};

/* A member of a request that takes the place of an option for that line. */
typedef struct {
    const char *member, *option;
    enum {
        TEXT,
        NUMBER,
        FLAG,
        INVERSE_FLAG
    } type;
} override;

static const override overrides[] = {{"pattern", "--pattern", FLAG},
                                     {"explain", "--explain", FLAG},
                                     {"core", "--no-core", INVERSE_FLAG},
                                     {"trees", "--trees", TEXT},
                                     {"xpath", "--xpath", TEXT},
                                     {"engine", "--engine", TEXT},
                                     {"timeout", "--timeout", NUMBER},
                                     {"budget", "--budget", NUMBER},
                                     {0}};

cli_batch cli_begin_batch(const cli_call *call)
{
    return (cli_batch){.call = call,
                       .default_context = cli_value(call, "--context"),
                       .writes_text = cli_format_is(call, "text")};
}

void cli_end_batch(cli_batch *batch)
{
    cli_release_request(&batch->request);
    json_decref(batch->schema);
    json_decref(batch->root);
    free(batch->replies.bytes);
}

static void open_reply(cli_batch *batch)
{
    cli_put(&batch->replies, "{");
    if (batch->request.id) {
        cli_put(&batch->replies, "\"id\": ");
        cli_put_bytes(&batch->replies, batch->request.id, batch->request.id_length);
        cli_put(&batch->replies, ", ");
    }
}

/* Under --format text, a reply is one line for people, which goes straight to stdout. */
static void print_line(const cli_batch *batch, cli_style style, const char *verdict,
                       const char *detail)
{
    if (batch->request.id)
        printf("%.*s: ", (int)batch->request.id_length, batch->request.id);
    cli_print(batch->call, stdout, style, verdict);
    fputs(detail ? ": " : "", stdout);
    cli_print(batch->call, stdout, CLI_PLAIN, detail);
    putchar('\n');
}

static void print_result(const cli_batch *batch, const xpisect_result *result)
{
    const char *witness = xpisect_result_witness_xml(result);
    const char *evidence = witness ? witness : xpisect_result_core_message(result);
    if (xpisect_result_answer(result) == XPISECT_YES)
        print_line(batch, CLI_GREEN, "yes", evidence);
    else if (xpisect_result_answer(result) == XPISECT_NO)
        print_line(batch, CLI_RED, "no", evidence);
    else
        print_line(batch, CLI_YELLOW, "unknown", xpisect_result_reason(result));
}

/* These two write the reply, and return false. */

static bool refuse(cli_batch *batch, const char *code, const char *message)
{
    batch->had_bad_line = true;
    if (batch->writes_text) {
        print_line(batch, CLI_RED, "error", message);
        return false;
    }
    open_reply(batch);
    cli_put(&batch->replies, "\"error\": {\"code\": ");
    cli_put_string(&batch->replies, code);
    cli_put(&batch->replies, ", \"message\": ");
    cli_put_string(&batch->replies, message);
    cli_put(&batch->replies, "}}\n");
    return false;
}

static bool pass_on_error(cli_batch *batch)
{
    const xpisect_error *error = xpisect_last_error(batch->call->analyzer);
    if (batch->writes_text)
        return refuse(batch, NULL, xpisect_error_message(error));
    open_reply(batch);
    cli_put(&batch->replies, "\"error\": {");
    cli_put_error(&batch->replies, error);
    cli_put(&batch->replies, "}}\n");
    batch->had_bad_line = true;
    return false;
}

static bool refuse_member(cli_batch *batch, const char *member, const char *fault)
{
    char message[256];
    snprintf(message, sizeof message, "\"%s\": %s", member, fault);
    return refuse(batch, "request", message);
}

/* NULL if it is absent or null. */
static json_t *member_of(const cli_batch *batch, const char *name)
{
    json_t *value = batch->request.others ? json_object_get(batch->request.others, name) : NULL;
    return json_is_null(value) ? NULL : value;
}

static bool is_text(const json_t *value)
{
    return json_is_string(value) && strlen(json_string_value(value)) == json_string_length(value);
}

static const char *apply_override(xpisect *analyzer, const override *kind, const json_t *value)
{
    if (kind->type == TEXT)
        return is_text(value) ? cli_apply_option(analyzer, kind->option, json_string_value(value))
                              : "must be a string";
    if (kind->type == NUMBER) {
        char number[32];
        snprintf(number, sizeof number, "%.17g", json_number_value(value));
        return json_is_number(value) ? cli_apply_option(analyzer, kind->option, number)
                                     : "must be a number";
    }
    bool is_set = json_is_true(value) == (kind->type == FLAG);
    return json_is_boolean(value) ? cli_apply_option(analyzer, kind->option, is_set ? "" : NULL)
                                  : "must be true or false";
}

static bool bind_prefixes(cli_batch *batch)
{
    json_t *bindings = member_of(batch, "ns");
    if (bindings && !json_is_object(bindings))
        return refuse_member(batch, "ns", "must be an object of prefixes and URIs");
    for (void *at = json_object_iter(bindings); at; at = json_object_iter_next(bindings, at)) {
        const json_t *uri = json_object_iter_value(at);
        if (!is_text(uri))
            return refuse_member(batch, "ns", "a URI must be a string");
        if (!xpisect_set_namespace(batch->call->analyzer, json_object_iter_key(at),
                                   json_string_value(uri)))
            return pass_on_error(batch);
    }
    return true;
}

static bool apply_overrides(cli_batch *batch)
{
    for (const override *kind = overrides; kind->member; kind++) {
        const json_t *value = member_of(batch, kind->member);
        const char *fault = value ? apply_override(batch->call->analyzer, kind, value) : NULL;
        if (fault)
            return refuse_member(batch, kind->member, fault);
    }
    if (member_of(batch, "keys"))
        return refuse_member(batch, "keys", "keys hold for a whole batch; use --keys");
    return bind_prefixes(batch);
}

static void undo_overrides(const cli_batch *batch)
{
    const cli_call *call = batch->call;
    for (const override *kind = overrides; kind->member; kind++)
        if (member_of(batch, kind->member))
            cli_apply_option(call->analyzer, kind->option, cli_value(call, kind->option));
    json_t *bindings = member_of(batch, "ns");
    for (void *at = json_object_iter(bindings); at; at = json_object_iter_next(bindings, at))
        xpisect_set_namespace(call->analyzer, json_object_iter_key(at), NULL);
    if (bindings && cli_apply_namespaces(call)) /* they were accepted once */
        cli_out_of_memory();
}

static bool is_same(const json_t *a, const json_t *b)
{
    return a == b || json_equal(a, b);
}

static bool load_schema(cli_batch *batch)
{
    json_t *schema = member_of(batch, "schema");
    json_t *root = member_of(batch, "root");
    if (is_same(schema, batch->schema) && is_same(root, batch->root))
        return true;
    if ((schema && !is_text(schema)) || (root && !is_text(root)))
        return refuse(batch, "request", "\"schema\" and \"root\" must be strings");
    const char *path = schema ? json_string_value(schema) : cli_value(batch->call, "--schema");
    const char *name = schema || root ? json_string_value(root) : cli_value(batch->call, "--root");
    if (name && !path)
        return refuse_member(batch, "root", "it needs a schema");
    if (path && strcmp(path, "-") == 0)
        return refuse_member(batch, "schema", "standard input cannot be read again");
    if (!xpisect_set_schema(batch->call->analyzer, path, name))
        return pass_on_error(batch);
    json_decref(batch->schema);
    json_decref(batch->root);
    batch->schema = json_incref(schema);
    batch->root = json_incref(root);
    return true;
}

static void ask(cli_batch *batch, const operation *op)
{
    const cli_request *request = &batch->request;
    xpisect *analyzer = batch->call->analyzer;
    const xpisect_result *result = NULL;
    int64_t start = cli_micros();
    if (xpisect_set_context(analyzer, request->context ? request->context : batch->default_context))
        result = op->ask(analyzer, request->queries, request->query_count);
    batch->clock = cli_micros();
    if (!result) {
        pass_on_error(batch);
    } else if (batch->writes_text) {
        print_result(batch, result);
    } else {
        open_reply(batch);
        cli_put_result(&batch->replies, result, batch->clock - start);
        cli_put(&batch->replies, "}\n");
    }
}

static void answer_request(cli_batch *batch)
{
    const cli_request *request = &batch->request;
    const operation *op = operations;
    while (op->name && !(request->op && strcmp(op->name, request->op) == 0))
        op++;
    if (!op->name) {
        refuse(batch, "request", "\"op\" must be intersect, subset, equiv or covered");
    } else if (request->query_count < op->least || request->query_count > op->most) {
        refuse(batch, "request", op->usage);
    } else {
        if (load_schema(batch) && (!request->others || apply_overrides(batch)))
            ask(batch, op);
        if (request->others)
            undo_overrides(batch);
    }
}

void cli_answer_line(cli_batch *batch, char *line, size_t length)
{
    if (line[0] != '{' && strspn(line, " \t\r") == length)
        return;
    if (cli_read_request(&batch->request, line, length))
        answer_request(batch);
    else
        refuse(batch, "request", batch->request.fault);
}

void cli_refuse_line(cli_batch *batch, char *line, size_t length, const char *code,
                     const char *message)
{
    cli_read_request(&batch->request, line, length); /* for its id */
    refuse(batch, code, message);
}
