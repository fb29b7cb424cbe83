/* Turns the strokes of a drawing into closed outlines. */
#pragma once
#include "outlines.h"
#include "sketch.h"

/* Whether a stroke that has legs ends where it starts, but for a gap that rounded digits explain. */
bool StrokeReturns(const Sketch *sketch, const Stroke *stroke);

/* Joins open strokes end to end. Those that do not close are left out, with a caution. */
PetscErrorCode SketchFindOutlines(Sketch *sketch, Outlines *outlines);
