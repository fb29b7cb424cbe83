/* Turns the sides of an outline into arcs. */
#pragma once
#include "curve.h"
#include "read/bends.h"

/* The prefix is that of the body's options, for messages. */
PetscErrorCode CurveAppendLeg(Curve *curve, Leg leg, const char *prefix);
