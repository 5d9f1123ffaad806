#include "xpath/base/dot.h"

void xpi_append_dot_text(xpi_buffer *out, const char *text)
{
    for (; *text; text++) {
        if (*text == '"' || *text == '\\')
            xpi_appendf(out, "\\%c", *text);
        else if (*text == '&') /* Graphviz expands entities in every label */
            xpi_append(out, "&amp;");
        else if ((unsigned char)*text < ' ')
            xpi_appendf(out, "\\\\x%02X", (unsigned)*text);
        else
            xpi_append_char(out, *text);
    }
}
