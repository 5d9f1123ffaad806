/* Helpers for the engines that build a draft node by node. */
#ifndef XPISECT_DRAFT_H
#define XPISECT_DRAFT_H
#include "xpath/model/tree.h"

/* Of a set that is not empty, the kind that makes the plainest witness. */
xpi_kind xpi_plainest_kind(xpi_kinds kinds);

/* A node of the plainest kind that passes the test; the rest of its name is free. */
xpi_node *xpi_draft_node(xpi_arena *arena, xpi_node_test test);

/* The attribute of `element` that has this name, if no part of it is free; otherwise NULL. */
xpi_node *xpi_draft_attribute(const xpi_node *element, xpi_name name);

/* Gives a document node the one element that it must have, if it has none. */
void xpi_draft_complete_document(xpi_arena *arena, xpi_node *document);
#endif
