AC_PREREQ([2.69])
AC_INIT([kmpgrep], [1.0.0])
AC_CONFIG_SRCDIR([src/main.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIR([m4])
AC_CONFIG_HEADERS([config.h])
AC_REQUIRE_AUX_FILE([tap-driver.sh])
AM_INIT_AUTOMAKE([1.14 foreign subdir-objects no-dist-gzip dist-xz -Wall])
AM_SILENT_RULES([yes])

dnl The compiler and the system

AC_PROG_CC
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
AM_PROG_AR
AC_PROG_RANLIB
AC_PROG_LN_S

AC_SEARCH_LIBS([pthread_create], [pthread], [], [AC_MSG_ERROR([kmpgrep needs POSIX threads])])
AC_SEARCH_LIBS([dlopen], [dl], [], [AC_MSG_ERROR([kmpgrep needs dlopen])])
AC_SEARCH_LIBS([iconv_open], [iconv], [], [AC_MSG_ERROR([kmpgrep needs iconv])])
AC_CHECK_HEADERS([xlocale.h])
AC_CHECK_FUNCS([close_range memrchr pthread_attr_setaffinity_np sched_getaffinity])

dnl Flags

KMPGREP_COMPILER_FLAGS([KMPGREP_CFLAGS], [-std=c11 -pthread
    -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wformat=2 -Wundef -Wvla -Wwrite-strings
    -Wstrict-prototypes -Wmissing-prototypes -Wduplicated-cond -Wlogical-op -Wno-psabi])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
AS_IF([test "$enable_werror" = yes], [KMPGREP_COMPILER_FLAGS([KMPGREP_CFLAGS], [-Werror])])

AC_ARG_ENABLE([hardening],
    [AS_HELP_STRING([--disable-hardening], [leave out stack protection, PIE, RELRO and the like])])
AS_IF([test "$enable_hardening" != no], [
    KMPGREP_COMPILER_FLAGS([KMPGREP_CFLAGS],
        [-fstack-protector-strong -fstack-clash-protection -fPIE])
    KMPGREP_LINKER_FLAGS([KMPGREP_LDFLAGS], [-pie -Wl,-z,relro -Wl,-z,now -Wl,-z,noexecstack])
    AC_DEFINE([FORTIFY], [1], [Define to 1 to have libc check the sizes of buffers.])
])
AH_BOTTOM([#if defined FORTIFY && defined __OPTIMIZE__ && !defined _FORTIFY_SOURCE
#define _FORTIFY_SOURCE 2
#endif])

dnl Optional libraries

KMPGREP_OPTIONAL_LIBRARY([isal], [isal], [isa-l/igzip_lib.h], [isal_inflate], [gzip, fast])
KMPGREP_OPTIONAL_LIBRARY([zlib], [z], [zlib.h], [inflate], [gzip])
KMPGREP_OPTIONAL_LIBRARY([zstd], [zstd], [zstd.h], [ZSTD_decompressStream], [zstd])
KMPGREP_OPTIONAL_LIBRARY([lzma], [lzma], [lzma.h], [lzma_stream_decoder], [xz])
KMPGREP_OPTIONAL_LIBRARY([bzip2], [bz2], [bzlib.h], [BZ2_bzDecompress], [bzip2])
KMPGREP_OPTIONAL_LIBRARY([lz4], [lz4], [lz4frame.h], [LZ4F_decompress], [lz4])
KMPGREP_OPTIONAL_LIBRARY([archive], [archive], [archive.h], [archive_read_new], [--archives])
KMPGREP_OPTIONAL_LIBRARY([utf8proc], [utf8proc], [utf8proc.h], [utf8proc_decompose_char],
    [--ignore-accents])
KMPGREP_OPTIONAL_LIBRARY([pcre2], [pcre2-8], [pcre2.h], [pcre2_compile], [--compare=pcre2],
    [#define PCRE2_CODE_UNIT_WIDTH 8])

dnl Tests

AC_PROG_AWK
KMPGREP_LINKER_FLAGS([wrap_flag], [-Wl,--wrap=malloc])
AM_CONDITIONAL([LINKER_WRAPS], [test -n "$wrap_flag"])

AC_SUBST([KMPGREP_CFLAGS])
AC_SUBST([KMPGREP_LDFLAGS])
AC_CONFIG_FILES([Makefile])
AC_OUTPUT

AC_MSG_NOTICE([optional libraries found:${libraries_found:- none}])
AC_MSG_NOTICE([optional libraries left out:${libraries_left_out:- none}])
