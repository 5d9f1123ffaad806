/* Replies as jansson values, for the commands that add to them. */
#include "reply.h"

#include <stdlib.h>

/* Frees the text. */
static json_t *value_of(cli_buffer *text)
{
    json_t *value = json_loadb(text->bytes, text->length, JSON_DECODE_ANY, NULL);
    free(text->bytes);
    if (!value)
        cli_out_of_memory();
    return value;
}

json_t *cli_json_string(const char *text)
{
    json_t *value = json_string(text);
    if (value)
        return value;
    cli_buffer out = {0};
    cli_put_string(&out, text);
    return value_of(&out);
}

json_t *cli_json_result(const xpisect_result *result)
{
    cli_buffer out = {0};
    cli_put(&out, "{");
    cli_put_result(&out, result, -1);
    cli_put(&out, "}");
    return value_of(&out);
}

json_t *cli_json_error(const xpisect_error *error)
{
    cli_buffer out = {0};
    cli_put(&out, "{");
    cli_put_error(&out, error);
    cli_put(&out, "}");
    return value_of(&out);
}

void cli_print_json(json_t *value)
{
    char *text = json_dumps(value, JSON_ENCODE_ANY | JSON_REAL_PRECISION(15));
    if (!text)
        cli_out_of_memory();
    puts(text);
    free(text);
    json_decref(value);
}
