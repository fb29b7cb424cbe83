/* Measures the distance along each normal from a strand to its moved copies, and differences that. */
#include "motion.h"
#include "base/errors.h"
#include "geometry/edges.h"

#define STENCIL 4

/* Five points, of which the stated value is one. The distance there is 0. */
typedef struct {
  double offsets[STENCIL], weights[STENCIL];
  double noise; /* the sum of the weights' sizes, over that of the central ones */
} Stencil;

static const Stencil central = {{1, -1, 2, -2}, {2.0 / 3, -2.0 / 3, -1.0 / 12, 1.0 / 12}, 1},
                     forward = {{1, 2, 3, 4}, {4, -3, 4.0 / 3, -0.25}, 6},
                     backward = {{-1, -2, -3, -4}, {-4, 3, -4.0 / 3, 0.25}, 6};

/* These are empirical. */
#define SLIVER 1e-3                         /* of the arcs' geometric mean */
#define NOISE (4 * DBL_EPSILON)             /* of a distance, relative to the coordinates */
#define MOST_TRIALS 4                       /* each with a shorter step */
#define REFUSED_SHRINK 30                   /* of the step, after a drawing that failed */
#define MOST_BEND (3 * MOTION_STEP)         /* the second difference over the first */
#define MOST_DISPLACEMENT (5 * MOTION_STEP) /* over the shortest arc */
#define MOST_HALVINGS 3                     /* of a part whose series has not converged */
#define NEAR_END 0.02                       /* of the shorter arc, within which a moved arc's end makes no break */
#define SMOOTH_JOINT 1e-7                   /* radians */
#define SAME_CURVATURE 1e-4                 /* times the shorter arc's length */
#define SHARP_JOINT 0.1
#define MOST_CROWDING 4 /* moved arcs for each of the strands' own, beyond which the first step is not measured */
#define MOST_NEWTON_STEPS 20
#define SAME_VELOCITY 1e-6 /* relative to the greatest */

/* One attempt, at one step. */
typedef struct {
  const Strands *strands;
  const Stencil *stencil;
  Strands moved[STENCIL];
  double step;
  Motion *motion;
  double first, second; /* the largest differences of those orders, as distances */
  double noise;         /* likewise */
  double shortest;      /* of the parts into which new joints cut the arcs, or infinity */
  bool folds;           /* a new facet runs backward */
} Trial;

/* One arc, and for each offset the arc of the moved strand that stands for the part in hand. */
typedef struct {
  PetscInt strand, number;
  const Arc *arc;
  Place counterparts[STENCIL];
} Tracking;

static double Length(const Arc *arc)
{
  return Modulus(arc->end - arc->start);
}

double StrandsFeature(const Strands *strands)
{
  double shortest = INFINITY, sum = 0, count = 0;

  for (const Strand *strand = strands->all; strand < strands->all + strands->count; strand++)
    for (PetscInt i = 0; i < strand->curve.count; i++, count++) {
      shortest = fmin(shortest, Length(&strand->curve.arcs[i]));
      sum += log(Length(&strand->curve.arcs[i]));
    }
  return fmax(shortest, SLIVER * exp(sum / count));
}

static double Noise(const Arc *arc)
{
  return NOISE * (Modulus(arc->start) + Length(arc));
}

static bool AreSame(const Arc *one, const Arc *other, double noise)
{
  bool same =
      one->terms == other->terms && Modulus(one->start - other->start) + Modulus(one->end - other->end) <= noise;

  for (PetscInt n = 2; n < one->terms && same; n++) same = Modulus(one->series[n] - other->series[n]) <= noise;
  return same;
}

/* The nearest point at which the curve runs the same way. The search starts from the arc `hint`. */
static Place Counterpart(const Curve *curve, PetscScalar point, PetscScalar tangent, PetscInt hint)
{
  Place best = {0, 0};
  double least = INFINITY;

  for (PetscInt count = 0; count < curve->count; count++) {
    const PetscInt i = (hint + count) % curve->count;
    const Arc *arc = &curve->arcs[i];

    if (ArcLeastDistance(arc, point) > least) continue;
    const double s = ArcNearest(arc, point), distance = Modulus(ArcPoint(arc, s) - point);
    const PetscScalar turn = ArcSlope(arc, s) / tangent;

    if (distance >= least || creal(turn) < fabs(cimag(turn))) continue;
    least = distance;
    best = (Place){i, s};
  }
  return best;
}

