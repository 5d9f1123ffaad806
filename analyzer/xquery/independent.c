/* Whether an update can change a query's result.
 *
 * Run the query on a tree before and after the update. If the results differ, some read is the
 * first to differ, and it starts from a node that the query reached in the old tree. So for each
 * read and each change, this lists the nodes of the old tree at which such a change would show in
 * such a read, and asks whether the update can touch one. */
#include "analyzer/xquery/walk.h"
#include "xpath/syntax/build.h"
#include "xpath/syntax/print.h"

#include <strings.h>

enum {
    MOST_WAYS = 3,
    MOST_PAIRS = 20 * 1000 * 1000,
    MOST_UNKNOWNS = 50
};

/* Paths from the nodes that are read, to those where a change shows. */
typedef struct {
    xpi_arena *arena;
    const xpi_expr *paths[MOST_WAYS];
    size_t count;
    bool from_leaves; /* nothing is below the nodes that are read */
} ways;

static void add_way(ways *found, const xpi_expr *path)
{
    found->paths[found->count++] = path;
}

static const xpi_expr *step_to(const ways *found, xpi_axis axis, xpi_kinds kinds)
{
    return xpi_build_step(found->arena, axis, (xpi_node_test){.kinds = kinds});
}

static const xpi_expr *here(const ways *found)
{
    return xpi_build_context_item(found->arena);
}

static const xpi_expr *at_or_below(const ways *found, const xpi_expr *path)
{
    return xpi_build_path(found->arena, step_to(found, XPI_AXIS_DESCENDANT_OR_SELF, XPI_KINDS_ALL),
                          path);
}

static void add_attributes_below(ways *found)
{
    add_way(found, at_or_below(found, step_to(found, XPI_AXIS_ATTRIBUTE, XPI_KIND_ATTRIBUTE)));
}

static bool some_meets(const xpi_node_tests *tests, xpi_node_test test)
{
    for (size_t i = 0; i < tests->count; i++)
        if (xpi_node_test_meet(tests->items[i], test).kinds)
            return true;
    return false;
}

static bool inserts_at_any_depth(const xpi_change *change, xpi_node_test test)
{
    return some_meets(&change->added, test) || some_meets(&change->contents, test);
}

/* The read's step along `axis`, to the nodes that can add to the result if `when_relevant`. */
static const xpi_expr *found_along(const ways *found, const xpi_read *read, xpi_axis axis,
                                   bool when_relevant)
{
    const xpi_expr *step = xpi_build_step(found->arena, axis, read->step->test);
    return when_relevant && read->relevance ? xpi_build_filter(found->arena, step, read->relevance)
                                            : step;
}

static void add_found(ways *found, const xpi_read *read, bool when_relevant)
{
    const xpi_expr *step = found_along(found, read, read->step->axis, when_relevant);
    add_way(found, read->is_deep ? at_or_below(found, step) : step);
}

/* Had the node that the step starts from been removed, an earlier read would have differed. Only a
 * node from outside is reached by no read. */
static void step_meets_removal(ways *found, const xpi_read *read)
{
    xpi_axis axis = read->is_deep ? XPI_AXIS_DESCENDANT : read->step->axis;
    if (axis == XPI_AXIS_DESCENDANT_OR_SELF)
        axis = XPI_AXIS_DESCENDANT;
    bool goes_up = axis >= XPI_AXIS_PARENT && axis <= XPI_AXIS_ANCESTOR_OR_SELF;
    if (axis > XPI_AXIS_DESCENDANT_OR_SELF && read->may_be_outside)
        add_way(found, step_to(found, XPI_AXIS_ANCESTOR_OR_SELF, XPI_KINDS_ALL));
    if (goes_up || axis == XPI_AXIS_SELF)
        return;
    add_found(found, read, true);
    if (axis != XPI_AXIS_DESCENDANT && axis != XPI_AXIS_FOLLOWING && axis != XPI_AXIS_PRECEDING)
        return;
    xpi_axis down = read->step->axis == XPI_AXIS_ATTRIBUTE ? XPI_AXIS_ATTRIBUTE : XPI_AXIS_CHILD;
    const xpi_expr *holds_one = xpi_build_path(
        found->arena, here(found), at_or_below(found, found_along(found, read, down, true)));
    add_way(found,
            xpi_build_filter(found->arena, step_to(found, axis, XPI_KIND_ELEMENT), holds_one));
}

