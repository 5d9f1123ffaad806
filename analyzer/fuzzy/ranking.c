/* The best matches so far. */
#include "analyzer/fuzzy/match.h"

#include <stdlib.h>

static int64_t rounded(double score)
{
    return (int64_t)(score * 1e9 + 0.4999);
}

bool xpi_match_precedes(xpi_match a, xpi_match b)
{
    if (rounded(a.score) != rounded(b.score))
        return a.score > b.score;
    return a.graph != b.graph ? a.graph < b.graph : a.node < b.node;
}

static int compare_matches(const void *left, const void *right)
{
    const xpi_match *a = left;
    const xpi_match *b = right;
    return xpi_match_precedes(*b, *a) - xpi_match_precedes(*a, *b);
}

void xpi_ranking_settle(xpi_ranking *ranking)
{
    if (ranking->matches.count > 1)
        qsort(ranking->matches.items, ranking->matches.count, sizeof(xpi_match), compare_matches);
    if (ranking->matches.count >= ranking->limit) {
        ranking->matches.count = ranking->limit;
        ranking->last = ranking->matches.items[ranking->limit - 1];
        ranking->is_full = true;
    }
}

void xpi_ranking_add(xpi_ranking *ranking, xpi_match match)
{
    if (ranking->is_full && !xpi_match_precedes(match, ranking->last))
        return;
    XPI_PUSH(ranking->arena, &ranking->matches, match);
    if (ranking->matches.count / 2 >= ranking->limit)
        xpi_ranking_settle(ranking);
}
