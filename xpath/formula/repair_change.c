/* Random changes to a model, made of the names and constants of the question. */
#include "xpath/base/unicode.h"
#include "xpath/formula/finishing.h"
#include "xpath/model/number_text.h"
#include "xpath/syntax/inspect.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_LEARNT = 200,
    LARGEST_COPIED = 12,
    MOST_COPIES = 60,
    LONGEST_STRING = 400
};

/* A literal is often a list, so its words are learnt too. */
static void learn_text(xpi_changer *self, const char *text)
{
    static const char separators[] = " ,;|";
    XPI_PUSH(self->arena, &self->strings, text);
    if (!strpbrk(text, separators))
        return;
    for (int i = 0; i < 3 && *(text += strspn(text, separators)); i++) {
        size_t length = strcspn(text, separators);
        XPI_PUSH(self->arena, &self->strings, xpi_copy_text(self->arena, text, length));
        text += length;
    }
}

/* Reads one character, escape or class of a regular expression, and returns a likely member. */
static char take_member(const char **at)
{
    bool is_class = **at == '[';
    *at += is_class;
    char member = *(*at)++;
    if (member == '\\' && **at) {
        const char *named = strchr("d1s wxDxSxW ", **at);
        member = named && strchr("dswDSW", **at) ? named[1] : **at;
        ++*at;
    } else if (member == (is_class ? '^' : '.')) {
        member = 'x';
    }
    if (is_class) {
        *at += strcspn(*at, "]");
        *at += **at != '\0';
    }
    return member;
}

/* A guess at a short match: the first of each choice, and each part as few times as it may come. */
static const char *sample_of(xpi_arena *arena, const char *at)
{
    xpi_buffer out = {.arena = arena};
    size_t last = 0; /* where the part that a quantifier would repeat begins */
    size_t group = 0;
    /* Bytes stand for characters here, so a pattern beyond ASCII gets no guess. */
    at = xpi_utf8_count(at, strlen(at)) == strlen(at) ? at : "";
    while (*at && out.length < LONGEST_STRING) {
        if (*at == '|') {
            at += strcspn(at, ")");
        } else if (*at == '(') {
            at += strncmp(at, "(?:", 3) == 0 ? 3 : 1;
            group = out.length;
        } else if (strchr(")^$+", *at)) {
            last = *at++ == ')' ? group : out.length;
        } else if (strchr("?*{", *at)) {
            const char *part = xpi_copy_string(arena, xpi_buffer_text(&out) + last);
            unsigned long count = *at == '{' ? strtoul(at + 1, NULL, 10) : 0;
            at += *at == '{' ? strcspn(at, "}") : 0;
            at += *at != '\0';
            out.length = last;
            for (; *part && count > 0 && out.length < LONGEST_STRING; count--)
                xpi_append(&out, part);
            last = out.length;
            group = group < last ? group : last;
        } else {
            last = out.length;
            char member = at[0] == '[' && !at[1] ? *at++ : take_member(&at);
            xpi_append_bytes(&out, &member, 1);
        }
    }
    return xpi_copy_text(arena, xpi_buffer_text(&out), out.length);
}

static bool takes_pattern(const xpi_expr *call)
{
    size_t count = call->operand_count;
    return count >= 2 &&
           (xpi_is_call(call, "matches", count) || xpi_is_call(call, "replace", count) ||
            xpi_is_call(call, "tokenize", count));
}

