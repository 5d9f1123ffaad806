/* A task is a move and a set of literals: find a branch that is reached by that move and makes them
 * true. Completing its first node gives a task for each further neighbour.
 *
 * - A task that succeeds may have requests of the node behind it. That node is completed again with
 *   them as wishes. If it cannot grant one, the task is set again, and told so.
 * - A task that fails gives a lemma: no node asks that much of such a neighbour.
 * - A task that asks all that an open task asks fails at once. If the open one has a branch at all,
 *   it has a smallest, with no other inside it. The depth of the open task is then a premise of the
 *   lemma, which is proved if that task fails, and withdrawn if it succeeds. */
#include "encodings/automata/search.h"

#include <stdlib.h>

enum {
    NO_TASK = UINT32_MAX >> 1,
    NOT_OPEN = UINT32_MAX >> 1,
    FRAMES_COMPARED = 64, /* further back, only a task that is the very same is noticed */
    LONGEST_INSERTION_SORT = 32,
    WORK_PER_TASK = 20,
    BYTES_PER_TASK = 512, /* with its key, frame and branch, and the vectors that they outgrew */
    MOST_BYTES = 256 << 20
};

typedef struct {
    const xpi_modal *literals; /* sorted */
    uint32_t count;
    xpi_move move;
    uint64_t signature;
    const xpi_branch *solution;
    uint32_t depth; /* of its frame, or NOT_OPEN */
} task;

typedef XPI_VECTOR(xpi_move) moves;

typedef struct {
    uint32_t task;
    size_t provisional_count; /* of the trail, when it opened */
    bool is_premise;
    /* As literals of this node, with the move to the neighbour that made each. */
    xpi_modals wishes;
    moves wishers;

    /* The latest completion, if it still stands. */
    bool is_complete;
    xpi_kind kind;
    xpi_modals needed;
    uint32_t next_tasks[XPI_MOVES];
    xpi_move next_move; /* the tasks before it have solutions, whose requests are granted */
} frame;

typedef struct {
    xpi_arena *arena;
    xpi_modal_store *store;
    xpi_data_model *model;
    xpi_node_solver *solver;
    xpi_trail *trail;
    xpi_map task_index;
    XPI_VECTOR(task) tasks;
    XPI_VECTOR(frame) frames; /* those past `depth` are kept for their memory */
    uint32_t depth;
    xpi_modals scratch;
    xpi_search_result result;
} searcher;

static int compare_literals(const void *first, const void *second)
{
    xpi_modal a = *(const xpi_modal *)first, b = *(const xpi_modal *)second;
    return (a > b) - (a < b);
}

static void sort_literals(xpi_modal *literals, size_t count)
{
    if (count > LONGEST_INSERTION_SORT) {
        qsort(literals, count, sizeof *literals, compare_literals);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        xpi_modal literal = literals[i];
        size_t place = i;
        for (; place > 0 && literals[place - 1] > literal; place--)
            literals[place] = literals[place - 1];
        literals[place] = literal;
    }
}

/* `scratch` holds the move, and then the literals. */
static uint32_t intern_task(searcher *self)
{
    xpi_modal *key = self->scratch.items;
    size_t count = self->scratch.count - 1;
    sort_literals(key + 1, count);
    self->trail->work += WORK_PER_TASK + 2 * (int64_t)count;
    size_t index = xpi_map_intern(self->arena, &self->task_index, key, (count + 1) * sizeof *key);
    if (index < self->tasks.count)
        return (uint32_t)index;
    const void *kept = self->task_index.entries.items[index].key;
    task made = {(const xpi_modal *)kept + 1, (uint32_t)count, key[0], 0, NULL, NOT_OPEN};
    for (size_t i = 0; i < count; i++)
        made.signature |= UINT64_C(1) << (made.literals[i] * 0x9e3779b1U >> 26);
    XPI_PUSH(self->arena, &self->tasks, made);
    self->trail->bytes_kept += BYTES_PER_TASK + count * sizeof *key;
    return (uint32_t)index;
}

