/* An entry stylesheet with all that it imports and includes: its rules by mode and rank, and what
 * the checks find out about them. It lives only while that entry is at hand. */
#ifndef XPISECT_LINT_PROGRAM_H
#define XPISECT_LINT_PROGRAM_H
#include "analyzer/lint/run.h"

typedef struct lint_mode lint_mode;
typedef struct lint_use lint_use;
typedef struct lint_body lint_body;
typedef XPI_VECTOR(lint_use *) lint_uses;

/* One branch of a template, in one mode and at one import precedence. */
typedef struct {
    lint_branch *branch;
    lint_use *use;
    lint_mode *mode;
    double priority;
    uint32_t precedence;
    uint32_t lowest_import; /* the least precedence of what its module imports */
    uint32_t order;         /* among equals, the greater wins */
    uint32_t rank;          /* in its mode; the lesser wins */
    bool is_uncertain;
    uint8_t origins;             /* of the nodes that reach it; 0 if none does */
    const lint_finding *verdict; /* why it never fires */
    lint_finding *ambiguity;
} lint_rule;

typedef XPI_VECTOR(lint_rule *) lint_rules;

struct lint_use {
    lint_unit *unit;
    uint32_t precedence; /* its highest */
    bool is_uncertain;
    bool is_entry;   /* it may be called from outside */
    bool is_exposed; /* with any focus */
    lint_rules rules;
    lint_uses callers;
    const lint_use *overrider; /* of its name */
    /* What it does, itself or through the templates that it calls. */
    bool passes_to_next, passes_to_imports, reads_mode;
    lint_body *body;
    const lint_finding *unused; /* why nothing calls it */

    struct {
        bool is_live, is_called, is_queued, was_walked;
        lint_shape context;
        XPI_VECTOR(lint_mode *) modes; /* NULL among them stands for any */
    } flow;
};

typedef struct {
    xpi_node_test test;
    unsigned origins;
} lint_arrival;

typedef XPI_VECTOR(lint_arrival) lint_arrivals;

/* Rules of this precedence, for these kinds of node, may call xsl:apply-imports. */
typedef struct {
    uint32_t precedence;
    xpi_kinds kinds;
} lint_importer;

/* The rules of a mode for one local name, by rank. */
typedef struct {
    lint_rules rules;
    XPI_VECTOR(lint_importer) importers;
    lint_arrivals arrivals;
} lint_bucket;

typedef struct {
    const lint_use *use;
    const lint_instruction *apply;
    lint_shape shape;
} lint_site;

struct lint_mode {
    const char *name;
    lint_bucket all;
    lint_bucket wildcard; /* the rules that are not for particular names */
    xpi_map named;        /* the other buckets */
    xpi_map guarded;      /* rules by the rarest symbol that they require */
    lint_rules unguarded;
    xpi_map peers; /* see ambiguity.c */
    xpi_kinds from_document, from_element;
    lint_proof never_descends; /* by its built-in rule */
    bool fails_on_conflict;
    bool is_declared, is_entry;
    bool is_requested; /* as an entry, for any node of the source */
    bool is_exposed;   /* for any item */

    struct {
        bool is_entered, gets_others;
        unsigned origins;
        lint_arrivals descents; /* the parents that a built-in rule goes down from */
        XPI_VECTOR(lint_site) sites;
        bool has_more_sites;
    } flow;
};

typedef struct {
    lint_run *run;
    xpi_arena *arena;
    lint_module *entry;
    XPI_VECTOR(lint_module *) modules;
    lint_uses uses;
    XPI_VECTOR(lint_mode *) modes;
    xpi_map modes_by_name;
    xpi_map templates, globals; /* lint_uses by name, without those that are surely overridden */
    bool lacks_module;
    bool starts_anywhere; /* not only at a document node */
    bool is_open;         /* code that we do not see may invoke any template */
    bool seems_library;   /* nothing in it would run */
    bool is_too_large;    /* and so it has no rules */
    bool has_start;       /* a rule for the document node in the initial mode */
} lint_program;

/* ---- program.c ---- */

/* Sets `use` in each of its units, until xpi_lint_end_program(). */
lint_program *xpi_lint_begin_program(lint_run *run, xpi_arena *arena, lint_module *entry);
void xpi_lint_end_program(lint_program *program);
lint_mode *xpi_lint_mode(lint_program *program, const char *name);

/* ---- entry_points.c ---- */

/* Finds who calls whom, and where a transformation may start. */
void xpi_lint_connect(lint_program *program);
/* Whether `key` is what a user means by `written`: `local`, `prefix:local` or `Q{uri}local`. */
bool xpi_lint_key_fits(const char *key, const char *written);

/* ---- rule_index.c ---- */

void xpi_lint_index_rules(lint_program *program);
/* NULL if `arena` is NULL and there is none. */
lint_bucket *xpi_lint_bucket(xpi_arena *arena, lint_mode *mode, const char *local);
bool xpi_lint_is_wildcard(const lint_branch *branch);
/* It is surely there, can be modelled, and does not call xsl:next-match. */
bool xpi_lint_keeps_its_nodes(const lint_rule *rule);
/* The rules that outrank `rule`, keep the nodes that they match, and might help to cover those that
 * it shares with `partner`, which may be NULL. The best come first. */
lint_rules xpi_lint_blockers(xpi_arena *arena, const lint_program *program, const lint_rule *rule,
                             const lint_rule *partner, bool under_schema);

/* ---- flow.c ---- */

/* Follows the flow from the entry points, past what is dead by a proof of at most this strength. */
void xpi_lint_follow_flow(lint_program *program, lint_proof strength);

/* ---- Checks of rules: shadows.c, ambiguity.c, selection.c, reach.c ---- */

/* NULL if the branch may match something. */
lint_finding *xpi_lint_find_dead_pattern(lint_worker *worker, const xpi_expr *pattern,
                                         lint_place place, unsigned origins, xpi_version version);
void xpi_lint_check_shadows(lint_worker *worker, const lint_program *program, lint_use *use);
void xpi_lint_index_peers(lint_program *program);
void xpi_lint_check_ambiguity(lint_worker *worker, const lint_program *program, lint_use *use);
/* Asks whether the instructions that enter a rule's mode can select what it matches. */
void xpi_lint_check_selection(lint_worker *worker, const lint_program *program, lint_use *use);
void xpi_lint_check_descents(lint_worker *worker, lint_mode *mode);
lint_finding *xpi_lint_describe_unreached(xpi_arena *arena, const lint_program *program,
                                          const lint_rule *rule);
/* Gives a verdict to each rule and named template that the last flow did not reach. */
void xpi_lint_judge_reach(lint_program *program, lint_proof strength);
/* Counts the calls into modes that have no rule. */
void xpi_lint_check_modes(lint_program *program);

/* ---- verdicts.c ---- */

/* Checks one entry, and counts its verdicts in the units. */
void xpi_lint_check_program(lint_program *program);
/* After the last entry: adds what holds from every entry to the module's findings. */
void xpi_lint_conclude(lint_worker *worker, lint_module *module);
#endif
