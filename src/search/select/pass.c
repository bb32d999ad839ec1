#include "search/select/pass.h"

#include "base/utf8.h"

/* The hole's edges are scanned, since a match may reach into it. */
uint64_t pass_skip_hole(struct pass *pass, uint64_t offset)
{
    struct reader *reader = pass->reader;
    const uint64_t edge = pass->criteria->reach;
    if (!pass->skips_holes || offset < edge || reader->window.final)
        return offset;
    const bool nuls_end_lines =
        reader_ends_lines_at_nuls(reader) || pass->criteria->terminator == '\0';
    uint64_t end = input_hole_end(reader->input, offset - edge);
    if (nuls_end_lines || reader->range.lines == 0)
        end = min_u64(end, reader->range.end);
    if (end < reader->text.held.end + 2 * edge)
        return offset;

    const uint64_t landing = end - edge;
    if (pass->criteria->numbers_lines)
        line_counter_move(&pass->counter, offset);
    pass->counter.terminators += nuls_end_lines ? landing - offset : 0;
    pass->counter.offset = landing;
    reader_skip_hole(reader, landing);
    return landing;
}

void pass_fail_as_too_long(struct pass *pass)
{
    reader_fail(pass->reader,
                pass->criteria->needs & NEED_RECORDS
                    ? "a record is longer than --max-line-size allows"
                    : "a line, with its context, is longer than --max-line-size allows");
}

bool pass_get_ready_to_print(struct pass *pass)
{
    const struct formatter *formatter = pass->criteria->formatter;
    pass->is_ready_to_print = true;
    pass->printer.lines_before = pass->callbacks->lines_before(pass);
    const bool begins_file =
        pass->criteria->begins_files && pass->callbacks->is_first(pass, FIRST_OUTPUT_OF_INPUT);
    if (begins_file)
        formatter->begin_file(&pass->printer,
                              !pass->callbacks->is_first(pass, FIRST_INPUT_WITH_OUTPUT));
    if (pass->reader->input->is_mapped)
        reader_check_mapping(pass->reader); /* all of that may have waited for other threads */
    return begins_file;
}

void pass_roll_back_item(struct pass *pass)
{
    struct printer *printer = &pass->printer;
    if (printer->relative_numbers)
        relative_numbers_rewind(printer->relative_numbers, printer->output, pass->item_output);
    output_rewind(printer->output, pass->item_output);
}

void pass_end_cut_line(struct pass *pass)
{
    const struct criteria *criteria = pass->criteria;
    if (pass->is_ready_to_print && criteria->calls_formatter)
        output_end_line(pass->printer.output,
                        criteria->formatter->binary_notice ? criteria->terminator : '\n');
}

/* Writing can block for any length of time, so the file is checked for changes afterwards. */
void pass_drain_mapped(void *guard)
{
    struct pass *pass = guard;
    pass_end_item(pass);
    pass->printer.output->drain(pass->printer.output);
    reader_check_mapping(pass->reader);
}

enum printability pass_check_text(struct pass *pass, uint64_t start, uint64_t end)
{
    struct text *text = pass->printer.text;
    if (pass->criteria->withholds_invalid_utf8 &&
        !text_is_valid(text, start, end, utf8_lenient_length))
        return UNPRINTABLE_ENCODING;
    return pass->criteria->suppresses_nuls && text_has_nul(text, start, end) ? UNPRINTABLE_NUL
                                                                             : PRINTABLE;
}

enum printability pass_report_match(struct pass *pass, const struct line *line,
                                    const struct match *match)
{
    const struct criteria *criteria = pass->criteria;
    const uint64_t end = match->start + match->length;
    struct excerpt excerpt = {match->start, end, match->start, end, match->pattern};
    if (criteria->checks_matches) {
        struct text *text = pass->printer.text;
        excerpt.shown_start = text_characters_back(text, match->start, criteria->window);
        excerpt.shown_end = text_characters_forward(text, end, criteria->window);
        pass->item_end = max_u64(pass->item_end, excerpt.shown_end);
        const enum printability printability =
            pass_check_text(pass, excerpt.shown_start, excerpt.shown_end);
        if (printability != PRINTABLE) {
            pass->tally.suppressed_text = true;
            return printability;
        }
    }
    criteria->formatter->match(&pass->printer, line, &excerpt);
    return PRINTABLE;
}
