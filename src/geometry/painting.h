/* Painting: finds the edges that remain visible when each part is drawn over those before it. */
#pragma once
#include "edges.h"
#include "parts.h"

/* The range of x1 to paint, and which form of the structure to paint there. */
typedef struct {
  double ends[2];
  bool cuts[2];           /* whether level lines, which may be far longer than a cell, are cut at that end */
  bool clips;             /* whether all curves are cut at both ends */
  double margin, slack;   /* how far beyond the ends to gather curves; the distance at which curves touch */
  bool perturbed;         /* whether the defects are included */
  const Surface *endless; /* if not NULL, finite gratings of its period are continued without end */
} PaintRange;

static inline bool RangeHolds(const PaintRange *range, double x1)
{
  return x1 >= range->ends[0] && x1 < range->ends[1];
}

/* Appends an edge, after any cuts of a level line, if its middle lies in the range. */
PetscErrorCode RangeAppend(const PaintRange *range, Edge edge, Edges *edges);

/* Appends the edges whose middles lie in the range, unconnected. They have parts in place of regions, and no laws. */
PetscErrorCode PartsPaint(const Parts *parts, const PaintRange *range, Edges *edges);
