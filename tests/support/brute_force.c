#include "tests/support/brute_force.h"

#include "tests/support/libxml_replay.h"
#include "xpath/model/xml_write.h"
#include "xpath/syntax/build.h"
#include "xpath/syntax/inspect.h"

static const char *const element_names[] = {"a", "b", "c", "a", "b"};

static xpi_node *named(xpi_arena *arena, xpi_kind kind, const char *local)
{
    return xpi_node_new(arena, kind, (xpi_name){.uri = local ? "" : NULL, .local = local});
}

static xpi_node *random_node(xpi_arena *arena, test_random *random, xpi_kind kind)
{
    static const char *const attribute_names[] = {"t", "t", "u"};
    static const char *const values[] = {"x", "x", "x",   "y", "y",  "xy",  "1",
                                         "1", "2", "1.0", "3", " x", "1e0", ""};
    if (kind == XPI_KIND_ELEMENT || kind == XPI_KIND_DOCUMENT)
        return named(arena, kind,
                     kind == XPI_KIND_ELEMENT ? RANDOM_PICK(random, element_names) : NULL);
    const char *name = kind == XPI_KIND_ATTRIBUTE ? RANDOM_PICK(random, attribute_names) : NULL;
    xpi_node *leaf = named(arena, kind, kind == XPI_KIND_PI ? "a" : name);
    do
        leaf->value = RANDOM_PICK(random, values);
    while ((kind == XPI_KIND_TEXT && !*leaf->value) ||
           (kind == XPI_KIND_PI && *leaf->value == ' '));
    return leaf;
}

static bool may_append(const xpi_node *parent, const xpi_node *node, xpi_trees trees)
{
    if (node->kind == XPI_KIND_ATTRIBUTE) {
        for (const xpi_node *other = parent->first_attribute; other; other = other->next)
            if (xpi_name_equals(other->name, node->name))
                return false;
        return parent->kind == XPI_KIND_ELEMENT;
    }
    if (parent->kind == XPI_KIND_DOCUMENT && trees == XPI_TREES_DOCUMENTS)
        return node->kind & (XPI_KIND_COMMENT | XPI_KIND_PI);
    return node->kind != XPI_KIND_TEXT || !parent->last_child ||
           parent->last_child->kind != XPI_KIND_TEXT;
}

xpi_node *random_tree(xpi_arena *arena, test_random *random, xpi_trees trees, size_t size)
{
    static const xpi_kind kinds[] = {
        XPI_KIND_ELEMENT,   XPI_KIND_ELEMENT,   XPI_KIND_ELEMENT,   XPI_KIND_ELEMENT,
        XPI_KIND_ELEMENT,   XPI_KIND_ELEMENT,   XPI_KIND_ELEMENT,   XPI_KIND_ELEMENT,
        XPI_KIND_ATTRIBUTE, XPI_KIND_ATTRIBUTE, XPI_KIND_ATTRIBUTE, XPI_KIND_ATTRIBUTE,
        XPI_KIND_TEXT,      XPI_KIND_TEXT,      XPI_KIND_COMMENT,   XPI_KIND_PI};
    bool is_free = trees == XPI_TREES_ANY;
    xpi_node *root = random_node(arena, random,
                                 is_free && random_chance(random, 60) ? RANDOM_PICK(random, kinds)
                                                                      : XPI_KIND_DOCUMENT);
    XPI_VECTOR(xpi_node *) parents = {0};
    if (root->kind & XPI_KINDS_PARENT)
        XPI_PUSH(arena, &parents, root);
    if (!is_free) {
        if (random_chance(random, 10))
            xpi_node_append(root, random_node(arena, random, XPI_KIND_COMMENT));
        xpi_node_append(root, random_node(arena, random, XPI_KIND_ELEMENT));
        XPI_PUSH(arena, &parents, root->last_child);
    }
    unsigned deepening = (unsigned)random_below(random, 60);
    for (size_t i = 1; i < size && parents.count > 0; i++) {
        size_t choices = deepening < 20 && parents.count > 3 ? 3 : parents.count;
        xpi_node *parent =
            parents.items[random_chance(random, deepening) ? parents.count - 1
                                                           : random_below(random, choices)];
        xpi_node *node = random_node(arena, random, RANDOM_PICK(random, kinds));
        if (!may_append(parent, node, trees))
            continue;
        xpi_node_append(parent, node);
        if (node->kind == XPI_KIND_ELEMENT)
            XPI_PUSH(arena, &parents, node);
    }
    xpi_tree_number(root);
    return root;
}