/* Whether the arc `before` goes on smoothly in the next. Straight ones never do, since their vertex may be meant. Nor
   do two whose curvatures differ, since distances to both would not be smooth in the offset. */
static bool GoesOn(const Curve *curve, PetscInt before)
{
  if (before < 0 || before + 1 >= curve->count) return false;
  const Arc *arc = &curve->arcs[before];

  return arc->end == arc[1].start && !(ArcIsStraight(arc) && ArcIsStraight(arc + 1)) &&
         fabs(carg(ArcSlope(arc + 1, 0) / ArcSlope(arc, 1))) < SMOOTH_JOINT &&
         fabs(ArcCurvature(arc + 1, 0) - ArcCurvature(arc, 1)) * fmin(Length(arc), Length(arc + 1)) < SAME_CURVATURE;
}

/* The distance along a point's left normal to the curve, by Newton's method from a place. Past a corner the arc is
   continued. */
static double Distance(const Curve *curve, Place place, PetscScalar point, PetscScalar tangent)
{
  PetscScalar gap = 0;

  for (PetscInt iteration = 0; iteration < MOST_NEWTON_STEPS; iteration++) {
    const Arc *arc = &curve->arcs[place.arc];
    const PetscScalar slope = ArcSlope(arc, place.s) * conj(tangent);

    gap = (ArcPoint(arc, place.s) - point) * conj(tangent);
    const double step = -creal(gap) / creal(slope);

    gap += step * slope;
    place.s += step;
    if (place.s > 1 + DBL_EPSILON && GoesOn(curve, place.arc)) place = (Place){place.arc + 1, 0};
    else if (place.s < -DBL_EPSILON && GoesOn(curve, place.arc - 1)) place = (Place){place.arc - 1, 1};
    else if (ArcIsStraight(arc) || Square(step) < DBL_EPSILON / ARC_TERMS) break;
  }
  return cimag(gap);
}

/* From the changes at the stencil's offsets, that at minus the first one. On one side it is extrapolated, with the same
 * second difference. */
static double Behind(const Trial *trial, const double changes[STENCIL])
{
  return trial->stencil == &central ? changes[1] : changes[1] - 3 * changes[0];
}

/* The normal velocity times |dz/ds|, at s. The counterparts are those of the point at `middle`. */
static double Velocity(Trial *trial, const Tracking *tracking, double middle, double s)
{
  const PetscScalar point = ArcPoint(tracking->arc, s), slope = ArcSlope(tracking->arc, s);
  double distances[STENCIL], sum = 0;

  for (PetscInt j = 0; j < STENCIL; j++) {
    const Curve *curve = &trial->moved[j].all[tracking->strand].curve;
    Place start = tracking->counterparts[j];

    start.s = Clamp(start.s + (s - middle) * Length(tracking->arc) / Length(&curve->arcs[start.arc]), 0, 1);
    distances[j] = Distance(curve, start, point, slope / Modulus(slope));
    sum += trial->stencil->weights[j] * distances[j];
  }
  trial->first = fmax(trial->first, fabs(distances[0] - Behind(trial, distances)));
  trial->second = fmax(trial->second, fabs(distances[0] + Behind(trial, distances)));
  return sum / trial->step * Modulus(slope);
}