static void step_meets_insertion(ways *found, const xpi_read *read, const xpi_change *change)
{
    xpi_axis axis = read->step->axis;
    xpi_node_test test = read->step->test;
    test.kinds &= axis == XPI_AXIS_ATTRIBUTE ? XPI_KIND_ATTRIBUTE : XPI_KINDS_CHILD;
    if (read->is_deep || axis == XPI_AXIS_DESCENDANT || axis == XPI_AXIS_DESCENDANT_OR_SELF) {
        if (inserts_at_any_depth(change, test))
            add_way(found, at_or_below(found, NULL));
    } else if (axis == XPI_AXIS_FOLLOWING || axis == XPI_AXIS_PRECEDING) {
        if (inserts_at_any_depth(change, test))
            add_way(found,
                    xpi_build_path(found->arena, step_to(found, XPI_AXIS_ANCESTOR, XPI_KINDS_ALL),
                                   at_or_below(found, NULL)));
    } else if (some_meets(&change->added, test)) {
        if (axis == XPI_AXIS_CHILD || axis == XPI_AXIS_ATTRIBUTE)
            add_way(found, here(found));
        else if (axis == XPI_AXIS_FOLLOWING_SIBLING || axis == XPI_AXIS_PRECEDING_SIBLING)
            add_way(found, step_to(found, XPI_AXIS_PARENT, XPI_KINDS_ALL));
    }
}

static void step_meets_rename(ways *found, const xpi_read *read, const xpi_change *change)
{
    xpi_step any_name = *read->step;
    if (!any_name.test.name.local && !any_name.test.name.uri)
        return;
    any_name.test.name = (xpi_name){0};
    xpi_read wider = *read;
    wider.step = &any_name;
    bool may_come_to_pass = some_meets(&change->added, read->step->test);
    add_found(found, may_come_to_pass ? &wider : read, !may_come_to_pass);
}

/* Whether the step may be the first to reach a text node. */
static bool finds_new_text(const xpi_read *read)
{
    xpi_axis axis = read->step->axis;
    return (read->step->test.kinds & XPI_KIND_TEXT) &&
           (read->may_be_outside || (axis != XPI_AXIS_SELF && axis != XPI_AXIS_ANCESTOR_OR_SELF));
}

static void step_meets(ways *found, const xpi_read *read, const xpi_change *change)
{
    if (change->kind == XPI_REMOVES)
        step_meets_removal(found, read);
    else if (change->kind == XPI_INSERTS)
        step_meets_insertion(found, read, change);
    else if (change->kind == XPI_RENAMES)
        step_meets_rename(found, read, change);
    else if (change->kind == XPI_MERGES && finds_new_text(read))
        add_found(found, read, false);
}

/* A look at the string value, or at the whole subtree. */
static void content_meets(ways *found, bool is_whole, const xpi_change *change)
{
    static const xpi_node_test text = {.kinds = XPI_KIND_TEXT};
    const xpi_expr *is_text = step_to(found, XPI_AXIS_SELF, XPI_KIND_TEXT);
    const xpi_expr *below = step_to(found, XPI_AXIS_DESCENDANT, XPI_KINDS_ALL);
    switch (change->kind) {
    case XPI_REMOVES:
        add_way(found, is_whole ? below
                                : xpi_build_filter(
                                      found->arena, below,
                                      step_to(found, XPI_AXIS_DESCENDANT_OR_SELF, XPI_KIND_TEXT)));
        if (is_whole)
            add_attributes_below(found);
        break;
    case XPI_MERGES:
        add_way(found, is_text);
        break;
    case XPI_INSERTS:
        if (is_whole || inserts_at_any_depth(change, text))
            add_way(found, at_or_below(found, NULL));
        if (some_meets(&change->added, text))
            add_way(found, xpi_build_path(found->arena, is_text,
                                          step_to(found, XPI_AXIS_PARENT, XPI_KINDS_ALL)));
        break;
    case XPI_RENAMES:
    case XPI_SETS_VALUE:
        if (is_whole || change->kind == XPI_SETS_VALUE)
            add_way(found, found->from_leaves ? here(found) : at_or_below(found, NULL));
        if (is_whole)
            add_attributes_below(found);
        break;
    case XPI_BINDS_PREFIX:
        if (is_whole)
            add_way(found, step_to(found, XPI_AXIS_ANCESTOR, XPI_KIND_ELEMENT));
        break;
    }
}

