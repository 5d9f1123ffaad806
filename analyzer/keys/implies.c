#include "analyzer/keys/implies.h"

/* One run of the chases. */
typedef struct {
    xpi_arena *arena;
    const xpi_key_list *keys;
    const xpi_key *goal;
    bool asks_absence; /* the goal is that there is no target */
    bool explains;
    xpi_budget *budget;

    xpi_chain chain;
    size_t context, fork; /* depths */
    xpi_key_proof proof;  /* `used` may repeat itself */
} chase;

static xpi_key_path slice(const chase *self, size_t from, size_t to, const xpi_label *attribute)
{
    return (xpi_key_path){self->chain.path.steps + from, to - from, attribute};
}

/* Records a step, unless it brings in no key and concludes nothing new. */
static void conclude(chase *self, const char *rule, const xpi_key *premise, const xpi_key *key)
{
    if (premise)
        XPI_PUSH(self->arena, &self->proof.used, premise);
    if (!self->explains)
        return;
    const char *text = xpi_key_text(self->arena, key);
    size_t count = self->proof.steps.count;
    if (premise || count == 0 || strcmp(self->proof.steps.items[count - 1].conclusion, text) != 0)
        XPI_PUSH(self->arena, &self->proof.steps, (xpi_key_step){rule, premise, text});
}

static void use_requirement(chase *self, size_t depth, const xpi_label *const *attribute)
{
    xpi_key has = {
        .context = slice(self, 0, depth, NULL), .attributes = attribute, .attribute_count = 1};
    conclude(self, "required-attribute", xpi_chain_requirer(&self->chain, depth, *attribute), &has);
}

/* Where the key's targets, or their owners, may be. */
static xpi_bits possible_targets(const chase *self, const xpi_bearing *bearing)
{
    const xpi_label *attribute = bearing->key->target.attribute;
    if (!attribute)
        return bearing->reached;
    return xpi_bits_common(bearing->reached, xpi_chain_owners(&self->chain, attribute));
}

static xpi_bits targets_from(const chase *self, const xpi_key *key, size_t context,
                             xpi_bits possible)
{
    xpi_budget_spend(self->budget, 1 + (int64_t)(key->target.length * self->chain.path.length / 8));
    return xpi_bits_common(possible,
                           xpi_chain_follow(&self->chain, key->target, xpi_bits_only(context)));
}

/* The rules of Figure 1, for two targets of `key` at these depths. */
static void rule_out(chase *self, const xpi_key *key, size_t upper, size_t lower)
{
    const xpi_label *attribute = key->target.attribute;
    const char *rule = "double-path";
    xpi_key absent = {.target = slice(self, 0, lower, NULL)};
    if (attribute) {
        use_requirement(self, upper, &key->target.attribute);
        bool is_required = xpi_chain_requirer(&self->chain, lower, attribute) != NULL;
        rule = is_required ? "double-attribute" : "attribute-on-a-path";
        if (is_required)
            use_requirement(self, lower, &key->target.attribute);
        else
            absent.target.attribute = attribute;
    }
    /* A final `//` is ruled out only where it is not empty. All that is left is where it is. */
    if (!absent.target.steps[lower - 1]) {
        conclude(self, rule, key, key);
        return;
    }
    if (!absent.target.attribute) {
        static const xpi_label *const below[] = {NULL};
        absent.target =
            xpi_key_path_join(self->arena, absent.target, (xpi_key_path){below, 1, NULL});
    }
    conclude(self, rule, key, &absent);
}

static bool is_ruled_out(chase *self)
{
    for (size_t i = 0; i < self->chain.bearings.count; i++) {
        const xpi_bearing *bearing = &self->chain.bearings.items[i];
        if (bearing->key->attribute_count > 0)
            continue;
        if (xpi_budget_is_spent(self->budget))
            return false;
        xpi_bits possible = possible_targets(self, bearing);
        XPI_EACH_BIT (context, &bearing->contexts) {
            xpi_bits targets = targets_from(self, bearing->key, context, possible);
            size_t upper = xpi_bits_next(&targets, 0);
            size_t lower = xpi_bits_next(&targets, upper + 1);
            /* Prefer a named element, which makes the rule speak of every instance of the path. */
            size_t named = lower;
            while (named < XPI_BITS_LIMIT && !self->chain.path.steps[named - 1])
                named = xpi_bits_next(&targets, named + 1);
            if (lower < XPI_BITS_LIMIT) {
                rule_out(self, bearing->key, upper, named < XPI_BITS_LIMIT ? named : lower);
                return true;
            }
        }
    }
    return false;
}

/* Builds the chain of the goal's path, and returns false if no document has that path.
 *
 * The fresh element that stands for `//` is a target only of keys that make its parent a leaf, or
 * that allow one attribute for both. That tells an empty `//` from others only at the end of the
 * path, so there, if the fresh element is ruled out, the path is tried again without it. */
