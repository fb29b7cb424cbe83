/* Cuts and measures convex polygons. */
#include "region.h"

#define THINNEST 1e-12 /* the relative size below which a side, or a whole region, is rounding error */

#define WEDGE_SLOPE 1.2 /* its half width over its depth: a little more than that of the cuts of march/bloch.c */

Region RegionCreate(double from, double to, double Q, double height)
{
  return (Region){
      .count = 4,
      .corners = {from * CMPLX(1, -0.5 / Q), to * CMPLX(1, -0.5 / Q), CMPLX(to, height), CMPLX(from, height)}};
}

Region RegionAround(PetscScalar k0)
{
  Region square = {.count = 4};

  for (PetscInt i = 0; i < square.count; i++) square.corners[i] = k0 + SEARCH_ERROR * creal(k0) * cpow(I, i + 0.5);
  return square;
}

/* The distance of k0 from a line, which is positive on its left. */
static double LeftOf(PetscScalar point, PetscScalar direction, PetscScalar k0)
{
  return cimag((k0 - point) * conj(direction)) / Modulus(direction);
}

static void AddCorner(Region *region, PetscScalar corner)
{
  for (PetscInt i = 0; i < region->count; i++)
    if (Modulus(corner - region->corners[i]) < THINNEST * Modulus(corner)) return;
  if (region->count < MOST_CORNERS) region->corners[region->count++] = corner;
}

Region RegionClip(Region region, PetscScalar point, PetscScalar direction)
{
  Region part = region;

  part.count = 0;
  for (PetscInt i = 0; i < region.count; i++) {
    const PetscScalar start = region.corners[i], end = region.corners[(i + 1) % region.count];
    const double before = LeftOf(point, direction, start), after = LeftOf(point, direction, end);

    if (before >= 0) AddCorner(&part, start);
    if ((before >= 0) != (after >= 0)) AddCorner(&part, start + (end - start) * before / (before - after));
  }
  if (part.count < 3) part.count = 0;
  return part;
}

static PetscScalar WedgeSide(double sign)
{
  return CMPLX(WEDGE_SLOPE, -sign);
}

Region RegionInWedge(Region region, Wedge wedge)
{
  return RegionClip(RegionClip(region, wedge.tip - wedge.margin, -WedgeSide(-1)), wedge.tip + wedge.margin,
                    -WedgeSide(1));
}

Region RegionBesideWedge(Region region, Wedge wedge, double sign)
{
  return RegionClip(RegionClip(region, wedge.tip, -sign * I), wedge.tip + sign * wedge.margin, WedgeSide(sign));
}

void RegionBounds(const Region *region, PetscScalar *low, PetscScalar *high)
{
  *low = *high = region->corners[0];
  for (const PetscScalar *corner = region->corners; corner < region->corners + region->count; corner++) {
    *low = CMPLX(fmin(creal(*low), creal(*corner)), fmin(cimag(*low), cimag(*corner)));
    *high = CMPLX(fmax(creal(*high), creal(*corner)), fmax(cimag(*high), cimag(*corner)));
  }
}

double RegionDistance(const Region *region, PetscScalar k0)
{
  double distance = region->count ? -INFINITY : INFINITY;

  for (PetscInt i = 0; i < region->count; i++)
    distance =
        fmax(distance, -LeftOf(region->corners[i], region->corners[(i + 1) % region->count] - region->corners[i], k0));
  return distance;
}
