/* Output with placeholders, once delivered, is what printf makes of the same text and numbers. */
#include "check.h"
#include "output/relative_numbers.h"

enum { ITEMS = 200, LONGEST_TEXT = 300, ROOM = ITEMS * (2 * 21 + LONGEST_TEXT) };

struct delivery {
    struct output_buffer output; /* first, so that its drain finds the rest */
    struct relative_numbers numbers;
    uint64_t base;
    size_t length;
    uint8_t bytes[ROOM];
};

static void deliver(struct output_buffer *output)
{
    struct delivery *delivery = (struct delivery *)output;
    relative_numbers_resolve(&delivery->numbers, output, delivery->base);
    const struct span bytes = output_take(output);
    memcpy(delivery->bytes + delivery->length, bytes.bytes, bytes.length);
    delivery->length += bytes.length;
}

/* Writes up to two numbers and some bytes, to both. Returns the length in `wanted`. */
static size_t write_item(struct check *check, struct delivery *delivery, uint8_t *wanted)
{
    size_t length = 0;
    for (size_t left = check_below(check, 3); left > 0; left--) {
        const uint64_t number = check_random(check) >> check_below(check, 64);
        const unsigned width = check_below(check, 2) ? 0 : (unsigned)check_below(check, 21);
        relative_numbers_write(&delivery->numbers, &delivery->output, number, width);
        length += (size_t)snprintf((char *)wanted + length, 21, "%*" PRIu64, (int)width,
                                   delivery->base + number);
    }
    const struct span text = {wanted + length,
                              check_below(check, check_below(check, 4) ? 5 : LONGEST_TEXT)};
    for (size_t i = 0; i < text.length; i++)
        wanted[length++] = (uint8_t)check_random(check);
    output_write(&delivery->output, text);
    return length;
}

static void numbers_survive_full_buffers_and_rewinding(struct check *check)
{
    static struct delivery delivery;
    static uint8_t wanted[ROOM], buffer[4 * KIB];
    for (size_t round = 0; round < 2000; round++) {
        struct output_buffer *output = &delivery.output;
        const size_t size = check_between(check, OUTPUT_BUFFER_MIN_SIZE, sizeof buffer);
        delivery = (struct delivery){{buffer, buffer, buffer + size, .drain = deliver},
                                     .base = check_random(check) >> check_below(check, 64)};
        size_t length = 0;
        for (size_t left = check_below(check, ITEMS); left > 0; left--) {
            const uint64_t item_start = output_written(output);
            const size_t item_length = write_item(check, &delivery, wanted + length);
            if (check_below(check, 8) > 0) {
                length += item_length;
                continue;
            }
            relative_numbers_rewind(&delivery.numbers, output, item_start);
            output_rewind(output, item_start);
            length = max_size(length, delivery.length); /* what was delivered stays */
        }
        deliver(output);
        CHECK_THAT(check, delivery.length == length && memcmp(delivery.bytes, wanted, length) == 0,
                   "round %zu", round);
        CHECK_EQUAL(check, output_written(output) - delivery.numbers.excess, length);
    }
}

int main(void)
{
    struct check check = check_begin();
    CHECK_RUN(&check, numbers_survive_full_buffers_and_rewinding);
    return check_end(&check);
}
