#include "analyzer/fuzzy/norm.h"

#include "analyzer/fuzzy/table.h"
#include "xpath/base/map.h"
#include "xpath/model/number_text.h"

#include <math.h>

enum {
    MOST_SAMPLED_ITEMS = 300 /* the fit looks at every triple */
};

static const char *const NAMES[] = {[XPI_NORM_MEAN] = "mean",
                                    [XPI_NORM_MIN] = "min",
                                    [XPI_NORM_PRODUCT] = "product",
                                    [XPI_NORM_LUKASIEWICZ] = "lukasiewicz",
                                    [XPI_NORM_HAMACHER] = "hamacher",
                                    [XPI_NORM_DRASTIC] = "drastic",
                                    [XPI_NORM_A1] = "a1",
                                    [XPI_NORM_A2] = "a2",
                                    [XPI_NORM_A3] = "a3",
                                    [XPI_NORM_A4] = "a4",
                                    [XPI_NORM_POWER] = "power"};

double xpi_norm_apply(xpi_norm norm, double x, double y)
{
    double least = x < y ? x : y;
    double most = x < y ? y : x;
    double product = x * y;
    double either = most + least * (1 - most);
    double gamma = norm.parameter;
    switch (norm.kind) {
    case XPI_NORM_MEAN:
        break;
    case XPI_NORM_MIN:
        return least;
    case XPI_NORM_PRODUCT:
        return product;
    case XPI_NORM_LUKASIEWICZ:
        return least > 1 - most ? least - (1 - most) : 0;
    case XPI_NORM_HAMACHER:
        return either > 0 ? product / either : 0;
    case XPI_NORM_DRASTIC:
        return most == 1 ? least : 0;
    case XPI_NORM_A1:
        return gamma * most + (1 - gamma) * least;
    case XPI_NORM_A2:
        return pow(either, gamma) * pow(product, 1 - gamma);
    case XPI_NORM_A3:
        return gamma * either + (1 - gamma) * product;
    case XPI_NORM_A4:
        return gamma * least + (1 - gamma) * (x + y) / 2;
    case XPI_NORM_POWER:
        return pow(product, gamma);
    }
    return (x + y) / 2;
}

bool xpi_norm_parse(xpi_arena *arena, const char *text, xpi_norm *norm, xpi_error *error)
{
    const char *colon = strchr(text, ':');
    const char *name = colon ? xpi_copy_text(arena, text, (size_t)(colon - text)) : text;
    size_t kind = 0;
    while (kind < XPI_COUNT_OF(NAMES) && strcmp(name, NAMES[kind]) != 0)
        kind++;
    if (strcmp(name, "a5") == 0)
        kind = XPI_NORM_MEAN;
    if (kind == XPI_COUNT_OF(NAMES))
        return xpi_fail(arena, error, XPI_ERROR_REQUEST, (xpi_span){0},
                        "there is no norm '%s'; choose mean, min, product, lukasiewicz, hamacher, "
                        "drastic, a1, a2, a3, a4, a5 or power",
                        name);
    xpi_norm parsed = {(xpi_norm_kind)kind, 0.5};
    if (colon && parsed.kind < XPI_NORM_A1)
        return xpi_fail(arena, error, XPI_ERROR_REQUEST, (xpi_span){0},
                        "the norm %s has no parameter", name);
    if (colon && (!xpi_double_from_text(colon + 1, &parsed.parameter) ||
                  !(parsed.parameter >= 0 && parsed.parameter <= 1)))
        return xpi_fail(arena, error, XPI_ERROR_REQUEST, (xpi_span){0},
                        "the parameter of a norm is a number from 0 to 1, as in %s:0.5", name);
    *norm = parsed;
    return true;
}

const char *xpi_norm_text(xpi_arena *arena, xpi_norm norm)
{
    if (norm.kind < XPI_NORM_A1)
        return NAMES[norm.kind];
    return xpi_format(arena, "%s:%s", NAMES[norm.kind], xpi_number_text_1(arena, norm.parameter));
}

typedef struct {
    size_t count;
    const xpi_table_row *(*rows)[MOST_SAMPLED_ITEMS]; /* by both items; NULL if not sampled */
} relation;