/* `code` gives the names, as digits in base 3; `is_chain` the shape. */
static xpi_node *tiny_document(xpi_arena *arena, size_t size, size_t code, bool is_chain)
{
    xpi_node *root = named(arena, XPI_KIND_DOCUMENT, NULL);
    xpi_node *parent = root;
    for (size_t i = 0; i < size; i++, code /= 3) {
        xpi_node_append(parent, named(arena, XPI_KIND_ELEMENT, element_names[code % 3]));
        if (is_chain || i == 0)
            parent = parent->last_child;
    }
    xpi_tree_number(root);
    return root;
}

test_forest small_forest(xpi_arena *arena, test_random *random, xpi_trees trees,
                         size_t random_count)
{
    test_forest forest = {0};
    for (size_t size = 1, codes = 3; size <= 3; size++, codes *= 3)
        for (size_t i = 0; i < (size == 3 ? 2 : 1) * codes; i++)
            XPI_PUSH(arena, &forest, tiny_document(arena, size, i % codes, i >= codes));
    for (size_t i = 0; i < random_count; i++)
        XPI_PUSH(arena, &forest, random_tree(arena, random, trees, 3 + i % 12));
    return forest;
}

xpi_variable_values sample_variables(xpi_arena *arena, xpi_node *root, size_t choice)
{
    static const xpi_item atoms[] = {
        {XPI_VALUE_BOOLEAN, .boolean = false}, {XPI_VALUE_BOOLEAN, .boolean = true},
        {XPI_VALUE_INTEGER, .number = 0},      {XPI_VALUE_INTEGER, .number = 1},
        {XPI_VALUE_INTEGER, .number = 2},      {XPI_VALUE_STRING, .string = ""},
        {XPI_VALUE_STRING, .string = "x"},     {XPI_VALUE_STRING, .string = "1.0"}};
    xpi_variable_value variable = {.name = {.uri = "", .local = "v"}};
    size_t stride = choice % (XPI_COUNT_OF(atoms) + 5);
    if (stride >= 5)
        XPI_PUSH(arena, &variable.value, atoms[stride - 5]);
    for (xpi_node *node = root; node && stride > 0 && stride < 5;
         node = xpi_node_following(node, root))
        if ((node->order + choice) % stride == 0)
            XPI_PUSH(arena, &variable.value, (xpi_item){XPI_VALUE_NODE, .node = node});
    xpi_variable_values variables = {0};
    XPI_PUSH(arena, &variables, variable);
    return variables;
}

/* The nodes that `expr` selects, a bit for each; false if it cannot be evaluated. */
static bool selects(xpi_arena *arena, const xpi_expr *expr, const xpi_environment *environment,
                    uint64_t *nodes)
{
    xpi_evaluation result = xpi_evaluate(arena, expr, environment);
    *nodes = 0;
    for (size_t i = 0; result.status == XPI_EVAL_OK && i < result.value.count; i++)
        if (result.value.items[i].type == XPI_VALUE_NODE)
            *nodes |= UINT64_C(1) << result.value.items[i].node->order;
    return result.status == XPI_EVAL_OK;
}

static uint64_t sought_nodes(xpi_arena *arena, const xpi_question *question,
                             const xpi_environment *environment)
{
    uint64_t sought = 0;
    for (size_t i = 0; i < question->query_count; i++) {
        uint64_t nodes = 0;
        if (!selects(arena, question->queries[i], environment, &nodes))
            return 0;
        if (i == 0 || question->ask == XPI_ASK_EQUIV)
            sought ^= nodes;
        else
            sought &= question->ask == XPI_ASK_COVER ? ~nodes : nodes;
        if (!sought && question->ask != XPI_ASK_EQUIV)
            break;
    }
    return sought;
}

