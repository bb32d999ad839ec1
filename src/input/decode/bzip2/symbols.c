/* In a block's column the same few bytes keep coming back. So the encoder keeps a list of bytes
 * with the latest at the front, and a symbol gives a byte's place in that list. Symbols 0 and 1 are
 * instead the digits, worth 1 and 2, of how often the front byte repeats. Each group of 50 symbols
 * is written in one of up to six Huffman codes. */
#include "input/decode/bzip2/symbols.h"

enum { GROUP_SIZE = 50, HIGHEST_DIGIT = 1 };

/* Returns the byte that was at `place`. Most places are within the list's first word. */
ALWAYS_INLINE uint8_t move_to_front(uint8_t *list, size_t place)
{
    const uint8_t byte = list[place];
    if (place < sizeof(uint64_t)) {
        const uint64_t word = bits_load(list);
        const uint64_t staying = ~UINT64_C(0xFF) << 8 * place;
        const uint64_t moved = bits_little_endian((word & staying) | (word << 8 & ~staying) | byte);
        memcpy(list, &moved, sizeof moved);
    } else {
        memmove(list + 1, list, place);
        list[0] = byte;
    }
    return byte;
}

/* A bit for each sixteen bytes, and for those that have any in use, a bit for each byte. */
static bool read_bytes_in_use(struct symbols *self, struct bit_reader *bits)
{
    const uint64_t rows = bit_reader_take(bits, 16);
    unsigned count = 0;
    for (unsigned byte = 0; byte <= UINT8_MAX; byte++) {
        if (rows >> (15 - byte / 16) & 1 && bit_reader_take(bits, 1))
            self->recent[count++] = (uint8_t)byte;
    }
    self->end_of_block = count + 1;
    return count > 0;
}

/* Each group's code is given by its place in a list like that of the bytes, in unary. */
static bool read_groups(struct symbols *self, struct bit_reader *bits, size_t code_count)
{
    uint8_t recent[sizeof self->recent] = {0, 1, 2, 3, 4, 5};
    self->group_count = (size_t)bit_reader_take(bits, 15);
    for (size_t group = 0; group < self->group_count; group++) {
        size_t place = 0;
        while (bit_reader_take(bits, 1)) {
            if (++place == code_count)
                return false;
        }
        self->code_of_group[group] = move_to_front(recent, place);
    }
    return self->group_count > 0;
}

/* Each symbol's length is that of the one before, after steps up (10) or down (11) and a 0. */
static bool read_code(struct huffman *code, struct bit_reader *bits, size_t symbol_count)
{
    uint8_t lengths[HUFFMAN_MOST_SYMBOLS];
    uint64_t length = bit_reader_take(bits, 5);
    for (size_t symbol = 0; symbol < symbol_count;) {
        if (length < 1 || length > HUFFMAN_LONGEST)
            return false;
        if (bit_reader_take(bits, 1))
            length = bit_reader_take(bits, 1) ? length - 1 : length + 1;
        else
            lengths[symbol++] = (uint8_t)length;
    }
    if (!bit_reader_has_overrun(bits))
        huffman_build(code, lengths, symbol_count);
    return true;
}

enum symbols_status symbols_read_tables(struct symbols *self, struct bit_reader *bits)
{
    self->place = (struct symbols_place){.run_weight = 1};
    bool is_sound = read_bytes_in_use(self, bits);
    const size_t code_count = (size_t)bit_reader_take(bits, 3);
    is_sound = is_sound && code_count >= 2 && code_count <= SYMBOLS_MOST_CODES &&
               read_groups(self, bits, code_count);
    for (size_t i = 0; is_sound && i < code_count; i++)
        is_sound = read_code(&self->codes[i], bits, self->end_of_block + 1);
    if (bit_reader_has_overrun(bits))
        return SYMBOLS_STARVED;
    return is_sound ? SYMBOLS_DONE : SYMBOLS_DAMAGED;
}

/* Most runs are short or empty, and one store covers those without a branch on their length. */
ALWAYS_INLINE void append_run(struct column *column, uint8_t byte, size_t count)
{
    memset(column->bytes + column->length, byte, COLUMN_PADDING);
    if (count > COLUMN_PADDING)
        memset(column->bytes + column->length, byte, count);
    column->length += count;
}

ALWAYS_INLINE enum symbols_status read_symbols(struct symbols *self, struct symbols_place *place,
                                               struct bit_reader *bits, struct column *column)
{
    const unsigned end_of_block = self->end_of_block;
    for (;; place->left_in_group--) {
        if (place->left_in_group == 0) {
            if (place->next_group++ == self->group_count)
                return SYMBOLS_DAMAGED;
            place->left_in_group = GROUP_SIZE;
        }
        const struct huffman *code = &self->codes[self->code_of_group[place->next_group - 1]];
        const struct codeword codeword = huffman_decode(code, bit_reader_peek(bits));
        bits->position += codeword.length;
        if (bit_reader_has_overrun(bits)) {
            bits->position -= codeword.length;
            return SYMBOLS_STARVED;
        }

        if (codeword.symbol <= HIGHEST_DIGIT) {
            place->run += place->run_weight << codeword.symbol;
            place->run_weight *= 2;
            if (place->run > column->capacity - column->length)
                return SYMBOLS_DAMAGED;
            continue;
        }
        append_run(column, self->recent[0], place->run);
        place->run = 0;
        place->run_weight = 1;
        if (codeword.symbol >= end_of_block || column->length == column->capacity)
            return codeword.symbol == end_of_block ? SYMBOLS_DONE : SYMBOLS_DAMAGED;
        column->bytes[column->length++] = move_to_front(self->recent, codeword.symbol - 1U);
    }
}

/* The loop works on copies, which can stay in registers while it stores bytes. */
enum symbols_status symbols_read(struct symbols *self, struct bit_reader *bits,
                                 struct column *column)
{
    struct symbols_place place = self->place;
    struct bit_reader own_bits = *bits;
    struct column own_column = *column;
    const enum symbols_status status = read_symbols(self, &place, &own_bits, &own_column);
    self->place = place;
    *bits = own_bits;
    *column = own_column;
    return status;
}
