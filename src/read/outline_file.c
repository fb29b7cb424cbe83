/* Loads a body's file once, gives it to the reader that its content calls for, and shares the outlines. */
#include "outline_file.h"
#include "base/ranks.h"
#include "dxf.h"
#include "formats.h"
#include "sketch_outlines.h"
#include "svg.h"
#include "text.h"

static PetscErrorCode ParseTable(const TableSource *source, const char *label, char *text, Outlines *outlines)
{
  Owned(TableDestroy) Table table = {0};

  PetscFunctionBeginUser;
  PetscCall(TableParse(source, label, text, &table));
  PetscCall(TableFindOutlines(source, &table, &outlines->starts));
  PetscCall(RealListSet(&outlines->points, 2 * table.count, table.values));
  PetscCall(PetscArraycpy(outlines->units, table.units, 2));
  outlines->cautions = table.cautions;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Read(const TableSource *source, Outlines *outlines)
{
  char label[1024];
  Owned(TextDestroy) Text text = {0};
  Owned(SketchDestroy) Sketch sketch = {.label = label};

  PetscFunctionBeginUser;
  TextLabel(source->fileOption, source->path, label, sizeof label);
  PetscCall(TextLoadOutlines(source->path, label, &text));
  const Format format = FormatOfText(text.plain);
  if (format == FORMAT_TABLE) PetscFunctionReturn(ParseTable(source, label, text.plain, outlines));
  CheckInput(!source->columns[0], "%s is a drawing, which has no columns; remove %s", label, source->columnsOption);
  /* The plain text would give all names in other scripts one spelling. */
  char *original = text.original + text.origins[0];
  original[strcspn(original, "\x1a")] = '\0';
  CallInPlainLocale(format == FORMAT_DXF ? DxfDraw(original, &sketch) : SvgDraw(original, &sketch));
  CallInPlainLocale(SketchFindOutlines(&sketch, outlines));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode OutlinesReadShared(MPI_Comm comm, const TableSource *source, Outlines *outlines)
{
  PetscMPIInt rank;

  PetscFunctionBeginUser;
  *outlines = (Outlines){0};
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  PetscCall(AgreeOnError(comm, rank ? PETSC_SUCCESS : Read(source, outlines)));
  PetscCall(AgreeOnList(comm, &outlines->points));
  PetscCall(AgreeOnList(comm, &outlines->starts));
  PetscCall(AgreeOnList(comm, &outlines->bends));
  AgreeOn(comm, outlines->units);
  AgreeOn(comm, outlines->cautions);
  PetscFunctionReturn(PETSC_SUCCESS);
}
