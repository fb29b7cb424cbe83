/* Gives the media their coefficients, and the law numbers their laws. */
#include "physics.h"

/* Near a ratio of permittivities of -1, a plasmon dies faster than it oscillates. So its wavenumber counts only up to
   this multiple of the medium's. */
#define SLOWEST_PLASMON 4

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
  for (PetscInt i = 0; i < fields.count; i++) {
    physics->laws[LAW_PORT][i] = LawPort;
    physics->laws[LAW_DIRICHLET][i] = LawDirichlet;
    physics->laws[LAW_NEUMANN][i] = LawNeumann;
    physics->laws[LAW_CONDUCTOR][i] = fields.first + i == FIELD_B3 ? LawNeumann : LawDirichlet;
    physics->laws[LAW_INTERFACE][i] = LawContinuous;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PhysicsDestroy(Physics **physics)
{
  PetscFunctionBegin;
  if (*physics && --(*physics)->references == 0) {
    PetscCall(PhysicsDestroy(&(*physics)->continued));
    PetscCall(PetscFree((*physics)->media));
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
  return medium.index * medium.index;
}

static void Couple(FieldChoice fields, Medium *medium)
{
  const PetscScalar c = ShiftedSquare(fields, medium->index),
                    permittivity = Permittivity(*medium) + (c - TransverseSquare(medium->index, fields.axialIndex));

  medium->transverseIndex = csqrt(c);
  medium->weights[FIELD_E3] = permittivity / c;
  medium->weights[FIELD_B3] = 1 / c;
  medium->coupling = (double)fields.axialIndex / c;
}

/* For a wave along an interface, the two media's fluxes add up to a matrix with the diagonal A = n1^2/c1 + n2^2/c2 and
   B = 1/c1 + 1/c2. Its determinant is 2 (n1^2 + n2^2)/(c1 c2) = AB - (g/c1 - g/c2)^2. A mesh loses the last term for
   its shortest waves, so a negative determinant may pass through 0. A term in B of the sign of -A keeps it negative,
   and a loss of the same size damps any false wave that is left. */
PetscScalar PhysicsPenalty(const Physics *physics, PetscInt region, PetscInt beyond)
{
  const Medium own = RegionMedium(PhysicsOnRealAxis(physics), region),
               other = RegionMedium(PhysicsOnRealAxis(physics), beyond);
  const PetscScalar A = own.weights[FIELD_E3] + other.weights[FIELD_E3];
  const double sizes[] = {Modulus(own.weights[FIELD_B3]), Modulus(other.weights[FIELD_B3])};

  if (!(creal((Permittivity(own) + Permittivity(other)) * own.coupling * other.coupling) < 0)) return 0;
  if (sizes[0] < sizes[1] || (sizes[0] == sizes[1] && region > beyond)) return 0;
  return -PENALTY * (sizes[0] + sizes[1]) * (cexp(-I * carg(A)) + I);
}

bool PhysicsHasPenalty(const Physics *physics)
{
  for (PetscInt i = 0; i < physics->count * physics->count; i++)
    if (PhysicsPenalty(physics, i / physics->count, i % physics->count) != 0) return true;
  return false;
}

static PetscErrorCode AddMedium(Physics *physics, Substance substance)
{
  const PetscScalar index = substance.index;
  const FieldChoice fields = physics->fields;
  const PetscScalar unit = fields.maxwell ? 1 : physics->count ? physics->media[COVER].index : index;
  Medium medium = {physics->count, index, index, .p = 1, .substance = substance};

  PetscFunctionBegin;
  if (fields.first + fields.count > FIELD_B3 && index != unit) medium.p = unit * unit / (index * index);
  for (PetscInt i = 0; i < fields.count; i++) medium.weights[i] = fields.first + i == FIELD_B3 ? medium.p : 1;
  if (PhysicsCouples(physics)) Couple(fields, &medium);
  medium.k = 2 * M_PI * medium.transverseIndex / physics->wavelength;

  Append(physics->media, physics->count, medium);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode PhysicsAddPart(Physics *physics, Substance substance)
{
  PetscFunctionBegin;
  if (substance.index != 0) PetscFunctionReturn(AddMedium(physics, substance));
  Append(physics->media, physics->count, ((Medium){.region = CONDUCTOR, .substance = substance}));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Of two roots, the one that is nearer to this number. */
static PetscScalar NearerRoot(PetscScalar root, PetscScalar near)
{
  return creal(root * conj(near)) < 0 ? -root : root;
}

PetscErrorCode PhysicsContinue(const Physics *real, PetscScalar k0, const PetscScalar permittivities[],
                               Physics **continued)
{
  PetscFunctionBegin;
  PetscCall(PhysicsCreate(real->wavelength, real->fields, continued));
  Physics *physics = *continued;

  physics->k0 = k0;
  physics->continued = PhysicsShare(real);
  physics->halves[BELOW] = real->halves[BELOW];
  for (PetscInt i = 0; i < real->count; i++) {
    const Medium own = real->media[i];

    Substance substance = own.substance;

    if (!IsConductor(own) && permittivities[i] != Permittivity(own))
      substance.index = NearerRoot(csqrt(permittivities[i]), own.index);
    PetscCall(PhysicsAddPart(physics, substance));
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

double GreatestWavenumber(const Physics *physics)
{
  double greatest = 0;

  for (const Medium *medium = physics->media; medium < physics->media + physics->count; medium++) {
    if (!IsOpaque(*medium)) greatest = fmax(greatest, Modulus(medium->k));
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

bool PhysicsAgree(const Physics *one, const Physics *other, PetscInt region, PetscInt law)
{
  const Medium *own = &one->media[region], *same = &other->media[region];
  bool agree = one->components == other->components && own->k == same->k && own->coupling == same->coupling;

  for (PetscInt component = 0; component < one->components && agree; component++)
    agree = own->weights[component] == same->weights[component] &&
            LawEqual(&one->laws[law][component], &other->laws[law][component]);
  return agree;
}
