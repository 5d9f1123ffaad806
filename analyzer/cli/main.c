/* Finds the command that the words name, and runs it. */
#include "reply.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    char **items; /* a word that has been used up is NULL */
    size_t count;
} word_list;

static bool is_option(const char *word)
{
    return word[0] == '-' && word[1] != '\0';
}

/* The next word that could name a command, or NULL. Shared options may come before it. */
static char **next_name(const word_list *words)
{
    cli_option_list shared;
    cli_list_options(cli_nth_command(0), &shared);
    for (size_t i = 0; i < words->count; i++) {
        const char *word = words->items[i];
        if (!word)
            continue;
        if (!is_option(word))
            return &words->items[i];
        if (strcmp(word, "--") == 0)
            break;
        const cli_option *option = cli_find_option(&shared, word);
        i += option && option->value && !strchr(word, '=');
    }
    return NULL;
}

static bool has_flag(const word_list *words, const char *flag)
{
    for (size_t i = 0; i < words->count; i++) {
        const char *word = words->items[i] ? words->items[i] : "";
        if (strcmp(word, "--") == 0)
            break;
        if (strcmp(word, flag) == 0)
            return true;
    }
    return false;
}

static bool wants_color(const cli_call *call, FILE *stream)
{
    const char *choice = cli_value(call, "--color");
    if (choice && strcmp(choice, "auto") != 0)
        return strcmp(choice, "always") == 0;
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return !(refusal && *refusal) && !(terminal && strcmp(terminal, "dumb") == 0) &&
           isatty(fileno(stream));
}

static int run_command(const cli_command *command, const word_list *words)
{
    cli_option_list options;
    cli_list_options(command, &options);
    cli_call call = {.command = command,
                     .analyzer = xpisect_new(),
                     .operands = cli_resize(NULL, words->count + 1, sizeof *call.operands),
                     .settings = cli_resize(NULL, words->count + 1, sizeof *call.settings)};
    if (!call.analyzer)
        cli_out_of_memory();
    int status = CLI_BAD_INPUT;
    if (cli_parse_words(&call, &options, words->items, words->count)) {
        call.colors_output = wants_color(&call, stdout);
        call.colors_errors = wants_color(&call, stderr);
        if (cli_apply_options(&call)) {
            call.started = cli_micros();
            status = command->run(&call);
        }
    }
    xpisect_free(call.analyzer);
    free(call.operands);
    free(call.settings);
    return status;
}

static int show_group(const char *group, const char *unknown_word, bool wants_help)
{
    if (!wants_help) {
        const cli_call plain = {0};
        fprintf(stderr, "xpisect: error: %s %s", group,
                unknown_word ? "has no command " : "needs a command");
        cli_print(&plain, stderr, CLI_PLAIN, unknown_word ? unknown_word : "");
        fprintf(stderr, "; to ask about the element, write: xpisect intersect %s\n\n", group);
    }
    cli_print_overview(wants_help ? stdout : stderr, group);
    return wants_help ? 0 : CLI_BAD_INPUT;
}

/* Takes the word out of the list. */
static const char *use_up(char **word)
{
    const char *text = word ? *word : NULL;
    if (word)
        *word = NULL;
    return text;
}

static int dispatch(const word_list *words)
{
    bool wants_help = has_flag(words, "--help") || has_flag(words, "-h");
    char **first = next_name(words);
    if (first && strcmp(*first, "help") == 0) {
        use_up(first);
        first = next_name(words);
        wants_help = true;
    }
    const cli_command *command = first ? cli_find_command(*first, NULL) : NULL;
    if (command) {
        use_up(first);
    } else if (first && cli_is_group(*first)) {
        const char *group = use_up(first);
        const char *second = use_up(next_name(words));
        command = cli_find_command(group, second);
        if (!command)
            return show_group(group, second, wants_help);
    }
    if (!wants_help)
        return run_command(command ? command : cli_nth_command(0), words);
    if (command)
        cli_print_help(command);
    else
        cli_print_overview(stdout, NULL);
    return 0;
}

int main(int argc, char **argv)
{
    /* A file that may not grow is then a failed write, which is reported and undone. */
    signal(SIGXFSZ, SIG_IGN);
    word_list words = {argv + 1, argc > 0 ? (size_t)argc - 1 : 0};
    int status = 0;
    if (words.count == 0) {
        cli_print_overview(stderr, NULL);
        status = CLI_BAD_INPUT;
    } else if (has_flag(&words, "--version")) {
        printf("xpisect %s\n", xpisect_version());
    } else if (words.count == 1 && has_flag(&words, "--manual")) {
        cli_print_manual();
    } else if (words.count == 1 && has_flag(&words, "--bash-completion")) {
        cli_print_completion();
    } else {
        status = dispatch(&words);
    }
    return cli_finish_output(status);
}
