#include "analyzer/decide/rewrite/clash_words.h"

#include "xpath/formula/node_words.h"

static bool is_clashing(const xpi_clash *clash, unsigned vertex)
{
    return vertex == clash->vertex || vertex == clash->other;
}

/* Names a clashing vertex as `subject`, or as one of its nearest ancestors. */
static const char *by_descent(xpi_arena *arena, const xpi_graph *graph, unsigned vertex,
                              const char *subject)
{
    static const char *const relatives[] = {"", "'s parent", "'s grandparent"};
    if (vertex == XPI_NO_VERTEX)
        return NULL;
    vertex = xpi_graph_find(graph, vertex);
    for (size_t i = 0; i < XPI_COUNT_OF(relatives) && vertex != XPI_NO_VERTEX; i++) {
        if (is_clashing(&graph->log->clash, vertex))
            return xpi_format(arena, "%s%s", subject, relatives[i]);
        vertex = graph->vertices[vertex].parent;
    }
    return NULL;
}

static const char *subject_of(xpi_arena *arena, const xpi_graph *graph, const xpi_roles *roles)
{
    const xpi_clash *clash = &graph->log->clash;
    if (roles->names && roles->names[clash->vertex])
        return roles->names[clash->vertex];
    if (roles->names && roles->names[clash->other])
        return roles->names[clash->other];
    const char *subject = by_descent(arena, graph, roles->selected, "the node");
    if (!subject && roles->trees == XPI_TREES_DOCUMENTS && is_clashing(clash, XPI_DOCUMENT_ELEMENT))
        subject = "the document element";
    if (!subject)
        subject = by_descent(arena, graph, roles->context, "the context node");
    return subject ? subject : "one node";
}

static const char *side_words(xpi_arena *arena, const xpi_clash *clash, unsigned side)
{
    const xpi_constraint *test = clash->tests[side];
    bool is_whole =
        test && (clash->kind == XPI_CLASH_NAMES || test->test.kinds == clash->kinds[side]);
    return xpi_node_words(arena,
                          is_whole ? test->test : (xpi_node_test){.kinds = clash->kinds[side]});
}

/* Where the second side comes from an axis and not from a test, says what the first side lacks. */
static const char *lack_words(xpi_arena *arena, const xpi_clash *clash, unsigned side)
{
    xpi_kinds is = clash->kinds[side];
    xpi_kinds needs = clash->kinds[1 - side];
    const xpi_constraint *test = clash->tests[1 - side];
    if (test && test->source)
        return NULL;
    const char *node = xpi_node_words(arena, (xpi_node_test){.kinds = is});
    if (is == XPI_KIND_DOCUMENT && (needs & XPI_KINDS_CHILD) == XPI_KINDS_CHILD)
        return "the document node has no parent and no siblings";
    if (is == XPI_KIND_ATTRIBUTE && needs == XPI_KINDS_CHILD)
        return "an attribute has no siblings";
    if (needs == XPI_KINDS_PARENT)
        return xpi_format(arena, "%s has no children", node);
    if (needs == XPI_KIND_ELEMENT && clash->vertex == clash->other)
        return xpi_format(arena, "%s has no attributes", node);
    return NULL;
}

static const char *kind_words(xpi_arena *arena, const xpi_graph *graph, const xpi_roles *roles)
{
    const xpi_clash *clash = &graph->log->clash;
    if (!clash->kinds[1])
        return "a step asks for a kind of node that its axis never holds";
    if (roles->trees == XPI_TREES_DOCUMENTS && clash->vertex == 0 &&
        clash->other == XPI_DOCUMENT_ELEMENT)
        return roles->names ? "a node would have to be above the root or beside it"
                            : "an element, attribute or text would have to lie outside the "
                              "document element";
    const char *words = lack_words(arena, clash, 0);
    if (!words)
        words = lack_words(arena, clash, 1);
    if (words)
        return words;
    if (clash->kinds[0] == XPI_KIND_DOCUMENT && clash->vertex != clash->other)
        return xpi_format(arena, "the depths do not add up: %s would have to be the document node",
                          side_words(arena, clash, 1));
    return NULL;
}

static const char *identity_words(xpi_arena *arena, const xpi_graph *graph, const char *subject)
{
    const xpi_clash *clash = &graph->log->clash;
    const xpi_vertex *vertex = &graph->vertices[clash->vertex];
    if (clash->vertex != clash->other && xpi_bits_has(vertex->above | vertex->below, clash->other))
        return xpi_format(arena, "%s would have to be its own ancestor", subject);
    if (clash->vertex != clash->other && xpi_bits_has(vertex->before | vertex->after, clash->other))
        return xpi_format(arena, "%s would have to come before itself", subject);
    return xpi_format(arena, "%s would have to be two different nodes", subject);
}

static const char *fact_words(xpi_arena *arena, const xpi_graph *graph)
{
    const xpi_vertex *vertex = &graph->vertices[graph->log->clash.vertex];
    if (vertex->kinds != XPI_KIND_ATTRIBUTE || !vertex->local)
        return "the marked conditions contradict each other";
    return xpi_format(arena, "no value of %s meets all the marked conditions",
                      xpi_node_words(arena, xpi_vertex_test(vertex)));
}

/* Where another child of the document node was taken for its one element. */
static const char *top_level_words(const xpi_graph *graph, const xpi_roles *roles)
{
    const xpi_clash *clash = &graph->log->clash;
    const xpi_vertex *other = &graph->vertices[clash->other];
    if (roles->trees != XPI_TREES_DOCUMENTS || clash->vertex != XPI_DOCUMENT_ELEMENT ||
        clash->other == clash->vertex || other->parent != 0)
        return NULL;
    if (other->kinds == XPI_KIND_TEXT)
        return "a document has no text outside its element";
    bool is_beside = xpi_bits_has(other->apart, XPI_DOCUMENT_ELEMENT);
    return is_beside && other->kinds == XPI_KIND_ELEMENT
               ? "a document has only one element at its top"
               : NULL;
}

static const char *plain_words(xpi_arena *arena, const xpi_graph *graph, const xpi_roles *roles)
{
    const xpi_clash *clash = &graph->log->clash;
    if (clash->kind == XPI_CLASH_NO_ALTERNATIVE)
        return "a condition is always false, or a step can reach no node";
    const char *subject = subject_of(arena, graph, roles);
    if (clash->kind == XPI_CLASH_FACTS)
        return fact_words(arena, graph);
    const char *at_top = roles->names ? NULL : top_level_words(graph, roles);
    if (at_top)
        return at_top;
    if (clash->kind == XPI_CLASH_IDENTITY)
        return identity_words(arena, graph, subject);
    const char *words = clash->kind == XPI_CLASH_KINDS ? kind_words(arena, graph, roles) : NULL;
    return words ? words
                 : xpi_format(arena, "%s cannot be both %s and %s", subject,
                              side_words(arena, clash, 0), side_words(arena, clash, 1));
}

const char *xpi_clash_words(xpi_arena *arena, const xpi_graph *graph, const xpi_roles *roles)
{
    const char *words = plain_words(arena, graph, roles);
    const xpi_constraint *const *names = graph->log->told_apart;
    if (!names[0] || graph->log->clash.kind == XPI_CLASH_NAMES ||
        graph->log->clash.kind == XPI_CLASH_FACTS)
        return words;
    return xpi_format(arena, "%s cannot be %s, so %s", xpi_node_words(arena, names[0]->test),
                      xpi_node_words(arena, names[1]->test), words);
}
