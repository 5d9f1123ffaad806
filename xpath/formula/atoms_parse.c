#include "xpath/base/map.h"
#include "xpath/base/unicode.h"
#include "xpath/formula/atoms.h"

typedef enum {
    ONE_NODE,
    TWO_NODES,
    TWO_DISTINCT_NODES,
    NODE_AND_LABEL,
    ROOT_NODE
} shape;

typedef struct {
    const char *names; /* each followed by a space */
    const char *signs; /* the same, for writing it between its variables */
    xpi_constraint_kind kind;
    shape shape;
} atom_form;

static const atom_form forms[] = {
    {"distinct neq ", "!= ≉ ≠ ", XPI_IS_DISTINCT, TWO_NODES},
    {"same eq ", "= ≈ ", XPI_IS_SAME, TWO_NODES},
    {"descendant-or-self child* ", "◁* ", XPI_IS_DESCENDANT, TWO_NODES},
    {"descendant child+ ", "◁+ ", XPI_IS_DESCENDANT, TWO_DISTINCT_NODES},
    {"child ", "◁ ", XPI_IS_CHILD, TWO_NODES},
    {"before-or-self ", "<= ≼ ⪯ ", XPI_IS_BEFORE, TWO_NODES},
    {"before ", "< ≺ ", XPI_IS_BEFORE, TWO_DISTINCT_NODES},
    {"following-sibling-or-self next* ", "→* ", XPI_IS_SIBLING, TWO_NODES},
    {"following-sibling next+ ", "→+ ", XPI_IS_SIBLING, TWO_DISTINCT_NODES},
    {"next next-sibling ", "→ ", XPI_IS_NEXT, TWO_NODES},
    {"root ", "", XPI_IS_CHILD, ROOT_NODE},
    {"leaf ", "", XPI_IS_LEAF, ONE_NODE},
    {"first fst ", "", XPI_IS_FIRST, ONE_NODE},
    {"last lst ", "", XPI_IS_LAST, ONE_NODE},
    {"label lab ", "", XPI_IS_TEST, NODE_AND_LABEL},
};

typedef struct {
    xpi_arena *arena;
    const char *text;
    size_t length, at;
    size_t token_end; /* of the last thing that was taken */
    xpi_map variables;
    xpi_atom_list *list;
    xpi_error *error;
} parser;

static void skip_blanks(parser *self)
{
    bool in_comment = false;
    for (; self->at < self->length; self->at++) {
        char next = self->text[self->at];
        in_comment = next == '#' || (in_comment && next != '\n' && next != '\r');
        if (!in_comment && !xpi_is_xml_space(next))
            break;
    }
}

static void advance(parser *self, size_t length)
{
    self->at += length;
    self->token_end = self->at;
    skip_blanks(self);
}

static bool take_bytes(parser *self, const char *bytes, size_t length)
{
    if (self->length - self->at < length || memcmp(self->text + self->at, bytes, length) != 0)
        return false;
    advance(self, length);
    return true;
}

static bool take(parser *self, const char *sign)
{
    return take_bytes(self, sign, strlen(sign));
}

static bool fail_expecting(parser *self, const char *wanted)
{
    bool is_over = self->at == self->length;
    uint32_t at = (uint32_t)(is_over ? self->token_end : self->at);
    return xpi_fail(self->arena, self->error, XPI_ERROR_SYNTAX, (xpi_span){at, at + !is_over},
                    "expected %s%s", wanted, is_over ? ", but the formula ends" : "");
}

static size_t name_length(const parser *self)
{
    return xpi_ncname_length(self->text + self->at, self->length - self->at);
}

static xpi_variable variable_named(parser *self, const char *name, size_t length)
{
    size_t index = xpi_map_intern(self->arena, &self->variables, name, length);
    if (index + 1 == self->list->names.count)
        XPI_PUSH(self->arena, &self->list->names, self->variables.entries.items[index].key);
    return (xpi_variable)index + 1;
}

static bool parse_variable(parser *self, xpi_variable *variable)
{
    size_t length = name_length(self);
    if (length == 0)
        return fail_expecting(self, "a variable");
    *variable = variable_named(self, self->text + self->at, length);
    advance(self, length);
    return true;
}

