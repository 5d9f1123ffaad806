#include "xpath/model/evaluator/regex.h"

#include "xpath/base/unicode.h"

enum {
    MAX_GROUP_DEPTH = 50,
    MAX_COUNT = 1000,
    NOT_ASCII = 0x80
};

/* The characters from `first` to `last`, or else those of an escape such as `\d`. */
typedef struct {
    uint32_t first, last;
    char escape;
} range;

typedef struct {
    enum {
        CLASS,
        AT_START,
        AT_END,
        SAVE,
        JUMP,
        FORK
    } kind;
    long offset, other; /* to the next instruction, and to the one that a FORK tries second */
    size_t slot;
    XPI_VECTOR(range) ranges;
    bool is_negated;
} instruction;

typedef XPI_VECTOR(instruction) code;

struct xpi_regex {
    code code;
    bool ignores_case;
};

typedef struct {
    code code;
    bool may_be_empty;
} piece;

typedef struct {
    xpi_evaluator *ev;
    const char *at;
    bool dot_takes_all;
    size_t groups;
    unsigned depth;
} compiler;

static uint32_t take_character(const char **text)
{
    uint32_t character = 0;
    size_t length = xpi_utf8_decode(*text, strnlen(*text, 4), &character);
    *text += length ? length : 1;
    return character;
}

static bool accept(compiler *c, char wanted)
{
    bool is_there = *c->at == wanted;
    c->at += is_there;
    return is_there;
}

static void emit(const compiler *c, code *out, instruction next)
{
    xpi_eval_charge(c->ev, 8);
    XPI_PUSH(c->ev->arena, out, next);
}

static void emit_all(const compiler *c, code *out, code more)
{
    for (size_t i = 0; i < more.count; i++)
        emit(c, out, more.items[i]);
}

static range parse_character(compiler *c, const char *forbidden)
{
    xpi_eval_support(c->ev, !strchr(forbidden, *c->at));
    if (!accept(c, '\\')) {
        uint32_t character = take_character(&c->at);
        return (range){character, character, 0};
    }
    char letter = *c->at++;
    xpi_eval_support(c->ev, letter && strchr("sSdDwWnrt\\|.?*+(){}-[]^$", letter));
    if (strchr("sSdDwW", letter))
        return (range){.escape = letter};
    uint32_t character = letter == 'n'   ? '\n'
                         : letter == 'r' ? '\r'
                         : letter == 't' ? '\t'
                                         : (uint32_t)letter;
    return (range){character, character, 0};
}

static void parse_class(compiler *c, instruction *class)
{
    class->is_negated = accept(c, '^');
    do {
        bool may_be_hyphen = !class->ranges.count || (*c->at && c->at[1] == ']');
        range next = parse_character(c, may_be_hyphen ? "[]" : "[]-");
        if (*c->at == '-' && c->at[1] != ']') {
            c->at++;
            range last = parse_character(c, "[]-");
            xpi_eval_support(c->ev, !next.escape && !last.escape && next.first <= last.first);
            next.last = last.first;
        }
        XPI_PUSH(c->ev->arena, &class->ranges, next);
    } while (!accept(c, ']'));
}

static piece parse_choice(compiler *c);

static piece parse_group(compiler *c)
{
    bool captures = !accept(c, '?');
    xpi_eval_support(c->ev, (captures || accept(c, ':')) && ++c->depth < MAX_GROUP_DEPTH);
    size_t group = captures ? ++c->groups : XPI_REGEX_GROUPS;
    piece inner = parse_choice(c);
    xpi_eval_support(c->ev, accept(c, ')'));
    c->depth--;
    if (group >= XPI_REGEX_GROUPS)
        return inner;
    piece whole = {.may_be_empty = inner.may_be_empty};
    emit(c, &whole.code, (instruction){SAVE, 1, .slot = 2 * group});
    emit_all(c, &whole.code, inner.code);
    emit(c, &whole.code, (instruction){SAVE, 1, .slot = 2 * group + 1});
    return whole;
}

static piece parse_atom(compiler *c)
{
    if (accept(c, '('))
        return parse_group(c);
    instruction only = {.kind = accept(c, '^')   ? AT_START
                                : accept(c, '$') ? AT_END
                                                 : CLASS,
                        .offset = 1};
    if (only.kind == CLASS && accept(c, '[')) {
        parse_class(c, &only);
    } else if (only.kind == CLASS && accept(c, '.')) {
        only.is_negated = true;
        for (const char *end = c->dot_takes_all ? "" : "\n\r"; *end; end++)
            XPI_PUSH(c->ev->arena, &only.ranges, (range){(uint32_t)*end, (uint32_t)*end, 0});
    } else if (only.kind == CLASS) {
        range character = parse_character(c, "?*+{}]");
        XPI_PUSH(c->ev->arena, &only.ranges, character);
    }
    piece atom = {.may_be_empty = only.kind != CLASS};
    emit(c, &atom.code, only);
    return atom;
}

static long parse_count(compiler *c)
{
    long count = 0;
    xpi_eval_support(c->ev, xpi_is_digit(*c->at));
    while (xpi_is_digit(*c->at) && count <= MAX_COUNT)
        count = 10 * count + (*c->at++ - '0');
    return count;
}

