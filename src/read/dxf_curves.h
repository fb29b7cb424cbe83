/* The entities of a DXF file that are curves. */
#pragma once
#include "dxf_records.h"

/* Draws the entity with the sketch's transform, which it may change, or notes that it is not read. */
PetscErrorCode DxfDrawCurve(const Group *entity, Sketch *sketch);
