#include "input/ring.h"

#if HAVE_DECL_IORING_SETUP_DEFER_TASKRUN

#include "base/scan.h"

#include <fcntl.h>
#include <linux/io_uring.h>
#include <linux/openat2.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

/* A short read does not prove that a file has ended. A second one that finds nothing does. */
enum step { STEP_OPEN, STEP_READ, STEP_FIND_END, STEPS };

enum { MOST_REQUESTS = RING_FILES * STEPS };

struct region {
    void *start;
    size_t size;
};

struct ring {
    _Alignas(SCAN_PADDING) uint8_t buffers[RING_FILES][RING_FILE_BYTES + SCAN_PADDING];
    struct io_uring_params layout;
    struct region queues;
    struct region requests;
    unsigned handle;
    bool has_failed;
};

static bool map_region(struct region *region, int descriptor, size_t size, off_t which)
{
    void *start = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, which);
    if (start != MAP_FAILED)
        *region = (struct region){start, size};
    return start != MAP_FAILED;
}

static bool map_queues(struct ring *ring, int descriptor)
{
    const struct io_uring_params *layout = &ring->layout;
    const size_t order_end = layout->sq_off.array + layout->sq_entries * sizeof(uint32_t);
    const size_t results_end =
        layout->cq_off.cqes + layout->cq_entries * sizeof(struct io_uring_cqe);
    const size_t requests_size = layout->sq_entries * sizeof(struct io_uring_sqe);
    return map_region(&ring->queues, descriptor, max_size(order_end, results_end),
                      IORING_OFF_SQ_RING) &&
           map_region(&ring->requests, descriptor, requests_size, IORING_OFF_SQES);
}

/* The files, and the ring itself, get places outside the table of descriptors. */
static bool register_places(struct ring *ring, int descriptor)
{
    struct io_uring_rsrc_register files = {.nr = RING_FILES, .flags = IORING_RSRC_REGISTER_SPARSE};
    struct io_uring_rsrc_update self = {.offset = UINT32_MAX, .data = (unsigned)descriptor};
    if (syscall(SYS_io_uring_register, descriptor, IORING_REGISTER_FILES2, &files, sizeof files) ||
        syscall(SYS_io_uring_register, descriptor, IORING_REGISTER_RING_FDS, &self, 1) != 1)
        return false;
    ring->handle = self.offset;
    return true;
}

struct ring *ring_new(void)
{
    struct ring *ring = aligned_alloc(_Alignof(struct ring), sizeof *ring);
    if (!ring)
        return NULL;
    ring->queues = ring->requests = (struct region){0};
    ring->has_failed = false;
    ring->layout =
        (struct io_uring_params){.flags = IORING_SETUP_SINGLE_ISSUER | IORING_SETUP_DEFER_TASKRUN};
    const int descriptor = (int)syscall(SYS_io_uring_setup, MOST_REQUESTS, &ring->layout);
    const bool is_ready =
        descriptor >= 0 && map_queues(ring, descriptor) && register_places(ring, descriptor);
    if (descriptor >= 0)
        close(descriptor);
    if (is_ready)
        return ring;
    ring_free(ring);
    return NULL;
}

void ring_free(struct ring *ring)
{
    if (ring && ring->queues.start)
        munmap(ring->queues.start, ring->queues.size);
    if (ring && ring->requests.start)
        munmap(ring->requests.start, ring->requests.size);
    free(ring);
}

/* Needs no atomics: the kernel touches the queues only while this thread is calling it. */
static void *queue_field(const struct ring *ring, uint32_t offset)
{
    return (uint8_t *)ring->queues.start + offset;
}

static void add_request(const struct ring *ring, size_t file, enum step step,
                        struct io_uring_sqe request)
{
    struct io_uring_sqe *requests = ring->requests.start;
    uint32_t *order = queue_field(ring, ring->layout.sq_off.array);
    uint32_t *tail = queue_field(ring, ring->layout.sq_off.tail);
    const uint32_t place = (*tail)++ & (ring->layout.sq_entries - 1);
    request.user_data = file * STEPS + step;
    requests[place] = request;
    order[place] = place;
}

