/* Functions on strings. Those that take a collation are supported only without one. */
#include "xpath/base/unicode.h"
#include "xpath/model/evaluator/regex.h"

static const char space[] = " \t\r\n";

static size_t character_length(const char *text)
{
    size_t length = 1;
    while ((text[length] & 0xC0) == 0x80)
        length++;
    return length;
}

static const char *any_as_string(const xpi_call *call, size_t index)
{
    xpi_item item;
    return xpi_eval_single(call->ev, call->arguments[index], &item)
               ? xpi_eval_string(call->ev, item)
               : "";
}

static void append_charged(const xpi_call *call, xpi_buffer *out, const char *text)
{
    xpi_eval_charge(call->ev, strlen(text) + 1);
    xpi_append(out, text);
}

static xpi_sequence fn_string(const xpi_call *call)
{
    return xpi_return_string(call, any_as_string(call, 0));
}

static xpi_sequence fn_concat(const xpi_call *call)
{
    xpi_buffer out = {.arena = call->ev->arena};
    for (size_t i = 0; i < call->count; i++)
        append_charged(call, &out, any_as_string(call, i));
    return xpi_return_string(call, xpi_buffer_text(&out));
}

/* For the arguments that 3.1 does not allow to be empty. */
static const char *required_string(const xpi_call *call, size_t index)
{
    xpi_eval_require(call->ev, call->ev->is_1 || call->arguments[index].count > 0);
    return xpi_call_string(call, index);
}

static xpi_sequence fn_string_join(const xpi_call *call)
{
    const char *separator = call->count > 1 ? required_string(call, 1) : "";
    xpi_buffer out = {.arena = call->ev->arena};
    for (size_t i = 0; i < call->arguments[0].count; i++) {
        append_charged(call, &out, i ? separator : "");
        append_charged(call, &out, xpi_eval_string(call->ev, call->arguments[0].items[i]));
    }
    return xpi_return_string(call, xpi_buffer_text(&out));
}

static xpi_sequence fn_contains(const xpi_call *call)
{
    const char *text = xpi_call_string(call, 0);
    return xpi_return_boolean(call, strstr(text, xpi_call_string(call, 1)) != NULL);
}

static xpi_sequence fn_starts_with(const xpi_call *call)
{
    const char *text = xpi_call_string(call, 0);
    const char *part = xpi_call_string(call, 1);
    return xpi_return_boolean(call, strncmp(text, part, strlen(part)) == 0);
}

static xpi_sequence fn_ends_with(const xpi_call *call)
{
    const char *text = xpi_call_string(call, 0);
    const char *part = xpi_call_string(call, 1);
    return xpi_return_boolean(call, strlen(text) >= strlen(part) &&
                                        strcmp(text + strlen(text) - strlen(part), part) == 0);
}

static xpi_sequence fn_substring_before(const xpi_call *call)
{
    const char *text = xpi_call_string(call, 0);
    const char *found = strstr(text, xpi_call_string(call, 1));
    return xpi_return_string(
        call, found ? xpi_copy_text(call->ev->arena, text, (size_t)(found - text)) : "");
}

static xpi_sequence fn_substring_after(const xpi_call *call)
{
    const char *text = xpi_call_string(call, 0);
    const char *part = xpi_call_string(call, 1);
    const char *found = strstr(text, part);
    return xpi_return_string(call, found ? found + strlen(part) : "");
}

static xpi_sequence fn_substring(const xpi_call *call)
{
    const char *text = xpi_call_string(call, 0);
    double from = 0;
    double to = 0;
    xpi_call_window(call, &from, &to);
    xpi_buffer out = {.arena = call->ev->arena};
    for (size_t position = 1; *text; position++, text += character_length(text))
        if ((double)position >= from && (double)position < to)
            xpi_append_bytes(&out, text, character_length(text));
    return xpi_return_string(call, xpi_buffer_text(&out));
}

static xpi_sequence fn_string_length(const xpi_call *call)
{
    const char *text = xpi_call_string(call, 0);
    return xpi_return_count(call, xpi_utf8_count(text, strlen(text)));
}

