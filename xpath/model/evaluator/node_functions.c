/* Functions on nodes and on the focus. */
#include "xpath/base/unicode.h"
#include "xpath/model/evaluator/evaluator.h"
#include "xpath/model/xml_write.h"

/* NULL if the argument is empty. */
static xpi_node *node_argument(const xpi_call *call, size_t index)
{
    xpi_item item;
    return xpi_eval_single(call->ev, call->arguments[index], &item) ? xpi_eval_node(call->ev, item)
                                                                    : NULL;
}

static xpi_name name_of(const xpi_node *node)
{
    bool is_named = node && node->kind & (XPI_KIND_ELEMENT | XPI_KIND_ATTRIBUTE | XPI_KIND_PI);
    return (xpi_name){is_named && node->name.uri ? node->name.uri : "",
                      is_named && node->name.local ? node->name.local : "",
                      is_named ? node->name.prefix : NULL};
}

static xpi_sequence fn_position(const xpi_call *call)
{
    return xpi_return_count(call, call->focus->position);
}

static xpi_sequence fn_last(const xpi_call *call)
{
    return xpi_return_count(call, call->focus->size);
}

static xpi_sequence fn_current(const xpi_call *call)
{
    call->ev->current_reads++;
    return xpi_eval_one(call->ev, call->focus->scope->current);
}

static xpi_sequence fn_local_name(const xpi_call *call)
{
    return xpi_return_string(call, name_of(node_argument(call, 0)).local);
}

static xpi_sequence fn_namespace_uri(const xpi_call *call)
{
    return xpi_return_string(call, name_of(node_argument(call, 0)).uri);
}

static bool rebinds(xpi_name name, const char *prefix, const char *uri)
{
    return xpi_same_text(xpi_xml_prefix(name), prefix) && !xpi_same_text(name.uri, uri);
}

/* The writer gives an attribute another prefix if its own is missing or taken. */
static bool keeps_prefix(xpi_evaluator *ev, const xpi_node *attribute, const char *prefix)
{
    for (const xpi_node *node = attribute->parent; node; node = node->parent) {
        xpi_eval_charge(ev, 1);
        if (rebinds(node->name, prefix, attribute->name.uri))
            return false;
        for (const xpi_node *other = node->first_attribute; other; other = other->next)
            if (rebinds(other->name, prefix, attribute->name.uri))
                return false;
    }
    return *prefix != '\0';
}

static xpi_sequence fn_name(const xpi_call *call)
{
    const xpi_node *node = node_argument(call, 0);
    xpi_name name = name_of(node);
    const char *prefix = xpi_xml_prefix(name);
    if (node && node->kind == XPI_KIND_ATTRIBUTE && *name.uri)
        xpi_eval_support(call->ev, keeps_prefix(call->ev, node, prefix));
    return xpi_return_string(
        call, *prefix ? xpi_format(call->ev->arena, "%s:%s", prefix, name.local) : name.local);
}

static xpi_sequence fn_generate_id(const xpi_call *call)
{
    const xpi_node *node = node_argument(call, 0);
    return xpi_return_string(
        call, node ? xpi_format(call->ev->arena, "%c%un", XPI_GENERATED_MARK, (unsigned)node->order)
                   : "");
}

static xpi_sequence fn_root(const xpi_call *call)
{
    return node_argument(call, 0) ? xpi_eval_one(call->ev, xpi_node_item(call->ev->root))
                                  : (xpi_sequence){0};
}

static xpi_sequence fn_has_children(const xpi_call *call)
{
    const xpi_node *node = node_argument(call, 0);
    return xpi_return_boolean(call, node && node->first_child);
}

static bool is_xml_attribute(const xpi_node *node, const char *local)
{
    return node->kind == XPI_KIND_ATTRIBUTE &&
           xpi_name_equals(node->name, (xpi_name){XPI_XML_NAMESPACE, local, NULL});
}

static bool is_sublanguage(xpi_evaluator *ev, const char *language, const char *of)
{
    for (; *of; of++, language++) {
        xpi_eval_support(ev, (unsigned char)*of < 0x80 && (unsigned char)*language < 0x80);
        bool is_letter = (*of | ' ') >= 'a' && (*of | ' ') <= 'z';
        if (is_letter ? (*of | ' ') != (*language | ' ') : *of != *language)
            return false;
    }
    return *language == '\0' || *language == '-';
}

static xpi_sequence fn_lang(const xpi_call *call)
{
    const char *wanted = xpi_call_string(call, 0);
    const xpi_node *node =
        call->count > 1 ? node_argument(call, 1) : xpi_eval_node(call->ev, call->focus->item);
    xpi_eval_require(call->ev, node != NULL);
    for (; node; node = node->parent) {
        xpi_eval_charge(call->ev, 1);
        for (const xpi_node *at = node->first_attribute; at; at = at->next)
            if (is_xml_attribute(at, "lang"))
                return xpi_return_boolean(call, is_sublanguage(call->ev, at->value, wanted));
    }
    return xpi_return_boolean(call, false);
}

/* Whether an attribute other than xml:id is an ID depends on a DTD, which is not known here. */
static void find_id(xpi_evaluator *ev, const char *token, size_t length, xpi_sequence *out)
{
    bool is_found = false;
    for (xpi_node *node = ev->root; node; node = xpi_node_following(node, ev->root)) {
        xpi_eval_charge(ev, 1);
        if (node->kind != XPI_KIND_ATTRIBUTE)
            continue;
        const char *value = node->value + strspn(node->value, " \t\r\n");
        if (strcspn(value, " \t\r\n") != length || memcmp(value, token, length) != 0)
            continue;
        xpi_eval_support(ev, !is_found && is_xml_attribute(node, "id") &&
                                 strlen(node->value) == length && xpi_is_ncname(node->value));
        XPI_PUSH(ev->arena, out, xpi_node_item(node->parent));
        is_found = true;
    }
}

static xpi_sequence fn_id(const xpi_call *call)
{
    xpi_evaluator *ev = call->ev;
    xpi_eval_require(ev, call->focus->item.type == XPI_VALUE_NODE &&
                             ev->root->kind == XPI_KIND_DOCUMENT);
    xpi_sequence out = {0};
    for (size_t i = 0; i < call->arguments[0].count; i++) {
        xpi_sequence one = {&call->arguments[0].items[i], 1, 1};
        const char *text = xpi_call_string(&(xpi_call){ev, call->focus, &one, 1}, 0);
        while (*(text += strspn(text, " \t\r\n"))) {
            size_t length = strcspn(text, " \t\r\n");
            find_id(ev, text, length, &out);
            text += length;
        }
    }
    xpi_eval_sort(ev, &out);
    return out;
}

const xpi_function xpi_node_functions[] = {
    {"position", 0, 0, false, fn_position},
    {"last", 0, 0, false, fn_last},
    {"current", 0, 0, false, fn_current},
    {"name", 0, 1, true, fn_name},
    {"local-name", 0, 1, true, fn_local_name},
    {"namespace-uri", 0, 1, true, fn_namespace_uri},
    {"generate-id", 0, 1, true, fn_generate_id},
    {"root", 0, 1, true, fn_root},
    {"has-children", 0, 1, true, fn_has_children},
    {"lang", 1, 2, false, fn_lang},
    {"id", 1, 1, false, fn_id},
    {0},
};
