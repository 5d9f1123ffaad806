/* unreachable-template, unreachable-mode, undefined-mode and unused-named-template. */
#include "analyzer/lint/program.h"
#include "xpath/base/spelling.h"

enum {
    MAX_COMPARED = 2000
};

static const char *mode_words(xpi_arena *arena, const lint_mode *mode)
{
    return *mode->name == '#' ? "the default mode" : xpi_format(arena, "the mode '%s'", mode->name);
}

/* The mode with rules whose name is most like this one; may be NULL. A mode that nothing enters is
 * the likelier, even if one name merely holds the other. */
static const char *likest_mode(const lint_program *program, const char *name)
{
    xpi_speller speller = {.word = name};
    const char *unentered = NULL;
    for (size_t i = 0; i < program->modes.count && i < MAX_COMPARED; i++) {
        const lint_mode *mode = program->modes.items[i];
        if (mode->all.rules.count == 0 || *mode->name == '#')
            continue;
        xpi_speller_consider(&speller, mode->name);
        if (!mode->flow.is_entered && (strstr(name, mode->name) || strstr(mode->name, name)))
            unentered = mode->name;
    }
    return speller.best ? speller.best : unentered;
}

static lint_place place_of_attribute(const lint_element *element, const char *name)
{
    const xpi_xml_attribute *attribute = xpi_lint_attribute(element, name);
    return attribute ? xpi_lint_place_of_value(element, attribute)
                     : xpi_lint_place_of_element(element);
}

static void tally_undefined(lint_program *program, lint_unit *unit, size_t index)
{
    xpi_arena *arena = program->run->arena;
    const lint_instruction *apply = unit->applies.items[index];
    if (!unit->undefined)
        unit->undefined = XPI_NEW_ARRAY(arena, lint_tally, unit->applies.count);
    lint_tally *tally = &unit->undefined[index];
    if (tally->count++ > 0)
        return;
    const char *written = xpi_lint_value(apply->element, "mode");
    tally->finding = xpi_lint_finding(
        arena, LINT_UNDEFINED_MODE, program->seems_library ? LINT_NOTE : LINT_WARNING,
        place_of_attribute(apply->element, "mode"),
        "the mode '%s' has no template rule, so only the built-in rules run",
        xpi_lint_brief(arena, written, strlen(written)));
    const char *likest = likest_mode(program, apply->name);
    tally->finding->remedy = likest ? xpi_format(arena, "did you mean '%s'?", likest)
                                    : "correct the name, or add the rules";
}

void xpi_lint_check_modes(lint_program *program)
{
    for (size_t i = 0; i < program->uses.count && !program->is_open; i++) {
        lint_unit *unit = program->uses.items[i]->unit;
        for (size_t j = 0; j < unit->applies.count; j++) {
            const lint_instruction *apply = unit->applies.items[j];
            if (!apply->name || *apply->name == '#' || !xpi_lint_attribute(apply->element, "mode"))
                continue;
            const lint_mode *mode = xpi_lint_mode(program, apply->name);
            if (mode->all.rules.count == 0 && !mode->is_declared)
                tally_undefined(program, unit, j);
        }
    }
}

/* A rule for a whole kind of node is a safety net, and a library has parts that one entry lacks. */
static lint_severity severity_of(const lint_program *program, const lint_unit *unit,
                                 bool is_general)
{
    const lint_module *module = unit->element->module;
    bool is_own = module->is_listed || (module->is_nearby && !module->is_imported);
    return is_own && !is_general && !program->seems_library ? LINT_WARNING : LINT_NOTE;
}

lint_finding *xpi_lint_describe_unreached(xpi_arena *arena, const lint_program *program,
                                          const lint_rule *rule)
{
    const lint_branch *branch = rule->branch;
    const lint_unit *unit = branch->unit;
    const lint_mode *mode = rule->mode;
    if (!mode->flow.is_entered) {
        lint_finding *finding = xpi_lint_finding(
            arena, LINT_UNREACHABLE_MODE, severity_of(program, unit, false),
            place_of_attribute(unit->element, "mode"),
            "this template rule never fires: nothing that runs enters %s", mode_words(arena, mode));
        finding->remedy = "correct the name or remove the rule; or use --entry-mode or --library";
        return finding;
    }
    bool is_general = branch->is_total && xpi_lint_is_wildcard(branch);
    lint_finding *finding = xpi_lint_finding(
        arena, LINT_UNREACHABLE_TEMPLATE, severity_of(program, unit, is_general),
        xpi_lint_place_of(unit->match, NULL),
        "this template rule never fires: no node that it matches is ever selected in %s",
        mode_words(arena, mode));
    finding->remedy = "apply templates to those nodes, or remove the rule";
    for (size_t i = 0; i < mode->flow.sites.count && mode->flow.sites.count <= 3; i++) {
        const lint_expression *select = mode->flow.sites.items[i].apply->select;
        xpi_lint_relate(arena, finding, xpi_lint_place_of(select, NULL),
                        "the mode gets these nodes");
    }
    return finding;
}

static lint_finding *describe_unused(lint_program *program, const lint_use *use)
{
    const lint_unit *unit = use->unit;
    const lint_use *caller = NULL;
    for (size_t i = 0; i < use->callers.count && !caller; i++)
        if (use->callers.items[i] != use)
            caller = use->callers.items[i];
    const char *cause = caller ? "is called only from code that never runs" : "is never called";
    lint_finding *finding = xpi_lint_finding(
        program->arena, LINT_UNUSED_NAMED_TEMPLATE, severity_of(program, unit, use->overrider),
        place_of_attribute(unit->element, "name"), "the template '%s' %s", unit->name,
        use->overrider ? "is overridden" : cause);
    if (use->overrider)
        xpi_lint_relate(program->arena, finding,
                        place_of_attribute(use->overrider->unit->element, "name"),
                        "this one has higher import precedence");
    else
        finding->remedy = "remove it; or use --entry-template or --library";
    for (size_t i = 0; caller && i < caller->unit->calls.count && finding->related.count == 0; i++)
        if (xpi_same_text(caller->unit->calls.items[i]->name, unit->name))
            xpi_lint_relate(program->arena, finding,
                            place_of_attribute(caller->unit->calls.items[i]->element, "name"),
                            "this call is never reached");
    return finding;
}

void xpi_lint_judge_reach(lint_program *program, lint_proof strength)
{
    for (size_t i = 0; i < program->uses.count && !program->is_open; i++) {
        lint_use *use = program->uses.items[i];
        const lint_unit *unit = use->unit;
        if (unit->kind == LINT_TEMPLATE && unit->name && !unit->match && !use->flow.is_called &&
            !use->unused) {
            lint_finding *finding = describe_unused(program, use);
            finding->needs_schema = strength == LINT_PROVED_BY_SCHEMA;
            use->unused = finding;
        }
        for (size_t j = 0; j < use->rules.count; j++) {
            lint_rule *rule = use->rules.items[j];
            if (rule->verdict || rule->origins)
                continue;
            lint_finding *finding = xpi_lint_describe_unreached(program->arena, program, rule);
            finding->needs_schema = strength == LINT_PROVED_BY_SCHEMA;
            rule->verdict = finding;
        }
    }
}
