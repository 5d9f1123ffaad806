/* Turns the lines of a batch into replies. */
#ifndef XPISECT_BATCH_ANSWER_H
#define XPISECT_BATCH_ANSWER_H
#include "batch_request.h"
#include "reply.h"

typedef struct {
    const cli_call *call;
    cli_buffer replies; /* whole lines, for the caller to take */
    bool had_bad_line;
    int64_t clock; /* cli_micros() at the last answer */

    cli_request request;
    const char *default_context;
    bool writes_text;
    /* What the analyzer has loaded, as JSON strings or NULL. It stays until a line needs another,
     * since reading a DTD takes far longer than a question. */
    json_t *schema, *root;
} cli_batch;

/* The call's options have been applied. */
cli_batch cli_begin_batch(const cli_call *call);
void cli_end_batch(cli_batch *batch);

/* Appends the reply, unless the line is blank. `line` is followed by a NUL, and is overwritten. */
void cli_answer_line(cli_batch *batch, char *line, size_t length);
/* The same for the start of a line that cannot be answered, with the error that it gets. */
void cli_refuse_line(cli_batch *batch, char *line, size_t length, const char *code,
                     const char *message);
#endif
