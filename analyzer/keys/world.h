/* Keys as facts for the analyzer. They speak of trees with a document node on top. */
#ifndef XPISECT_KEYS_WORLD_H
#define XPISECT_KEYS_WORLD_H
#include "xpath/formula/question.h"

typedef struct xpi_keys xpi_keys;

/* Sets the world's assumptions and `admit`, and nothing else. A key gives at most one assumption,
 * labelled with its text: that its attributes exist or, if it has none, that no context has two
 * targets. `admit` makes the values differ and checks every key. The world points into `keys` and
 * `arena`. NULL keys clear those fields. */
void xpi_keys_restrict(xpi_arena *arena, const xpi_keys *keys, xpi_world *world);
#endif
