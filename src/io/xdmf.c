/* The XDMF file that lets ParaView open a field map. Several incidences, or resonances, are its time steps. */
#include "xdmf.h"
#include "describe_incidence.h"
#include "file.h"
#include "record.h"
#include <stdlib.h>

/* What the steps share. */
typedef struct {
  FILE *stream;
  const char *name; /* of the HDF5 file; NULL if XDMF cannot refer to it */
  Grid grid;
  const Findings *findings;
} Document;

/* A reference ends the file's name at a colon, and readers trim it and drop its control characters. */
static bool CanReferTo(const char *name)
{
  for (const char *next = name; *next; next++)
    if ((unsigned char)*next < ' ' || strchr(":|", *next)) return false;
  return *name != ' ';
}

/* The items are the two axes, and then the real and imaginary parts of each component. */
enum { ITEM_X1, ITEM_X2, ITEM_FIELD };

static void WriteValues(const Document *document, PetscInt item, PetscInt incidence, PetscInt count)
{
  const Block values = FindingsOfIncidence(document->findings, &incidence).results->grid.values;

  for (PetscInt i = 0; i < count; i++) {
    const PetscScalar value = item < ITEM_FIELD ? GridLine(document->grid, item, i)
                                                : At(values, (item - ITEM_FIELD) / 2 * count + i, incidence);

    WriteNumber(document->stream, item >= ITEM_FIELD && item % 2 ? cimag(value) : creal(value));
    fputc('\n', document->stream);
  }
}

static void WriteItem(const Document *document, PetscInt item, PetscInt incidence)
{
  const Findings *findings = document->findings;
  const Problem *problem = findings->settings.problem;
  const Grid grid = document->grid;
  FILE *stream = document->stream;

  fprintf(stream, "          <DataItem Dimensions=\"%d", (int)(item == ITEM_X1 ? grid.columns : grid.rows));
  if (item >= ITEM_FIELD) fprintf(stream, " %d", (int)grid.columns);
  fprintf(stream, "\" NumberType=\"Float\" Precision=\"8\" Format=\"%s\">", document->name ? "HDF" : "XML");
  if (document->name) {
    for (const char *next = document->name; *next; next++)
      fprintf(stream, strchr("&<>", *next) ? "&#%d;" : "%c", *next);
    if (item >= ITEM_FIELD && SeeksResonances(problem)) fprintf(stream, ":/resonance_fields/%d/", (int)incidence);
    else fprintf(stream, item >= ITEM_FIELD && IncidenceCount(problem) > 1 ? ":/incidences/%d/" : ":/", (int)incidence);
    if (item < ITEM_FIELD) fprintf(stream, "grid/x%d", (int)item + 1);
    else fprintf(stream, "field/%s", GridPartName(findings->physics->fields, item - ITEM_FIELD));
  } else
    WriteValues(document, item, incidence,
                item == ITEM_X1   ? grid.columns
                : item == ITEM_X2 ? grid.rows
                                  : GridSize(grid));
  fputs("</DataItem>\n", stream);
}

static void WriteStep(const Document *document, PetscInt incidence)
{
  const FieldChoice fields = document->findings->physics->fields;
  FILE *stream = document->stream;

  fprintf(stream, "      <Grid Name=\"field\" GridType=\"Uniform\">\n        <Time Value=\"%d\"/>\n", (int)incidence);
  fprintf(stream, "        <Topology TopologyType=\"2DRectMesh\" Dimensions=\"%d %d\"/>\n", (int)document->grid.rows,
          (int)document->grid.columns);
  fputs("        <Geometry GeometryType=\"VXVY\">\n", stream);
  WriteItem(document, ITEM_X1, incidence);
  WriteItem(document, ITEM_X2, incidence);
  fputs("        </Geometry>\n", stream);
  for (PetscInt part = 0; part < 2 * FieldsShown(fields); part++) {
    fprintf(stream, "        <Attribute Name=\"%s\" AttributeType=\"Scalar\" Center=\"Node\">\n",
            GridPartName(fields, part));
    WriteItem(document, ITEM_FIELD + part, incidence);
    fputs("        </Attribute>\n", stream);
  }
  fputs("      </Grid>\n", stream);
}

PetscErrorCode WriteXDMF(const Findings *findings, const char *path)
{
  const Problem *problem = findings->settings.problem;
  const PetscInt count = SeeksResonances(problem) ? findings->solvedCones->resonances.count : IncidenceCount(problem);
  char beside[PETSC_MAX_PATH_LEN], *text;
  const char *slash = strrchr(path, '/');
  Record *names;
  size_t size;

  PetscFunctionBegin;
  PetscCall(RecordAdd(NULL, NULL, RECORD_GROUP, &names));
  PetscCall(RecordText(names, "as UTF-8", slash ? slash + 1 : path));
  FILE *stream = open_memstream(&text, &size);
  PetscCheck(stream, PETSC_COMM_SELF, PETSC_ERR_MEM, "no memory for the XDMF text");
  fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Xdmf Version=\"2.0\">\n  <Domain>\n"
        "    <Grid Name=\"incidences\" GridType=\"Collection\" CollectionType=\"Temporal\">\n",
        stream);
  const char *name = RecordLast(names)->text;
  const Document document = {stream, CanReferTo(name) && !strcmp(name, slash ? slash + 1 : path) ? name : NULL,
                             problem->grid, findings};
  for (PetscInt i = 0; i < count; i++) WriteStep(&document, i);
  fputs("    </Grid>\n  </Domain>\n</Xdmf>\n", stream);
  fclose(stream);
  FileBeside(path, ".xdmf", beside);
  const PetscErrorCode outcome = FileReplace(beside, "-output", text, size);
  free(text);
  PetscCall(RecordDestroy(&names));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}
