/* Gives the media their coefficients, and the law numbers their laws. */
#include "physics.h"

/* Near a ratio of permittivities of -1, a plasmon dies faster than it oscillates. So its wavenumber counts only up to
   this multiple of the medium's. */
#define SLOWEST_PLASMON 4

#define LOCAL_DECAY                                                                                                    \
  30              /* a bound wave that decays so many times faster than free ones oscillate is local; empirical        \
                   */
#define PENALTY 2 /* see PhysicsPenalty(); empirical */

PetscErrorCode PhysicsCreate(double wavelength, FieldChoice fields, Physics **created)
{
  PetscFunctionBegin;
  PetscCall(PetscNew(created));
  Physics *physics = *created;
  *physics = (Physics){.references = 1,
                       .wavelength = wavelength,
                       .k0 = 2 * M_PI / wavelength,
                       .fields = fields,
                       .components = fields.count};
  PetscCall(PetscCalloc1(LAW_COUNT, &physics->laws));
  for (PetscInt i = 0; i < fields.count; i++) {
    physics->laws[LAW_PORT][i] = LawPort;
    physics->laws[LAW_DIRICHLET][i] = LawDirichlet;
    physics->laws[LAW_NEUMANN][i] = LawNeumann;
    physics->laws[LAW_CONDUCTOR][i] = fields.first + i == FIELD_B3 ? LawNeumann : LawDirichlet;
    physics->laws[LAW_INTERFACE][i] = LawContinuous;
    physics->laws[LAW_RIGID][i] = LawNeumann;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PhysicsDestroy(Physics **physics)
{
  PetscFunctionBegin;
  if (*physics && --(*physics)->references == 0) {
    PetscCall(PhysicsDestroy(&(*physics)->continued));
    PetscCall(PetscFree((*physics)->media));
    PetscCall(PetscFree((*physics)->laws));
    PetscCall(PetscFree(*physics));
  }
  *physics = NULL;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscScalar TransverseSquare(PetscScalar index, long double axialIndex)
{
  const long double n = creal(index), k = cimag(index);

  return CMPLX((double)((n - axialIndex) * (n + axialIndex) - k * k), (double)(2 * n * k));
}

static PetscScalar Permittivity(Medium medium)
{
  return SubstancePermittivity(medium.substance);
}

static void Couple(FieldChoice fields, Medium *medium)
{
  const PetscScalar c = ShiftedSquare(fields, medium->index), permeability = medium->substance.permeability,
                    permittivity =
                        Permittivity(*medium) + (c - TransverseSquare(medium->index, fields.axialIndex)) / permeability;

  medium->weights[FIELD_E3] = permittivity / c;
  medium->weights[FIELD_B3] = permeability / c;
  medium->coupling = (double)fields.axialIndex / c;
}

/* For a wave along an interface, the two media's fluxes add up to a matrix with the diagonal A = eps1/c1 + eps2/c2 and
   B = mu1/c1 + mu2/c2. Its determinant is (eps1 + eps2)(mu1 + mu2)/(c1 c2) = AB - (g/c1 - g/c2)^2. A mesh loses the
   last term for its shortest waves, so a negative determinant may pass through 0. A term in B of the sign of -A keeps
   it negative, and a loss of the same size damps any false wave that is left. */
PetscScalar PhysicsPenalty(const Physics *physics, PetscInt region, PetscInt beyond)
{
  const Medium own = RegionMedium(PhysicsOnRealAxis(physics), region),
               other = RegionMedium(PhysicsOnRealAxis(physics), beyond);
  const PetscScalar A = own.weights[FIELD_E3] + other.weights[FIELD_E3];
  const double sizes[] = {Modulus(own.weights[FIELD_B3]), Modulus(other.weights[FIELD_B3])};

  if (!(creal((Permittivity(own) + Permittivity(other)) * (own.substance.permeability + other.substance.permeability) *
              own.coupling * other.coupling) < 0))
    return 0;
  if (sizes[0] < sizes[1] || (sizes[0] == sizes[1] && region > beyond)) return 0;
  return -PENALTY * (sizes[0] + sizes[1]) * (cexp(-I * carg(A)) + I);
}

bool PhysicsHasPenalty(const Physics *physics)
{
  for (PetscInt i = 0; i < physics->count * physics->count; i++)
    if (PhysicsPenalty(physics, i / physics->count, i % physics->count) != 0) return true;
  return false;
}

/* The permeability for E3, and the permittivity for B3. */
static PetscScalar InverseWeight(Substance substance, PetscInt field)
{
  return field == FIELD_E3 ? substance.permeability : SubstancePermittivity(substance);
}

/* The factor on all of one component's fluxes. It makes |p| = 1 in the cover for a scalar field, and is real, so that
   the fluxes still give the power if the cover has loss. */
static double FluxUnit(FieldChoice fields, Substance cover, PetscInt field)
{
  const PetscScalar own = InverseWeight(cover, field);

  return fields.maxwell ? 1 : cimag(own) == 0 ? fabs(creal(own)) : Modulus(own);
}

static Medium MediumOf(const Physics *physics, Substance substance)
{
  const FieldChoice fields = physics->fields;
  const Substance cover = physics->count ? physics->media[COVER].substance : substance;
  const PetscScalar index = ServedRoot(substance.index);
  Medium medium = {.region = physics->count, .index = index, .transverseIndex = index, .substance = substance};

  for (PetscInt i = 0; i < fields.count; i++) {
    const PetscScalar inverse = InverseWeight(substance, fields.first + i);
    const double unit = FluxUnit(fields, cover, fields.first + i);

    medium.weights[i] = medium.p[i] = inverse == unit ? 1 : unit / inverse;
  }
  if (PhysicsIsOblique(physics)) medium.transverseIndex = ServedRoot(csqrt(ShiftedSquare(fields, index)));
  if (PhysicsCouples(physics)) Couple(fields, &medium);
  medium.k = 2 * M_PI * medium.transverseIndex / physics->wavelength;
  return medium;
}

/* With the admittance y, in units of 1/Z0, the coefficient is i k0 y for E3, and i k0/y for B3. That holds for any k3.
 */
static EdgeLaw FiniteLaw(const Physics *physics, PetscInt component, Medium *own)
{
  const Substance substance = own->substance;
  const Medium cover = physics->media[COVER];
  const PetscInt field = physics->fields.first + component;
  const PetscScalar admittance = substance.isSheet ? substance.value : Admittance(cover) / substance.value;

  if (substance.value == 0) return substance.isSheet ? LawContinuous : physics->laws[LAW_CONDUCTOR][component];
  const PetscScalar coefficient = I * physics->k0 * FluxUnit(physics->fields, cover.substance, field) *
                                  (field == FIELD_E3 ? admittance : 1 / admittance);

  own->coefficients[component] = coefficient;
  if (!substance.isSheet) return LawOfImpedance(coefficient);
  return field == FIELD_E3 ? LawOfFluxJump(coefficient) : LawOfValueJump(coefficient, fmin(1, Modulus(admittance)));
}

/* Also fills in the law of its own, if it needs one. */
static Medium WallOrSheetOf(Physics *physics, Substance substance)
{
  Medium own = {CONDUCTOR, .substance = substance,
                .law = substance.condition == CONDITION_RIGID ? LAW_RIGID : LAW_CONDUCTOR};
  const EdgeLaw *ideal = physics->laws[own.law];

  if (!substance.isSheet && substance.condition != CONDITION_FINITE) return own;
  own.law = LAW_COUNT + physics->count;
  for (PetscInt i = 0; i < physics->components; i++)
    physics->laws[own.law][i] =
        substance.condition == CONDITION_FINITE ? FiniteLaw(physics, i, &own) : LawOnBothFaces(ideal[i]);
  return own;
}

PetscErrorCode PhysicsAddPart(Physics *physics, Substance substance)
{
  PetscFunctionBegin;
  PetscCall(PetscRealloc((LAW_COUNT + physics->count + 1) * sizeof *physics->laws, &physics->laws));
  PetscCall(PetscArrayzero(physics->laws + LAW_COUNT + physics->count, 1));
  const Medium medium = substance.index != 0 ? MediumOf(physics, substance) : WallOrSheetOf(physics, substance);

  Append(physics->media, physics->count, medium);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Of two roots, the one that is nearer to this number. */
static PetscScalar NearerRoot(PetscScalar root, PetscScalar near)
{
  return creal(root * conj(near)) < 0 ? -root : root;
}

PetscErrorCode PhysicsContinue(const Physics *real, PetscScalar k0, const Substance substances[], Physics **continued)
{
  PetscFunctionBegin;
  PetscCall(PhysicsCreate(real->wavelength, real->fields, continued));
  Physics *physics = *continued;

  physics->k0 = k0;
  physics->continued = PhysicsShare(real);
  physics->halves[BELOW] = real->halves[BELOW];
  for (PetscInt i = 0; i < real->count; i++) {
    const Medium own = real->media[i];
    Substance substance = substances[i];

    substance.index = NearerRoot(substance.index, own.substance.index);
    PetscCall(PhysicsAddPart(physics, substance));
    physics->media[i].index = NearerRoot(physics->media[i].index, own.index);
    physics->media[i].transverseIndex = NearerRoot(physics->media[i].transverseIndex, own.transverseIndex);
    physics->media[i].k = k0 * physics->media[i].transverseIndex;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

double RadiatingWavenumber(const Physics *physics)
{
  const Medium below = HalfMedium(physics, BELOW);

  return fmax(CoverWavenumber(physics), IsOpaque(below) ? 0 : creal(below.k));
}

/* With the coefficient a, the decay rate kappa away from it has p kappa = a for a wall, (p1 + p2) kappa = a for a jump
   of the flux, and kappa = a (1/p1 + 1/p2) for a jump of u, if the two sides' rates are taken to be equal. */
PetscScalar BoundWavenumber(const Physics *physics, PetscInt law, Medium one, Medium other)
{
  const Medium own = LawMedium(physics, law);
  const PetscScalar k = Modulus(one.k) > Modulus(other.k) ? one.k : other.k;

  for (PetscInt i = 0; i < physics->components; i++) {
    const bool valueJumps = own.substance.isSheet && physics->fields.first + i == FIELD_B3;
    const PetscScalar decay = valueJumps ? own.coefficients[i] * (1 / one.p[i] + 1 / other.p[i])
                                         : own.coefficients[i] / (one.p[i] + other.p[i]);

    if (creal(decay) > 0) return csqrt(k * k + decay * decay);
  }
  return 0;
}

bool BoundWaveIsLocal(PetscScalar bound, Medium one, Medium other)
{
  return fabs(cimag(bound)) > fmin(OPAQUE * creal(bound), LOCAL_DECAY * fmax(Modulus(one.k), Modulus(other.k)));
}

double GreatestBoundWavenumber(const Physics *physics, Medium own)
{
  double greatest = 0;

  for (const Medium *one = physics->media; one < physics->media + physics->count && own.substance.value != 0; one++)
    for (const Medium *other = physics->media; other < physics->media + physics->count && !IsConductor(*one); other++) {
      const PetscScalar bound = IsOpaque(*one) || IsOpaque(*other) || IsConductor(*other) == own.substance.isSheet
                                    ? 0
                                    : BoundWavenumber(physics, own.law, *one, *other);

      if (!BoundWaveIsLocal(bound, *one, *other)) greatest = fmax(greatest, Modulus(bound));
    }
  return greatest;
}

double GreatestWavenumber(const Physics *physics)
{
  double greatest = 0;

  for (const Medium *medium = physics->media; medium < physics->media + physics->count; medium++) {
    if (!IsOpaque(*medium)) greatest = fmax(greatest, Modulus(medium->k));
    greatest = fmax(greatest, GreatestBoundWavenumber(physics, *medium));
    for (const Medium *other = physics->media; other < medium; other++)
      greatest =
          fmax(greatest, fmin(Modulus(PlasmonWavenumber(*medium, *other)), SLOWEST_PLASMON * Modulus(medium->k)));
  }
  return greatest > 0 ? greatest : Modulus(physics->media[COVER].k);
}

double PhysicsAmplification(const Physics *physics)
{
  double largest = 1;

  for (const Medium *one = physics->media; one < physics->media + physics->count && PhysicsCouples(physics); one++)
    for (const Medium *other = physics->media; other < one && !IsConductor(*one); other++)
      if (!IsConductor(*other))
        largest = fmax(largest, Square((double)physics->fields.axialIndex * Modulus(one->coupling - other->coupling)) /
                                    (Modulus(one->coupling * other->coupling) *
                                     (Modulus(Permittivity(*one)) + Modulus(Permittivity(*other)))));
  return largest;
}

bool PhysicsHasLoss(const Physics *physics)
{
  for (PetscInt i = 0; i < physics->count; i++)
    if (IsLossy(physics->media[i])) return true;
  return false;
}

bool PhysicsHasTrace(const Physics *physics, PetscInt law, PetscInt face, PetscInt trace)
{
  for (PetscInt component = 0; component < physics->components; component++)
    if (LawHasTrace(&physics->laws[law][component], face, trace)) return true;
  return false;
}

bool FieldReachesConductors(const Physics *physics)
{
  bool reaches = PhysicsHasTrace(physics, LAW_CONDUCTOR, FACE_FRONT, TRACE_VALUE);

  for (const Medium *own = physics->media; own < physics->media + physics->count; own++)
    reaches |= IsConductor(*own) && !own->substance.isSheet && own->substance.condition != CONDITION_CONDUCTING;
  return reaches;
}

bool PhysicsAgree(const Physics *one, const Physics *other, PetscInt region, PetscInt law)
{
  const Medium *own = &one->media[region], *same = &other->media[region];
  bool agree = one->components == other->components && law < LAW_COUNT + other->count && own->k == same->k &&
               own->coupling == same->coupling;

  for (PetscInt component = 0; component < one->components && agree; component++)
    agree = own->weights[component] == same->weights[component] &&
            LawEqual(&one->laws[law][component], &other->laws[law][component]);
  return agree;
}
