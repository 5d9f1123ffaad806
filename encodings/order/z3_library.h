/* The part of Z3's C API that is used, loaded at run time: linking to it would cost every run of
 * the program several milliseconds, and most questions never reach it. */
#ifndef XPISECT_ORDER_Z3_LIBRARY_H
#define XPISECT_ORDER_Z3_LIBRARY_H
#include "xpath/base/arena.h"

#include <z3.h>

/* clang-format off */
#define XPI_Z3_FUNCTIONS(X) \
    X(mk_config) X(del_config) X(mk_context_rc) X(del_context) X(set_error_handler) \
    X(mk_int_symbol) X(mk_string_symbol) X(mk_bool_sort) X(mk_int_sort) X(sort_to_ast) \
    X(mk_const) X(mk_int) X(mk_true) X(mk_not) X(mk_or) X(mk_sub) X(mk_le) X(get_numeral_int64) \
    X(get_bool_value) X(mk_ast_vector) X(ast_vector_inc_ref) X(ast_vector_dec_ref) \
    X(ast_vector_push) X(ast_vector_size) X(ast_vector_get) X(mk_params) X(params_inc_ref) \
    X(params_dec_ref) X(params_set_bool) X(params_set_uint) X(mk_simple_solver) \
    X(solver_inc_ref) X(solver_dec_ref) X(solver_set_params) X(solver_assert) \
    X(solver_check_assumptions) X(solver_get_model) X(solver_get_unsat_core) \
    X(solver_get_statistics) X(model_inc_ref) X(model_dec_ref) X(model_get_const_interp) \
    X(to_app) X(get_app_decl) X(stats_inc_ref) X(stats_dec_ref) X(stats_size) X(stats_get_key) \
    X(stats_is_uint) X(stats_get_uint_value) X(get_error_code)
/* clang-format on */

typedef struct {
#define XPI_Z3_MEMBER(name) __typeof__(Z3_##name) *name; /* NOLINT(bugprone-macro-parentheses) */
    XPI_Z3_FUNCTIONS(XPI_Z3_MEMBER)
#undef XPI_Z3_MEMBER
} xpi_z3_library;

/* Loads `file`, or with NULL the system's Z3, for the life of the process. Returns NULL, or else
 * says in `arena` why it could not. */
const char *xpi_z3_library_load(xpi_arena *arena, const char *file, xpi_z3_library *library);
#endif
