/* The batch command: reads lines as they come, and holds replies back only while it is busy. */
#include "batch_answer.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    CHUNK_BYTES = 64 * 1024,
    MAX_LINE_BYTES = 16 * 1024 * 1024,
    /* So that a slow batch shows progress, and Ctrl-C loses little. */
    MAX_HOLD_MICROS = 100 * 1000
};

typedef struct {
    cli_batch batch;
    int file;
    cli_buffer pending; /* the start of a line */
    bool skips_line;    /* it was too long, and has had its reply */
    bool has_begun;
    int64_t flushed_at;
} reader;

/* Returns false if the replies have nowhere to go. */
static bool flush(reader *input)
{
    cli_buffer *replies = &input->batch.replies;
    if (replies->length > 0)
        fwrite(replies->bytes, 1, replies->length, stdout);
    replies->length = 0;
    input->flushed_at = input->batch.clock;
    return fflush(stdout) == 0 && !ferror(stdout);
}

static bool is_ready(int file, int timeout)
{
    return poll(&(struct pollfd){.fd = file, .events = POLLIN}, 1, timeout) > 0;
}

static bool is_utf_16(const char *line, size_t length)
{
    return length >= 2 && (!memcmp(line, "\xFF\xFE", 2) || !memcmp(line, "\xFE\xFF", 2) ||
                           !memcmp(line, "{\0", 2) || !memcmp(line, "\0{", 2));
}

/* Returns false if there is no use in going on. */
static bool take_line(reader *input, char *line, size_t length)
{
    cli_batch *batch = &input->batch;
    line[length] = '\0';
    if (!input->has_begun && is_utf_16(line, length)) {
        cli_refuse_line(batch, line, length, "request",
                        "the input is UTF-16; convert it to UTF-8, as with iconv -f UTF-16");
        return false;
    }
    input->has_begun = true;
    /* Joined files have a byte-order mark on later lines too. */
    size_t mark = length >= 3 && memcmp(line, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    if (input->skips_line)
        input->skips_line = false;
    else if (length > MAX_LINE_BYTES)
        cli_refuse_line(batch, line + mark, length - mark, "limit",
                        "the line is longer than 16 MiB");
    else
        cli_answer_line(batch, line + mark, length - mark);
    bool is_due =
        batch->replies.length >= CHUNK_BYTES || batch->clock - input->flushed_at > MAX_HOLD_MICROS;
    return !is_due || flush(input);
}

/* Takes the lines that the last `fresh` pending bytes complete. */
static bool take_lines(reader *input, size_t fresh)
{
    cli_buffer *pending = &input->pending;
    char *line = pending->bytes;
    char *end = line + pending->length;
    for (char *next = memchr(end - fresh, '\n', fresh); next;
         next = memchr(line, '\n', (size_t)(end - line))) {
        if (!take_line(input, line, (size_t)(next - line)))
            return false;
        line = next + 1;
    }
    pending->length = (size_t)(end - line);
    if (line != pending->bytes)
        memmove(pending->bytes, line, pending->length);
    if (pending->length <= MAX_LINE_BYTES)
        return true;
    bool goes_on = take_line(input, pending->bytes, pending->length);
    input->skips_line = true;
    pending->length = 0;
    return goes_on;
}

/* Returns false if a read failed. */
static bool read_all(reader *input)
{
    cli_buffer *pending = &input->pending;
    while (is_ready(input->file, 0) || flush(input)) {
        ssize_t fresh = read(input->file, cli_reserve(pending, CHUNK_BYTES), CHUNK_BYTES);
        if (fresh == 0) {
            take_line(input, pending->bytes, pending->length);
            break;
        }
        if (fresh < 0) {
            if (errno != EINTR && errno != EAGAIN)
                return false;
            is_ready(input->file, -1);
            continue;
        }
        pending->length += (size_t)fresh;
        if (!take_lines(input, (size_t)fresh))
            break;
    }
    return true;
}

static int run_batch(cli_call *call)
{
    const char *path = call->operand_count ? call->operands[0] : "-";
    bool is_stdin = strcmp(path, "-") == 0;
    int file = is_stdin ? STDIN_FILENO : open(path, O_RDONLY);
    if (file < 0)
        return cli_file_error(call, "read", path);
    reader input = {.batch = cli_begin_batch(call), .file = file};
    int cause = read_all(&input) ? 0 : errno;
    if (!is_stdin)
        close(file);
    flush(&input);
    int status = input.batch.had_bad_line ? CLI_BAD_INPUT : 0;
    cli_end_batch(&input.batch);
    free(input.pending.bytes);
    if (cause == 0)
        return status;
    errno = cause;
    return cli_file_error(call, "read", is_stdin ? "standard input" : path);
}

const cli_command cli_batch_commands[] = {
    {.name = "batch",
     .operands = "[FILE]",
     .most_operands = 1,
     .summary = "Answer one JSON request a line",
     .description =
         "Reads requests from FILE or standard input, and writes one reply a line, in order. A "
         "request has an op (intersect, subset, equiv or covered), its queries, and optionally an "
         "id, a context and members that override the options. Replies are flushed whenever it "
         "would wait for input, so it can stay open as a co-process. A bad line gets an error "
         "reply, and the run goes on. The status is 0, or 2 if any line was bad.",
     .examples = "echo '{\"op\": \"subset\", \"queries\": [\"a/b\", \".//b\"]}' | xpisect batch\n"
                 "xpisect batch --pattern --no-core pairs.jsonl > replies.jsonl\n",
     .formats = "json|text",
     .takes = CLI_TAKES_CONTEXT | CLI_TAKES_NS | CLI_TAKES_TREES | CLI_TAKES_XPATH |
              CLI_TAKES_SCHEMA | CLI_TAKES_KEYS | CLI_TAKES_ENGINE | CLI_TAKES_BUDGET,
     .run = run_batch},
    {0}};
