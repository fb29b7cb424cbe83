/* Draws an interface, splices its defect in, and checks the curve. */
#include "splice.h"
#include "crossing.h"
#include "rounding.h"
#include "shapes_smooth.h"

#define MOST_ARCS 2e5      /* in a defect; more are taken for a mistake in the input */
#define FIN_THICKNESS 1e-3 /* in periods: the thickness that a message suggests for a fin that has none */

/* Where a curve is cut at a given x1. If it has a vertical step there, that lies between the two places, and spans the
   heights from `low` to `high`. */
typedef struct {
  Place before, after;
  double low, high;
} Cut;

static double HeightAt(const Curve *curve, Place place)
{
  return cimag(CurvePoint(curve, place));
}

static double HeightGap(Cut one, Cut other)
{
  return fmax(0, fmax(one.low - other.high, other.low - one.high));
}

/* The cut that starts at a place, taking in the vertical step that follows it, if any. */
static Cut CutFrom(const Curve *curve, Place place, double x1, double slack)
{
  Cut cut = {place, place, HeightAt(curve, place), HeightAt(curve, place)};

  for (PetscInt i = place.s == 1 ? place.arc + 1 : place.arc; i < curve->count; i++) {
    if (fabs(creal(curve->arcs[i].start) - x1) > slack || fabs(creal(curve->arcs[i].end) - x1) > slack) break;
    cut.after = (Place){i, 1};
    cut.low = fmin(cut.low, cimag(curve->arcs[i].end));
    cut.high = fmax(cut.high, cimag(curve->arcs[i].end));
  }
  return cut;
}

/* The cut at x1. An overhang makes several: then it is the nearest in height to `near`, if that is given, and of those
   equally near, the first or the last. */
static Cut CutAt(const Curve *curve, double x1, double slack, const Cut *near, bool last)
{
  bool found = fabs(creal(CurveStart(curve)) - x1) <= slack;
  Cut best = CutFrom(curve, (Place){0, 0}, x1, slack);

  for (PetscInt i = 0; i < curve->count; i++) {
    const double from = creal(curve->arcs[i].start) - x1, to = creal(curve->arcs[i].end) - x1;

    if (fabs(from) <= slack || (fabs(to) > slack && from * to > 0)) continue;
    const Cut cut = CutFrom(curve, (Place){i, fabs(to) <= slack ? 1 : ArcAtAbscissa(&curve->arcs[i], x1)}, x1, slack);
    const double nearer = near ? HeightGap(best, *near) - HeightGap(cut, *near) : 0;
    if (!found || nearer > slack || (last && nearer >= -slack)) best = cut;
    found = true;
  }
  return best;
}

#define SPAN_ROUNDING (16 * DBL_EPSILON) /* of the x1 of a span's ends, relative to their size */

static double Slack(const Surface *surface)
{
  return CLOSING_SLACK * surface->period + SPAN_ROUNDING * fmax(fabs(surface->from), fabs(surface->to));
}

#define NARROWEST_SPAN 100 /* in units of Slack(), so that the two ends are distinct */

