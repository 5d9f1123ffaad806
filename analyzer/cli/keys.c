/* `xpisect keys`: reasoning about XML keys, and checking documents against them. */
#include "keys.h"

#include <string.h>

typedef int (*keys_action)(cli_call *call, const xpisect_keys *keys);

/* As "file:line: " or "file:line:column: ". */
static void print_place(const cli_call *call, FILE *stream, const char *file, size_t line,
                        size_t column)
{
    cli_print(call, stream, CLI_BOLD, file);
    fprintf(stream, ":%zu", line);
    if (column)
        fprintf(stream, ":%zu", column);
    fputs(": ", stream);
}

static void print_key(const cli_call *call, FILE *stream, const xpisect_keys *keys, size_t key)
{
    print_place(call, stream, xpisect_keys_file(keys, key), xpisect_keys_line(keys, key), 0);
    cli_print(call, stream, CLI_PLAIN, xpisect_keys_text(keys, key));
}

static json_t *json_key(const xpisect_keys *keys, size_t key)
{
    return json_pack("{sososI}", "key", cli_json_string(xpisect_keys_text(keys, key)), "file",
                     cli_json_string(xpisect_keys_file(keys, key)), "line",
                     (json_int_t)xpisect_keys_line(keys, key));
}

static int report_unknown(const cli_call *call, const char *reason)
{
    if (cli_format_is(call, "json")) {
        cli_print_json(json_pack("{ssss}", "answer", "unknown", "reason", reason));
    } else {
        cli_print(call, stdout, CLI_YELLOW, "unknown");
        printf(": %s\n", reason);
    }
    return XPISECT_UNKNOWN;
}

void cli_note_key_omissions(const cli_call *call, const xpisect_keys *keys)
{
    const char *name = NULL;
    const char *reason = NULL;
    const char *file = NULL;
    size_t line = 0;
    for (size_t i = 0; xpisect_keys_omission(keys, i, &name, &reason, &file, &line); i++) {
        print_place(call, stderr, file, line, 0);
        cli_print(call, stderr, CLI_DIM, "note: ");
        cli_print(call, stderr, CLI_PLAIN, name);
        fputs(" is ", stderr);
        cli_print(call, stderr, CLI_PLAIN, reason);
        fputc('\n', stderr);
    }
    if (keys && xpisect_keys_count(keys) == 0)
        fputs("xpisect: note: the file gives no keys, so every document satisfies it\n", stderr);
}

static json_t *json_omissions(const xpisect_keys *keys)
{
    json_t *all = json_array();
    const char *name = NULL;
    const char *reason = NULL;
    const char *file = NULL;
    size_t line = 0;
    for (size_t i = 0; xpisect_keys_omission(keys, i, &name, &reason, &file, &line); i++)
        json_array_append_new(all, json_pack("{sosososI}", "name", cli_json_string(name), "reason",
                                             cli_json_string(reason), "file", cli_json_string(file),
                                             "line", (json_int_t)line));
    return all;
}

static int with_keys(cli_call *call, keys_action action)
{
    if (call->operand_count > 1 && strcmp(call->operands[0], "-") == 0 &&
        strcmp(call->operands[1], "-") == 0)
        return cli_usage_error(call, "only one file can be standard input");
    xpisect_keys *keys =
        xpisect_keys_read(call->analyzer, call->operands[0], cli_value(call, "--root"));
    if (!keys)
        return cli_fail(call);
    cli_note_key_omissions(call, keys);
    int status = action(call, keys);
    xpisect_keys_free(keys);
    return status;
}

static int report_proof(const cli_call *call, const xpisect_result *result, const char *yes,
                        const char *no, const char *witness_lead)
{
    if (xpisect_result_answer(result) != XPISECT_YES || !cli_format_is(call, "json"))
        return cli_report(call, result, yes, no, witness_lead);
    json_t *steps = json_array();
    const char *rule = NULL;
    const char *premise = NULL;
    const char *conclusion = NULL;
    for (size_t i = 0; xpisect_result_key_step(result, i, &rule, &premise, &conclusion); i++)
        json_array_append_new(steps, json_pack("{sssoso}", "rule", rule, "premise",
                                               cli_json_string(premise), "conclusion",
                                               cli_json_string(conclusion)));
    json_t *reply = cli_json_result(result);
    json_object_del(reply, "explanation");
    json_object_set_new(reply, "steps", steps);
    cli_print_json(reply);
    return XPISECT_YES;
}

static int ask_implies(cli_call *call, const xpisect_keys *keys)
{
    return report_proof(call, xpisect_keys_implies(call->analyzer, keys, call->operands[1]),
                        "implied", "not implied", "the keys hold, but this one breaks at");
}

