/* The public functions that check a document against keys. */
#include "analyzer/keys/api.h"
#include "analyzer/keys/check.h"
#include "xpath/model/xml_write.h"

typedef struct {
    size_t key;
    const char *message;
    xpi_line_column place, first; /* `first` is zero for a missing attribute */
} violation;

struct xpisect_key_check {
    xpi_arena *arena;
    const xpi_key_list *keys;
    size_t key_count, limit, count;
    XPI_VECTOR(violation) kept;
    const xpi_key_checker *checker;
};

typedef struct {
    const xpisect_keys *keys;
    const char *path;
    size_t limit;
    xpisect_key_check *check;
} checking;

static void append_value(xpi_buffer *out, const char *value)
{
    enum {
        LONGEST_SHOWN = 80
    };
    size_t length = strnlen(value, LONGEST_SHOWN);
    while (((unsigned char)value[length] & 0xC0) == 0x80)
        length--;
    xpi_append(out, "=\"");
    xpi_xml_append_attribute_value(out, xpi_copy_text(out->arena, value, length));
    xpi_append(out, value[length] ? "...\"" : "\"");
}

static const char *describe(xpi_arena *arena, const xpi_key *key, const xpi_key_breach *breach)
{
    xpi_name name = breach->element->name;
    xpi_buffer out = {.arena = arena};
    if (key->target.attribute)
        xpi_appendf(&out, "@%s of ", xpi_label_text(arena, key->target.attribute));
    xpi_appendf(&out, "<%s%s%s>", name.prefix ? name.prefix : "", name.prefix ? ":" : "",
                name.local);
    if (breach->missing) {
        xpi_appendf(&out, " lacks @%s", xpi_label_text(arena, breach->missing));
    } else if (key->attribute_count == 0) {
        xpi_appendf(&out, " is a second target in its context, after that on line %u",
                    breach->first_line);
    } else {
        xpi_append(&out, " repeats");
        for (size_t i = 0; i < key->attribute_count; i++) {
            xpi_appendf(&out, " %s", xpi_label_text(arena, key->attributes[i]));
            append_value(&out, breach->values[i]);
        }
        xpi_appendf(&out, " from line %u", breach->first_line);
    }
    return xpi_buffer_text(&out);
}

static void record(void *data, const xpi_key_breach *breach)
{
    xpisect_key_check *check = data;
    if (check->count++ >= check->limit)
        return;
    xpi_xml_place place = breach->element->place;
    XPI_PUSH(check->arena, &check->kept,
             (violation){breach->key,
                         describe(check->arena, check->keys->items[breach->key], breach),
                         {place.line, place.column},
                         {breach->first_line, breach->first_column}});
}

static bool check_file(xpisect *analyzer, void *data)
{
    checking *job = data;
    if (!job->keys || !job->path)
        return xpi_refuse(analyzer, "the keys and the path must not be NULL");
    xpi_arena *arena = analyzer->arena;
    const xpi_keys *keys = &job->keys->set;
    xpisect_key_check *check = job->check = XPI_NEW(arena, xpisect_key_check);
    xpi_key_checker *checker = xpi_key_checker_new(arena, &keys->scope, &keys->list, record, check);
    *check = (xpisect_key_check){.arena = arena,
                                 .keys = &keys->list,
                                 .key_count = keys->list.count,
                                 .limit = job->limit,
                                 .checker = checker};
    xpi_xml_handler handler = xpi_key_checker_handler(checker);
    handler.catalogs = (const char *const *)analyzer->catalogs;
    return xpi_xml_read_file(arena, job->path, &handler, &analyzer->error.cause);
}

const xpisect_key_check *xpisect_keys_check(xpisect *analyzer, const xpisect_keys *keys,
                                            const char *path, size_t limit)
{
    checking job = {.keys = keys, .path = path, .limit = limit};
    return xpi_enter(analyzer, check_file, &job) ? job.check : NULL;
}

size_t xpisect_key_check_violation_count(const xpisect_key_check *check)
{
    return check ? check->count : 0;
}

size_t xpisect_key_check_target_count(const xpisect_key_check *check, size_t key)
{
    return check && key < check->key_count ? xpi_key_checker_targets(check->checker, key) : 0;
}

bool xpisect_key_check_violation(const xpisect_key_check *check, size_t index, size_t *key,
                                 const char **message, size_t *line, size_t *column)
{
    if (!check || index >= check->kept.count)
        return false;
    const violation *found = &check->kept.items[index];
    XPI_GIVE(key, found->key);
    XPI_GIVE(message, found->message);
    XPI_GIVE(line, found->place.line);
    XPI_GIVE(column, found->place.column);
    return true;
}

bool xpisect_key_check_clash(const xpisect_key_check *check, size_t index, size_t *line,
                             size_t *column)
{
    if (!check || index >= check->kept.count || check->kept.items[index].first.line == 0)
        return false;
    XPI_GIVE(line, check->kept.items[index].first.line);
    XPI_GIVE(column, check->kept.items[index].first.column);
    return true;
}
