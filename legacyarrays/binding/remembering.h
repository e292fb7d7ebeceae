/* A callable that remembers which steps a Python function has made of its arguments, and then runs them itself. */
#pragma once
#include "module.h"

extern PyType_Spec la_remembering_spec;