void xpi_changer_learn(xpi_changer *self, const xpi_expr *expr)
{
    xpi_literal literal = {0};
    if (takes_pattern(expr) && xpi_as_literal(expr->operands[1], &literal) && literal.text &&
        self->strings.count < MOST_LEARNT && strlen(literal.text) < LONGEST_STRING)
        XPI_PUSH(self->arena, &self->strings, sample_of(self->arena, literal.text));
    if (xpi_as_literal(expr, &literal)) {
        if (literal.text && self->strings.count < MOST_LEARNT &&
            strlen(literal.text) < LONGEST_STRING)
            learn_text(self, literal.text);
        if (!literal.text && self->numbers.count < MOST_LEARNT && fabs(literal.number) < 1e15)
            XPI_PUSH(self->arena, &self->numbers, literal.number);
    }
    bool has_room = self->tests.count < MOST_LEARNT;
    if (has_room && expr->kind == XPI_EXPR_STEP)
        XPI_PUSH(self->arena, &self->tests, expr->step.test);
    bool reads_language = xpi_is_call(expr, "lang", 1);
    if (has_room && (reads_language || xpi_is_call(expr, "id", 1)))
        XPI_PUSH(self->arena, &self->tests,
                 (xpi_node_test){XPI_KIND_ATTRIBUTE,
                                 {XPI_XML_NAMESPACE, reads_language ? "lang" : "id", "xml"}});
    for (size_t i = 0; i < expr->operand_count; i++)
        xpi_changer_learn(self, expr->operands[i]);
}

void xpi_changer_learn_item(xpi_changer *self, xpi_item item)
{
    bool is_text = item.type == XPI_VALUE_STRING || item.type == XPI_VALUE_UNTYPED;
    if (is_text && strlen(item.string) < LONGEST_STRING)
        XPI_PUSH(self->arena, &self->strings, item.string);
    else if (item.type == XPI_VALUE_INTEGER)
        XPI_PUSH(self->arena, &self->numbers, item.number);
}

static size_t below(xpi_changer *self, size_t limit)
{
    self->random = self->random * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(self->random >> 33) % limit;
}

#define PICK(self, vector) ((vector).items[below(self, (vector).count)])

static double some_number(xpi_changer *self)
{
    if (self->numbers.count == 0 || below(self, 4) == 0)
        return (double)below(self, 4);
    double number = PICK(self, self->numbers);
    double other = PICK(self, self->numbers);
    double choices[] = {number, number, number + 1, number - 1, number + other, number * other};
    return choices[below(self, XPI_COUNT_OF(choices))];
}

static const char *some_word(xpi_changer *self)
{
    static const char *const plain[] = {"x", "y", "x", "", " "};
    size_t way = below(self, 8);
    const char *value = PICK(self, self->nodes)->value;
    if (way < 4 && self->strings.count > 0)
        return PICK(self, self->strings);
    if (way == 4 && value && strlen(value) < LONGEST_STRING)
        return value;
    if (way == 5 || (way < 4 && self->numbers.count > 0))
        return xpi_number_text_1(self->arena, some_number(self));
    return plain[below(self, XPI_COUNT_OF(plain))];
}

static const char *some_string(xpi_changer *self)
{
    const char *text = some_word(self);
    size_t way = below(self, 8);
    if (way == 0 && *text) {
        size_t cut = below(self, strlen(text));
        while ((text[cut] & 0xC0) == 0x80)
            cut--;
        return below(self, 2) ? text + cut : xpi_copy_text(self->arena, text, cut);
    }
    for (; way >= 1 && way <= 3; way += 2)
        text = xpi_format(self->arena, "%s%s", text, some_word(self));
    return text;
}

/* Tries a few times; the caller checks the kind. */
static xpi_node *some_node(xpi_changer *self, xpi_kinds kinds)
{
    xpi_node *node = PICK(self, self->nodes);
    for (int i = 0; i < 8 && !(node->kind & kinds); i++)
        node = PICK(self, self->nodes);
    return node;
}

static xpi_node *add_node(xpi_changer *self, xpi_node *parent, xpi_node_test test)
{
    static const xpi_kind kinds[] = {XPI_KIND_ELEMENT, XPI_KIND_TEXT, XPI_KIND_ATTRIBUTE,
                                     XPI_KIND_COMMENT, XPI_KIND_PI};
    size_t first = below(self, 2);
    xpi_kind kind = XPI_KIND_ELEMENT;
    for (size_t i = XPI_COUNT_OF(kinds); i-- > first;)
        kind = test.kinds & kinds[i] ? kinds[i] : kind;
    if (!(parent->kind & (kind == XPI_KIND_ATTRIBUTE ? XPI_KIND_ELEMENT : XPI_KINDS_PARENT)))
        return parent;
    xpi_name name = {test.name.uri ? test.name.uri : "", test.name.local ? test.name.local : "x",
                     test.name.prefix};
    bool is_named = kind & (XPI_KIND_ELEMENT | XPI_KIND_ATTRIBUTE | XPI_KIND_PI);
    xpi_node *node = xpi_node_new(self->arena, kind, is_named ? name : (xpi_name){0});
    node->value = kind == XPI_KIND_ELEMENT ? NULL : some_string(self);
    xpi_node *head = kind == XPI_KIND_ATTRIBUTE ? parent->first_attribute : parent->first_child;
    xpi_node_insert(parent, node, below(self, 2) ? head : NULL);
    return node;
}

