/* Budgets count work, not time, so the same input gives the same answer on any machine. One unit
 * is meant to cost roughly ten nanoseconds. The user's timeout is an extra limit on top. */
#ifndef XPISECT_BUDGET_H
#define XPISECT_BUDGET_H
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    int64_t left;
    double deadline;     /* on the monotonic clock, in seconds; 0 for none */
    int64_t until_clock; /* the work that may pass before the clock is read again */
    bool timed_out;
} xpi_budget;

/* `seconds` is 0 for no timeout. */
xpi_budget xpi_budget_of(int64_t work, double seconds);

/* A budget of at most `work`, taken out of `whole`; give back what is left with _refund. */
xpi_budget xpi_budget_take(xpi_budget *whole, int64_t work);
void xpi_budget_refund(xpi_budget *whole, const xpi_budget *part);

/* Reads the clock if there is a deadline. Returns false once it has passed. */
bool xpi_budget_in_time(xpi_budget *budget);

static inline bool xpi_budget_is_spent(const xpi_budget *budget)
{
    return budget->left < 0 || budget->timed_out;
}

/* Returns false once the budget is spent. */
static inline bool xpi_budget_spend(xpi_budget *budget, int64_t work)
{
    budget->left -= work;
    budget->until_clock -= work;
    if (budget->until_clock < 0)
        xpi_budget_in_time(budget);
    return !xpi_budget_is_spent(budget);
}

double xpi_monotonic_seconds(void);
#endif
