/* Describes the conventions and the parameters. */
#include "describe_problem.h"
#include "geometry/shapes_sampled.h"
#include "geometry/shapes_smooth.h"
#include "read/units.h"

static const char *const conventions[][2] = {
    {"time", "exp(-i omega t)"},
    {"wavenumber", "k = 2 pi index / wavelength; lengths are in the unit of the input"},
    {"polarization", "u is the electric field along the grooves in te (s, soft), and the magnetic one in tm (p, hard)"},
    {"source", "(i/4) H0(k |x - x*|)"},
    {"plane_wave", "exp(ik (x1 cos theta - x2 sin theta)), theta in radians"},
    {"field", "the total field; NaN (null in JSON) in the conductor; at a source its real part is infinite"},
    {"orders", "R_j exp(i (k cos theta + 2 pi j/T) x1 + i beta_j x2) on the surface without its defect"},
    {"transmitted_orders", "T_j exp(i alpha_j x1 - i gamma_j x2) in the substrate, whichever side the wave comes from"},
    {"maxwell", "with an azimuth, an axial index, a Jones vector or both polarizations, e3 and b3 = Z0 H3 stand for u, "
                "times exp(i k3 x3); each order has the parts s and p, of unit |E|"},
    {"polarimetry", "the outgoing part's letter comes first; tan psi = |pp/ss| and delta = -arg(pp/ss), in degrees"},
    {"index", "n + ik; loss is a positive k"},
    {"modes", "amplitudes refer to mode_planes; attenuation is of the power, per unit of length"},
    {"far_field", "u_outgoing ~ F exp(ikr)/sqrt(r), with angles in radians from the +x1 axis"},
    {"power", "a source in free space emits 1/4; a plane wave carries k across a unit of length"}};