static ways ways_to_meet(xpi_arena *arena, const xpi_read *read, const xpi_change *change)
{
    ways found = {.arena = arena, .from_leaves = !(read->nodes.test.kinds & XPI_KINDS_PARENT)};
    if (read->step) {
        step_meets(&found, read, change);
    } else if (read->use == XPI_USES_TREE) {
        const xpi_expr *above = step_to(&found, XPI_AXIS_ANCESTOR_OR_SELF, XPI_KINDS_ALL);
        add_way(&found, at_or_below(&found, NULL));
        add_attributes_below(&found);
        for (size_t i = 0; i < found.count; i++)
            found.paths[i] = xpi_build_path(arena, above, found.paths[i]);
    } else if (read->use != XPI_USES_NAME) {
        content_meets(&found, read->use == XPI_USES_SUBTREE, change);
    } else if (change->kind == XPI_RENAMES) {
        add_way(&found, here(&found));
    }
    return found;
}

/* The name of the file, if the URI plainly ends in one. */
static const char *file_name(const char *uri)
{
    if (!uri || strpbrk(uri, "%?#\\ "))
        return NULL;
    const char *name = uri + strlen(uri);
    while (name > uri && name[-1] != '/' && name[-1] != ':')
        name--;
    return *name != '.' && strchr(name, '.') ? name : NULL;
}

static bool is_new_tree(const xpi_origin *origin)
{
    return origin->provenance == XPI_FROM_PARSER || origin->provenance == XPI_FROM_CONSTRUCTOR;
}

static bool may_share_tree(const xpi_origin *a, const xpi_origin *b)
{
    const char *first = file_name(a->file);
    const char *second = file_name(b->file);
    return !is_new_tree(a) && !is_new_tree(b) &&
           (!first || !second || strcasecmp(first, second) == 0);
}

static xpi_xquery_access access_at(xpi_site site, const char *action, const char *path)
{
    xpi_xquery_access access = {.path = path, .action = action};
    if (site.unit) {
        access.source = site.unit->source;
        access.span = site.expr->span;
    }
    return access;
}

static const char *read_action(const xpi_read *read)
{
    static const char *const by_use[] = {[XPI_USES_VALUE] = "reads a value that depends on",
                                         [XPI_USES_NAME] = "reads the name of",
                                         [XPI_USES_SUBTREE] = "returns or copies content at",
                                         [XPI_USES_TREE] = "may look at"};
    return read->step ? "takes a step that depends on" : by_use[read->use];
}

static const char *change_action(const xpi_change *change)
{
    static const char *const by_kind[] = {[XPI_REMOVES] = "removes",
                                          [XPI_MERGES] = "joins other text to",
                                          [XPI_INSERTS] = "inserts into",
                                          [XPI_RENAMES] = "renames",
                                          [XPI_SETS_VALUE] = "sets the value of",
                                          [XPI_BINDS_PREFIX] = "may declare a namespace on"};
    return by_kind[change->kind];
}

typedef struct {
    xpi_arena *arena, *scratch;
    const xpi_xquery_options *options;
    xpi_xquery_conflict *result;
    int64_t allowance;
    size_t unknowns;
} search;

static xpi_answer ask_meeting(search *state, xpi_arena *arena, const xpi_expr *const *paths,
                              xpi_provenance provenance, bool for_witness)
{
    xpi_question question = {.queries = xpi_copy(arena, paths, 2 * sizeof(const xpi_expr *)),
                             .query_count = 2,
                             .context = xpi_build_context_item(arena),
                             .world = xpi_world_of(state->options, provenance)};
    xpi_effort effort = xpi_effort_of(state->options);
    effort.skips_core = true;
    effort.skips_witness = !for_witness;
    state->allowance--;
    return xpi_decide(state->options->decider, arena, &question, &effort);
}

/* Returns whether it found a conflict. */
static bool try_pair(search *state, const xpi_read *read, const xpi_change *change)
{
    xpi_arena *scratch = state->scratch;
    xpi_arena_clear(scratch);
    ways found = ways_to_meet(scratch, read, change);
    xpi_provenance provenance =
        read->nodes.provenance == XPI_FROM_INPUT ? XPI_FROM_INPUT : change->target.provenance;
    for (size_t i = 0; i < found.count; i++) {
        const xpi_expr *paths[] = {
            xpi_path_from_top(scratch, xpi_extend_path(scratch, read->nodes.path, found.paths[i])),
            xpi_path_from_top(scratch, change->target.path)};
        if (ask_meeting(state, scratch, paths, provenance, false).found == XPI_FOUND_NONE)
            continue;
        /* A plain document makes the best example, where there is one. */
        xpi_answer answer = {0};
        if (provenance == XPI_FROM_UNKNOWN)
            answer = ask_meeting(state, scratch, paths, XPI_FROM_PARSER, true);
        if (answer.found != XPI_FOUND_WITNESS)
            answer = ask_meeting(state, scratch, paths, provenance, true);
        if (answer.found == XPI_FOUND_NONE)
            continue;
        if (answer.found != XPI_FOUND_WITNESS && state->unknowns++ > 0)
            continue;
        if (answer.reason)
            answer.reason = xpi_copy_string(state->arena, answer.reason);
        answer.culprit = NULL;
        *state->result = (xpi_xquery_conflict){
            answer, access_at(read->site, read_action(read), xpi_expr_text(state->arena, paths[0])),
            access_at(change->site, change_action(change), xpi_expr_text(state->arena, paths[1]))};
        if (answer.found == XPI_FOUND_WITNESS)
            return true;
    }
    return false;
}

