#include "xpath/formula/modal.h"

#include <assert.h>

enum {
    DECLARED = XPI_MODAL_AT + 1, /* starts a key, as the forms do */
    USUAL_TERMS = 128,
    USUAL_KEY = 16,
    LONGEST_SCANNED = 16 /* a longer conjunction keeps its repeated parts */
};

/* A key of 64-bit words starts with its form too, whatever the byte order. */
#define BOTH_HALVES UINT64_C(0x100000001)

static xpi_modal_term new_term(xpi_modal_form form, xpi_kinds if_true, xpi_kinds if_false)
{
    return (xpi_modal_term){.form = (uint8_t)form, .kinds = {(uint8_t)if_true, (uint8_t)if_false}};
}

static xpi_modal_term unconstrained_term(xpi_modal_form form)
{
    return new_term(form, XPI_KINDS_MODELLED, XPI_KINDS_MODELLED);
}

void xpi_modal_store_init(xpi_modal_store *store, xpi_arena *arena, xpi_trees trees)
{
    *store = (xpi_modal_store){.arena = arena, .trees = trees};
    store->key.items = xpi_alloc_raw(arena, USUAL_KEY * sizeof(xpi_modal));
    store->key.capacity = USUAL_KEY;
    store->terms.items = xpi_alloc_raw(arena, USUAL_TERMS * sizeof(xpi_modal_term));
    store->terms.capacity = USUAL_TERMS;
    store->terms.count = XPI_MODAL_FIXED_TERMS;
    for (size_t i = 0; i < XPI_MODAL_FIXED_TERMS; i++)
        store->terms.items[i] = unconstrained_term(XPI_MODAL_FLAG);
    xpi_modal_term_of(store, XPI_MODAL_TRUE)->kinds[1] = 0;
    xpi_modal_term_of(store, XPI_MODAL_MARK)->is_single = true;
    xpi_modal_term_of(store, XPI_MODAL_MARK)->reads_mark = true;
    for (xpi_kinds kind = 1; kind & XPI_KINDS_MODELLED; kind *= 2)
        *xpi_modal_term_of(store, xpi_modal_kind(kind)) =
            new_term(XPI_MODAL_KIND, kind, XPI_KINDS_MODELLED & ~kind);
    xpi_modal_term_of(store, xpi_modal_kind(XPI_KIND_DOCUMENT))->is_single = true;
    for (xpi_move move = 0; move < XPI_MOVES; move++)
        xpi_modal_term_of(store, xpi_modal_has(move))->kinds[0] =
            move == XPI_MOVE_DOWN ? XPI_KINDS_PARENT : XPI_KINDS_CHILD | XPI_KIND_ATTRIBUTE;
}

/* Returns the term if it is new, and still to be filled in. */
static xpi_modal_term *intern(xpi_modal_store *store, const void *key, size_t size,
                              xpi_modal_form form, xpi_modal *formula)
{
    size_t index = XPI_MODAL_FIXED_TERMS + xpi_map_intern(store->arena, &store->index, key, size);
    if (index > UINT32_MAX / 4)
        xpi_arena_exhausted(store->arena);
    *formula = (xpi_modal)index * 2;
    if (index < store->terms.count)
        return NULL;
    XPI_PUSH(store->arena, &store->terms, unconstrained_term(form));
    return &store->terms.items[index];
}

static const void *newest_key(const xpi_modal_store *store)
{
    return store->index.entries.items[store->index.entries.count - 1].key;
}

xpi_modal xpi_modal_label(xpi_modal_store *store, xpi_label label, const char *text)
{
    size_t length = strlen(text);
    const uint32_t head[] = {XPI_MODAL_LABEL, label};
    char *key = xpi_alloc_raw(store->arena, sizeof head + length + 1);
    memcpy(key, head, sizeof head);
    memcpy(key + sizeof head, text, length + 1);
    xpi_modal formula = 0;
    xpi_modal_term *term = intern(store, key, sizeof head + length, XPI_MODAL_LABEL, &formula);
    if (term) {
        term->which = (uint8_t)label;
        term->text = text;
    }
    return formula;
}

xpi_modal xpi_modal_atom(xpi_modal_store *store, const xpi_atom *atom)
{
    const uint64_t key[] = {XPI_MODAL_ATOM * BOTH_HALVES, (uintptr_t)atom};
    xpi_modal formula = 0;
    xpi_modal_term *term = intern(store, key, sizeof key, XPI_MODAL_ATOM, &formula);
    if (term) {
        term->is_global = atom->is_global;
        term->atom = atom;
        store->has_values |= atom->value != NULL;
    }
    return formula;
}

