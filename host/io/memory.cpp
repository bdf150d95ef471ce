#include "host/io/memory.hpp"

#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

namespace jakago {

double memory_limit() {
    double limit = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGE_SIZE));
    for (const char* path : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
        double bytes = 0;
        if (std::ifstream(path) >> bytes) limit = std::min(limit, bytes);
    }
    rlimit own{};
    if (getrlimit(RLIMIT_AS, &own) == 0 && own.rlim_cur != RLIM_INFINITY) {
        limit = std::min(limit, static_cast<double>(own.rlim_cur));
    }
    return limit;
}

double peak_memory() {
    std::ifstream status("/proc/self/status");
    double kilobytes = 0;
    for (std::string word; status >> word;) {
        if (word == "VmHWM:") status >> kilobytes;
    }
    return 1024 * kilobytes;
}

void return_memory() {
    malloc_trim(0);
}

void reset_peak_memory() {
    return_memory();
    std::ofstream("/proc/self/clear_refs") << 5;
}

}  // namespace jakago
