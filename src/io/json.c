/* A record as JSON. A number that is not finite is null. */
#include "json.h"
#include "file.h"
#include <stdlib.h>

static void WriteText(FILE *stream, const char *text)
{
  fputc('"', stream);
  for (; *text; text++) {
    if ((unsigned char)*text < ' ') fprintf(stream, "\\u%04x", *text);
    else fprintf(stream, *text == '"' || *text == '\\' ? "\\%c" : "%c", *text);
  }
  fputc('"', stream);
}

static void WriteEntry(FILE *stream, RecordKind kind, double number)
{
  if (kind == RECORD_FLAG) fputs(number != 0 ? "true" : "false", stream);
  else if (isfinite(number)) WriteNumber(stream, number);
  else fputs("null", stream);
}

/* One row's entry in a column of matrices, as a list of lists. */
static void WriteMatrix(FILE *stream, const Record *column, size_t row)
{
  const size_t width = column->shape[2], size = column->shape[1] * width;

  for (size_t i = 0; i < size; i++) {
    fputs(!i ? "[[" : i % width ? ", " : "], [", stream);
    WriteEntry(stream, column->kind, column->numbers[row * size + i]);
  }
  fputs("]]", stream);
}

static void WriteRow(FILE *stream, const Record *table, size_t row)
{
  const char *separator = "{";
  char name[RECORD_NAME_SIZE + 16];

  for (PetscInt i = 0; i < table->count; i++) {
    const Record *column = table->children[i];
    const PetscInt parts = column->kind == RECORD_COMPLEX ? 2 : 1;

    for (PetscInt part = 0; part < parts; part++, separator = ", ") {
      RecordPartName(column, part, name, sizeof name);
      fprintf(stream, "%s\"%s\": ", separator, name);
      if (column->rank > 1) WriteMatrix(stream, column, row);
      else WriteEntry(stream, column->kind, column->numbers[parts * row + part]);
    }
  }
  fputc('}', stream);
}

static void WriteNumbers(FILE *stream, const Record *record)
{
  fputs(record->rank ? "[" : "", stream);
  for (size_t i = 0; i < RecordSize(record); i++) {
    fputs(i ? ", " : "", stream);
    WriteEntry(stream, record->kind, record->numbers[i]);
  }
  fputs(record->rank ? "]" : "", stream);
}

static void Write(FILE *stream, const Record *record, int indent)
{
  const bool group = record->kind == RECORD_GROUP, table = record->kind == RECORD_TABLE;
  const size_t count = table ? record->children[0]->shape[0] : (size_t)record->count;
  bool empty = true;

  if (record->kind == RECORD_TEXT) WriteText(stream, record->text);
  if (record->kind > RECORD_TEXT) WriteNumbers(stream, record);
  if (record->kind >= RECORD_TEXT) return;
  fputc(group ? '{' : '[', stream);
  for (size_t i = 0; i < count; i++) {
    if (!table && record->children[i]->bulky) continue;
    fprintf(stream, "%s\n%*s", empty ? "" : ",", indent + 2, "");
    empty = false;
    if (group) fprintf(stream, "\"%s\": ", record->children[i]->name);
    if (table) WriteRow(stream, record, i);
    else Write(stream, record->children[i], indent + 2);
  }
  if (!empty) fprintf(stream, "\n%*s", indent, "");
  fputc(group ? '}' : ']', stream);
}

PetscErrorCode RecordToJSON(const Record *record, char **text, size_t *size)
{
  FILE *stream = open_memstream(text, size);

  PetscFunctionBegin;
  PetscCheck(stream, PETSC_COMM_SELF, PETSC_ERR_MEM, "no memory for the JSON text");
  Write(stream, record, 0);
  fputc('\n', stream);
  PetscCheck(!fclose(stream), PETSC_COMM_SELF, PETSC_ERR_MEM, "no memory for the JSON text");
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode RecordWriteJSON(const Record *record, const char *path)
{
  size_t size;
  char *text;

  PetscFunctionBegin;
  PetscCall(RecordToJSON(record, &text, &size));
  const PetscErrorCode outcome = FileReplace(path, "-json", text, size);
  free(text);
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}
