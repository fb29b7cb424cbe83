/* Prints a table in columns, without its flags and matrices. */
#include "report_table.h"

void FormatEntry(const Record *column, size_t row, const Record *inConductor, char text[], size_t size)
{
  const double *numbers = &column->numbers[(column->kind == RECORD_COMPLEX ? 2 : 1) * row];

  if (column->kind != RECORD_COMPLEX && isnan(numbers[0])) snprintf(text, size, "none");
  else if (column->kind != RECORD_COMPLEX) snprintf(text, size, "%.12g", numbers[0]);
  else if (inConductor && inConductor->numbers[row] != 0) snprintf(text, size, "in the conductor");
  else snprintf(text, size, "% .11e %+.11ei", numbers[0], numbers[1]);
}

PetscErrorCode ReportTable(const Record *table, const char *title, PetscViewer viewer)
{
  const size_t count = table ? table->children[0]->shape[0] : 0;

  PetscFunctionBegin;
  if (!count) PetscFunctionReturn(PETSC_SUCCESS);
  Print("%s\n", title);
  for (size_t line = 0; line <= PetscMin(count, ROWS_SHOWN); line++) {
    char text[LINE_SIZE] = "", entry[80];

    for (PetscInt i = 0; i < table->count; i++) {
      const Record *column = table->children[i];
      const int width = column->kind == RECORD_COMPLEX ? 40 : column->kind == RECORD_INTEGER ? 7 : 19;

      if (column->kind == RECORD_FLAG || column->rank > 1) continue;
      if (line) FormatEntry(column, line - 1, RecordFind(table, "in_conductor"), entry, sizeof entry);
      snprintf(text + strlen(text), sizeof text - strlen(text), "%*s", width, line ? entry : column->name);
    }
    Print("%s\n", text);
  }
  if (count > ROWS_SHOWN) Print("  ... and %d more, which -json and -output hold\n", (int)(count - ROWS_SHOWN));
  PetscFunctionReturn(PETSC_SUCCESS);
}
