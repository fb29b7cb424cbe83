/* Finds a file's tables, each a heading and its rows, and collects the columns that give the index. */
#include "material_table.h"
#include "heading.h"
#include "table.h"
#include <ctype.h>
#include <strings.h>

#define FIRST_HEADING_LINE 2 /* the latest at which the first heading starts, after Woollam's free title */
#define ROW_PROBLEM                                                                                                    \
  "is no row like the others, with a number in each column; correct it, or start it with # if it is a note"

/* A place in the text. */
typedef struct {
  const char *start;
  int line;
} Place;

typedef struct {
  const MaterialSource *source;
  const Text *text;
  const char *label, *list; /* the second is what is left of the user's names */
  Header *header, *next;    /* of the table in hand, and of one that may follow */
  MaterialCurve curves[2];  /* for PART_REAL and PART_LOSS */
  Cautions *cautions;
  char row[4096]; /* the start of the line in hand, which the fields point into */
  Fields fields;
} Reader;

static Place After(Place place)
{
  return (Place){NextLine(place.start), place.line + 1};
}

/* Counts the line's numbers and its other fields, outside its comment. Returns whether a number comes first. */
static bool CountFields(Reader *reader, const char *line, int *numbers, int *others)
{
  bool leads = false;
  Number number;

  snprintf(reader->row, sizeof reader->row, "%.*s", (int)strcspn(line, "\n"), line);
  *TableFindComment(reader->row) = '\0';
  LineFields(reader->row, &reader->fields);
  *numbers = *others = 0;
  for (const Field *field = reader->fields.fields;
       field < reader->fields.fields + PetscMin(reader->fields.count, MOST_FIELDS); field++) {
    if (strspn(field->start, "\"") >= field->length) continue;
    ++*(FieldNumber(*field, &number) ? numbers : others);
    leads |= *numbers && !*others;
  }
  return leads;
}

/* A row has two numbers or more. If it starts with text, as a setting does, the line after it must be alike. */
static bool IsRow(Reader *reader, const char *line)
{
  int numbers[2], others[2];
  const bool nextLeads = CountFields(reader, NextLine(line), &numbers[1], &others[1]);
  const bool leads = CountFields(reader, line, &numbers[0], &others[0]);

  if (numbers[0] < 2 || (*line == ';' && reader->fields.delimiter == ';' && reader->fields.count == 2)) return false;
  if (leads) return numbers[0] >= others[0] || reader->fields.delimiter != ' ';
  return !nextLeads && numbers[0] == numbers[1] && others[0] == others[1] && !strpbrk(reader->row, ":=") &&
         reader->fields.count > 2;
}

/* The first row from this place on, or the text's end. The row is left in the reader's fields. */
static Place NextRow(Reader *reader, Place place)
{
  while (*place.start && !IsRow(reader, place.start)) place = After(place);
  return place;
}

/* The first number in a row. */
static double FirstNumber(Reader *reader, const char *line)
{
  const Fields *fields = &reader->fields;
  int numbers, others;
  Number number;

  CountFields(reader, line, &numbers, &others);
  for (int i = 0; i < PetscMin(fields->count, MOST_FIELDS); i++)
    if (FieldNumber(fields->fields[i], &number)) return number.value;
  return NAN;
}

/* Whether the abscissa fails to go on from the first row through the last to the next. */
static bool TurnsBack(Reader *reader, Place first, Place last, Place next)
{
  const double from = FirstNumber(reader, first.start), at = FirstNumber(reader, last.start);
  const double to = FirstNumber(reader, next.start);

  return from == at ? to == at : (to - at) * (at - from) <= 0;
}

/* The table whose first row is given ends where lines between rows name columns, or where a note speaks of loss and the
   abscissa starts again. Over two columns, such a note earns a warning even if the abscissa goes on. */
