#include "tests/support/queries.h"

#include "xpath/base/buffer.h"
#include "xpath/syntax/parse.h"

#include <stdio.h>
#include <stdlib.h>

/* A choice is text with `;` between its alternatives. In it, %s is a step, %p a path, %c a
 * condition, %i a positional predicate, %v a path to values, %r a relation, %l a string and %n a
 * number. */
#define DOWN ";;;descendant::;descendant-or-self::;self::"
#define SIDE ";following-sibling::;following-sibling::;following-sibling::"
#define UP ";parent::;parent::;ancestor::;ancestor-or-self::"
#define EVERY DOWN SIDE UP ";preceding-sibling::;preceding-sibling::;following::;preceding::"
#define PATHS "%p;%p;%p;%p"
#define LOGIC ";(%c and %c);(%c or %c)"
#define NOT ";not(%c);not(%c);not(%c);not(%c)"
#define ATTRIBUTES ";@t='x';@t='y';@t!='x';@*='x';@*!='y';../@t='x';a/@t='y'"
#define INDICES "1;1;2;last()"
#define POSITIONS                                                                                  \
    INDICES ";3;position() %r %n;%n %r position();position() %r last();last() - 1;last() %r %n;"   \
            "position() > 1 and position() < last();position() = 2 or %c;not(position() = 1);"     \
            "position() + 1 %r last();1.5"

typedef struct {
    const char *name;
    const char *axes, *filter_axes, *conditions;
    const char *positions; /* NULL for none */
    const char *forms;     /* what may stand in place of a step; NULL for none */
    bool has_kinds, has_unions;
    unsigned twins; /* the percentage of questions that are about two similar queries */
} family_rules;

static const family_rules families[FAMILY_COUNT] = {
    {"downward", DOWN, DOWN, .conditions = PATHS},
    {"forward", DOWN SIDE, DOWN, .conditions = PATHS},
    {"alternating", EVERY, DOWN, .conditions = PATHS},
    {"filters", EVERY, EVERY, .conditions = PATHS},
    {"union", EVERY, EVERY, PATHS ";" PATHS LOGIC ";%s/%s intersect %s", .has_unions = true},
    {"kinds", EVERY, EVERY, PATHS ";" PATHS LOGIC ";/%p", .has_kinds = true, .has_unions = true},
    {"negation", EVERY, EVERY, PATHS LOGIC NOT ";/%p", .has_kinds = true, .has_unions = true},
    {"values", DOWN UP, DOWN UP, PATHS LOGIC NOT ATTRIBUTES, .has_unions = true},
    {"position", EVERY, EVERY, PATHS, INDICES, .has_kinds = true},
    {"subset", EVERY, EVERY, PATHS ";" PATHS LOGIC NOT NOT ATTRIBUTES, .has_kinds = true,
     .twins = 100},
    {"counts", EVERY, EVERY,
     PATHS NOT ";count(%s) %r %n;count(%p) %r %n;%n %r count(../%s);exists(%p);empty(%p);"
               "count(%s | %s) > 1;boolean(count(%s))",
     POSITIONS,
     "(%s)[%i];(%s | %s)[%i];(%p)[%i];(a | b)[%i][%i];(//a)[1];(%s, "
     "%s)[%i];(../%s)[%i];(@t/../"
     "%s)[%i][%i];following-sibling::*[%i][%i];ancestor::*[%i][%i];@*[%i]",
     .has_kinds = true, .twins = 60},
    {"strings", DOWN UP, DOWN UP,
     "%p" LOGIC NOT ";%v = %l;%v != %l;%v %r %n;%n %r %v;%v %r %l;%v = (%l, %l);@t eq %l;@t lt %l;"
     "contains(%v, %l);starts-with(%v, %l);ends-with(%v, %l);normalize-space(%v) = %l;"
     "normalize-space();string-length(%v) %r %n;string(%v) %r %l;number(%v) %r %n;string(%v);"
     "contains(normalize-space(), %l);name() = 'a';local-name(%v) != 'b';namespace-uri() = '';"
     "starts-with(name(), 'a');name(..);%s/name() = 'a';%s/string() %r %l;data(%v) %r "
     "%n;string-length(local-name()) %r %n",
     .has_kinds = true, .twins = 60},
    {"joins", DOWN UP, DOWN UP,
     "%p" LOGIC ";not(%c)" ATTRIBUTES ";@t = @u;@t != @u;%s/@t = %s/@u;%s/@t != %s/@t;%v = %v;"
     "@t = ../@t;%v != %v;@t < @u;@t = current()/@u",
     .twins = 30},
    {"opaque", DOWN UP SIDE, DOWN UP,
     "%p" LOGIC NOT ";$v;$v = %l;$v %r %n;$v != %l;$v eq 'x';@t = $v;$v %r %v;contains($v, %l);"
     "exists($v);string-length($v) %r %n;$v/%s;translate(@t, 'x', 'y') = %l;@t + 1 %r %n;"
     "substring(., 1, 1) = %l;sum(@*) %r %n;concat(@t, @u) = %l;@t = true();lang('x');"
     "count(*) = count(@*);(%c) = true()",
     "$v;1;position() mod 2 = 0;position() mod 2 = 0;not(position() mod 2 = 0);count(*);"
     "position() = $v;last() div 2",
     "$v;($v)[%c];root();($v | %s)", .twins = 60},
    {"forms", EVERY, DOWN UP,
     PATHS NOT ATTRIBUTES
     ";(some $x in %p satisfies $x/%s);(every $x in %p satisfies $x/@t = 'x');"
     "(some $x in %s satisfies %s[. is $x]);(every $x in %s, $y in $x/%s satisfies $y/%s);"
     "(if (%c) then %c else %c);. instance of element(a);%s instance of element()+;"
     "%s instance of node()?;. is current();current()/%s;%s except %s;(let $x := %s return $x/%s)",
     "1;last()",
     "(if (%c) then %s else %s);(for $x in %s return $x/%s);(for $x in %s return %s[$x/%s]);"
     "(let $x := %s return %s[$x]);(let $x := /%s return $x/%s);current();(%s except %s);(%s ! %s);"
     "(%s, %s);head(%p);tail(%s);reverse(%s)[1];root(.);self::attribute()",
     .has_kinds = true, .twins = 60},
    {"patterns", ";;;;;;;;;descendant::;self::;descendant-or-self::", EVERY,
     PATHS NOT ATTRIBUTES ";current()/@t", POSITIONS, "(%s | %s);(%s)[1]", .has_kinds = true,
     .twins = 50},
};

