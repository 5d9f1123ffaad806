#include "analyzer/cl/policy.h"

#include "xpath/base/unicode.h"
#include "xpath/syntax/parse.h"

enum {
    MOST_VALUES = 1000
};

typedef struct {
    const char *argument; /* the text, or its path */
    bool is_path;
    xpisect_policy *policy;
} reading;

static bool read_policy(xpisect *analyzer, xpi_arena *arena, void *data)
{
    reading *job = data;
    xpi_error *error = &analyzer->error.cause;
    if (!job->argument)
        return xpi_refuse(analyzer, "the formula is NULL");
    const xpi_source *source = job->is_path
                                   ? xpi_source_read(arena, job->argument, XPI_CL_MAX_BYTES, error)
                                   : xpi_source_decode(arena, NULL, job->argument,
                                                       strnlen(job->argument, XPI_CL_MAX_BYTES + 1),
                                                       XPI_CL_MAX_BYTES, error);
    if (!source)
        return false;
    job->policy = XPI_NEW(arena, xpisect_policy);
    job->policy->source = source;
    job->policy->parsed = xpi_cl_parse(arena, source->text, error);
    return job->policy->parsed || xpi_source_locate(arena, source, error);
}

static xpisect_policy *make_policy(xpisect *analyzer, reading job)
{
    xpi_arena *memory = NULL;
    if (!analyzer || !xpi_keep(analyzer, &memory, read_policy, &job))
        return NULL;
    memory->trap = NULL;
    job.policy->memory = memory;
    return job.policy;
}

xpisect_policy *xpisect_policy_new(xpisect *analyzer, const char *text)
{
    return make_policy(analyzer, (reading){.argument = text});
}

xpisect_policy *xpisect_policy_read(xpisect *analyzer, const char *path)
{
    return make_policy(analyzer, (reading){.argument = path, .is_path = true});
}

void xpisect_policy_free(xpisect_policy *policy)
{
    if (!policy)
        return;
    xpi_free_kept(policy->value_from_memory);
    xpi_free_kept(policy->memory);
}

static bool accept_policy(xpisect *analyzer, const xpisect_policy *policy)
{
    if (!policy) {
        xpi_refuse(analyzer, "the policy is NULL");
        return false;
    }
    return xpi_accept(analyzer);
}

bool xpisect_policy_set_via_ctl(xpisect *analyzer, xpisect_policy *policy, bool via_ctl)
{
    if (!accept_policy(analyzer, policy))
        return false;
    policy->goes_via_ctl = via_ctl;
    return true;
}

bool xpisect_policy_set_labels(xpisect *analyzer, xpisect_policy *policy, bool labels)
{
    if (!accept_policy(analyzer, policy))
        return false;
    policy->style.reads_labels = labels;
    return true;
}

bool xpisect_policy_set_values(xpisect *analyzer, xpisect_policy *policy, size_t count)
{
    if (count > MOST_VALUES)
        return xpi_refuse(analyzer, "there can be at most 1,000 values");
    if (!accept_policy(analyzer, policy))
        return false;
    policy->value_count = count;
    return true;
}

typedef struct {
    xpisect_policy *policy;
    const char *const *names;
    size_t count;
} key_names;

static bool copy_key_names(xpisect *analyzer, xpi_arena *arena, void *data)
{
    const key_names *job = data;
    const char **copies = XPI_NEW_ARRAY(arena, const char *, job->count);
    for (size_t i = 0; i < job->count; i++) {
        if (!job->names || !job->names[i] || !xpi_is_ncname(job->names[i]))
            return xpi_refuse(
                analyzer,
                "values can only be taken from a name, written without its prefix or an @");
        copies[i] = xpi_copy_string(arena, job->names[i]);
    }
    job->policy->style.value_from = copies;
    job->policy->style.value_from_count = job->count;
    return true;
}

bool xpisect_policy_set_value_from(xpisect *analyzer, xpisect_policy *policy,
                                   const char *const *names, size_t count)
{
    key_names job = {policy, names, count};
    if (!policy)
        return xpi_refuse(analyzer, "the policy is NULL");
    if (!analyzer || !xpi_keep(analyzer, &policy->value_from_memory, copy_key_names, &job))
        return false;
    policy->value_from_memory->trap = NULL;
    return true;
}

xpi_budget xpi_cl_budget(const xpisect *analyzer, int64_t usual_work)
{
    return xpi_budget_of(analyzer->effort.work ? analyzer->effort.work : usual_work,
                         analyzer->effort.seconds);
}

static const char *bound_uri(const xpisect *analyzer, const char *prefix)
{
    return strcmp(prefix, "xml") == 0 ? XPI_XML_NAMESPACE
                                      : xpi_bound_uri(analyzer, prefix, strlen(prefix));
}

const xpi_cl_policy *xpi_cl_bind_prefixes(xpisect *analyzer, const xpisect_policy *policy,
                                          const xpi_configuration *configuration)
{
    xpi_arena *arena = analyzer->arena;
    xpi_cl_policy *bound = xpi_copy(arena, policy->parsed, sizeof *bound);
    bound->names.items = XPI_NEW_ARRAY(arena, xpi_name, bound->names.count);
    for (size_t i = 0; i < bound->names.count; i++) {
        xpi_name name = policy->parsed->names.items[i];
        name.uri = bound_uri(analyzer, name.prefix ? name.prefix : "");
        if (name.prefix && !name.uri)
            name.uri = configuration
                           ? xpi_map_get(&configuration->prefixes, name.prefix)
                           : xpi_format(arena, "%s%s", XPI_UNBOUND_NAMESPACE, name.prefix);
        if (name.prefix && !name.uri) {
            xpi_source_fail(arena, policy->source, &analyzer->error.cause, XPI_ERROR_REQUEST,
                            bound->name_spans.items[i],
                            "the configuration does not give the prefix %s one namespace; bind it "
                            "with --ns %s=URI",
                            name.prefix, name.prefix);
            return NULL;
        }
        /* The witness of a report keeps these, and may outlast the policy. */
        bound->names.items[i] = (xpi_name){
            name.uri ? xpi_copy_string(arena, name.uri) : NULL, xpi_copy_string(arena, name.local),
            name.prefix ? xpi_copy_string(arena, name.prefix) : NULL};
    }
    return bound;
}

bool xpi_cl_read_subject(xpisect *analyzer, const xpisect_policy *policy, const xpi_source *xml,
                         xpi_cl_subject *subject)
{
    if (!xml)
        return false;
    xpi_configuration_style style = policy->style;
    style.attribute_namespace = bound_uri(analyzer, "");
    style.known_values = policy->parsed->constants.items;
    style.known_value_count = policy->parsed->constants.count;
    style.catalogs = (const char *const *)analyzer->catalogs;
    subject->configuration =
        xpi_configuration_read(analyzer->arena, xml, &style, &analyzer->error.cause);
    subject->policy = subject->configuration
                          ? xpi_cl_bind_prefixes(analyzer, policy, subject->configuration)
                          : NULL;
    return subject->policy != NULL;
}
