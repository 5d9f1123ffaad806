#include "encodings/order/z3_library.h"

#include "xpath/base/buffer.h"

#include <dlfcn.h>
#include <z3_version.h>

#define TEXT(number) #number
#define UPSTREAM_FILE(major, minor) "libz3.so." TEXT(major) "." TEXT(minor)

static void *open_system_library(void)
{
    /* Debian's name, that of Z3's own builds, and the development link. */
    static const char *const files[] = {
        "libz3.so.4", UPSTREAM_FILE(Z3_MAJOR_VERSION, Z3_MINOR_VERSION), "libz3.so"};
    void *handle = NULL;
    for (size_t i = 0; !handle && i < XPI_COUNT_OF(files); i++)
        handle = dlopen(files[i], RTLD_LAZY | RTLD_LOCAL);
    return handle;
}

const char *xpi_z3_library_load(xpi_arena *arena, const char *file, xpi_z3_library *library)
{
    static const struct {
        const char *name;
        size_t offset;
    } functions[] = {
#define FUNCTION(name) {"Z3_" #name, offsetof(xpi_z3_library, name)},
        XPI_Z3_FUNCTIONS(FUNCTION)
#undef FUNCTION
    };
    /* Never closed, since Z3 keeps the thread that times its checks. */
    void *handle = file ? dlopen(file, RTLD_LAZY | RTLD_LOCAL) : open_system_library();
    if (!handle)
        return xpi_format(arena, "Z3 cannot be loaded (%s); install the package libz3-4",
                          dlerror());
    for (size_t i = 0; i < XPI_COUNT_OF(functions); i++) {
        void *function = dlsym(handle, functions[i].name);
        if (!function)
            return xpi_format(arena, "the Z3 library has no function %s; install Z3 4.8 or later",
                              functions[i].name);
        memcpy((char *)library + functions[i].offset, (const void *)&function, sizeof function);
    }
    return NULL;
}
