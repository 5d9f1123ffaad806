/* One line of a batch, taken apart.
 *
 * Only the outer object, its plain strings and its whole numbers are scanned here, in place, which
 * is all that a typical line has. Every other value goes to jansson. So a line costs a fraction of
 * a question, and an id is echoed byte for byte. */
#ifndef XPISECT_BATCH_REQUEST_H
#define XPISECT_BATCH_REQUEST_H
#include "frame.h"

/* Zero it once, and use it for every line. What it holds lasts until the next line is read. */
typedef struct {
    const char *id; /* as JSON text; NULL if there is none */
    size_t id_length;
    const char *op, *context; /* NULL if not given */
    const char **queries;
    size_t query_count, query_capacity;
    json_t *others;  /* an object of the other members; NULL if there are none */
    json_t *decoded; /* an array of the strings that needed jansson */
    char fault[256];
} cli_request;

/* `line` is followed by a NUL, and is overwritten. On failure `fault` says why, and `id` is set if
 * it came before the fault. */
bool cli_read_request(cli_request *request, char *line, size_t length);
void cli_release_request(cli_request *request);
#endif
