/* Goes through the columns edge by edge. Each face's two layers are integrated once, for all components, and its law
   then says which columns they go to: the equations of its region are D u - S du/dn = forcing, and du/dn follows from
   the flux as in physics/medium.h. */
#include "entries.h"
#include "apply.h"
#include "holes.h"
#include "tangent.h"
#include "tip.h"

/* Equations that follow each other, both as rows of the blocks and among the targets. */
typedef struct {
  PetscInt row, target, count;
} Run;

/* The equations of one region, among those asked for. */
typedef struct {
  PetscInt region;
  Indices nodes; /* the first targets are theirs, and the others are proxies */
  PetscInt count;
  Target *targets;
  struct {
    PetscInt count;
    Run *runs;
  } components[MOST_COMPONENTS];
} Equations;

typedef struct {
  Elements *elements;
  const Operators *operators;
  PetscInt proxyCount;
  const Target *proxies;
  Equations equations[2]; /* for the front of the edge in hand, and for its back */
  Receiver *receivers;
  Block room;       /* for the layers of any element, at every target */
  Block derivative; /* room for PanelDerivative() */
  Integrals integrals;
  Rule rule;
} Filling;

/* The two layers of one element, at the targets of its region. */
typedef struct {
  Indices nodes;               /* that have a column, counted within the element */
  PetscInt columns[GAUSS_MAX]; /* of each of those nodes */
  Block blocks[2];             /* without values where the law has no such trace */
  Block tangential;            /* T, if the components are coupled: see tangent.h */
  /* Then also the single layer of the highest Legendre polynomial, and each node's factor on it in the equations of
     B3. */
  Block highest;
  PetscScalar penalties[GAUSS_MAX];
} Layers;

