/* The public functions that set up a fuzzy search. */
#include "analyzer/fuzzy/api.h"

#include <stdlib.h>

enum {
    USUAL_TOP = 10
};

xpisect_fuzzy *xpisect_fuzzy_new(xpisect *analyzer)
{
    if (!xpi_accept(analyzer))
        return NULL;
    xpisect_fuzzy *fuzzy = malloc(sizeof *fuzzy);
    if (fuzzy)
        *fuzzy = (xpisect_fuzzy){.analyzer = analyzer, .top = USUAL_TOP};
    else
        xpi_lack_memory(analyzer);
    return fuzzy;
}

void xpisect_fuzzy_free(xpisect_fuzzy *fuzzy)
{
    if (fuzzy)
        xpi_free_kept(fuzzy->tags_memory);
    free(fuzzy);
}

typedef struct {
    xpisect_fuzzy *fuzzy;
    const char *text;
} setting;

static bool parse_norm(xpisect *analyzer, void *data)
{
    setting *job = data;
    if (!job->text)
        return xpi_refuse(analyzer, "the norm must not be NULL");
    return xpi_norm_parse(analyzer->arena, job->text, &job->fuzzy->weighting.norm,
                          &analyzer->error.cause);
}

bool xpisect_fuzzy_set_norm(xpisect_fuzzy *fuzzy, const char *norm)
{
    return fuzzy && xpi_enter(fuzzy->analyzer, parse_norm, &(setting){fuzzy, norm});
}

static bool fit_norm(xpisect *analyzer, void *data)
{
    setting *job = data;
    if (!job->text)
        return xpi_refuse(analyzer, "the path must not be NULL");
    xpi_error *error = &analyzer->error.cause;
    const xpi_source *source =
        xpi_source_read(analyzer->arena, job->text, XPI_MAX_SOURCE_BYTES, error);
    return source && xpi_norm_fit(analyzer->arena, source, &job->fuzzy->weighting.norm, error);
}

bool xpisect_fuzzy_fit_norm(xpisect_fuzzy *fuzzy, const char *path)
{
    return fuzzy && xpi_enter(fuzzy->analyzer, fit_norm, &(setting){fuzzy, path});
}

static bool read_weights(xpisect *analyzer, xpi_arena *arena, void *data)
{
    setting *job = data;
    xpi_error *error = &analyzer->error.cause;
    xpi_map tags = {0};
    if (job->text) {
        const xpi_source *source = xpi_source_read(arena, job->text, XPI_MAX_SOURCE_BYTES, error);
        if (!source || !xpi_tag_weights_parse(arena, source, &tags, error))
            return false;
    }
    job->fuzzy->weighting.tags = tags;
    return true;
}

bool xpisect_fuzzy_set_weights(xpisect_fuzzy *fuzzy, const char *path)
{
    return fuzzy &&
           xpi_keep(fuzzy->analyzer, &fuzzy->tags_memory, read_weights, &(setting){fuzzy, path});
}

static bool accept_if(xpisect_fuzzy *fuzzy, bool is_valid, const char *otherwise)
{
    return fuzzy &&
           (is_valid ? xpi_accept(fuzzy->analyzer) : xpi_refuse(fuzzy->analyzer, otherwise));
}

static bool is_fraction(double number)
{
    return number >= 0 && number <= 1;
}

bool xpisect_fuzzy_set_alpha(xpisect_fuzzy *fuzzy, double alpha)
{
    if (!accept_if(fuzzy, is_fraction(alpha), "alpha must be from 0 to 1"))
        return false;
    fuzzy->alpha = alpha;
    return true;
}

bool xpisect_fuzzy_set_structure(xpisect_fuzzy *fuzzy, xpisect_structure structure)
{
    static const xpi_structure structures[] = {[XPISECT_STRUCTURE_DEPTH] = XPI_STRUCTURE_DEPTH,
                                               [XPISECT_STRUCTURE_SIZE] = XPI_STRUCTURE_SIZE,
                                               [XPISECT_STRUCTURE_NONE] = XPI_STRUCTURE_NONE};
    if (!accept_if(fuzzy, (size_t)structure < XPI_COUNT_OF(structures), "no such structure"))
        return false;
    fuzzy->weighting.structure = structures[structure];
    return true;
}

bool xpisect_fuzzy_set_frequency(xpisect_fuzzy *fuzzy, double path_share, double term_share)
{
    if (!accept_if(fuzzy, is_fraction(path_share) && is_fraction(term_share),
                   "a share must be from 0 to 1"))
        return false;
    fuzzy->weighting.path_share = path_share;
    fuzzy->weighting.term_share = term_share;
    return true;
}

bool xpisect_fuzzy_set_matching(xpisect_fuzzy *fuzzy, xpisect_matching matching)
{
    static const xpi_matching matchings[] = {[XPISECT_MATCH_EMBEDDING] = XPI_MATCH_EMBEDDING,
                                             [XPISECT_MATCH_ISOMORPHISM] = XPI_MATCH_ISOMORPHISM,
                                             [XPISECT_MATCH_SIMULATION] = XPI_MATCH_SIMULATION,
                                             [XPISECT_MATCH_LEXICAL] = XPI_MATCH_LEXICAL};
    if (!accept_if(fuzzy, (size_t)matching < XPI_COUNT_OF(matchings), "no such matching"))
        return false;
    fuzzy->matching = matchings[matching];
    return true;
}

bool xpisect_fuzzy_set_top(xpisect_fuzzy *fuzzy, size_t count)
{
    if (!fuzzy)
        return false;
    fuzzy->top = count ? count : SIZE_MAX;
    return xpi_accept(fuzzy->analyzer);
}