static frame *top_frame(const searcher *self)
{
    return &self->frames.items[self->depth - 1];
}

static task *task_of(const searcher *self, const frame *at)
{
    return &self->tasks.items[at->task];
}

static void open_task(searcher *self, uint32_t index)
{
    if (self->depth == self->frames.count)
        XPI_PUSH(self->arena, &self->frames, (frame){0});
    self->tasks.items[index].depth = self->depth++;
    frame *opened = top_frame(self);
    opened->task = index;
    opened->provisional_count = self->trail->provisional.count;
    opened->is_premise = opened->is_complete = false;
    opened->wishes.count = opened->wishers.count = 0;
}

static void close_task(searcher *self)
{
    task_of(self, top_frame(self))->depth = NOT_OPEN;
    self->depth--;
}

/* What an AT says of the neighbour that it looks at. A global atom says the same everywhere. */
static xpi_modal across(const xpi_modal_store *store, xpi_modal literal)
{
    const xpi_modal_term *term = xpi_modal_term_of(store, literal);
    return term->is_global ? literal : term->operand ^ (literal & 1);
}

static uint32_t task_beyond(searcher *self, const frame *at, xpi_move move)
{
    self->scratch.count = 0;
    XPI_PUSH(self->arena, &self->scratch, move);
    for (size_t i = 0; i < at->needed.count; i++) {
        const xpi_modal_term *term = xpi_modal_term_of(self->store, at->needed.items[i]);
        if (term->form == XPI_MODAL_AT && term->which == move)
            XPI_PUSH(self->arena, &self->scratch, across(self->store, at->needed.items[i]));
    }
    for (size_t i = 0; i < at->wishes.count; i++) {
        xpi_modal refusal = xpi_modal_not(at->wishes.items[i]);
        if (at->wishers.items[i] == move && xpi_trail_is_true(self->trail, refusal))
            XPI_PUSH(self->arena, &self->scratch,
                     xpi_modal_at(self->store, xpi_move_back(move), refusal));
    }
    return intern_task(self);
}

static xpi_modal *keep_literals(searcher *self, size_t count)
{
    self->trail->bytes_kept += count * sizeof(xpi_modal);
    return xpi_alloc_raw(self->arena, count * sizeof(xpi_modal));
}

static void keep_completion(searcher *self, frame *at)
{
    at->is_complete = true;
    at->kind = self->solver->kind;
    at->next_move = 0;
    const xpi_modals *needed = &self->solver->needed;
    if (needed->count > at->needed.capacity) {
        at->needed.capacity = needed->count + needed->count / 4;
        at->needed.items = keep_literals(self, at->needed.capacity);
    }
    at->needed.count = needed->count;
    memcpy(at->needed.items, needed->items, needed->count * sizeof *needed->items);
    for (xpi_move move = 0; move < XPI_MOVES; move++) {
        bool leads_on = xpi_move_back(move) != task_of(self, at)->move &&
                        xpi_trail_is_true(self->trail, xpi_modal_has(move));
        at->next_tasks[move] = leads_on ? task_beyond(self, at, move) : NO_TASK;
    }
}

/* No branch that the move reaches makes all these literals true. */
static void add_lemma(searcher *self, xpi_move move, const xpi_modal *literals, size_t count,
                      uint32_t premise)
{
    xpi_modals *clause = &self->scratch;
    clause->count = 0;
    for (size_t i = 0; i < count; i++) {
        xpi_modal here = xpi_looks_back(self->store, move, literals[i])
                             ? across(self->store, literals[i])
                             : xpi_modal_at(self->store, move, literals[i]);
        XPI_PUSH(self->arena, clause, xpi_modal_not(here));
    }
    XPI_PUSH(self->arena, clause, xpi_modal_not(xpi_modal_has(move)));
    if (premise != XPI_NO_PREMISE)
        XPI_PUSH(self->arena, clause, xpi_modal_not(xpi_modal_outward(move)));
    xpi_trail_add_clause(self->trail, clause->items, clause->count, premise);
    self->result.lemmas++;

    /* The neighbour will now be another, with other wishes. */
    frame *at = top_frame(self);
    size_t kept = 0;
    for (size_t i = 0; i < at->wishes.count; i++) {
        at->wishes.items[kept] = at->wishes.items[i];
        at->wishers.items[kept] = at->wishers.items[i];
        kept += at->wishers.items[i] != move;
    }
    at->wishes.count = at->wishers.count = kept;
    at->is_complete = false;
}

