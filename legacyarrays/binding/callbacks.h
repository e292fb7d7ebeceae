/* The core's callbacks into Python. They may be called from a C program's thread, which does not hold the GIL. */
#pragma once
#include "module.h"

extern const la_callbacks la_python_callbacks;
