#include "xpath/base/budget.h"

#include <time.h>

enum {
    WORK_BETWEEN_CLOCK_READS = 20000
};

double xpi_monotonic_seconds(void)
{
    struct timespec now = {0};
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

xpi_budget xpi_budget_of(int64_t work, double seconds)
{
    return (xpi_budget){.left = work,
                        .deadline = seconds > 0 ? xpi_monotonic_seconds() + seconds : 0};
}

xpi_budget xpi_budget_take(xpi_budget *whole, int64_t work)
{
    xpi_budget part = *whole;
    if (work < part.left)
        part.left = work;
    whole->left -= part.left;
    return part;
}

void xpi_budget_refund(xpi_budget *whole, const xpi_budget *part)
{
    whole->left += part->left;
    whole->until_clock = part->until_clock;
    whole->timed_out = whole->timed_out || part->timed_out;
}

bool xpi_budget_in_time(xpi_budget *budget)
{
    budget->until_clock = WORK_BETWEEN_CLOCK_READS;
    if (budget->deadline > 0 && xpi_monotonic_seconds() > budget->deadline)
        budget->timed_out = true;
    return !budget->timed_out;
}
