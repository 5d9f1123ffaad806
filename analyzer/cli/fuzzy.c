/* `xpisect fuzzy`: what a query probably meant, in some documents. */
#include "cli.h"

#include <string.h>

/* These return false after reporting what is wrong. */

static bool succeeds(const cli_call *call, bool has_succeeded)
{
    if (!has_succeeded)
        cli_fail(call);
    return has_succeeded;
}

static bool refuse(const cli_call *call, const char *message)
{
    cli_usage_error(call, "%s", message);
    return false;
}

static bool set_norm(const cli_call *call, xpisect_fuzzy *fuzzy)
{
    const char *norm = cli_value(call, "--norm");
    const char *samples = cli_value(call, "--similarities");
    bool is_auto = norm ? strcmp(norm, "auto") == 0 : samples != NULL;
    if (is_auto && !samples)
        return refuse(call, "--norm auto needs --similarities FILE, with lines such as: a b 0.2");
    if (samples && !is_auto)
        return refuse(call, "--similarities is for --norm auto");
    if (is_auto)
        return succeeds(call, xpisect_fuzzy_fit_norm(fuzzy, samples));
    return !norm || succeeds(call, xpisect_fuzzy_set_norm(fuzzy, norm));
}

static bool set_frequency(const cli_call *call, xpisect_fuzzy *fuzzy)
{
    static const double path_shares[] = {1, 0, 0.5};
    int choice = cli_choice(call, "--frequency", -1);
    if (cli_value(call, "--path-share") && choice != 2)
        return refuse(call, "--path-share is for --frequency both");
    if (choice < 0)
        return true;
    double share = path_shares[choice];
    return cli_number(call, "--path-share", 0, 1, &share) &&
           succeeds(call, xpisect_fuzzy_set_frequency(fuzzy, share, 1 - share));
}

static bool apply_options(const cli_call *call, xpisect_fuzzy *fuzzy)
{
    double alpha = 0;
    int64_t top = 10;
    xpisect_structure structure = (xpisect_structure)cli_choice(call, "--structure", 0);
    xpisect_matching matching = (xpisect_matching)cli_choice(call, "--match", 0);
    return cli_number(call, "--alpha", 0, 1, &alpha) &&
           cli_integer(call, "--top", 0, INT32_MAX, &top) && set_norm(call, fuzzy) &&
           set_frequency(call, fuzzy) &&
           succeeds(call, xpisect_fuzzy_set_alpha(fuzzy, alpha) &&
                              xpisect_fuzzy_set_top(fuzzy, (size_t)top) &&
                              xpisect_fuzzy_set_structure(fuzzy, structure) &&
                              xpisect_fuzzy_set_matching(fuzzy, matching) &&
                              xpisect_fuzzy_set_weights(fuzzy, cli_value(call, "--weights")));
}

static void print_json(const xpisect_matches *matches)
{
    json_t *found = json_array();
    for (size_t i = 0; i < xpisect_matches_count(matches); i++) {
        double score = (double)(int64_t)(xpisect_matches_score(matches, i) * 1e9 + 0.5) / 1e9;
        json_array_append_new(found,
                              json_pack("{sfsosIsIso}", "score", score, "file",
                                        cli_json_string(xpisect_matches_file(matches, i)), "line",
                                        (json_int_t)xpisect_matches_line(matches, i), "column",
                                        (json_int_t)xpisect_matches_column(matches, i), "path",
                                        cli_json_string(xpisect_matches_path(matches, i))));
    }
    json_t *notes = json_array();
    for (size_t i = 0; xpisect_matches_note(matches, i); i++)
        json_array_append_new(notes, cli_json_string(xpisect_matches_note(matches, i)));
    cli_print_json(json_pack("{sosssoss*}", "matches", found, "norm", xpisect_matches_norm(matches),
                             "notes", notes, "reason", xpisect_matches_reason(matches)));
}

static void print_note(const cli_call *call, const char *lead, const char *text)
{
    cli_print(call, stdout, CLI_DIM, "note: ");
    fputs(lead, stdout);
    cli_print(call, stdout, CLI_PLAIN, text);
    fputc('\n', stdout);
}

