/* Tests on name(), local-name() and namespace-uri(), as node tests wherever they can be. */
#include "xpath/base/unicode.h"
#include "xpath/formula/lowering.h"

enum {
    MOST_KNOWN_NAMES = 24
};

#define IN_NAMESPACES ((xpi_kinds)(XPI_KIND_ELEMENT | XPI_KIND_ATTRIBUTE))
#define NAMED (IN_NAMESPACES | XPI_KIND_PI)

static const xpi_cond *has_name(xpi_lowering *self, xpi_kinds kinds, const char *uri,
                                const char *local, const xpi_expr *source)
{
    xpi_node_test test = {kinds, {.uri = uri, .local = local}};
    for (xpi_kinds kind = 1; kind <= kinds; kind <<= 1)
        if ((kinds & kind) && xpi_is_reserved_name(kind, test.name))
            test.kinds &= ~kind;
    const xpi_name *name = xpi_copy(self->arena, &test.name, sizeof test.name);
    XPI_PUSH(self->arena, &self->notes->names, name);
    return xpi_cond_test(self->arena, test, source);
}

static const xpi_cond *has_prefix(xpi_lowering *self, const char *prefix, const xpi_expr *source)
{
    xpi_value_test test = {.subject = XPI_OF_PREFIX, .text = prefix};
    return xpi_cond_atom(self->arena, &xpi_value_atom(self, test, source)->atom);
}

/* A prefix may stand for any namespace, and an element with none may be in the default one. */
static const xpi_cond *is_written(xpi_lowering *self, const char *written, const xpi_expr *source)
{
    xpi_arena *arena = self->arena;
    const char *colon = strchr(written, ':');
    const char *local = colon ? colon + 1 : written;
    const char *prefix = colon ? xpi_copy_text(arena, written, (size_t)(colon - written)) : "";
    if (!xpi_is_ncname(local) || (colon && !xpi_is_ncname(prefix)) || strcmp(prefix, "xmlns") == 0)
        return &xpi_cond_false;
    if (strcmp(prefix, "xml") == 0)
        return has_name(self, IN_NAMESPACES, XPI_XML_NAMESPACE, local, source);
    const xpi_cond *in_namespace = xpi_cond_and(
        arena, has_name(self, colon ? IN_NAMESPACES : XPI_KIND_ELEMENT, NULL, local, source),
        has_prefix(self, prefix, source));
    const xpi_cond *in_none = has_name(self, NAMED, "", local, source);
    return colon ? xpi_cond_and(arena, in_namespace, xpi_cond_not(arena, in_none))
                 : xpi_cond_or(arena, in_none, in_namespace);
}

/* The nodes for which the subject is "". */
static const xpi_cond *lacks_subject(xpi_lowering *self, xpi_subject subject,
                                     const xpi_expr *source)
{
    if (subject != XPI_OF_URI)
        return xpi_cond_has_kind(self->arena, ~NAMED);
    return xpi_cond_or(self->arena, xpi_cond_has_kind(self->arena, ~IN_NAMESPACES),
                       has_name(self, IN_NAMESPACES, "", NULL, source));
}

/* What the subject is for the nodes that have the name, or NULL if that does not settle it. */
static const char *subject_of(const xpi_name *name, xpi_subject subject)
{
    if (subject == XPI_OF_URI)
        return name->uri && *name->uri ? name->uri : NULL;
    return name->local;
}

/* The test is worked out for the names that the question has; an atom speaks for all others. */
static const xpi_cond *by_known_names(xpi_lowering *self, xpi_value_test test,
                                      const xpi_expr *source)
{
    xpi_arena *arena = self->arena;
    const xpi_atom *atom = &xpi_value_atom(self, test, source)->atom;
    const xpi_cond *outcomes[] = {&xpi_cond_false, &xpi_cond_false}; /* it fails; it passes */
    bool passes = false;
    if (xpi_test_decides(arena, atom->value, "", &passes))
        outcomes[passes] = lacks_subject(self, test.subject, source);
    self->asks_for_names = true;
    xpi_map seen = {0};
    for (size_t i = 0; i < self->known_names.count && self->fuel-- > 0; i++) {
        const char *text = subject_of(self->known_names.items[i], test.subject);
        if (!text || xpi_map_find(&seen, text, strlen(text)) ||
            !xpi_test_decides(arena, atom->value, text, &passes))
            continue;
        if (xpi_map_intern(arena, &seen, text, strlen(text)) == MOST_KNOWN_NAMES)
            break;
        const xpi_cond *is_it =
            test.subject == XPI_OF_URI
                ? has_name(self, IN_NAMESPACES, text, NULL, NULL)
                : has_name(self, NAMED, test.subject == XPI_OF_NAME ? "" : NULL, text, NULL);
        outcomes[passes] = xpi_cond_or(arena, outcomes[passes], is_it);
    }
    const xpi_cond *otherwise =
        xpi_cond_and(arena, xpi_cond_not(arena, outcomes[false]), xpi_cond_atom(arena, atom));
    return xpi_cond_or(arena, outcomes[true], otherwise);
}

const xpi_cond *xpi_lower_name_test(xpi_lowering *self, xpi_value_test test, const xpi_expr *source)
{
    if (test.subject != XPI_OF_URI)
        test.normalizes = false;
    if (test.normalizes)
        return by_known_names(self, test, source);
    if (test.kind == XPI_TEST_LENGTH && test.number == 1)
        return xpi_cond_not(self->arena, lacks_subject(self, test.subject, source));
    if (test.kind != XPI_TEST_TEXT || test.relation != XPI_EQUAL)
        return by_known_names(self, test, source);
    if (test.subject == XPI_OF_NAME)
        return is_written(self, test.text, source);
    if (test.subject == XPI_OF_URI)
        return has_name(self, IN_NAMESPACES, test.text, NULL, source);
    return xpi_is_ncname(test.text) ? has_name(self, NAMED, NULL, test.text, source)
                                    : &xpi_cond_false;
}
