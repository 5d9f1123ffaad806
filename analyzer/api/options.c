/* The setters. What they keep comes from malloc(), so that setting an option for each of a million
 * questions leaves memory flat. */
#include "analyzer/api/analyzer.h"
#include "xpath/base/unicode.h"
#include "xpath/model/schema.h"

#include <math.h>
#include <stdlib.h>

bool xpisect_set_context(xpisect *analyzer, const char *xpath)
{
    if (!xpi_accept(analyzer))
        return false;
    if (xpi_same_text(xpath, analyzer->context))
        return true;
    char *copy = xpath ? strdup(xpath) : NULL;
    if (xpath && !copy)
        return xpi_lack_memory(analyzer);
    free(analyzer->context);
    analyzer->context = copy;
    return true;
}

bool xpisect_set_patterns(xpisect *analyzer, bool patterns)
{
    if (!xpi_accept(analyzer))
        return false;
    analyzer->reads_patterns = patterns;
    return true;
}

/* Returns whether the prefix is bound; `at` is where it is, or where it belongs. */
static bool find_prefix(const xpisect *analyzer, const char *prefix, size_t length, size_t *at)
{
    size_t low = 0;
    size_t high = analyzer->prefix_count;
    while (low < high) {
        *at = low + (high - low) / 2;
        const char *candidate = analyzer->prefixes[*at].prefix;
        int order = strncmp(candidate, prefix, length);
        if (order == 0 && candidate[length] == '\0')
            return true;
        if (order < 0)
            low = *at + 1;
        else
            high = *at;
    }
    *at = low;
    return false;
}

const char *xpi_bound_uri(const xpisect *analyzer, const char *prefix, size_t length)
{
    size_t at = 0;
    if (find_prefix(analyzer, prefix, length, &at))
        return analyzer->prefixes[at].uri;
    const xpi_schema *schema = analyzer->world.schema;
    if (!schema || length == 0)
        return schema ? schema->default_namespace : NULL;
    const xpi_map_entry *entry = xpi_map_find(&schema->prefixes, prefix, length);
    return entry ? entry->value : NULL;
}

static const char *fault_of_binding(const char *prefix, const char *uri)
{
    if (!prefix || (*prefix && !xpi_is_ncname(prefix)))
        return "a prefix must be a name with no colon";
    if (!uri)
        return NULL;
    if (*prefix && !*uri)
        return "a prefix cannot be bound to the empty URI";
    if (xpi_xml_text_length(uri, strlen(uri)) != strlen(uri))
        return "a namespace URI must be UTF-8 text that XML allows";
    if (strcmp(prefix, "xmlns") == 0 || strcmp(uri, XPI_XMLNS_NAMESPACE) == 0)
        return "the prefix xmlns and its namespace cannot be bound";
    if ((strcmp(prefix, "xml") == 0) != (strcmp(uri, XPI_XML_NAMESPACE) == 0))
        return "the prefix xml and its namespace can only be bound to each other";
    return NULL;
}

static void remove_prefix(xpisect *analyzer, size_t at)
{
    xpi_bound_prefix *slot = &analyzer->prefixes[at];
    free(slot->prefix);
    free(slot->uri);
    analyzer->prefix_count--;
    memmove(slot, slot + 1, (analyzer->prefix_count - at) * sizeof *slot);
}

static bool insert_prefix(xpisect *analyzer, size_t at, const char *prefix, const char *uri)
{
    xpi_bound_prefix binding = {strdup(prefix), strdup(uri)};
    xpi_bound_prefix *all = realloc(analyzer->prefixes, (analyzer->prefix_count + 1) * sizeof *all);
    if (all)
        analyzer->prefixes = all;
    if (!all || !binding.prefix || !binding.uri) {
        free(binding.prefix);
        free(binding.uri);
        return xpi_lack_memory(analyzer);
    }
    memmove(all + at + 1, all + at, (analyzer->prefix_count - at) * sizeof *all);
    all[at] = binding;
    analyzer->prefix_count++;
    return true;
}

bool xpisect_set_namespace(xpisect *analyzer, const char *prefix, const char *uri)
{
    const char *fault = fault_of_binding(prefix, uri);
    if (fault || !xpi_accept(analyzer))
        return xpi_refuse(analyzer, fault);
    size_t at = 0;
    bool was_bound = find_prefix(analyzer, prefix, strlen(prefix), &at);
    if (uri && !insert_prefix(analyzer, at, prefix, uri))
        return false;
    if (was_bound)
        remove_prefix(analyzer, uri ? at + 1 : at);
    return true;
}

bool xpisect_set_trees(xpisect *analyzer, xpisect_trees trees)
{
    if ((unsigned)trees > XPISECT_TREES_ANY || !xpi_accept(analyzer))
        return xpi_refuse(analyzer, "no such kind of trees");
    analyzer->world.trees = trees == XPISECT_TREES_ANY ? XPI_TREES_ANY : XPI_TREES_DOCUMENTS;
    return true;
}

bool xpisect_set_xpath(xpisect *analyzer, xpisect_xpath version)
{
    static const xpi_version versions[] = {[XPISECT_XPATH_BOTH] = XPI_XPATH_BOTH,
                                           [XPISECT_XPATH_1] = XPI_XPATH_1,
                                           [XPISECT_XPATH_3] = XPI_XPATH_3};
    if ((unsigned)version >= XPI_COUNT_OF(versions) || !xpi_accept(analyzer))
        return xpi_refuse(analyzer, "no such version of XPath");
    analyzer->world.version = versions[version];
    return true;
}

bool xpisect_set_engine(xpisect *analyzer, const char *name)
{
    if (!xpi_accept(analyzer))
        return false;
    for (xpi_engine engine = XPI_ENGINE_AUTO; engine <= XPI_ENGINE_AUTOMATA; engine++) {
        if (xpi_same_text(name, xpi_engine_name(engine))) {
            analyzer->effort.engine = engine;
            return true;
        }
    }
    return xpi_refuse(analyzer, "the engine must be auto, rewrite, paths, z3, sat or automata");
}

bool xpisect_set_budget(xpisect *analyzer, int64_t work)
{
    /* A year of work, which leaves the engines room to add and multiply. */
    const int64_t most = INT64_C(1) << 52;
    if (work < 0 || !xpi_accept(analyzer))
        return xpi_refuse(analyzer, "a budget cannot be negative");
    analyzer->effort.work = work < most ? work : most;
    return true;
}

bool xpisect_set_timeout(xpisect *analyzer, double seconds)
{
    if (!isfinite(seconds) || seconds < 0 || !xpi_accept(analyzer))
        return xpi_refuse(analyzer, "a timeout must be a number of seconds, 0 or more");
    analyzer->effort.seconds = seconds;
    return true;
}

bool xpisect_set_cores(xpisect *analyzer, bool cores)
{
    if (!xpi_accept(analyzer))
        return false;
    analyzer->effort.skips_core = !cores;
    return true;
}

bool xpisect_set_explain(xpisect *analyzer, bool explain)
{
    if (!xpi_accept(analyzer))
        return false;
    analyzer->effort.explains = explain;
    return true;
}