static bool task_has(const task *of, xpi_modal literal)
{
    return bsearch(&literal, of->literals, of->count, sizeof literal, compare_literals) != NULL;
}

static void fail(searcher *self)
{
    const frame *at = top_frame(self);
    const task *failed = task_of(self, at);
    uint32_t own = self->depth - 1;
    uint32_t premise = self->solver->premise < own ? self->solver->premise : XPI_NO_PREMISE;
    if (at->is_premise)
        xpi_trail_discharge(self->trail, at->provisional_count, own, premise);
    close_task(self);
    if (!self->depth) {
        self->result.verdict = XPI_REFUTED;
        return;
    }
    xpi_modals *core = &self->solver->core;
    size_t kept = 0;
    for (size_t i = 0; i < core->count; i++)
        if (task_has(failed, core->items[i]))
            core->items[kept++] = core->items[i];
    add_lemma(self, failed->move, core->items, kept, premise);
}

static bool is_trait(const xpi_modal_store *store, xpi_modal literal)
{
    const xpi_modal_term *term = xpi_modal_term_of(store, literal);
    return term->form == XPI_MODAL_LABEL || term->form == XPI_MODAL_ATOM ||
           literal == XPI_MODAL_MARK;
}

static void succeed(searcher *self)
{
    const frame *at = top_frame(self);
    task *solved = task_of(self, at);
    xpi_branch *branch = XPI_NEW(self->arena, xpi_branch);
    branch->kind = at->kind;
    for (xpi_move move = 0; move < XPI_MOVES; move++)
        if (at->next_tasks[move] != NO_TASK)
            branch->beyond[move] = self->tasks.items[at->next_tasks[move]].solution;
    xpi_modal *room = keep_literals(self, at->needed.count);
    xpi_modal *requests = room + at->needed.count;
    for (size_t i = 0; i < at->needed.count; i++) {
        xpi_modal literal = at->needed.items[i];
        if (xpi_looks_back(self->store, solved->move, literal)) {
            *--requests = literal;
            branch->request_count++;
        } else if (is_trait(self->store, literal)) {
            room[branch->trait_count++] = literal;
        }
    }
    branch->traits = room;
    branch->requests = requests;
    solved->solution = branch;
    if (at->is_premise)
        xpi_trail_withdraw(self->trail, at->provisional_count);
    close_task(self);
    if (!self->depth) {
        self->result.verdict = XPI_MODEL;
        self->result.origin = branch;
    }
}

static bool asks_all_of(const task *larger, const task *smaller)
{
    if (larger->move != smaller->move || smaller->signature & ~larger->signature)
        return false;
    uint32_t matched = 0;
    for (uint32_t i = 0; i < larger->count && matched < smaller->count; i++)
        matched += larger->literals[i] == smaller->literals[matched];
    return matched == smaller->count;
}

static uint32_t depth_of_repeat(const searcher *self, const task *next)
{
    uint32_t compared = self->depth < FRAMES_COMPARED ? self->depth : FRAMES_COMPARED;
    self->trail->work += compared / 4;
    for (uint32_t depth = self->depth; depth-- > self->depth - compared;)
        if (asks_all_of(next, task_of(self, &self->frames.items[depth])))
            return depth;
    return next->depth;
}

static void set_seen(xpi_trail *trail, const xpi_modals *literals, bool is_seen)
{
    for (size_t i = 0; i < literals->count; i++)
        trail->literals[literals->items[i]].is_seen = is_seen;
}

