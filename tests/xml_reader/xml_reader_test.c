#include "tests/support/random.h"
#include "xpath/model/xml_reader.h"
#include "xpath/model/xml_session.h"

#include <criterion/criterion.h>
#include <iconv.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static xpi_arena arena;
static char folder[] = "/tmp/xpisect xml%41-XXXXXX";

static void set_up(void)
{
    xpi_arena_init(&arena, NULL);
    cr_assert_not_null(mkdtemp(folder));
}

static void tear_down(void)
{
    xpi_arena_destroy(&arena);
    rmdir(folder);
}

TestSuite(xml_reader, .init = set_up, .fini = tear_down);

static void remove_file(void *path)
{
    unlink(path);
}

static const char *write_file(const char *name, const char *text)
{
    const char *path = xpi_format(&arena, "%s/%s", folder, name);
    FILE *file = fopen(path, "wb");
    cr_assert(file && fputs(text, file) >= 0 && fclose(file) == 0);
    xpi_arena_defer(&arena, remove_file, (void *)path);
    return path;
}

static bool log_start(void *log, const xpi_xml_element *element)
{
    xpi_appendf(log, "<%s%s%s@%u:%u", element->name.uri, *element->name.uri ? "|" : "",
                element->name.local, element->place.line, element->place.column);
    for (size_t i = 0; i < element->attribute_count; i++) {
        const xpi_xml_attribute *attribute = &element->attributes[i];
        xpi_appendf(log, " %s@%u:%u=%s@%u:%u", attribute->name.local, attribute->place.line,
                    attribute->place.column, attribute->value, attribute->value_place.line,
                    attribute->value_place.column);
    }
    xpi_append(log, ">");
    return true;
}

static bool log_end(void *log)
{
    xpi_append(log, "</>");
    return true;
}

static bool log_text(void *log, const char *text, size_t length, xpi_xml_place place)
{
    cr_assert_eq(strlen(text), length);
    xpi_appendf(log, "'%s'@%u:%u", text, place.line, place.column);
    return true;
}

static bool log_comment(void *log, const char *text, xpi_xml_place place)
{
    xpi_appendf(log, "!%s@%u:%u", text, place.line, place.column);
    return true;
}

static bool log_instruction(void *log, const char *target, const char *text, xpi_xml_place place)
{
    xpi_appendf(log, "?%s %s@%u:%u", target, text, place.line, place.column);
    return true;
}

static const char *events_in(xpi_arena *home, const char *bytes, size_t size,
                             const char *const *catalogs)
{
    xpi_buffer log = {.arena = home};
    xpi_xml_handler handler = {log_start,       log_end, log_text, log_comment,
                               log_instruction, &log,    true,     catalogs};
    xpi_error error = {0};
    const char *name = xpi_format(home, "%s/main.xml", folder);
    const xpi_source *source = xpi_xml_decode(home, name, bytes, size, &error);
    if (source && xpi_xml_read(home, source, &handler, &error))
        return xpi_buffer_text(&log);
    return xpi_format(home, "%s:%u:%u: %s", strrchr(error.file, '/') + 1, error.line, error.column,
                      error.message);
}

static const char *events(const char *text)
{
    return events_in(&arena, text, strlen(text), NULL);
}

static void expect_part(const char *whole, const char *part)
{
    cr_expect_not_null(strstr(whole, part), "no '%s' in '%s'", part, whole);
}

Test(xml_reader, places_every_kind_of_node)
{
    cr_expect_str_eq(events("<!--<c-->\n<a xmlns='u'\n  x = \"é>\" xmlns:p='v' p:y='&lt;'>"
                            "t<![CDATA[<]]>&#65;<?p <?q ?><b/>z</a>"),
                     "!<c@1:1<u|a@2:1 x@3:3=é>@3:8 y@3:24=<@3:29>'t<A'@3:35?p <?q @3:54"
                     "<u|b@3:64></>'z'@3:68</>");
}