static PetscErrorCode AddPart(Trial *trial, Tracking *tracking, double from, double to, PetscInt halvings)
{
  const Arc *arc = tracking->arc;
  const double middle = (from + to) / 2, noise = trial->stencil->noise * Noise(arc) * Length(arc) / trial->step;
  MovingPart part = {tracking->strand, tracking->number, from, to, {.terms = 0}};
  PetscScalar values[ARC_TERMS];
  bool straight = ArcIsStraight(arc), moves = false;

  PetscFunctionBegin;
  for (PetscInt j = 0; j < STENCIL; j++) {
    const Curve *curve = &trial->moved[j].all[tracking->strand].curve;

    tracking->counterparts[j] =
        Counterpart(curve, ArcPoint(arc, middle), ArcSlope(arc, middle), tracking->counterparts[j].arc);
    straight &= ArcIsStraight(&curve->arcs[tracking->counterparts[j].arc]);
  }
  for (PetscInt j = 0; j < ARC_TERMS; j += straight ? ARC_TERMS - 1 : 1) {
    values[j] = Velocity(trial, tracking, middle, from + (to - from) * ArcSamplePlace(j));
    moves |= Modulus(values[j]) > 2 * noise;
  }
  if (!moves) PetscFunctionReturn(PETSC_SUCCESS);
  part.series = straight ? ArcLine(values[0], values[ARC_TERMS - 1]) : ArcThrough(values, noise / 2);
  trial->noise = fmax(trial->noise, trial->stencil->noise * Noise(arc));
  if (part.series.terms > ARC_CONVERGED_TERMS && halvings < MOST_HALVINGS) {
    PetscCall(AddPart(trial, tracking, from, middle, halvings + 1));
    PetscCall(AddPart(trial, tracking, middle, to, halvings + 1));
  } else Append(trial->motion->parts, trial->motion->count, part);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The parameters at which the arc's first moved copy passes from one arc to the next, and its own ends. */
static PetscErrorCode FindBreaks(const Trial *trial, const Tracking *tracking, RealList *breaks)
{
  const Curve *curve = &trial->moved->all[tracking->strand].curve;
  const Arc *arc = tracking->arc;
  const PetscInt middle = tracking->counterparts->arc;

  PetscFunctionBegin;
  for (PetscInt end = 0; end < 2; end++) {
    Append(breaks->values, breaks->count, end);
    for (PetscInt i = middle; GoesOn(curve, i - !end); i += end ? 1 : -1) {
      const Arc *own = &curve->arcs[i];
      const double s = ArcNearest(arc, end ? own->end : own->start);

      if (fabs(s - end) < NEAR_END * fmin(1, Length(own) / Length(arc))) break;
      Append(breaks->values, breaks->count, s);
    }
  }
  PetscCall(PetscSortReal(breaks->count, breaks->values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Where an end of one of the moved strand's arcs tends, on one side. Its weights are those of a cubic. */
static PetscScalar LimitOfEnd(const Trial *trial, PetscInt strand, PetscInt arc, PetscInt end)
{
  static const double weights[STENCIL] = {4, -6, 4, -1};
  PetscScalar sum = 0;

  for (PetscInt j = 0; j < STENCIL; j++) {
    const Arc *own = &trial->moved[j].all[strand].curve.arcs[arc];

    sum += weights[j] * (end ? own->end : own->start);
  }
  return sum;
}

/* A groove that starts from a depth of 0 cuts an arc at its corners. */
static PetscErrorCode AddNewJoints(Trial *trial, const Tracking *tracking, RealList *breaks)
{
  const Curve *curve = &trial->moved->all[tracking->strand].curve;
  const Arc *arc = tracking->arc;
  const double slack = CLOSING_SLACK * (trial->strands->all->period + Modulus(arc->start));

  PetscFunctionBegin;
  for (PetscInt i = 0; i < curve->count; i++) {
    const PetscScalar start = LimitOfEnd(trial, tracking->strand, i, 0),
                      end = LimitOfEnd(trial, tracking->strand, i, 1);

    if (ArcLeastDistance(arc, start) > slack) continue;
    const double s = ArcNearest(arc, start), next = ArcNearest(arc, end);
    double nearest = INFINITY;

    if (Modulus(ArcPoint(arc, s) - start) > slack) continue;
    trial->motion->steps |= Modulus(end - start) < slack;
    trial->folds |= Modulus(ArcPoint(arc, next) - end) < slack && (s - next) * Length(arc) > slack;
    for (PetscInt j = 0; j < breaks->count; j++) nearest = fmin(nearest, fabs(breaks->values[j] - s) * Length(arc));
    if (nearest < slack || GoesOn(curve, i - 1)) continue;
    trial->shortest = fmin(trial->shortest, nearest);
    Append(breaks->values, breaks->count, s);
  }
  PetscCall(PetscSortReal(breaks->count, breaks->values));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Track(Trial *trial, Tracking *tracking)
{
  const Arc *arc = tracking->arc;
  Owned(RealListDestroy) RealList breaks = {0};
  bool still = true;

  PetscFunctionBegin;
  for (PetscInt j = 0; j < STENCIL; j++) {
    const Curve *curve = &trial->moved[j].all[tracking->strand].curve;
    Place *counterpart = &tracking->counterparts[j];

    counterpart->arc = (counterpart->arc + 1) % curve->count;
    if (AreSame(arc, &curve->arcs[counterpart->arc], Noise(arc))) continue;
    *counterpart = Counterpart(curve, ArcPoint(arc, OFF_CENTRE), ArcSlope(arc, OFF_CENTRE), counterpart->arc);
    still &= AreSame(arc, &curve->arcs[counterpart->arc], Noise(arc));
  }
  if (!still) PetscCall(FindBreaks(trial, tracking, &breaks));
  if (!still && trial->stencil != &central && StrandIsInterface(&trial->strands->all[tracking->strand]))
    PetscCall(AddNewJoints(trial, tracking, &breaks));
  for (PetscInt i = 1; i < breaks.count; i++)
    PetscCall(AddPart(trial, tracking, breaks.values[i - 1], breaks.values[i], 0));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Whether a strand has a facet that is shorter than this, between two sharp corners. */
static bool HasShortFacet(const Strands *strands, double length)
{
  for (const Strand *strand = strands->all; strand < strands->all + strands->count; strand++)
    for (const Arc *arc = strand->curve.arcs + 1; arc + 1 < strand->curve.arcs + strand->curve.count; arc++)
      if (Length(arc) < length && fabs(carg(ArcSlope(arc, 0) / ArcSlope(arc - 1, 1))) > SHARP_JOINT &&
          fabs(carg(ArcSlope(arc + 1, 0) / ArcSlope(arc, 1))) > SHARP_JOINT)
        return true;
  return false;
}

/* It is NaN if the second difference is not small. */
static double EndRate(const Trial *trial, PetscInt end)
{
  const double own = trial->strands->ends[end];
  double changes[STENCIL], sum = 0;

  for (PetscInt j = 0; j < STENCIL; j++) {
    changes[j] = trial->moved[j].ends[end] - own;
    sum += trial->stencil->weights[j] * changes[j];
  }
  const double ahead = changes[0], behind = -Behind(trial, changes);

  if (!isfinite(own) || fabs(ahead) + fabs(behind) <= NOISE * fabs(own)) return 0;
  return fabs(ahead - behind) > SHARP_JOINT * fabs(ahead + behind) ? NAN : sum / trial->step;
}

static PetscErrorCode Measure(Trial *trial)
{
  const Strands *strands = trial->strands;
  Motion *motion = trial->motion;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < strands->count; i++) {
    const Strand *strand = &strands->all[i];
    Tracking tracking = {.strand = i};

    if (strand->kind == STRAND_TILE)
      motion->periods[strand->side] = (trial->moved[2].all[i].period - trial->moved[3].all[i].period) /
                                      ((trial->stencil->offsets[2] - trial->stencil->offsets[3]) * trial->step);
    for (tracking.number = 0; tracking.number < strand->curve.count; tracking.number++) {
      tracking.arc = &strand->curve.arcs[tracking.number];
      PetscCall(Track(trial, &tracking));
    }
  }
  for (PetscInt end = 0; end < 2; end++) motion->ends[end] = EndRate(trial, end);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void TrialDestroy(Trial *trial)
{
  for (PetscInt j = 0; j < STENCIL; j++) (void)StrandsDestroy(&trial->moved[j]);
}

/* `drawn` is false if the problem refuses one of the values, or has other strands there. */
static PetscErrorCode Draw(Mover mover, Trial *trial, bool *drawn)
{
  HeldError held;

  PetscFunctionBegin;
  *drawn = true;
  for (PetscInt j = 0; j < STENCIL && *drawn; j++) {
    PetscCall(HoldErrors(&held));
    const PetscErrorCode outcome =
        mover.draw(mover.context, trial->stencil->offsets[j] * trial->step, &trial->moved[j]);

    PetscCall(PetscPopErrorHandler());
    if (outcome && outcome != PETSC_ERR_USER_INPUT) PetscCall(held.code ? RaiseHeldError(&held) : outcome);
    *drawn = !outcome && trial->moved[j].count - trial->moved[j].newCount == trial->strands->count;
    for (PetscInt i = 0; i < trial->strands->count && *drawn && mover.direction; i++)
      *drawn = !StrandIsInterface(&trial->strands->all[i]) ||
               trial->moved[j].all[i].curve.count == trial->moved->all[i].curve.count;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A velocity that is much finer than the strands, like a high harmonic's, needs a step that is shorter in proportion.
   This gives the moved arcs for each of their own, of which a wide strand has about three copies. */
static double Crowding(const Strands *strands, const Strands *moved)
{
  double own = 0, drawn = 0;

  for (PetscInt i = 0; i < strands->count; i++) {
    own += strands->all[i].curve.count;
    drawn += moved->all[i].curve.count;
  }
  return drawn / (3 * own);
}

/* Takes over the first moved strands, if they have new films. */
static PetscErrorCode FindNewFilms(Trial *trial)
{
  Motion *motion = trial->motion;

  PetscFunctionBegin;
  for (PetscInt side = 0; side < 2; side++) {
    const Coating *stated = &trial->strands->coatings[side], *grown = &trial->moved->coatings[side];

    for (PetscInt i = 0, known = 0; i < grown->count; i++) {
      const Film *film = &grown->films[i];
      const double beneath = known ? stated->films[known - 1].height : 0;

      if (CoatingHasFilm(stated, film->part)) known++;
      else
        Append(motion->films, motion->filmCount,
               ((NewFilm){side, film->part, known ? stated->films[known - 1].part : COVER,
                          known < stated->count ? stated->films[known].part : COVER,
                          (film->height - (i ? film[-1].height : 0)) / (trial->stencil->offsets[0] * trial->step),
                          fmax(fabs(film->height - beneath), trial->first)}));
    }
  }
  if (!motion->filmCount) PetscFunctionReturn(PETSC_SUCCESS);
  motion->grown = trial->moved[0];
  trial->moved[0] = (Strands){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Sets `shrink` to 1 if the motion will do, and otherwise to the factor by which the step is too long. */
static PetscErrorCode Attempt(const Strands *strands, Mover mover, bool isFirst, Motion *motion, double *shrink)
{
  Owned(TrialDestroy) Trial trial = {strands,
                                     !mover.direction      ? &central
                                     : mover.direction > 0 ? &forward
                                                           : &backward,
                                     .step = mover.step, .motion = motion, .shortest = INFINITY};
  bool drawn;

  PetscFunctionBegin;
  MotionDestroy(motion);
  *motion = (Motion){.fault = "the structure would be refused on one side of this value, or is not smooth in it",
                     .direction = mover.direction};
  *shrink = REFUSED_SHRINK;
  PetscCall(Draw(mover, &trial, &drawn));
  if (!drawn) PetscFunctionReturn(PETSC_SUCCESS);
  *shrink = 2 * Crowding(strands, trial.moved);
  if (isFirst && *shrink > 2 * MOST_CROWDING) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(Measure(&trial));
  const double bend = trial.second > 8 * trial.noise && motion->count ? trial.second / trial.first : 0,
               displacement = fmax(trial.first / 2, isfinite(trial.shortest) * mover.displacement),
               feature = fmin(StrandsFeature(strands), trial.shortest);

  *shrink = fmin(fmax(bend, displacement / feature) / MOTION_STEP, Square(REFUSED_SHRINK));
  if (!(bend <= MOST_BEND && displacement <= MOST_DISPLACEMENT * feature)) PetscFunctionReturn(PETSC_SUCCESS);
  *shrink = 1;
  motion->fault = NULL;
  motion->speed = displacement / trial.step;
  motion->error = trial.noise / fmax(displacement, mover.displacement) + pow(bend, 4);
  for (PetscInt j = 0; j < 2 && !mover.direction; j++)
    if (HasShortFacet(&trial.moved[j], 2 * trial.first) && !HasShortFacet(strands, 4 * trial.first))
      motion->fault = "a new facet appears, so it is one-sided";
  if (trial.folds || (isfinite(trial.shortest) && (strands->coatings[0].count || strands->coatings[1].count)))
    motion->fault = "a groove appears that overhangs or is coated; start from a depth above 0";
  PetscCall(FindNewFilms(&trial));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscScalar MotionAt(const Motion *motion, const Strands *strands, Spot spot)
{
  const PetscScalar drift = spot.copy * motion->periods[strands->all[spot.strand].side];
  PetscInt below = -1, above = motion->count;

  while (above - below > 1) {
    const MovingPart *part = &motion->parts[(below + above) / 2];
    const bool reached = part->strand != spot.strand   ? part->strand < spot.strand
                         : part->arc != spot.place.arc ? part->arc < spot.place.arc
                                                       : part->from <= spot.place.s;

    *(reached ? &below : &above) = (below + above) / 2;
  }
  if (below < 0) return drift;
  const MovingPart *part = &motion->parts[below];

  if (part->strand != spot.strand || part->arc != spot.place.arc || part->to < spot.place.s) return drift;
  return drift + creal(ArcPoint(&part->series, (spot.place.s - part->from) / (part->to - part->from))) * I /
                     conj(ArcSlope(SpotArc(strands, spot), spot.place.s));
}

static bool Differ(const Motion *motion, const Strands *strands, const Spot spots[2])
{
  const PetscScalar slope = ArcSlope(SpotArc(strands, spots[0]), spots->place.s);

  return fabs(cimag((MotionAt(motion, strands, spots[0]) - MotionAt(motion, strands, spots[1])) / slope)) *
             Modulus(slope) >
         SAME_VELOCITY * (motion->speed + fabs(motion->periods[0]) + fabs(motion->periods[1]));
}

/* A velocity that jumps needs its break in just the right place. */
static PetscErrorCode NoteBreak(const MovingPart *part, double s, bool exact, Strand *strand)
{
  const Arc *arc = &strand->curve.arcs[part->arc];
  const PetscScalar point = ArcPoint(arc, s);
  bool known = s == 0 || s == 1;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < PointCount(strand->breaks) && !known; i++)
    known = Modulus(PointAt(strand->breaks, i) - point) <
            (exact ? Noise(arc) : NEAR_END * (part->to - part->from) * Length(arc));
  if (!known) PetscCall(AppendPoint(&strand->breaks, point));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Notes where the part starts and ends, and whether it bends a flat tile. */
static PetscErrorCode NotePart(const MovingPart *part, Strands *strands, Motion *motion)
{
  Strand *strand = &strands->all[part->strand];

  PetscFunctionBegin;
  PetscCall(NoteBreak(part, part->from, motion->direction, strand));
  if (motion->direction) PetscCall(NoteBreak(part, part->to, true, strand));
  motion->corrugates |= strand->flat && part->to - part->from < 1;
  strands->terms = PetscMax(strands->terms, part->series.terms);
  for (PetscInt i = 0; i < strand->curve.count + 2 && strand->flat; i++) {
    const Place place = i < 2 ? (Place){part->arc, part->from + (part->to - part->from) * (i ? PLASTIC_STEP : 0)}
                              : (Place){i - 2, OFF_CENTRE};

    motion->corrugates |=
        Differ(motion, strands, (const Spot[]){{part->strand, 0, {0, OFF_CENTRE}}, {part->strand, 0, place}});
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Two interfaces may, on one side: see births.h. */
static bool MayPart(const Motion *motion, const Strands *strands, const Spot spots[2])
{
  return motion->direction && StrandIsInterface(&strands->all[spots[0].strand]) &&
         StrandIsInterface(&strands->all[spots[1].strand]);
}

PetscErrorCode MotionCreate(Strands *strands, const Overlaps *overlaps, Mover mover, Motion *motion)
{
  double shrink = 0;

  PetscFunctionBegin;
  for (PetscInt trial = 0; trial < MOST_TRIALS && shrink != 1; trial++) {
    PetscCall(Attempt(strands, mover, !trial, motion, &shrink));
    mover.step /= shrink;
    mover.displacement /= shrink;
  }
  for (PetscInt i = 0; i < overlaps->count && !motion->fault; i++)
    if (!MayPart(motion, strands, overlaps->at[i].spots) && Differ(motion, strands, overlaps->at[i].spots))
      motion->fault =
          "it parts two edges that coincide, and so is one-sided; to move both, name their options as a sum, a+b";
  if (motion->fault) motion->count = 0;
  for (PetscInt i = 0; i < motion->count; i++) PetscCall(NotePart(&motion->parts[i], strands, motion));
  PetscFunctionReturn(PETSC_SUCCESS);
}
