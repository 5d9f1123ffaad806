#include "xpath/base/map.h"
#include "xpath/formula/cl.h"
#include "xpath/formula/cl_lexer.h"

typedef struct {
    xpi_arena *arena;
    xpi_error *error;
    const char *text;
    size_t length;
    xpi_cl_token token;
    uint32_t consumed; /* the end of the token before it */
    size_t depth;
    xpi_cl_policy *policy;
    xpi_map names, constants;
    XPI_VECTOR(xpi_cl_formula *) scope; /* the quantifiers whose body this is, outermost first */
} parser;

static xpi_cl_formula *implication(parser *self);

static void advance(parser *self)
{
    self->consumed = self->token.span.end;
    self->token = xpi_cl_next_token(self->text, self->length, self->consumed);
}

static const char *token_text(const parser *self)
{
    return self->text + self->token.span.start;
}

static size_t token_length(const parser *self)
{
    return self->token.span.end - self->token.span.start;
}

static bool is_at(const parser *self, const char *word)
{
    return strlen(word) == token_length(self) &&
           memcmp(token_text(self), word, token_length(self)) == 0;
}

static bool accept(parser *self, const char *word)
{
    if (!is_at(self, word))
        return false;
    advance(self);
    return true;
}

static bool expected(parser *self, const char *what)
{
    xpi_span span = self->token.span;
    if (self->token.kind == XPI_CL_TOKEN_OPEN_STRING)
        return xpi_fail(self->arena, self->error, XPI_ERROR_SYNTAX, span,
                        "this string is not closed on its line");
    bool is_after_number =
        self->token.kind != XPI_CL_TOKEN_END && span.start == self->consumed && span.start > 0 &&
        strchr("0123456789", self->text[span.start - 1]) &&
        (self->token.kind == XPI_CL_TOKEN_NAME || strchr("./-:", *token_text(self)));
    return xpi_fail(self->arena, self->error, XPI_ERROR_SYNTAX, span, "expected %s%s", what,
                    self->token.kind == XPI_CL_TOKEN_END ? ", but the formula ends"
                    : is_after_number ? "; a value that is not all digits needs quotes"
                                      : "");
}

static bool expect(parser *self, const char *word)
{
    return accept(self, word) || expected(self, xpi_format(self->arena, "'%s'", word));
}

static bool descend(parser *self)
{
    return ++self->depth <= XPI_CL_MAX_DEPTH ||
           xpi_fail(self->arena, self->error, XPI_ERROR_LIMIT, self->token.span,
                    "the formula is nested deeper than %d", XPI_CL_MAX_DEPTH);
}

static bool is_at_variable(const parser *self)
{
    static const char *const keywords[] = {"and", "or", "not", "true", "false"};
    for (size_t i = 0; i < XPI_COUNT_OF(keywords); i++)
        if (is_at(self, keywords[i]))
            return false;
    return self->token.kind == XPI_CL_TOKEN_NAME &&
           !memchr(token_text(self), ':', token_length(self));
}

/* The place in the scope of the quantifier that binds this token, or the scope's size. */
static size_t find_binder(const parser *self)
{
    size_t at = 0;
    while (at < self->scope.count &&
           !is_at(self, self->policy->variables.items[self->scope.items[at]->variable].name))
        at++;
    return at;
}

static void note_free(parser *self, xpi_cl_formula *quantifier, uint32_t variable)
{
    xpi_cl_numbers *free = &quantifier->free;
    size_t at = 0;
    while (at < free->count && free->items[at] < variable)
        at++;
    if (at < free->count && free->items[at] == variable)
        return;
    XPI_PUSH(self->arena, free, variable);
    memmove(free->items + at + 1, free->items + at, (free->count - 1 - at) * sizeof *free->items);
    free->items[at] = variable;
}

/* term = var | digits | quoted string */
static bool term(parser *self, xpi_cl_term *parsed)
{
    if (self->token.kind == XPI_CL_TOKEN_DIGITS || self->token.kind == XPI_CL_TOKEN_STRING) {
        const char *value = xpi_cl_token_value(self->arena, self->text, self->token);
        size_t number = xpi_map_intern(self->arena, &self->constants, value, strlen(value));
        if (number == self->policy->constants.count)
            XPI_PUSH(self->arena, &self->policy->constants, value);
        *parsed = (xpi_cl_term){.number = (uint32_t)number};
        advance(self);
        return true;
    }
    if (!is_at_variable(self))
        return expected(self, "a variable, digits or a quoted string");
    size_t binder = find_binder(self);
    if (binder == self->scope.count)
        return xpi_fail(
            self->arena, self->error, XPI_ERROR_SYNTAX, self->token.span,
            "no quantifier binds the variable %.*s here; if it is a value, put it in quotes",
            (int)token_length(self), token_text(self));
    *parsed = (xpi_cl_term){.is_variable = true, .number = self->scope.items[binder]->variable};
    advance(self);
    return true;
}