typedef struct {
    test_random *random;
    const family_rules *rules;
    xpi_buffer out;
    unsigned depth; /* of conditions and forms */
} drawing;

static void draw_step(drawing *self);

static void draw(drawing *self, const char *choice);

static void draw_nested(drawing *self, const char *choice)
{
    self->depth++;
    draw(self, choice);
    self->depth--;
}

static void draw_placeholder(drawing *self, char letter)
{
    if (letter == 's')
        draw_step(self);
    else if (letter == 'p')
        draw(self, "%s;%s/%s");
    else if (letter == 'c')
        draw_nested(self, self->depth < 3 ? self->rules->conditions : "%s");
    else if (letter == 'i')
        draw_nested(self, self->rules->positions);
    else if (letter == 'v')
        draw(self, "@t;@t;@t;.;.;@*;a;text();*/@t;../@t;.//b");
    else if (letter == 'r')
        draw(self, "=;=;!=;<;<=;>;>=");
    else if (letter == 'l')
        draw(self, "'x';'x';'y';'xy';'';'1';'1.0';'2';' x'");
    else
        draw(self, "0;1;1;2;2;3");
}

static void draw(drawing *self, const char *choice)
{
    size_t count = 1;
    for (const char *at = choice; *at; at++)
        count += *at == ';';
    for (size_t skipped = random_below(self->random, count); skipped > 0; skipped--)
        choice = strchr(choice, ';') + 1;
    for (; *choice && *choice != ';'; choice++) {
        if (*choice == '%')
            draw_placeholder(self, *++choice);
        else
            xpi_append_char(&self->out, *choice);
    }
}

static void draw_step(drawing *self)
{
    const family_rules *rules = self->rules;
    bool is_in_pattern = rules == &families[FAMILY_PATTERNS];
    if (rules->forms && self->depth < 2 && random_chance(self->random, 20)) {
        if (is_in_pattern && self->depth == 0)
            draw(self, "(a | b);(a | @t);(*)[1];(a/b);(a | b)[2];(a except *[b]);(a//b)[1]");
        else
            draw_nested(self, rules->forms);
        return;
    }
    if (rules->has_kinds && random_chance(self->random, 7)) {
        draw(self, "@t;@u;@*");
        return;
    }
    size_t start = self->out.length;
    draw(self, self->depth == 0 ? rules->axes : rules->filter_axes);
    const char *axis = xpi_buffer_text(&self->out) + start;
    bool is_wide = strncmp(axis, "descendant", 10) == 0 || strcmp(axis, "following::") == 0 ||
                   strcmp(axis, "preceding::") == 0;
    bool takes_position = rules->positions && !(is_wide && rules == &families[FAMILY_POSITION]);
    draw(self, rules->has_kinds && random_chance(self->random, 25)
                   ? "node();node();node();text();comment()"
                   : "a;a;b;b;*;*;*;c");
    if (takes_position && self->depth < 3 && random_chance(self->random, 35))
        draw(self, "[%i]");
    while (self->depth < 3 && random_chance(self->random, self->depth == 0 ? 35 : 15))
        draw(self, takes_position ? "[%c];[%c];[%c];[%i]" : "[%c]");
}

static const char *drawn(xpi_arena *arena, test_random *random, test_family family,
                         const char *choice)
{
    drawing self = {.random = random, .rules = &families[family], .out = {.arena = arena}};
    draw(&self, choice);
    return xpi_buffer_text(&self.out);
}

const char *family_name(test_family family)
{
    return families[family].name;
}

