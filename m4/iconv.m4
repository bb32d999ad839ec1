# KMPGREP_ICONV
# Adds -liconv to LIBS where iconv is not in the C library, as on macOS. The trial includes the
# header, because GNU libiconv's renames the functions: the C library's iconv_open proves nothing.

AC_DEFUN([KMPGREP_ICONV], [
AC_MSG_CHECKING([for iconv])
kmpgrep_saved_LIBS=$LIBS
kmpgrep_iconv=no
for kmpgrep_flag in '' -liconv; do
    LIBS="$kmpgrep_saved_LIBS $kmpgrep_flag"
    AC_LINK_IFELSE([AC_LANG_PROGRAM([[#include <iconv.h>]],
            [[return iconv_close(iconv_open("UTF-8", "UTF-8"));]])],
        [kmpgrep_iconv=${kmpgrep_flag:-in the C library}; break])
done
AC_MSG_RESULT([$kmpgrep_iconv])
AS_IF([test "$kmpgrep_iconv" = no], [AC_MSG_ERROR([kmpgrep needs iconv])])
])
