#include "frame.h"

#include <string.h>

const cli_command *cli_nth_command(size_t index)
{
    const cli_command *const tables[] = {
        cli_question_commands, cli_batch_commands, cli_lint_commands, cli_xquery_commands,
        cli_cl_commands,       cli_keys_commands,  cli_fuzzy_commands};
    for (size_t i = 0; i < sizeof tables / sizeof tables[0]; i++)
        for (const cli_command *command = tables[i]; command->name; command++)
            if (index-- == 0)
                return command;
    return NULL;
}

bool cli_is_in_group(const cli_command *command, const char *word)
{
    size_t length = strlen(word);
    return strncmp(command->name, word, length) == 0 && command->name[length] == ' ';
}

bool cli_is_group(const char *word)
{
    for (size_t i = 0; cli_nth_command(i); i++)
        if (cli_is_in_group(cli_nth_command(i), word))
            return true;
    return false;
}

const cli_command *cli_find_command(const char *first, const char *second)
{
    for (size_t i = 0; cli_nth_command(i); i++) {
        const cli_command *command = cli_nth_command(i);
        const char *space = strchr(command->name, ' ');
        if (space ? second && cli_is_in_group(command, first) && strcmp(space + 1, second) == 0
                  : strcmp(command->name, first) == 0)
            return command;
    }
    return NULL;
}