PetscErrorCode DescribeHeading(const char *format, Record **root)
{
  Record *group;

  PetscFunctionBegin;
  PetscCall(RecordAdd(NULL, NULL, RECORD_GROUP, root));
  PetscCall(RecordText(*root, "format", format));
  PetscCall(RecordNumber(*root, "format_version", RECORD_INTEGER, FORMAT_VERSION));
  PetscCall(RecordText(*root, "periscat_version", PERISCAT_VERSION));
  PetscCall(RecordAdd(*root, "conventions", RECORD_GROUP, &group));
  for (PetscInt i = 0; i < LENGTH(conventions); i++) PetscCall(RecordText(group, conventions[i][0], conventions[i][1]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DescribePoints(RealList points, Record *table)
{
  double *column;

  PetscFunctionBegin;
  for (PetscInt axis = 0; axis < 2; axis++) {
    PetscCall(RecordColumn(table, axis ? "x2" : "x1", RECORD_REAL, PointCount(points), NULL, &column));
    for (PetscInt i = 0; i < PointCount(points); i++) column[i] = points.values[2 * i + axis];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode AddList(Record *parent, const char *name, RealList list)
{
  return list.count ? RecordColumn(parent, name, RECORD_REAL, list.count, list.values, NULL) : PETSC_SUCCESS;
}

/* Records only the settings that were given, so that a sweep begun by an earlier release has the same parameters. */
static PetscErrorCode DescribeScan(const Scan *scan, PeriUnit unit, Record *group)
{
  double factors[2];

  PetscFunctionBegin;
  UnitFactors(scan->units, UnitLength(unit), factors);
  if (scan->columns[0])
    PetscCall(
        RecordColumn(group, "columns", RECORD_INTEGER, 2, (const double[]){scan->columns[0], scan->columns[1]}, NULL));
  if (factors[0] != 1 || factors[1] != 1) PetscCall(RecordColumn(group, "unit_factors", RECORD_REAL, 2, factors, NULL));
  if (!isnan(scan->scale[0])) PetscCall(RecordColumn(group, "scale", RECORD_REAL, 2, scan->scale, NULL));
  if (!isnan(scan->crop[0])) PetscCall(RecordColumn(group, "crop", RECORD_REAL, 2, scan->crop, NULL));
  if (scan->periods > 1) PetscCall(RecordNumber(group, "periods", RECORD_INTEGER, scan->periods));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescribeSamples(PeriProfile profile, PeriUnit unit, Record *group)
{
  PetscFunctionBegin;
  if ((profile->shape == &ShapeFile || profile->shape == &ShapeOutlineFile) && profile->path)
    PetscCall(RecordText(group, "file", profile->path));
  PetscCall(RecordText(group, "interpolation", InterpolationNames[profile->interpolation]));
  PetscCall(RecordNumber(group, "smooth", RECORD_REAL, profile->smoothing));
  PetscCall(AddList(group, "vertices", profile->points));
  PetscCall(AddList(group, "outline_starts", profile->starts));
  PetscCall(AddList(group, "bends", profile->bends));
  PetscCall(DescribeScan(&profile->scan, unit, group));
  if (!profile->smoothed.terms) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(RecordNumber(group, "smoothed_deviation", RECORD_REAL, profile->smoothed.deviation));
  PetscCall(RecordNumber(group, "smoothed_terms", RECORD_INTEGER, profile->smoothed.terms));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A table's columns are recorded as they are used, in the unit of the options. */
static PetscErrorCode DescribeCopies(const Copies *copies, PeriUnit unit, Record *group)
{
  const BodyTable *table = &copies->table;
  Record *rows;
  double *column;

  PetscFunctionBegin;
  if (copies->count > 1) PetscCall(RecordNumber(group, "repeat", RECORD_INTEGER, copies->count));
  if (copies->count > 1) PetscCall(RecordColumn(group, "step", RECORD_REAL, 2, &copies->step, NULL));
  if (!copies->path) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(RecordText(group, "table", copies->path));
  PetscCall(RecordAdd(group, "rows", RECORD_TABLE, &rows));
  for (PetscInt i = 0; i < table->width; i++) {
    PetscCall(RecordColumn(rows, BodyColumnNames[table->columns[i]], RECORD_REAL, BodyTableRows(table), NULL, &column));
    for (PetscInt row = 0; row < BodyTableRows(table); row++)
      column[row] = BodyTableFactor(table, i, UnitLength(unit)) * table->numbers.values[row * table->width + i];
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescribeProfile(PeriProfile profile, PeriUnit unit, const char *name, Record *parent)
{
  const Shape *shape = profile->shape;
  Record *group;

  PetscFunctionBegin;
  PetscCall(RecordAdd(parent, name, RECORD_GROUP, &group));
  PetscCall(RecordText(group, "type", ((PetscObject)profile)->type_name));
  if (!shape || !shape->draw) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscInt i = 0; i < SHAPE_PARAMETERS && shape->parameters[i].name; i++)
    if (!isnan(profile->parameters[i]))
      PetscCall(RecordNumber(group, shape->parameters[i].name, RECORD_REAL, profile->parameters[i]));
  if (shape == &ShapeFourier) {
    PetscCall(AddList(group, "cos", profile->cosines));
    PetscCall(AddList(group, "sin", profile->sines));
  }
  if (shape->origin && (shape->extent == EXTENT_OWN || shape->extent == EXTENT_CLOSED))
    PetscCall(DescribeSamples(profile, unit, group));
  PetscCall(
      RecordColumn(group, profile->role == ROLE_BODY ? "center" : "shift", RECORD_REAL, 2, &profile->shift, NULL));
  if (profile->role != ROLE_BODY) PetscCall(RecordText(group, "close", ClosureNames[profile->closure]));
  if (!isnan(profile->rounding)) PetscCall(RecordNumber(group, "rounding", RECORD_REAL, profile->rounding));
  PetscCall(DescribeCopies(&profile->copies, unit, group));
  if (!isnan(profile->span[0])) PetscCall(RecordColumn(group, "span", RECORD_REAL, 2, profile->span, NULL));
  if (!isnan(profile->period)) PetscCall(RecordNumber(group, "period", RECORD_REAL, profile->period));
  if (profile->count) PetscCall(RecordNumber(group, "count", RECORD_INTEGER, profile->count));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A file's digest tells whether a sweep that is resumed has the same data. */
static PetscErrorCode DescribeMaterial(const Material *material, const char *name, Record *group)
{
  char key[32], digest[24];

  PetscFunctionBegin;
  PetscCall(RecordText(group, name, MaterialText(material)));
  if (!MaterialIsFile(material)) PetscFunctionReturn(PETSC_SUCCESS);
  snprintf(key, sizeof key, "%s_digest", name);
  snprintf(digest, sizeof digest, "%016llx", DispersionDigest(&material->dispersion));
  PetscCall(RecordText(group, key, digest));
  snprintf(key, sizeof key, "%s_columns", name);
  if (material->columns) PetscCall(RecordText(group, key, material->columns));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Each is named as its option is. */
static PetscErrorCode DescribeSheets(const StatedSide *stated, Record *parent)
{
  char name[48];

  PetscFunctionBegin;
  for (PetscInt i = 0; i < StatedProfileCount(stated); i++) {
    const StatedSheet *sheet = StatedSheetAt(stated, i);
    const char *stem = Prefix(StatedProfile(stated, i)) + strlen(Prefix(stated->owner));

    snprintf(name, sizeof name, "%ssheet", stem);
    if (sheet->material.text) PetscCall(RecordText(parent, name, sheet->material.text));
    snprintf(name, sizeof name, "%ssheet_span", stem);
    if (sheet->hasSpan) PetscCall(RecordColumn(parent, name, RECORD_REAL, 2, sheet->span, NULL));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescribeCoatings(const StatedSide *stated, Record *parent)
{
  Record *group;
  char name[32];

  PetscFunctionBegin;
  if (stated->coatingRepeat > 1)
    PetscCall(RecordNumber(parent, "coating_repeat", RECORD_INTEGER, stated->coatingRepeat));
  if (stated->coatingCount) PetscCall(RecordText(parent, "coating_growth", GrowthNames[stated->growth]));
  for (PetscInt i = 0; i < stated->coatingCount; i++) {
    snprintf(name, sizeof name, "coating%d", (int)i + 1);
    PetscCall(RecordAdd(parent, name, RECORD_GROUP, &group));
    PetscCall(DescribeMaterial(&stated->coatings[i].material, "material", group));
    PetscCall(RecordNumber(group, "thickness", RECORD_REAL, stated->coatings[i].thickness));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Records one side's profiles, layers, bodies and coatings. Like DescribeScan(), it leaves out what was not given. */
static PetscErrorCode DescribeArrangement(const Problem *problem, PeriSide side, Record *parent)
{
  const StatedSide *stated = ProblemSide(problem, side);
  const PeriUnit unit = problem->unit;
  Record *group;
  char name[32];

  PetscFunctionBegin;
  PetscCall(DescribeProfile(stated->surface, unit, "surface", parent));
  PetscCall(DescribeProfile(stated->defect, unit, "defect", parent));
  PetscCall(DescribeSheets(stated, parent));
  if (side == PERI_LEFT && problem->substrate.text)
    PetscCall(DescribeMaterial(&problem->substrate, "substrate", parent));
  if (stated->layerRepeat > 1) PetscCall(RecordNumber(parent, "layer_repeat", RECORD_INTEGER, stated->layerRepeat));
  for (PetscInt i = 0; i < stated->layerCount; i++) {
    const StatedLayer *layer = &stated->layers[i];

    snprintf(name, sizeof name, "layer%d", (int)i + 1);
    PetscCall(DescribeProfile(layer->bottom, unit, name, parent));
    group = RecordLast(parent);
    PetscCall(DescribeMaterial(&layer->material, "material", group));
    PetscCall(RecordNumber(group, "thickness", RECORD_REAL, layer->thickness));
    if (layer->incoherent) PetscCall(RecordNumber(group, "incoherent", RECORD_FLAG, true));
    PetscCall(DescribeProfile(layer->defect, unit, "defect", group));
  }
  for (PetscInt i = 0; i < stated->bodyCount; i++) {
    const StatedBody *body = &stated->bodies[i];

    snprintf(name, sizeof name, "body%d", (int)i + 1);
    PetscCall(DescribeProfile(body->outline, unit, name, parent));
    group = RecordLast(parent);
    PetscCall(DescribeMaterial(&body->material, "material", group));
    PetscCall(RecordNumber(group, "periodic", RECORD_FLAG, body->periodic));
    PetscCall(AddList(group, "missing", body->missing));
  }
  PetscCall(DescribeCoatings(stated, parent));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescribeMethod(Settings settings, Record *group)
{
  const Problem *problem = settings.problem;
  const char *const names[] = {"tol", "memory_limit", "pml_S", "pml_L", "pml_H", "cell_wall"};
  const double values[] = {problem->tolerance, problem->memoryLimit, problem->pml.S,
                           problem->pml.L,     problem->pml.H,       problem->wall};

  PetscFunctionBegin;
  for (PetscInt i = 0; i < LENGTH(names); i++)
    if (!isnan(values[i])) PetscCall(RecordNumber(group, names[i], RECORD_REAL, values[i]));
  PetscCall(RecordNumber(group, "pml_m", RECORD_INTEGER, problem->pml.m));
  PetscCall(RecordText(group, "pml_bc", LidNames[problem->lid]));
  PetscCall(RecordText(group, "reference_closure", problem->pmlReference ? "pml" : "rayleigh"));
  PetscCall(RecordText(group, "cell_type", CellTypeNames[problem->cellType]));
  if (problem->cellType == PERI_CELL_ALPERT) {
    PetscCall(RecordNumber(group, "cell_points", RECORD_INTEGER, problem->points));
    PetscCall(RecordNumber(group, "cell_grading", RECORD_INTEGER, problem->grading));
    PetscCall(RecordNumber(group, "cell_order", RECORD_INTEGER, problem->alpertOrder));
  }
  PetscCall(RecordText(group, "march_type", settings.marchType));
  if (settings.marchSteps != PETSC_DECIDE)
    PetscCall(RecordNumber(group, "march_steps", RECORD_INTEGER, settings.marchSteps));
  PetscCall(RecordNumber(group, "verify", RECORD_FLAG, problem->verify));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescribeIncidents(const Problem *problem, Record *group)
{
  double *numbers;

  PetscFunctionBegin;
  PetscCall(AddList(group, "source", problem->sources));
  PetscCall(AddList(group, "theta", problem->thetas));
  PetscCall(AddList(group, "azimuth", problem->azimuths));
  if (!isnan(problem->littrow)) PetscCall(RecordNumber(group, "littrow", RECORD_INTEGER, problem->littrow));
  if (!isnan(problem->axialIndex)) PetscCall(RecordNumber(group, "axial_index", RECORD_REAL, problem->axialIndex));
  if (HasJones(problem)) PetscCall(RecordColumn(group, "jones", RECORD_REAL, 4, problem->jones, NULL));
  for (PetscInt part = 0; part < 2 && problem->modes.count; part++) {
    PetscCall(RecordColumn(group, part ? ModeOption(problem) : "mode_from_right",
                           !part                   ? RECORD_FLAG
                           : problem->modesByIndex ? RECORD_REAL
                                                   : RECORD_INTEGER,
                           PointCount(problem->modes), NULL, &numbers));
    for (PetscInt i = 0; i < PointCount(problem->modes); i++) numbers[i] = problem->modes.values[2 * i + part];
  }
  if (!isnan(problem->dipole)) PetscCall(RecordNumber(group, "dipole", RECORD_REAL, problem->dipole));
  if (HasBeams(problem)) {
    PetscCall(RecordNumber(group, "beam_waist", RECORD_REAL, problem->beam.waist));
    PetscCall(RecordColumn(group, "beam_focus", RECORD_REAL, 2, &problem->beam.focus, NULL));
  }
  if (problem->listModes) PetscCall(RecordNumber(group, "modes", RECORD_FLAG, true));
  if (!isnan(problem->planes[0]) || !isnan(problem->planes[1]))
    PetscCall(RecordColumn(group, "mode_planes", RECORD_REAL, 2, problem->planes, NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode DescribeRequests(Settings settings, Record *group)
{
  const Problem *problem = settings.problem;

  PetscFunctionBegin;
  PetscCall(AddList(group, "probes", problem->probes));
  PetscCall(AddList(group, "far_field", problem->angles));
  PetscCall(AddList(group, "flux_through", problem->segments));
  if (problem->ordersOnly) PetscCall(RecordNumber(group, "orders_only", RECORD_FLAG, true));
  if (SeeksResonances(problem)) {
    PetscCall(RecordColumn(group, "resonances", RECORD_REAL, 2, problem->window.wavelengths, NULL));
    PetscCall(RecordNumber(group, "resonance_q", RECORD_REAL, problem->window.leastQ));
  }
  if (!isnan(problem->window.blochWavenumber))
    PetscCall(RecordNumber(group, "bloch_wavenumber", RECORD_REAL, problem->window.blochWavenumber));
  if (problem->gradient) PetscCall(RecordNumber(group, "gradient", RECORD_FLAG, true));
  if (problem->derivatives) PetscCall(RecordText(group, "derivatives", problem->derivatives));
  if (GridSize(problem->grid)) {
    PetscCall(RecordColumn(group, "grid", RECORD_REAL, 4, problem->grid.box, NULL));
    PetscCall(RecordColumn(group, "grid_points", RECORD_INTEGER, 2,
                           (const double[]){problem->grid.columns, problem->grid.rows}, NULL));
  }
  PetscCall(RecordNumber(group, "power", RECORD_FLAG, problem->power));
  PetscCall(RecordNumber(group, "spectrum", RECORD_FLAG, problem->spectrum));
  PetscCall(RecordNumber(group, "spectrum_modes", RECORD_INTEGER, problem->blochModes));
  PetscCall(RecordNumber(group, "decay_cells", RECORD_INTEGER, problem->decayCells));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode DescribeParameters(Settings settings, Record *parent)
{
  const Problem *problem = settings.problem;
  Record *group, *right;

  PetscFunctionBegin;
  PetscCall(RecordAdd(parent, "parameters", RECORD_GROUP, &group));
  PetscCall(RecordNumber(group, "period", RECORD_REAL, problem->left.period));
  PetscCall(RecordNumber(group, "wavelength", RECORD_REAL, problem->wavelength));
  if (!isnan(problem->frequency)) PetscCall(RecordNumber(group, "frequency", RECORD_REAL, problem->frequency));
  PetscCall(RecordNumber(group, "index", RECORD_REAL, problem->index));
  if (problem->cover.text) PetscCall(DescribeMaterial(&problem->cover, "cover", group));
  PetscCall(RecordText(group, "polarization", PolarizationNames[problem->polarization]));
  if (problem->unit) PetscCall(RecordText(group, "unit", UnitNames[problem->unit]));
  PetscCall(DescribeArrangement(problem, PERI_LEFT, group));
  if (problem->junction) {
    PetscCall(RecordAdd(group, "junction", RECORD_GROUP, &right));
    PetscCall(RecordNumber(right, "at", RECORD_REAL, problem->joint));
    PetscCall(RecordNumber(right, "period", RECORD_REAL, problem->junction->period));
    PetscCall(DescribeArrangement(problem, PERI_RIGHT, right));
  }
  PetscCall(DescribeIncidents(problem, group));
  PetscCall(DescribeRequests(settings, group));
  PetscCall(DescribeMethod(settings, group));
  PetscFunctionReturn(PETSC_SUCCESS);
}