static Place FindEnd(Reader *reader, Place first)
{
  const Header *next = reader->next;
  Place place = first;

  for (Place last = first, row; *place.start; last = row, place = After(row)) {
    if (!*(row = NextRow(reader, place)).start) return row;
    if (row.start == place.start) continue;
    HeaderRead(reader->text, place.start, row.start, place.line, &reader->fields, reader->next);
    if (next->stated || (next->line && IsAbscissa(next->names->quantity))) return place;
    if (!IsLoss(next->doubt.quantity)) continue;
    if (TurnsBack(reader, first, last, row)) return place;
    if (next->count == 2 && next->doubt.quantity == QUANTITY_K)
      Caution(reader->cautions,
              "%s line %d is a note, so the table goes on; a table of k needs the header 'wavelength k'", reader->label,
              next->doubtLine);
  }
  return place;
}

/* Such a line is left to the table's reader, which refuses it. */
static bool MayBeDamagedRow(const char *line, bool afterRows)
{
  const Heading kind = TableClassifyHeading(line);
  const char *start = line + strspn(line, " \t");

  if (*line == ';' || ColumnNameRead(NULL, (Field){start, strcspn(start, SEPARATORS)}).onlyUnit) return false;
  return kind == HEADING_DAMAGED || (kind == HEADING_DOUBTFUL && afterRows && isdigit(*start));
}

/* A copy of the table with its heading blanked out, up to the last line that was understood. Lines keep their
   numbers. */
