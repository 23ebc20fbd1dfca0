// Loaded into one agent with LD_PRELOAD. It gives that process alone a full disk, a slow disk and a wrong wall clock.
// The campaign steers it through a file that both map; Shim.cs has the other side.
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/statfs.h>
#include <sys/statvfs.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>

#define REAL(name) ({ static void *found; (__typeof__(&name))(found ? found : (found = dlsym(RTLD_NEXT, #name))); })

enum { UNLIMITED = 0, NO_WRITES = -1 };

struct control {
    _Atomic long clock_offset_s, capacity_bytes, sync_delay_ms;
    _Atomic long refusals, delays;
    // How long the outbox has waited for the disk: inside a call, or from a refusal to the next sync that worked.
    _Atomic long waited_ns, waiting_since_ns;
};

static struct control unmapped, *control = &unmapped;
static const char *directory;
static _Atomic int outbox_is_refused;

__attribute__((constructor)) static void start(void) {
    int file = open(getenv("SHIM_CONTROL"), O_RDWR | O_CLOEXEC);
    control = mmap(NULL, sizeof *control, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
    if (control == MAP_FAILED) abort();
    close(file);
    directory = getenv("SHIM_DIRECTORY");
}

static long monotonic_ns(void) {
    struct timespec now;
    REAL(clock_gettime)(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000000000L + now.tv_nsec;
}

static int is_inside(const char *path) { return directory && strncmp(path, directory, strlen(directory)) == 0; }

enum kind { ELSEWHERE, DATA, OUTBOX };

static enum kind kind_of(int file) {
    char link[32], path[PATH_MAX] = "";
    snprintf(link, sizeof link, "/proc/self/fd/%d", file);
    if (readlink(link, path, sizeof path - 1) < 0 || !is_inside(path)) return ELSEWHERE;
    return strstr(path, "/outbox.") ? OUTBOX : DATA;
}

static long free_bytes(void) {
    long left = control->capacity_bytes;
    DIR *files = opendir(directory);
    struct stat status;
    for (struct dirent *entry; files && (entry = readdir(files));)
        if (fstatat(dirfd(files), entry->d_name, &status, 0) == 0 && S_ISREG(status.st_mode)) left -= status.st_size;
    if (files) closedir(files);
    return left > 0 ? left : 0;
}

static int has_room(int file, long end) {
    long capacity = control->capacity_bytes;
    struct stat status;
    return capacity == UNLIMITED || (capacity != NO_WRITES && fstat(file, &status) == 0 && end - status.st_size <= free_bytes());
}

static void begin_wait(enum kind kind) {
    long none = 0;
    if (kind == OUTBOX) atomic_compare_exchange_strong(&control->waiting_since_ns, &none, monotonic_ns());
}

static void end_wait(enum kind kind) {
    long since = control->waiting_since_ns;
    if (kind != OUTBOX || outbox_is_refused || since == 0) return;
    control->waited_ns += monotonic_ns() - since;
    control->waiting_since_ns = 0;
}

ssize_t pwrite64(int file, const void *bytes, size_t count, off64_t offset) {
    enum kind kind = kind_of(file);
    begin_wait(kind);
    if (kind != ELSEWHERE && !has_room(file, offset + count)) {
        control->refusals++;
        outbox_is_refused |= kind == OUTBOX;
        errno = ENOSPC;
        return -1;
    }

    ssize_t written = REAL(pwrite64)(file, bytes, count, offset);
    end_wait(kind);
    return written;
}

ssize_t pwrite(int file, const void *bytes, size_t count, off_t offset) { return pwrite64(file, bytes, count, offset); }

static int sync_slowly(int file, int (*sync)(int)) {
    enum kind kind = kind_of(file);
    begin_wait(kind);
    if (kind != ELSEWHERE && control->sync_delay_ms > 0) {
        control->delays++;
        for (long since = monotonic_ns(); monotonic_ns() - since < control->sync_delay_ms * 1000000L;) usleep(5000);
    }

    int result = sync(file);
    if (kind == OUTBOX) outbox_is_refused = 0;
    end_wait(kind);
    return result;
}

int fsync(int file) { return sync_slowly(file, REAL(fsync)); }

int fdatasync(int file) { return sync_slowly(file, REAL(fdatasync)); }

#define FREE_SPACE(name)                                                 \
    int name(const char *path, struct name *space) {                     \
        int result = REAL(name)(path, space);                            \
        if (result == 0 && is_inside(path) && control->capacity_bytes)   \
            space->f_bfree = space->f_bavail = free_bytes() / space->f_bsize; \
        return result;                                                   \
    }

FREE_SPACE(statfs)
FREE_SPACE(statfs64)
FREE_SPACE(statvfs)
FREE_SPACE(statvfs64)

int clock_gettime(clockid_t clock, struct timespec *now) {
    int result = REAL(clock_gettime)(clock, now);
    if (result == 0 && (clock == CLOCK_REALTIME || clock == CLOCK_REALTIME_COARSE)) now->tv_sec += control->clock_offset_s;
    return result;
}

int gettimeofday(struct timeval *now, void *zone) {
    int result = REAL(gettimeofday)(now, zone);
    now->tv_sec += control->clock_offset_s;
    return result;
}

time_t time(time_t *copy) {
    time_t now = REAL(time)(NULL) + control->clock_offset_s;
    return copy ? *copy = now : now;
}
