/* Reads a drawing in SVG. */
#pragma once
#include "sketch.h"

/* Draws the shapes that it shows, with y turned up. It needs the plain locale. */
PetscErrorCode SvgDraw(const char *text, Sketch *sketch);
