#include "tests/cl/oracle.h"

#include <criterion/criterion.h>
#include <libxml/parser.h>
#include <stdlib.h>

static int draw_term(const rule_style *style, int depth)
{
    if (depth && (!style->constant_count || random_chance(style->random, 75)))
        return FIRST_VARIABLE + (int)random_below(style->random, (size_t)depth);
    return (int)random_below(style->random, (size_t)style->constant_count);
}

static const rule *draw(const rule_style *style, int size, int depth)
{
    rule *drawn = XPI_NEW(style->arena, rule);
    const char *forms = !depth                       ? "EEEAAA~|>"
                        : size <= 0                  ? "=!"
                        : depth == style->most_depth ? "=!~&|>"
                                                     : "EEEAAA=!~&&|>";
    drawn->form = forms[random_below(style->random, !depth && size <= 0 ? 6 : strlen(forms))];
    if (strchr("=!", drawn->form)) {
        drawn->left = FIRST_VARIABLE + depth - 1;
        drawn->right = draw_term(style, depth);
        if (random_chance(style->random, 30))
            drawn->left = draw_term(style, depth);
    } else if (strchr("EA", drawn->form)) {
        const char *path = style->paths[random_below(style->random, style->path_count)];
        memcpy(drawn->names, path, strlen(path));
        for (size_t i = 0; path[i]; i++)
            drawn->terms[i] = draw_term(style, depth);
        drawn->first = draw(style, size - 1, depth + 1);
    } else {
        drawn->first = draw(style, size - 1, depth);
        drawn->second = drawn->form == '~' ? NULL : draw(style, size - 2, depth);
    }
    return drawn;
}

const rule *rule_draw(const rule_style *style, int size)
{
    return draw(style, size, 0);
}

static void print_term(xpi_buffer *out, int term)
{
    xpi_appendf(out, "%s%d", term < FIRST_VARIABLE ? "" : "x", term % FIRST_VARIABLE);
}

static void print(xpi_buffer *out, const rule *formula, int depth)
{
    xpi_append(out, formula->form == '~' ? "(not " : "(");
    if (strchr("=!", formula->form)) {
        print_term(out, formula->left);
        xpi_append(out, formula->form == '=' ? " = " : " != ");
        print_term(out, formula->right);
    } else if (strchr("EA", formula->form)) {
        xpi_append(out, formula->form == 'E' ? "<" : "[");
        size_t last = strlen(formula->names) - 1;
        for (size_t i = 0; i < last; i++) {
            xpi_appendf(out, "%s%c%s", i ? ", " : "", formula->names[i],
                        formula->names[i] == '*' ? "" : " = ");
            if (formula->names[i] != '*')
                print_term(out, formula->terms[i]);
        }
        xpi_appendf(out, "; %c = x%d%s ", formula->names[last], depth++,
                    formula->form == 'E' ? ">" : "]");
    }
    if (formula->first)
        print(out, formula->first, depth);
    if (formula->second) {
        xpi_append(out, formula->form == '&' ? " and " : formula->form == '|' ? " or " : " -> ");
        print(out, formula->second, depth);
    }
    xpi_append(out, ")");
}

void rule_print(xpi_buffer *out, const rule *formula)
{
    print(out, formula, 0);
}

static int value_of(int term, const int *values)
{
    return term < FIRST_VARIABLE ? term : values[term - FIRST_VARIABLE];
}

/* Whether the first `length` steps are the named path of the node. */
static bool leads_to(const rule *quantifier, size_t length, const config *tree, int node,
                     const int *values)
{
    if (length == 0)
        return node == 0;
    int parent = tree->nodes[node].parent;
    if (quantifier->names[length - 1] == '*')
        return leads_to(quantifier, length - 1, tree, node, values) ||
               (node && leads_to(quantifier, length, tree, parent, values));
    return node && tree->nodes[node].name == quantifier->names[length - 1] &&
           tree->nodes[node].value == value_of(quantifier->terms[length - 1], values) &&
           leads_to(quantifier, length - 1, tree, parent, values);
}

