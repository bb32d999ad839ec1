/* Two more functions of glibc that depend on the machine's files, replaced in the static program.
 */
#include <errno.h>
#include <langinfo.h>
#include <pwd.h>
#include <stdio.h>
#include <string.h>

/* Only libarchive calls this, to learn which encoding to give names in. kmpgrep wants UTF-8, also
 * where there is no locale by which to say so. */
char *nl_langinfo(nl_item item)
{
    return (char *)(item == CODESET ? "UTF-8" : "");
}

/* For ~user in git's configuration. glibc's would load the machine's name service modules. */
int getpwnam_r(const char *name, struct passwd *record, char *strings, size_t room,
               struct passwd **found)
{
    *found = NULL;
    FILE *users = fopen("/etc/passwd", "re");
    if (!users)
        return errno;
    int error = 0;
    do
        error = fgetpwent_r(users, record, strings, room, found);
    while (!error && strcmp(record->pw_name, name) != 0);
    fclose(users);
    return error == ENOENT ? 0 : error;
}
