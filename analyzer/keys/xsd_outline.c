#include "analyzer/keys/xsd_outline.h"

#include "xpath/base/unicode.h"

#include <sys/stat.h>

enum {
    MOST_NESTING = 500,
    MOST_FILES = 1000
};

typedef struct {
    xpi_arena *arena;
    xpi_xsd_outline *outline;
    xpi_error *error;
    xpi_map files; /* by device, inode and the namespace that they were read into */
    const xpi_source *source;
    const char *inherited_namespace;
    xpi_xsd_part *open;
    size_t depth;
    size_t foreign_depth; /* inside annotations and elements of other namespaces */
} reader;

bool xpi_xsd_is(const xpi_xsd_part *part, const char *kind)
{
    return strcmp(part->kind, kind) == 0;
}

bool xpi_xsd_is_global(const xpi_xsd_part *part)
{
    const xpi_xsd_part *parent = part->parent;
    return parent && (parent == part->schema || xpi_xsd_is(parent, "redefine") ||
                      xpi_xsd_is(parent, "override"));
}

const char *xpi_xsd_attribute(const xpi_xsd_part *part, const char *name)
{
    return xpi_map_get(&part->attributes, name);
}

const char *xpi_xsd_uri(const xpi_xsd_part *part, const char *prefix)
{
    for (; part; part = part->parent)
        for (size_t i = 0; i < part->namespaces.count; i++)
            if (strcmp(part->namespaces.items[i].prefix, prefix) == 0)
                return part->namespaces.items[i].uri;
    return NULL;
}

xpi_name xpi_xsd_name(const xpi_xsd_part *part)
{
    bool is_attribute = xpi_xsd_is(part, "attribute");
    const char *form = xpi_xsd_attribute(part, "form");
    if (!form)
        form = xpi_xsd_attribute(part->schema,
                                 is_attribute ? "attributeFormDefault" : "elementFormDefault");
    bool is_local = !xpi_xsd_is_global(part) && (is_attribute || xpi_xsd_is(part, "element"));
    const char *uri = xpi_xsd_attribute(part, "targetNamespace");
    if (!uri)
        uri = !is_local || xpi_same_text(form, "qualified") ? part->target_namespace : "";
    return (xpi_name){.uri = uri, .local = xpi_xsd_attribute(part, "name")};
}

const char *xpi_xsd_declared(xpi_arena *arena, const xpi_xsd_part *part)
{
    xpi_name name = xpi_xsd_name(part);
    return name.local ? xpi_format(arena, "{%s}%s", name.uri, name.local) : NULL;
}

const char *xpi_xsd_referred(xpi_arena *arena, const xpi_xsd_part *part, const char *attribute)
{
    const char *name = xpi_xsd_attribute(part, attribute);
    if (!name)
        return NULL;
    const char *colon = strchr(name, ':');
    const char *uri =
        xpi_xsd_uri(part, colon ? xpi_copy_text(arena, name, (size_t)(colon - name)) : "");
    /* A file with no namespace of its own takes that of the file that includes it. */
    if ((!uri || !*uri) && !xpi_xsd_attribute(part->schema, "targetNamespace"))
        uri = part->target_namespace;
    return xpi_format(arena, "{%s}%s", uri ? uri : "", colon ? colon + 1 : name);
}

static char *trimmed(xpi_arena *arena, const char *text, size_t length)
{
    while (length > 0 && xpi_is_xml_space(text[length - 1]))
        length--;
    while (length > 0 && xpi_is_xml_space(*text)) {
        text++;
        length--;
    }
    return xpi_copy_text(arena, text, length);
}

static xpi_xsd_part *new_part(reader *self, const xpi_xml_element *element)
{
    xpi_arena *arena = self->arena;
    xpi_xsd_part *part = XPI_NEW(arena, xpi_xsd_part);
    part->kind = xpi_copy_string(arena, element->name.local);
    part->parent = self->open;
    part->schema = self->open ? self->open->schema : part;
    part->file = self->source->name;
    part->line = element->place.line;
    for (size_t i = 0; i < element->attribute_count; i++) {
        const xpi_xml_attribute *attribute = &element->attributes[i];
        if (!*attribute->name.uri)
            xpi_map_put(arena, &part->attributes, attribute->name.local,
                        trimmed(arena, attribute->value, attribute->length));
    }
    for (size_t i = 0; i < element->namespace_count; i++)
        XPI_PUSH(arena, &part->namespaces,
                 (xpi_xml_namespace){xpi_copy_string(arena, element->namespaces[i].prefix),
                                     xpi_copy_string(arena, element->namespaces[i].uri)});
    const char *own = xpi_xsd_attribute(part->schema, "targetNamespace");
    part->target_namespace = own ? own : self->inherited_namespace;
    return part;
}

