#include "input/input.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

/* The most that Linux grants by default. It saves most of the switches between the two ends. */
enum { PIPE_BYTES = MIB };

static void enlarge_pipe(int descriptor)
{
#ifdef F_SETPIPE_SZ
    (void)fcntl(descriptor, F_SETPIPE_SZ, PIPE_BYTES); /* a refusal costs only speed */
#else
    (void)descriptor;
#endif
}

static off_t device_size(int descriptor, off_t position)
{
    const off_t size = lseek(descriptor, 0, SEEK_END);
    return lseek(descriptor, position, SEEK_SET) == position ? size : -1;
}

bool input_open(struct input *input, int descriptor, bool is_fresh)
{
    *input = (struct input){0};
    if (fstat(descriptor, &input->status) != 0)
        return false;

    const mode_t mode = input->status.st_mode;
    const bool is_stored = S_ISREG(mode) || S_ISBLK(mode);
    descriptor_source_init(&input->bytes, descriptor, !is_stored);
    if (S_ISFIFO(mode))
        enlarge_pipe(descriptor);
    if (!is_stored)
        return true;

    /* A size of 0 proves nothing: the files of /proc have it. They are read like pipes. */
    const off_t position = is_fresh ? 0 : lseek(descriptor, 0, SEEK_CUR);
    const off_t size = S_ISREG(mode) ? input->status.st_size : device_size(descriptor, position);
    if (position >= 0 && size > position) {
        input->is_seekable = true;
        input->base = (uint64_t)position;
        input->size = (uint64_t)(size - position);
    }
    return true;
}

ssize_t input_read_at(const struct input *input, uint64_t offset, uint8_t *into, size_t room)
{
    return pread(input->bytes.descriptor, into, room, (off_t)(input->base + offset));
}

void input_close(struct input *input)
{
    if (input->decoded)
        source_close(input->decoded);
    input->decoded = NULL;
}

bool input_leave_at(const struct input *input, uint64_t offset)
{
    return lseek(input->bytes.descriptor, (off_t)(input->base + offset), SEEK_SET) >= 0;
}

bool input_has_shrunk(const struct input *input)
{
    struct stat now;
    return fstat(input->bytes.descriptor, &now) == 0 && now.st_size < input->status.st_size;
}

uint64_t input_consumed(const struct input *input)
{
    const off_t position = lseek(input->bytes.descriptor, 0, SEEK_CUR);
    return position > 0 ? saturating_subtract((uint64_t)position, input->base) : 0;
}

void input_widen_read_ahead(const struct input *input)
{
#ifdef POSIX_FADV_SEQUENTIAL
    (void)posix_fadvise(input->bytes.descriptor, 0, 0, POSIX_FADV_SEQUENTIAL); /* only a hint */
#else
    (void)input;
#endif
}

uint64_t input_disk_reads(void)
{
    struct rusage usage;
    return getrusage(RUSAGE_SELF, &usage) == 0 ? (uint64_t)usage.ru_inblock : 0;
}
