/* Choices are made only for the disjunctions that are needed: first for those that must be reached
 * in the end, trying to reach them here, and then for the rest. Neighbours come last, and only
 * where they cannot be avoided, which keeps models small. */
#include "encodings/automata/node.h"

enum {
    NO_CHOICE = XPI_MODAL_TRUE,
    LOOKAHEAD_DEPTH = 4,
    LOOKAHEAD_WIDTH = 8,
    WORK_PER_NODE = 30
};

typedef enum {
    DOOMED = -1,
    UNCERTAIN = 0,
    FREE = 1
} prospect;

static void need(xpi_node_solver *solver, xpi_modal literal)
{
    xpi_literal_state *state = &solver->trail.literals[literal];
    if (state->is_needed)
        return;
    state->is_needed = true;
    XPI_PUSH(solver->trail.store->arena, &solver->needed, literal);
}

static void restore(xpi_node_solver *solver, xpi_node_cursor cursor)
{
    while (solver->needed.count > cursor.needed)
        solver->trail.literals[solver->needed.items[--solver->needed.count]].is_needed = false;
    solver->cursor = cursor;
}

static prospect look_ahead(xpi_trail *trail, xpi_modal literal, unsigned depth);

static prospect look_at_term(xpi_trail *trail, const xpi_modal_term *term, unsigned depth)
{
    if (term->form == XPI_MODAL_LABEL)
        return xpi_trail_is_true(trail, trail->labels[term->which]) ? DOOMED : UNCERTAIN;
    if (term->form == XPI_MODAL_TYPES) {
        size_t words = trail->store->type_words;
        const uint64_t *possible = xpi_domain_types(&trail->domains[term->which], trail->store);
        trail->work++;
        if (!xpi_types_meet(possible, term->types, words))
            return DOOMED;
        return xpi_types_within(possible, term->types, words) ? FREE : UNCERTAIN;
    }
    if (term->form != XPI_MODAL_AND || !depth || term->part_count > LOOKAHEAD_WIDTH)
        return UNCERTAIN;
    trail->work++;
    prospect worst = FREE;
    for (uint32_t i = 0; i < term->part_count && worst != DOOMED; i++) {
        prospect part = look_ahead(trail, term->parts[i], depth - 1);
        worst = part < worst ? part : worst;
    }
    return worst;
}

/* Stands in for propagation from the parts of a formula to the whole. It only guides choices. */
static prospect look_ahead(xpi_trail *trail, xpi_modal literal, unsigned depth)
{
    if (!xpi_trail_is_open(trail, literal))
        return xpi_trail_is_true(trail, literal) ? FREE : DOOMED;
    xpi_modal rule = trail->literals[literal].rule;
    if (rule != XPI_MODAL_TRUE && depth && look_ahead(trail, rule, depth - 1) == DOOMED)
        return DOOMED;
    prospect result = look_at_term(trail, xpi_modal_term_of(trail->store, literal), depth);
    return xpi_modal_is_negated(literal) ? -result : result;
}

/* Needs a true part of the disjunction, or returns one to try. */
static xpi_modal justify(xpi_node_solver *solver, const xpi_modal_term *term)
{
    xpi_trail *trail = &solver->trail;
    trail->work += 1 + term->part_count / 4;
    for (uint32_t i = 0; i < term->part_count; i++) {
        if (xpi_trail_is_false(trail, term->parts[i])) {
            need(solver, xpi_modal_not(term->parts[i]));
            return NO_CHOICE;
        }
    }
    if (term->is_step)
        return NO_CHOICE; /* left until it is known whether the neighbour exists */
    xpi_modal best = NO_CHOICE;
    prospect best_prospect = DOOMED;
    for (uint32_t i = 0; i < term->part_count && best_prospect != FREE; i++) {
        xpi_modal part = xpi_modal_not(term->parts[i]);
        if (xpi_trail_is_false(trail, part))
            continue;
        prospect outlook = look_ahead(trail, part, LOOKAHEAD_DEPTH);
        if (best == NO_CHOICE || outlook > best_prospect) {
            best = part;
            best_prospect = outlook;
        }
    }
    return best;
}

