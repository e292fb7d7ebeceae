/* The way from the core up to Python. It may start in a C program's thread, which has no GIL. */
#pragma once
#include "module.h"

extern const la_callbacks la_python_callbacks;
