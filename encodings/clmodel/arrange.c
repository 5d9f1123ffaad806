/* The laws that make floating nodes a tree, each about three nodes:
 *
 *   order       x before z                         ->  x before y, or y before z
 *   descent     x above y or the same, y above z   ->  x above z
 *   contiguity  x above z, x before y, y by z      ->  x above y    ("by": before or the same)
 *
 * A solution is copied into bit matrices, so that one word checks 64 choices of z. */
#include "encodings/clmodel/tree.h"

enum {
    WORD_BITS = 64,
    WORK_PER_PAIR = 40, /* mostly for the decisions of the solver, which it does not count */
    LAWS_PER_PAIR = 2   /* of each sort, in one round */
};

typedef struct {
    xpi_cltree *tree;
    const uint32_t *nodes;
    size_t count, row_words;
    uint64_t *before, *above;
    bool is_tree;
} arrangement;

static xpi_literal placed(const arrangement *self, xpi_placed how, size_t x, size_t y)
{
    return xpi_cltree_placed(self->tree, how, self->nodes[x], self->nodes[y]);
}

static void read_matrix(const arrangement *self, xpi_placed how, uint64_t *matrix)
{
    for (size_t x = 0; x < self->count; x++)
        for (size_t y = 0; y < self->count; y++)
            if (xpi_sat_holds(self->tree->sat, placed(self, how, x, y)))
                matrix[x * self->row_words + y / WORD_BITS] |= (uint64_t)1 << y % WORD_BITS;
}

static bool has(const arrangement *self, const uint64_t *matrix, size_t x, size_t y)
{
    return matrix[x * self->row_words + y / WORD_BITS] >> y % WORD_BITS & 1;
}

static int64_t row_size(const arrangement *self, const uint64_t *matrix, size_t x)
{
    int64_t size = 0;
    for (size_t word = 0; word < self->row_words; word++)
        size += __builtin_popcountll(matrix[x * self->row_words + word]);
    return size;
}

static void state_order(const arrangement *self, size_t x, size_t y, size_t z)
{
    XPI_SAT_CLAUSE(self->tree->sat, -placed(self, XPI_PLACED_BEFORE, x, z),
                   placed(self, XPI_PLACED_BEFORE, x, y), placed(self, XPI_PLACED_BEFORE, y, z));
}

static void state_descent(const arrangement *self, size_t x, size_t y, size_t z)
{
    xpi_placed how = has(self, self->above, x, y) ? XPI_PLACED_ABOVE : XPI_PLACED_SAME;
    XPI_SAT_CLAUSE(self->tree->sat, -placed(self, how, x, y), -placed(self, XPI_PLACED_ABOVE, y, z),
                   placed(self, XPI_PLACED_ABOVE, x, z));
}

static void state_contiguity(const arrangement *self, size_t x, size_t y, size_t z)
{
    XPI_SAT_CLAUSE(self->tree->sat, -placed(self, XPI_PLACED_ABOVE, x, z),
                   -placed(self, XPI_PLACED_BEFORE, x, y), placed(self, XPI_PLACED_BEFORE, z, y),
                   placed(self, XPI_PLACED_ABOVE, x, y));
}

typedef void law(const arrangement *self, size_t x, size_t y, size_t z);

/* States a law for the first few z that are in row `with` and not in row `without`. */
static void state_broken(arrangement *self, law *state, size_t x, size_t y, const uint64_t *with,
                         const uint64_t *without)
{
    size_t stated = 0;
    for (size_t word = 0; word < self->row_words; word++) {
        for (uint64_t bits = with[word] & ~without[word]; bits; bits &= bits - 1) {
            self->is_tree = false;
            if (stated++ == LAWS_PER_PAIR)
                return;
            state(self, x, y, word * WORD_BITS + (size_t)__builtin_ctzll(bits));
        }
    }
}

/* `earlier` is the row of the nodes before y. */
static void check_pair(arrangement *self, size_t x, size_t y, const uint64_t *earlier)
{
    const uint64_t *below_x = &self->above[x * self->row_words];
    bool is_before = has(self, self->before, x, y);
    bool is_above = has(self, self->above, x, y);
    if (!is_before)
        state_broken(self, state_order, x, y, &self->before[x * self->row_words],
                     &self->before[y * self->row_words]);
    if (is_above || (!is_before && !has(self, self->before, y, x)))
        state_broken(self, state_descent, x, y, &self->above[y * self->row_words], below_x);
    if (is_before && !is_above)
        state_broken(self, state_contiguity, x, y, below_x, earlier);
}

bool xpi_cltree_arrange(xpi_cltree *tree, const uint32_t *nodes, size_t count,
                        xpi_interval *intervals, xpi_budget *budget)
{
    size_t row_words = (count + WORD_BITS - 1) / WORD_BITS;
    xpi_budget_spend(budget, (int64_t)(count * count * (WORK_PER_PAIR + row_words)));
    xpi_arena_clear(tree->scratch);
    arrangement self = {
        .tree = tree, .nodes = nodes, .count = count, .row_words = row_words, .is_tree = true};
    self.before = XPI_NEW_ARRAY(tree->scratch, uint64_t, (count * row_words));
    self.above = XPI_NEW_ARRAY(tree->scratch, uint64_t, (count * row_words));
    read_matrix(&self, XPI_PLACED_BEFORE, self.before);
    read_matrix(&self, XPI_PLACED_ABOVE, self.above);

    uint64_t *earlier = XPI_NEW_ARRAY(tree->scratch, uint64_t, row_words);
    for (size_t y = 0; y < count; y++) {
        memset(earlier, 0, row_words * sizeof *earlier);
        for (size_t z = 0; z < count; z++)
            earlier[z / WORD_BITS] |= (uint64_t)has(&self, self.before, z, y) << z % WORD_BITS;
        for (size_t x = 0; x < count; x++)
            check_pair(&self, x, y, earlier);
    }
    /* An interval ends after its last descendant starts, and the sooner the smaller it is. */
    int64_t scale = (int64_t)count + 1;
    for (size_t x = 0; self.is_tree && x < count; x++) {
        int64_t later = row_size(&self, self.before, x);
        int64_t below = row_size(&self, self.above, x);
        intervals[nodes[x]] = (xpi_interval){-later * scale, (below - later) * scale + below + 1};
    }
    return self.is_tree;
}