xpi_modal xpi_modal_types(xpi_modal_store *store, xpi_type_owner owner, const uint64_t *types)
{
    size_t size = store->type_words * sizeof *types;
    uint64_t *key = xpi_alloc_raw(store->arena, sizeof *key + size);
    key[0] = (XPI_MODAL_TYPES + (owner << 8)) * BOTH_HALVES;
    memcpy(key + 1, types, size);
    xpi_modal formula = 0;
    xpi_modal_term *term = intern(store, key, sizeof *key + size, XPI_MODAL_TYPES, &formula);
    if (term) {
        term->which = (uint8_t)owner;
        term->types = key + 1;
    }
    return formula;
}

xpi_modal xpi_modal_flag(xpi_modal_store *store, const uint32_t key[3])
{
    const uint32_t whole_key[] = {XPI_MODAL_FLAG, key[0], key[1], key[2]};
    xpi_modal formula = 0;
    xpi_modal_term *term = intern(store, whole_key, sizeof whole_key, XPI_MODAL_FLAG, &formula);
    if (term)
        term->key = (const uint32_t *)newest_key(store) + 1;
    return formula;
}

static void set_parts(xpi_modal_store *store, xpi_modal_term *term, const xpi_modal *parts,
                      size_t count)
{
    xpi_kinds if_true = XPI_KINDS_MODELLED, if_false = 0;
    for (size_t i = 0; i < count; i++) {
        if_true &= xpi_modal_kinds_of(store, parts[i]);
        if_false |= xpi_modal_kinds_of(store, xpi_modal_not(parts[i]));
        if (!xpi_modal_is_negated(parts[i]) && xpi_modal_term_of(store, parts[i])->is_single)
            term->is_single = true;
        term->reads_mark |= xpi_modal_term_of(store, parts[i])->reads_mark;
    }
    term->kinds[0] = (uint8_t)if_true;
    term->kinds[1] = (uint8_t)if_false;
    term->parts = parts;
    term->part_count = (uint32_t)count;
}

/* The parts are those in `store->key`, after its first item. */
static xpi_modal conjunction_of_key(xpi_modal_store *store)
{
    const xpi_modals *key = &store->key;
    if (key->count <= 2)
        return key->count == 2 ? key->items[1] : XPI_MODAL_TRUE;
    xpi_modal formula = 0;
    xpi_modal_term *term =
        intern(store, key->items, key->count * sizeof(xpi_modal), XPI_MODAL_AND, &formula);
    if (term)
        set_parts(store, term, (const xpi_modal *)newest_key(store) + 1, key->count - 1);
    return formula;
}

static bool key_has_part(const xpi_modals *key, xpi_modal part)
{
    for (size_t i = 1; i < key->count && i <= LONGEST_SCANNED; i++)
        if (key->items[i] == part)
            return true;
    return false;
}

/* The conjunction of the parts, each negated first if `flip` is 1. */
static xpi_modal conjoin(xpi_modal_store *store, const xpi_modal *parts, size_t count,
                         xpi_modal flip)
{
    xpi_kinds kinds = XPI_KINDS_MODELLED;
    store->key.items[0] = XPI_MODAL_AND;
    store->key.count = 1;
    for (size_t i = 0; i < count; i++) {
        xpi_modal part = parts[i] ^ flip;
        if (!(kinds & xpi_modal_kinds_of(store, xpi_modal_not(part))))
            continue;
        kinds &= xpi_modal_kinds_of(store, part);
        if (!kinds || key_has_part(&store->key, xpi_modal_not(part)))
            return XPI_MODAL_FALSE;
        if (!key_has_part(&store->key, part))
            XPI_PUSH(store->arena, &store->key, part);
    }
    const xpi_modal *kept = store->key.items + 1;
    if (store->key.count == 3 &&
        !(xpi_modal_kinds_of(store, kept[1]) & xpi_modal_kinds_of(store, xpi_modal_not(kept[0]))))
        return kept[1];
    return conjunction_of_key(store);
}

xpi_modal xpi_modal_all(xpi_modal_store *store, const xpi_modal *parts, size_t count)
{
    return conjoin(store, parts, count, 0);
}

xpi_modal xpi_modal_any(xpi_modal_store *store, const xpi_modal *parts, size_t count)
{
    return xpi_modal_not(conjoin(store, parts, count, 1));
}

xpi_modal xpi_modal_and(xpi_modal_store *store, xpi_modal first, xpi_modal second)
{
    return xpi_modal_all(store, (const xpi_modal[]){first, second}, 2);
}

xpi_modal xpi_modal_or(xpi_modal_store *store, xpi_modal first, xpi_modal second)
{
    return xpi_modal_any(store, (const xpi_modal[]){first, second}, 2);
}

/* In the order in which a search should try them. */
static const xpi_kind kinds_by_preference[XPI_MODAL_KINDS] = {XPI_KIND_ELEMENT, XPI_KIND_COMMENT,
                                                              XPI_KIND_TEXT,    XPI_KIND_ATTRIBUTE,
                                                              XPI_KIND_PI,      XPI_KIND_DOCUMENT};

