/* Completion for bash, from the table of commands. It needs no other package. */
#include "frame.h"

#include <string.h>

static const char *const script =
    "_xpisect() {\n"
    "    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}\n"
    "    local command=${COMP_WORDS[1]} words='' options='' option files=''\n"
    "    if [[ $word == = ]]; then\n"
    "        word=''\n"
    "    elif [[ $before == = ]]; then\n"
    "        before=${COMP_WORDS[COMP_CWORD - 2]}\n"
    "    fi\n"
    "    ((COMP_CWORD > 2)) && command+=\" ${COMP_WORDS[2]}\"\n"
    "    _xpisect_describe \"$command \"\n"
    "    if [[ $word == -* ]]; then\n"
    "        for option in $options; do words+=\" ${option%%=*}\"; done\n"
    "        files=''\n"
    "    elif [[ \" $options\" == *\" $before=\"* ]]; then\n"
    "        option=\" $options\"\n"
    "        option=${option#*\" $before=\"}\n"
    "        option=${option%% *}\n"
    "        files=''\n"
    "        case $option in\n"
    "        *FILE | *DIR) files=yes ;;\n"
    "        *[[:lower:]]*) words=${option//|/ } ;;\n"
    "        esac\n"
    "    elif ((COMP_CWORD <= 2)); then\n"
    "        ((COMP_CWORD == 1)) && before='' files=''\n"
    "        words=$(_xpisect_commands \"$before\")\n"
    "    fi\n"
    "    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$word\")\n"
    "    if [[ $files ]]; then\n"
    "        compopt -o filenames 2>/dev/null\n"
    "        mapfile -t COMPREPLY < <(compgen -f -- \"$word\")\n"
    "    fi\n"
    "}\n\n"
    "complete -F _xpisect xpisect\n";

static bool takes_files(const cli_command *command)
{
    return strstr(command->operands, "FILE") || strstr(command->operands, "PATH") ||
           strstr(command->operands, ".xml");
}

static void print_description(const cli_command *command)
{
    cli_option_list options;
    cli_list_options(command, &options);
    fputs(" options='", stdout);
    for (size_t i = 0; i < options.count; i++) {
        const cli_option *option = &options.items[i];
        printf("%s%s%s ", option->name, option->value ? "=" : "",
               option->value ? option->value : "");
    }
    printf("' files='%s' ;;\n", takes_files(command) ? "yes" : "");
}

static int first_word_length(const cli_command *command)
{
    return (int)strcspn(command->name, " ");
}

/* The commands of one group follow each other. */
static bool starts_group(size_t index)
{
    const cli_command *command = cli_nth_command(index);
    return index == 0 || strncmp(cli_nth_command(index - 1)->name, command->name,
                                 (size_t)first_word_length(command) + 1) != 0;
}

static void print_commands(void)
{
    fputs("_xpisect_commands() {\n    case $1 in\n    '' | help) echo", stdout);
    for (size_t i = 0; cli_nth_command(i); i++)
        if (starts_group(i))
            printf(" %.*s", first_word_length(cli_nth_command(i)), cli_nth_command(i)->name);
    for (size_t i = 0; cli_nth_command(i); i++) {
        const char *name = cli_nth_command(i)->name;
        int length = first_word_length(cli_nth_command(i));
        if (name[length] && starts_group(i))
            printf(" ;;\n    %.*s) echo", length, name);
        fputs(name + length, stdout);
    }
    puts(" ;;\n    esac\n}\n");
}

void cli_print_completion(void)
{
    puts("# shellcheck shell=bash\n# Completion for xpisect, from xpisect --bash-completion.\n");
    print_commands();
    puts("_xpisect_describe() {\n    case $1 in");
    for (size_t i = 1; cli_nth_command(i); i++) {
        printf("    '%s '*)", cli_nth_command(i)->name);
        print_description(cli_nth_command(i));
    }
    fputs("    *)", stdout);
    print_description(cli_nth_command(0));
    printf("    esac\n}\n\n%s", script);
}
