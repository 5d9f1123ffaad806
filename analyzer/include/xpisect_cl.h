/* Configuration Logic: rules over trees of name=value nodes. */
#ifndef XPISECT_CL_H
#define XPISECT_CL_H
#include "xpisect.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Configuration Logic ----
 * A policy is a closed formula, with the options for using it. Its conjuncts are its rules. It may
 * outlive the analyzer, and while no option is being set it may serve any number at once. Of an
 * analyzer's options, the namespaces, catalogs, budget, timeout and choice of cores apply. */

typedef struct xpisect_policy xpisect_policy;
typedef struct xpisect_cl_report xpisect_cl_report;

XPISECT_API xpisect_policy *xpisect_policy_new(xpisect *analyzer, const char *text);
XPISECT_API xpisect_policy *xpisect_policy_read(xpisect *analyzer, const char *path);
XPISECT_API void xpisect_policy_free(xpisect_policy *policy);

/* Whether checking and satisfiability go through CTL. Default: false. */
XPISECT_API bool xpisect_policy_set_via_ctl(xpisect *analyzer, xpisect_policy *policy,
                                            bool via_ctl);
/* An element takes its value from its child or attribute with the first of these local names that
 * it has. With none of them, and by default, its value is its own text, trimmed. */
XPISECT_API bool xpisect_policy_set_value_from(xpisect *analyzer, xpisect_policy *policy,
                                               const char *const *names, size_t count);
/* Whether each element is instead read as a node `n = its local name`, as the formulas of
 * xpisect_cl_from_xpath() expect. Default: false. */
XPISECT_API bool xpisect_policy_set_labels(xpisect *analyzer, xpisect_policy *policy, bool labels);
/* The number of values that xpisect_cl_sat() may use, at most 1,000. The formula's constants count,
 * and are always among them. 0, the default, chooses a number from the formula. */
XPISECT_API bool xpisect_policy_set_values(xpisect *analyzer, xpisect_policy *policy, size_t count);

/* Does the XML configuration satisfy the policy? No comes with a finding for each set of bindings
 * that breaks a rule. */
XPISECT_API const xpisect_cl_report *
xpisect_cl_check(xpisect *analyzer, const xpisect_policy *policy, const char *path);
XPISECT_API const xpisect_cl_report *xpisect_cl_check_bytes(xpisect *analyzer,
                                                            const xpisect_policy *policy,
                                                            const char *xml, size_t size);

/* Does some configuration satisfy the policy? Yes comes with a witness. No comes with a core, and a
 * finding for each rule in it. */
XPISECT_API const xpisect_cl_report *xpisect_cl_sat(xpisect *analyzer,
                                                    const xpisect_policy *policy);

/* The policy as a CTL formula. */
XPISECT_API const char *xpisect_cl_ctl(xpisect *analyzer, const xpisect_policy *policy);
/* The Kripke structure of the configuration at `path`: with that formula for NuSMV, or for
 * Graphviz. */
XPISECT_API const char *xpisect_cl_smv(xpisect *analyzer, const xpisect_policy *policy,
                                       const char *path);
XPISECT_API const char *xpisect_cl_dot(xpisect *analyzer, const xpisect_policy *policy,
                                       const char *path);
/* A formula which says that a query of Simple XPath selects something from the root. Where that
 * holds only for some documents, a comment in the formula says for which. */
XPISECT_API const char *xpisect_cl_from_xpath(xpisect *analyzer, const char *query);

/* The answer, with its witness, core or reason. Query 0 is the policy's text. */
XPISECT_API const xpisect_result *xpisect_cl_report_result(const xpisect_cl_report *report);
/* What a person should know, such as that siblings were merged: sentences with no full stop. */
XPISECT_API const char *xpisect_cl_report_note(const xpisect_cl_report *report, size_t index);

/* Findings are in the order of the rules, and then of the document. */
XPISECT_API size_t xpisect_cl_report_finding_count(const xpisect_cl_report *report);
/* False if there may be more: a rule gets at most 1,000, and the budget may end. */
XPISECT_API bool xpisect_cl_report_is_complete(const xpisect_cl_report *report);
/* The finding's rule: its place among the rules from 0, its text, and the line where that starts.
 */
XPISECT_API size_t xpisect_cl_finding_rule(const xpisect_cl_report *report, size_t finding);
XPISECT_API const char *xpisect_cl_finding_text(const xpisect_cl_report *report, size_t finding);
XPISECT_API size_t xpisect_cl_finding_line(const xpisect_cl_report *report, size_t finding);
/* A variable, its value, and the local name and the line of the node that has it. Returns false
 * past the last one. Any of the four pointers may be NULL. */
XPISECT_API bool xpisect_cl_finding_binding(const xpisect_cl_report *report, size_t finding,
                                            size_t index, const char **variable, const char **value,
                                            const char **name, size_t *line);

/* For xpisect_cl_sat(): the values that it could use, and whether its "no" holds for any values. */
XPISECT_API const char *xpisect_cl_report_value(const xpisect_cl_report *report, size_t index);
XPISECT_API bool xpisect_cl_report_covers_every_domain(const xpisect_cl_report *report);

#ifdef __cplusplus
}
#endif
#endif
