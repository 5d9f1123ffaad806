#include "encodings/order/difference.h"

#include "xpath/base/map.h"

#include <limits.h>
#include <stdlib.h>

/* Prices, in units of a budget. */
enum {
    WORK_PER_CHECK = 20000,
    WORK_PER_LITERAL = 200,
    WORK_PER_RLIMIT = 50
};

/* Z3's solvers for difference logic. The dense one propagates bounds, and so searches far less, but
 * it keeps a matrix of all the integers. */
enum {
    SPARSE_SOLVER = 1,
    DENSE_SOLVER = 3,
    MOST_DENSE_INTEGERS = 400
};

struct xpi_difference {
    xpi_arena *arena;
    xpi_z3 *owner;
    const xpi_z3_library *z3;
    Z3_context context;
    /* What needs releasing. Every term is held by `terms`. */
    Z3_ast_vector terms, core;
    Z3_solver solver;
    Z3_params params;
    Z3_model model;

    Z3_sort boolean_sort;
    Z3_ast zero, *integers;
    XPI_VECTOR(Z3_ast) atoms; /* indexed by Boolean variable */
    XPI_VECTOR(Z3_ast) operands;
    xpi_map comparisons; /* the value of a pair of integers is its literal */
    int symbol_count;
    int64_t building_work;
};

void xpi_z3_start(xpi_z3 *z3, xpi_arena *arena)
{
    Z3_config config = z3->library.mk_config();
    if (!config)
        xpi_arena_exhausted(arena);
    z3->context = z3->library.mk_context_rc(config);
    z3->library.del_config(config);
    if (!z3->context)
        xpi_arena_exhausted(arena);
    /* The default handler prints and exits. */
    z3->library.set_error_handler(z3->context, NULL);
}

void xpi_z3_stop(xpi_z3 *z3)
{
    if (z3->context)
        z3->library.del_context(z3->context);
    z3->context = NULL;
}

static void check_last_call(const xpi_difference *self)
{
    if (self->z3->get_error_code(self->context) != Z3_OK)
        xpi_arena_exhausted(self->arena);
}

static Z3_ast keep(const xpi_difference *self, Z3_ast term)
{
    check_last_call(self);
    self->z3->ast_vector_push(self->context, self->terms, term);
    check_last_call(self);
    return term;
}

static Z3_sort keep_sort(const xpi_difference *self, Z3_sort sort)
{
    check_last_call(self);
    keep(self, self->z3->sort_to_ast(self->context, sort));
    return sort;
}

static Z3_ast constant(xpi_difference *self, Z3_sort sort)
{
    Z3_symbol name = self->z3->mk_int_symbol(self->context, self->symbol_count++);
    return keep(self, self->z3->mk_const(self->context, name, sort));
}

static void forget_model(xpi_difference *self)
{
    if (self->model)
        self->z3->model_dec_ref(self->context, self->model);
    self->model = NULL;
}

static void release(void *problem)
{
    xpi_difference *self = problem;
    forget_model(self);
    if (self->core)
        self->z3->ast_vector_dec_ref(self->context, self->core);
    if (self->params)
        self->z3->params_dec_ref(self->context, self->params);
    if (self->solver)
        self->z3->solver_dec_ref(self->context, self->solver);
    if (self->terms)
        self->z3->ast_vector_dec_ref(self->context, self->terms);
}

static void set_number(const xpi_difference *self, const char *name, unsigned value)
{
    self->z3->params_set_uint(self->context, self->params,
                              self->z3->mk_string_symbol(self->context, name), value);
}

static void switch_off(const xpi_difference *self, const char *name)
{
    self->z3->params_set_bool(self->context, self->params,
                              self->z3->mk_string_symbol(self->context, name), false);
}

