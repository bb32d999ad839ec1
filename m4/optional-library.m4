# KMPGREP_OPTIONAL_LIBRARY(NAME, LIBRARY, MODULE, PURPOSE,
#                          VERSION, HEADER, FUNCTION, [IS-NEW-ENOUGH], [PROLOGUE])
# Adds --without-NAME. The flags are those of pkg-config's MODULE, or failing that -lLIBRARY. If a
# program that uses FUNCTION links with them, and the preprocessor finds IS-NEW-ENOUGH true, this
# defines HAVE_NAME, and NAME_SONAME as the file which that program asks the loader for. kmpgrep
# opens that file on first use; only with --disable-dlopen is it linked with the library itself.

AC_DEFUN([_KMPGREP_LIBRARY_TOOLS], [
AC_ARG_VAR([PKG_CONFIG], [the pkg-config command, with --static for a static link])
AC_CHECK_TOOL([PKG_CONFIG], [pkg-config], [false])
AC_CHECK_TOOL([OBJDUMP], [objdump], [false])
# Lists the shared libraries that an ELF or Mach-O program needs.
kmpgrep_needed_libraries() {
    $OBJDUMP -p "$[]1" 2>/dev/null | awk '$[]1 == "NEEDED" || $[]1 == "name" { print $[]2 }'
}
])

AC_DEFUN([KMPGREP_OPTIONAL_LIBRARY], [
AC_REQUIRE([_KMPGREP_LIBRARY_TOOLS])
AC_ARG_WITH([$1], [AS_HELP_STRING([--without-$1], [do not use lib$2 ($4)])])

kmpgrep_soname=
AS_IF([test "$with_$1" != no], [
    AC_MSG_CHECKING([for lib$2 $5 or later])
    kmpgrep_saved_CPPFLAGS=$CPPFLAGS
    kmpgrep_saved_LIBS=$LIBS
    CPPFLAGS=`echo $CPPFLAGS \`$PKG_CONFIG --cflags $3 2>/dev/null\``
    LIBS="`$PKG_CONFIG --libs $3 2>/dev/null || echo -l$2` $LIBS"
    AC_LINK_IFELSE([AC_LANG_PROGRAM([[$9
#include <stdio.h>
#include <$6>
#if !(]m4_default([$8], [1])[)
#error too old
#endif]], [[void (*volatile used)(void) = (void (*)(void))$7; return !used;]])], [
        AS_IF([test "$enable_dlopen" = no], [kmpgrep_soname=lib$2],
            [kmpgrep_soname=`kmpgrep_needed_libraries conftest$EXEEXT | grep 'lib$2\.'`])
    ])
    AC_MSG_RESULT([${kmpgrep_soname:-no}])
    test -n "$kmpgrep_soname" || CPPFLAGS=$kmpgrep_saved_CPPFLAGS
    test -n "$kmpgrep_soname" && test "$enable_dlopen" = no || LIBS=$kmpgrep_saved_LIBS
])

AS_IF([test -n "$kmpgrep_soname"], [
    AC_DEFINE(m4_toupper([HAVE_$1]), [1], [Define to 1 to use lib$2.])
    AC_DEFINE_UNQUOTED(m4_toupper([$1_SONAME]), ["$kmpgrep_soname"], [The file of lib$2.])
    libraries_found="$libraries_found $1"
], [test "$with_$1" = yes], [
    AC_MSG_ERROR([--with-$1 needs $6 and lib$2, $5 or later (shared, unless with --disable-dlopen)])
], [
    libraries_left_out="$libraries_left_out $1"
])
])