static piece parse_repeat(compiler *c)
{
    piece atom = parse_atom(c);
    if (!*c->at || !strchr("?*+{", *c->at))
        return atom;
    char sign = *c->at++;
    long least = sign == '{' ? parse_count(c) : sign == '+';
    long most = sign == '?' ? 1 : -1; /* for no bound */
    if (sign == '{') {
        most = !accept(c, ',') ? least : *c->at == '}' ? -1 : parse_count(c);
        xpi_eval_support(c->ev, accept(c, '}') && (most < 0 || least <= most));
    }
    xpi_eval_support(c->ev, !atom.may_be_empty || sign == '?');
    bool is_lazy = accept(c, '?');
    piece whole = {.may_be_empty = least == 0};
    long size = (long)atom.code.count + 1;
    for (long i = 0; i < (most < 0 ? least + 1 : most); i++) {
        long out = most < 0 ? size + 1 : size * (most - i);
        if (i >= least)
            emit(c, &whole.code,
                 (instruction){FORK, is_lazy ? out : 1, .other = is_lazy ? 1 : out});
        emit_all(c, &whole.code, atom.code);
    }
    if (most < 0)
        emit(c, &whole.code, (instruction){JUMP, .offset = -size});
    return whole;
}

static piece parse_branch(compiler *c)
{
    piece branch = {.may_be_empty = true};
    while (!strchr("|)", *c->at)) {
        piece next = parse_repeat(c);
        branch.may_be_empty &= next.may_be_empty;
        emit_all(c, &branch.code, next.code);
    }
    return branch;
}

static piece parse_choice(compiler *c)
{
    piece choice = parse_branch(c);
    while (accept(c, '|')) {
        piece other = parse_branch(c);
        piece both = {.may_be_empty = choice.may_be_empty || other.may_be_empty};
        emit(c, &both.code, (instruction){FORK, 1, .other = (long)choice.code.count + 2});
        emit_all(c, &both.code, choice.code);
        emit(c, &both.code, (instruction){JUMP, .offset = (long)other.code.count + 1});
        emit_all(c, &both.code, other.code);
        choice = both;
    }
    return choice;
}

const xpi_regex *xpi_regex_compile(xpi_evaluator *ev, const char *pattern, const char *flags)
{
    xpi_regex regex = {.ignores_case = strchr(flags, 'i')};
    /* Beyond ASCII, case depends on the version of Unicode. */
    xpi_eval_support(ev, !regex.ignores_case ||
                             xpi_utf8_count(pattern, strlen(pattern)) == strlen(pattern));
    compiler c = {.ev = ev, .at = pattern, .dot_takes_all = strchr(flags, 's')};
    regex.code = parse_choice(&c).code;
    xpi_eval_support(ev, !*c.at && !flags[strspn(flags, "is")]);
    return xpi_copy(ev->arena, &regex, sizeof regex);
}

static bool is_letter(uint32_t character)
{
    return (character | ' ') >= 'a' && (character | ' ') <= 'z';
}

static bool is_of_escape(xpi_evaluator *ev, char escape, uint32_t character)
{
    char kind = (char)(escape | ' ');
    xpi_eval_support(ev, kind == 's' || character < NOT_ASCII);
    char byte = character < NOT_ASCII ? (char)character : '?';
    /* `\w` is all but punctuation, separators and controls, so it has symbols, and not `_`. */
    bool is_member = kind == 's'
                         ? xpi_is_xml_space(byte)
                         : xpi_is_digit(byte) ||
                               (kind == 'w' && (is_letter(character) || strchr("$+<=>^`|~", byte)));
    return is_member == (kind == escape);
}

static bool is_in_class(xpi_evaluator *ev, const xpi_regex *regex, const instruction *class,
                        uint32_t character)
{
    xpi_eval_support(ev, !regex->ignores_case || character < NOT_ASCII);
    xpi_eval_charge(ev, class->ranges.count);
    uint32_t twin = regex->ignores_case && is_letter(character) ? character ^ ' ' : character;
    for (const range *at = class->ranges.items;
         at && at < class->ranges.items + class->ranges.count; at++)
        if (at->escape ? is_of_escape(ev, at->escape, character)
                       : (at->first <= character && character <= at->last) ||
                             (at->first <= twin && twin <= at->last))
            return !class->is_negated;
    return class->is_negated;
}

typedef struct {
    long next;
    const char *at;
    xpi_regex_match match;
} attempt;

bool xpi_regex_find(xpi_evaluator *ev, const xpi_regex *regex, const char *text, const char *from,
                    xpi_regex_match *match)
{
    XPI_VECTOR(attempt) pending = {0};
    attempt now = {0, from, {{from}}};
    while (now.next < (long)regex->code.count) {
        const instruction *step = &regex->code.items[now.next];
        xpi_eval_charge(ev, step->kind == FORK ? 50 : 1);
        if (step->kind == FORK)
            XPI_PUSH(ev->arena, &pending, (attempt){now.next + step->other, now.at, now.match});
        if (step->kind == SAVE)
            now.match.at[step->slot] = now.at;
        now.next += step->offset;
        if (step->kind == CLASS
                ? *now.at && is_in_class(ev, regex, step, take_character(&now.at))
                : (step->kind != AT_START || now.at == text) && (step->kind != AT_END || !*now.at))
            continue;
        if (pending.count) {
            now = pending.items[--pending.count];
            continue;
        }
        if (!*from)
            return false;
        take_character(&from);
        now = (attempt){0, from, {{from}}};
    }
    *match = now.match;
    match->at[1] = now.at;
    return true;
}