static void make_solver(xpi_difference *self)
{
    self->terms = self->z3->mk_ast_vector(self->context);
    check_last_call(self);
    self->z3->ast_vector_inc_ref(self->context, self->terms);
    self->solver = self->z3->mk_simple_solver(self->context);
    check_last_call(self);
    self->z3->solver_inc_ref(self->context, self->solver);
    self->params = self->z3->mk_params(self->context);
    check_last_call(self);
    self->z3->params_inc_ref(self->context, self->params);
    switch_off(self, "ctrl_c"); /* signals are the caller's */
    switch_off(self, "auto_config");
    set_number(self, "relevancy", 0);
}

xpi_difference *xpi_difference_new(xpi_arena *arena, xpi_z3 *z3, size_t integer_count)
{
    xpi_difference *self = XPI_NEW(arena, xpi_difference);
    *self =
        (xpi_difference){.arena = arena, .owner = z3, .z3 = &z3->library, .context = z3->context};
    xpi_arena_defer(arena, release, self);
    make_solver(self);
    set_number(self, "arith.solver",
               integer_count <= MOST_DENSE_INTEGERS ? DENSE_SOLVER : SPARSE_SOLVER);
    self->z3->solver_set_params(self->context, self->solver, self->params);
    self->boolean_sort = keep_sort(self, self->z3->mk_bool_sort(self->context));
    Z3_sort integer_sort = keep_sort(self, self->z3->mk_int_sort(self->context));
    self->zero = keep(self, self->z3->mk_int(self->context, 0, integer_sort));
    self->integers = XPI_NEW_ARRAY(arena, Z3_ast, integer_count);
    for (size_t i = 0; i < integer_count; i++)
        self->integers[i] = constant(self, integer_sort);
    XPI_PUSH(arena, &self->atoms, NULL);
    XPI_PUSH(arena, &self->atoms, keep(self, self->z3->mk_true(self->context)));
    return self;
}

xpi_literal xpi_difference_booleans(xpi_difference *self, size_t count)
{
    if (self->atoms.count + count > INT_MAX / 4)
        xpi_arena_exhausted(self->arena);
    xpi_literal first = (xpi_literal)self->atoms.count;
    for (size_t i = 0; i < count; i++)
        XPI_PUSH(self->arena, &self->atoms, constant(self, self->boolean_sort));
    return first;
}

xpi_literal xpi_difference_at_most(xpi_difference *self, uint32_t a, uint32_t b)
{
    if (a == b)
        return XPI_SAT_TRUE;
    const uint32_t key[] = {a, b};
    xpi_map_entry *entry = xpi_map_insert(self->arena, &self->comparisons, key, sizeof key);
    if (!entry->value) {
        xpi_literal literal = (xpi_literal)self->atoms.count;
        const Z3_ast pair[] = {self->integers[a], self->integers[b]};
        Z3_ast difference = keep(self, self->z3->mk_sub(self->context, 2, pair));
        XPI_PUSH(self->arena, &self->atoms,
                 keep(self, self->z3->mk_le(self->context, difference, self->zero)));
        entry->value = xpi_copy(self->arena, &literal, sizeof literal);
    }
    return *(const xpi_literal *)entry->value;
}

static void set_operands(xpi_difference *self, const xpi_literal *literals, size_t count)
{
    self->operands.count = 0;
    for (size_t i = 0; i < count; i++) {
        Z3_ast atom = self->atoms.items[abs(literals[i])];
        XPI_PUSH(self->arena, &self->operands,
                 literals[i] > 0 ? atom : keep(self, self->z3->mk_not(self->context, atom)));
    }
    self->building_work += (int64_t)count * WORK_PER_LITERAL;
}

void xpi_difference_add(xpi_difference *self, const xpi_literal *literals, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (literals[i] == XPI_SAT_TRUE)
            return;
    set_operands(self, literals, count);
    Z3_ast clause =
        keep(self, self->z3->mk_or(self->context, (unsigned)count, self->operands.items));
    self->z3->solver_assert(self->context, self->solver, clause);
    check_last_call(self);
}

