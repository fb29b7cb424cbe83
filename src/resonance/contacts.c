/* Along a smooth edge, ever shorter plasmons accumulate at the ratio -1. A corner with the opening a, beside the rest b
   of the full angle, has a plasmon for every ratio from -a/b to -b/a. */
#include "contacts.h"
#include "problem/drawing.h"

#define SMOOTH_SPREAD 1.1 /* round -1, within which a plasmon is shorter than a mesh is made for */

typedef struct {
  const Problem *problem;
  const Structure *structure;
  ModelContacts *contacts;
} Survey;

static bool IsModel(const Survey *survey, PetscInt region)
{
  const Material *material =
      region == CONDUCTOR ? NULL : PartMaterial(survey->problem, &survey->structure->parts.all[region]);

  return material && MaterialIsModel(material);
}

static PetscErrorCode Add(const Survey *survey, ModelContact contact)
{
  ModelContacts *contacts = survey->contacts;

  PetscFunctionBegin;
  if (!IsModel(survey, contact.model) || contact.other == CONDUCTOR || contact.other == contact.model)
    PetscFunctionReturn(PETSC_SUCCESS);
  for (ModelContact *known = contacts->at; known < contacts->at + contacts->count; known++) {
    if (known->model != contact.model || known->other != contact.other) continue;
    known->ratios[0] = fmin(known->ratios[0], contact.ratios[0]);
    known->ratios[1] = fmax(known->ratios[1], contact.ratios[1]);
    PetscFunctionReturn(PETSC_SUCCESS);
  }
  Append(contacts->at, contacts->count, contact);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The real part at the design; 0 for a conductor. */
static double Permittivity(const Survey *survey, PetscInt region)
{
  const PetscScalar index = RegionMedium(StructureDesign(survey->structure), region).index;

  return creal(index * index);
}

/* Several dielectrics beside a sector act like one between the least and the greatest of them. */
static PetscErrorCode AddSector(const Survey *survey, PetscInt count, const Sector sectors[], Sector own)
{
  double rest = 0, greatest = 0;

  PetscFunctionBegin;
  for (const Sector *other = sectors; other < sectors + count; other++) {
    if (other->region == CONDUCTOR || other->region == own.region) continue;
    rest += other->opening;
    greatest = fmax(greatest, Permittivity(survey, other->region));
  }
  if (rest == 0 || own.opening == 0) PetscFunctionReturn(PETSC_SUCCESS);
  const double spread = fmax(rest / own.opening, own.opening / rest);

  for (const Sector *other = sectors; other < sectors + count; other++) {
    const double permittivity = Permittivity(survey, other->region),
                 rise = permittivity > 0 ? greatest / permittivity : 1;

    PetscCall(Add(survey, (ModelContact){own.region, other->region, {-spread * rise, -1 / spread}}));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A cusp has a plasmon for every negative ratio, unless a dielectric fills it and lies on one of its sides. */
static PetscErrorCode AddCusp(const Survey *survey, PetscInt film, const PetscInt sides[2])
{
  PetscFunctionBegin;
  for (PetscInt i = 0; i < 2; i++) {
    PetscCall(Add(survey, (ModelContact){film, sides[i], {-INFINITY, 0}}));
    if (IsModel(survey, sides[1 - i]) || Permittivity(survey, sides[1 - i]) <= 0)
      PetscCall(Add(survey, (ModelContact){sides[i], film, {-INFINITY, 0}}));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddStretch(const Survey *survey, const Structure *structure, double from, double to)
{
  Owned(EdgesDestroy) Edges edges = {0};
  Sector sectors[MOST_SECTORS];

  PetscFunctionBegin;
  PetscCall(StructureEdgesAround(structure, 0, from, to, &edges));
  for (PetscInt face = 0; face < 2 * edges.count; face++)
    PetscCall(Add(
        survey,
        (ModelContact){FaceRegion(&edges, face), FaceRegion(&edges, face ^ 1), {-SMOOTH_SPREAD, -1 / SMOOTH_SPREAD}}));
  for (PetscInt end = 0; end < 2 * edges.count; end++) {
    const PetscInt count = LeadsVertex(&edges, end) ? EdgesSectors(&edges, end, sectors) : 0;

    for (PetscInt i = 0; i < count; i++) {
      const PetscInt sides[2] = {sectors[(i + count - 1) % count].region, sectors[(i + 1) % count].region};

      PetscCall(sectors[i].opening == 0 ? AddCusp(survey, sectors[i].region, sides)
                                        : AddSector(survey, count, sectors, sectors[i]));
    }
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ModelContactsCreate(const Problem *problem, const Structure *structure, ModelContacts *contacts)
{
  const Survey survey = {problem, structure, contacts};
  double seams[2][2];
  bool hasModel = false;

  PetscFunctionBegin;
  *contacts = (ModelContacts){0};
  for (PetscInt i = 0; i < structure->parts.count; i++) hasModel |= IsModel(&survey, i);
  if (!hasModel || structure->bare) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < StructureSeams(structure, seams); i++)
    PetscCall(AddStretch(&survey, structure, seams[i][0], seams[i][1]));
  for (PetscInt i = 0; i < TILINGS; i++) {
    const Structure *tiling = &structure->tilings[i];

    if (StructureHasTiling(structure, i))
      PetscCall(AddStretch(&survey, tiling, StructureStart(tiling), StructureStart(tiling) + tiling->period));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
