/* CPU quotas, read from made-up copies of /proc's files and of a cgroup file system. */
#include "base/cgroup.h"

#include "check.h"

#include <ftw.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Writes a file, and the directories that lead to it. */
static void put(const char *path, const char *text)
{
    char directory[256];
    for (const char *slash = path; (slash = strchr(slash + 1, '/'));) {
        snprintf(directory, sizeof directory, "%.*s", (int)(slash - path), path);
        mkdir(directory, 0700);
    }
    FILE *file = fopen(path, "w");
    if (!file || fputs(text, file) < 0 || fclose(file) != 0)
        abort();
}

static size_t quota(const char *groups, const char *mounts)
{
    put("groups", groups);
    put("mounts", mounts);
    return cgroup_cpu_quota("groups", "mounts");
}

static void version_1_takes_the_tightest_of_a_group_and_its_ancestors(struct check *check)
{
    const char *mounts = "1 0 8:1 / / rw - ext4 /dev/sda rw\n"
                         "2 1 0:9 / set rw - cgroup cgroup rw,cpuset\n"
                         "3 1 0:8 / v\\0401 rw shared:7 - cgroup cgroup rw,cpuacct,cpu\n"
                         "4 1 0:7 / unified rw - cgroup2 cgroup2 rw\n";
    put("set/cpu.cfs_quota_us", "1\n");
    put("set/cpu.cfs_period_us", "1\n");
    put("v 1/cpu.cfs_quota_us", "-1\n");
    put("v 1/cpu.cfs_period_us", "100000\n");
    put("v 1/a/cpu.cfs_quota_us", "250000\n");
    put("v 1/a/cpu.cfs_period_us", "100000\n");
    put("v 1/a/loose/cpu.cfs_quota_us", "-1\n");
    put("v 1/a/tight/cpu.cfs_quota_us", "100000\n");
    put("v 1/a/tight/cpu.cfs_period_us", "50000\n");
    CHECK_EQUAL(check, quota("3:cpuset:/\n2:cpuacct,cpu:/\n0::/\n", mounts), SIZE_MAX);
    CHECK_EQUAL(check, quota("3:cpuset:/\n2:cpuacct,cpu:/a/loose\n0::/\n", mounts), 3);
    CHECK_EQUAL(check, quota("0::/\n2:cpu,cpuacct:/a/tight\n", mounts), 2);
    CHECK_EQUAL(check, quota("3:cpuset:/a/tight\n", mounts), SIZE_MAX);
}

static void a_container_has_only_its_own_group_mounted(struct check *check)
{
    const char *mounts = "3 1 0:8 /docker/c1 own ro - cgroup cgroup rw,cpu\n";
    put("own/cpu.cfs_quota_us", "50000\n");
    put("own/cpu.cfs_period_us", "100000\n");
    CHECK_EQUAL(check, quota("2:cpu:/docker/c1\n", mounts), 1);
    CHECK_EQUAL(check, quota("2:cpu:/docker/c1/job\n", mounts), 1);
    CHECK_EQUAL(check, quota("2:cpu:/docker/c12\n", mounts), SIZE_MAX);
}

static void version_2_keeps_both_numbers_in_one_file(struct check *check)
{
    const char *mounts = "4 1 0:7 / v2 rw - cgroup2 none rw\n";
    put("v2/a/cpu.max", "400001 100000\n");
    put("v2/a/b/cpu.max", "max 100000\n");
    CHECK_EQUAL(check, quota("0::/a/b\n", mounts), 5);
    CHECK_EQUAL(check, quota("0::/\n", mounts), SIZE_MAX);
}

static void missing_or_malformed_files_set_no_quota(struct check *check)
{
    CHECK_EQUAL(check, cgroup_cpu_quota("missing", "missing"), SIZE_MAX);
    CHECK_EQUAL(check, quota("\n0\n0:\n", "4 1 0:7 / v2 rw - cgroup2 none rw\n"), SIZE_MAX);
    CHECK_EQUAL(check, quota("0::/a\n", "\n - \n4 - cgroup2 a b\n4 1 0:7 / v2 - cgroup2\n"),
                SIZE_MAX);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

int main(void)
{
    char directory[] = "cgroup_test.XXXXXX";
    if (!mkdtemp(directory) || chdir(directory) != 0)
        return EXIT_FAILURE;
    struct check check = check_begin();
    CHECK_RUN(&check, version_1_takes_the_tightest_of_a_group_and_its_ancestors);
    CHECK_RUN(&check, a_container_has_only_its_own_group_mounted);
    CHECK_RUN(&check, version_2_keeps_both_numbers_in_one_file);
    CHECK_RUN(&check, missing_or_malformed_files_set_no_quota);
    if (chdir("..") != 0 || nftw(directory, remove_entry, 8, FTW_DEPTH | FTW_PHYS) != 0)
        return EXIT_FAILURE;
    return check_end(&check);
}
