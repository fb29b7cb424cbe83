/* Interpolates each dispersive material at Chebyshev points, and cuts the series where it errs least off the real
   axis. */
#include "continuation.h"
#include "problem/drawing.h"

#define TERMS 32
#define DEPTHS 3 /* the least half width of the interval, over |Im k0|. Each term then grows by at most 1.4 there */

/* The terms beyond a degree bound the misfit on the interval. At z, the first of them is larger by the Bernstein radius
   to that power. Returns the least such error, and sets the terms beyond that degree to 0. */
static double Truncate(PetscScalar z, PetscScalar terms[TERMS])
{
  const double radius = Modulus(z + csqrt(z - 1) * csqrt(z + 1));
  double least = INFINITY, tail = TERMS * DBL_EPSILON * Modulus(terms[0]);
  PetscInt kept = 0;

  for (PetscInt degree = TERMS - 1; degree >= 0; tail += Modulus(terms[degree--])) {
    const double error = tail * pow(radius, degree + 1);

    if (degree >= TERMS / 2 || error > least) continue; /* the upper half only measures the tail */
    least = error;
    kept = degree + 1;
  }
  for (PetscInt degree = kept; degree < TERMS; degree++) terms[degree] = 0;
  return least;
}

static PetscErrorCode Fit(const Problem *problem, const Material *material, PetscScalar k0, PetscScalar terms[TERMS],
                          Continuation *continuation)
{
  PetscScalar index;

  PetscFunctionBegin;
  for (PetscInt i = 0; i < TERMS; i++) {
    const double angle = M_PI * (i + 0.5) / TERMS, k = continuation->middle + continuation->halfWidth * cos(angle);

    PetscCall(MaterialIndex(problem->owner, material, 2 * M_PI / k, problem->unit, &index));
    for (PetscInt degree = 0; degree < TERMS; degree++)
      terms[degree] += (degree ? 2.0 : 1.0) / TERMS * k * k * index * index * cos(degree * angle);
  }
  const double misfit = Truncate((k0 - continuation->middle) / continuation->halfWidth, terms) /
                        fmax(Modulus(terms[0]), Square(continuation->middle));

  if (misfit > continuation->misfit) continuation->worst = material;
  continuation->misfit = fmax(continuation->misfit, misfit);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ContinuationCreate(const Problem *problem, const Structure *structure, PetscScalar k0, double reach,
                                  Continuation *continuation)
{
  const Parts *parts = &structure->parts;
  const double half = fmin(fmax(reach, DEPTHS * fabs(cimag(k0))), creal(k0) / 2);
  double range[2] = {2 * M_PI / (creal(k0) + half), 2 * M_PI / (creal(k0) - half)};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < parts->count; i++)
    if (PartMaterial(problem, &parts->all[i]))
      MaterialRange(PartMaterial(problem, &parts->all[i]), problem->unit, range);
  *continuation =
      (Continuation){problem, parts, StructureDesign(structure), .middle = M_PI / range[0] + M_PI / range[1],
                     .halfWidth = M_PI / range[0] - M_PI / range[1]};
  PetscCall(BlockCreate(TERMS, parts->count, &continuation->series));
  PetscCall(PetscCalloc1(parts->count, &continuation->models));
  for (PetscInt i = 0; i < parts->count; i++) {
    const Material *material = PartMaterial(problem, &parts->all[i]);

    if (!material) continue;
    if (MaterialIsModel(material)) continuation->models[i] = material;
    else if (material->disperses) PetscCall(Fit(problem, material, k0, &At(continuation->series, 0, i), continuation));
    if (!continuation->worst && (i == COVER || i == continuation->real->halves[BELOW]))
      continuation->worst = continuation->models[i];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ContinuationCreateOver(const Problem *problem, const Structure *structure, const Region *region,
                                      Continuation *continuation)
{
  PetscScalar low, high;

  RegionBounds(region, &low, &high);
  return ContinuationCreate(problem, structure, CMPLX(creal(low + high) / 2, cimag(low)), creal(high - low),
                            continuation);
}

PetscErrorCode ContinuationDestroy(Continuation *continuation)
{
  FreeArray(&continuation->models);
  return BlockDestroy(&continuation->series);
}

static PetscScalar Lightened(const Continuation *continuation, PetscScalar term)
{
  return term - I * continuation->lossRemoved * cimag(term);
}

/* By Clenshaw's recurrence. */
static PetscScalar Sum(const Continuation *continuation, const PetscScalar terms[TERMS], PetscScalar z)
{
  PetscScalar last = 0, before = 0;

  for (PetscInt degree = TERMS - 1; degree > 0; degree--) {
    const PetscScalar next = Lightened(continuation, terms[degree]) + 2 * z * last - before;

    before = last;
    last = next;
  }
  return Lightened(continuation, terms[0]) + z * last - before;
}

/* The mirror image continues the conjugate of the permittivity on the real axis, and so gives its imaginary part. */
static PetscScalar ModelPermittivity(const Continuation *continuation, const Material *model, PetscScalar k0)
{
  const PetscScalar own = MaterialModelPermittivity(model, k0, continuation->problem->unit);

  if (continuation->lossRemoved == 0) return own;
  return own - continuation->lossRemoved *
                   (own - conj(MaterialModelPermittivity(model, conj(k0), continuation->problem->unit))) / 2;
}

/* A form is analytic, like a model. The loss of an impedance or a conductivity is its real part. */
static Substance SubstanceOfForm(const Continuation *continuation, const Material *material, PetscScalar k0)
{
  Substance own = FormMaterialSubstance(continuation->problem, material, k0);
  const PetscScalar permittivity = Lightened(continuation, SubstancePermittivity(own));

  if (continuation->lossRemoved == 0) return own;
  own.value -= continuation->lossRemoved *
               (own.value + conj(FormMaterialSubstance(continuation->problem, material, conj(k0)).value)) / 2;
  own.permeability = Lightened(continuation, own.permeability);
  own.index = csqrt(permittivity * own.permeability);
  return own;
}

static Substance SubstanceOfPart(const Continuation *continuation, PetscInt part, PetscScalar k0)
{
  const Material *material = PartMaterial(continuation->problem, &continuation->parts->all[part]);
  const PetscScalar *terms = &At(continuation->series, 0, part);
  Substance own = continuation->real->media[part].substance;

  if (material && material->form.kind != FORM_INDEX) return SubstanceOfForm(continuation, material, k0);
  if (continuation->models[part]) own.index = csqrt(ModelPermittivity(continuation, continuation->models[part], k0));
  else if (terms[0] != 0)
    own.index = csqrt(Sum(continuation, terms, (k0 - continuation->middle) / continuation->halfWidth) / (k0 * k0));
  else if (continuation->lossRemoved != 0) own.index = csqrt(Lightened(continuation, own.index * own.index));
  return own;
}

PetscErrorCode ContinuationPhysics(const Continuation *continuation, PetscScalar k0, Physics **physics)
{
  const Physics *real = continuation->real;
  Owned(FreeArray) Substance *substances = NULL;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(real->count, &substances));
  for (PetscInt i = 0; i < real->count; i++) substances[i] = SubstanceOfPart(continuation, i, k0);
  PetscCall(PhysicsContinue(real, k0, substances, physics));
  PetscFunctionReturn(PETSC_SUCCESS);
}