Test(xml_reader, places_stay_exact_in_random_documents)
{
    static const char *const gaps[] = {" ", "\n", "\r\n  ", "\t", "\r"};
    static const char *const values[] = {"", "é", "a>b", "&amp;", "日本語", "&#x10000;"};
    test_random random = random_from(1);
    xpi_buffer text = {.arena = &arena};
    xpi_append(&text, "<r>");
    for (size_t i = 0; i < 70000; i++)
        xpi_append_char(&text, '\n');
    for (size_t i = 0; i < 1000; i++)
        xpi_appendf(&text, "%s<e%zu%sa%zu='%s'%s/>", RANDOM_PICK(&random, values), i,
                    RANDOM_PICK(&random, gaps), i, RANDOM_PICK(&random, values),
                    RANDOM_PICK(&random, gaps));
    xpi_append(&text, "</r>");
    const char *log = events(xpi_buffer_text(&text));
    xpi_error error;
    const xpi_source *source = xpi_xml_decode(&arena, NULL, text.bytes, text.length, &error);
    const char *at = source->text;
    for (size_t i = 0; i < 1000; i++) {
        at = strstr(at + 1, "<e");
        xpi_line_column tag = xpi_source_position(source, (size_t)(at - source->text));
        xpi_line_column name =
            xpi_source_position(source, (size_t)(strchr(at, 'a') - source->text));
        log = strstr(log, xpi_format(&arena, "<e%zu@%u:%u a%zu@%u:%u=", i, tag.line, tag.column, i,
                                     name.line, name.column));
        cr_assert_not_null(log, "element %zu", i);
    }
}

Test(xml_reader, encodings_give_the_same_events)
{
    static const char *const encodings[] = {"UTF-8",      "UTF-16",       "UTF-16BE", "UTF-32",
                                            "ISO-8859-1", "windows-1252", "IBM037"};
    for (size_t i = 0; i < XPI_COUNT_OF(encodings); i++) {
        char *in = (char *)xpi_format(
            &arena, "<?xml version='1.0' encoding='%s'?>\r\n<é a='ü' b='1'/>", encodings[i]);
        char bytes[512];
        char *out = bytes;
        size_t left = strlen(in);
        size_t room = sizeof bytes;
        iconv_t converter = iconv_open(encodings[i], "UTF-8");
        cr_assert_eq(iconv(converter, &in, &left, &out, &room), 0);
        iconv_close(converter);
        cr_expect_str_eq(events_in(&arena, bytes, sizeof bytes - room, NULL),
                         "<é@2:1 a@2:4=ü@2:7 b@2:10=1@2:13></>", "%s", encodings[i]);
    }
    expect_part(events("<?xml version='1.0' encoding='nonesuch'?><a/>"), "cannot decode");
    expect_part(events("<?xml version='1.0' encoding='ascii'?>\n<é/>"), "main.xml:2:2: this byte");
}

Test(xml_reader, entities_have_the_place_of_their_reference)
{
    write_file("part.xml", "<?xml version='1.0' encoding='ISO-8859-1'?><p:c>\xE9</p:c>");
    write_file("names.ent", "<!ENTITY e '<b k=\"v\"/>x'><!--in the DTD-->");
    cr_expect_str_eq(events("<!DOCTYPE a [<!ENTITY % n SYSTEM 'names.ent'>%n;"
                            "<!ENTITY f SYSTEM 'part.xml'><!ATTLIST a d CDATA '1'>]>\n"
                            "<a xmlns:p='u'>&e;&e;&f;&f;</a>"),
                     "<a@2:1 d@2:1=1@2:1><b@2:16 k@2:16=v@2:16></>'x'@2:16<b@2:19 k@2:19=v@2:19></>"
                     "'x'@2:19<u|c@2:22>'é'@2:22</><u|c@2:25>'é'@2:25</></>");
}

static bool log_offsets(void *log, const xpi_xml_element *element)
{
    const xpi_xml_attribute *attribute = &element->attributes[0];
    for (uint32_t i = 0; i <= attribute->length; i++)
        xpi_appendf(log, "%u ",
                    xpi_xml_source_offset(attribute, i, false) - attribute->value_place.offset);
    return true;
}

Test(xml_reader, values_map_back_to_the_source)
{
    xpi_buffer log = {.arena = &arena};
    xpi_xml_handler handler = {.start = log_offsets, .data = &log, .places_attributes = true};
    xpi_error error;
    const char *path =
        write_file("a.xml", "<!DOCTYPE a [<!ENTITY e 'p&f;'><!ENTITY f 'qr'>]><a v='a&lt;b&e;c'/>");
    cr_assert(xpi_xml_read_file(&arena, path, &handler, &error));
    cr_expect_str_eq(xpi_buffer_text(&log), "0 1 5 6 6 6 9 10 ");
}

Test(xml_reader, errors_have_a_place_and_a_cause)
{
    expect_part(events("<a>\n é<b></a>"), "main.xml:2:10: Opening and ending tag mismatch");
    expect_part(events(""), "main.xml:1:1:");
    expect_part(events("<a b='1'c/>"), "main.xml:1:9:");
    expect_part(events("<p:a/>"), "prefix p");
    expect_part(events("<!DOCTYPE a SYSTEM 'gone.dtd'><a b='&e;'/>"), "'e' is not declared, and");
    expect_part(events("<!DOCTYPE a [<!ENTITY e SYSTEM 'gone.xml'>]><a>&e;</a>"), "cannot load");
    expect_part(events("<!DOCTYPE a [<!ENTITY e SYSTEM '.'>]><a>&e;</a>"), "cannot load");
    write_file("bad.ent", "\n<!ENTITY>");
    expect_part(events("<!DOCTYPE a SYSTEM 'bad.ent'><a/>"), "bad.ent:2:");
    cr_expect_str_eq(events("<!DOCTYPE a SYSTEM 'gone.dtd'><a/>"), "<a@1:31></>");
}