static void print_text(const cli_call *call, const xpisect_matches *matches)
{
    for (size_t i = 0; i < xpisect_matches_count(matches); i++) {
        double score = xpisect_matches_score(matches, i);
        printf(score > 0 && score < 0.001 ? "%.1e  " : "%.3f  ", score);
        cli_print(call, stdout, CLI_PLAIN, xpisect_matches_file(matches, i));
        printf(":%zu  ", xpisect_matches_line(matches, i));
        cli_print(call, stdout, CLI_BOLD, xpisect_matches_path(matches, i));
        fputc('\n', stdout);
    }
    if (xpisect_matches_reason(matches)) {
        cli_print(call, stdout, CLI_YELLOW, "unknown");
        printf(": %s\n", xpisect_matches_reason(matches));
    } else if (xpisect_matches_count(matches) == 0) {
        cli_print(call, stdout, CLI_RED, "no match");
        fputc('\n', stdout);
    }
    for (size_t i = 0; xpisect_matches_note(matches, i); i++)
        print_note(call, "", xpisect_matches_note(matches, i));
    if (cli_value(call, "--similarities"))
        print_note(call, "the similarities fit --norm ", xpisect_matches_norm(matches));
}

static int search(const cli_call *call, xpisect_fuzzy *fuzzy)
{
    const xpisect_matches *matches =
        xpisect_fuzzy_search(fuzzy, call->operands[0], call->operands + 1, call->operand_count - 1);
    if (!matches)
        return cli_fail(call);
    if (cli_format_is(call, "json"))
        print_json(matches);
    else
        print_text(call, matches);
    if (xpisect_matches_reason(matches))
        return XPISECT_UNKNOWN;
    return xpisect_matches_count(matches) ? XPISECT_YES : XPISECT_NO;
}

static int run_fuzzy(cli_call *call)
{
    xpisect_fuzzy *fuzzy = xpisect_fuzzy_new(call->analyzer);
    if (!fuzzy)
        return cli_fail(call);
    int status = apply_options(call, fuzzy) ? search(call, fuzzy) : CLI_BAD_INPUT;
    xpisect_fuzzy_free(fuzzy);
    return status;
}

static const cli_option options[] = {
    {"--top", "N", "Show this many matches; 0 for all (default: 10)"},
    {"--match", "embedding|isomorphism|simulation|lexical",
     "How strict a match is; the first is the default"},
    {"--norm", "NORM",
     "How weights combine: mean (the default), min, product, lukasiewicz, hamacher, drastic, auto, "
     "or a1 to a4 and power, which take a parameter as in a1:0.3"},
    {"--similarities", "FILE", "The samples that --norm auto is fitted to, as lines of: a b 0.2"},
    {"--alpha", "WEIGHT", "Cut the arcs that weigh less than this, from 0 to 1 (default: 0)"},
    {"--structure", "depth|size|none", "What gives an arc its weight; the first is the default"},
    {"--weights", "FILE", "The weights of tags, as lines of: model 0.8"},
    {"--frequency", "path|term|both", "Weigh the other tags by how rare their paths or terms are"},
    {"--path-share", "SHARE", "How much paths count under --frequency both (default: 0.5)"},
    {0}};

const cli_command cli_fuzzy_commands[] = {
    {"fuzzy", "QUERY DOC.xml...", 2, CLI_ANY_NUMBER, "Show what a query probably meant",
     "QUERY is an XPath tree pattern with the right names, and perhaps the wrong structure. Lists "
     "the nodes that come nearest, best first, each with its score, its place and the plain XPath "
     "that reaches it. Exits with 0 if there is a match, and with 1 if there is none.",
     "xpisect fuzzy car/maker/address car.xml\n"
     "xpisect fuzzy 'book[author=\"Knuth\"]/isbn' --norm product --top 3 *.xml\n",
     "text|json", CLI_TAKES_NS | CLI_TAKES_BUDGET, options, run_fuzzy},
    {0}};