static bool name(parser *self, uint32_t *number, const char *what)
{
    if (self->token.kind != XPI_CL_TOKEN_NAME)
        return expected(self, what);
    *number =
        (uint32_t)xpi_map_intern(self->arena, &self->names, token_text(self), token_length(self));
    if (*number == self->policy->names.count) {
        char *written = xpi_copy_text(self->arena, token_text(self), token_length(self));
        char *colon = strchr(written, ':');
        if (colon)
            *colon = '\0';
        XPI_PUSH(
            self->arena, &self->policy->names,
            (xpi_name){.local = colon ? colon + 1 : written, .prefix = colon ? written : NULL});
        XPI_PUSH(self->arena, &self->policy->name_spans, self->token.span);
    }
    advance(self);
    return true;
}

static xpi_cl_formula *begin(const parser *self, xpi_cl_kind kind)
{
    xpi_cl_formula *formula = XPI_NEW(self->arena, xpi_cl_formula);
    formula->kind = kind;
    formula->span.start = self->token.span.start;
    return formula;
}

/* Adds `part`, which ends the formula so far. Returns NULL if it is NULL. */
static xpi_cl_formula *with_part(const parser *self, xpi_cl_formula *formula,
                                 const xpi_cl_formula *part)
{
    if (!part)
        return NULL;
    XPI_PUSH(self->arena, &formula->parts, part);
    formula->span.end = self->consumed;
    return formula;
}

/* path = (("*" | name "=" term) ("," ("*" | name "=" term))*)? */
static bool path(parser *self, xpi_cl_formula *quantifier)
{
    if (accept(self, ";"))
        return true;
    do {
        xpi_cl_step step = {.name = XPI_CL_STAR};
        size_t count = quantifier->path.count;
        if (!descend(self) ||
            (!accept(self, "*") &&
             !(name(self, &step.name, count ? "a name or '*'" : "a name, '*' or ';'") &&
               expect(self, "=") && term(self, &step.value))))
            return false;
        if (step.name != XPI_CL_STAR || !count ||
            quantifier->path.items[count - 1].name != XPI_CL_STAR)
            XPI_PUSH(self->arena, &quantifier->path, step);
    } while (accept(self, ","));
    return accept(self, ";") || expected(self, "',' or ';'");
}

static bool binding(parser *self, xpi_cl_formula *quantifier)
{
    xpi_cl_policy *policy = self->policy;
    quantifier->variable = (uint32_t)policy->variables.count;
    xpi_cl_step step = {.value = {.is_variable = true, .number = quantifier->variable}};
    if (!name(self, &step.name, "a name") || !expect(self, "="))
        return false;
    if (!is_at_variable(self))
        return expected(self, "a new variable");
    const char *spelling = xpi_copy_text(self->arena, token_text(self), token_length(self));
    if (find_binder(self) < self->scope.count)
        return xpi_fail(self->arena, self->error, XPI_ERROR_SYNTAX, self->token.span,
                        "the variable %s is already bound here; rename it, or end the earlier "
                        "quantifier with parentheses",
                        spelling);
    advance(self);
    XPI_PUSH(self->arena, &quantifier->path, step);
    XPI_PUSH(self->arena, &policy->variables,
             (xpi_cl_variable){spelling, (uint32_t)self->scope.count});
    XPI_PUSH(self->arena, &self->scope, quantifier);
    if (self->scope.count > policy->depth)
        policy->depth = (uint32_t)self->scope.count;
    return true;
}

/* Notes a term that is used inside the innermost quantifier. */
static void note_use(parser *self, xpi_cl_term used)
{
    if (!used.is_variable)
        return;
    xpi_cl_formula *inner = self->scope.items[self->scope.count - 1];
    if (used.number != inner->variable)
        note_free(self, inner, used.number);
}

/* quantified = ("<" path ";" name "=" var ">" | "[" path ";" name "=" var "]") implication */
static xpi_cl_formula *quantified(parser *self)
{
    bool exists = is_at(self, "<");
    xpi_cl_formula *formula = begin(self, exists ? XPI_CL_EXISTS : XPI_CL_FORALL);
    advance(self);
    if (!path(self, formula) || !binding(self, formula) || !expect(self, exists ? ">" : "]") ||
        !with_part(self, formula, implication(self)))
        return NULL;
    for (size_t i = 0; i < formula->path.count; i++)
        note_use(self, formula->path.items[i].value);
    self->scope.count--;
    for (size_t i = 0; i < formula->free.count; i++)
        note_use(self, (xpi_cl_term){.is_variable = true, .number = formula->free.items[i]});
    return formula;
}

