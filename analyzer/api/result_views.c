/* The getters that make something for people, on demand. */
#include "analyzer/api/result.h"
#include "xpath/base/dot.h"
#include "xpath/model/xml_write.h"
#include "xpath/syntax/print.h"

typedef XPI_VECTOR(xpi_xml_mark) mark_list;

static mark_list marks_of(const xpisect_result *result)
{
    const xpi_witness *tree = &result->witness.tree;
    mark_list marks = {0};
    if (tree->node)
        XPI_PUSH(result->arena, &marks, (xpi_xml_mark){tree->node, "here"});
    if (tree->context && tree->context != tree->root && tree->context != tree->node)
        XPI_PUSH(result->arena, &marks, (xpi_xml_mark){tree->context, "context"});
    for (size_t i = 0; i < tree->variables.count; i++) {
        const xpi_sequence *value = &tree->variables.items[i].value;
        const char *label = xpi_format(result->arena, "%s%s", tree->node ? "$" : "",
                                       result->witness.variables.items[i].name);
        for (size_t j = 0; j < value->count; j++)
            if (value->items[j].type == XPI_VALUE_NODE)
                XPI_PUSH(result->arena, &marks, (xpi_xml_mark){value->items[j].node, label});
    }
    return marks;
}

static const char *outline(const xpisect_result *result)
{
    mark_list marks = marks_of(result);
    xpi_buffer out = {.arena = result->arena};
    xpi_xml_write_indented(&out, result->witness.tree.root, marks.items, marks.count, 0);
    return xpi_buffer_text(&out);
}

static const char *label(const xpisect_result *result)
{
    return xpi_node_named_path(result->arena, result->witness.tree.node);
}

static const char *node_caption(xpi_arena *arena, const xpi_node *node)
{
    xpi_buffer name = {.arena = arena};
    if (node->name.local)
        xpi_print_name(&name, node->name);
    const char *value = node->value ? node->value : "";
    switch (node->kind) {
    case XPI_KIND_DOCUMENT:
        return "/";
    case XPI_KIND_ELEMENT:
    case XPI_KIND_NAMESPACE:
        break;
    case XPI_KIND_ATTRIBUTE:
        return xpi_format(arena, "@%s=\"%s\"", xpi_buffer_text(&name), value);
    case XPI_KIND_TEXT:
        return xpi_format(arena, "\"%s\"", value);
    case XPI_KIND_COMMENT:
        return xpi_format(arena, "<!--%s-->", value);
    case XPI_KIND_PI:
        return xpi_format(arena, "<?%s %s?>", xpi_buffer_text(&name), value);
    }
    return xpi_buffer_text(&name);
}

static void draw_node(xpi_buffer *out, const xpi_node *node, const char *marks, bool is_sought)
{
    xpi_appendf(out, "  n%u [label=\"", node->order);
    xpi_append_dot_text(out, node_caption(out->arena, node));
    if (marks) {
        xpi_append(out, "\\n(");
        xpi_append_dot_text(out, marks);
        xpi_append(out, ")");
    }
    xpi_append(out, node->kind & XPI_KINDS_PARENT ? "\"" : "\", shape=box");
    if (marks)
        xpi_appendf(out, ", style=filled, fillcolor=%s", is_sought ? "gold" : "lightblue");
    xpi_append(out, "];\n");
    if (node->parent)
        xpi_appendf(out, "  n%u -> n%u%s;\n", node->parent->order, node->order,
                    node->kind == XPI_KIND_ATTRIBUTE ? " [style=dashed]" : "");
}

static const char *draw_witness(const xpisect_result *result)
{
    const xpi_witness *tree = &result->witness.tree;
    xpi_buffer *labels = XPI_NEW_ARRAY(result->arena, xpi_buffer, xpi_tree_number(tree->root));
    mark_list marks = marks_of(result);
    for (size_t i = 0; i < marks.count; i++) {
        xpi_buffer *text = &labels[marks.items[i].node->order];
        text->arena = result->arena;
        xpi_appendf(text, "%s%s", text->length ? ", " : "", marks.items[i].label);
    }
    xpi_buffer out = {.arena = result->arena};
    xpi_append(&out, "digraph witness {\n  ordering=out;\n");
    for (const xpi_node *node = tree->root; node; node = xpi_node_following(node, tree->root))
        draw_node(&out, node, labels[node->order].bytes, node == tree->node);
    xpi_append(&out, "}\n");
    return xpi_buffer_text(&out);
}

typedef struct {
    const xpisect_result *result;
    const char *(*make)(const xpisect_result *result);
    const char *text;
} view;

static void make_view(void *data)
{
    view *job = data;
    job->text = job->make(job->result);
}

static const char *guarded(const xpisect_result *result,
                           const char *(*make)(const xpisect_result *result))
{
    view job = {result, make, NULL};
    return xpi_trap_run(result->arena->trap, make_view, &job) ? job.text : NULL;
}

const char *xpisect_result_witness_outline(const xpisect_result *result)
{
    return result && result->witness.tree.root ? guarded(result, outline) : NULL;
}

const char *xpisect_result_witness_label(const xpisect_result *result)
{
    return result && result->witness.tree.node ? guarded(result, label) : NULL;
}

const char *xpisect_result_dot(const xpisect_result *result)
{
    if (result && result->witness.tree.root)
        return guarded(result, draw_witness);
    return result && result->draw ? guarded(result, result->draw) : NULL;
}