/* Returns false, and wishes for them, if some requests are not yet granted. */
static bool grants_requests(searcher *self, frame *at, const xpi_branch *branch)
{
    if (!branch->request_count)
        return true;
    size_t old_count = at->wishes.count;
    set_seen(self->trail, &at->needed, true);
    for (uint32_t i = 0; i < branch->request_count; i++) {
        xpi_modal wish = across(self->store, branch->requests[i]);
        if (self->trail->literals[wish].is_seen)
            continue;
        XPI_PUSH(self->arena, &at->wishes, wish);
        XPI_PUSH(self->arena, &at->wishers, at->next_move);
    }
    set_seen(self->trail, &at->needed, false);
    return at->wishes.count == old_count;
}

/* Under a schema, a task is first tried with the problem's own formulas alone. If that fails, one
 * lemma does what would take one for each state of each content model. */
static uint32_t task_to_try(searcher *self, uint32_t index)
{
    const task *whole = &self->tasks.items[index];
    self->scratch.count = 0;
    XPI_PUSH(self->arena, &self->scratch, whole->move);
    for (uint32_t i = 0; i < whole->count; i++)
        if (!xpi_grammar_is_particular(self->model->grammar, whole->literals[i]))
            XPI_PUSH(self->arena, &self->scratch, whole->literals[i]);
    if (self->scratch.count == 1 || self->scratch.count == whole->count + 1)
        return index;
    uint32_t relaxed = intern_task(self);
    return self->tasks.items[relaxed].solution ? index : relaxed;
}

static void attend_to_neighbours(searcher *self, frame *at)
{
    for (; at->next_move < XPI_MOVES; at->next_move++) {
        uint32_t index = at->next_tasks[at->next_move];
        if (index == NO_TASK)
            continue;
        const task *next = &self->tasks.items[index];
        if (next->solution && grants_requests(self, at, next->solution))
            continue;
        if (next->solution) {
            at->is_complete = false;
            return;
        }
        if (self->model->grammar)
            index = task_to_try(self, index);
        uint32_t depth = depth_of_repeat(self, &self->tasks.items[index]);
        if (depth == NOT_OPEN) {
            open_task(self, index);
            return;
        }
        frame *earlier = &self->frames.items[depth];
        const task *repeated = task_of(self, earlier);
        earlier->is_premise = true;
        add_lemma(self, repeated->move, repeated->literals, repeated->count, depth);
        return;
    }
    succeed(self);
}

static void complete(searcher *self, frame *at, xpi_budget *budget)
{
    const task *current = task_of(self, at);
    xpi_node_request request = {current->move, current->literals, current->count, at->wishes.items,
                                at->wishes.count};
    self->result.completions++;
    switch (xpi_node_complete(self->solver, &request, budget)) {
    case XPI_NODE_STOPPED:
        self->result.verdict = XPI_OUT_OF_BUDGET;
        break;
    case XPI_NODE_COMPLETE:
        if (xpi_data_model_admits(self->model))
            keep_completion(self, at);
        break;
    case XPI_NODE_IMPOSSIBLE:
        fail(self);
        break;
    }
}

xpi_search_result xpi_search(xpi_data_model *model, xpi_modal formula, xpi_budget *budget)
{
    xpi_trail *trail = &model->solver->trail;
    searcher self = {.arena = trail->store->arena,
                     .store = trail->store,
                     .model = model,
                     .solver = model->solver,
                     .trail = trail,
                     .result.verdict = XPI_NOT_MINE};
    XPI_PUSH(self.arena, &self.scratch, XPI_NO_MOVE);
    XPI_PUSH(self.arena, &self.scratch, formula);
    open_task(&self, intern_task(&self));
    while (self.result.verdict == XPI_NOT_MINE) {
        frame *at = top_frame(&self);
        if (trail->bytes_kept > MOST_BYTES)
            self.result.verdict = XPI_OUT_OF_BUDGET;
        else if (at->is_complete)
            attend_to_neighbours(&self, at);
        else
            complete(&self, at, budget);
    }
    return self.result;
}
