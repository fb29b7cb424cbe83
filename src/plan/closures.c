/* Meshes the straight lines round a cell. */
#include "closures.h"

/* The ceiling is meshed for this share of k plus the highest harmonic. Gauss rules integrate twice the degree that they
   interpolate, which would allow 1/2, and the highest harmonics are weak. Empirical. */
#define CEILING_SHARE 0.4
#define LEAST_SHARE 0.62   /* of the highest harmonic alone, so that the nodes tell it from the others */
#define LEAST_LID_NEPERS 4 /* that a lid's mesh aims for, however little reaches it; empirical */

/* The remote part of a wall is meshed for its half space's own k. These are empirical. */
#define REMOTE_START 0.5    /* wavelengths from the structure */
#define REMOTE_LENGTH 1.5   /* wavelengths, below which a separate mesh saves no nodes */
#define REMOTE_CONTRAST 1.2 /* the greatest wavenumber over that k, below which it saves none either */

static PetscErrorCode MeshUpright(const Plan *plan, const Discretisation *how, const Singularities *near, Edge edge,
                                  double from, double to, Mesh *mesh)
{
  edge.arc = ArcLine(CMPLX(0, from), CMPLX(0, to));
  edge.next[0] = 0;
  edge.next[1] = 1;
  return from < to ? how->scheme->meshEdges(how, PlanDesign(plan), near, &(Edges){1, &edge}, mesh) : PETSC_SUCCESS;
}

/* The x2 at which the remote part of a wall starts, or that of the ceiling if there is no such part. Away from the
   structure only the half space's own waves are left, and tails that are analytic up to the structure. */
static double RemoteFrom(const Plan *plan, PetscInt half)
{
  const Medium medium = plan->absorbers[half].design;
  const double lambda = 2 * M_PI / Modulus(medium.k), H = plan->absorbers[half].stretch.H;
  const double near = (half == ABOVE ? plan->structure.top : -plan->structure.bottom) + REMOTE_START * lambda;

  return Outward(half) *
         (H > near + REMOTE_LENGTH * lambda && plan->how.accuracy.k > REMOTE_CONTRAST * Modulus(medium.k) ? near : H);
}

