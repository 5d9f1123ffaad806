/* The getters of errors. */
#include "analyzer/api/analyzer.h"

const xpisect_error *xpisect_last_error(const xpisect *analyzer)
{
    return analyzer && analyzer->error.cause.code != XPI_ERROR_NONE ? &analyzer->error : NULL;
}

xpisect_code xpisect_error_code(const xpisect_error *error)
{
    static const xpisect_code codes[] = {
        [XPI_ERROR_NONE] = XPISECT_ERROR_NONE,       [XPI_ERROR_SYNTAX] = XPISECT_ERROR_SYNTAX,
        [XPI_ERROR_TYPE] = XPISECT_ERROR_TYPE,       [XPI_ERROR_LIMIT] = XPISECT_ERROR_LIMIT,
        [XPI_ERROR_REQUEST] = XPISECT_ERROR_REQUEST, [XPI_ERROR_FILE] = XPISECT_ERROR_FILE};
    return error ? codes[error->cause.code] : XPISECT_ERROR_NONE;
}

const char *xpisect_error_message(const xpisect_error *error)
{
    return error ? error->cause.message : NULL;
}

int xpisect_error_query(const xpisect_error *error)
{
    return error ? error->query : XPISECT_NO_QUERY;
}

const char *xpisect_error_text(const xpisect_error *error)
{
    return error ? error->text : NULL;
}

size_t xpisect_error_start(const xpisect_error *error)
{
    return error ? error->cause.span.start : 0;
}

size_t xpisect_error_end(const xpisect_error *error)
{
    return error ? error->cause.span.end : 0;
}

const char *xpisect_error_file(const xpisect_error *error)
{
    return error ? error->cause.file : NULL;
}

size_t xpisect_error_line(const xpisect_error *error)
{
    return error ? error->cause.line : 0;
}

size_t xpisect_error_column(const xpisect_error *error)
{
    return error ? error->cause.column : 0;
}

const char *xpisect_error_excerpt(const xpisect_error *error)
{
    return error ? error->cause.excerpt : NULL;
}
