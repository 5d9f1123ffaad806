#include "tests/model/fixture.h"
#include "tests/support/random.h"
#include "xpath/model/number_text.h"

#include <math.h>
#include <stdlib.h>

TestSuite(number_text, .init = set_up, .fini = tear_down);

Test(number_text, every_double_reads_back)
{
    test_random random = random_from(54);
    for (size_t round = 0; round < random_rounds(2000); round++) {
        double digits = (double)random_below(&random, 1U << 30) * (1U << 23) +
                        (double)random_below(&random, 1U << 23);
        double number =
            ldexp(round % 2 ? digits : -digits, (int)random_below(&random, 2060) - 1100);
        const char *plain = xpi_number_text_1(&arena, number);
        const char *cast = xpi_double_text(&arena, number);
        double read = 0;
        cr_assert(strtod(plain, NULL) == number && xpi_number_from_text_1(plain) == number &&
                      xpi_double_from_text(cast, &read) && read == number,
                  "%s, %s", plain, cast);
    }
}

Test(number_text, the_versions_read_different_forms)
{
    static const char *const later[] = {"+1", "1e3", "INF"};
    static const char *const never[] = {"", "-", ".", "1e", "1 1", "0x1", "inf", "1,5"};
    double number = 0;
    for (size_t i = 0; i < XPI_COUNT_OF(later); i++)
        cr_expect(isnan(xpi_number_from_text_1(later[i])) &&
                  xpi_double_from_text(later[i], &number));
    for (size_t i = 0; i < XPI_COUNT_OF(never); i++)
        cr_expect(isnan(xpi_number_from_text_1(never[i])) &&
                  !xpi_double_from_text(never[i], &number));
}
