#include "encodings/automata/domain.h"

/* The set after the current one, for scratch or to become the current one. */
static uint64_t *spare_set(const xpi_domain *domain, const xpi_modal_store *store)
{
    return domain->sets.items + (domain->narrowings.count + 1) * store->type_words;
}

static void keep_a_spare_set(xpi_domain *domain, const xpi_modal_store *store)
{
    while (domain->sets.count < (domain->narrowings.count + 2) * store->type_words)
        XPI_PUSH(store->arena, &domain->sets, 0);
}

void xpi_domain_init(xpi_domain *domain, const xpi_modal_store *store, const uint64_t *types)
{
    *domain = (xpi_domain){0};
    keep_a_spare_set(domain, store);
    memcpy(domain->sets.items, types, store->type_words * sizeof *types);
}

static void restrict_to(uint64_t *set, const xpi_modal_store *store, xpi_modal literal)
{
    const uint64_t *types = xpi_modal_term_of(store, literal)->types;
    if (xpi_modal_is_negated(literal))
        xpi_types_remove_all(set, types, store->type_words);
    else
        xpi_types_keep(set, types, store->type_words);
}

bool xpi_domain_narrow(xpi_domain *domain, const xpi_modal_store *store, xpi_modal literal,
                       uint32_t level)
{
    size_t words = store->type_words;
    const uint64_t *before = xpi_domain_types(domain, store);
    uint64_t *after = memcpy(spare_set(domain, store), before, words * sizeof *before);
    restrict_to(after, store, literal);
    if (xpi_types_are_none(after, words))
        return false;
    if (!xpi_types_within(before, after, words)) {
        XPI_PUSH(store->arena, &domain->narrowings, (xpi_narrowing){literal, level});
        keep_a_spare_set(domain, store);
    }
    return true;
}

void xpi_domain_explain(const xpi_domain *domain, const xpi_modal_store *store, xpi_modal literal,
                        xpi_modals *clause)
{
    size_t words = store->type_words;
    uint64_t *left = memset(spare_set(domain, store), 0xff, words * sizeof *left);
    restrict_to(left, store, literal);
    XPI_PUSH(store->arena, clause, xpi_modal_not(literal));
    for (size_t i = domain->narrowings.count; i-- > 0;) {
        if (!xpi_types_meet(left, domain->sets.items + i * words, words))
            continue;
        restrict_to(left, store, domain->narrowings.items[i].literal);
        XPI_PUSH(store->arena, clause, xpi_modal_not(domain->narrowings.items[i].literal));
    }
}