static xpi_sequence words_of(xpi_evaluator *ev, const char *text)
{
    xpi_sequence out = {0};
    while (*(text += strspn(text, space))) {
        size_t length = strcspn(text, space);
        XPI_PUSH(ev->arena, &out, xpi_string_item(xpi_copy_text(ev->arena, text, length)));
        text += length;
    }
    return out;
}

static xpi_sequence fn_normalize_space(const xpi_call *call)
{
    xpi_sequence arguments[] = {words_of(call->ev, xpi_call_string(call, 0)),
                                xpi_return_string(call, " ")};
    return fn_string_join(&(xpi_call){call->ev, call->focus, arguments, 2});
}

static xpi_sequence fn_tokenize(const xpi_call *call)
{
    return words_of(call->ev, xpi_call_string(call, 0));
}

static const xpi_regex *regex_of(const xpi_call *call, size_t flags_at)
{
    const char *pattern = required_string(call, 1);
    return xpi_regex_compile(call->ev, pattern,
                             call->count > flags_at ? required_string(call, flags_at) : "");
}

static xpi_sequence fn_matches(const xpi_call *call)
{
    const char *text = xpi_call_string(call, 0);
    xpi_regex_match match;
    return xpi_return_boolean(call,
                              xpi_regex_find(call->ev, regex_of(call, 2), text, text, &match));
}

/* One that cuts a string into parts may not match the empty one. */
static const xpi_regex *separator_of(const xpi_call *call, size_t flags_at)
{
    const xpi_regex *regex = regex_of(call, flags_at);
    const char *empty = "";
    xpi_regex_match match;
    xpi_eval_require(call->ev, !xpi_regex_find(call->ev, regex, empty, empty, &match));
    return regex;
}

static xpi_sequence fn_tokenize_by(const xpi_call *call)
{
    const char *text = xpi_call_string(call, 0);
    const xpi_regex *regex = separator_of(call, 2);
    xpi_sequence out = {0};
    const char *rest = text;
    for (xpi_regex_match match; xpi_regex_find(call->ev, regex, text, rest, &match);
         rest = match.at[1])
        XPI_PUSH(
            call->ev->arena, &out,
            xpi_string_item(xpi_copy_text(call->ev->arena, rest, (size_t)(match.at[0] - rest))));
    if (*text)
        XPI_PUSH(call->ev->arena, &out, xpi_string_item(rest));
    return out;
}

static void append_replacement(xpi_evaluator *ev, xpi_buffer *out, const char *with,
                               const xpi_regex_match *match)
{
    for (; *with; with++) {
        size_t before = out->length;
        if (*with == '$') {
            xpi_eval_require(ev, xpi_is_digit(*++with));
            xpi_eval_support(ev, !xpi_is_digit(with[1]));
            const char *const *group = &match->at[2 * (size_t)(*with - '0')];
            if (group[0])
                xpi_append_bytes(out, group[0], (size_t)(group[1] - group[0]));
        } else {
            xpi_eval_require(ev, *with != '\\' || *++with == '\\' || *with == '$');
            xpi_append_char(out, *with);
        }
        xpi_eval_charge(ev, 1 + out->length - before);
    }
}

static xpi_sequence fn_replace(const xpi_call *call)
{
    const char *text = xpi_call_string(call, 0);
    const xpi_regex *regex = separator_of(call, 3);
    const char *with = required_string(call, 2);
    xpi_buffer out = {.arena = call->ev->arena};
    xpi_regex_match match = {{0}};
    /* A bad replacement is an error even where nothing matches. */
    append_replacement(call->ev, &(xpi_buffer){.arena = out.arena}, with, &match);
    const char *rest = text;
    for (; xpi_regex_find(call->ev, regex, text, rest, &match); rest = match.at[1]) {
        xpi_append_bytes(&out, rest, (size_t)(match.at[0] - rest));
        append_replacement(call->ev, &out, with, &match);
    }
    xpi_append(&out, rest);
    return xpi_return_string(call, xpi_buffer_text(&out));
}

