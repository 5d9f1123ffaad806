/* An upper bound on a set of nodes in valid documents: what they can be, and what can stand around
 * them. In these sets of types, the member `type_count` stands for the document node.
 *
 * Every function takes and gives tidy places: each field has been narrowed by the others, and
 * there are no nodes at all just if `kinds` is 0. */
#ifndef XPISECT_SCHEMA_PLACES_H
#define XPISECT_SCHEMA_PLACES_H
#include "analyzer/decide/schema/fits.h"
#include "xpath/model/grammar/content.h"

#define XPI_KINDS_LEAF (XPI_KINDS_MODELLED & ~XPI_KINDS_PARENT)

typedef struct {
    xpi_kinds kinds;
    const uint64_t *types;     /* of the elements and the document node among them */
    const uint64_t *parents;   /* the parent has one of these */
    const uint64_t *ancestors; /* every ancestor has one of these */
    const uint64_t *children;  /* every element child has one of these; NULL for no limit */
    /* For each, some child has one of these. Only elements and documents have needs. */
    const uint64_t *needs[XPI_MAX_UNORDERED];
    size_t need_count;
    const uint64_t *within[XPI_MAX_UNORDERED]; /* for each, some ancestor has one of these */
    size_t within_count;
    xpi_name attribute; /* the name of the attributes among them */
    const xpi_node_facts *facts;
    const char *why; /* there are none; may be NULL */
} xpi_places;

typedef struct {
    xpi_arena *arena;
    const xpi_schema *schema;
    size_t words;
    xpi_type document;
    xpi_budget *budget;
    bool explains;
    unsigned depth;                  /* of the terms being visited */
    xpi_places anywhere, top, start; /* `start` bounds the question's context node */
} xpi_survey;

void xpi_survey_begin(xpi_survey *survey, xpi_arena *arena, const xpi_schema *schema,
                      xpi_budget *budget);

/* Begins the visit of a term, which ends with `survey->depth--`. Returns false, and begins nothing,
 * if there is no budget or stack for it. */
bool xpi_survey_enter(xpi_survey *survey);

/* New sets. */
uint64_t *xpi_survey_both(const xpi_survey *survey, const uint64_t *a, const uint64_t *b);
uint64_t *xpi_survey_either(const xpi_survey *survey, const uint64_t *a, const uint64_t *b);
uint64_t *xpi_survey_without(const xpi_survey *survey, const uint64_t *a, const uint64_t *b);
/* The types whose nodes may pass the test, and those whose nodes all do. */
uint64_t *xpi_types_passing(const xpi_survey *survey, const xpi_node_test *test);
uint64_t *xpi_types_surely_passing(const xpi_survey *survey, const xpi_node_test *test);

/* Adds to `needs` or `within`, unless it says nothing new. A full list loses its first. */
void xpi_survey_demand(const xpi_survey *survey, const uint64_t **list, size_t *count,
                       const uint64_t *types);

/* No nodes. */
xpi_places xpi_places_none(const xpi_survey *survey, const char *why);
/* Of `kinds`, only the leaves are read. */
xpi_places xpi_places_tidy(xpi_survey *survey, xpi_places places);
xpi_places xpi_places_join(xpi_survey *survey, const xpi_places *a, const xpi_places *b);
xpi_places xpi_places_meet(xpi_survey *survey, const xpi_places *a, const xpi_places *b);

/* steps.c */
xpi_places xpi_places_step(xpi_survey *survey, const xpi_places *from, xpi_axis axis,
                           const xpi_node_test *test);
/* Those of `from` that can reach one of `to` along the axis. */
xpi_places xpi_places_step_back(xpi_survey *survey, const xpi_places *from, xpi_axis axis,
                                const xpi_places *to);

/* push.c. Where they cannot enter a term, these do not narrow by it. */
xpi_places xpi_places_along(xpi_survey *survey, const xpi_places *from, const xpi_nav *nav);
/* Those where the condition may have this truth value. */
xpi_places xpi_places_where(xpi_survey *survey, const xpi_places *places, const xpi_cond *cond,
                            bool holds);

/* avoid.c */
xpi_places xpi_places_failing(xpi_survey *survey, const xpi_places *places,
                              const xpi_node_test *test);
/* Those from which all that `nav` leads to may be among `spared`. */
xpi_places xpi_places_avoiding(xpi_survey *survey, const xpi_places *places, const xpi_nav *nav,
                               const xpi_places *spared);
/* Those of `reached`, which `first` leads to from `from`, that `other` may not lead to as well. */
xpi_places xpi_places_except(xpi_survey *survey, const xpi_places *from, const xpi_places *reached,
                             const xpi_nav *first, const xpi_nav *other);
#endif
