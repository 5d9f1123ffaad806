/* Reading the command line, and asking what it said. */
#include "frame.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

const cli_option *cli_find_option(const cli_option_list *list, const char *word)
{
    if (strcmp(word, "-j") == 0)
        word = "--jobs";
    size_t length = strcspn(word, "=");
    for (size_t i = 0; i < list->count; i++)
        if (strncmp(list->items[i].name, word, length) == 0 && list->items[i].name[length] == '\0')
            return &list->items[i];
    return NULL;
}

int cli_index_of_choice(const char *choices, const char *value)
{
    for (int index = 0;; index++) {
        size_t length = strcspn(choices, "|");
        if (strncmp(choices, value, length) == 0 && value[length] == '\0')
            return index;
        if (choices[length] == '\0')
            return -1;
        choices += length + 1;
    }
}

/* The option that starts most like `word`, if three letters agree. */
static const cli_option *likely_option(const cli_option_list *list, const char *word)
{
    const cli_option *best = NULL;
    size_t most = 2;
    word += strspn(word, "-");
    for (size_t i = 0; i < list->count; i++) {
        const char *name = list->items[i].name + strspn(list->items[i].name, "-");
        size_t same = 0;
        while (word[same] && word[same] == name[same])
            same++;
        if (same > most) {
            most = same;
            best = &list->items[i];
        }
    }
    return best;
}

static bool check_setting(const cli_call *call, const cli_option_list *list, cli_setting setting)
{
    const cli_option *option = setting.option;
    if (!option) {
        const cli_option *likely = likely_option(list, setting.value);
        cli_usage_error(call, "%s has no option %s%s%s", call->command->name, setting.value,
                        likely ? "; the nearest is " : "", likely ? likely->name : "");
    } else if (!setting.value) {
        cli_usage_error(call, "%s needs a value: %s", option->name, option->value);
    } else if (!option->value && *setting.value) {
        cli_usage_error(call, "%s takes no value", option->name);
    } else if (option->value && (strchr(option->value, '|') || !strcmp(option->name, "--format")) &&
               cli_index_of_choice(option->value, setting.value) < 0) {
        cli_usage_error(call, "%s takes %s, not '%s'", option->name, option->value, setting.value);
    } else {
        return true;
    }
    return false;
}

static bool check_operands(const cli_call *call)
{
    const cli_command *command = call->command;
    bool lacks_some = call->operand_count < command->least_operands;
    if (!lacks_some && call->operand_count <= command->most_operands)
        return true;
    cli_usage_error(call, "too %s arguments: %s takes %s", lacks_some ? "few" : "many",
                    command->name, command->operands);
    return false;
}

/* Reads the option at words[*at], and moves past a value that follows it. An unknown option keeps
 * its word as its value, and a missing value is NULL. */
static cli_setting read_setting(const cli_option_list *list, char **words, size_t count, size_t *at)
{
    const char *word = words[*at];
    const char *attached = strchr(word, '=');
    const cli_option *option = cli_find_option(list, word);
    if (!option && word[1] != '-') { /* as in -j4 */
        option = cli_find_option(list, (const char[]){'-', word[1], '\0'});
        attached = word + 1;
    }
    if (!option)
        return (cli_setting){NULL, word};
    if (attached || !option->value)
        return (cli_setting){option, attached ? attached + 1 : ""};
    return (cli_setting){option, *at + 1 < count ? words[++*at] : NULL};
}

bool cli_parse_words(cli_call *call, const cli_option_list *list, char **words, size_t count)
{
    bool takes_options = true;
    for (size_t i = 0; i < count; i++) {
        if (!words[i])
            continue;
        if (!takes_options || words[i][0] != '-' || words[i][1] == '\0')
            call->operands[call->operand_count++] = words[i];
        else if (strcmp(words[i], "--") == 0)
            takes_options = false;
        else
            call->settings[call->setting_count++] = read_setting(list, words, count, &i);
    }
    /* Only now, so that a mistake is reported in a format that is named after it. */
    for (size_t i = 0; i < call->setting_count; i++)
        if (!check_setting(call, list, call->settings[i]))
            return false;
    return check_operands(call);
}

static bool sets(const cli_setting *setting, const char *name)
{
    return setting->option && strcmp(setting->option->name, name) == 0;
}

static const cli_setting *last_setting(const cli_call *call, const char *name)
{
    for (size_t i = call->setting_count; i-- > 0;)
        if (sets(&call->settings[i], name))
            return &call->settings[i];
    return NULL;
}

const char *cli_value(const cli_call *call, const char *name)
{
    const cli_setting *setting = last_setting(call, name);
    return setting ? setting->value : NULL;
}

const char *cli_nth_value(const cli_call *call, const char *name, size_t index)
{
    for (size_t i = 0; i < call->setting_count; i++)
        if (sets(&call->settings[i], name) && index-- == 0)
            return call->settings[i].value;
    return NULL;
}

int cli_choice(const cli_call *call, const char *name, int otherwise)
{
    const cli_setting *setting = last_setting(call, name);
    return setting ? cli_index_of_choice(setting->option->value, setting->value) : otherwise;
}

bool cli_number(const cli_call *call, const char *name, double least, double most, double *value)
{
    const char *text = cli_value(call, name);
    if (!text)
        return true;
    char *end = NULL;
    double number = strtod(text, &end);
    if (end == text || *end || !(number >= least && number <= most)) {
        cli_usage_error(call, "%s takes a number from %g to %g, not '%s'", name, least, most, text);
        return false;
    }
    *value = number;
    return true;
}

bool cli_integer(const cli_call *call, const char *name, int64_t least, int64_t most,
                 int64_t *value)
{
    const char *text = cli_value(call, name);
    if (!text)
        return true;
    char *end = NULL;
    errno = 0;
    long long number = strtoll(text, &end, 10);
    if (end == text || *end || errno || number < least || number > most) {
        cli_usage_error(call, "%s takes a whole number from %" PRId64 " to %" PRId64 ", not '%s'",
                        name, least, most, text);
        return false;
    }
    *value = number;
    return true;
}

bool cli_format_is(const cli_call *call, const char *format)
{
    const char *given = cli_value(call, "--format");
    return given ? strcmp(given, format) == 0
                 : cli_index_of_choice(call->command->formats, format) == 0;
}
