/* One arena a test, and trees from text. */
#ifndef XPISECT_TEST_MODEL_FIXTURE_H
#define XPISECT_TEST_MODEL_FIXTURE_H
#include "xpath/model/tree.h"

#include <criterion/criterion.h>

extern xpi_arena arena;

void set_up(void);
void tear_down(void);

/* A numbered document, as libxml2 reads it. */
xpi_node *tree_of(const char *xml);
#endif