/* Advice is taken as soon as it can be, even if a later part is already true. */
static xpi_modal follow_advice(xpi_trail *trail, const xpi_modal_term *term)
{
    for (uint32_t i = 0; i < term->part_count; i++) {
        xpi_modal part = xpi_modal_not(term->parts[i]);
        if (look_ahead(trail, part, 0) != DOOMED)
            return xpi_trail_is_open(trail, part) ? part : NO_CHOICE;
    }
    return NO_CHOICE;
}

static void expand(xpi_node_solver *solver)
{
    while (solver->cursor.expanded < solver->needed.count) {
        xpi_modal literal = solver->needed.items[solver->cursor.expanded++];
        const xpi_modal_term *term = xpi_modal_term_of(solver->trail.store, literal);
        if (!xpi_modal_is_negated(literal))
            for (uint32_t i = 0; i < term->part_count; i++)
                need(solver, term->parts[i]);
        if (solver->trail.literals[literal].rule != XPI_MODAL_TRUE)
            need(solver, solver->trail.literals[literal].rule);
    }
}

static xpi_modal choose_for_disjunctions(xpi_node_solver *solver)
{
    uint32_t *settled = solver->cursor.settled;
    xpi_urgency highest =
        solver->trail.store->type_words ? XPI_URGENCY_ADVICE : XPI_URGENCY_RECURSIVE;
    for (expand(solver); settled[XPI_URGENCY_NONE] < solver->needed.count; expand(solver)) {
        xpi_urgency urgency = highest;
        while (settled[urgency] == solver->needed.count)
            urgency--;
        xpi_modal literal = solver->needed.items[settled[urgency]];
        const xpi_modal_term *term = xpi_modal_term_of(solver->trail.store, literal);
        if (xpi_modal_is_negated(literal) && term->form == XPI_MODAL_AND &&
            term->urgency == urgency) {
            xpi_modal choice = urgency == XPI_URGENCY_ADVICE ? follow_advice(&solver->trail, term)
                                                             : justify(solver, term);
            if (choice != NO_CHOICE)
                return choice;
        }
        settled[urgency]++;
    }
    return NO_CHOICE;
}

static xpi_modal choose_kind(xpi_node_solver *solver)
{
    static const xpi_kind kinds[] = {XPI_KIND_ELEMENT,   XPI_KIND_COMMENT, XPI_KIND_TEXT,
                                     XPI_KIND_ATTRIBUTE, XPI_KIND_PI,      XPI_KIND_DOCUMENT};
    for (size_t i = 0; i < XPI_COUNT_OF(kinds); i++) {
        xpi_modal kind = xpi_modal_kind(kinds[i]);
        if (xpi_trail_is_open(&solver->trail, kind))
            return kind;
        if (xpi_trail_is_true(&solver->trail, kind)) {
            solver->kind = kinds[i];
            need(solver, kind);
            break;
        }
    }
    return NO_CHOICE;
}

static xpi_modal choose_neighbour(const xpi_trail *trail)
{
    for (xpi_move move = XPI_MOVES; move-- > 0;)
        if (xpi_trail_is_open(trail, xpi_modal_has(move)))
            return xpi_modal_not(xpi_modal_has(move));
    return NO_CHOICE;
}

static xpi_modal next_choice(xpi_node_solver *solver, const xpi_node_request *request)
{
    for (; solver->cursor.wished < request->wish_count; solver->cursor.wished++) {
        xpi_modal wish = request->wishes[solver->cursor.wished];
        if (xpi_trail_is_open(&solver->trail, wish))
            return wish;
        if (xpi_trail_is_true(&solver->trail, wish))
            need(solver, wish);
    }
    xpi_modal choice = choose_for_disjunctions(solver);
    if (choice == NO_CHOICE && solver->last_resort != XPI_MODAL_TRUE) {
        need(solver, solver->last_resort);
        choice = choose_for_disjunctions(solver);
    }
    if (choice == NO_CHOICE)
        choice = choose_neighbour(&solver->trail);
    if (choice == NO_CHOICE)
        choice = choose_kind(solver);
    return choice == NO_CHOICE ? choose_for_disjunctions(solver) : choice;
}

