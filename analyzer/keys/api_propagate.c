/* The public functions that carry keys over to relations. */
#include "analyzer/keys/api.h"
#include "analyzer/keys/propagate.h"

struct xpisect_propagation {
    const char *reason;
    xpi_mapping mapping;
    xpi_propagation *results; /* by rule */
};

typedef struct {
    const xpisect_keys *keys;
    const char *path;
    xpisect_propagation *report;
} propagating;

static bool propagate(xpisect *analyzer, void *data)
{
    propagating *job = data;
    if (!job->keys || !job->path)
        return xpi_refuse(analyzer, "the keys and the path must not be NULL");
    xpi_arena *arena = analyzer->arena;
    const xpi_keys *keys = &job->keys->set;
    xpi_error *error = &analyzer->error.cause;
    xpi_key_scope scope = xpi_key_scope_inside(&keys->scope);
    xpisect_propagation *report = job->report = XPI_NEW(arena, xpisect_propagation);
    const xpi_source *source = xpi_source_read(arena, job->path, XPI_MAX_SOURCE_BYTES, error);
    if (!source || !xpi_mapping_parse(arena, source, &scope, &report->mapping, error))
        return false;
    xpi_budget budget = xpi_keys_budget(analyzer);
    report->results = XPI_NEW_ARRAY(arena, xpi_propagation, report->mapping.count);
    for (size_t i = 0; i < report->mapping.count && !xpi_budget_is_spent(&budget); i++)
        report->results[i] =
            xpi_keys_propagate(arena, &scope, &keys->list, &report->mapping.items[i], &budget);
    report->reason = xpi_keys_shortfall(&budget);
    if (report->reason)
        report->mapping.count = 0;
    return true;
}

const xpisect_propagation *xpisect_keys_propagate(xpisect *analyzer, const xpisect_keys *keys,
                                                  const char *mapping_path)
{
    propagating job = {.keys = keys, .path = mapping_path};
    return xpi_enter(analyzer, propagate, &job) ? job.report : NULL;
}

const char *xpisect_propagation_reason(const xpisect_propagation *report)
{
    return report ? report->reason : NULL;
}

const char *xpisect_propagation_relation(const xpisect_propagation *report, size_t relation)
{
    return report && relation < report->mapping.count ? report->mapping.items[relation].name : NULL;
}

static const char *nth_field(const xpisect_propagation *report, size_t relation,
                             const xpi_bits *fields, size_t index)
{
    XPI_EACH_BIT (field, fields)
        if (index-- == 0)
            return report->mapping.items[relation].fields.items[field].name;
    return NULL;
}

const char *xpisect_propagation_null_field(const xpisect_propagation *report, size_t relation,
                                           size_t index)
{
    if (!xpisect_propagation_relation(report, relation))
        return NULL;
    return nth_field(report, relation, &report->results[relation].null_fields, index);
}

size_t xpisect_propagation_dependency_count(const xpisect_propagation *report, size_t relation)
{
    return xpisect_propagation_relation(report, relation) ? report->results[relation].cover.count
                                                          : 0;
}

const char *xpisect_propagation_left_field(const xpisect_propagation *report, size_t relation,
                                           size_t dependency, size_t index)
{
    if (dependency >= xpisect_propagation_dependency_count(report, relation))
        return NULL;
    return nth_field(report, relation, &report->results[relation].cover.items[dependency].given,
                     index);
}

const char *xpisect_propagation_right_field(const xpisect_propagation *report, size_t relation,
                                            size_t dependency, size_t index)
{
    if (dependency >= xpisect_propagation_dependency_count(report, relation))
        return NULL;
    return nth_field(report, relation,
                     &report->results[relation].cover.items[dependency].determined, index);
}
