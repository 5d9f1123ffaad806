#include "xpath/base/name.h"
#include "xpath/base/spelling.h"

#include <criterion/criterion.h>

Test(spelling, the_closest_name_within_reach_is_suggested)
{
    static const char *const names[] = {"chapters", "chapter", "para", "id", "title"};
    static const char *const rows[][2] = {{"chaptr", "chapter"}, {"tilte", "title"},
                                          {"ID", "id"},          {"ix", NULL},
                                          {"para", NULL},        {"table", NULL}};
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        xpi_speller speller = {.word = rows[i][0]};
        for (size_t j = 0; j < sizeof names / sizeof *names; j++)
            xpi_speller_consider(&speller, names[j]);
        cr_expect(xpi_same_text(speller.best, rows[i][1]), "%s", rows[i][0]);
    }
}
