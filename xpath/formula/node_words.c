#include "xpath/formula/node_words.h"

#include "xpath/syntax/print.h"

static void append_kinds(xpi_buffer *out, xpi_kinds kinds)
{
    static const struct {
        xpi_kinds kinds;
        const char *words;
    } groups[] = {{XPI_KINDS_MODELLED, "a node"},       {XPI_KIND_DOCUMENT, "the document node"},
                  {XPI_KINDS_CHILD, "a child node"},    {XPI_KIND_ELEMENT, "an element"},
                  {XPI_KIND_ATTRIBUTE, "an attribute"}, {XPI_KIND_TEXT, "a text node"},
                  {XPI_KIND_COMMENT, "a comment"},      {XPI_KIND_PI, "a processing instruction"}};
    for (size_t i = 0; i < XPI_COUNT_OF(groups); i++) {
        if ((kinds & groups[i].kinds) != groups[i].kinds)
            continue;
        xpi_append(out, out->length ? " or " : "");
        xpi_append(out, groups[i].words);
        kinds &= ~groups[i].kinds;
    }
    if (!out->length)
        xpi_append(out, "no node");
}

const char *xpi_node_words(xpi_arena *arena, xpi_node_test test)
{
    xpi_buffer out = {.arena = arena};
    if (!test.name.local && !test.name.uri) {
        append_kinds(&out, test.kinds);
    } else if (test.kinds == XPI_KIND_PI) {
        xpi_appendf(&out, "<?%s?>", test.name.local ? test.name.local : "*");
    } else {
        bool is_attribute = test.kinds == XPI_KIND_ATTRIBUTE;
        xpi_append_char(&out, is_attribute ? '@' : '<');
        xpi_print_name(&out, test.name);
        xpi_append(&out, is_attribute ? "" : ">");
    }
    return xpi_buffer_text(&out);
}
