/* A policy as CTL, and a configuration as its Kripke structure. */
#include "analyzer/cl/policy.h"
#include "encodings/ctl/kripke.h"
#include "xpath/model/xml_source.h"

enum {
    MOST_STATES_DRAWN = 2000
};

typedef struct {
    const xpisect_policy *policy;
    const char *path;
    bool draws;
    const char *text;
} request;

static bool write_formula(xpisect *analyzer, void *data)
{
    request *job = data;
    if (!job->policy)
        return xpi_refuse(analyzer, "the policy is NULL");
    const xpi_cl_policy *policy = job->policy->parsed;
    xpi_buffer out = {.arena = analyzer->arena};
    xpi_ctl_print(&out, xpi_ctl_omega(analyzer->arena, policy, policy->formula), policy);
    job->text = xpi_buffer_text(&out);
    return true;
}

static bool write_structure(xpisect *analyzer, void *data)
{
    request *job = data;
    xpi_arena *arena = analyzer->arena;
    xpi_error *error = &analyzer->error.cause;
    if (!job->policy || !job->path)
        return xpi_refuse(analyzer, "the policy or the configuration is NULL");
    xpi_cl_subject subject = {0};
    if (!xpi_cl_read_subject(analyzer, job->policy, xpi_xml_load(arena, job->path, error),
                             &subject))
        return false;
    xpi_kripke *kripke = xpi_kripke_new(arena, subject.policy, subject.configuration);
    xpi_buffer out = {.arena = arena};
    if (!job->draws)
        xpi_kripke_write_smv(&out, kripke,
                             xpi_ctl_omega(arena, subject.policy, subject.policy->formula));
    else if (!xpi_kripke_draw(&out, kripke, MOST_STATES_DRAWN))
        return xpi_fail(arena, error, XPI_ERROR_LIMIT, (xpi_span){0},
                        "the Kripke structure has more than %d states, too many to draw; the SMV "
                        "model has no such limit",
                        MOST_STATES_DRAWN);
    job->text = xpi_buffer_text(&out);
    return true;
}

const char *xpisect_cl_ctl(xpisect *analyzer, const xpisect_policy *policy)
{
    request job = {.policy = policy};
    return xpi_enter(analyzer, write_formula, &job) ? job.text : NULL;
}

const char *xpisect_cl_smv(xpisect *analyzer, const xpisect_policy *policy, const char *path)
{
    request job = {.policy = policy, .path = path};
    return xpi_enter(analyzer, write_structure, &job) ? job.text : NULL;
}

const char *xpisect_cl_dot(xpisect *analyzer, const xpisect_policy *policy, const char *path)
{
    request job = {.policy = policy, .path = path, .draws = true};
    return xpi_enter(analyzer, write_structure, &job) ? job.text : NULL;
}
