/* Prints trees as XPath 3.1, from their fields alone and with the fewest parentheses.
 *
 * A name keeps its prefix; one in a namespace but with a NULL prefix is printed as `Q{uri}local`.
 * The parser gives the prefix "" to a name that took a default namespace, which prints bare.
 * PATTERN and HOSTED print as their operand. A chain that was cut to one operand prints as that
 * operand. XQuery's own forms have no XPath text, and print as a comment and `()`. */
#ifndef XPISECT_PRINT_H
#define XPISECT_PRINT_H
#include "xpath/syntax/ast.h"

void xpi_print_expr(xpi_buffer *out, const xpi_expr *expr);
const char *xpi_expr_text(xpi_arena *arena, const xpi_expr *expr);

/* With its wildcards: `a`, `p:a`, `p:*`, `*:a` or `*`. */
void xpi_print_name(xpi_buffer *out, xpi_name name);
/* The test as it is written after `axis::`. It has one kind, or all that the axis can reach. */
void xpi_print_node_test(xpi_buffer *out, xpi_axis axis, xpi_node_test test);
/* A string literal, with its quotes. */
void xpi_print_string(xpi_buffer *out, const char *string);
const char *xpi_axis_name(xpi_axis axis);
#endif
