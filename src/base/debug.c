#include "base/debug.h"

bool debug_is_on;