static void give_up(search *state, const char *reason, bool ran_out)
{
    *state->result = (xpi_xquery_conflict){.answer = {.reason = reason, .ran_out = ran_out}};
}

static void compare_footprints(search *state, const xpi_footprint *query,
                               const xpi_footprint *update)
{
    if (query->is_coarse || update->is_coarse) {
        give_up(state, "a module has too many paths to follow", false);
        return;
    }
    size_t pairs = 0;
    for (size_t i = 0; i < query->reads.count; i++) {
        for (size_t j = 0; j < update->changes.count; j++) {
            const xpi_read *read = &query->reads.items[i];
            const xpi_change *change = &update->changes.items[j];
            if (state->unknowns > MOST_UNKNOWNS)
                return;
            if (state->allowance < 0 || ++pairs > MOST_PAIRS) {
                give_up(state, "there are too many pairs of paths to compare", true);
                return;
            }
            if (may_share_tree(&read->nodes, &change->target) && try_pair(state, read, change))
                return;
        }
    }
    if (update->unknown_change.expr) {
        give_up(state, "the update has an expression that may change anything", false);
        state->result->update = access_at(update->unknown_change, "may change anything", NULL);
    } else if (query->unknown_read.expr && update->changes.count) {
        give_up(state, "the query has an expression that may read anything", false);
        state->result->query = access_at(query->unknown_read, "may read anything", NULL);
    }
}

/* A variable has many values in one run, and two modules may give one name to different ones. */
static bool find_footprint(xpi_arena *arena, const xpi_source *source,
                           const xpi_xquery_options *options, xpi_footprint *footprint,
                           xpi_error *error)
{
    xpi_program *program = xpi_program_load(arena, source, &options->names, error);
    if (!program)
        return false;
    if (!program->units.items[0]->module->body)
        return xpi_source_fail(arena, source, error, XPI_ERROR_REQUEST, (xpi_span){0, 0},
                               "a library module has no result; give a main module that calls it");
    *footprint = xpi_footprint_of(program, options);
    for (size_t i = 0; i < footprint->reads.count; i++) {
        xpi_origin *nodes = &footprint->reads.items[i].nodes;
        footprint->reads.items[i].may_be_outside =
            footprint->has_outside_nodes && nodes->provenance == XPI_FROM_UNKNOWN;
        nodes->path = xpi_widen_path(program, nodes->path, XPI_HAS_VARIABLES);
    }
    for (size_t i = 0; i < footprint->changes.count; i++) {
        xpi_origin *target = &footprint->changes.items[i].target;
        target->path = xpi_widen_path(program, target->path, XPI_HAS_VARIABLES);
    }
    return true;
}

const xpi_xquery_conflict *xpi_xquery_find_conflict(xpi_arena *arena, const xpi_source *query,
                                                    const xpi_source *update,
                                                    const xpi_xquery_options *options,
                                                    xpi_error *error)
{
    xpi_xquery_options from_root = *options;
    if (!from_root.context)
        from_root.context = xpi_build_context_item(arena);
    xpi_footprint reads;
    xpi_footprint changes;
    if (!find_footprint(arena, query, &from_root, &reads, error) ||
        !find_footprint(arena, update, &from_root, &changes, error))
        return NULL;
    if (reads.update.expr) {
        xpi_source_fail(arena, reads.update.unit->source, error, XPI_ERROR_REQUEST,
                        reads.update.expr->span,
                        "the query is itself an update; give the query first, then the update");
        return NULL;
    }
    search state = {arena, xpi_arena_child(arena), options,
                    .result = XPI_NEW(arena, xpi_xquery_conflict),
                    .allowance = xpi_allowance_of(options)};
    state.result->answer.found = XPI_FOUND_NONE;
    compare_footprints(&state, &reads, &changes);
    return state.result;
}