static int ask_prevents(cli_call *call, const xpisect_keys *keys)
{
    return report_proof(call, xpisect_keys_prevents(call->analyzer, keys, call->operands[1]),
                        "prevented", "possible", "the keys allow");
}

static json_t *json_violation(const xpisect_keys *keys, const xpisect_key_check *check,
                              const char *file, size_t index)
{
    size_t key = 0;
    size_t line = 0;
    size_t column = 0;
    const char *message = NULL;
    if (!xpisect_key_check_violation(check, index, &key, &message, &line, &column))
        return NULL;
    json_t *violation = json_pack(
        "{sosIsosIsIso}", "key", cli_json_string(xpisect_keys_text(keys, key)), "key_line",
        (json_int_t)xpisect_keys_line(keys, key), "file", cli_json_string(file), "line",
        (json_int_t)line, "column", (json_int_t)column, "message", cli_json_string(message));
    if (xpisect_key_check_clash(check, index, &line, &column))
        json_object_set_new(
            violation, "first",
            json_pack("{sIsI}", "line", (json_int_t)line, "column", (json_int_t)column));
    return violation;
}

static void print_check_json(const xpisect_keys *keys, const xpisect_key_check *check,
                             const char *file)
{
    json_t *violations = json_array();
    for (size_t i = 0; xpisect_key_check_violation(check, i, NULL, NULL, NULL, NULL); i++)
        json_array_append_new(violations, json_violation(keys, check, file, i));
    json_t *all = json_array();
    for (size_t i = 0; i < xpisect_keys_count(keys); i++) {
        json_t *key = json_key(keys, i);
        json_object_set_new(key, "targets",
                            json_integer((json_int_t)xpisect_key_check_target_count(check, i)));
        json_array_append_new(all, key);
    }
    size_t count = xpisect_key_check_violation_count(check);
    cli_print_json(json_pack("{sssIsoso}", "answer", count ? "no" : "yes", "count",
                             (json_int_t)count, "violations", violations, "keys", all));
}

static const char *plural(size_t count)
{
    return count == 1 ? "" : "s";
}

static void print_check(const cli_call *call, const xpisect_keys *keys,
                        const xpisect_key_check *check, const char *file)
{
    size_t key = 0;
    size_t line = 0;
    size_t column = 0;
    size_t shown = 0;
    const char *message = NULL;
    for (; xpisect_key_check_violation(check, shown, &key, &message, &line, &column); shown++) {
        print_place(call, stdout, file, line, column);
        cli_print(call, stdout, CLI_PLAIN, message);
        fputs("\n  ", stdout);
        print_key(call, stdout, keys, key);
        fputc('\n', stdout);
    }
    size_t count = xpisect_key_check_violation_count(check);
    size_t key_count = xpisect_keys_count(keys);
    cli_print(call, stdout, count ? CLI_RED : CLI_GREEN, count ? "invalid" : "valid");
    printf(": %zu violation%s of %zu key%s", count, plural(count), key_count, plural(key_count));
    if (shown < count)
        printf(" (%zu shown; see --max-violations)", shown);
    fputc('\n', stdout);
    size_t idle = 0;
    for (size_t i = 0; i < key_count; i++)
        idle += xpisect_key_check_target_count(check, i) == 0;
    if (idle > 0 && idle == key_count) {
        cli_print(call, stdout, CLI_DIM, "note: ");
        puts("no key has a target here; paths start at the document element, and a name in a "
             "namespace needs --ns");
    }
}

static int check_document(cli_call *call, const xpisect_keys *keys)
{
    int64_t limit = 1000;
    if (!cli_integer(call, "--max-violations", 0, INT32_MAX, &limit))
        return CLI_BAD_INPUT;
    const char *path = call->operands[1];
    const xpisect_key_check *check = xpisect_keys_check(call->analyzer, keys, path, (size_t)limit);
    if (!check)
        return cli_fail(call);
    const char *file = strcmp(path, "-") == 0 ? "<stdin>" : path;
    if (cli_format_is(call, "json"))
        print_check_json(keys, check, file);
    else
        print_check(call, keys, check, file);
    return xpisect_key_check_violation_count(check) ? XPISECT_NO : XPISECT_YES;
}

static json_t *json_redundant(const xpisect_keys *keys, const xpisect_redundancy *report,
                              size_t index)
{
    size_t key = 0;
    bool is_removable = false;
    xpisect_redundancy_key(report, index, &key, &is_removable);
    json_t *entry = json_key(keys, key);
    json_t *premises = json_array();
    for (size_t i = 0; xpisect_redundancy_premise(report, index, i, &key); i++)
        json_array_append_new(premises, json_key(keys, key));
    json_object_set_new(entry, "removable", json_boolean(is_removable));
    json_object_set_new(entry, "implied_by", premises);
    return entry;
}

