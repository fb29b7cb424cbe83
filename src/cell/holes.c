/* Finds the holes in each region, and spreads null points over them. */
#include "holes.h"
#include "unknowns.h"

#define COUPLING 2     /* on Re G. Any positive number will do */
#define SAFE_SHARE 0.7 /* of the lowest Dirichlet wavenumber of a hole's box: a lower k needs no null point */
#define TRIALS 24      /* candidates for each null point, of which the clearest is taken */

/* The connected edges that bound one region. */
typedef struct {
  const Edges *edges;
  Medium medium;
  Curve curve;
  bool open; /* it ends on a wall */
} Contour;

/* The face that bounds the same hole beyond one end of a face: the next round the vertex, away from the region, that
   has the region on it. So bodies that only touch are separate holes, as each has eigenvalues of its own. */
static PetscInt FaceBeyond(const Edges *edges, PetscInt face, PetscInt end)
{
  Sector sectors[MOST_SECTORS];
  const PetscInt count = EdgesSectors(edges, end, sectors), clockwise = face == end;
  PetscInt place = 0;

  while (place < count - 1 && sectors[place].end != end) place++;
  for (PetscInt step = 1; step < count; step++) {
    const PetscInt other = sectors[(place + (clockwise ? count - step : step)) % count].end ^ clockwise;

    if (FaceRegion(edges, other) == FaceRegion(edges, face)) return other;
  }
  return face;
}

/* Gathers the arcs with the region on their left. `stack` has room for every face. */
static PetscErrorCode GatherContour(Contour *contour, PetscInt first, bool seen[], PetscInt stack[])
{
  const Edges *edges = contour->edges;
  PetscInt count = 0;

  PetscFunctionBegin;
  seen[stack[count++] = first] = true;
  while (count) {
    const PetscInt face = stack[--count];
    const Arc *arc = &edges->edges[face / 2].arc;

    Append(contour->curve.arcs, contour->curve.count, face % 2 ? ArcPart(arc, 1, 0) : *arc);
    for (PetscInt end = face & ~1; end <= (face | 1); end++) {
      const PetscInt other = FaceBeyond(edges, face, end);

      contour->open |= NextEnd(edges, end) == end;
      if (!seen[other]) seen[stack[count++] = other] = true;
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

#define AREA_CHORDS 8 /* for each arc; only the area's sign is needed */

/* Whether the contour runs clockwise, by the sign of its area. With the region on its left, it then encloses a hole. */
static bool IsHole(const Curve *curve)
{
  double area = 0;

  for (const Arc *arc = curve->arcs; arc < curve->arcs + curve->count; arc++)
    for (PetscInt i = 0; i < AREA_CHORDS; i++)
      area += cimag(conj(ArcPoint(arc, (double)i / AREA_CHORDS) - CurveStart(curve)) *
                    ArcChord(arc, (double)i / AREA_CHORDS, 1.0 / AREA_CHORDS));
  return area < 0;
}

/* The distance from the contour and from the null points so far; 0 outside the hole. */
static double Clearance(const Curve *curve, const Mesh *points, PetscScalar point)
{
  double clearance = INFINITY;
  PetscScalar normal;

  if (CurveLocate(curve, point, 0, &normal) != BELOW_CURVE) return 0;
  for (const Arc *arc = curve->arcs; arc < curve->arcs + curve->count; arc++)
    clearance = fmin(clearance, Modulus(point - ArcPoint(arc, ArcNearest(arc, point))));
  for (PetscInt i = 0; i < points->count; i++)
    clearance = fmin(clearance, Modulus(point - points->panels[i].arc.start));
  return clearance;
}

#define FEWEST_POINTS 3 /* a hole gets so many, and one more for each unit of k times half its diagonal; empirical */

/* Trials follow the additive sequence of the plastic number, so that no symmetry puts every point on a nodal line. */
static PetscErrorCode PlaceNullPoints(const Contour *contour, Mesh *points)
{
  const double k = creal(contour->medium.k);
  PetscScalar low, high;

  PetscFunctionBegin;
  CurveBounds(&contour->curve, &low, &high);
  const PetscScalar size = high - low;
  if (k < SAFE_SHARE * M_PI * hypot(1 / creal(size), 1 / cimag(size))) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0, trial = 1; i < FEWEST_POINTS + k * Modulus(size) / 2; i++) {
    PetscScalar best = 0;
    double clearest = 0;

    for (; trial <= TRIALS * (i + 1); trial++) {
      const PetscScalar point =
          low + CMPLX(creal(size) * fmod(trial * PLASTIC_STEP, 1), cimag(size) * fmod(trial * Square(PLASTIC_STEP), 1));
      const double clearance = Clearance(&contour->curve, points, point);

      if (clearance > clearest) best = point;
      clearest = fmax(clearest, clearance);
    }
    Panel panel = {.arc = ArcLine(best, best), .sign = 1, .power = 1, .order = 1, .region = contour->medium.region};
    panel.arc.span = Modulus(size);
    if (clearest > 0) PetscCall(MeshAppend(points, panel));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode HolesFind(const Physics *design, const Edges *edges, Mesh *points)
{
  PetscInt *stack;
  bool *seen;

  PetscFunctionBegin;
  PetscCall(PetscCalloc2(2 * edges->count, &seen, 2 * edges->count, &stack));
  for (PetscInt face = 0; face < 2 * edges->count; face++) {
    Contour contour = {.edges = edges, .medium = RegionMedium(design, FaceRegion(edges, face))};

    if (seen[face] || IsConductor(contour.medium) || IsOpaque(contour.medium)) continue;
    PetscCall(GatherContour(&contour, face, seen, stack));
    if (!contour.open && IsHole(&contour.curve)) PetscCall(PlaceNullPoints(&contour, points));
    PetscCall(CurveDestroy(&contour.curve));
  }
  PetscCall(PetscFree2(seen, stack));
  PetscFunctionReturn(PETSC_SUCCESS);
}

void HolesAssemble(const Boundary *boundary, PetscInt unknown, Indices rows, Block column)
{
  const Panel *point =
      &boundary->outline.borders[BORDER_NULL].panels[NodeOfRow(boundary, unknown - boundary->first[BORDER_NULL])];
  const Point place = PanelPoint(point, point->arc.start);
  const Medium lossless = {.region = point->region,
                           .k = creal(PhysicsOnRealAxis(boundary->physics)->media[point->region].k)};

  for (PetscInt i = 0; i < rows.count; i++) {
    const PetscInt row = rows.at[i];
    const Target *target = &boundary->nodes[row].target;
    const Point offset = TargetFrom(*target, place);
    PetscScalar field = 0;

    if (row >= boundary->first[BORDER_FLOOR] && row < boundary->first[BORDER_NULL] &&
        ComponentOfRow(boundary, row) == ComponentOfRow(boundary, unknown) &&
        hypot(offset.x1, creal(offset.x2)) <= point->arc.span)
      AddSourceField((Source){lossless, place, 1, {0}}, 1, target, &field);
    At(column, i, 0) = (row == unknown) - I * COUPLING * creal(field);
  }
}
