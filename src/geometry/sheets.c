/* Goes through the curves that have a sheet, and finds the edges that lie on each. */
#include "sheets.h"
#include "base/refusal.h"

/* One curve with its sheets. */
typedef struct {
  const Parts *parts;
  const PaintRange *range;
  PetscInt side;
  Curve curve;
  Sheet sheets[2];  /* the second holds within `defect` */
  double defect[2]; /* empty if there is no second */
  double period;    /* of the first one's span; 0 if that does not repeat */
} Carrier;

static bool Covers(Sheet sheet, double period, double x1, double slack)
{
  const double beyond = x1 - sheet.span[0] + slack;

  if (!sheet.hasSpan) return true;
  return period > 0 ? beyond - period * floor(beyond / period) <= sheet.span[1] - sheet.span[0] + 2 * slack
                    : beyond >= 0 && x1 <= sheet.span[1] + slack;
}

/* The part of the sheet at a point of the curve, or 0. An upright side at the end of a span has it. */
static PetscInt SheetAt(const Carrier *carrier, double x1)
{
  const double slack = carrier->range->slack;
  const bool inDefect = x1 >= carrier->defect[0] - slack && x1 <= carrier->defect[1] + slack;
  const Sheet sheet = carrier->sheets[inDefect];

  const Substance substance = carrier->parts->design->media[sheet.part].substance;

  if (substance.condition == CONDITION_FINITE && substance.value == 0) return 0;
  return Covers(sheet, inDefect ? 0 : carrier->period, x1, slack) ? sheet.part : 0;
}

/* The least x1 beyond this one at which a sheet may begin or end. */
static double NextEndOfSheet(const Carrier *carrier, double x1)
{
  const double T = carrier->period;
  double next = INFINITY;

  for (PetscInt end = 0; end < 2; end++) {
    const double own = carrier->sheets[0].span[end];
    const double ends[] = {carrier->sheets[0].hasSpan ? own + (T > 0 ? T * (floor((x1 - own) / T) + 1) : 0) : NAN,
                           carrier->sheets[1].hasSpan ? carrier->sheets[1].span[end] : NAN, carrier->defect[end]};

    for (PetscInt i = 0; i < LENGTH(ends); i++)
      if (ends[i] > x1) next = fmin(next, ends[i]);
  }
  return next;
}