/* atom = "true" | "false" | term ("=" | "!=") term */
static xpi_cl_formula *atom(parser *self)
{
    xpi_cl_formula *formula = begin(self, is_at(self, "true") ? XPI_CL_AND : XPI_CL_OR);
    if (!accept(self, "true") && !accept(self, "false")) {
        bool is_term = is_at_variable(self) || self->token.kind == XPI_CL_TOKEN_DIGITS ||
                       self->token.kind == XPI_CL_TOKEN_STRING;
        if (!(is_term ? term(self, &formula->left) : expected(self, "a formula")))
            return NULL;
        formula->kind = is_at(self, "=") ? XPI_CL_EQUAL : XPI_CL_NOT_EQUAL;
        if (!(accept(self, "=") || accept(self, "!=") || expected(self, "'=' or '!='")) ||
            !term(self, &formula->right))
            return NULL;
        note_use(self, formula->left);
        note_use(self, formula->right);
    }
    formula->span.end = self->consumed;
    return formula;
}

/* unary = "not" unary | quantified | "(" implication ")" | atom */
static xpi_cl_formula *unary(parser *self)
{
    bool is_quantifier = is_at(self, "<") || is_at(self, "[");
    if (!is_quantifier && !is_at(self, "not") && !is_at(self, "("))
        return atom(self);
    size_t depth = self->depth;
    if (!descend(self))
        return NULL;
    xpi_cl_formula *formula = NULL;
    if (is_quantifier) {
        formula = quantified(self);
    } else if (accept(self, "(")) {
        formula = implication(self);
        if (formula && !accept(self, ")") && !expected(self, "'and', 'or', '->' or ')'"))
            return NULL;
    } else {
        formula = begin(self, XPI_CL_NOT);
        advance(self);
        formula = with_part(self, formula, unary(self));
    }
    self->depth = depth;
    return formula;
}

/* disjunction = conjunction ("or" conjunction)*
 * conjunction = unary ("and" unary)* */
static xpi_cl_formula *chain(parser *self, xpi_cl_kind kind)
{
    const char *word = kind == XPI_CL_OR ? "or" : "and";
    uint32_t start = self->token.span.start;
    xpi_cl_formula *first = kind == XPI_CL_OR ? chain(self, XPI_CL_AND) : unary(self);
    if (!first || !is_at(self, word))
        return first;
    xpi_cl_formula *formula = with_part(self, begin(self, kind), first);
    formula->span.start = start;
    while (formula && accept(self, word))
        formula =
            with_part(self, formula, kind == XPI_CL_OR ? chain(self, XPI_CL_AND) : unary(self));
    return formula;
}

/* implication = disjunction ("->" implication)? */
static xpi_cl_formula *implication(parser *self)
{
    uint32_t start = self->token.span.start;
    xpi_cl_formula *condition = chain(self, XPI_CL_OR);
    if (!condition || !accept(self, "->"))
        return condition;
    xpi_cl_formula *formula = with_part(self, begin(self, XPI_CL_IMPLIES), condition);
    formula->span.start = start;
    if (!descend(self))
        return NULL;
    formula = with_part(self, formula, implication(self));
    self->depth--;
    return formula;
}

static void add_rules(const parser *self, const xpi_cl_formula *formula)
{
    if (formula->kind != XPI_CL_AND)
        XPI_PUSH(self->arena, &self->policy->rules, formula);
    for (size_t i = 0; formula->kind == XPI_CL_AND && i < formula->parts.count; i++)
        add_rules(self, formula->parts.items[i]);
}

const xpi_cl_policy *xpi_cl_parse(xpi_arena *arena, const char *text, xpi_error *error)
{
    parser self = {.arena = arena,
                   .error = error,
                   .text = text,
                   .length = strnlen(text, XPI_CL_MAX_BYTES + 1),
                   .policy = XPI_NEW(arena, xpi_cl_policy)};
    if (self.length > XPI_CL_MAX_BYTES) {
        xpi_fail(arena, error, XPI_ERROR_LIMIT, (xpi_span){0}, "the formula is longer than 1 MiB");
        return NULL;
    }
    advance(&self);
    self.policy->formula = implication(&self);
    if (!self.policy->formula ||
        (self.token.kind != XPI_CL_TOKEN_END && !expected(&self, "'and', 'or', '->' or the end")))
        return NULL;
    add_rules(&self, self.policy->formula);
    return self.policy;
}