static PetscErrorCode CheckSpan(PeriProfile defect, const Surface *surface, const Surface *tiled)
{
  const double arcs = (surface->to - surface->from) / tiled->period * tiled->tile.count;

  PetscFunctionBegin;
  CheckInput(!defect->count || arcs < MOST_ARCS,
             "-%scount %d is too many periods; for a grating without end see "
             "-junction_at",
             Prefix(defect), (int)defect->count);
  CheckInput(fmax(fabs(surface->from), fabs(surface->to)) < FARTHEST_TILE * surface->period && arcs < MOST_ARCS &&
                 surface->to - surface->from > NARROWEST_SPAN * Slack(surface),
             "-%sspan %g,%g is out of all proportion to -period %g", Prefix(defect), surface->from, surface->to,
             tiled->period);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Draws a defect that repeats. Unless a span is given, a finite grating starts where its shape's own period does. */
static PetscErrorCode DrawGrating(PeriProfile defect, Scales scales, Surface *surface, Curve *drawn)
{
  PetscFunctionBegin;
  CheckInput(!defect->count || isnan(defect->span[0]), "give only one of -%scount and -%sspan", Prefix(defect),
             Prefix(defect));
  PetscCall(PetscNew(&surface->grating));
  PetscCall(SurfaceDrawTile(defect, &scales, surface->grating));
  surface->statedGrating = ProfileIsGrating(defect);
  if (surface->statedGrating && isnan(defect->span[0])) {
    surface->from = creal(CurveStart(&surface->grating->tile));
    surface->to = surface->from + PetscMax(1, defect->count) * scales.period;
  }
  PetscCall(CheckSpan(defect, surface, surface));
  PetscCall(CheckSpan(defect, surface, surface->grating));
  PetscCall(SurfaceCover(surface->grating, surface->from, surface->to, drawn));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets the defect's span, and draws a curve that reaches across it and perhaps beyond. */
static PetscErrorCode DrawDefect(const SurfaceRecipe *recipe, Surface *surface, Curve *beneath, Curve *drawn)
{
  PeriProfile defect = recipe->defect;
  const bool given = !isnan(defect->span[0]);
  Canvas canvas = {.scales = recipe->scales};

  PetscFunctionBegin;
  canvas.scales.periodPrefix = NULL;
  canvas.scales.period = isnan(defect->period) ? recipe->defectPeriod : defect->period;
  canvas.from = surface->from = given ? defect->span[0] : -canvas.scales.period / 2;
  canvas.to = surface->to = given ? defect->span[1] : canvas.scales.period / 2;
  PetscCall(CheckSpan(defect, surface, surface));
  if (defect->shape->extent == EXTENT_PERIODIC || ProfileIsGrating(defect))
    PetscFunctionReturn(DrawGrating(defect, canvas.scales, surface, drawn));
  if (defect->shape == &ShapeBump) {
    Curve section;

    PetscCall(SurfaceCover(surface, surface->from, surface->to, &section));
    PetscCall(CurveAppendPart(beneath, &section, CutAt(&section, surface->from, Slack(surface), NULL, false).after,
                              CutAt(&section, surface->to, Slack(surface), NULL, true).before, 0));
    PetscCall(CurveDestroy(&section));
    canvas.beneath = beneath;
  }
  PetscCall(ProfileDraw(defect, &canvas, drawn));
  if (defect->shape->extent != EXTENT_OWN) PetscFunctionReturn(PETSC_SUCCESS);
  surface->from = creal(CurveStart(drawn));
  surface->to = creal(CurveEnd(drawn));
  CheckInput(!given || fabs(surface->from - canvas.from) + fabs(surface->to - canvas.to) <= 2 * Slack(surface),
             "-%sspan: the points of -%s%s span their own ends, %.15g,%.15g; move them with -%sshift", Prefix(defect),
             Prefix(defect), ProfileOrigin(defect), surface->from, surface->to, Prefix(defect));
  PetscCall(CheckSpan(defect, surface, surface));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The shortest vertical move that makes the first range of heights meet the second. */
static double Lift(Cut from, Cut to)
{
  return to.low > from.high ? HeightGap(from, to) : -HeightGap(from, to);
}

static PetscErrorCode AppendStep(Curve *curve, double x2, double slack)
{
  PetscFunctionBegin;
  if (fabs(x2 - cimag(CurveEnd(curve))) > slack)
    PetscCall(CurveAppend(curve, ArcLine(CurveEnd(curve), CMPLX(creal(CurveEnd(curve)), x2))));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static double HeightSlack(const Surface *surface)
{
  return Slack(surface) + CLOSING_SLACK * fmax(fabs(surface->top), fabs(surface->bottom));
}

/* Where one end of a defect, once raised by `lift`, and the surface are cut. */
typedef struct {
  Cut own, host;
  bool hidden; /* beyond the joint */
  double gap;  /* 0 if they meet, or if it is hidden */
} Meeting;

static Meeting Meet(const SurfaceRecipe *recipe, const Curve *section, const Curve *drawn, const Surface *surface,
                    PetscInt end, double lift)
{
  const double slack = Slack(surface), x1 = end ? surface->to : surface->from;
  Meeting meeting = {CutAt(drawn, x1, slack, NULL, end),
                     .hidden = x1 < recipe->shown[0] + slack || x1 > recipe->shown[1] - slack};

  /* Points that the user gave must meet the surface where they end, and not part of the way along a step. */
  if (recipe->defect->shape->extent == EXTENT_OWN && ProfileIsLocal(recipe->defect))
    meeting.own.low = meeting.own.high = cimag(end ? CurveEnd(drawn) : CurveStart(drawn));
  meeting.own.low += lift;
  meeting.own.high += lift;
  meeting.host = CutAt(section, x1, slack, &meeting.own, end);
  if (!meeting.hidden && HeightGap(meeting.own, meeting.host) > HeightSlack(surface))
    meeting.gap = HeightGap(meeting.own, meeting.host);
  return meeting;
}

static bool Closes(const SurfaceRecipe *recipe, const Curve *section, const Curve *drawn, const Surface *surface,
                   double lift)
{
  return Meet(recipe, section, drawn, surface, 0, lift).gap + Meet(recipe, section, drawn, surface, 1, lift).gap == 0;
}

/* Right of a junction, a taper is often drawn from the left side's level. Raises the defect by the difference of the
   levels if its ends meet the surface only then. */
static void ChooseLevel(const SurfaceRecipe *recipe, const Curve *section, Curve *drawn, Surface *surface)
{
  if (Closes(recipe, section, drawn, surface, 0) || !Closes(recipe, section, drawn, surface, recipe->leftLevel)) return;
  surface->lift = recipe->leftLevel;
  CurveMove(drawn, I * surface->lift);
  if (surface->grating) CurveMove(&surface->grating->tile, I * surface->lift);
}

/* A defect whose two ends miss by the same height is likelier to be misplaced than to need two steps. */
static PetscErrorCode RefuseMisplaced(const SurfaceRecipe *recipe, const Curve *section, const Curve *drawn,
                                      const Surface *surface)
{
  PeriProfile defect = recipe->defect;
  const Meeting start = Meet(recipe, section, drawn, surface, 0, 0), end = Meet(recipe, section, drawn, surface, 1, 0);
  const double lift = start.hidden ? Lift(end.own, end.host) : Lift(start.own, start.host);
  const bool absolute = fabs(lift + recipe->level) <= HeightSlack(surface);
  const char *prefix = Prefix(defect);

  PetscFunctionBegin;
  if (defect->closure != PERI_CLOSE_NONE || (absolute ? start.gap + end.gap : start.gap * end.gap) == 0 ||
      !Closes(recipe, section, drawn, surface, lift))
    PetscFunctionReturn(PETSC_SUCCESS);
  CheckInput(!absolute,
             "-%s%s: the defect does not meet the surface, as its heights are added to the layer's level, %g; give "
             "-%sshift %.15g,%.15g",
             prefix, ProfileOrigin(defect), recipe->level, prefix, creal(defect->shift), cimag(defect->shift) + lift);
  CheckInput(false,
             "-%s%s: the defect does not meet the surface, by a gap of %.3g at both ends; move it there with -%sshift "
             "%.15g,%.15g, or for a step at each end give -%sclose join",
             prefix, ProfileOrigin(defect), fabs(lift), prefix, creal(defect->shift), cimag(defect->shift) + lift,
             prefix);
}

/* A layer's level may change at the joint. A step that closes the end would then leave another at the joint, so a
   layer's defect across the joint is never advised to take one. */
static PetscErrorCode CheckMeeting(const SurfaceRecipe *recipe, Meeting meeting, double x1, bool crossesJoint)
{
  PeriProfile defect = recipe->defect;
  const char *prefix = Prefix(defect);
  const double host = Clamp(meeting.own.low, meeting.host.low, meeting.host.high);
  const bool ofLayer = recipe->level != 0;

  PetscFunctionBegin;
  CheckInput(!meeting.hidden || defect->closure != PERI_CLOSE_TILT,
             "-%sclose tilt cannot close a defect that reaches the joint; %s", prefix,
             ofLayer ? "leave it out, and draw the defect from the left side's level"
                     : "move its end onto the surface, or for a step use join");
  if (meeting.gap == 0 || defect->closure != PERI_CLOSE_NONE) PetscFunctionReturn(PETSC_SUCCESS);
  CheckInput(
      !crossesJoint || recipe->leftLevel == 0,
      "-%s%s: the defect does not meet the surface at x1 = %g, from either side's level; its end is at %.12g, and "
      "from the left side's level it should be at %.12g",
      prefix, ProfileOrigin(defect), x1, meeting.own.low, host - recipe->leftLevel);
  CheckInput(
      !crossesJoint || !ofLayer,
      "-%s%s: the defect does not meet the surface at x1 = %g; its end is at %.12g, and should be at %.12g. Draw a "
      "taper from the left side's level, and a step as one more point",
      prefix, ProfileOrigin(defect), x1, meeting.own.low, host);
  CheckInput(false,
             "-%s%s: the defect does not meet the surface at x1 = %g, by a gap of %.3g; close it with -%sclose join%s",
             prefix, ProfileOrigin(defect), x1, meeting.gap, prefix,
             crossesJoint ? " for a step, or move its end" : " or tilt");
}

/* The height of the tip of an upright fin within a cut, or NaN if it has none. */
static double TipInCut(const Curve *curve, Cut cut, double x1, double slack, double heightSlack)
{
  const double high = CutFrom(curve, cut.before, x1, slack).high;

  return high > fmax(HeightAt(curve, cut.before), HeightAt(curve, cut.after)) + heightSlack ? high : NAN;
}

/* The range of the defect's heights, with any vertical steps of its own at its ends, such as a groove's walls. */
static double DepthWithSteps(PeriProfile defect, double low, double high, const Cut own[2], const Cut host[2])
{
  for (PetscInt end = 0; end < 2; end++) {
    const double lift = defect->closure == PERI_CLOSE_TILT ? Lift(own[end], host[end]) : 0;

    low = fmin(low, own[end].low + lift);
    high = fmax(high, own[end].high + lift);
  }
  return high - low;
}

/* Makes `spliced`: the section of the periodic surface, with the span cut out and the defect put in. Where either has a
   vertical step at an end of the span, one step joins them. An upright fin there stays, and the defect's own replaces
   the surface's. */
static PetscErrorCode Splice(const SurfaceRecipe *recipe, const Curve *section, const Curve *drawn, Surface *surface)
{
  PeriProfile defect = recipe->defect;
  const double slack = Slack(surface), ends[2] = {surface->from, surface->to};
  const double heightSlack = HeightSlack(surface);
  const bool crossesJoint = ends[0] < recipe->shown[0] + slack || ends[1] > recipe->shown[1] - slack;
  Curve inset = {0}, *spliced = &surface->spliced;
  PetscScalar low, high;
  Cut own[2], host[2];
  double tips[2] = {NAN, NAN};

  PetscFunctionBegin;
  for (PetscInt end = 0; end < 2; end++) {
    const Meeting meeting = Meet(recipe, section, drawn, surface, end, 0);

    PetscCall(CheckMeeting(recipe, meeting, ends[end], crossesJoint));
    own[end] = meeting.own;
    host[end] = meeting.host;
    if (!recipe->onWall || meeting.hidden) continue;
    tips[end] = TipInCut(drawn, own[end], ends[end], slack, heightSlack);
    if (defect->closure == PERI_CLOSE_TILT) tips[end] += Lift(own[end], host[end]);
    if (isnan(tips[end])) tips[end] = TipInCut(section, host[end], ends[end], slack, heightSlack);
  }
  CheckInput(host[0].before.arc + host[0].before.s < host[1].after.arc + host[1].after.s,
             "-%s%s: the defect's ends meet the overhanging surface in the wrong order", Prefix(defect),
             ProfileOrigin(defect));
  PetscCall(CurveAppendPart(&inset, drawn, own[0].after, own[1].before, 0));
  if (defect->closure == PERI_CLOSE_TILT && HeightGap(own[0], host[0]) + HeightGap(own[1], host[1]) > 0) {
    CurveTilt(&inset, Lift(own[0], host[0]), Lift(own[1], host[1]));
    PetscCall(SurfaceForgetGrating(surface));
  }
  PetscCall(CurveAppendPart(spliced, section, (Place){0, 0}, host[0].before, 0));
  if (!isnan(tips[0])) PetscCall(AppendStep(spliced, tips[0], heightSlack));
  PetscCall(AppendStep(spliced, cimag(CurveStart(&inset)), heightSlack));
  PetscCall(CurveAppendPart(spliced, &inset, (Place){0, 0}, CurveLastPlace(&inset), 0));
  if (!isnan(tips[1])) PetscCall(AppendStep(spliced, tips[1], heightSlack));
  PetscCall(AppendStep(spliced, HeightAt(section, host[1].after), heightSlack));
  PetscCall(CurveAppendPart(spliced, section, host[1].after, CurveLastPlace(section), 0));
  CurveBounds(&inset, &low, &high);
  surface->defectLeft = creal(low);
  surface->defectRight = creal(high);
  surface->figures[1] = (ProfileFigures){DepthWithSteps(defect, cimag(low), cimag(high), own, host),
                                         CurveCountCorners(spliced, creal(low) - slack, creal(high) + slack)};
  PetscCall(CurveDestroy(&inset));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode InsertDefect(const SurfaceRecipe *recipe, Surface *surface, Curve *beneath, Curve *drawn,
                                   Curve *section)
{
  PeriProfile defect = recipe->defect;
  const double margin = TILE_CLEARANCE * surface->period;
  PetscScalar low, high;

  PetscFunctionBegin;
  PetscCall(DrawDefect(recipe, surface, beneath, drawn));
  if (surface->to < recipe->shown[0] + Slack(surface) || surface->from > recipe->shown[1] - Slack(surface))
    PetscFunctionReturn(PETSC_SUCCESS);
  SurfaceTileRange(surface, surface->from - margin, surface->to + margin, &surface->first, &surface->last);
  PetscCall(SurfaceAppendTiles(surface, surface->first, surface->last, section));
  ChooseLevel(recipe, section, drawn, surface);
  PetscCall(RefuseMisplaced(recipe, section, drawn, surface));
  PetscCall(Splice(recipe, section, drawn, surface));
  CurveBounds(&surface->spliced, &low, &high);
  CheckInput(creal(high - low) < surface->to - surface->from + 2 * WIDEST_TILE * surface->period,
             "-%s%s: the shape is out of all proportion to -period %g", Prefix(defect), ProfileOrigin(defect),
             surface->period);
  surface->bottom = fmin(surface->bottom, cimag(low));
  surface->top = fmax(surface->top, cimag(high));
  const double rounding = SAME_CURVE_ROUNDINGS * SurfaceRounding(surface, fmax(fabs(surface->from), fabs(surface->to)));
  surface->differs =
      !CurveLiesOn(&surface->spliced, section, rounding) || !CurveLiesOn(section, &surface->spliced, rounding);
  surface->hasDefect = true;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Refuses a surface that crosses or touches itself within [from, to], apart from the fins that it may have. */
static PetscErrorCode CheckSimple(const SurfaceRecipe *recipe, const Surface *surface, PeriProfile profile, double from,
                                  double to)
{
  PetscScalar where = 0, tip = 0;
  bool found;
  Curve section;

  PetscFunctionBegin;
  PetscCall(SurfaceCover(surface, from, to, &section));
  if (!recipe->finsNeed) PetscCall(CurveRemoveFins(&section, SurfaceFinSlack(surface), NULL));
  PetscCall(CurveFindCrossing(&section, &found, &where));
  const bool fin = found && recipe->finsNeed && CurveFindFin(&section, &tip);
  PetscCall(CurveDestroy(&section));
  CheckInput(!fin,
             "-%s%s: the curve doubles back at (%g, %g); fins and slits need a thickness, such as %.1g, since a fin "
             "without one needs %s",
             Prefix(profile), ProfileOrigin(profile), creal(tip), cimag(tip), FIN_THICKNESS * surface->period,
             recipe->finsNeed);
  CheckInput(!found, "-%s%s: the curve crosses or touches itself near (%g, %g)", Prefix(profile),
             ProfileOrigin(profile), creal(where), cimag(where));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DrawSharp(const SurfaceRecipe *recipe, Surface *surface)
{
  const double margin = TILE_CLEARANCE * recipe->scales.period;
  const bool fitted = ProfileIsApproximated(recipe->periodic) || ProfileIsApproximated(recipe->defect);
  Curve beneath = {0}, drawn = {0}, section = {0};

  PetscFunctionBegin;
  *surface = (Surface){.precision = fitted ? recipe->scales.precision : 0};
  PetscCall(SurfaceDrawTile(recipe->periodic, &recipe->scales, surface));
  if (!recipe->finsNeed) {
    PetscCall(TileStartOffFin(&surface->tile, surface->period, SurfaceFinSlack(surface)));
    SurfaceMeasureTile(surface);
  }
  PetscCall(CheckSimple(recipe, surface, recipe->periodic, surface->left + margin, surface->right + margin));
  if (!recipe->defect->shape) PetscFunctionReturn(PETSC_SUCCESS);
  const PetscErrorCode outcome = InsertDefect(recipe, surface, &beneath, &drawn, &section);
  PetscCall(CurveDestroy(&beneath));
  PetscCall(CurveDestroy(&drawn));
  PetscCall(CurveDestroy(&section));
  PetscCall(outcome);
  if (surface->hasDefect)
    PetscCall(
        CheckSimple(recipe, surface, recipe->defect, surface->defectLeft - margin, surface->defectRight + margin));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A fin that points into the wall is a slit of no width. */
static PetscErrorCode RefuseSlits(const Surface *surface, PeriProfile profile, const Fins *fins)
{
  PetscFunctionBegin;
  for (const Fin *fin = fins->all; fin < fins->all + fins->count; fin++) {
    const double margin = TILE_CLEARANCE * surface->period;
    Owned(CurveDestroy) Curve section = {0};
    PetscScalar normal;

    PetscCall(SurfaceCover(surface, creal(fin->tip) - margin, creal(fin->tip) + margin, &section));
    CheckInput(CurveLocate(&section, fin->tip, SurfaceFinSlack(surface), &normal) == ABOVE_CURVE,
               "-%s%s: the curve doubles back at (%g, %g), in or on the wall; leave that point out, or give the slit a "
               "width, such as %.1g",
               Prefix(profile), ProfileOrigin(profile), creal(fin->tip), cimag(fin->tip),
               FIN_THICKNESS * surface->period);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The surface's bounds and figures still take the fins in. */
static PetscErrorCode SeparateFins(const SurfaceRecipe *recipe, Surface *surface)
{
  PetscFunctionBegin;
  PetscCall(CurveRemoveFins(&surface->tile, SurfaceFinSlack(surface), &surface->fins[0]));
  PetscCall(CurveRemoveFins(&surface->spliced, SurfaceFinSlack(surface), &surface->fins[1]));
  const Surface plain = SurfaceUnperturbed(surface);

  PetscCall(RefuseSlits(&plain, recipe->periodic, &surface->fins[0]));
  PetscCall(RefuseSlits(surface, recipe->defect, &surface->fins[1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SurfaceCreate(const SurfaceRecipe *recipe, Surface *surface)
{
  const double margin = TILE_CLEARANCE * recipe->scales.period, radius = RoundingOf(recipe->periodic, 0);

  PetscFunctionBegin;
  PetscCall(DrawSharp(recipe, surface));
  if (!recipe->finsNeed) PetscCall(SeparateFins(recipe, surface));
  PetscCall(RoundSurface(recipe->periodic, recipe->defect, recipe->shown, surface));
  const Surface plain = SurfaceUnperturbed(surface);

  if (radius > 0)
    PetscCall(CheckSimple(recipe, &plain, recipe->periodic, surface->left + margin, surface->right + margin));
  if (surface->hasDefect && RoundingOf(recipe->defect, radius) > 0)
    PetscCall(
        CheckSimple(recipe, surface, recipe->defect, surface->defectLeft - margin, surface->defectRight + margin));
  PetscFunctionReturn(PETSC_SUCCESS);
}
