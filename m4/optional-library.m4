# KMPGREP_OPTIONAL_LIBRARY(NAME, LIBRARY, HEADER, FUNCTION, PURPOSE, [PROLOGUE])
# Adds --without-NAME. If a program that uses FUNCTION links with -lLIBRARY, defines HAVE_NAME, and
# NAME_SONAME as the file which that program asks the loader for. kmpgrep itself is not linked with
# the library: it opens that file on first use, so a plain search starts without it.

AC_DEFUN([_KMPGREP_NEEDED_LIBRARIES], [
AC_CHECK_TOOL([OBJDUMP], [objdump], [false])
# Lists the shared libraries that an ELF or Mach-O program needs.
kmpgrep_needed_libraries() {
    $OBJDUMP -p "$[]1" 2>/dev/null | awk '$[]1 == "NEEDED" || $[]1 == "name" { print $[]2 }'
}
])

AC_DEFUN([KMPGREP_OPTIONAL_LIBRARY], [
AC_REQUIRE([_KMPGREP_NEEDED_LIBRARIES])
AC_ARG_WITH([$1], [AS_HELP_STRING([--without-$1], [do not use lib$2 ($5)])])

AC_CACHE_CHECK([for lib$2], [kmpgrep_cv_soname_$1], [
    kmpgrep_saved_LIBS=$LIBS
    LIBS="-l$2 $LIBS"
    AC_LINK_IFELSE([AC_LANG_PROGRAM([[$6
#include <stdio.h>
#include <$3>]], [[void (*volatile used)(void) = (void (*)(void))$4; return !used;]])],
        [kmpgrep_cv_soname_$1=`kmpgrep_needed_libraries conftest$EXEEXT | grep 'lib$2\.'`])
    LIBS=$kmpgrep_saved_LIBS
    : "${kmpgrep_cv_soname_$1:=no}"
])

AS_IF([test "$with_$1" != no && test "$kmpgrep_cv_soname_$1" != no], [
    AC_DEFINE(m4_toupper([HAVE_$1]), [1], [Define to 1 to use lib$2.])
    AC_DEFINE_UNQUOTED(m4_toupper([$1_SONAME]), ["$kmpgrep_cv_soname_$1"], [The file of lib$2.])
    libraries_found="$libraries_found $1"
], [test "$with_$1" = yes], [
    AC_MSG_ERROR([--with-$1 needs $3 and a shared lib$2])
], [
    libraries_left_out="$libraries_left_out $1"
])
])
