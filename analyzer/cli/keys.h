/* What `--keys` shares with `xpisect keys`. */
#ifndef XPISECT_CLI_KEYS_H
#define XPISECT_CLI_KEYS_H
#include "cli.h"

/* Says on stderr which constraints of an XML Schema the keys do not cover, and if there are no
 * keys. `keys` may be NULL. */
void cli_note_key_omissions(const cli_call *call, const xpisect_keys *keys);
#endif
