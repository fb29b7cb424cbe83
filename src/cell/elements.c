/* Chooses each panel's far rule, and integrates it accurately at the nodes that are too near for that. */
#include "elements.h"

#define WIDEST 7         /* the Bernstein radius from which a far rule is to hold, where some rule can. Empirical */
#define FEWEST_SAMPLES 4 /* of an interpolating far rule */
#define FAINTEST 38      /* Im k times the distance at which a kernel is below rounding */

static void Enclose(Element *element)
{
  const Panel *panel = element->panel;
  const Point centre = PanelPoint(panel, (panel->arc.start + panel->arc.end) / 2);

  element->centre = CMPLX(centre.x1, creal(centre.x2));
  element->radius = Modulus(panel->arc.end - panel->arc.start) / 2 + 2 * ArcBulge(&panel->arc, 1);
}

/* Takes the panel's own nodes as its far rule if they serve at some distance, and otherwise the fewest samples that
   serve from the radius WIDEST. In a lossy medium the reach ends where the kernel has decayed, if that is nearer. */
static void ChooseRule(const Quadrature *quadrature, Element *element)
{
  const Panel *panel = element->panel;
  const double dead = element->radius + FAINTEST / fmax(cimag(PanelWavenumber(quadrature, panel)), DBL_MIN);
  double radius = PanelRadius(quadrature, panel, 0);

  for (PetscInt samples = FEWEST_SAMPLES; samples <= GAUSS_MAX && (element->samples ? radius > WIDEST : isinf(radius));
       samples++)
    radius = PanelRadius(quadrature, panel, element->samples = samples);
  if (isfinite(radius))
    element->reach =
        Modulus(panel->arc.end - panel->arc.start) * (radius + 1 / radius) / 4 + 2 * ArcBulge(&panel->arc, radius);
  if (dead >= element->reach) return;
  element->reach = dead;
  element->samples = -1;
}

/* An interface's two faces have their unknowns in common, so either both have a far rule or neither has. */
static void ChooseRules(Elements *elements)
{
  for (Element *element = elements->all; element < elements->all + elements->count; element++)
    if (element->border >= BORDER_FLOOR && element->border < BORDER_NULL && !element->panel->keptWhole)
      ChooseRule(&elements->boundary->quadrature, element);
  for (Element *element = elements->all; element < elements->all + elements->count; element++)
    if (!IsBetweenCeilings(&elements->boundary->outline, element->centre,
                           fmax(element->reach, elements->all[element->partner].reach)))
      element->reach = INFINITY;
}

PetscErrorCode ElementsCreate(const Boundary *boundary, bool compressed, Elements *elements)
{
  const Mesh *borders = boundary->outline.borders;
  PetscInt count = 0, node = 0;

  PetscFunctionBegin;
  *elements = (Elements){.boundary = boundary};
  for (PetscInt border = 0; border < BORDER_COUNT; border++) count += borders[border].count;
  PetscCall(PetscMalloc2(count, &elements->all, boundary->size, &elements->ofNode));
  for (PetscInt border = 0; border < BORDER_COUNT; border++)
    for (const Panel *panel = borders[border].panels; panel < borders[border].panels + borders[border].count; panel++) {
      const PetscInt own = elements->count++,
                     across = borders[border].count * ((border == BORDER_FRONT) - (border == BORDER_BACK));

      elements->all[own] =
          (Element){.panel = panel, .border = border, .first = node, .partner = own + across, .reach = INFINITY};
      Enclose(&elements->all[own]);
      for (PetscInt i = 0; i < panel->order; i++) elements->ofNode[node++] = own;
    }
  if (compressed) ChooseRules(elements);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ElementsDestroy(Elements *elements)
{
  PetscFunctionBegin;
  for (Element *element = elements->all; element < elements->all + elements->count; element++) {
    PetscCall(PetscFree(element->moments));
    PetscCall(PetscFree(element->near.at));
    for (PetscInt layer = 0; layer < 2; layer++) PetscCall(BlockDestroy(&element->layers[layer]));
  }
  PetscCall(PetscFree2(elements->all, elements->ofNode));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ElementLayers(const Elements *elements, const Element *element, Indices nodes, PetscInt count,
                             const Target targets[], const Block layers[2])
{
  const PetscInt place = IndicesFind(nodes, element->first), order = element->panel->order;
  const bool among = place < nodes.count && nodes.at[place] < element->first + order;
  const PetscInt own = among ? place - (nodes.at[place] - element->first) : -GAUSS_MAX;

  PetscFunctionBegin;

  PetscCall(MeshLayers(&elements->boundary->quadrature, &(Mesh){1, (Panel *)element->panel}, count, targets, own,
                       layers[0], layers[1]));
  for (PetscInt j = PetscMax(0, -own); j < order && own + j < nodes.count && layers[1].values; j++)
    At(layers[1], own + j, j) += 0.5;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FindNear(const Elements *elements, Element *element)
{
  PetscFunctionBegin;
  for (const Element *other = elements->all; other < elements->all + elements->count; other++) {
    const PetscScalar apart = other->centre - element->centre;

    if (Square(creal(apart)) + Square(cimag(apart)) > Square(element->reach + other->radius)) continue;
    if (other->panel->region != element->panel->region || !PanelIsReal(other->panel)) continue;
    for (PetscInt node = other->first; node < other->first + other->panel->order; node++)
      if (other == element || DistanceToTarget(element->centre, elements->boundary->targets[node]) < element->reach)
        Append(element->near.at, element->near.count, node);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ElementPrepare(const Elements *elements, Element *element)
{
  const Boundary *boundary = elements->boundary;
  const PetscInt order = element->panel->order;
  Owned(FreeArray) Target *targets = NULL;

  PetscFunctionBegin;
  if (element->near.count) PetscFunctionReturn(PETSC_SUCCESS);
  if (element->samples > 0) {
    PetscCall(PetscMalloc1(2 * element->samples * order, &element->moments));
    PanelMoments(boundary->quadrature.gauss, element->panel, element->samples, 2, element->moments);
  }
  PetscCall(FindNear(elements, element));
  for (PetscInt trace = TRACE_FLUX; trace <= TRACE_VALUE; trace++)
    if (PhysicsNeedsLayer(boundary->physics, element->panel->law, element->panel->face, trace))
      PetscCall(BlockCreate(element->near.count, order, &element->layers[trace]));
  PetscCall(PetscMalloc1(element->near.count, &targets));
  for (PetscInt i = 0; i < element->near.count; i++) targets[i] = boundary->targets[element->near.at[i]];
  PetscCall(ElementLayers(elements, element, element->near, element->near.count, targets, element->layers));
  PetscFunctionReturn(PETSC_SUCCESS);
}
