/* Replays a witness with libxml2, from the text of the queries and of the document. */
#ifndef XPISECT_TEST_LIBXML_REPLAY_H
#define XPISECT_TEST_LIBXML_REPLAY_H
#include "analyzer/decide/decide.h"
#include "tests/support/queries.h"

typedef enum {
    LIBXML_ACCEPTS,
    LIBXML_REJECTS,
    /* It has only XPath 1.0 on documents. It takes `following` from an attribute wrongly, and
     * `preceding` from after the document element. Patterns, prefixes and variables are not given
     * to it. */
    LIBXML_CANNOT_TELL
} libxml_verdict;

libxml_verdict libxml_replay(xpi_arena *arena, const test_case *asked, const xpi_witness *witness);
#endif
