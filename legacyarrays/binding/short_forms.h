/* PyOpenGL's forms that leave out what the array itself tells. api/conventions/ has their general functions. */
#pragma once
#include "functions.h"

/* Null if no form has that name. */
la_form *la_short_form(const char *name);