xpi_modal xpi_modal_kind_among(xpi_modal_store *store, xpi_kinds kinds)
{
    kinds &= XPI_KINDS_MODELLED;
    /* Excluding the other kinds needs no choice, as a disjunction of the given ones would. */
    if (kinds && !(kinds & (kinds - 1)))
        return xpi_modal_kind(kinds);
    xpi_modal exclusions[XPI_MODAL_KINDS];
    size_t count = 0;
    for (size_t i = 0; i < XPI_MODAL_KINDS; i++)
        if (!(kinds & kinds_by_preference[i]))
            exclusions[count++] = xpi_modal_not(xpi_modal_kind(kinds_by_preference[i]));
    return xpi_modal_all(store, exclusions, count);
}

xpi_modal xpi_modal_test(xpi_modal_store *store, xpi_node_test test)
{
    xpi_modal parts[3];
    size_t count = 0;
    if (test.name.local)
        parts[count++] = xpi_modal_label(store, XPI_LABEL_LOCAL, test.name.local);
    parts[count++] = xpi_modal_kind_among(store, test.kinds);
    if (test.name.uri)
        parts[count++] = xpi_modal_label(store, XPI_LABEL_URI, test.name.uri);
    return xpi_modal_all(store, parts, count);
}

xpi_modal xpi_modal_top(xpi_modal_store *store)
{
    if (store->trees == XPI_TREES_DOCUMENTS)
        return xpi_modal_kind(XPI_KIND_DOCUMENT);
    xpi_modal top = xpi_modal_and(store, xpi_modal_not(xpi_modal_has(XPI_MOVE_PREVIOUS)),
                                  xpi_modal_not(xpi_modal_has(XPI_MOVE_UP)));
    xpi_modal_term_of(store, top)->is_single = true;
    return top;
}

xpi_modal xpi_modal_at(xpi_modal_store *store, xpi_move move, xpi_modal formula)
{
    xpi_modal sign = formula & 1, operand = formula ^ sign;
    if (operand == XPI_MODAL_TRUE || xpi_modal_term_of(store, operand)->is_global)
        return formula;
    const uint32_t key[] = {XPI_MODAL_AT + (move << 8), operand};
    xpi_modal at = 0;
    xpi_modal_term *term = intern(store, key, sizeof key, XPI_MODAL_AT, &at);
    if (term) {
        term->which = (uint8_t)move;
        term->operand = operand;
        store->seeks_mark |= xpi_modal_term_of(store, operand)->reads_mark;
    }
    return at ^ sign;
}

xpi_modal xpi_modal_step(xpi_modal_store *store, xpi_move move, xpi_modal formula)
{
    xpi_kinds reached = xpi_modal_kinds_of(store, xpi_modal_has(xpi_move_back(move)));
    if (!(reached & xpi_modal_kinds_of(store, formula)))
        return XPI_MODAL_FALSE;
    if (!(reached & xpi_modal_kinds_of(store, xpi_modal_not(formula))))
        return xpi_modal_has(move);
    xpi_modal step = xpi_modal_and(store, xpi_modal_has(move), xpi_modal_at(store, move, formula));
    xpi_modal_term *term = xpi_modal_term_of(store, step);
    term->is_step = true;
    return step;
}

xpi_modal xpi_modal_if_step(xpi_modal_store *store, xpi_move move, xpi_modal formula)
{
    return xpi_modal_not(xpi_modal_step(store, move, xpi_modal_not(formula)));
}

bool xpi_modal_declare(xpi_modal_store *store, const uint32_t key[3], xpi_modal *formula)
{
    const uint32_t whole_key[] = {DECLARED, key[0], key[1], key[2]};
    xpi_modal_term *term = intern(store, whole_key, sizeof whole_key, XPI_MODAL_AND, formula);
    *formula = xpi_modal_not(*formula);
    if (term)
        term->urgency = XPI_URGENCY_RECURSIVE;
    return term != NULL;
}

void xpi_modal_define(xpi_modal_store *store, xpi_modal formula, const xpi_modal *parts,
                      size_t count)
{
    assert(xpi_modal_is_negated(formula));
    xpi_modal *negated = xpi_alloc_raw(store->arena, (count + 1) * sizeof *negated);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (parts[i] != XPI_MODAL_FALSE)
            negated[kept++] = xpi_modal_not(parts[i]);
    set_parts(store, xpi_modal_term_of(store, formula), negated, kept);
    store->seeks_mark |= xpi_modal_term_of(store, formula)->reads_mark;
}

xpi_modal xpi_modal_preferably(xpi_modal_store *store, xpi_modal formula)
{
    xpi_modal either = 0;
    if (xpi_modal_declare(store, (const uint32_t[]){UINT32_MAX, formula, 0}, &either))
        xpi_modal_define(store, either, (const xpi_modal[]){formula, xpi_modal_not(formula)}, 2);
    return either;
}
