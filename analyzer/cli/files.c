/* Writing a file whole or not at all. */
#include "reply.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* Closes the file, whatever happens. */
static bool write_and_close(int file, const char *bytes, size_t length)
{
    while (length > 0) {
        ssize_t written = write(file, bytes, length);
        if (written < 0 && errno != EINTR)
            break;
        bytes += written > 0 ? written : 0;
        length -= written > 0 ? (size_t)written : 0;
    }
    int cause = errno;
    if (close(file) != 0)
        return false;
    errno = cause;
    return length == 0;
}

static mode_t mode_of_new_file(void)
{
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

/* Writes a draft beside `path` and renames it. Signals wait meanwhile, so no draft is left. */
static bool replace(const char *path, mode_t mode, const char *bytes, size_t length)
{
    const char *slash = strrchr(path, '/');
    cli_buffer draft = {0};
    cli_put_bytes(&draft, path, slash ? (size_t)(slash + 1 - path) : 0);
    cli_put_bytes(&draft, ".xpisect-XXXXXX", sizeof ".xpisect-XXXXXX");
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_BLOCK, &all, &before);

    int file = mkstemp(draft.bytes);
    if (file >= 0)
        (void)fchmod(file, mode); /* some file systems have no modes */
    bool is_done =
        file >= 0 && write_and_close(file, bytes, length) && rename(draft.bytes, path) == 0;
    int cause = errno;
    if (file >= 0 && !is_done)
        unlink(draft.bytes);

    pthread_sigmask(SIG_SETMASK, &before, NULL);
    free(draft.bytes);
    errno = cause;
    return is_done;
}

static bool is_stdout(const struct stat *status)
{
    struct stat output;
    return fstat(STDOUT_FILENO, &output) == 0 && output.st_dev == status->st_dev &&
           output.st_ino == status->st_ino;
}

static bool write_path(const char *path, const char *bytes, size_t length)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return errno == ENOENT && replace(path, mode_of_new_file(), bytes, length);
    if (is_stdout(&status))
        return fwrite(bytes, 1, length, stdout) == length;
    if (!S_ISREG(status.st_mode)) { /* a device or a pipe must not be replaced */
        int file = open(path, O_WRONLY);
        return file >= 0 && write_and_close(file, bytes, length);
    }
    char *target = access(path, W_OK) == 0 ? realpath(path, NULL) : NULL;
    bool is_done = target && replace(target, status.st_mode & 0777, bytes, length);
    int cause = errno;
    free(target);
    errno = cause;
    return is_done;
}

bool cli_write_file(const cli_call *call, const char *path, const char *bytes, size_t length)
{
    if (strcmp(path, "-") == 0) {
        fwrite(bytes, 1, length, stdout);
        return true;
    }
    if (write_path(path, bytes, length))
        return true;
    cli_file_error(call, "write", path);
    return false;
}