static unsigned at_least_one(double number)
{
    return number >= (double)INT_MAX ? INT_MAX : (unsigned)(number < 0 ? 0 : number) + 1;
}

static void set_limits(const xpi_difference *self, const xpi_budget *budget)
{
    set_number(self, "rlimit", at_least_one((double)budget->left / WORK_PER_RLIMIT));
    if (budget->deadline > 0)
        set_number(self, "timeout",
                   at_least_one((budget->deadline - xpi_monotonic_seconds()) * 1000));
    self->z3->solver_set_params(self->context, self->solver, self->params);
    check_last_call(self);
}

static int64_t work_of_last_check(const xpi_difference *self)
{
    const xpi_z3_library *z3 = self->z3;
    Z3_stats stats = z3->solver_get_statistics(self->context, self->solver);
    check_last_call(self);
    z3->stats_inc_ref(self->context, stats);
    unsigned before = self->owner->work_so_far;
    for (unsigned i = 0; i < z3->stats_size(self->context, stats); i++)
        if (z3->stats_is_uint(self->context, stats, i) &&
            strcmp(z3->stats_get_key(self->context, stats, i), "rlimit count") == 0)
            self->owner->work_so_far = z3->stats_get_uint_value(self->context, stats, i);
    z3->stats_dec_ref(self->context, stats);
    return (int64_t)(self->owner->work_so_far - before) * WORK_PER_RLIMIT;
}

xpi_sat_result xpi_difference_solve(xpi_difference *self, const xpi_literal *assumptions,
                                    size_t count, xpi_budget *budget)
{
    forget_model(self);
    set_operands(self, assumptions, count);
    bool is_affordable = xpi_budget_spend(budget, WORK_PER_CHECK + self->building_work);
    self->building_work = 0;
    if (!is_affordable || !xpi_budget_in_time(budget))
        return XPI_SAT_STOPPED;
    set_limits(self, budget);
    Z3_lbool result = self->z3->solver_check_assumptions(self->context, self->solver,
                                                         (unsigned)count, self->operands.items);
    xpi_budget_spend(budget, work_of_last_check(self));
    if (result == Z3_L_TRUE) {
        self->model = self->z3->solver_get_model(self->context, self->solver);
        if (!self->model)
            return XPI_SAT_STOPPED;
        self->z3->model_inc_ref(self->context, self->model);
        return XPI_SAT_SATISFIABLE;
    }
    xpi_budget_in_time(budget);
    return result == Z3_L_FALSE ? XPI_SAT_UNSATISFIABLE : XPI_SAT_STOPPED;
}

/* NULL if the model leaves the constant free. */
static Z3_ast value_of(const xpi_difference *self, Z3_ast term)
{
    const xpi_z3_library *z3 = self->z3;
    Z3_func_decl declaration = z3->get_app_decl(self->context, z3->to_app(self->context, term));
    return z3->model_get_const_interp(self->context, self->model, declaration);
}

bool xpi_difference_holds(xpi_difference *self, xpi_literal boolean)
{
    Z3_ast value = value_of(self, self->atoms.items[boolean]);
    return value && self->z3->get_bool_value(self->context, value) == Z3_L_TRUE;
}

int64_t xpi_difference_value(xpi_difference *self, uint32_t integer)
{
    Z3_ast value = value_of(self, self->integers[integer]);
    int64_t number = 0;
    if (value)
        self->z3->get_numeral_int64(self->context, value, &number);
    return number;
}

bool xpi_difference_failed(xpi_difference *self, xpi_literal assumption)
{
    if (!self->core) {
        self->core = self->z3->solver_get_unsat_core(self->context, self->solver);
        check_last_call(self);
        self->z3->ast_vector_inc_ref(self->context, self->core);
    }
    for (unsigned i = 0; i < self->z3->ast_vector_size(self->context, self->core); i++)
        if (self->z3->ast_vector_get(self->context, self->core, i) == self->atoms.items[assumption])
            return true;
    return false;
}
