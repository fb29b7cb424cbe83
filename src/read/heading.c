/* Judges the lines before the data by their words. */
#include "read/heading.h"
#include "read/columns.h"
#include "read/text.h"
#include <ctype.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

#define MATCHES(word, ...) Matches(word, (const char *const[]){__VA_ARGS__, NULL})

#define MOST_HEADER_WORDS 8 /* a line with more is a sentence */
#define NO_RANK 4           /* above every rank of an axis */

typedef char Word[64];

static bool Matches(const char *word, const char *const patterns[])
{
  while (*patterns && fnmatch(*patterns, word, 0) != 0) patterns++;
  return *patterns;
}

/* Copies the start of the next word in lower case. False at the end of the line. */
static bool TakeWord(const char **cursor, const char *separators, Word word)
{
  const char *start = *cursor + strspn(*cursor, separators);
  const size_t length = strcspn(start, separators), kept = PetscMin(length, sizeof(Word) - 1);

  for (size_t i = 0; i < kept; i++) word[i] = (char)tolower(start[i]);
  word[kept] = '\0';
  *cursor = start + length;
  return length;
}

static bool IsDateOrTime(const char *word)
{
  return MATCHES(word, "[12][09]?\?[-/.][01][0-9][-/.][0-3][0-9]*", "[0-9]*[-/.]*[-/.][12][09][0-9][0-9]",
                 "[0-9]:[0-5][0-9]*", "[0-2][0-9]:[0-5][0-9]*");
}

/* A number, a mistyped one, or what programs write in place of one. */
static bool IsValue(const char *word)
{
  const char *core = word + strcspn(word, LETTERS DIGITS);

  if (MATCHES(word, "[123]d", "1st", "2nd", "3rd", "[0-9]th", "[[(]1*[])]")) return false;
  return isdigit(*core) || MATCHES(word, "#?*", "err:*") ||
         MATCHES(core, "[oil].[0-9o]*", "nan", "nan(*", "inf", "infinity", "na", "na>", "n/a", "n.a.", "null", "none");
}

Heading TableClassifyHeading(const char *line)
{
  int words = 0, values = 0, lastValues = 0, stars = 0;
  bool startsWithValue = false;
  Word word;

  for (const char *cursor = line; TakeWord(&cursor, PADDING "'", word);) {
    if (IsDateOrTime(word)) continue;
    if (IsValue(word)) {
      if (!words && MATCHES(word, "*[0-9].[0-9]*")) return HEADING_DAMAGED;
      startsWithValue |= !words;
      values++;
      lastValues++;
    } else if (strpbrk(word, LETTERS DIGITS FOREIGN)) {
      words++;
      lastValues = 0;
    }
    stars += !word[strspn(word, "*")];
  }
  /* Fortran fills a field that overflows with stars. */
  if (!words) return values || stars == 2 ? HEADING_DAMAGED : HEADING_TITLE;
  if (!values) return words > 1 ? HEADING_NAMES : HEADING_TITLE;
  if (startsWithValue) return HEADING_DOUBTFUL;

  /* "Points: 100" is a setting, but "not measured,0.5" is a row with text in its first cell. */
  const bool setting = MATCHES(line, "*[:=][ \t,;]*");
  const char *secondCell = line + strcspn(line, ",;|\t");
  if (!setting && lastValues == values && strpbrk(line, DIGITS) > secondCell) return HEADING_DOUBTFUL;
  if (words + setting <= PetscMax(lastValues, 1)) return HEADING_DOUBTFUL;
  return setting ? HEADING_SETTING : HEADING_TITLE;
}

/* See TableAxisRank(). Columns are in order if their ranks rise, so that y is the height beside x and the position
   beside z. */
static int AxisRank(const char *word)
{
  if (MATCHES(word, "x2", "x_2", "x2_*", "x_2_*", "y", "y[_0-9]*", "ypos*", "ycoord*", "position")) return 2;
  if (MATCHES(word, "x", "x[_0-9]*", "xpos*", "xcoord*", "distance", "distance_*", "lateral")) return 1;
  return MATCHES(word, "z", "z[_0-9]*", "h", "height", "height_*", "elevation", "depth") ? 3 : 0;
}

int TableAxisRank(Field name)
{
  Word word;

  if (!TakeWord(&name.start, PADDING, word)) return 0;
  word[PetscMin(name.length, sizeof(Word) - 1)] = '\0';
  return MATCHES(word, "value", "values", "data", "vertical") ? 3
         : MATCHES(word, "xy", "horizontal")                  ? 1
                                                              : AxisRank(word);
}

void TableNoteDepth(const char *line, const Fields *row, PetscInt column, bool *isDepth)
{
  Fields fields;
  Field name = {"", 0};
  Word word = "";
  int count = 0;

  LineFields(line + strspn(line, "#%! "), &fields);
  for (int i = 0; i < PetscMin(fields.count, MOST_FIELDS); i++) {
    if (fields.delimiter == ' ' && strchr("([/", *fields.fields[i].start)) continue; /* a unit */
    if (count++ == column) name = fields.fields[i];
  }
  if (count != row->count || (TableClassifyHeading(line) != HEADING_NAMES && TableNamedAxes(line) == AXES_UNNAMED))
    return;
  const char *cursor = name.start;
  bool depth = false;

  while (TakeWord(&cursor, PADDING "([/_", word) && cursor <= name.start + name.length)
    depth |= MATCHES(word, "depth", "depths");
  if (depth || TableNamedAxes(line) != AXES_UNNAMED) *isDepth = depth;
}

bool TableStatesScale(const char *line)
{
  Word word;

  for (bool named = false; TakeWord(&line, PADDING ":=#", word); named = MATCHES(word, "scale", "psc"))
    if (named && isdigit(*word) && strtod(word, NULL) != 1) return true;
  return false;
}

Axes TableNamedAxes(const char *line)
{
  int first = 0, lowest = NO_RANK, words = 0;
  Word word;

  /* Sentences and formulas, such as "y against x" and "y(x)", say nothing of the order. */
  while (TakeWord(&line, PADDING "'#%!/:-", word)) {
    if (++words > MOST_HEADER_WORDS || MATCHES(word, "vs", "vs.", "versus", "against", "of", "over", "along", "at",
                                               "is", "*=*", "profile", "map", "scan"))
      return AXES_UNNAMED;
    word[strcspn(word, "([")] = '\0';
    if (!first && MATCHES(word, "column*", "position")) continue;
    const int rank = AxisRank(word);
    if (!first && !rank) return AXES_UNNAMED;
    if (!first) first = rank;
    else if (rank && rank != first) lowest = PetscMin(lowest, rank);
  }
  return lowest == NO_RANK ? AXES_UNNAMED : lowest < first ? AXES_SWAPPED : AXES_IN_ORDER;
}
