#include "tests/model/fixture.h"
#include "tests/support/brute_force.h"
#include "xpath/model/xml_write.h"

TestSuite(xml_write, .init = set_up, .fini = tear_down);

static void disguise(test_random *random, xpi_node *root)
{
    static const char *const uris[] = {"", "", "urn:u", "urn:v", "urn:it's"};
    static const char *const prefixes[] = {NULL, NULL, "p", "q", "ns1", "xml"};
    static const char *const values[] = {"<&>\"'", "]]>", " \t\r\n", "é\xF0\x9F\x8C\xB3"};
    for (xpi_node *node = root; node; node = xpi_node_following(node, root)) {
        if (node->kind & (XPI_KIND_ELEMENT | XPI_KIND_ATTRIBUTE)) {
            node->name.uri = RANDOM_PICK(random, uris);
            node->name.prefix = RANDOM_PICK(random, prefixes);
        }
        if (node->kind & (XPI_KIND_TEXT | XPI_KIND_ATTRIBUTE))
            node->value = RANDOM_PICK(random, values);
    }
}

Test(xml_write, text_reads_back_and_paths_find_their_nodes)
{
    test_random random = random_from(53);
    for (size_t round = 0; round < random_rounds(300); round++) {
        xpi_node *root = random_tree(&arena, &random, XPI_TREES_DOCUMENTS, 20);
        disguise(&random, root);
        cr_assert(xpi_xml_can_hold(root));
        const char *xml = xpi_xml_text(&arena, root);
        xpi_node *copy_root = tree_of(xml);
        xpi_node *copy = copy_root;
        for (xpi_node *node = root; node; node = xpi_node_following(node, root)) {
            xpi_evaluation found =
                xpi_evaluate(&arena, parse_query(&arena, xpi_node_path(&arena, node)),
                             &(xpi_environment){XPI_XPATH_3, copy_root, {0}, NULL});
            if (!copy || copy->kind != node->kind || !xpi_name_equals(copy->name, node->name) ||
                !xpi_same_text(copy->value, node->value) || found.value.count != 1 ||
                found.value.items[0].node != copy)
                cr_assert_fail("%s in %s", xpi_node_path(&arena, node), xml);
            copy = xpi_node_following(copy, copy_root);
        }
        cr_assert_null(copy);
        xpi_arena_clear(&arena);
    }
}

Test(xml_write, indented_text_marks_nodes)
{
    xpi_node *root = tree_of("<a k='1'><b>x</b> <!--c--></a>");
    xpi_node *a = root->first_child;
    xpi_xml_mark marks[] = {{root, "context"},
                            {a->first_attribute, "here"},
                            {a, "too"},
                            {a->first_child->first_child, "there"}};
    xpi_buffer out = {.arena = &arena};
    xpi_xml_write_indented(&out, root, marks, XPI_COUNT_OF(marks), 1);
    cr_assert_str_eq(xpi_buffer_text(&out), " (document node)   <-- context\n"
                                            " <a k=\"1\">   <-- here (@k), too\n"
                                            "   <b>x</b>   <-- there (the text)\n"
                                            "   &#32;\n"
                                            "   <!--c-->\n"
                                            " </a>\n");
}

Test(xml_write, some_nodes_cannot_be_written)
{
    static const xpi_node nodes[] = {
        {.kind = XPI_KIND_ELEMENT, .name = {"", "1a", NULL}},
        {.kind = XPI_KIND_ELEMENT, .name = {XPI_XMLNS_NAMESPACE, "a", NULL}},
        {.kind = XPI_KIND_ATTRIBUTE, .name = {"", "xmlns", NULL}, .value = ""},
        {.kind = XPI_KIND_TEXT, .value = "\x01"},
        {.kind = XPI_KIND_COMMENT, .value = "a--b"},
        {.kind = XPI_KIND_COMMENT, .value = "a-"},
        {.kind = XPI_KIND_PI, .name = {"", "XmL", NULL}, .value = ""},
        {.kind = XPI_KIND_PI, .name = {"", "t", NULL}, .value = "?>"},
        {.kind = XPI_KIND_PI, .name = {"", "t", NULL}, .value = " a"}};
    for (size_t i = 0; i < XPI_COUNT_OF(nodes); i++)
        cr_expect(!xpi_xml_can_hold(&nodes[i]), "node %zu", i);
}