static bool read_relation(xpi_arena *arena, const xpi_source *source, relation *similar,
                          xpi_error *error)
{
    xpi_table table = {0};
    if (!xpi_table_parse(arena, source, 2, "two names and their similarity, as: a b 0.2", &table,
                         error))
        return false;
    xpi_map items = {0};
    similar->rows = xpi_alloc(arena, MOST_SAMPLED_ITEMS, sizeof *similar->rows);
    for (size_t i = 0; i < table.count; i++) {
        const xpi_table_row *row = &table.items[i];
        size_t a = xpi_map_intern(arena, &items, row->names[0], strlen(row->names[0]));
        size_t b = xpi_map_intern(arena, &items, row->names[1], strlen(row->names[1]));
        similar->count = items.entries.count;
        if (similar->count > MOST_SAMPLED_ITEMS)
            return xpi_source_fail(arena, source, error, XPI_ERROR_LIMIT, row->span,
                                   "a sample may have at most %d items", MOST_SAMPLED_ITEMS);
        if (a == b && row->number != 1)
            return xpi_source_fail(arena, source, error, XPI_ERROR_TYPE, row->span,
                                   "the similarity of an item to itself is 1");
        if (similar->rows[a][b] && similar->rows[a][b]->number != row->number)
            return xpi_source_fail(arena, source, error, XPI_ERROR_TYPE, row->span,
                                   "this pair has another similarity already");
        if (a != b)
            similar->rows[a][b] = similar->rows[b][a] = row;
    }
    return true;
}

/* What the triangles so far allow. */
typedef struct {
    size_t triangles;
    const xpi_table_row *breaks[XPI_NORM_POWER]; /* by norm: a pair that is not similar enough */
    double power;                                /* the least that does */
} fitting;

static void fit_triangle(fitting *fit, const xpi_table_row *direct, double x, double y)
{
    static const xpi_norm_kind kinds[] = {XPI_NORM_MIN, XPI_NORM_PRODUCT, XPI_NORM_LUKASIEWICZ,
                                          XPI_NORM_DRASTIC};
    const double rounding = 1e-12;
    fit->triangles++;
    for (size_t i = 0; i < XPI_COUNT_OF(kinds); i++)
        if (xpi_norm_apply((xpi_norm){.kind = kinds[i]}, x, y) > direct->number + rounding)
            fit->breaks[kinds[i]] = direct;
    if (x * y > 0 && x * y < 1)
        fit->power = fmax(fit->power, log(direct->number) / log(x * y));
}

bool xpi_norm_fit(xpi_arena *arena, const xpi_source *source, xpi_norm *norm, xpi_error *error)
{
    relation similar = {0};
    if (!read_relation(arena, source, &similar, error))
        return false;
    fitting fit = {0};
    for (size_t a = 0; a < similar.count; a++)
        for (size_t b = 0; b < a; b++)
            for (size_t via = 0; similar.rows[a][b] && via < similar.count; via++)
                if (similar.rows[a][via] && similar.rows[via][b])
                    fit_triangle(&fit, similar.rows[a][b], similar.rows[a][via]->number,
                                 similar.rows[via][b]->number);
    if (fit.triangles == 0)
        return xpi_source_fail(arena, source, error, XPI_ERROR_TYPE, (xpi_span){0},
                               "a norm is fitted to triples; give all three similarities of some "
                               "three items");
    if (fit.breaks[XPI_NORM_DRASTIC])
        return xpi_source_fail(arena, source, error, XPI_ERROR_TYPE,
                               fit.breaks[XPI_NORM_DRASTIC]->span,
                               "no norm fits: two items whose similarity is 1 must be equally "
                               "similar to every other");
    /* Rounded up, which keeps the relation transitive. */
    double power = ceil(fit.power * 1e6 - 1e-6) / 1e6;
    if (!fit.breaks[XPI_NORM_MIN])
        *norm = (xpi_norm){.kind = XPI_NORM_MIN};
    else if (!fit.breaks[XPI_NORM_PRODUCT])
        *norm = (xpi_norm){power < 1 ? XPI_NORM_POWER : XPI_NORM_PRODUCT, power};
    else
        *norm = (xpi_norm){.kind = fit.breaks[XPI_NORM_LUKASIEWICZ] ? XPI_NORM_DRASTIC
                                                                    : XPI_NORM_LUKASIEWICZ};
    return true;
}
