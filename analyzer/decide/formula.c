/* Questions that are given as a conjunction of atoms. */
#include "analyzer/decide/pipeline.h"
#include "xpath/base/map.h"
#include "xpath/formula/atoms.h"
#include "xpath/formula/conjunctive_print.h"

typedef struct {
    xpi_atom_list list;
    xpi_run blank; /* what all runs have in common */
    bool *is_dropped;
    bool is_minimal;
} asker;

static const char *unused_label(xpi_arena *arena, const xpi_atom_list *list)
{
    xpi_map labels = {0};
    for (size_t i = 0; i < list->atoms.count; i++) {
        const xpi_constraint *constraint = &list->atoms.items[i].constraint;
        if (constraint->kind == XPI_IS_TEST)
            xpi_map_put(arena, &labels, constraint->test.name.local, &labels);
    }
    const char *label = "node";
    for (unsigned i = 2; xpi_map_get(&labels, label); i++)
        label = xpi_format(arena, "node%u", i);
    return label;
}

static xpi_judgement replay(xpi_run *run, xpi_outcome *outcome)
{
    const asker *self = run->data;
    xpi_node *root = outcome->model.root;
    const char *label = unused_label(run->arena, &self->list);
    for (xpi_node *node = root->first_child; node; node = xpi_node_following(node, root)) {
        if (node->kind != XPI_KIND_ELEMENT)
            return XPI_MODEL_REJECTED;
        node->name = (xpi_name){.uri = "", .local = node->name.local ? node->name.local : label};
    }
    xpi_tree_number(root);
    run->options.nodes[0] = root;
    return xpi_atoms_hold(&self->list, run->options.nodes) ? XPI_MODEL_ACCEPTED
                                                           : XPI_MODEL_REJECTED;
}

static xpi_judgement believe(xpi_run *run, xpi_outcome *outcome)
{
    (void)run;
    (void)outcome;
    return XPI_MODEL_ACCEPTED;
}

static xpi_outcome solve_kept(const asker *self, bool wants_reason)
{
    xpi_run run = self->blank;
    run.formula = xpi_atoms_formula(run.arena, &self->list, self->is_dropped);
    run.options.wants_reason = wants_reason;
    run.judge = believe;
    return xpi_run_engines(&run);
}

/* Drops as many of the atoms as the proof survives: all at once, or else half by half. */
static void drop_atoms(asker *self, size_t first, size_t count)
{
    enum {
        WORK_PER_ATOM = 5
    };
    if (!xpi_budget_spend(self->blank.budget, WORK_PER_ATOM * (int64_t)self->list.atoms.count)) {
        self->is_minimal = false;
        return;
    }
    memset(self->is_dropped + first, true, count);
    xpi_arena_mark mark = xpi_arena_save(self->blank.arena);
    xpi_verdict verdict = solve_kept(self, false).verdict;
    xpi_arena_rewind(self->blank.arena, mark);
    if (verdict == XPI_REFUTED)
        return;
    memset(self->is_dropped + first, false, count);
    if (count == 1) {
        self->is_minimal &= verdict == XPI_MODEL;
        return;
    }
    drop_atoms(self, first, count / 2);
    drop_atoms(self, first + count / 2, count - count / 2);
}

static xpi_core find_core(asker *self)
{
    xpi_arena *arena = self->blank.arena;
    size_t count = self->list.atoms.count;
    self->is_dropped = XPI_NEW_ARRAY(arena, bool, count);
    self->is_minimal = true;
    drop_atoms(self, 0, count);
    xpi_outcome last = solve_kept(self, true);
    xpi_core core = {.is_minimal = self->is_minimal,
                     .message = last.verdict == XPI_REFUTED && last.reason
                                    ? last.reason
                                    : "no tree satisfies the marked atoms"};
    for (size_t i = 0; i < count; i++)
        if (!self->is_dropped[i])
            XPI_PUSH(arena, &core.parts, (xpi_core_part){.span = self->list.atoms.items[i].span});
    return core;
}

static xpi_witness witness_of(xpi_arena *arena, const xpi_atom_list *list, xpi_node **nodes)
{
    xpi_witness witness = {.root = nodes[0]};
    for (size_t v = 1; v < list->names.count; v++) {
        xpi_variable_value variable = {.name = {.uri = "", .local = list->names.items[v]}};
        XPI_PUSH(arena, &variable.value, (xpi_item){.type = XPI_VALUE_NODE, .node = nodes[v]});
        XPI_PUSH(arena, &witness.variables, variable);
    }
    return witness;
}

bool xpi_decide_formula(xpi_decider *decider, xpi_arena *arena, const char *text, size_t length,
                        const xpi_effort *effort, xpi_answer *answer, xpi_error *error)
{
    asker self = {0};
    if (!xpi_parse_atoms(arena, text, length, &self.list, error))
        return false;
    xpi_budget budget = xpi_budget_for(effort);
    xpi_buffer trace = {.arena = xpi_arena_child(arena)};
    self.blank = (xpi_run){.decider = decider,
                           .arena = arena,
                           .budget = &budget,
                           .only = effort->engine,
                           .options.names = self.list.names.items,
                           .data = &self};
    xpi_run run = self.blank;
    run.formula = xpi_atoms_formula(arena, &self.list, NULL);
    run.options.nodes = XPI_NEW_ARRAY(arena, xpi_node *, self.list.names.count);
    run.options.wants_small_model = true;
    run.options.trace = effort->explains ? &trace : NULL;
    run.judge = replay;
    if (effort->explains)
        xpi_conjunctive_print(&trace, run.formula, self.list.names.items);
    xpi_outcome outcome = xpi_run_engines(&run);

    *answer = (xpi_answer){.engine = run.engine,
                           .is_exact = true,
                           .explanation = effort->explains ? xpi_buffer_text(&trace) : NULL};
    if (outcome.verdict == XPI_MODEL) {
        answer->found = XPI_FOUND_WITNESS;
        answer->witness = witness_of(arena, &self.list, run.options.nodes);
    } else if (outcome.verdict == XPI_REFUTED) {
        answer->found = XPI_FOUND_NONE;
        if (!effort->skips_core)
            answer->core = find_core(&self);
    } else {
        answer->ran_out = outcome.verdict == XPI_OUT_OF_BUDGET;
        answer->reason = answer->ran_out
                             ? xpi_ran_out_words(&budget)
                             : xpi_format(arena, "outside the fragment of the engine %s%s%s",
                                          xpi_engine_name(run.engine), outcome.reason ? ": " : "",
                                          outcome.reason ? outcome.reason : "");
    }
    return true;
}