/* Needs what is asked of the neighbours that turned out to exist. */
static void settle_steps(xpi_node_solver *solver)
{
    for (size_t i = 0; i < solver->needed.count; i++) {
        xpi_modal literal = solver->needed.items[i];
        const xpi_modal_term *term = xpi_modal_term_of(solver->trail.store, literal);
        if (term->is_step && xpi_modal_is_negated(literal) &&
            xpi_trail_is_true(&solver->trail, term->parts[0]))
            need(solver, xpi_modal_not(term->parts[1]));
    }
    solver->trail.work += (int64_t)solver->needed.count;
}

static bool assume(xpi_node_solver *solver, const xpi_node_request *request)
{
    xpi_trail *trail = &solver->trail;
    restore(solver, (xpi_node_cursor){0});
    solver->saved.count = 0;
    xpi_trail_open_level(trail);
    for (xpi_move move = 0; move < XPI_MOVES; move++) {
        bool is_back = xpi_move_back(move) == request->arrival;
        if (!xpi_trail_choose(trail, xpi_modal_outward(move) ^ is_back) ||
            (is_back && !xpi_trail_choose(trail, xpi_modal_has(move))))
            return false;
    }
    for (size_t i = 0; i < request->demand_count; i++) {
        xpi_modal demand = request->demands[i];
        if (!xpi_trail_choose(trail, demand))
            return false;
        if (!xpi_looks_back(trail->store, request->arrival, demand))
            need(solver, demand);
    }
    need(solver, solver->always);
    return true;
}

static void decide(xpi_node_solver *solver, xpi_modal choice)
{
    solver->cursor.needed = (uint32_t)solver->needed.count;
    XPI_PUSH(solver->trail.store->arena, &solver->saved, solver->cursor);
    xpi_trail_open_level(&solver->trail);
    xpi_trail_choose(&solver->trail, choice);
}

static void recover(xpi_node_solver *solver)
{
    xpi_trail_learn(&solver->trail);
    if (solver->trail.level == 0)
        return;
    solver->saved.count = solver->trail.level - 1;
    restore(solver, solver->saved.items[solver->saved.count]);
}

static bool pay(xpi_trail *trail, xpi_budget *budget)
{
    int64_t work = trail->work;
    trail->work = 0;
    return xpi_budget_spend(budget, work);
}

xpi_node_result xpi_node_complete(xpi_node_solver *solver, const xpi_node_request *request,
                                  xpi_budget *budget)
{
    xpi_trail *trail = &solver->trail;
    xpi_trail_grow(trail);
    xpi_trail_backtrack(trail, 0);
    trail->work += WORK_PER_NODE;
    while (pay(trail, budget)) {
        bool is_consistent = !trail->is_contradictory && xpi_trail_propagate(trail);
        if (is_consistent && trail->level == 0)
            is_consistent = assume(solver, request) && xpi_trail_propagate(trail);
        if (is_consistent) {
            xpi_modal choice = next_choice(solver, request);
            if (choice == NO_CHOICE) {
                settle_steps(solver);
                return XPI_NODE_COMPLETE;
            }
            decide(solver, choice);
        } else if (trail->level > 1) {
            recover(solver);
        } else {
            solver->core.count = 0;
            solver->premise =
                trail->level ? xpi_trail_explain(trail, &solver->core) : XPI_NO_PREMISE;
            return XPI_NODE_IMPOSSIBLE;
        }
    }
    return XPI_NODE_STOPPED;
}
