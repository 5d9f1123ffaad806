/* How messages speak of the nodes that pass a test. */
#ifndef XPISECT_NODE_WORDS_H
#define XPISECT_NODE_WORDS_H
#include "xpath/base/buffer.h"
#include "xpath/base/name.h"

/* Such as `<title>`, `@id`, `an element` or `a comment or a text node`. */
const char *xpi_node_words(xpi_arena *arena, xpi_node_test test);
#endif