static PetscErrorCode AppendPiece(const Carrier *carrier, Edge piece, Edges *laid)
{
  const Part *all = carrier->parts->all;
  const Medium *media = carrier->parts->design->media;
  const PetscScalar point = ArcPoint(&piece.arc, OFF_CENTRE);
  const PetscInt part = SheetAt(carrier, creal(point));
  const bool isFinite = media[part].substance.condition == CONDITION_FINITE;

  PetscFunctionBegin;
  if (!part) PetscFunctionReturn(EdgesAppend(laid, piece));
  CheckInput(!piece.law || (piece.law == media[part].law && !isFinite),
             "-%s and -%s lie on each other near (%g, %g); give one sheet with the sum of their conductivities, or "
             "move them apart",
             all[piece.law - LAW_COUNT].name, all[part].name, creal(point), cimag(point));
  for (PetscInt i = 0, beside = piece.left; i < 2; i++, beside = piece.right)
    CheckInput(!isFinite || media[beside].substance.condition != CONDITION_FINITE,
               "-%s lies on the impedance wall of %s; leave it out, and add its conductivity to the wall's admittance",
               all[part].name, all[beside].name);
  piece.law = media[part].law;
  PetscCall(EdgesAppend(laid, piece));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Appends the pieces of an edge that lies on the curve. It is cut only where the sheet changes. */
static PetscErrorCode AppendPieces(const Carrier *carrier, Edge edge, Edges *laid)
{
  const double slack = carrier->range->slack, last = fmax(creal(edge.arc.start), creal(edge.arc.end));
  const bool rightward = creal(edge.arc.start) < creal(edge.arc.end);
  double x1 = fmin(creal(edge.arc.start), creal(edge.arc.end));

  PetscFunctionBegin;
  while ((x1 = NextEndOfSheet(carrier, x1 + slack)) < last - slack) {
    if (SheetAt(carrier, x1 - 2 * slack) == SheetAt(carrier, x1 + 2 * slack)) continue;
    const double s = ArcAtAbscissa(&edge.arc, x1);
    const PetscScalar cut = CMPLX(x1, cimag(ArcPoint(&edge.arc, s)));
    Arc parts[2] = {ArcPart(&edge.arc, 0, s), ArcPart(&edge.arc, s, 1)};

    ArcSetEnds(&parts[0], edge.arc.start, cut);
    ArcSetEnds(&parts[1], cut, edge.arc.end);
    edge.arc = parts[!rightward];
    PetscCall(AppendPiece(carrier, edge, laid));
    edge.arc = parts[rightward];
  }
  PetscCall(AppendPiece(carrier, edge, laid));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Painting has cut each edge where a curve joins or leaves it, so two points tell whether it lies on one. */
static bool LiesOn(const Carrier *carrier, const Edge *edge)
{
  const double slack = carrier->range->slack;
  PetscScalar normal;

  for (PetscInt i = 1; i <= 2; i++) {
    const PetscScalar point = ArcPoint(&edge->arc, OFF_CENTRE * i);

    if (fabs(PartsClip(carrier->parts, carrier->side, creal(point)) - creal(point)) > slack ||
        CurveLocate(&carrier->curve, point, slack, &normal) != ON_CURVE)
      return false;
  }
  return true;
}

static PetscErrorCode Lay(const Carrier *carrier, PetscInt first, Edges *edges)
{
  Owned(EdgesDestroy) Edges laid = {0};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < edges->count; i++)
    PetscCall(i >= first && LiesOn(carrier, &edges->edges[i]) ? AppendPieces(carrier, edges->edges[i], &laid)
                                                              : EdgesAppend(&laid, edges->edges[i]));
  const Edges old = *edges;

  *edges = laid;
  laid = old;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode LayOnInterface(Carrier carrier, const Interface *interface, const double ends[2], PetscInt first,
                                     Edges *edges)
{
  const Surface plain = SurfaceUnperturbed(&interface->surface),
                *shown = carrier.range->perturbed ? &interface->surface : &plain;
  Owned(CurveDestroy) Curve curve = {0};

  PetscFunctionBegin;
  if (!interface->sheets[0].part && !interface->sheets[1].part) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(SurfaceCover(shown, ends[0], ends[1], &curve));
  CurveMove(&curve, I * interface->level);
  carrier.curve = curve;
  carrier.sheets[0] = interface->sheets[0];
  if (shown->hasDefect && interface->sheets[1].part) {
    carrier.sheets[1] = interface->sheets[1];
    carrier.defect[0] = shown->defectLeft;
    carrier.defect[1] = shown->defectRight;
  }
  PetscCall(Lay(&carrier, first, edges));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode LayOnBody(Carrier carrier, const Body *body, const double ends[2], PetscInt first, Edges *edges)
{
  const double T = carrier.period = body->periodic ? carrier.period : 0;
  const PetscInt last = body->periodic ? (PetscInt)floor((ends[1] - creal(body->low)) / T) : 0;

  PetscFunctionBegin;
  carrier.sheets[0] = body->sheet;
  for (PetscInt copy = body->periodic ? (PetscInt)ceil((ends[0] - creal(body->high)) / T) : 0;
       copy <= last && body->sheet.part; copy++) {
    Owned(CurveDestroy) Curve curve = {0};

    if (!BodyIsPresent(body, copy, carrier.range->perturbed)) continue;
    PetscCall(CurveAppendPart(&curve, &body->outline, (Place){0, 0},
                              body->isPocket ? (Place){0, 1} : CurveLastPlace(&body->outline), copy * T));
    carrier.curve = curve;
    PetscCall(Lay(&carrier, first, edges));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PartsLaySheets(const Parts *parts, const PaintRange *range, PetscInt first, Edges *edges)
{
  const double ends[2] = {range->ends[0] - range->margin, range->ends[1] + range->margin};

  PetscFunctionBegin;
  for (PetscInt side = 0; side < PartsSides(parts); side++) {
    const Arrangement *own = &parts->sides[side];
    const Carrier carrier = {parts, range, side, .defect = {NAN, NAN}, .period = own->interfaces->surface.period};

    for (PetscInt i = 0; i < own->interfaceCount; i++)
      PetscCall(LayOnInterface(carrier, &own->interfaces[i], ends, first, edges));
    for (PetscInt i = 0; i < own->bodyCount; i++) PetscCall(LayOnBody(carrier, &own->bodies[i], ends, first, edges));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