static bool search_tree(xpi_arena *arena, const xpi_question *question, xpi_environment environment,
                        xpi_witness *witness)
{
    xpi_node *root = environment.context;
    for (size_t i = 0; i < question->world.assumption_count; i++) {
        const xpi_expr *holds = xpi_build_boolean(arena, question->world.assumptions[i].condition);
        xpi_evaluation result = xpi_evaluate(arena, holds, &environment);
        if (result.status != XPI_EVAL_OK || !result.value.items[0].boolean)
            return false;
    }
    uint64_t contexts = UINT64_MAX;
    if (question->context && !selects(arena, question->context, &environment, &contexts))
        return false;
    for (xpi_node *context = root; context; context = xpi_node_following(context, root)) {
        environment.context = context;
        uint64_t sought =
            contexts >> context->order & 1 ? sought_nodes(arena, question, &environment) : 0;
        if (!sought)
            continue;
        xpi_node *node = root;
        while (!(sought >> node->order & 1))
            node = xpi_node_following(node, root);
        *witness = (xpi_witness){root, context, node, environment.variables, 0};
        return true;
    }
    return false;
}

/* Whether the expression has anything but paths, where versions or variables could matter. */
static bool has_values(const xpi_expr *expr)
{
    bool found = expr->kind == XPI_EXPR_COMPARE || expr->kind == XPI_EXPR_VARIABLE ||
                 (expr->kind == XPI_EXPR_CALL && !xpi_is_call(expr, "not", 1));
    for (size_t i = 0; i < expr->operand_count && !found; i++)
        found = has_values(expr->operands[i]);
    return found;
}

bool brute_force_witness(xpi_arena *arena, const test_forest *forest, const xpi_question *question,
                         xpi_witness *witness)
{
    bool varies = question->context && has_values(question->context);
    for (size_t i = 0; i < question->query_count; i++)
        varies = varies || has_values(question->queries[i]);
    xpi_witness unwanted = {0};
    for (size_t i = 0; i < forest->count; i++) {
        for (size_t round = 0; round < (varies ? 2 : 1); round++) {
            xpi_arena_mark mark = xpi_arena_save(arena);
            xpi_environment environment = {
                .version = question->world.version,
                .context = forest->items[i],
                .variables = sample_variables(arena, forest->items[i], 2 * i + round)};
            if (environment.version == XPI_XPATH_BOTH)
                environment.version = round == 0 ? XPI_XPATH_3 : XPI_XPATH_1;
            if (search_tree(arena, question, environment, witness ? witness : &unwanted))
                return true;
            xpi_arena_rewind(arena, mark);
        }
    }
    return false;
}

static const char *shape_fault(const xpi_node *root, xpi_trees trees)
{
    size_t elements = 0;
    for (const xpi_node *node = root; node; node = xpi_node_following(node, root)) {
        bool is_text = node->kind == XPI_KIND_TEXT;
        if (is_text && (!*node->value || (node->next && node->next->kind == XPI_KIND_TEXT)))
            return "empty or adjacent text";
        if ((node->first_child && !(node->kind & XPI_KINDS_PARENT)) ||
            (node->first_attribute && node->kind != XPI_KIND_ELEMENT) ||
            (node->parent && node->kind == XPI_KIND_DOCUMENT))
            return "a node under one that cannot have it";
        for (const xpi_node *other = node->next; other && node->kind == XPI_KIND_ATTRIBUTE;
             other = other->next)
            if (xpi_name_equals(node->name, other->name))
                return "two attributes of one name";
        if (node->parent == root)
            elements += is_text ? 2 : node->kind == XPI_KIND_ELEMENT;
    }
    bool is_document = root->kind == XPI_KIND_DOCUMENT && elements == 1;
    return is_document || trees == XPI_TREES_ANY ? NULL : "no document";
}

const char *answer_fault(xpi_arena *arena, const test_forest *forest, const test_case *asked,
                         const xpi_answer *answer)
{
    xpi_witness witness = answer->witness;
    const char *fault = NULL;
    if (answer->found == XPI_FOUND_NONE &&
        brute_force_witness(arena, forest, &asked->question, &witness))
        fault = "a false proof";
    if (answer->found == XPI_FOUND_WITNESS)
        fault = shape_fault(witness.root, asked->question.world.trees);
    if (answer->found == XPI_FOUND_WITNESS && !fault &&
        libxml_replay(arena, asked, &witness) == LIBXML_REJECTS)
        fault = "libxml2 rejects the witness";
    if (!fault)
        return NULL;
    return xpi_format(arena, "%s: %s: %s, from %s to %s", asked->text, fault,
                      xpi_xml_text(arena, witness.root), xpi_node_path(arena, witness.context),
                      xpi_node_path(arena, witness.node));
}