/* The structure's nearest point counts as a singular point, so that the mesh resolves those tails. */
static PetscErrorCode MeshRemote(const Plan *plan, PetscInt half, Singularities *near, const Edges *section, Mesh *mesh)
{
  const double from = RemoteFrom(plan, half), to = PlanCeiling(plan, half);
  Discretisation how = plan->how;

  PetscFunctionBegin;
  how.accuracy.k = Modulus(plan->absorbers[half].design.k);
  PetscCall(SingularitiesAddSource(near, I * (half == ABOVE ? plan->structure.top : plan->structure.bottom)));
  PetscCall(MeshUpright(plan, &how, near, section->edges[half == ABOVE ? section->count - 1 : 0], fmin(from, to),
                        fmax(from, to), mesh));
  near->count--;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MeshWall(const Plan *plan, const Singularities *near, const Edges *section, Mesh *mesh)
{
  const double bottom = PlanHalves(plan) > 1 ? RemoteFrom(plan, BELOW) : -INFINITY, top = RemoteFrom(plan, ABOVE);
  Singularities all = {0};

  PetscFunctionBegin;
  *mesh = (Mesh){0};
  PetscCall(SingularitiesAddMoved(&all, near, -INFINITY, INFINITY, 0));
  for (PetscInt end = PlanHalves(plan) - 1; end < 2 * section->count - 1; end++)
    if (IsOpaque(PlanDesign(plan)->media[section->edges[end / 2].left]))
      Append(all.points, all.count, ((Singularity){.kind = SINGULAR_FOOT, .position = EndPoint(section, end)}));
  if (PlanHalves(plan) > 1) PetscCall(MeshRemote(plan, BELOW, &all, section, mesh));
  for (const Edge *edge = section->edges; edge < section->edges + section->count; edge++)
    PetscCall(MeshUpright(plan, &plan->how, &all, *edge, fmax(bottom, cimag(edge->arc.start)),
                          fmin(top, cimag(edge->arc.end)), mesh));
  PetscCall(MeshRemote(plan, ABOVE, &all, section, mesh));
  for (Panel *panel = mesh->panels; panel < mesh->panels + mesh->count; panel++) {
    panel->arc = ArcLine(cimag(panel->arc.start), cimag(panel->arc.end));
    panel->upright = true;
  }
  PetscCall(SingularitiesDestroy(&all));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MeshPMLWall(const Plan *plan, PetscInt half, Mesh *mesh)
{
  const PMLZone zone = AbsorberZone(&plan->absorbers[half]);
  Mesh rising = {0};

  PetscFunctionBegin;
  *mesh = (Mesh){0};
  PetscCall(plan->how.scheme->meshPML(&plan->how, &zone, &rising));
  for (PetscInt i = 0; i < rising.count; i++) {
    Panel panel = rising.panels[half == ABOVE ? i : rising.count - 1 - i];

    if (half == BELOW) panel.arc = ArcLine(-panel.arc.end, -panel.arc.start);
    panel.upright = true;
    panel.region = panel.beyond = PlanDesign(plan)->halves[half];
    panel.law = LAW_PORT;
    PetscCall(MeshAppend(mesh, panel));
  }
  PetscCall(MeshDestroy(&rising));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode MeshHorizontal(const Plan *plan, const Discretisation *how, const Singularities *near,
                                     PetscInt half, PetscInt law, double x2, double width, Mesh *mesh)
{
  const PetscInt region = PlanDesign(plan)->halves[half];
  Edge line = {
      .arc = ArcLine(CMPLX(0, x2), CMPLX(width, x2)), .left = region, .right = region, .law = law, .next = {0, 1}};

  PetscFunctionBegin;
  *mesh = (Mesh){0};
  PetscCall(how->scheme->meshEdges(how, PlanDesign(plan), near, &(Edges){1, &line}, mesh));
  for (PetscInt i = 0; i < mesh->count; i++) mesh->panels[i].arc = ArcMoved(&mesh->panels[i].arc, CMPLX(0, -x2));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The lid's accuracy is relaxed by the factor by which the PML damps its errors. */
PetscErrorCode MeshLid(const Plan *plan, PetscInt half, const Singularities *near, double width, Mesh *mesh)
{
  const PMLZone zone = AbsorberZone(&plan->absorbers[half]);
  Discretisation how = plan->how;

  how.accuracy.nepers = fmax(LEAST_LID_NEPERS, how.accuracy.nepers + log(zone.relevance(zone.context, 1)));
  return MeshHorizontal(plan, &how, near, half, plan->absorbers[half].neumannLid ? LAW_NEUMANN : LAW_DIRICHLET,
                        Outward(half) * (zone.stretch.H + zone.stretch.L), width, mesh);
}

/* Along the start of a PML, Gauss rules must integrate the field times every harmonic that gets there. */
PetscErrorCode MeshCeiling(const Plan *plan, PetscInt half, const Scheme *scheme, double width, Mesh *mesh)
{
  Discretisation how = plan->how;
  Mesh piece = {0};
  PetscInt count = 0;

  PetscFunctionBegin;
  how.scheme = scheme;
  if (how.accuracy.loose) how.accuracy.k = fmin(how.accuracy.k, Modulus(plan->absorbers[half].design.k));
  how.accuracy.k =
      fmax(fmax(how.accuracy.k, CEILING_SHARE * (how.accuracy.k + plan->harmonic)), LEAST_SHARE * plan->harmonic);
  do {
    count = PetscMax(count + 1, piece.count * count);
    PetscCall(MeshDestroy(&piece));
    PetscCall(MeshHorizontal(plan, &how, &(Singularities){0}, half, LAW_PORT, 0, width / count, &piece));
  } while (piece.count > 1);
  *mesh = (Mesh){0};
  for (PetscInt i = 0; i < count; i++) {
    piece.panels->arc = ArcLine(width * i / count, i + 1 == count ? width : width * (i + 1) / count);
    PetscCall(MeshAppend(mesh, *piece.panels));
  }
  PetscCall(MeshDestroy(&piece));
  PetscFunctionReturn(PETSC_SUCCESS);
}