static PetscErrorCode FillingDestroy(Filling **filling)
{
  PetscFunctionBegin;
  if (!*filling) PetscFunctionReturn(PETSC_SUCCESS);
  for (Equations *own = (*filling)->equations; own < (*filling)->equations + 2; own++)
    PetscCall(PetscFree3(own->nodes.at, own->targets, own->components->runs));
  PetscCall(PetscFree((*filling)->receivers));
  PetscCall(BlockDestroy(&(*filling)->room));
  PetscCall(BlockDestroy(&(*filling)->derivative));
  PetscCall(PetscFree(*filling));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode FillingCreate(Elements *elements, const Operators *operators, PetscInt proxyCount,
                                    const Target proxies[], Filling **created)
{
  const PetscInt most = operators->rows.count + proxyCount, components = elements->boundary->physics->components;
  const bool coupled = PhysicsCouples(elements->boundary->physics);

  PetscFunctionBegin;
  PetscCall(PetscNew(created));
  Filling *filling = *created;
  filling->elements = elements;
  filling->operators = operators;
  filling->proxyCount = proxyCount;
  filling->proxies = proxies;
  filling->integrals.quadrature = &elements->boundary->quadrature;
  for (Equations *own = filling->equations; own < filling->equations + 2; own++) {
    own->region = CONDUCTOR;
    PetscCall(PetscMalloc3(most, &own->nodes.at, most, &own->targets, components * most, &own->components->runs));
    for (PetscInt component = 1; component < components; component++)
      own->components[component].runs = own->components->runs + component * most;
  }
  PetscCall(PetscMalloc1(most, &filling->receivers));
  PetscCall(BlockCreate(most, (coupled ? 3 : 2) * (GAUSS_MAX + 1), &filling->room));
  if (coupled) PetscCall(BlockCreate(GAUSS_MAX + 2, GAUSS_MAX, &filling->derivative));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* It is at the last target. */
static void AddEquation(Equations *equations, PetscInt component, PetscInt row)
{
  PetscInt *count = &equations->components[component].count;
  Run *next = equations->components[component].runs + *count;

  if (*count && next[-1].row + next[-1].count == row && next[-1].target + next[-1].count == equations->count - 1)
    next[-1].count++;
  else {
    *next = (Run){row, equations->count - 1, 1};
    ++*count;
  }
}

static void SelectRegion(const Filling *filling, PetscInt region, Equations *equations)
{
  const Boundary *boundary = filling->elements->boundary;
  const Indices rows = filling->operators->rows;
  const PetscInt components = boundary->physics->components;

  if (equations->region == region) return;
  equations->region = region;
  equations->count = 0;
  for (PetscInt component = 0; component < components; component++) equations->components[component].count = 0;
  for (PetscInt i = 0; i < rows.count; i++) {
    if (boundary->nodes[rows.at[i]].target.region != region) continue;
    const PetscInt node = NodeOfRow(boundary, rows.at[i]);

    if (!equations->count || equations->nodes.at[equations->count - 1] != node) {
      equations->nodes.at[equations->count] = node;
      equations->targets[equations->count++] = boundary->targets[node];
    }
    AddEquation(equations, ComponentOfRow(boundary, rows.at[i]), i);
  }
  equations->nodes.count = equations->count;
  for (PetscInt i = 0; i < filling->proxyCount; i++) {
    if (filling->proxies[i].region != region) continue;
    equations->targets[equations->count++] = filling->proxies[i];
    for (PetscInt component = 0; component < components; component++)
      AddEquation(equations, component, rows.count + RowOf(boundary, i, component));
  }
}

/* Copies the entries of the near targets, and lists the others. Returns their number. */
static PetscInt CopyNear(Filling *filling, const Equations *equations, const Element *element, const Layers *layers)
{
  const Point start = PanelPoint(element->panel, element->panel->arc.start);
  PetscInt far = 0, place = 0;

  for (PetscInt i = 0; i < equations->count; i++) {
    const PetscInt node = i < equations->nodes.count ? equations->nodes.at[i] : PETSC_MAX_INT;

    while (place < element->near.count && element->near.at[place] < node) place++;
    if (place == element->near.count || element->near.at[place] != node) {
      filling->receivers[far++] = (Receiver){i, TargetFrom(equations->targets[i], start)};
      continue;
    }
    for (PetscInt trace = TRACE_FLUX; trace <= TRACE_VALUE; trace++)
      for (PetscInt j = 0; j < layers->blocks[trace].columns; j++)
        At(layers->blocks[trace], i, j) = At(element->layers[trace], place, layers->nodes.at[j]);
  }
  return far;
}

/* A tip's far rule takes all of its nodes at once, as each one's function holds some of every power. */
static PetscErrorCode ApplyTipRule(Filling *filling, const Element *element, PetscInt far, const Layers *layers)
{
  const Panel *panel = element->panel;
  Integrals *integrals = &filling->integrals;
  GaussCache *cache = integrals->quadrature->gauss;
  Owned(BlockDestroy) Block extended = {0};
  PetscInt all[GAUSS_MAX];
  TipBasis basis;

  PetscFunctionBegin;
  for (PetscInt j = 0; j < panel->order; j++) all[j] = j;
  RuleOnPanel(integrals, element->samples, element->moments, (Indices){panel->order, all}, &filling->rule);
  PetscCall(BlockCreate(filling->receivers[far - 1].row + 1, 2 * ExtendedSize(panel), &extended));
  for (PetscInt trace = TRACE_FLUX; trace <= TRACE_VALUE; trace++) {
    TipMoments(panel, GaussGet(cache, filling->rule.size), 1, trace, GAUSS_MAX, filling->rule.basis[trace][0]);
    if (layers->blocks[trace].values) integrals->layers[trace] = BlockShare(extended, trace, 2);
  }
  RuleApply(integrals, &filling->rule, far, filling->receivers);
  for (PetscInt trace = TRACE_FLUX; trace <= TRACE_VALUE; trace++) {
    if (!layers->blocks[trace].values) continue;
    TipBasisSet(cache, panel, trace, &basis);
    TipFold(&basis, integrals->layers[trace]);
    for (PetscInt j = 0; j < layers->nodes.count; j++)
      BlockAdd(1, BlockColumns(integrals->layers[trace], layers->nodes.at[j], 1),
               BlockPart(layers->blocks[trace], 0, extended.rows, j, 1));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Integrate(Filling *filling, const Equations *equations, Element *element, Layers *layers)
{
  const Panel *panel = element->panel;
  Integrals *integrals = &filling->integrals;
  PetscScalar *room = filling->room.values;

  PetscFunctionBegin;
  for (PetscInt trace = TRACE_FLUX; trace <= TRACE_VALUE;
       trace++, room += equations->count * (layers->nodes.count + 2)) {
    const bool wanted = PhysicsNeedsLayer(filling->elements->boundary->physics, panel->law, panel->face, trace);

    integrals->layers[trace] = layers->blocks[trace] =
        wanted ? BlockOfArray(room, equations->count, layers->nodes.count) : (Block){0};
    BlockZero(layers->blocks[trace]);
  }
  if (!ElementHasFarRule(element))
    PetscFunctionReturn(ElementLayers(filling->elements, element, equations->nodes, equations->count,
                                      equations->targets, layers->blocks));
  PetscCall(ElementPrepare(filling->elements, element));
  const PetscInt far = CopyNear(filling, equations, element, layers);
  if (!far || element->samples < 0) PetscFunctionReturn(PETSC_SUCCESS);
  integrals->panel = panel;
  integrals->k = PanelWavenumber(integrals->quadrature, panel);
  if (panel->exponentCount) PetscFunctionReturn(ApplyTipRule(filling, element, far, layers));
  RuleOnPanel(integrals, element->samples, element->moments, layers->nodes, &filling->rule);
  RuleApply(integrals, &filling->rule, far, filling->receivers);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The single layer has two spare columns behind it, for the kernels from the panel's ends. */
static PetscErrorCode Differentiate(const Filling *filling, const Equations *equations, const Panel *panel,
                                    Layers *layers)
{
  const Quadrature *quadrature = filling->integrals.quadrature;
  const Block all = BlockOfArray(filling->room.values, equations->count, 3 * panel->order + 2);
  const Block matrix = BlockPart(filling->derivative, 0, panel->order + 2, 0, panel->order);

  PetscFunctionBegin;
  layers->tangential = BlockColumns(all, 2 * panel->order + 2, panel->order);
  BlockZero(BlockColumns(all, panel->order, 2));
  AddEndKernels(quadrature, panel, 0, equations->targets, BlockColumns(all, panel->order, 2));
  PanelDerivative(quadrature, panel, matrix);
  PetscCall(BlockMultiply(1, BlockColumns(all, 0, panel->order + 2), matrix, 0, layers->tangential));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* See PhysicsPenalty(). At the nodes, the highest Legendre polynomial is in proportion to the barycentric weights over
   the quadrature's. A tip has no such polynomial, and is too short to guide a wave. */
static PetscErrorCode Penalise(const Filling *filling, const Equations *equations, const Panel *panel, Layers *layers)
{
  const Physics *physics = filling->elements->boundary->physics;
  const GaussRule *rule = GaussGet(filling->integrals.quadrature->gauss, panel->order);
  const PetscScalar factor = panel->law == LAW_INTERFACE ? PhysicsPenalty(physics, panel->region, panel->beyond) : 0;
  const Block polynomial = BlockPart(filling->derivative, 0, panel->order, 0, 1);
  double square = 0;

  PetscFunctionBegin;
  if (factor == 0 || panel->exponentCount) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt j = 0; j < rule->size; j++) {
    polynomial.values[j] = rule->barycentric[j] / rule->weights[j];
    square += Square(rule->barycentric[j]) / rule->weights[j];
  }
  for (PetscInt j = 0; j < rule->size; j++)
    layers->penalties[j] =
        factor * panel->order * rule->barycentric[j] / (square * physics->media[panel->region].weights[FIELD_B3]);
  layers->highest = BlockOfArray(&At(layers->tangential, 0, panel->order), equations->count, 1);
  PetscCall(BlockMultiply(1, layers->blocks[TRACE_FLUX], polynomial, 0, layers->highest));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds a multiple of one column of a layer to the equations of one component. */
VECTORISED static void AddToColumn(const Equations *equations, PetscInt component, PetscScalar factor,
                                   const PetscScalar layer[], PetscScalar column[])
{
  const Run *runs = equations->components[component].runs;

  for (const Run *run = runs; run < runs + equations->components[component].count; run++)
#pragma omp simd
    for (PetscInt i = 0; i < run->count; i++) column[run->row + i] += factor * layer[run->target + i];
}

/* Adds one face's part to the columns of the edge's first or second unknowns, which have the rows of `holder`. */
static void AddUnknowns(const Filling *filling, const Panel *panel, const Layers *layers, const Element *holder)
{
  const Boundary *boundary = filling->elements->boundary;
  const Operators *operators = filling->operators;
  const Equations *equations = &filling->equations[panel->face];
  const Medium medium = boundary->physics->media[panel->region];
  const PetscInt end = IndicesFind(operators->columns, ElementEndRow(filling->elements, holder));

  for (PetscInt j = IndicesFind(operators->columns, ElementFirstRow(filling->elements, holder)); j < end; j++) {
    const PetscInt row = operators->columns.at[j], component = ComponentOfRow(boundary, row);
    const PetscInt column = layers->columns[NodeOfRow(boundary, row) - holder->first];
    const EdgeLaw *law = &boundary->physics->laws[panel->law][component];
    const PetscScalar flux = LawWeight(law, panel->face, TRACE_FLUX, holder->panel->face, boundary->nodes[row].speed),
                      value = LawWeight(law, panel->face, TRACE_VALUE, holder->panel->face, boundary->nodes[row].speed);
    PetscScalar *to = &At(operators->unknowns, 0, j);

    if (flux != 0 && layers->blocks[TRACE_FLUX].values)
      AddToColumn(equations, component, -flux / medium.weights[component], &At(layers->blocks[TRACE_FLUX], 0, column),
                  to);
    if (value != 0 && layers->blocks[TRACE_VALUE].values)
      AddToColumn(equations, component, value, &At(layers->blocks[TRACE_VALUE], 0, column), to);
    if (value != 0 && layers->tangential.values)
      AddToColumn(equations, 1 - component,
                  value * MediumCoupling(medium, 1 - component) / medium.weights[1 - component],
                  &At(layers->tangential, 0, column), to);
    if (value != 0 && component == FIELD_B3 && layers->highest.values)
      AddToColumn(equations, component, value * layers->penalties[column], layers->highest.values, to);
    if (law->isPort && layers->blocks[TRACE_FLUX].values)
      AddToColumn(equations, component, 1 / medium.weights[component], &At(layers->blocks[TRACE_FLUX], 0, column),
                  &At(operators->fluxes, 0, j));
  }
}

/* Those that have an unknown among the columns. An element without a far rule is always integrated whole, and so is one
   whose density is to be differentiated. */
static void ChooseNodes(const Filling *filling, Element *const faces[2], Layers *layers)
{
  const Indices columns = filling->operators->columns;
  const bool whole =
      !ElementHasFarRule(faces[FACE_FRONT]) || !ElementHasFarRule(faces[FACE_BACK]) || filling->derivative.values;
  bool wanted[GAUSS_MAX] = {false};

  for (PetscInt face = FACE_FRONT; face <= FACE_BACK; face++)
    for (PetscInt j = IndicesFind(columns, ElementFirstRow(filling->elements, faces[face]));
         j < columns.count && columns.at[j] < ElementEndRow(filling->elements, faces[face]); j++)
      wanted[NodeOfRow(filling->elements->boundary, columns.at[j]) - faces[face]->first] = true;
  for (PetscInt node = 0; node < faces[FACE_FRONT]->panel->order; node++)
    if (wanted[node] || whole) layers->nodes.at[layers->columns[node] = layers->nodes.count++] = node;
}

static PetscErrorCode AddEdge(Filling *filling, Element *front)
{
  Element *const faces[2] = {front, &filling->elements->all[front->partner]};
  const PetscInt count = faces[FACE_BACK] == front ? 1 : 2;
  PetscInt nodes[GAUSS_MAX];
  Layers layers = {.nodes.at = nodes};

  PetscFunctionBegin;
  ChooseNodes(filling, faces, &layers);
  for (PetscInt face = 0; face < count; face++) {
    SelectRegion(filling, faces[face]->panel->region, &filling->equations[face]);
    if (!filling->equations[face].count) continue;
    PetscCall(Integrate(filling, &filling->equations[face], faces[face], &layers));
    layers.tangential = layers.highest = (Block){0};
    if (filling->derivative.values && layers.blocks[TRACE_VALUE].values) {
      PetscCall(Differentiate(filling, &filling->equations[face], faces[face]->panel, &layers));
      PetscCall(Penalise(filling, &filling->equations[face], faces[face]->panel, &layers));
    }
    for (PetscInt unknown = 0; unknown < count; unknown++)
      AddUnknowns(filling, faces[face]->panel, &layers, faces[unknown]);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static bool HasColumns(const Elements *elements, const Element *element, Indices columns)
{
  return IndicesFind(columns, ElementFirstRow(elements, element)) <
         IndicesFind(columns, ElementEndRow(elements, element));
}

PetscErrorCode EntriesAdd(Elements *elements, const Operators *operators, PetscInt proxyCount, const Target proxies[])
{
  const Indices columns = operators->columns;
  Owned(FillingDestroy) Filling *filling = NULL;

  PetscFunctionBegin;
  PetscCall(FillingCreate(elements, operators, proxyCount, proxies, &filling));
  for (PetscInt j = 0; j < columns.count; j++) {
    Element *element = ElementOfRow(elements, columns.at[j]), *partner = &elements->all[element->partner];

    if (element->border == BORDER_NULL)
      HolesAssemble(elements->boundary, columns.at[j], operators->rows, BlockColumns(operators->unknowns, j, 1));
    else if (j && element == ElementOfRow(elements, columns.at[j - 1])) continue;
    else if (element->panel->face == FACE_FRONT) PetscCall(AddEdge(filling, element));
    else if (!HasColumns(elements, partner, columns)) PetscCall(AddEdge(filling, partner));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}
