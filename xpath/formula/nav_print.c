#include "xpath/formula/nav_build.h"
#include "xpath/syntax/print.h"

enum {
    LONGEST_TEXT = 4000
};

typedef struct {
    xpi_buffer *out;
    size_t limit;
} printer;

static void print_cond(const printer *p, const xpi_cond *cond);

static bool has_room(const printer *p)
{
    return p->out->length < p->limit;
}

static void print_name(xpi_buffer *out, xpi_name name)
{
    if (!name.uri && name.local)
        xpi_append(out, "*:");
    else if (name.uri && name.prefix && *name.prefix)
        xpi_appendf(out, "%s:", name.prefix);
    else if (name.uri && (*name.uri || !name.local))
        xpi_appendf(out, "Q{%s}", name.uri);
    xpi_append(out, name.local ? name.local : "*");
}

static void print_test(xpi_buffer *out, xpi_axis axis, xpi_node_test test)
{
    static const char *const kind_names[] = {"document-node", "element", "attribute",
                                             "text",          "comment", "processing-instruction"};
    xpi_appendf(out, "%s::", xpi_axis_name(axis));
    if (test.kinds == (axis == XPI_AXIS_ATTRIBUTE ? XPI_KIND_ATTRIBUTE : XPI_KIND_ELEMENT)) {
        print_name(out, test.name);
        return;
    }
    if (test.kinds == xpi_axis_kinds(axis, XPI_KINDS_MODELLED)) {
        xpi_append(out, "node()");
        return;
    }
    const char *separator = "";
    for (unsigned bit = 0; bit < XPI_COUNT_OF(kind_names); bit++) {
        if (test.kinds & (1U << bit)) {
            xpi_appendf(out, "%s%s", separator, kind_names[bit]);
            separator = "+";
        }
    }
    xpi_append_char(out, '(');
    if (test.name.local || test.name.uri)
        print_name(out, test.name);
    xpi_append_char(out, ')');
}

static void print_nav(const printer *p, const xpi_nav *nav);

static void print_parts(const printer *p, const xpi_nav *nav, const char *open, const char *between)
{
    xpi_append(p->out, open);
    for (size_t i = 0; i < nav->part_count && has_room(p); i++) {
        xpi_append(p->out, i ? between : "");
        print_nav(p, nav->parts[i]);
    }
    xpi_append_char(p->out, ')');
}

static void print_predicate(const printer *p, const xpi_cond *cond)
{
    xpi_append_char(p->out, '[');
    print_cond(p, cond);
    xpi_append_char(p->out, ']');
}

static void print_sequence(const printer *p, const xpi_nav *nav)
{
    if (nav->part_count == 0)
        xpi_append_char(p->out, '.');
    for (size_t i = 0; i < nav->part_count && has_room(p); i++) {
        if (i > 0 && nav->parts[i]->kind == XPI_NAV_FILTER) {
            print_predicate(p, nav->parts[i]->condition);
            continue;
        }
        xpi_append(p->out, i ? "/" : "");
        print_nav(p, nav->parts[i]);
    }
}

static void print_nav(const printer *p, const xpi_nav *nav)
{
    if (!has_room(p))
        return;
    switch (nav->kind) {
    case XPI_NAV_STEP:
        print_test(p->out, nav->step.axis, nav->step.test);
        break;
    case XPI_NAV_FILTER:
        xpi_append_char(p->out, '.');
        print_predicate(p, nav->condition);
        break;
    case XPI_NAV_TOP:
        xpi_append(p->out, "root()");
        break;
    case XPI_NAV_START:
        xpi_append(p->out, "current()");
        break;
    case XPI_NAV_ANYWHERE:
        xpi_append(p->out, "anywhere()");
        break;
    case XPI_NAV_NEAREST:
        xpi_appendf(p->out, "%s::node()", xpi_axis_name(nav->nearest.axis));
        print_predicate(p, nav->nearest.condition);
        xpi_append(p->out, "[1]");
        break;
    case XPI_NAV_SEQUENCE:
        print_sequence(p, nav);
        break;
    case XPI_NAV_UNION:
        print_parts(p, nav, "(", " | ");
        break;
    case XPI_NAV_INTERSECT:
        print_parts(p, nav, "(", " intersect ");
        break;
    case XPI_NAV_EXCEPT:
        print_parts(p, nav, "(", " except ");
        break;
    case XPI_NAV_BOUNDS:
        print_parts(p, nav, "between(", ", ");
        break;
    }
}

static void print_cond_parts(const printer *p, const xpi_cond *cond, const char *open,
                             const char *between)
{
    xpi_append(p->out, open);
    for (size_t i = 0; i < cond->part_count && has_room(p); i++) {
        xpi_append(p->out, i ? between : "");
        print_cond(p, cond->parts[i]);
    }
    xpi_append_char(p->out, ')');
}

static void print_atom(const printer *p, const xpi_atom *atom)
{
    xpi_appendf(p->out, "%s%u", atom->is_global ? "$atom" : "atom", atom->number);
}

static void print_cond(const printer *p, const xpi_cond *cond)
{
    if (!has_room(p))
        return;
    switch (cond->kind) {
    case XPI_COND_AND:
        print_cond_parts(p, cond, cond->part_count ? "(" : "true(", " and ");
        break;
    case XPI_COND_OR:
        print_cond_parts(p, cond, cond->part_count ? "(" : "false(", " or ");
        break;
    case XPI_COND_NOT:
        print_cond_parts(p, cond, "not(", "");
        break;
    case XPI_COND_TEST:
        print_test(p->out, XPI_AXIS_SELF, cond->test);
        break;
    case XPI_COND_EXISTS:
        print_nav(p, cond->path);
        break;
    case XPI_COND_AT_LEAST:
        xpi_appendf(p->out, "count(%s::node()", xpi_axis_name(cond->counted.axis));
        print_predicate(p, cond->counted.condition);
        xpi_appendf(p->out, ") >= %u", cond->counted.count);
        break;
    case XPI_COND_ATOM:
        print_atom(p, cond->atom);
        break;
    case XPI_COND_JOIN:
        print_nav(p, cond->join.left);
        xpi_append(p->out, cond->join.relation == XPI_EQUAL ? " = " : " != ");
        print_nav(p, cond->join.right);
        break;
    case XPI_COND_BOUNDS:
        print_cond_parts(p, cond, "between(", ", ");
        break;
    }
}

void xpi_nav_print(xpi_buffer *out, const xpi_nav *nav)
{
    printer p = {out, out->length + LONGEST_TEXT};
    print_nav(&p, nav);
    xpi_append(out, has_room(&p) ? "" : "...");
}

void xpi_cond_print(xpi_buffer *out, const xpi_cond *cond)
{
    printer p = {out, out->length + LONGEST_TEXT};
    print_cond(&p, cond);
    xpi_append(out, has_room(&p) ? "" : "...");
}
