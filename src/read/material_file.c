/* Tells a material file's kind, has it read, and hands it to every rank. */
#include "material_file.h"
#include "base/ranks.h"
#include "material_sopra.h"
#include "material_table.h"
#include "material_yaml.h"
#include <ctype.h>
#include <strings.h>

static bool IsYAML(const char *path, const char *text)
{
  const char *dot = strrchr(path, '.');

  return (dot && (!strcasecmp(dot, ".yml") || !strcasecmp(dot, ".yaml"))) || !strncmp(text, "DATA:", 5) ||
         strstr(text, "\nDATA:");
}

/* YAML forbids the byte FOREIGN, which becomes an x. Outside DATA, so does typographic punctuation: its ASCII spelling
   would be syntax, as where curly quotes stand within a quoted reference. */
static void MaskProse(const Text *text)
{
  bool inData = true;

  for (char *next = text->plain; *next; next++) {
    const bool wasASCII = text->original[text->origins[next - text->plain]] == *next;

    if ((next == text->plain || next[-1] == '\n') && isalpha(*next)) inData = !strncmp(next, "DATA", 4);
    if (*next == *FOREIGN || (!inData && !wasASCII && ispunct(*next))) *next = 'x';
  }
}

static PetscErrorCode Parse(const MaterialSource *source, const Text *text, const char *label, Dispersion *dispersion)
{
  const bool yaml = IsYAML(source->path, text->plain);

  PetscFunctionBegin;
  if (!yaml && !MaterialIsSopra(text->plain)) PetscFunctionReturn(MaterialParseTables(source, text, label, dispersion));
  CheckInput(!source->columns, "%s has a layout that names its own columns; leave out %s", label,
             source->columnsOption);
  if (yaml) MaskProse(text);
  PetscCall((yaml ? MaterialParseYAML : MaterialParseSopra)(text->plain, label, dispersion));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Read(const MaterialSource *source, Dispersion *dispersion)
{
  char label[1024];
  Text text;

  PetscFunctionBegin;
  TextLabel(source->option, source->path, label, sizeof label);
  PetscCall(TextLoad(source->path, label, &text));
  locale_t callers = PlainLocaleBegin();
  const PetscErrorCode outcome = Parse(source, &text, label, dispersion);
  PlainLocaleEnd(callers);
  PetscCall(TextDestroy(&text));
  PetscCall(outcome);
  DispersionFinish(dispersion);
  CheckInput((dispersion->formula || dispersion->n.count) && dispersion->range[0] <= dispersion->range[1],
             "%s gives n and k at no common wavelength; keep only n to take k as 0, or add rows so that they overlap",
             label);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MaterialFileRead(MPI_Comm comm, const MaterialSource *source, Dispersion *dispersion)
{
  RealList *const tables[] = {&dispersion->n, &dispersion->k};
  PetscMPIInt rank;

  PetscFunctionBegin;
  *dispersion = (Dispersion){0};
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  const PetscErrorCode outcome = AgreeOnError(comm, rank ? PETSC_SUCCESS : Read(source, dispersion));
  if (outcome) PetscCall(DispersionDestroy(dispersion));
  PetscCall(outcome);
  AgreeOn(comm, *dispersion);
  for (PetscInt i = 0; i < LENGTH(tables); i++) PetscCall(AgreeOnList(comm, tables[i]));
  PetscFunctionReturn(PETSC_SUCCESS);
}