static void print_redundant(const cli_call *call, const xpisect_keys *keys,
                            const xpisect_redundancy *report, size_t index)
{
    size_t key = 0;
    bool is_removable = false;
    xpisect_redundancy_key(report, index, &key, &is_removable);
    print_key(call, stdout, keys, key);
    if (!xpisect_redundancy_premise(report, index, 0, NULL))
        puts(" can go: every document satisfies it");
    else
        puts(is_removable ? " can go: it follows from"
                          : " must stay if the others go: it follows from");
    for (size_t i = 0; xpisect_redundancy_premise(report, index, i, &key); i++) {
        fputs("  ", stdout);
        print_key(call, stdout, keys, key);
        fputc('\n', stdout);
    }
}

static int find_redundant(cli_call *call, const xpisect_keys *keys)
{
    const xpisect_redundancy *report = xpisect_keys_redundant(call->analyzer, keys);
    if (!report)
        return cli_fail(call);
    if (xpisect_redundancy_reason(report))
        return report_unknown(call, xpisect_redundancy_reason(report));
    json_t *all = cli_format_is(call, "json") ? json_array() : NULL;
    size_t count = 0;
    for (; xpisect_redundancy_key(report, count, NULL, NULL); count++) {
        if (all)
            json_array_append_new(all, json_redundant(keys, report, count));
        else
            print_redundant(call, keys, report, count);
    }
    if (all)
        cli_print_json(json_pack("{so}", "redundant", all));
    else if (count == 0)
        puts("no key follows from the others");
    return count ? XPISECT_NO : XPISECT_YES;
}

static json_t *json_relation(const xpisect_propagation *report, size_t relation)
{
    json_t *nulls = json_array();
    json_t *cover = json_array();
    const char *field = NULL;
    for (size_t i = 0; (field = xpisect_propagation_null_field(report, relation, i)); i++)
        json_array_append_new(nulls, json_string(field));
    for (size_t at = 0; at < xpisect_propagation_dependency_count(report, relation); at++) {
        json_t *left = json_array();
        json_t *right = json_array();
        for (size_t i = 0; (field = xpisect_propagation_left_field(report, relation, at, i)); i++)
            json_array_append_new(left, json_string(field));
        for (size_t i = 0; (field = xpisect_propagation_right_field(report, relation, at, i)); i++)
            json_array_append_new(right, json_string(field));
        json_array_append_new(cover, json_pack("{soso}", "left", left, "right", right));
    }
    return json_pack("{sssoso}", "name", xpisect_propagation_relation(report, relation),
                     "null_fields", nulls, "dependencies", cover);
}

static void print_fields(const char *before, const json_t *fields)
{
    fputs(before, stdout);
    for (size_t i = 0; i < json_array_size(fields); i++)
        printf("%s%s", i ? ", " : "", json_string_value(json_array_get(fields, i)));
    if (json_array_size(fields) == 0)
        fputs("{}", stdout);
}

static void print_relation(const cli_call *call, const json_t *relation)
{
    const json_t *nulls = json_object_get(relation, "null_fields");
    const json_t *cover = json_object_get(relation, "dependencies");
    cli_print(call, stdout, CLI_BOLD, json_string_value(json_object_get(relation, "name")));
    if (json_array_size(nulls) > 0)
        print_fields("\n  always null: ", nulls);
    for (size_t i = 0; i < json_array_size(cover); i++) {
        print_fields("\n  ", json_object_get(json_array_get(cover, i), "left"));
        print_fields(" -> ", json_object_get(json_array_get(cover, i), "right"));
    }
    puts(json_array_size(cover) + json_array_size(nulls) ? "" : "\n  no dependency is guaranteed");
}

static int propagate(cli_call *call, const xpisect_keys *keys)
{
    const xpisect_propagation *report =
        xpisect_keys_propagate(call->analyzer, keys, call->operands[1]);
    if (!report)
        return cli_fail(call);
    if (xpisect_propagation_reason(report))
        return report_unknown(call, xpisect_propagation_reason(report));
    json_t *all = json_array();
    for (size_t i = 0; xpisect_propagation_relation(report, i); i++)
        json_array_append_new(all, json_relation(report, i));
    if (cli_format_is(call, "json"))
        cli_print_json(json_pack("{sO}", "relations", all));
    else
        for (size_t i = 0; i < json_array_size(all); i++)
            print_relation(call, json_array_get(all, i));
    json_decref(all);
    return XPISECT_YES;
}