/* Adds nodes for a few steps that follow each other in the question. */
static void add_path(xpi_changer *self)
{
    xpi_node *node = some_node(self, XPI_KIND_ELEMENT);
    if (self->tests.count == 0)
        return;
    size_t next = below(self, self->tests.count);
    do
        node = add_node(self, node, self->tests.items[next++]);
    while (next < self->tests.count && below(self, 2));
}

static void change_value(xpi_changer *self)
{
    xpi_node *node = some_node(self, below(self, 3) ? ~XPI_KINDS_PARENT : XPI_KIND_ELEMENT);
    if (node->kind & XPI_KINDS_PARENT)
        add_node(self, node, (xpi_node_test){.kinds = XPI_KIND_TEXT});
    else
        node->value = some_string(self);
}

static xpi_node *copy_of(xpi_arena *arena, const xpi_node *node, int *room)
{
    xpi_node *copy = xpi_node_new(arena, node->kind, node->name);
    copy->value = node->value;
    for (const xpi_node *part = node->first_attribute; part && --*room > 0; part = part->next)
        xpi_node_append(copy, copy_of(arena, part, room));
    for (const xpi_node *part = node->first_child; part && --*room > 0; part = part->next)
        xpi_node_append(copy, copy_of(arena, part, room));
    return copy;
}

static void repeat_node(xpi_changer *self)
{
    xpi_node *node = some_node(self, ~(xpi_kinds)XPI_KIND_DOCUMENT);
    double wanted = below(self, 2) ? 1 : some_number(self);
    bool is_before = below(self, 2);
    bool is_deep = below(self, 4) > 0;
    for (int i = 0; node->parent && i < wanted && i < MOST_COPIES; i++) {
        int room = is_deep ? LARGEST_COPIED : 0;
        xpi_node *copy = copy_of(self->arena, node, &room);
        if (node->kind == XPI_KIND_ATTRIBUTE)
            copy->name.local = xpi_format(self->arena, "%s%d", node->name.local, i + 1);
        xpi_node *successor = is_before ? node : node->next;
        xpi_node_insert(node->parent, copy, successor);
        if (node->kind == XPI_KIND_TEXT) {
            xpi_node *gap = xpi_node_new(self->arena, XPI_KIND_COMMENT, (xpi_name){0});
            gap->value = "";
            xpi_node_insert(node->parent, gap, is_before ? node : copy);
        }
    }
}

/* Gives an element a few siblings, with its name or another, so that positions shift. */
static void add_siblings(xpi_changer *self)
{
    xpi_node *node = some_node(self, XPI_KIND_ELEMENT);
    for (size_t count = 1 + below(self, 3);
         count > 0 && node->kind == XPI_KIND_ELEMENT && node->parent; count--) {
        xpi_name name = below(self, 2) ? node->name : (xpi_name){"", "y", NULL};
        xpi_node_insert(node->parent, xpi_node_new(self->arena, XPI_KIND_ELEMENT, name),
                        below(self, 4) > 0 ? node : node->next);
    }
}

/* Makes the node the first or last of its siblings. */
static void move_node(xpi_changer *self)
{
    xpi_node *node = some_node(self, XPI_KINDS_CHILD);
    xpi_node *parent = node->parent;
    if (!parent || node->kind == XPI_KIND_ATTRIBUTE)
        return;
    xpi_node_detach(node);
    xpi_node_insert(parent, node, below(self, 2) ? parent->first_child : NULL);
}

