/* Finds the longest range of x1 in which every interface is flat, or is a finite grating with one common period. */
#include "grating.h"

bool FollowsGrating(const Surface *surface, const Surface *endless)
{
  return surface->hasDefect && surface->grating && surface->grating->period == endless->period;
}

/* Keeps the longer part of the range that is clear of [from, to]. */
static void Avoid(GratingRange *range, double from, double to)
{
  if (to <= range->from || from >= range->to) return;
  if (from - range->from > range->to - to) range->to = from;
  else range->from = to;
}

static double Overhang(const Surface *surface)
{
  return fmax(0, surface->right - surface->left - surface->period * (1 + CLOSING_SLACK));
}

static GratingRange RangeOfGrating(const Parts *parts, PetscInt side, const Surface *endless)
{
  const Arrangement *own = &parts->sides[side];
  GratingRange range = {endless, side, PartsClip(parts, side, -INFINITY), PartsClip(parts, side, INFINITY)};

  for (const Interface *interface = own->interfaces; interface < own->interfaces + own->interfaceCount; interface++) {
    const Surface *surface = &interface->surface;

    if (FollowsGrating(surface, endless)) {
      const double margin = Overhang(surface) + Overhang(surface->grating) + surface->endReach;

      range.from = fmax(range.from, surface->from + margin);
      range.to = fmin(range.to, surface->to - margin);
    } else if (!SurfaceIsFlat(surface)) return (GratingRange){0};
  }
  for (const Interface *interface = own->interfaces; interface < own->interfaces + own->interfaceCount; interface++)
    if (interface->surface.hasDefect && !FollowsGrating(&interface->surface, endless))
      Avoid(&range, interface->surface.defectLeft, interface->surface.defectRight);
  for (const Body *body = own->bodies; body < own->bodies + own->bodyCount; body++) {
    if (body->periodic) return (GratingRange){0};
    Avoid(&range, creal(body->low), creal(body->high));
  }
  range.from += PartsFilmReach(parts) + parts->spread;
  range.to -= PartsFilmReach(parts) + parts->spread;
  return range;
}

/* Whether the defect is a finite grating that gets cells of its own period. One that states no period or count does so
   only on a flat surface that is not a bare conductor; otherwise the surface's cells serve. */
static bool NeedsOwnCells(const Parts *parts, const Surface *surface)
{
  return surface->hasDefect && surface->grating && !SurfaceIsFlat(surface->grating) &&
         (surface->statedGrating || (SurfaceIsFlat(surface) && !PartsAreBare(parts)));
}

#define FEWEST_PERIODS 1.99 /* two, with room for rounding */

GratingRange PartsFindGrating(const Parts *parts)
{
  GratingRange best = {0};

  if (parts->design->media[parts->count - 1].substance.isSheet) return best; /* sheets are laid with one period */
  for (PetscInt side = 0; side < PartsSides(parts); side++)
    for (PetscInt i = 0; i < parts->sides[side].interfaceCount; i++) {
      const Surface *surface = &parts->sides[side].interfaces[i].surface;

      if (!NeedsOwnCells(parts, surface)) continue;
      const GratingRange range = RangeOfGrating(parts, side, surface->grating);
      if (range.to - range.from > fmax(best.to - best.from, FEWEST_PERIODS * surface->grating->period)) best = range;
    }
  return best;
}