static bool open_part(void *data, const xpi_xml_element *element)
{
    reader *self = data;
    xpi_span span = {element->place.offset, element->place.offset + 1};
    bool is_own = strcmp(element->name.uri, XPI_XS_NAMESPACE) == 0;
    if (!self->open && (!is_own || strcmp(element->name.local, "schema") != 0))
        return xpi_source_fail(self->arena, self->source, self->error, XPI_ERROR_TYPE, span,
                               "expected keys or an XML Schema, but found a <%s> document",
                               element->name.local);
    if (self->foreign_depth > 0 || !is_own || strcmp(element->name.local, "annotation") == 0) {
        self->foreign_depth++;
        return true;
    }
    if (++self->depth > MOST_NESTING)
        return xpi_source_fail(self->arena, self->source, self->error, XPI_ERROR_LIMIT, span,
                               "a schema may nest at most %d deep", MOST_NESTING);
    xpi_xsd_part *part = new_part(self, element);
    if (self->open)
        XPI_PUSH(self->arena, &self->open->children, part);
    XPI_PUSH(self->arena, &self->outline->parts, part);
    self->open = part;
    return true;
}

static bool close_part(void *data)
{
    reader *self = data;
    if (self->foreign_depth > 0) {
        self->foreign_depth--;
    } else {
        self->open = (xpi_xsd_part *)self->open->parent;
        self->depth--;
    }
    return true;
}

static bool read_source(reader *self, const xpi_source *source, const char *inherited_namespace)
{
    self->source = source;
    self->inherited_namespace = inherited_namespace;
    xpi_xml_handler handler = {.start = open_part, .end = close_part, .data = self};
    return xpi_xml_read(self->arena, source, &handler, self->error);
}

/* Returns false if it is no regular file. */
static bool note_file(reader *self, const char *path, const char *uri, bool *is_new)
{
    struct stat status;
    if (!path || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;
    const char *identity = xpi_format(self->arena, "%ju %ju %s", (uintmax_t)status.st_dev,
                                      (uintmax_t)status.st_ino, uri);
    size_t count = self->files.entries.count;
    *is_new = xpi_map_intern(self->arena, &self->files, identity, strlen(identity)) == count;
    return true;
}

static const char *path_beside(xpi_arena *arena, const char *file, const char *location)
{
    const char *slash = file && *location != '/' ? strrchr(file, '/') : NULL;
    if (slash)
        return xpi_format(arena, "%.*s/%s", (int)(slash - file), file, location);
    return *location == '/' ? location : xpi_format(arena, "./%s", location);
}

static bool read_reference(reader *self, const xpi_xsd_part *part)
{
    const char *location = xpi_xsd_attribute(part, "schemaLocation");
    if (!location)
        return true;
    bool is_import = xpi_xsd_is(part, "import");
    const char *uri = is_import ? xpi_xsd_attribute(part, "namespace") : part->target_namespace;
    const char *path = path_beside(self->arena, part->file, location);
    bool is_new = false;
    if (self->files.entries.count >= MOST_FILES || !note_file(self, path, uri ? uri : "", &is_new))
        XPI_PUSH(self->arena, &self->outline->unread, part);
    if (!is_new)
        return true;
    const xpi_source *source = xpi_xml_load(self->arena, path, self->error);
    return source && read_source(self, source, is_import ? "" : uri);
}

bool xpi_xsd_read(xpi_arena *arena, const xpi_source *source, xpi_xsd_outline *outline,
                  xpi_error *error)
{
    reader self = {.arena = arena, .outline = outline, .error = error};
    if (!read_source(&self, source, ""))
        return false;
    bool is_new = false;
    note_file(&self, source->name, outline->parts.items[0]->target_namespace, &is_new);
    for (size_t i = 0; i < outline->parts.count; i++) {
        const xpi_xsd_part *part = outline->parts.items[i];
        bool refers = xpi_xsd_is(part, "include") || xpi_xsd_is(part, "import") ||
                      xpi_xsd_is(part, "redefine") || xpi_xsd_is(part, "override");
        if (refers && !read_reference(&self, part))
            return false;
    }
    return true;
}