Test(xml_reader, expansion_is_bounded)
{
    xpi_buffer dtd = {.arena = &arena};
    xpi_append(&dtd, "<!DOCTYPE a [<!ENTITY e0 '");
    for (int i = 0; i < 1000; i++)
        xpi_append(&dtd, "0123456789");
    xpi_append(&dtd, "'>");
    for (int i = 1; i < 40; i++)
        xpi_appendf(&dtd, "<!ENTITY e%d '&e%d;&e%d;'>", i, i - 1, i - 1);
    expect_part(events(xpi_format(&arena, "%s]><a>&e39;</a>", dtd.bytes)), "entities expand");
    expect_part(events(xpi_format(&arena, "%s]><a b='&e39;'/>", dtd.bytes)), "entities expand");
    expect_part(events("<!DOCTYPE a [<!ENTITY e '&e;'>]><a>&e;</a>"), "loop");
}

Test(xml_reader, catalogs_map_identifiers_to_local_files)
{
    const char *dtd = write_file("local.dtd", "<!ENTITY e 'found'>");
    const char *catalogs[] = {
        write_file("catalog.xml", "<catalog xmlns='urn:oasis:names:tc:entity:xmlns:xml:catalog'>"
                                  "<system systemId='urn:test:dtd' uri='local.dtd'/></catalog>"),
        NULL};
    const char *text = "<!DOCTYPE a SYSTEM 'urn:test:dtd'><a>&e;</a>";
    expect_part(events_in(&arena, text, strlen(text), catalogs), "'found'");
    expect_part(events(text), "is not declared");
    cr_expect_str_eq(xpi_xml_resolve(&arena, catalogs, NULL, NULL, "urn:test:dtd"), dtd);
    cr_expect_null(xpi_xml_resolve(&arena, NULL, NULL, NULL, "urn:test:dtd"));
    cr_expect_str_eq(xpi_xml_resolve(&arena, NULL, "x/y.xsl", NULL, "../a%20b"), "x/../a b");
}

static bool exhaust(void *home, const xpi_xml_element *element)
{
    if (strcmp(element->name.local, "b") == 0)
        xpi_arena_exhausted(home);
    return true;
}

static void read_until_exhausted(void *home)
{
    xpi_error error;
    xpi_xml_read_file(home, write_file("a.xml", "<!DOCTYPE a [<!ENTITY e '<b/>'>]><a>&e;</a>"),
                      &(xpi_xml_handler){.start = exhaust, .data = home}, &error);
}

static void host_handler(void *data, xmlErrorPtr error)
{
    (void)data;
    cr_expect_fail("the host was told: %s", error->message);
}

Test(xml_reader, exhaustion_leaves_the_host_as_it_was)
{
    xpi_trap trap = {0};
    xpi_arena home;
    xpi_arena_init(&home, &trap);
    xmlSetStructuredErrorFunc(&trap, host_handler);
    cr_expect_not(xpi_trap_run(&trap, read_until_exhausted, &home));
    expect_part(events("<a>"), "main.xml:1:4:");
    cr_expect(xmlStructuredError == host_handler && xmlStructuredErrorContext == &trap);
    xpi_arena_destroy(&home);
}

static void *count_own_errors(void *name)
{
    xpi_arena home;
    xpi_arena_init(&home, NULL);
    const char *text = xpi_format(&home, "<a>&%s;</a>", (const char *)name);
    bool are_own = true;
    for (int i = 0; i < 200; i++)
        are_own = are_own && strstr(events_in(&home, text, strlen(text), NULL), name);
    xpi_arena_destroy(&home);
    return are_own ? name : NULL;
}

Test(xml_reader, threads_keep_their_errors_apart)
{
    char *names[] = {"first", "second", "third"};
    pthread_t threads[XPI_COUNT_OF(names)];
    for (size_t i = 0; i < XPI_COUNT_OF(names); i++)
        cr_assert_eq(pthread_create(&threads[i], NULL, count_own_errors, names[i]), 0);
    for (size_t i = 0; i < XPI_COUNT_OF(names); i++) {
        void *result = NULL;
        pthread_join(threads[i], &result);
        cr_expect_eq(result, names[i]);
    }
}