static bool parse_label(parser *self, xpi_node_test *test)
{
    size_t length = name_length(self);
    if (length == 0)
        return fail_expecting(self, "a label, which is an XML name without a colon");
    const char *label = xpi_copy_text(self->arena, self->text + self->at, length);
    *test = (xpi_node_test){XPI_KIND_ELEMENT, {.uri = "", .local = label}};
    advance(self, length);
    return true;
}

static bool expect(parser *self, const char *sign)
{
    return take(self, sign) || fail_expecting(self, xpi_format(self->arena, "'%s'", sign));
}

static const atom_form *form_named(const char *name, size_t length)
{
    for (size_t i = 0; i < XPI_COUNT_OF(forms); i++)
        for (const char *each = forms[i].names; *each; each = strchr(each, ' ') + 1)
            if (strcspn(each, " ") == length && memcmp(each, name, length) == 0)
                return &forms[i];
    return NULL;
}

static const atom_form *take_sign(parser *self)
{
    for (size_t i = 0; i < XPI_COUNT_OF(forms); i++)
        for (const char *each = forms[i].signs; *each; each = strchr(each, ' ') + 1)
            if (take_bytes(self, each, strcspn(each, " ")))
                return &forms[i];
    return NULL;
}

/* arguments = variable ("," (variable | label))? ")" */
static bool parse_arguments(parser *self, shape form, xpi_constraint *constraint)
{
    if (!parse_variable(self, &constraint->x))
        return false;
    constraint->y = constraint->x;
    if (form == ROOT_NODE)
        constraint->x = 0;
    if (form == ONE_NODE || form == ROOT_NODE)
        return expect(self, ")");
    return expect(self, ",") &&
           (form == NODE_AND_LABEL ? parse_label(self, &constraint->test)
                                   : parse_variable(self, &constraint->y)) &&
           expect(self, ")");
}

/* atom = name "(" arguments | variable sign variable */
static bool parse_atom(parser *self)
{
    const char *name = self->text + self->at;
    size_t length = name_length(self);
    if (length == 0)
        return fail_expecting(self, "an atom, such as child(x, y)");
    if (self->at + length < self->length && (name[length] == '*' || name[length] == '+'))
        length++;
    xpi_written_atom atom = {.span = {(uint32_t)self->at, (uint32_t)(self->at + length)}};
    advance(self, length);
    const atom_form *form = NULL;
    if (take(self, "(")) {
        form = form_named(name, length);
        if (!form)
            return xpi_fail(self->arena, self->error, XPI_ERROR_SYNTAX, atom.span,
                            "unknown atom; expected root, leaf, first, last, label, same, "
                            "distinct, child, next, or one of descendant, following-sibling and "
                            "before, which also take the ending -or-self");
        if (!parse_arguments(self, form->shape, &atom.constraint))
            return false;
    } else {
        form = take_sign(self);
        if (!form)
            return fail_expecting(self, "'(' after the name of an atom");
        atom.constraint.x = variable_named(self, name, length);
        if (!parse_variable(self, &atom.constraint.y))
            return false;
    }
    atom.constraint.kind = form->kind;
    atom.is_strict = form->shape == TWO_DISTINCT_NODES;
    atom.span.end = (uint32_t)self->token_end;
    XPI_PUSH(self->arena, &self->list->atoms, atom);
    return true;
}

static bool take_and(parser *self)
{
    return take(self, "∧") || take(self, "&") || (name_length(self) == 3 && take(self, "and"));
}

/* formula = atom (("," | and)? atom)* ","? */
bool xpi_parse_atoms(xpi_arena *arena, const char *text, size_t length, xpi_atom_list *list,
                     xpi_error *error)
{
    *list = (xpi_atom_list){0};
    XPI_PUSH(arena, &list->names, NULL);
    parser self = {.arena = arena, .text = text, .length = length, .list = list, .error = error};
    skip_blanks(&self);
    bool needs_more = true;
    while (needs_more || self.at < length) {
        if (!parse_atom(&self))
            return false;
        needs_more = !take(&self, ",") && take_and(&self);
    }
    return true;
}
