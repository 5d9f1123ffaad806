/* Any bytes as a line of a batch, with jansson as the judge: the line is taken for a JSON object
 * just if it is one, and the reply is one line of JSON with the same id. */
#include "analyzer/cli/batch_answer.h"
#include "tests/fuzz/fuzz.h"

#include <stdlib.h>

static json_t *load(const void *text, size_t length, json_error_t *error)
{
    return json_loadb(text, length, JSON_ALLOW_NUL, error);
}

/* Lines that would have a file read, or lift the budget, are left out. */
static bool is_harmless(const uint8_t *data, size_t size)
{
    char *line = fuzz_text(data, size);
    cli_request request = {0};
    cli_read_request(&request, line, size);
    bool is_plain =
        !json_object_get(request.others, "schema") && !json_object_get(request.others, "budget");
    cli_release_request(&request);
    free(line);
    return is_plain;
}

static void check_reply(const cli_batch *batch, const uint8_t *data, size_t size)
{
    const cli_buffer *text = &batch->replies;
    FUZZ_REQUIRE(memchr(text->bytes, '\n', text->length) == text->bytes + text->length - 1);
    json_error_t error;
    json_t *reply = load(text->bytes, text->length, &error);
    /* Ids may be larger than jansson's integers. */
    FUZZ_REQUIRE(reply || json_error_code(&error) == json_error_numeric_overflow);
    json_t *request = load(data, size, &error);
    if (memchr(data, '\0', size)) { /* never JSON, though jansson overlooks one after a number */
        FUZZ_REQUIRE(batch->had_bad_line);
    } else if (reply && json_is_object(request)) {
        json_t *id = json_object_get(request, "id");
        FUZZ_REQUIRE(id ? json_equal(id, json_object_get(reply, "id"))
                        : !json_object_get(reply, "id"));
        FUZZ_REQUIRE(!strstr(batch->request.fault, "not a JSON object"));
    } else if (request || json_error_code(&error) != json_error_numeric_overflow) {
        FUZZ_REQUIRE(batch->had_bad_line || !reply);
    }
    FUZZ_REQUIRE(!reply || !json_object_get(reply, "answer") == batch->had_bad_line);
    json_decref(request);
    json_decref(reply);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const uint8_t *line_end = memchr(data, '\n', size);
    size = line_end ? (size_t)(line_end - data) : size;
    if (!is_harmless(data, size))
        return 0;
    const cli_call call = {.command = cli_batch_commands, .analyzer = fuzz_analyzer()};
    cli_batch batch = cli_begin_batch(&call);
    char *line = fuzz_text(data, size);
    bool is_blank = strspn(line, " \t\r") == size;
    cli_answer_line(&batch, line, size);
    FUZZ_REQUIRE(is_blank == (batch.replies.length == 0));
    if (!is_blank)
        check_reply(&batch, data, size);
    cli_end_batch(&batch);
    free(line);
    return 0;
}
