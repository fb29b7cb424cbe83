/* The shapes of bodies. */
#pragma once
#include "profile.h"

extern const Shape ShapeCircle, ShapeEllipse, ShapeRectangle;

/* Draws the outline through the profile's points, with its bends, clockwise, whichever way round they run. */
PetscErrorCode DrawPolygon(PeriProfile profile, const Canvas *canvas, Curve *curve);
