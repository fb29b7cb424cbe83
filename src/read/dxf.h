/* Reads a drawing in ASCII DXF. */
#pragma once
#include "sketch.h"

/* Draws what its model space shows, and spoils the text. It needs the plain locale. */
PetscErrorCode DxfDraw(char *text, Sketch *sketch);