static bool settle(chase *self)
{
    xpi_key_path path = xpi_key_path_join(self->arena, self->goal->context, self->goal->target);
    self->context = self->goal->context.length;
    self->chain = xpi_chain_of(self->arena, self->keys, path, self->budget);
    if (!is_ruled_out(self))
        return true;
    if (path.steps[path.length - 1])
        return false;
    while (path.length > 0 && !path.steps[path.length - 1])
        path.length--;
    if (self->context > path.length)
        self->context = path.length;
    self->chain = xpi_chain_of(self->arena, self->keys, path, self->budget);
    chase again = *self;
    again.proof = (xpi_key_proof){0};
    if (is_ruled_out(&again)) {
        self->proof = again.proof;
        return false;
    }
    return true;
}

static bool is_within(const xpi_key *key, const xpi_key *other)
{
    for (size_t i = 0; i < key->attribute_count; i++)
        if (!xpi_key_has_attribute(other, key->attributes[i]))
            return false;
    return true;
}

/* That a key, from some context, forces the two branches together down to `depth`. */
typedef struct {
    const xpi_key *key;
    size_t depth;
} join;

/* The deepest join from each context. */
static join *find_joins(const chase *self)
{
    size_t length = self->chain.path.length;
    join *joins = XPI_NEW_ARRAY(self->arena, join, length + 1);
    for (size_t i = 0; i < self->chain.bearings.count && !xpi_budget_is_spent(self->budget); i++) {
        const xpi_bearing *bearing = &self->chain.bearings.items[i];
        const xpi_key *key = bearing->key;
        if (!is_within(key, self->goal))
            continue;
        /* Only the two ends agree on any value. */
        xpi_bits possible =
            key->attribute_count ? xpi_bits_only(length) : possible_targets(self, bearing);
        XPI_EACH_BIT (context, &bearing->contexts) {
            xpi_bits targets = targets_from(self, key, context, possible);
            XPI_EACH_BIT (depth, &targets)
                if (depth > joins[context].depth)
                    joins[context] = (join){key, depth};
        }
    }
    return joins;
}

/* Derives that the goal's context has at most one node at the depth of the join, or at most one
 * with given values. */
static void apply_join(chase *self, size_t from, join next)
{
    const xpi_label *attribute = next.key->target.attribute;
    xpi_key key = *next.key;
    conclude(self, "given", next.key, &key);
    key.context = slice(self, 0, from, NULL);
    conclude(self, "context-containment", NULL, &key);
    key.target = slice(self, from, next.depth, attribute);
    conclude(self, "target-containment", NULL, &key);
    bool is_goal = next.depth == self->chain.path.length && attribute == self->chain.path.attribute;
    if (attribute && !is_goal) {
        attribute = key.target.attribute = NULL;
        use_requirement(self, next.depth, &next.key->target.attribute);
        conclude(self, "uniqueness", NULL, &key);
    }
    key.context = slice(self, 0, self->fork, NULL);
    key.target = slice(self, self->fork, next.depth, attribute);
    conclude(self, "target-to-context", NULL, &key);
    key.context = slice(self, 0, self->context, NULL);
    key.target = slice(self, self->context, next.depth, attribute);
    conclude(self, "context-to-target", NULL, &key);
    self->fork = next.depth;
}

/* Goes from the last join, if there was one, to the goal. */
static void finish(chase *self, const xpi_key *last)
{
    size_t length = self->chain.path.length;
    const xpi_label *attribute = self->chain.path.attribute;
    xpi_key key = {.context = slice(self, 0, length, NULL), .target = {.attribute = attribute}};
    if (!last || (attribute && last->target.attribute != attribute))
        conclude(self, attribute ? "attribute" : "epsilon", NULL, &key);
    key.context = slice(self, 0, self->context, NULL);
    key.target = slice(self, self->context, length, attribute);
    if (attribute)
        conclude(self, "context-to-target", NULL, &key);
    key.attributes = self->goal->attributes;
    key.attribute_count = self->goal->attribute_count;
    for (size_t i = 0; i < key.attribute_count; i++)
        if (!last || !xpi_key_has_attribute(last, key.attributes[i]))
            use_requirement(self, length, &key.attributes[i]);
    conclude(self, "superkey", NULL, &key);
    conclude(self, "empty-descent", NULL, self->goal);
}

static bool goal_follows(chase *self)
{
    if (!settle(self)) {
        self->proof.is_prevented = true;
        if (!self->asks_absence)
            conclude(self, "no-target", NULL, self->goal);
        return true;
    }
    size_t length = self->fork = self->chain.path.length;
    if (self->asks_absence)
        return false;
    for (size_t i = 0; i < self->goal->attribute_count; i++) {
        if (!xpi_chain_requirer(&self->chain, length, self->goal->attributes[i])) {
            self->proof.missing = self->goal->attributes[i];
            return false;
        }
    }
    self->fork = self->context;
    const join *joins = find_joins(self);
    const xpi_key *last = NULL;
    for (size_t from = 0; from <= self->fork && self->fork < length; from++) {
        if (joins[from].depth > self->fork) {
            last = joins[from].key;
            apply_join(self, from, joins[from]);
        }
    }
    if (self->fork == length)
        finish(self, last);
    return self->fork == length;
}

