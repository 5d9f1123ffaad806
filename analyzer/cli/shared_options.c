/* The options that several commands take, and how each reaches the analyzer. */
#include "frame.h"
#include "keys.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#define XPATH_VERSIONS "both|1.0|2.0|3.0|3.1"
#define TREES "documents|any"

/* Each setter takes NULL for the default, and returns NULL or what is wrong. */

static const char *fault_unless(bool succeeded, const xpisect *analyzer)
{
    return succeeded ? NULL : xpisect_error_message(xpisect_last_error(analyzer));
}

static const char *set_context(xpisect *analyzer, const char *value)
{
    return fault_unless(xpisect_set_context(analyzer, value), analyzer);
}

static const char *set_pattern(xpisect *analyzer, const char *value)
{
    return fault_unless(xpisect_set_patterns(analyzer, value != NULL), analyzer);
}

static const char *set_no_core(xpisect *analyzer, const char *value)
{
    return fault_unless(xpisect_set_cores(analyzer, value == NULL), analyzer);
}

static const char *set_explain(xpisect *analyzer, const char *value)
{
    return fault_unless(xpisect_set_explain(analyzer, value != NULL), analyzer);
}

static const char *set_engine(xpisect *analyzer, const char *value)
{
    return fault_unless(xpisect_set_engine(analyzer, value ? value : "auto"), analyzer);
}

static const char *set_trees(xpisect *analyzer, const char *value)
{
    int choice = value ? cli_index_of_choice(TREES, value) : 0;
    if (choice < 0)
        return "the trees must be documents or any";
    xpisect_trees trees = choice == 0 ? XPISECT_TREES_DOCUMENTS : XPISECT_TREES_ANY;
    return fault_unless(xpisect_set_trees(analyzer, trees), analyzer);
}

static const char *set_xpath(xpisect *analyzer, const char *value)
{
    static const xpisect_xpath versions[] = {XPISECT_XPATH_BOTH, XPISECT_XPATH_1, XPISECT_XPATH_3,
                                             XPISECT_XPATH_3, XPISECT_XPATH_3};
    int choice = value ? cli_index_of_choice(XPATH_VERSIONS, value) : 0;
    if (choice < 0)
        return "the version of XPath must be both, 1.0, 2.0, 3.0 or 3.1";
    return fault_unless(xpisect_set_xpath(analyzer, versions[choice]), analyzer);
}

/* Negative if the text is no number from 0 to 10^18. */
static double amount(const char *text)
{
    if (!text)
        return 0;
    char *end = NULL;
    double number = strtod(text, &end);
    return end != text && !*end && number <= 1e18 ? number : -1;
}

static const char *set_timeout(xpisect *analyzer, const char *value)
{
    return fault_unless(xpisect_set_timeout(analyzer, amount(value)), analyzer);
}

static const char *set_budget(xpisect *analyzer, const char *value)
{
    double work = amount(value);
    if (work != 0 && work < 1)
        return "a budget must be a number of units of work, such as 1e9";
    return fault_unless(xpisect_set_budget(analyzer, (int64_t)work), analyzer);
}

typedef struct {
    cli_option option;
    unsigned taken_with; /* 0 for every command */
    const char *(*set)(xpisect *analyzer, const char *value);
} shared_option;

static const shared_option shared_options[] = {
    {{"--context", "XPATH",
      "The context node is one that XPATH selects from the root (default: any node)"},
     CLI_TAKES_CONTEXT,
     set_context},
    {{"--pattern", NULL, "The queries are XSLT match patterns"}, CLI_TAKES_CONTEXT, set_pattern},
    {{"--ns", "PREFIX=URI", "Bind a prefix; =URI sets the namespace of unprefixed elements"},
     CLI_TAKES_NS,
     NULL},
    {{"--trees", TREES, "With any, temporary trees and parentless nodes count too"},
     CLI_TAKES_TREES,
     set_trees},
    {{"--xpath", XPATH_VERSIONS,
      "Whose rules give comparisons their meaning (default: a proof holds under both 1.0 and later "
      "versions)"},
     CLI_TAKES_XPATH,
     set_xpath},
    {{"--schema", "FILE",
      "Only documents that are valid against this DTD count; a public identifier is looked up in "
      "the catalogs"},
     CLI_TAKES_SCHEMA,
     NULL},
    {{"--root", "NAME", "The document element under --schema (default: any that is declared)"},
     CLI_TAKES_SCHEMA,
     NULL},
    {{"--catalog", "FILE", "An XML catalog to try before those of the system"},
     CLI_TAKES_SCHEMA,
     NULL},
    {{"--keys", "FILE", "Only documents that satisfy these keys count"}, CLI_TAKES_KEYS, NULL},
    {{"--witness", "FILE", "Save the exact witness document, if there is one"},
     CLI_TAKES_WITNESS,
     NULL},
    {{"--no-core", NULL, "Do not shrink a proof to a core, which saves time"},
     CLI_TAKES_CONTEXT,
     set_no_core},
    {{"--engine", "auto|rewrite|paths|z3|sat|automata",
      "Use this engine alone; outside its fragment the answer is unknown"},
     CLI_TAKES_ENGINE,
     set_engine},
    {{"--explain", NULL, "Show the formula, the engines tried and their steps"},
     CLI_TAKES_ENGINE,
     set_explain},
    {{"--budget", "WORK",
      "The work that one question may do, counted alike on every machine; 1e8 is about a second "
      "(default: 1e9)"},
     CLI_TAKES_BUDGET,
     set_budget},
    {{"--timeout", "SECONDS", "Give up on a question after this long"}, 0, set_timeout},
    {{"--format", "FORMAT", "The form of the output; the first is the default"}, 0, NULL},
    {{"--color", "auto|always|never", "With auto, colour a terminal unless NO_COLOR is set"},
     0,
     NULL},
    {{"--help", NULL, "Show the options and some examples"}, 0, NULL},
    {{"--version", NULL, "Show the version"}, 0, NULL},
    {{0}, 0, NULL}};

