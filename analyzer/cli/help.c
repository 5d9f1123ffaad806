/* --help, from the table of commands. */
#include "frame.h"

#include <string.h>

enum {
    PAGE_WIDTH = 80,
    HELP_COLUMN = 24
};

/* Goes on from `column`; later lines start at `margin`. */
static void print_wrapped(FILE *stream, const char *text, int column, int margin)
{
    for (bool starts_line = true; *text; starts_line = false) {
        int length = (int)strcspn(text, " ");
        if (!starts_line && column + 1 + length > PAGE_WIDTH)
            column = fprintf(stream, "\n%*s", margin, "") - 1;
        else if (!starts_line)
            column += fprintf(stream, " ");
        column += fprintf(stream, "%.*s", length, text);
        text += length;
        text += strspn(text, " ");
    }
    fputc('\n', stream);
}

static void print_row(FILE *stream, const char *name, const char *value, const char *help)
{
    int column = fprintf(stream, "  %s%s%s", name, value ? " " : "", value ? value : "");
    if (column + 2 > HELP_COLUMN) {
        fputc('\n', stream);
        column = 0;
    }
    fprintf(stream, "%*s", HELP_COLUMN - column, "");
    print_wrapped(stream, help, HELP_COLUMN, HELP_COLUMN);
}

static void print_options(FILE *stream, const cli_command *command)
{
    cli_option_list options;
    cli_list_options(command, &options);
    for (size_t i = 0; i < options.count; i++)
        print_row(stream, options.items[i].name, options.items[i].value, options.items[i].help);
}

static void print_statuses(FILE *stream)
{
    fputs("\nExit status: 0 yes or no findings, 1 no or findings, 2 bad input, 3 unknown.\n",
          stream);
}

void cli_print_overview(FILE *stream, const char *group)
{
    if (group)
        fprintf(stream, "Usage: xpisect %s COMMAND [OPTION]... ARGUMENT...\n", group);
    else
        fputs("xpisect answers questions about XPath queries without running them.\n\n"
              "Usage: xpisect [OPTION]... QUERY...\n"
              "       xpisect COMMAND [OPTION]... ARGUMENT...\n",
              stream);
    fputs("\nCommands:\n", stream);
    for (size_t i = 0; cli_nth_command(i); i++)
        if (!group || cli_is_in_group(cli_nth_command(i), group))
            print_row(stream, cli_nth_command(i)->name, NULL, cli_nth_command(i)->summary);
    if (!group && stream == stdout) {
        fputs("\nOptions of the questions about queries:\n", stream);
        print_options(stream, cli_nth_command(0));
    }
    fputs("\nExamples:\n", stream);
    for (size_t i = 0; cli_nth_command(i); i++) {
        const cli_command *command = cli_nth_command(i);
        if (group ? cli_is_in_group(command, group) : !strchr(command->name, ' '))
            fprintf(stream, "  %.*s\n", (int)strcspn(command->examples, "\n"), command->examples);
    }
    print_statuses(stream);
    fputs("More: xpisect COMMAND --help, or man xpisect.\n", stream);
}

void cli_print_help(const cli_command *command)
{
    printf("Usage: xpisect %s [OPTION]... %s\n\n%s\n\n", command->name, command->operands,
           command->summary);
    print_wrapped(stdout, command->description, 0, 0);
    puts("\nOptions:");
    print_options(stdout, command);
    puts("\nExamples:");
    cli_print_lines(stdout, "  ", command->examples);
    print_statuses(stdout);
}
