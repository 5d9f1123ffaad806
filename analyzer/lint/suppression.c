#include "analyzer/lint/suppression.h"

#include <ctype.h>

enum {
    MAX_WARNINGS = 20 /* in a file: placing each may take a pass over it */
};

static const char *after_word(const char *text, const char *word)
{
    if (!text)
        return NULL;
    text += strspn(text, LINT_SPACES);
    if (!xpi_starts_with(text, word))
        return NULL;
    text += strlen(word);
    return text + strspn(text, LINT_SPACES);
}

static const char *first_name(const char *comment)
{
    return after_word(after_word(after_word(comment, "xpisect"), "disable"), "=");
}

/* Two hyphens end an XML comment. */
static size_t name_length(const char *name)
{
    size_t length = 0;
    while (isalnum((unsigned char)name[length]) || name[length] == '_' ||
           (name[length] == '-' && name[length + 1] != '-'))
        length++;
    return length;
}

static const char *next_name(const char *name)
{
    return after_word(name + name_length(name), ",");
}

static lint_checks checks_named(const char *name)
{
    size_t length = name_length(name);
    lint_check check = xpi_lint_check_named(name, length);
    if (check < LINT_CHECK_COUNT)
        return 1U << check;
    return length == strlen("all") && strncmp(name, "all", length) == 0 ? ~0U : 0;
}

lint_checks xpi_lint_disabled_by(const char *comment)
{
    lint_checks checks = 0;
    for (const char *name = first_name(comment); name; name = next_name(name))
        checks |= checks_named(name);
    return checks;
}

static lint_checks disabled_on_line(const xpi_source *source, size_t number, bool must_lead)
{
    xpi_span line = xpi_source_line(source, number);
    if (must_lead)
        line.start += (uint32_t)strspn(source->text + line.start, " \t");
    lint_checks checks = 0;
    for (uint32_t at = line.start; at + 1 < line.end && (at == line.start || !must_lead); at++)
        if (source->text[at] == '(' && source->text[at + 1] == ':')
            checks |= xpi_lint_disabled_by(source->text + at + 2);
    return checks;
}

/* In XQuery a comment counts on the same line, alone on the line before, or on the first. */
lint_checks xpi_lint_disabled_at(lint_place place)
{
    if (place.element)
        return place.element->disabled;
    const xpi_source *source = place.module->source;
    size_t line = xpi_source_position(source, place.span.start).line;
    return disabled_on_line(source, line, false) | disabled_on_line(source, line - 1, true) |
           disabled_on_line(source, 1, true);
}

/* The text of the next comment, or NULL. */
static const char *next_comment(const char *text, lint_language language)
{
    const char *opener = language == LINT_XQUERY ? "(:" : "<!--";
    for (; *text; text++) {
        if (*text != *opener)
            continue;
        if (xpi_starts_with(text, opener))
            return text + strlen(opener);
        if (xpi_starts_with(text, "<![CDATA["))
            text = strstr(text, "]]>");
        if (!text)
            break;
    }
    return NULL;
}

void xpi_lint_check_suppressions(lint_run *run, const lint_module *module)
{
    if (module->language < LINT_XSLT || module->is_third_party)
        return;
    const char *text = module->source->text;
    size_t warnings = 0;
    for (const char *comment = text; (comment = next_comment(comment, module->language));)
        for (const char *name = first_name(comment); name; name = next_name(name)) {
            uint32_t start = (uint32_t)(name - text);
            uint32_t length = (uint32_t)name_length(name);
            if (length == 0 || checks_named(name))
                continue;
            if (++warnings > MAX_WARNINGS)
                return;
            xpi_lint_problem_at(run, (lint_place){module, NULL, {start, start + length}}, false,
                                "no rule has this name, so it turns nothing off; "
                                "--explain all lists the rules");
        }
}