static void add_option(cli_option_list *list, cli_option option)
{
    assert(list->count < CLI_MAX_OPTIONS);
    if (!cli_find_option(list, option.name))
        list->items[list->count++] = option;
}

static bool is_taken(const cli_command *command, const shared_option *shared)
{
    return !shared->taken_with || (command->takes & shared->taken_with);
}

void cli_list_options(const cli_command *command, cli_option_list *list)
{
    list->count = 0;
    for (const cli_option *own = command->options; own && own->name; own++)
        add_option(list, *own);
    for (const shared_option *shared = shared_options; shared->option.name; shared++) {
        cli_option option = shared->option;
        if (strcmp(option.name, "--format") == 0)
            option.value = command->formats;
        if (is_taken(command, shared))
            add_option(list, option);
    }
}

const char *cli_apply_option(xpisect *analyzer, const char *name, const char *value)
{
    for (const shared_option *shared = shared_options; shared->option.name; shared++)
        if (shared->set && strcmp(shared->option.name, name) == 0)
            return shared->set(analyzer, value);
    return "no such option";
}

const char *cli_apply_namespaces(const cli_call *call)
{
    for (size_t i = 0; cli_nth_value(call, "--ns", i); i++) {
        const char *binding = cli_nth_value(call, "--ns", i);
        const char *equals = strchr(binding, '=');
        if (!equals)
            return "write a binding as PREFIX=URI";
        char *prefix = strndup(binding, (size_t)(equals - binding));
        if (!prefix)
            cli_out_of_memory();
        bool is_bound = xpisect_set_namespace(call->analyzer, prefix, equals + 1);
        free(prefix);
        if (!is_bound)
            return fault_unless(false, call->analyzer);
    }
    return NULL;
}

static bool accept(const cli_call *call, const char *name, const char *fault)
{
    if (fault)
        cli_usage_error(call, "%s: %s", name, fault);
    return !fault;
}

static bool load_files(const cli_call *call)
{
    unsigned takes = call->command->takes;
    const char *schema = takes & CLI_TAKES_SCHEMA ? cli_value(call, "--schema") : NULL;
    const char *root = takes & CLI_TAKES_SCHEMA ? cli_value(call, "--root") : NULL;
    const char *keys = takes & CLI_TAKES_KEYS ? cli_value(call, "--keys") : NULL;
    if (root && !schema)
        return accept(call, "--root", "it needs --schema");
    bool has_catalogs = true;
    for (size_t i = 0; has_catalogs && cli_nth_value(call, "--catalog", i); i++)
        has_catalogs = xpisect_add_catalog(call->analyzer, cli_nth_value(call, "--catalog", i));
    if (!has_catalogs || (schema && !xpisect_set_schema(call->analyzer, schema, root)) ||
        (keys && !xpisect_set_keys(call->analyzer, keys))) {
        cli_fail(call);
        return false;
    }
    if (keys)
        cli_note_key_omissions(call, xpisect_keys_in_force(call->analyzer));
    return true;
}

bool cli_apply_options(const cli_call *call)
{
    for (const shared_option *shared = shared_options; shared->option.name; shared++) {
        const char *name = shared->option.name;
        const char *value = cli_value(call, name);
        if (value && shared->set && is_taken(call->command, shared) &&
            !accept(call, name, shared->set(call->analyzer, value)))
            return false;
    }
    return accept(call, "--ns", cli_apply_namespaces(call)) && load_files(call);
}
