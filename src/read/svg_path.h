/* The data of an SVG path. */
#pragma once
#include "sketch.h"

/* Draws each subpath as a stroke. */
PetscErrorCode SvgDrawPath(const char *data, Sketch *sketch);
