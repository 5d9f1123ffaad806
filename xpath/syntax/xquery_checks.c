/* Static errors of XQuery that the parser can see. A query that has one must be refused, since a
 * rewrite might otherwise remove the fault and make it run. */
#include "xpath/syntax/functions.h"
#include "xpath/syntax/xquery_parser.h"

void xpi_name_error(xpi_parser *parser, xpi_span span, const char *format, ...)
{
    struct xpi_xquery_state *xquery = parser->xquery;
    if (xquery &&
        (xquery->tag_pass == XPI_TAG_ON_TRIAL || xquery->tag_pass == XPI_TAG_FAILED_TRIAL)) {
        xquery->tag_pass = XPI_TAG_FAILED_TRIAL;
        return;
    }
    xpi_buffer message = {.arena = parser->arena};
    va_list arguments;
    va_start(arguments, format);
    xpi_vappendf(&message, format, arguments);
    va_end(arguments);
    xpi_syntax_error(parser, span, "%s", xpi_buffer_text(&message));
}

void xpi_require_unique(xpi_parser *parser, uint32_t owner, xpi_name name, xpi_span span,
                        const char *what)
{
    struct xpi_xquery_state *xquery = parser->xquery;
    if (!xquery)
        return;
    const char *key = xpi_format(parser->arena, "%d %u %s %s", xquery->tag_pass == XPI_TAG_AGAIN,
                                 owner, name.local, name.uri);
    size_t count = xquery->unique_names.entries.count;
    if (xpi_map_intern(parser->arena, &xquery->unique_names, key, strlen(key)) < count)
        xpi_name_error(parser, span, "this %s is given twice", what);
}

void xpi_require_type(xpi_parser *parser, xpi_name name, xpi_span span, unsigned use)
{
    if (!parser->xquery || (xpi_built_in_type(name) & use))
        return;
    if (xpi_built_in_type(name))
        xpi_name_error(parser, span, "the type xs:%s cannot be used here", name.local);
    else if (!use && !parser->xquery->imports_schema)
        xpi_name_error(parser, span, "no schema is imported that could declare '%s'", name.local);
    else if (!parser->xquery->imports_schema || xpi_same_text(name.uri, XPI_XS_NAMESPACE))
        xpi_name_error(parser, span, "the type '%s' is not known", name.local);
}

void xpi_require_bindable(xpi_parser *parser, const char *prefix, const char *uri, xpi_span span)
{
    if (parser->xquery &&
        (xpi_same_text(prefix, "xml") != xpi_same_text(uri, XPI_XML_NAMESPACE) ||
         xpi_same_text(prefix, "xmlns") || xpi_same_text(uri, XPI_XMLNS_NAMESPACE)))
        xpi_syntax_error(parser, span, "xml, xmlns and their namespaces are reserved");
}