static void wrap(xpi_changer *self, xpi_node *node, xpi_name name)
{
    xpi_node *wrapper = xpi_node_new(self->arena, XPI_KIND_ELEMENT, name);
    xpi_node_insert(node->parent, wrapper, node);
    xpi_node_detach(node);
    xpi_node_append(wrapper, node);
}

static void wrap_node(xpi_changer *self)
{
    xpi_node *node = some_node(self, XPI_KINDS_CHILD);
    const xpi_node *like = some_node(self, XPI_KIND_ELEMENT);
    if (!node->parent || node->kind == XPI_KIND_ATTRIBUTE || like->kind != XPI_KIND_ELEMENT)
        return;
    wrap(self, node, like->name);
}

/* Puts a new element above the document element, which can then have siblings. */
static void make_room(xpi_changer *self)
{
    xpi_model *model = self->model;
    xpi_node *top = model->root->first_child;
    while (top && top->kind != XPI_KIND_ELEMENT)
        top = top->next;
    if (!top)
        return;
    wrap(self, top, below(self, 2) ? top->name : (xpi_name){"", "x", NULL});
    if (model->context == model->root && below(self, 4) > 0)
        model->context = top->parent;
}

static void remove_leaf(xpi_changer *self)
{
    xpi_node *node = some_node(self, ~XPI_KINDS_PARENT);
    if (node->parent && !node->first_child && !node->first_attribute &&
        self->variables->count == 0 && node != self->model->context &&
        node != self->model->selected)
        xpi_node_detach(node);
}

static void number_values(xpi_changer *self)
{
    bool is_thorough = below(self, 2);
    for (size_t i = 0; i < self->nodes.count; i++)
        if (self->nodes.items[i]->value && (is_thorough || below(self, 2)))
            self->nodes.items[i]->value = xpi_number_text_1(self->arena, some_number(self));
}

static void rename_node(xpi_changer *self)
{
    xpi_node *node = some_node(self, XPI_KIND_ELEMENT);
    const xpi_node *like = some_node(self, XPI_KIND_ELEMENT);
    xpi_name name = like->kind == XPI_KIND_ELEMENT ? like->name : (xpi_name){0};
    if (below(self, 2))
        name = self->tests.count > 0 && below(self, 2) ? PICK(self, self->tests).name
                                                       : (xpi_name){"", some_string(self), NULL};
    if (node->kind == XPI_KIND_ELEMENT && name.uri && name.local && xpi_is_ncname(name.local))
        node->name = name;
}

static void change_variable(xpi_changer *self)
{
    xpi_variable_value *variable = &PICK(self, *self->variables);
    xpi_item item = {XPI_VALUE_NODE, .node = PICK(self, self->nodes)};
    size_t way = below(self, 8);
    if (way < 3) {
        item.number = some_number(self);
        item.type = item.number == floor(item.number) && fabs(item.number) < 1e15
                        ? XPI_VALUE_INTEGER
                        : XPI_VALUE_DOUBLE;
    } else if (way < 5) {
        item = (xpi_item){XPI_VALUE_STRING, .string = some_string(self)};
    } else if (way == 5) {
        item = (xpi_item){XPI_VALUE_BOOLEAN, .boolean = below(self, 2)};
    }
    variable->value = (xpi_sequence){xpi_copy(self->arena, &item, sizeof item), 1, 1};
}

void xpi_change_model(xpi_changer *self)
{
    static void (*const changes[])(xpi_changer *) = {
        change_value,    change_value,    change_value,    repeat_node,    repeat_node,
        add_path,        add_path,        add_siblings,    add_siblings,   move_node,
        wrap_node,       rename_node,     remove_leaf,     number_values,  number_values,
        change_variable, change_variable, change_variable, change_variable};
    size_t choices = XPI_COUNT_OF(changes) - (self->variables->count > 0 ? 0 : 4);
    if (below(self, 4) == 0)
        make_room(self);
    size_t count = 1;
    while (count < 4 && below(self, 5) < 2)
        count++;
    for (size_t i = 0; i < count; i++)
        changes[below(self, choices)](self);
}