static int list_keys(cli_call *call, const xpisect_keys *keys)
{
    json_t *all = json_array();
    json_t *namespaces = json_object();
    bool is_json = cli_format_is(call, "json");
    const char *prefix = NULL;
    const char *uri = NULL;
    for (size_t i = 0; xpisect_keys_namespace(keys, i, &prefix, &uri); i++) {
        char quote = strchr(uri, '"') ? '\'' : '"';
        json_object_set_new(namespaces, prefix, cli_json_string(uri));
        if (is_json)
            continue;
        printf("namespace %s%s= %c", prefix, *prefix ? " " : "", quote);
        cli_print(call, stdout, CLI_PLAIN, uri);
        printf("%c\n", quote);
    }
    for (size_t i = 0; i < xpisect_keys_count(keys); i++) {
        json_array_append_new(all, json_key(keys, i));
        if (!is_json)
            cli_print_lines(stdout, "", xpisect_keys_text(keys, i));
    }
    json_t *reply = json_pack("{sososo}", "keys", all, "namespaces", namespaces, "omitted",
                              json_omissions(keys));
    if (is_json)
        cli_print_json(reply);
    else
        json_decref(reply);
    return XPISECT_YES;
}

static int run_implies(cli_call *call)
{
    return with_keys(call, ask_implies);
}

static int run_prevents(cli_call *call)
{
    return with_keys(call, ask_prevents);
}

static int run_check(cli_call *call)
{
    return with_keys(call, check_document);
}

static int run_propagate(cli_call *call)
{
    return with_keys(call, propagate);
}

static int run_redundant(cli_call *call)
{
    return with_keys(call, find_redundant);
}

static int run_list(cli_call *call)
{
    return with_keys(call, list_keys);
}

#define ROOT_HELP "The document element, where KEYS_FILE is an XML Schema that allows several"

static const cli_option usual_options[] = {{"--root", "NAME", ROOT_HELP}, {0}};

static const cli_option check_options[] = {
    {"--root", "NAME", ROOT_HELP},
    {"--max-violations", "N", "Show at most this many; all are counted (default: 1000)"},
    {0}};

const cli_command cli_keys_commands[] = {
    {"keys implies", "KEYS_FILE KEY", 2, 2, "Does a key follow from a set of keys?",
     "KEYS_FILE is an XML Schema, or has one key a line, as (context, (target, {@a, @b})). Paths "
     "start at the document element, and . is the empty one. Yes (0) names the keys and rules "
     "used. "
     "No (1) comes with a document that satisfies the set and breaks KEY.",
     "xpisect keys implies library.keys '(., (book, {@isbn}))'\n", "text|json|dot",
     CLI_TAKES_NS | CLI_TAKES_BUDGET | CLI_TAKES_WITNESS, usual_options, run_implies},
    {"keys prevents", "KEYS_FILE PATH", 2, 2, "Do the keys rule a path out?",
     "Yes (0) if no document that satisfies the keys has the path. No (1) comes with one that "
     "does.",
     "xpisect keys prevents library.keys a/b/b\n", "text|json|dot",
     CLI_TAKES_NS | CLI_TAKES_BUDGET | CLI_TAKES_WITNESS, usual_options, run_prevents},
    {"keys check", "KEYS_FILE DOC.xml", 2, 2, "Check a document against keys",
     "Exits with 0 if the document satisfies every key. Otherwise (1) it names each missing "
     "attribute, and both lines of each clash.",
     "xpisect keys check library.keys library.xml\nxpisect keys check library.xsd library.xml\n",
     "text|json", CLI_TAKES_NS, check_options, run_check},
    {"keys propagate", "KEYS_FILE MAPPING_FILE", 2, 2,
     "Find the functional dependencies of shredded documents",
     "The mapping has rules such as Rule(book) = {isbn: value(i)}, each followed by its variables, "
     "as b <- r//book and i <- b/@isbn. Prints the fields that are always null, and a minimum "
     "cover "
     "of the dependencies that the keys guarantee.",
     "xpisect keys propagate library.keys library.map\n", "text|json",
     CLI_TAKES_NS | CLI_TAKES_BUDGET, usual_options, run_propagate},
    {"keys redundant", "KEYS_FILE", 1, 1, "Find the keys that the others imply",
     "Exits with 0 if there is none, and with 1 after listing them.",
     "xpisect keys redundant library.keys\n", "text|json", CLI_TAKES_NS | CLI_TAKES_BUDGET,
     usual_options, run_redundant},
    {"keys list", "KEYS_FILE", 1, 1, "Print the keys of an XML Schema or a keys file",
     "The output is a keys file. The constraints of a schema that do not fit are named on standard "
     "error, with the reason.",
     "xpisect keys list library.xsd > library.keys\n", "text|json", CLI_TAKES_NS, usual_options,
     run_list},
    {0}};