static struct io_uring_sqe read_request(size_t file, const uint8_t *into, uint32_t room,
                                        uint8_t link)
{
    return (struct io_uring_sqe){.opcode = IORING_OP_READ,
                                 .flags = IOSQE_FIXED_FILE | link,
                                 .fd = (int)file,
                                 .off = UINT64_MAX, /* where the last read ended */
                                 .addr = (uintptr_t)into,
                                 .len = room,
                                 .rw_flags = RWF_NOWAIT};
}

/* Opening a file closes the one that had its place. */
static void request_file(const struct ring *ring, size_t file, const char *path,
                         const struct open_how *how)
{
    const uint8_t *buffer = ring->buffers[file];
    add_request(ring, file, STEP_OPEN,
                (struct io_uring_sqe){.opcode = IORING_OP_OPENAT2,
                                      .flags = IOSQE_IO_LINK,
                                      .fd = AT_FDCWD,
                                      .addr = (uintptr_t)path,
                                      .addr2 = (uintptr_t)how,
                                      .len = sizeof *how,
                                      .file_index = (uint32_t)file + 1});
    add_request(ring, file, STEP_READ,
                read_request(file, buffer, RING_FILE_BYTES, IOSQE_IO_HARDLINK));
    add_request(ring, file, STEP_FIND_END, read_request(file, buffer + RING_FILE_BYTES, 1, 0));
}

/* False unless every request has its result. */
static bool run_requests(const struct ring *ring, uint32_t count, int results[RING_FILES][STEPS])
{
    const struct io_uring_cqe *queue = queue_field(ring, ring->layout.cq_off.cqes);
    uint32_t *head = queue_field(ring, ring->layout.cq_off.head);
    const uint32_t *tail = queue_field(ring, ring->layout.cq_off.tail);
    if (syscall(SYS_io_uring_enter, ring->handle, count, count,
                IORING_ENTER_GETEVENTS | IORING_ENTER_REGISTERED_RING, NULL, (size_t)0) < 0 ||
        *tail - *head != count)
        return false;
    for (; *head != *tail; ++*head) {
        const struct io_uring_cqe *result = &queue[*head & (ring->layout.cq_entries - 1)];
        results[result->user_data / STEPS][result->user_data % STEPS] = result->res;
    }
    return true;
}

void ring_read_files(struct ring *ring, const char *const paths[RING_FILES], int flags,
                     struct span contents[RING_FILES])
{
    if (ring->has_failed)
        return;
    const struct open_how how = {.flags = (unsigned)(O_RDONLY | O_NOCTTY | flags),
                                 .resolve = RESOLVE_CACHED};
    uint32_t count = 0;
    for (size_t file = 0; file < RING_FILES; file++) {
        if (paths[file]) {
            request_file(ring, file, paths[file], &how);
            count += STEPS;
        }
    }
    int results[RING_FILES][STEPS] = {0};
    ring->has_failed = !run_requests(ring, count, results);
    for (size_t file = 0; file < RING_FILES && !ring->has_failed; file++) {
        const int *result = results[file];
        if (paths[file] && result[STEP_OPEN] == 0 && result[STEP_READ] > 0 &&
            result[STEP_FIND_END] == 0)
            contents[file] = (struct span){ring->buffers[file], (size_t)result[STEP_READ]};
    }
}

#else

struct ring *ring_new(void)
{
    return NULL;
}

void ring_free(struct ring *ring)
{
    (void)ring;
}

void ring_read_files(struct ring *ring, const char *const paths[RING_FILES], int flags,
                     struct span contents[RING_FILES])
{
    (void)ring, (void)paths, (void)flags, (void)contents;
}

#endif
