#include "analyzer/lint/run.h"

#include <pthread.h>
#include <stdatomic.h>

enum {
    STACK_BYTES = 16 * 1024 * 1024
};

typedef struct {
    void (*task)(lint_worker *worker, void *data, size_t index);
    void *data;
    size_t count;
    atomic_size_t next;
    atomic_bool is_exhausted;
} job;

typedef struct {
    job *job;
    lint_worker *worker;
    pthread_t thread;
} shift;

void xpi_lint_hire_workers(lint_run *run)
{
    do {
        lint_worker *worker = XPI_NEW(run->arena, lint_worker);
        worker->run = run;
        worker->arena = xpi_arena_child(run->arena);
        worker->scratch = xpi_arena_child(run->arena);
        worker->arena->trap = worker->scratch->trap = &worker->trap;
        XPI_PUSH(run->arena, &run->workers, worker);
    } while (run->workers.count < run->options->jobs);
}

static void take_tasks(void *data)
{
    shift *self = data;
    job *work = self->job;
    lint_worker *worker = self->worker;
    if (!worker->decider)
        worker->decider = xpi_decider_new(xpi_arena_child(worker->arena));
    for (size_t index = work->next++; index < work->count && !work->is_exhausted;
         index = work->next++) {
        xpi_arena_clear(worker->scratch);
        work->task(worker, work->data, index);
    }
}

static void *work_shift(void *data)
{
    shift *self = data;
    if (!xpi_trap_run(&self->worker->trap, take_tasks, self))
        self->job->is_exhausted = true;
    return NULL;
}

static bool start_thread(shift *self)
{
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0)
        return false;
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    bool has_started = pthread_create(&self->thread, &attributes, work_shift, self) == 0;
    pthread_attr_destroy(&attributes);
    return has_started;
}

void xpi_lint_share_out(lint_run *run, size_t count,
                        void (*task)(lint_worker *worker, void *data, size_t index), void *data)
{
    job work = {.task = task, .data = data, .count = count};
    shift *shifts = XPI_NEW_ARRAY(run->arena, shift, run->workers.count);
    for (size_t i = 0; i < run->workers.count; i++)
        shifts[i] = (shift){.job = &work, .worker = run->workers.items[i]};
    /* If a thread cannot be had, the others do its share. */
    size_t started = 1;
    while (started < run->workers.count && started < count && start_thread(&shifts[started]))
        started++;
    work_shift(&shifts[0]);
    while (--started > 0)
        pthread_join(shifts[started].thread, NULL);
    if (work.is_exhausted)
        xpi_arena_exhausted(run->arena);
}
