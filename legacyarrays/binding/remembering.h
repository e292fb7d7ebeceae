/* A callable that memoizes the core calls ("steps") that a Python function makes, and replays them without it. */
#pragma once
#include "module.h"

extern PyType_Spec la_remembering_spec;