const char *random_query(xpi_arena *arena, test_random *random, test_family family)
{
    if (family == FAMILY_PATTERNS)
        return drawn(arena, random, family,
                     "%s;%s;%s;%p;%p;%s//%s;/%p;//%s;/;.[%c];document-node()/%s;%p | %s;"
                     "%s except %p;%s intersect %s");
    return drawn(arena, random, family, family > FAMILY_SUBSET ? "%s;%s;%p" : "%s;%p;%p/%s;%p/%p");
}

static const xpi_expr *parsed(xpi_arena *arena, const char *text, bool is_pattern)
{
    xpi_error error = {0};
    xpi_prefixes unbound = {0};
    xpi_static_context context = {.unbound_prefixes = &unbound};
    const xpi_expr *expr = (is_pattern ? xpi_parse_pattern : xpi_parse_xpath)(
        arena, text, strlen(text), &context, &error);
    if (!expr) {
        fprintf(stderr, "cannot parse %s: %s\n", text, error.message);
        abort();
    }
    return expr;
}

const xpi_expr *parse_query(xpi_arena *arena, const char *text)
{
    return parsed(arena, text, false);
}

test_case parse_case(xpi_arena *arena, xpi_ask ask, const char *const *queries, const char *context,
                     bool are_patterns)
{
    static const char *const commands[] = {"intersect", "covered", "equiv"};
    const xpi_expr **trees = XPI_NEW_ARRAY(arena, const xpi_expr *, MOST_TEST_QUERIES);
    test_case made = {.question = {.ask = ask, .queries = trees},
                      .context = context,
                      .are_patterns = are_patterns};
    xpi_buffer text = {.arena = arena};
    xpi_appendf(&text, "%s%s", commands[ask], are_patterns ? " --pattern" : "");
    for (size_t i = 0; i < MOST_TEST_QUERIES && queries[i]; i++) {
        made.queries[i] = queries[i];
        trees[made.question.query_count++] = parsed(arena, queries[i], are_patterns);
        xpi_appendf(&text, " \"%s\"", queries[i]);
    }
    if (context) {
        made.question.context = parse_query(arena, context);
        xpi_appendf(&text, " --context \"%s\"", context);
    }
    made.text = xpi_buffer_text(&text);
    return made;
}

/* Two queries that differ in one step or one condition. */
static void draw_twins(xpi_arena *arena, test_random *random, test_family family,
                       const char **queries)
{
    bool is_pattern = family == FAMILY_PATTERNS;
    const char *before = drawn(arena, random, family, is_pattern ? ";;%s/;%s//;/" : ";;%s/;/*/;//");
    const char *after = drawn(arena, random, family, ";;/%s");
    const char *step = drawn(arena, random, family, "%s");
    const char *first = drawn(arena, random, family, "[%c]");
    const char *second = drawn(arena, random, family, "[%c];[not(%c)]");
    const char *index = drawn(arena, random, family, families[family].positions ? "[%i]" : "[%c]");
    const char *pairs[][2] = {
        {step, drawn(arena, random, family, "%s")},
        {step, xpi_format(arena, "%s%s", step, first)},
        {step, xpi_format(arena, "*//%s", step)},
        {xpi_format(arena, "*%s", first), xpi_format(arena, "*%s", second)},
        {xpi_format(arena, "*%s%s", first, second), xpi_format(arena, "*%s", second)},
        {xpi_format(arena, "%s%s%s", step, first, second),
         xpi_format(arena, "%s%s%s", step, second, first)},
        {xpi_format(arena, "a%s", index), xpi_format(arena, "*%s", index)},
    };
    const char *const *pair = RANDOM_PICK(random, pairs);
    size_t side = random_below(random, 2);
    for (size_t i = 0; i < 2; i++)
        queries[i] = xpi_format(arena, "%s%s%s", before, pair[i ^ side], after);
}

test_case random_case(xpi_arena *arena, test_random *random, test_family family)
{
    static const size_t counts[] = {1, 2, 2, 3};
    const family_rules *rules = &families[family];
    const char *queries[MOST_TEST_QUERIES] = {0};
    bool are_patterns = family == FAMILY_PATTERNS;
    if (random_chance(random, rules->twins)) {
        draw_twins(arena, random, family, queries);
        xpi_ask ask = random_chance(random, 67) ? XPI_ASK_COVER : XPI_ASK_EQUIV;
        return parse_case(arena, ask, queries, NULL, are_patterns);
    }
    const char *start = are_patterns ? "" : drawn(arena, random, family, ";;/*/;/*/*/;//");
    size_t count = family < FAMILY_FILTERS ? 2 : RANDOM_PICK(random, counts);
    for (size_t i = 0; i < count; i++) {
        const char *path = random_query(arena, random, family);
        const char *end = family > FAMILY_SUBSET ? "" : drawn(arena, random, family, ";/*;/a");
        queries[i] = xpi_format(arena, "%s%s%s", start, path, end);
        if (rules->has_unions && random_chance(random, 15))
            queries[i] = xpi_format(arena, "%s | %s%s", queries[i], start,
                                    random_query(arena, random, family));
    }
    return parse_case(arena, XPI_ASK_INTERSECT, queries, NULL, are_patterns);
}