static bool holds(const rule *formula, const config *tree, int *values, int depth)
{
    switch (formula->form) {
    case '=':
    case '!':
        return (value_of(formula->left, values) == value_of(formula->right, values)) ==
               (formula->form == '=');
    case '~':
        return !holds(formula->first, tree, values, depth);
    case '&':
        return holds(formula->first, tree, values, depth) &&
               holds(formula->second, tree, values, depth);
    case '|':
    case '>':
        return holds(formula->first, tree, values, depth) == (formula->form == '|') ||
               holds(formula->second, tree, values, depth);
    default:
        break;
    }
    size_t last = strlen(formula->names) - 1;
    bool exists = formula->form == 'E';
    for (int node = 1; node < tree->count; node++) {
        values[depth] = tree->nodes[node].value;
        if (tree->nodes[node].name == formula->names[last] &&
            leads_to(formula, last, tree, tree->nodes[node].parent, values) &&
            holds(formula->first, tree, values, depth + 1) == exists)
            return exists;
    }
    return !exists;
}

bool rule_holds(const rule *formula, const config *tree)
{
    int values[MOST_DEPTH] = {0};
    return holds(formula, tree, values, 0);
}

void config_add(config *tree, int parent, char name, int value)
{
    cr_assert_lt(tree->count, MOST_CONFIG_NODES);
    tree->nodes[tree->count].parent = parent;
    tree->nodes[tree->count].name = name;
    tree->nodes[tree->count++].value = value;
}

config config_draw(test_random *random, int size, int value_count)
{
    config tree = {.count = 1};
    while (tree.count < size) {
        int parent = random_chance(random, 30) ? 0 : (int)random_below(random, (size_t)tree.count);
        char name = "aaabbc"[random_below(random, 6)];
        config_add(&tree, parent, name, (int)random_below(random, (size_t)value_count));
    }
    return tree;
}

static bool is_attribute(const config *tree, int node)
{
    for (int other = node + 1; other < tree->count; other++)
        if (tree->nodes[other].parent == node ||
            (tree->nodes[other].parent == tree->nodes[node].parent &&
             tree->nodes[other].name == tree->nodes[node].name))
            return false;
    return node % 2;
}

void config_print(xpi_buffer *out, const config *tree, int node)
{
    int name = node ? tree->nodes[node].name : 'r';
    xpi_appendf(out, "\n<%c", name);
    for (int child = node + 1; child < tree->count; child++)
        if (tree->nodes[child].parent == node && is_attribute(tree, child))
            xpi_appendf(out, " %c='%d'", tree->nodes[child].name, tree->nodes[child].value);
    xpi_appendf(out, "> %d", tree->nodes[node].value);
    for (int child = node + 1; child < tree->count; child++)
        if (tree->nodes[child].parent == node && !is_attribute(tree, child))
            config_print(out, tree, child);
    xpi_appendf(out, "</%c>", name);
}

static void read_children(config *tree, int parent, const xmlNode *element)
{
    for (const xmlNode *child = element->children; child; child = child->next) {
        if (child->type != XML_ELEMENT_NODE)
            continue;
        const char *text = child->children && child->children->type == XML_TEXT_NODE
                               ? (const char *)child->children->content
                               : "v0";
        int value = (*text == 'v' ? 10 : 0) + (int)strtol(text + (*text == 'v'), NULL, 10);
        config_add(tree, parent, (char)child->name[0], value);
        read_children(tree, tree->count - 1, child);
    }
}

config config_read(const char *xml)
{
    xmlDoc *document = xmlReadMemory(xml, (int)strlen(xml), NULL, NULL, 0);
    cr_assert(document, "%s", xml);
    config tree = {.count = 1};
    read_children(&tree, 0, xmlDocGetRootElement(document));
    xmlFreeDoc(document);
    return tree;
}
