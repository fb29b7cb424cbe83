/* Tiles the period, and cuts out stretches. */
#include "surface.h"

PetscErrorCode SurfaceForgetGrating(Surface *surface)
{
  PetscFunctionBegin;
  if (surface->grating) PetscCall(CurveDestroy(&surface->grating->tile));
  PetscCall(PetscFree(surface->grating));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SurfaceAppendTiles(const Surface *surface, PetscInt first, PetscInt last, Curve *curve)
{
  PetscFunctionBegin;
  for (PetscInt j = first; j <= last; j++)
    PetscCall(
        CurveAppendPart(curve, &surface->tile, (Place){0, 0}, CurveLastPlace(&surface->tile), j * surface->period));
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define TILE_SLACK 1e-6 /* periods: far above rounding, so that a tile which starts at `to` is included */

void SurfaceTileRange(const Surface *surface, double from, double to, PetscInt *first, PetscInt *last)
{
  *first = (PetscInt)floor((from - surface->right) / surface->period + 1 - TILE_SLACK);
  *last = (PetscInt)floor((to - surface->left) / surface->period + TILE_SLACK);
}

/* Appends the spliced curve. A finite grating's may be long, so at an end where no tile adjoins, it is cut down to the
   arcs that reach into [from, to]. */
static PetscErrorCode AppendSpliced(const Surface *surface, double from, double to, Curve *section)
{
  const Arc *arcs = surface->spliced.arcs;
  PetscInt first = 0, last = surface->spliced.count - 1;

  while (surface->statedGrating && !section->count && first < last && creal(arcs[first].end) < from) first++;
  while (surface->statedGrating && last > first && creal(arcs[last].start) > to) last--;
  return CurveAppendPart(section, &surface->spliced, (Place){first, 0}, (Place){last, 1}, 0);
}

PetscErrorCode SurfaceCover(const Surface *surface, double from, double to, Curve *section)
{
  PetscInt first, last;

  PetscFunctionBegin;
  *section = (Curve){0};
  SurfaceTileRange(surface, from, to, &first, &last);
  if (!surface->hasDefect ||
      ((first > surface->last || last < surface->first) && (from > surface->defectRight || to < surface->defectLeft))) {
    PetscCall(SurfaceAppendTiles(surface, first, last, section));
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  PetscCall(SurfaceAppendTiles(surface, first, surface->first - 1, section));
  const bool tilesFollow = last > surface->last;
  PetscCall(AppendSpliced(surface, from, tilesFollow ? INFINITY : to, section));
  PetscCall(SurfaceAppendTiles(surface, surface->last + 1, last, section));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void SurfaceMeasureTile(Surface *surface)
{
  const Curve *tile = &surface->tile;
  PetscScalar low, high;

  CurveBounds(tile, &low, &high);
  surface->left = creal(low);
  surface->right = creal(high);
  surface->bottom = cimag(low);
  surface->top = cimag(high);
  surface->figures[0] = (ProfileFigures){cimag(high - low), CurveCountCorners(tile, -INFINITY, INFINITY) +
                                                                IsCorner(&tile->arcs[tile->count - 1], tile->arcs)};
}

PetscErrorCode SurfaceDrawTile(PeriProfile profile, const Scales *scales, Surface *surface)
{
  const double period = scales->period;
  const Canvas canvas = {*scales, -period / 2, period / 2, true, NULL, 0};
  Curve *tile = &surface->tile;
  PetscScalar low, high;

  PetscFunctionBegin;
  surface->period = period;
  PetscCall(ProfileDraw(profile, &canvas, tile));
  CurveBounds(tile, &low, &high);
  const double gap = cimag(CurveEnd(tile) - CurveStart(tile));
  const bool meets = fabs(gap) <= CLOSING_SLACK * (period + fmax(Modulus(low), Modulus(high)));
  CheckInput(meets || profile->closure != PERI_CLOSE_NONE,
             "-%stype: the ends of the period do not meet, by a gap of %.3g; close it with -%sclose join or tilt",
             Prefix(profile), fabs(gap), Prefix(profile));
  if (meets || profile->closure == PERI_CLOSE_TILT) CurveTilt(tile, 0, -gap);
  else PetscCall(CurveAppend(tile, ArcLine(CurveEnd(tile), CurveEnd(tile) - I * gap)));
  SurfaceMeasureTile(surface);
  low = CMPLX(surface->left, surface->bottom);
  high = CMPLX(surface->right, surface->top);
  CheckInput(fmax(Modulus(low), Modulus(high)) < FARTHEST_TILE * period && creal(high - low) < WIDEST_TILE * period,
             "-%s%s: the shape is out of all proportion to -period %g", Prefix(profile), ProfileOrigin(profile),
             period);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SurfaceDestroy(Surface *surface)
{
  PetscFunctionBegin;
  PetscCall(CurveDestroy(&surface->tile));
  PetscCall(CurveDestroy(&surface->spliced));
  PetscCall(SurfaceForgetGrating(surface));
  for (PetscInt i = 0; i < 2; i++) PetscCall(PetscFree(surface->fins[i].all));
  *surface = (Surface){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}

bool SurfaceIsFlat(const Surface *surface)
{
  for (PetscInt i = 0; i < surface->tile.count; i++)
    if (!ArcIsStraight(&surface->tile.arcs[i]) || cimag(surface->tile.arcs[i].series[1]) != 0) return false;
  return true;
}