static xpi_sequence fn_contains_token(const xpi_call *call)
{
    xpi_sequence token = words_of(call->ev, required_string(call, 1));
    for (size_t i = 0; token.count == 1 && i < call->arguments[0].count; i++) {
        xpi_sequence one = {&call->arguments[0].items[i], 1, 1};
        xpi_sequence words = fn_tokenize(&(xpi_call){call->ev, call->focus, &one, 1});
        for (size_t j = 0; j < words.count; j++)
            if (xpi_same_text(words.items[j].string, token.items[0].string))
                return xpi_return_boolean(call, true);
    }
    return xpi_return_boolean(call, false);
}

static xpi_sequence fn_translate(const xpi_call *call)
{
    const char *text = xpi_call_string(call, 0);
    const char *all_from = required_string(call, 1);
    const char *all_to = required_string(call, 2);
    xpi_eval_charge(call->ev, strlen(text) * strlen(all_from) / 4);
    xpi_buffer out = {.arena = call->ev->arena};
    for (size_t length = 0; *text; text += length) {
        length = character_length(text);
        const char *from = all_from;
        const char *to = all_to;
        for (; *from && strncmp(from, text, length) != 0; from += character_length(from))
            to += *to ? character_length(to) : 0;
        if (!*from)
            xpi_append_bytes(&out, text, length);
        else if (*to)
            xpi_append_bytes(&out, to, character_length(to));
    }
    return xpi_return_string(call, xpi_buffer_text(&out));
}

/* Beyond ASCII, case depends on the version of Unicode. */
static xpi_sequence change_case(const xpi_call *call, char first, char last)
{
    char *text = xpi_copy_string(call->ev->arena, xpi_call_string(call, 0));
    for (char *at = text; *at; at++) {
        xpi_eval_support(call->ev, (unsigned char)*at < 0x80);
        if (*at >= first && *at <= last)
            *at = (char)(*at ^ ('a' ^ 'A'));
    }
    return xpi_return_string(call, text);
}

static xpi_sequence fn_upper_case(const xpi_call *call)
{
    return change_case(call, 'a', 'z');
}

static xpi_sequence fn_lower_case(const xpi_call *call)
{
    return change_case(call, 'A', 'Z');
}

static xpi_sequence fn_compare(const xpi_call *call)
{
    const char *text = xpi_call_string(call, 0);
    int order = strcmp(text, xpi_call_string(call, 1));
    if (!call->arguments[0].count || !call->arguments[1].count)
        return (xpi_sequence){0};
    return xpi_eval_one(call->ev, xpi_number_item(XPI_VALUE_INTEGER, (order > 0) - (order < 0)));
}

static xpi_sequence fn_string_to_codepoints(const xpi_call *call)
{
    xpi_sequence out = {0};
    for (const char *text = xpi_call_string(call, 0); *text; text += character_length(text)) {
        uint32_t character = 0;
        xpi_utf8_decode(text, character_length(text), &character);
        XPI_PUSH(call->ev->arena, &out, xpi_number_item(XPI_VALUE_INTEGER, character));
    }
    return out;
}

const xpi_function xpi_string_functions[] = {
    {"string", 0, 1, true, fn_string},
    {"concat", 2, SIZE_MAX, false, fn_concat},
    {"contains", 2, 2, false, fn_contains},
    {"starts-with", 2, 2, false, fn_starts_with},
    {"ends-with", 2, 2, false, fn_ends_with},
    {"substring-before", 2, 2, false, fn_substring_before},
    {"substring-after", 2, 2, false, fn_substring_after},
    {"substring", 2, 3, false, fn_substring},
    {"string-length", 0, 1, true, fn_string_length},
    {"normalize-space", 0, 1, true, fn_normalize_space},
    {"translate", 3, 3, false, fn_translate},
    {"string-join", 1, 2, false, fn_string_join},
    {"tokenize", 1, 1, false, fn_tokenize},
    {"tokenize", 2, 3, false, fn_tokenize_by},
    {"matches", 2, 3, false, fn_matches},
    {"replace", 3, 4, false, fn_replace},
    {"contains-token", 2, 2, false, fn_contains_token},
    {"upper-case", 1, 1, false, fn_upper_case},
    {"lower-case", 1, 1, false, fn_lower_case},
    {"compare", 2, 2, false, fn_compare},
    {"string-to-codepoints", 1, 1, false, fn_string_to_codepoints},
    {0},
};
