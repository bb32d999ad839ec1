/* Chooses the route through an input: what is scanned for, how the bytes are fetched, and how they
 * are split among threads. The choice is a pure function of the plan, the input and the range. */
#ifndef KMPGREP_SEARCH_ROUTE_H
#define KMPGREP_SEARCH_ROUTE_H

#include "search/plan.h"

/* All that the choice may know of an input. */
struct input_kind {
    bool is_seekable;
    bool is_stripped; /* it can seek, but each range is read as a stream, for --strip-ansi */
    bool is_binary;
    bool is_sparse;         /* mostly holes, as a sparse file is */
    bool has_offset_map;    /* its decoder translates offsets, which only one thread can ask for */
    bool is_one_of_several; /* so that other inputs keep the other threads busy */
    bool is_archive_member;
    uint64_t size;        /* 0 if unknown */
    uint64_t line_length; /* a guess that errs on the long side; used only to size context */
};

enum scan {
    SCAN_MATCHES, /* reported as they come, which is quicker and holds no line */
    SCAN_LINES,
    SCAN_RECORDS,
};

enum access { ACCESS_STREAM, ACCESS_READ, ACCESS_MAP_IF_CACHED, ACCESS_MAP };

enum last_lines { LAST_NOT_WANTED, LAST_FROM_END, LAST_BY_TAIL_BUFFER };

enum split {
    SPLIT_NONE,
    SPLIT_CHUNKS, /* each thread reads its own part of a file */
    SPLIT_BLOCKS, /* threads take turns to read whole lines from a stream */
};

/* What belongs to a range of bytes. */
enum cut {
    CUT_AT_LINES,    /* the lines, or records, that start in it */
    CUT_AT_MATCHES,  /* the matches that start in it */
    CUT_AT_ANY_BYTE, /* the lines that end in it, which can only be counted */
};

struct route {
    enum scan scan;
    enum access access;
    size_t max_mapping_threads; /* under ACCESS_MAP_IF_CACHED; with more, the file is read */
    bool seeks;                 /* a range can be searched without all that comes before it */
    bool bisects;
    bool skips_holes;
    bool filters_lines; /* before they are stripped */
    bool checks_cuts;   /* for occurrences that overlap across them */
    enum last_lines last;
    enum split split;

    /* Under SPLIT_CHUNKS. */
    enum cut cut;
    uint64_t chunk_size;
    uint64_t long_chunk_size;     /* used instead while chunks print little */
    bool allows_relative_numbers; /* see output/relative_numbers.h */
};

/* `criteria` are the plan's, or those with which --last first counts lines. `end` may be UNLIMITED.
 */
struct route route_choose(const struct plan *plan, const struct criteria *criteria,
                          const struct input_kind *input, uint64_t start, uint64_t end);

/* The scan, which is the same for every input. */
enum scan route_scan(const struct criteria *criteria);

enum { ROUTE_DESCRIPTION_MAX = 160 };

/* As "mapped; scanning for lines; in chunks cut at lines". */
void route_describe(const struct route *route, char description[ROUTE_DESCRIPTION_MAX]);

#endif
