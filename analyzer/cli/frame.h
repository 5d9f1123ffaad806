/* What the parts of the frame share, and a command has no need of. */
#ifndef XPISECT_FRAME_H
#define XPISECT_FRAME_H
#include "cli.h"

/* ---- The table of commands (commands.c) ---- */

/* Every command in turn, then NULL. The first is the one that needs no name. */
const cli_command *cli_nth_command(size_t index);
/* Whether `word` is the first of two in the command's name. */
bool cli_is_in_group(const cli_command *command, const char *word);
bool cli_is_group(const char *word);
/* `second` may be NULL. Returns NULL if the words name no command. */
const cli_command *cli_find_command(const char *first, const char *second);

/* ---- Options (options.c, shared_options.c) ---- */

enum {
    CLI_MAX_OPTIONS = 48
};

/* All that a command takes: first its own, then those that it shares. */
typedef struct {
    cli_option items[CLI_MAX_OPTIONS];
    size_t count;
} cli_option_list;

void cli_list_options(const cli_command *command, cli_option_list *list);
/* `word` is "--name" or "--name=value". Returns NULL if there is no such option. */
const cli_option *cli_find_option(const cli_option_list *list, const char *word);
/* The index of `value` in "a|b|c", or -1. */
int cli_index_of_choice(const char *choices, const char *value);

/* Sorts the words into the call's operands and settings, which have room for all. NULL words are
 * skipped. Returns false after reporting a mistake. */
bool cli_parse_words(cli_call *call, const cli_option_list *list, char **words, size_t count);
/* Hands the shared options to the analyzer. Returns false after reporting a failure. */
bool cli_apply_options(const cli_call *call);
/* Hands over one that needs no other, such as "--trees". A flag's value is "", and NULL restores
 * the default. Returns NULL, or what is wrong with the value. */
const char *cli_apply_option(xpisect *analyzer, const char *name, const char *value);
/* Binds every --ns. Returns NULL, or what is wrong. */
const char *cli_apply_namespaces(const cli_call *call);

/* ---- Help (help.c, manual.c, completion.c) ---- */

/* `group` is a word such as "keys", or NULL for all commands. */
void cli_print_overview(FILE *stream, const char *group);
void cli_print_help(const cli_command *command);
void cli_print_manual(void);
void cli_print_completion(void);

/* ---- Memory and output (errors.c) ---- */

_Noreturn void cli_out_of_memory(void);
/* Like realloc() for `count` items, but never NULL. */
void *cli_resize(void *memory, size_t count, size_t size);
/* Flushes stdout, and returns `status`, or CLI_BAD_INPUT if some write failed. */
int cli_finish_output(int status);

/* ---- UTF-8 (text.c) ---- */

/* The length of the character that starts `text`, which ends in a NUL; 0 if it is not UTF-8. */
size_t cli_decode(const char *text, uint32_t *character);
#endif
