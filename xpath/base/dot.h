/* Text for Graphviz. */
#ifndef XPISECT_DOT_H
#define XPISECT_DOT_H
#include "xpath/base/buffer.h"

/* Escapes text for a label in double quotes, so that it is drawn as it is. */
void xpi_append_dot_text(xpi_buffer *out, const char *text);
#endif