static PetscErrorCode CopyRows(const Reader *reader, Place from, Place to, char **copy)
{
  const size_t size = to.start - from.start;

  PetscFunctionBegin;
  PetscCall(PetscCalloc1((size + 1), copy));
  memcpy(*copy, from.start, size);
  for (char *line = *copy; line < *copy + (reader->header->end - from.start);) {
    const size_t length = strcspn(line, "\n");
    const char ending = line[length];

    line[length] = '\0';
    if (!MayBeDamagedRow(line, from.line > FIRST_HEADING_LINE)) memset(line, ' ', length);
    line[length] = ending;
    line += length + 1;
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadColumn(Reader *reader, Place from, Place to, const Choice *choice, int part)
{
  const int abscissa = choice->abscissae[part], ordinate = choice->ordinates[part];
  const bool picked = reader->header->count > 2 || abscissa;
  const TableSource source = {.columns = {picked * (abscissa + 1), picked * (ordinate + 1)},
                              .rowProblem = ROW_PROBLEM,
                              .linesBefore = from.line - 1};
  const CurveColumns columns = {
      reader->header->names[abscissa], reader->header->names[ordinate], {abscissa + 1, ordinate + 1}};
  Table table;
  char *copy;

  PetscFunctionBegin;
  PetscCall(CopyRows(reader, from, to, &copy));
  PetscErrorCode outcome = TableParse(&source, reader->label, copy, &table);
  PetscCall(PetscFree(copy));
  if (!outcome) outcome = MaterialCurveAddTable(reader->label, &columns, &table, &reader->curves[part]);
  PetscCall(TableDestroy(&table));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Woollam's files start with a line of free text, then the unit, then "nk" or "e1e2". */
static Place SkipFreeTitle(const char *text)
{
  const char *third = NextLine(NextLine(text));

  third += strspn(third, " \t");
  const size_t length = strcspn(third, " \t\n");
  const bool layout = (length == 2 && !strncasecmp(third, "nk", 2)) || (length == 4 && !strncasecmp(third, "e1e2", 4));
  return layout ? After((Place){text, 1}) : (Place){text, 1};
}

/* After a first table, a note such as "k of gold" over two columns is taken as their header, with a warning. */
static void TakeNoteOfLoss(Header *header)
{
  if (header->stated || header->count != 2 || header->doubt.quantity != QUANTITY_K) return;
  header->names[1] = header->doubt;
  header->names[1].strangeWords++;
}

/* What the commas in a table's rows may be. */
typedef enum { COMMAS_SEPARATE, COMMAS_DOUBTFUL, COMMAS_DECIMAL } Commas;

/* Judges a row such as 400,1,5 by its last two fields, which may be one number. A 0 at the end changes nothing. No k is
   written as 05, and none is in the hundreds beside an n of one digit. */
static Commas JudgeCommas(const Fields *fields, int count)
{
  const Field whole = fields->fields[count - 2], fraction = fields->fields[count - 1];

  if (fraction.start != whole.start + whole.length + 1 || strspn(fraction.start, "0") >= fraction.length)
    return COMMAS_SEPARATE;
  if (*fraction.start == '0' || (whole.length == 1 && fraction.length > 2)) return COMMAS_DECIMAL;
  return COMMAS_DOUBTFUL;
}

/* Rows of whole numbers between commas may hold decimal commas, unless a header names every column. */
static PetscErrorCode CheckCommas(Reader *reader, Place first, Place end)
{
  const Header *header = reader->header;
  const char *option = reader->source->columnsOption;
  Commas worst = COMMAS_SEPARATE;
  int line = 0;

  PetscFunctionBegin;
  if (header->count < 3 || (header->line ? header->namedCount >= header->count : header->stated))
    PetscFunctionReturn(PETSC_SUCCESS);
  for (Place row = first; (row = NextRow(reader, row)).start < end.start; row = After(row)) {
    if (reader->fields.delimiter != ',' || reader->row[strspn(reader->row, DIGITS ",+- \t")])
      PetscFunctionReturn(PETSC_SUCCESS);
    const Commas commas = JudgeCommas(&reader->fields, PetscMin(reader->fields.count, header->count));
    if (commas > worst) line = row.line;
    worst = PetscMax(worst, commas);
  }
  CheckInput(worst == COMMAS_SEPARATE || (worst == COMMAS_DOUBTFUL && header->count == 3),
             "%s line %d seems to have decimal commas; put semicolons between its columns, or if every comma parts two "
             "columns, name them with %s",
             reader->label, line, option);
  if (worst == COMMAS_DOUBTFUL)
    Caution(reader->cautions,
            "%s line %d is taken as three whole numbers; if a comma is a decimal mark put a semicolon between the "
            "columns, and otherwise name them with %s",
            reader->label, line, option);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ReadTables(Reader *reader)
{
  const ColumnName *earlier = NULL;

  PetscFunctionBegin;
  for (Place from = SkipFreeTitle(reader->text->plain), row, to; *(row = NextRow(reader, from)).start; from = to) {
    Choice choice;

    HeaderRead(reader->text, from.start, row.start, from.line, &reader->fields, reader->header);
    if (earlier) TakeNoteOfLoss(reader->header);
    to = FindEnd(reader, row);
    if (*reader->list) {
      PetscCall(ColumnsRename(reader->source, &reader->list, reader->header));
      if (!reader->header->stated) continue;
    }
    PetscCall(CheckCommas(reader, row, to));
    PetscCall(ColumnsChoose(reader->source, reader->label, earlier, reader->header, &choice, reader->cautions));
    for (int part = 0; part < 2; part++) {
      if (choice.ordinates[part] < 0) continue;
      PetscCall(ReadColumn(reader, from, to, &choice, part));
      earlier = &reader->curves[part].columns.abscissa;
    }
  }
  CheckInput(earlier, "%s has no rows of numbers%s; a material needs rows of wavelength, n and perhaps k",
             reader->label, reader->source->columns ? " in a column that is named n, eps1 or delta" : "");
  CheckInput(!*reader->list, "%s names more columns than the file has: '%.40s' is left over",
             reader->source->columnsOption, reader->list);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode MaterialParseTables(const MaterialSource *source, const Text *text, const char *label,
                                   Dispersion *dispersion)
{
  Reader reader = {.source = source,
                   .text = text,
                   .label = label,
                   .list = source->columns ? source->columns : "",
                   .cautions = &dispersion->cautions};

  PetscFunctionBegin;
  PetscCall(PetscMalloc2(1, &reader.header, 1, &reader.next));
  PetscErrorCode outcome = ReadTables(&reader);
  if (!outcome) outcome = MaterialCurvesConvert(label, reader.curves, dispersion);
  for (int part = 0; part < 2; part++) PetscCall(MaterialCurveDestroy(&reader.curves[part]));
  PetscCall(PetscFree2(reader.header, reader.next));
  PetscCall(outcome);
  PetscFunctionReturn(PETSC_SUCCESS);
}
