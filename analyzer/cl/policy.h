/* What lies behind the public handles of Configuration Logic, and what its calls share. */
#ifndef XPISECT_CL_POLICY_H
#define XPISECT_CL_POLICY_H
#include "analyzer/api/result.h"
#include "analyzer/include/xpisect.h"
#include "xpath/formula/cl.h"
#include "xpath/model/configuration.h"

struct xpisect_policy {
    xpi_arena *memory, *value_from_memory;
    const xpi_source *source;
    const xpi_cl_policy *parsed;
    xpi_configuration_style style;
    bool goes_via_ctl;
    size_t value_count;
};

typedef struct {
    const char *variable, *value, *name;
    unsigned line;
} xpi_cl_binding_text;

typedef struct {
    size_t rule;
    const char *text;
    unsigned line;
    XPI_VECTOR(xpi_cl_binding_text) bindings;
} xpi_cl_finding;

struct xpisect_cl_report {
    xpisect_result *result;
    XPI_VECTOR(xpi_cl_finding) findings;
    xpi_texts notes, values;
    bool is_complete, covers_every_domain;
};

/* A complete report whose answer is yes. */
xpisect_cl_report *xpi_cl_report_new(xpisect *analyzer, const xpisect_policy *policy);
/* Makes its answer unknown, for lack of budget or of time. */
void xpi_cl_report_ran_out(xpisect_cl_report *report, const xpi_budget *budget, const char *task);
/* A finding with no bindings. */
xpi_cl_finding xpi_cl_finding_of(xpi_arena *arena, const xpisect_policy *policy, size_t rule);

xpi_budget xpi_cl_budget(const xpisect *analyzer, int64_t usual_work);

/* The formula, with its prefixes bound by the analyzer or else by the configuration. If that is
 * NULL, a prefix that is left stands for a namespace of its own; otherwise it is an error. */
const xpi_cl_policy *xpi_cl_bind_prefixes(xpisect *analyzer, const xpisect_policy *policy,
                                          const xpi_configuration *configuration);

/* A configuration, and the formula as it applies there. */
typedef struct {
    const xpi_configuration *configuration;
    const xpi_cl_policy *policy;
} xpi_cl_subject;

/* `xml` is NULL if it could not be loaded, and the error is set. */
bool xpi_cl_read_subject(xpisect *analyzer, const xpisect_policy *policy, const xpi_source *xml,
                         xpi_cl_subject *subject);
#endif
