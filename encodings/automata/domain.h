/* The types that a node, or its parent, may still have, as TYPES literals become true. */
#ifndef XPISECT_AUTOMATA_DOMAIN_H
#define XPISECT_AUTOMATA_DOMAIN_H
#include "xpath/formula/modal.h"
#include "xpath/model/type_set.h"

typedef struct {
    xpi_modal literal;
    uint32_t level;
} xpi_narrowing;

typedef struct {
    XPI_VECTOR(xpi_narrowing) narrowings;
    XPI_VECTOR(uint64_t) sets; /* set i is what was left before narrowing i */
} xpi_domain;

void xpi_domain_init(xpi_domain *domain, const xpi_modal_store *store, const uint64_t *types);

static inline const uint64_t *xpi_domain_types(const xpi_domain *domain,
                                               const xpi_modal_store *store)
{
    return domain->sets.items + domain->narrowings.count * store->type_words;
}

/* Returns false, and changes nothing, if no type would be left. */
bool xpi_domain_narrow(xpi_domain *domain, const xpi_modal_store *store, xpi_modal literal,
                       uint32_t level);
/* After that: adds to `clause` the negations of the literal and of a few that exclude it. */
void xpi_domain_explain(const xpi_domain *domain, const xpi_modal_store *store, xpi_modal literal,
                        xpi_modals *clause);

static inline void xpi_domain_backtrack(xpi_domain *domain, uint32_t level)
{
    while (domain->narrowings.count &&
           domain->narrowings.items[domain->narrowings.count - 1].level > level)
        domain->narrowings.count--;
}
#endif
