#include "analyzer/fuzzy/table.h"

#include "xpath/model/number_text.h"

/* The word at or after `at`; empty at the end of the line, or at a comment. */
static xpi_span next_word(const char *text, uint32_t at)
{
    at += (uint32_t)strspn(text + at, " \t");
    return (xpi_span){at, at + (uint32_t)strcspn(text + at, " \t\n#")};
}

static const char *word_text(xpi_arena *arena, const xpi_source *source, xpi_span word)
{
    return xpi_copy_text(arena, source->text + word.start, word.end - word.start);
}

bool xpi_table_parse(xpi_arena *arena, const xpi_source *source, size_t name_count,
                     const char *form, xpi_table *table, xpi_error *error)
{
    for (size_t line = 0; line < source->line_count; line++) {
        xpi_span word = next_word(source->text, source->line_starts[line]);
        if (word.start == word.end)
            continue;
        xpi_table_row row = {.span = word};
        for (size_t i = 0; i < name_count; i++) {
            row.names[i] = word_text(arena, source, word);
            word = next_word(source->text, word.end);
        }
        if (!xpi_double_from_text(word_text(arena, source, word), &row.number) ||
            !(row.number >= 0 && row.number <= 1))
            return xpi_source_fail(arena, source, error, XPI_ERROR_SYNTAX, word,
                                   "expected a number from 0 to 1; a line is %s", form);
        row.span.end = word.end;
        word = next_word(source->text, word.end);
        if (word.start != word.end)
            return xpi_source_fail(arena, source, error, XPI_ERROR_SYNTAX, word,
                                   "expected the end of the line; a line is %s", form);
        XPI_PUSH(arena, table, row);
    }
    return true;
}