static bool lists(const xpi_key_list *list, const xpi_key *key)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i] == key)
            return true;
    return false;
}

static xpi_key_list without(xpi_arena *arena, const xpi_key_list *list, size_t index)
{
    xpi_key_list rest = {XPI_NEW_ARRAY(arena, const xpi_key *, list->count), 0, list->count};
    for (size_t i = 0; i < list->count; i++)
        if (i != index)
            rest.items[rest.count++] = list->items[i];
    return rest;
}

/* Of the keys that `proved` used, a set from which none can go. */
static xpi_key_list least_keys(const chase *question, const chase *proved)
{
    xpi_arena *arena = question->arena;
    xpi_key_list needed = {0};
    for (size_t i = 0; i < question->keys->count; i++)
        if (lists(&proved->proof.used, question->keys->items[i]))
            XPI_PUSH(arena, &needed, question->keys->items[i]);
    for (size_t i = needed.count; i-- > 0 && !xpi_budget_is_spent(question->budget);) {
        xpi_key_list fewer = without(arena, &needed, i);
        xpi_arena_mark mark = xpi_arena_save(arena);
        chase trial = *question;
        trial.keys = &fewer;
        if (goal_follows(&trial))
            needed = fewer;
        xpi_arena_rewind(arena, mark);
    }
    return needed;
}

static xpi_key_proof answer(const chase *question, const xpi_key_scope *scope)
{
    chase run = *question;
    if (goal_follows(&run)) {
        xpi_key_list needed = least_keys(question, &run);
        run = *question;
        run.keys = &needed;
        run.explains = true;
        goal_follows(&run);
        run.proof.used = needed;
        run.proof.verdict = XPI_KEYS_PROVED;
    } else {
        run.proof.verdict = XPI_KEYS_REFUTED;
        run.proof.document = xpi_chain_write(run.arena, scope, &run.chain, run.context, run.fork,
                                             run.proof.missing ? NULL : run.goal);
    }
    if (xpi_budget_is_spent(question->budget))
        return (xpi_key_proof){.verdict = XPI_KEYS_OUT_OF_BUDGET};
    return run.proof;
}

xpi_key_proof xpi_keys_imply(xpi_arena *arena, const xpi_key_scope *scope, const xpi_key_list *keys,
                             const xpi_key *key, xpi_budget *budget)
{
    return answer(&(chase){.arena = arena, .keys = keys, .goal = key, .budget = budget}, scope);
}

xpi_key_proof xpi_keys_prevent(xpi_arena *arena, const xpi_key_scope *scope,
                               const xpi_key_list *keys, xpi_key_path path, xpi_budget *budget)
{
    xpi_key goal = {.target = path};
    chase question = {
        .arena = arena, .keys = keys, .goal = &goal, .asks_absence = true, .budget = budget};
    return answer(&question, scope);
}

/* If the keys other than the one at `index` imply it, returns true and those that are needed. */
static bool others_imply(xpi_arena *arena, xpi_arena *scratch, const xpi_key_list *keys,
                         size_t index, xpi_budget *budget, xpi_key_list *used)
{
    xpi_arena_clear(scratch);
    xpi_key_list others = without(scratch, keys, index);
    chase question = {
        .arena = scratch, .keys = &others, .goal = keys->items[index], .budget = budget};
    chase run = question;
    if (!goal_follows(&run))
        return false;
    xpi_key_list needed = least_keys(&question, &run);
    *used = (xpi_key_list){0};
    for (size_t i = 0; i < needed.count; i++)
        XPI_PUSH(arena, used, needed.items[i]);
    return true;
}

xpi_redundant_keys xpi_keys_redundant(xpi_arena *arena, const xpi_key_list *keys,
                                      xpi_budget *budget)
{
    xpi_arena *scratch = xpi_arena_child(arena);
    xpi_redundant_keys found = {0};
    for (size_t i = 0; i < keys->count && !xpi_budget_is_spent(budget); i++) {
        xpi_redundant_key key = {.index = i};
        if (others_imply(arena, scratch, keys, i, budget, &key.used))
            XPI_PUSH(arena, &found, key);
    }
    /* From the back, so that the indexes of earlier keys stay as they are. */
    xpi_key_list kept = without(arena, keys, keys->count);
    for (size_t i = found.count; i-- > 0 && !xpi_budget_is_spent(budget);) {
        xpi_redundant_key *key = &found.items[i];
        key->is_removable = others_imply(arena, scratch, &kept, key->index, budget, &key->used);
        if (key->is_removable)
            memmove(kept.items + key->index, kept.items + key->index + 1,
                    (--kept.count - key->index) * sizeof(const xpi_key *));
    }
    xpi_arena_destroy(scratch);
    return found;
}
