/* Reads the tables of sources and of probes. */
#include "point_options.h"
#include "read/table.h"
#include "read/units.h"

/* A list of points that a table can give. */
typedef struct {
  const char *file, *columns, *help, *call;
  PetscErrorCode (*set)(PeriScat, PetscInt, const PetscReal[]);
} PointTable;

static const PointTable sourceTable = {"-source_file", "-source_columns",
                                       "A table of point sources, in place of -source", "PeriScatSetSources",
                                       PeriScatSetSources};
static const PointTable probeTable = {"-probes", "-probes_columns",
                                      "A table of points at which to give the total field", "PeriScatSetProbes",
                                      PeriScatSetProbes};

static PetscErrorCode TableOptions(PeriScat scat, OptionItems items, const PointTable *points, Cautions *cautions,
                                   bool *given)
{
  char fileOption[256], columnsOption[256];
  TableSource source = {.fileOption = fileOption, .columnsOption = columnsOption};
  double columns[2], factors[2];
  bool chosen;
  Table table;

  PetscFunctionBegin;
  PetscCall(OptionText(items, points->file, points->help, points->call, &source.path));
  *given = source.path;
  if (!*given) PetscFunctionReturn(PETSC_SUCCESS);
  PetscCall(OptionTuple(items, points->columns,
                        "i,j: that table's columns of x1 and x2, counted from 1, if it has more than two", points->call,
                        2, columns, &chosen));
  if (chosen) PetscCall(TableCheckColumns(Prefix(scat), points->columns + 1, columns));
  for (PetscInt i = 0; i < 2 && chosen; i++) source.columns[i] = (PetscInt)columns[i];
  snprintf(fileOption, sizeof fileOption, "-%s%s", Prefix(scat), points->file + 1);
  snprintf(columnsOption, sizeof columnsOption, "-%s%s", Prefix(scat), points->columns + 1);
  PetscCall(TableReadShared(PetscObjectComm((PetscObject)scat), &source, &table));
  UnitFactors(table.units, UnitLength(scat->problem.unit), factors);
  for (PetscInt i = 0; i < 2 * table.count; i++) table.values[i] *= factors[i % 2];
  PetscCall(points->set(scat, table.count, table.values));
  *cautions = table.cautions;
  PetscCall(TableDestroy(&table));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode SourceTableOptions(PeriScat scat, OptionItems items, bool *given)
{
  PetscFunctionBegin;
  PetscCall(TableOptions(scat, items, &sourceTable, &scat->problem.sourceCautions, given));
  if (*given) scat->problem.sourceOption = "source_file";
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode ProbeTableOptions(PeriScat scat, OptionItems items)
{
  bool given;

  return TableOptions(scat, items, &probeTable, &scat->problem.probeCautions, &given);
}
