/* PyOpenGL's short forms, which infer arguments from the array. Their general versions are in api/conventions/. */
#pragma once
#include "functions.h"

/* Null if no form has that name. */
la_form *la_short_form(const char *name);
