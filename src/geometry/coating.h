/* Paints the parts with their coatings. At a junction, each side's films grow on the whole uncoated structure, and are
   cut off at the joint. */
#pragma once
#include "painting.h"

/* PartsPaint(), with the films. */
PetscErrorCode PartsPaintCoated(const Parts *parts, const PaintRange *range, Edges *edges);

/* The same with one side's films everywhere. The faces of a film have it as their strand, and follow each other. */
PetscErrorCode PartsPaintWithCoating(const Parts *parts, const Coating *coating, const PaintRange *range, Edges *edges);

/* Refuses connected edges of a coated structure if, at a vertex between `from` and `to`, a region is not closed. */
PetscErrorCode CoatingCheckClosed(const Coating *coating, const Edges *edges, double from, double to);
