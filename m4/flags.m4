# KMPGREP_COMPILER_FLAGS(VARIABLE, FLAGS)
# KMPGREP_LINKER_FLAGS(VARIABLE, FLAGS)
# Append to VARIABLE each of FLAGS that the compiler, or the linker, takes without a warning.

AC_DEFUN([KMPGREP_COMPILER_FLAGS], [_KMPGREP_PROBE_FLAGS([$1], [$2], [AC_COMPILE_IFELSE])])
AC_DEFUN([KMPGREP_LINKER_FLAGS], [_KMPGREP_PROBE_FLAGS([$1], [$2], [AC_LINK_IFELSE])])

AC_DEFUN([_KMPGREP_PROBE_FLAGS], [
kmpgrep_saved_CFLAGS=$CFLAGS
for kmpgrep_flag in m4_normalize([$2]); do
    AC_MSG_CHECKING([whether $CC takes $kmpgrep_flag])
    CFLAGS="$kmpgrep_saved_CFLAGS $KMPGREP_CFLAGS -Werror $kmpgrep_flag"
    $3([AC_LANG_SOURCE([[int main(void) { return 0; }]])],
        [AC_MSG_RESULT([yes]); $1="$$1 $kmpgrep_flag"], [AC_MSG_RESULT([no])])
done
CFLAGS=$kmpgrep_saved_CFLAGS
])
