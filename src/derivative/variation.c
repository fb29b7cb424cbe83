/* Moves the stated problem's numbers, and draws it there. */
#include "variation.h"
#include "base/interrupt.h"
#include "base/options.h"
#include "births.h"
#include "problem/drawing.h"

#define ON_EDGE 256 /* roundings of a coordinate, within which a probe counts as lying on an edge */

#define CORNER_AMPLIFICATION 60 /* where p jumps at a corner; empirical */

typedef struct {
  Problem *stated;
  const Problem *cone;
  const Parameter *parameter;
  const Strands *strands; /* the stated problem's, once they are drawn */
} Redrawing;

/* Splines are drawn exactly, so that their arcs move smoothly. */
static PetscErrorCode DrawStrands(const Redrawing *redrawing, Strands *strands)
{
  Problem problem = *redrawing->cone;
  Owned(PartsDestroy) Parts parts = {0};

  PetscFunctionBegin;
  problem.left = redrawing->stated->left;
  problem.joint = redrawing->stated->joint;
  PetscCall(ProblemDraw(&problem, 0, &parts));
  PetscCall(StrandsCreate(&parts, redrawing->strands, strands));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DrawMoved(void *context, double offset, Strands *strands)
{
  const Redrawing *redrawing = context;
  const StatedNumbers numbers = redrawing->parameter->numbers;
  Owned(FreeArray) double *kept = NULL;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(numbers.count, &kept));
  for (PetscInt i = 0; i < numbers.count; i++) kept[i] = *numbers.at[i].value;
  for (PetscInt i = 0; i < numbers.count; i++)
    if (numbers.at[i].shapes)
      *numbers.at[i].value = kept[i] + offset * ParameterRate(redrawing->parameter, numbers.at[i].value);
  const PetscErrorCode outcome = DrawStrands(redrawing, strands);

  for (PetscInt i = 0; i < numbers.count; i++) *numbers.at[i].value = kept[i];
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode VariationCreate(Redrawing redrawing, const Overlaps *overlaps, Strands *strands,
                                      Variation *variation)
{
  const StatedNumbers numbers = redrawing.parameter->numbers;
  const double k = 2 * M_PI * redrawing.cone->index / redrawing.cone->wavelength, feature = StrandsFeature(strands);
  double step = INFINITY, effect = 0;
  int direction = 0;

  PetscFunctionBegin;
  variation->parameter = redrawing.parameter;
  variation->local = true;
  for (const StatedNumber *number = numbers.at; number < numbers.at + numbers.count; number++) {
    const double rate = fabs(ParameterRate(redrawing.parameter, number->value) * number->scale);

    if (number->shapes) step = fmin(step, MOTION_STEP * (number->size > 0 ? number->size : feature) / rate);
    if (number->least && rate > 0) direction = ParameterRate(redrawing.parameter, number->value) > 0 ? 1 : -1;
    variation->local &= number->shapes || number->local;
    effect = fmax(effect, number->size > 0 ? rate / number->size : rate * k);
  }
  if (isfinite(step))
    PetscCall(MotionCreate(strands, overlaps,
                           (Mover){DrawMoved, &redrawing, exp2(floor(log2(step))), MOTION_STEP * feature, direction},
                           &variation->motion));
  if (variation->motion.fault) VariationFail(variation, variation->motion.fault);
  for (PetscInt i = 0; i < overlaps->count; i++)
    if (strands->all[overlaps->at[i].spots->strand].kind != STRAND_MARK)
      BirthsOfLayers(strands, WHOLE_STRUCTURE, overlaps->at[i].spots[0], variation, NULL);
  for (const MovingPart *part = variation->motion.parts; part < variation->motion.parts + variation->motion.count;
       part++)
    variation->local &= strands->all[part->strand].period == 0;
  variation->local &=
      variation->motion.periods[0] == 0 && variation->motion.periods[1] == 0 && !variation->motion.filmCount;
  effect = fmax(effect, k * variation->motion.speed);
  variation->size = effect > 0 ? 1 / effect : 1;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static void OverlapsDestroy(Overlaps *overlaps)
{
  FreeArray(&overlaps->at);
}

PetscErrorCode VariationsCreate(Problem *stated, const Problem *cone, Variations *variations)
{
  Redrawing redrawing = {stated, cone, NULL, NULL};
  Owned(OverlapsDestroy) Overlaps overlaps = {0};

  PetscFunctionBegin;
  *variations = (Variations){.stated = stated};
  if (!stated->derivatives) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(DrawStrands(&redrawing, &variations->strands));
  redrawing.strands = &variations->strands;
  PetscCall(ParametersCreate(stated, &variations->parameters));
  PetscCall(StrandsFindOverlaps(&variations->strands, &overlaps));
  PetscCall(PetscCalloc1(variations->parameters.count, &variations->at));
  variations->count = variations->parameters.count;
  for (PetscInt i = 0; i < variations->count; i++) {
    Variation *variation = &variations->at[i];

    redrawing.parameter = &variations->parameters.at[i];
    PetscCall(InterruptCheck());
    PetscCall(VariationCreate(redrawing, &overlaps, &variations->strands, variation));
    variations->corrugates |= variation->motion.corrugates;
    variations->changeGuides |= !variation->local;
    variations->error = fmax(variations->error, variation->motion.error);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode VariationsDestroy(Variations *variations)
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < variations->count; i++) MotionDestroy(&variations->at[i].motion);
  PetscCall(PetscFree(variations->at));
  PetscCall(ParametersDestroy(&variations->parameters));
  PetscCall(StrandsDestroy(&variations->strands));
  RealListDestroy(&variations->sources);
  IndicesDestroy(&variations->probes);
  *variations = (Variations){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}

double VariationsAmplification(const Variations *variations, const Physics *physics)
{
  const Strands *strands = &variations->strands;
  bool jumps = false, corners = isfinite(strands->joint);

  for (const Medium *medium = physics->media; medium < physics->media + physics->count; medium++)
    jumps |= !IsConductor(*medium) &&
             (medium->p[0] != physics->media[COVER].p[0] || medium->p[1] != physics->media[COVER].p[1]);
  for (PetscInt i = 0; i < strands->count; i++)
    corners |= CurveCountCorners(&strands->all[i].curve, -INFINITY, INFINITY) > 0;
  return variations->count && jumps && corners ? CORNER_AMPLIFICATION : 1;
}

PetscErrorCode VariationsPlaceSources(const Structure *structure, Variations *variations, Cautions *cautions)
{
  const Problem *stated = variations->stated;
  Whereabouts where;

  PetscFunctionBegin;
  if (!variations->count || variations->sources.count || SeeksResonances(stated)) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < PointCount(stated->sources); i++)
    PetscCall(AppendPoint(&variations->sources, PointAt(stated->sources, i)));
  for (PetscInt i = 0; i < PointCount(stated->probes); i++) {
    const PetscScalar probe = PointAt(stated->probes, i);

    PetscCall(StructureLocate(structure, probe, ON_EDGE * StructureRounding(structure, creal(probe)), &where));
    if (where.edge >= 0)
      Caution(cautions, "-%sderivatives gives none for a probe that lies on an edge; move it off",
              Prefix(stated->owner));
    if (where.edge >= 0 || where.region == CONDUCTOR) continue;
    PetscCall(AppendPoint(&variations->sources, probe));
    Append(variations->probes.at, variations->probes.count, i);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Parameters with the same fault share a line. */
void VariationsCaution(const Variations *variations, Cautions *cautions)
{
  for (const Variation *own = variations->at; own < variations->at + variations->count; own++) {
    PetscInt earlier = 0, later = 0;
    char others[48] = "";

    for (const Variation *other = variations->at; other < variations->at + variations->count && own->fault; other++)
      if (other != own && other->fault == own->fault) ++*(other < own ? &earlier : &later);
    if (later) snprintf(others, sizeof others, " and %d more", (int)later);
    if (own->fault && !earlier)
      Caution(cautions, "-%sderivatives %.80s:%d%s: %s given, as %s", Prefix(variations->stated->owner),
              own->parameter->name, (int)own->parameter->index, others, own->missing ? "none is" : "some are not",
              own->fault);
  }
}
