/* Finds the parts of the edges that nothing shadows, and stacks the films on them. */
#include "evaporation.h"

/* A range of x1 in which one arc is the highest. */
typedef struct {
  const Arc *arc; /* NULL where there is nothing */
  double from, to;
} Exposure;

typedef struct {
  PetscInt count;
  Exposure *all; /* from left to right */
} Exposures;

static void ExposuresDestroy(Exposures *exposures)
{
  FreeArray(&exposures->all);
}

static PetscErrorCode FindExposures(const Uncoated *uncoated, double slack, Exposures *exposures)
{
  Owned(FrontDestroy) Front front = {0};
  Owned(RealListDestroy) RealList bounds = {0}, section = {0};

  PetscFunctionBegin;
  PetscCall(UncoatedFront(uncoated, &front));
  PetscCall(FrontColumns(&front, slack, &bounds));
  for (const double *bound = bounds.values; bound + 1 < bounds.values + bounds.count; bound++) {
    PetscCall(FrontSection(&front, (bound[0] + bound[1]) / 2, &section));
    const Arc *top = section.count ? front.pieces[(PetscInt)cimag(PointAt(section, 0))].offset.arc : NULL;

    if (exposures->count && exposures->all[exposures->count - 1].arc == top)
      exposures->all[exposures->count - 1].to = bound[1];
    else Append(exposures->all, exposures->count, ((Exposure){top, bound[0], bound[1]}));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Appends an edge, with the first film on its exposed parts. */
static PetscErrorCode AddBeneath(const Edge *edge, const Exposures *exposures, PetscInt film, double slack,
                                 Edges *edges)
{
  Edge covered = *edge;
  double done = -INFINITY;

  PetscFunctionBegin;
  covered.left = film;
  for (const Exposure *own = exposures->all; own < exposures->all + exposures->count; own++) {
    if (own->arc != &edge->arc) continue;
    PetscCall(EdgesAppendClipped(edges, *edge, done, own->from, slack));
    PetscCall(EdgesAppendClipped(edges, covered, own->from, own->to, slack));
    done = own->to;
  }
  PetscCall(EdgesAppendClipped(edges, *edge, done, INFINITY, slack));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddFaces(const Exposure *exposure, const Coating *coating, double slack, Edges *edges)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < coating->count && exposure->arc; i++) {
    const Film *film = &coating->films[i];
    const Edge face = {.arc = ArcMoved(exposure->arc, I * film->height),
                       .left = PartOverFilm(coating, i),
                       .right = film->part,
                       .strand = film->part};

    PetscCall(EdgesAppendClipped(edges, face, exposure->from, exposure->to, slack));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether the films go on without a step from this exposure into the next. */
static bool GoesOn(const Exposure *own, double slack)
{
  return own->arc && own[1].arc && own->arc->end == own[1].arc->start && fabs(creal(own->arc->end) - own->to) <= slack;
}

PetscErrorCode GrowVertically(const Uncoated *uncoated, const Coating *coating, const PaintRange *range, Edges *edges)
{
  const PetscInt first = coating->films->part;
  const double slack = range->slack;
  Owned(ExposuresDestroy) Exposures exposures = {0};
  Owned(EdgesDestroy) Edges coated = {0};

  PetscFunctionBegin;
  PetscCall(FindExposures(uncoated, slack, &exposures));
  for (const Edge *edge = uncoated->edges.edges; edge < uncoated->edges.edges + uncoated->edges.count; edge++)
    PetscCall(AddBeneath(edge, &exposures, first, slack, &coated));
  for (PetscInt i = 0; i < exposures.count; i++) PetscCall(AddFaces(&exposures.all[i], coating, slack, &coated));
  for (const Exposure *own = exposures.all; own + 1 < exposures.all + exposures.count; own++)
    if (RangeHolds(range, own->to) && !GoesOn(own, slack))
      PetscCall(EdgesRedrawUpright(&coated, own->to, slack, first));
  for (PetscInt i = 0; i < coated.count; i++) PetscCall(RangeAppend(range, coated.edges[i], edges));
  PetscFunctionReturn(PETSC_SUCCESS);
}
