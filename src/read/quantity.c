/* Reads a column's name word by word: a quantity, its real or imaginary part, an axis, a unit and a condition. */
#include "quantity.h"
#include "units.h"
#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#define LEAST_FACTOR 100 /* after an x; a smaller number is a label's, as in "x1" */

typedef enum { WHOLE, REAL_PART, IMAGINARY_PART } ComplexPart;

/* The state of one name's reading. */
typedef struct {
  ColumnName *name;
  const char *cursor;
  int words, brackets; /* the words so far, fillers aside, and the brackets that are open */
  ComplexPart part;
  bool named, index, e;  /* a word has named a quantity; WORD_INDEX was seen; WORD_E was seen */
  bool labelled;         /* it starts with a mere label, such as "col" */
  bool scaled, divided;  /* it has a sign or a number that changes the quantity; it has a slash */
  Field last, condition; /* the word that named the quantity, and the last WORD_CONDITION */
} Reading;

static Field WordAt(const char *start)
{
  const char *end = start;

  while (isalpha(*end) || *end == *FOREIGN || *end == '?') end++;
  return (Field){start, end - start};
}

/* If one of the texts, which are listed as "a|b|c", stands at the cursor, moves past it and returns true. */
static bool Skip(const char **cursor, const char *texts)
{
  for (size_t length; (length = strcspn(texts, "|")); texts += length + (texts[length] == '|'))
    if (!strncasecmp(*cursor, texts, length)) return *cursor += length;
  return false;
}

/* Reads a unit, if one stands at the cursor. "A" is also a word, and so is a unit only at the end of a name, and "in"
   only in brackets. */
static bool TakeUnit(Reading *reading)
{
  const char *cursor = reading->cursor;
  Unit unit = RadiansPerSecond();

  if (!Skip(&cursor, "rad/sec|rad/s|rad s-1|rad s^-1|rad_s")) {
    bool inverse = Skip(&cursor, "1/|1 / |per |per_|inv_|inv |inv");
    const Field word = WordAt(cursor);

    cursor += word.length;
    const bool last = !strpbrk(cursor, "([" LETTERS CAPITALS),
               follows = reading->brackets || (reading->words && !IsWord(word, "in"));
    const double length = UnitOfWord(word, inverse || (last && (follows || IsWord(word, "m"))));
    if (length > 0) {
      inverse |= Skip(&cursor, "-1|^-1|^(-1)|^{-1}|**-1|_-1");
      unit = LengthUnit(length, inverse);
    } else if (!inverse) unit = SpectralUnit(word);
    if ((length <= 0 && inverse) || !unit.dimension) return false;
  }
  /* A second unit spoils the name, as in "(kilo Hz)", unless it has its own brackets after words, as in "(vac.)
     [nm]". */
  const Dimension earlier = reading->name->unit.dimension;
  reading->name->mixed |= earlier && (earlier != DIMENSION_UNKNOWN || !strchr("([{", reading->cursor[-1]));
  reading->name->unit = unit;
  reading->cursor = cursor;
  return true;
}

static void SetPart(Reading *reading, ComplexPart part)
{
  reading->name->mixed |= reading->part != WHOLE;
  reading->part = part;
}

/* A name with two quantities is neither of them: "n error" is an aside, and "delta n" is some other quantity. */
static Quantity Combination(Quantity one, Quantity other)
{
  if (one == other) return one;
  if ((one == QUANTITY_ASIDE || other == QUANTITY_ASIDE) && !IsLoss(one) && !IsLoss(other)) return QUANTITY_ASIDE;
  return one == QUANTITY_ELLIPSOMETRY || other == QUANTITY_ELLIPSOMETRY ? QUANTITY_ELLIPSOMETRY : QUANTITY_OTHER;
}

/* An abscissa in brackets after an ordinate is its argument, as in "n(lambda)". */
static void SetQuantity(Reading *reading, Quantity quantity, Field word)
{
  ColumnName *name = reading->name;
  const Field last = reading->last;

  if (reading->brackets && IsOrdinate(name->quantity) && IsAbscissa(quantity)) return;
  if (name->quantity == QUANTITY_ANGULAR_FREQUENCY && quantity == QUANTITY_FREQUENCY) return;
  name->mixed |= reading->named && (quantity != name->quantity || quantity >= QUANTITY_ELLIPSOMETRY ||
                                    (word.length == last.length && !strncasecmp(word.start, last.start, word.length)));
  name->quantity = reading->named ? Combination(name->quantity, quantity) : quantity;
  reading->named = true;
  reading->last = word;
}

/* Reads one letter that is joined to a quantity: an axis as in "n_o" or "ne", a part as in "eps_i", or the g of a
   group index. "er" is a relative permittivity. */
static bool TakeSubscript(Reading *reading, Field word)
{
  const char letter = (char)tolower(*word.start);

  if (word.length != 1 || !strchr("rioexyzg", letter) || !(reading->named || reading->e) || word.start[-1] == ' ' ||
      (reading->brackets && word.start[-1] != '_'))
    return false;
  if (letter == 'i') SetPart(reading, IMAGINARY_PART);
  else if (letter == 'g') reading->name->quantity = QUANTITY_ASIDE;
  else if (letter == 'r' && !reading->named) reading->name->quantity = QUANTITY_EPSILON1;
  else if (letter != 'r') reading->name->hasAxis = true;
  return true;
}

static void ApplyWord(Reading *reading, Field word)
{
  const int meaning = WordMeaning(word);
  ColumnName *name = reading->name;
  const bool kelvin = word.length == 1 && *word.start == 'K' && !strncasecmp(reading->condition.start, "temp", 4);

  if (kelvin || TakeSubscript(reading, word)) return;
  if (meaning == WORD_CONDITION) reading->condition = word;
  else if (meaning == WORD_FACTOR) name->hasFactor = true;
  else if (meaning == WORD_STRANGE && !strncasecmp(word.start, "epsilon", 7)) { /* as COMSOL's "epsilonrxx" */
    SetQuantity(reading, QUANTITY_EPSILON1, word);
    name->strangeWords++;
  } else if (meaning == WORD_STRANGE || (meaning == QUANTITY_LABEL && reading->words)) {
    name->strangeWords++;
    if (reading->brackets && !name->unit.dimension) name->unit.dimension = DIMENSION_UNKNOWN;
  } else if (meaning == QUANTITY_LABEL) reading->labelled = true;
  else if (meaning == WORD_REAL || meaning == WORD_IMAGINARY)
    SetPart(reading, meaning == WORD_REAL ? REAL_PART : IMAGINARY_PART);
  else if (meaning == WORD_AXIS) name->hasAxis = true;
  else if (meaning == WORD_INDEX) reading->index = true;
  else if (meaning == WORD_E) {
    name->mixed |= reading->e || (reading->named && !reading->brackets && name->quantity != QUANTITY_ENERGY);
    reading->e = true;
  } else if (meaning != WORD_FILLER) SetQuantity(reading, (Quantity)meaning, word);
  reading->words += meaning != WORD_FILLER;
}

/* If the word is two known ones run together, as "nreal", "ImEps" and "WavelengthNm" are, the length of the first.
   Otherwise its whole length. */
static size_t FirstWordLength(Field word)
{
  for (size_t cut = word.length - 1; cut > 0 && WordMeaning(word) == WORD_STRANGE; cut--) {
    const Field rest = {word.start + cut, word.length - cut};
    const int first = WordMeaning((Field){word.start, cut}), second = WordMeaning(rest);

    if (first == WORD_STRANGE || first == QUANTITY_LABEL || first == WORD_FILLER || first == WORD_AXIS ||
        (cut == 1 && first != QUANTITY_N && first != QUANTITY_K && first != WORD_E))
      continue;
    if (rest.length == 1 ? strchr("rioexyznk", tolower(*rest.start)) != NULL
                         : (second != WORD_STRANGE && (second != WORD_FILLER || rest.length > 3)) ||
                               (cut > 1 && (UnitOfWord(rest, false) > 0 || SpectralUnit(rest).dimension)))
      return cut;
  }
  return word.length;
}

/* Whether the digits are the 1 or 2 of "eps1", "e_2", "eps 1" or "eps(2)". */
static bool NumbersPart(const Reading *reading, Field digits, bool joined)
{
  if (digits.length != 1 || !strchr("12", *digits.start)) return false;
  if (joined) return reading->name->quantity == QUANTITY_EPSILON1 || reading->e;
  return !reading->part && !strncasecmp(reading->last.start, "eps", 3) &&
         digits.start - reading->last.start == (ptrdiff_t)reading->last.length + 1 && strchr(")", digits.start[1]);
}

/* A number is the part of a permittivity; or a label's own, as in "col3"; or with a unit a condition, as in
   "n (300 K)". In a sum or a product, as in "n-1" or "k x 1000", it makes another quantity. */
static void TakeNumber(Reading *reading)
{
  const char *start = reading->cursor, *before = start, *text = reading->name->text;
  ColumnName *name = reading->name;
  char *end;

  const double value = strtod(start, &end);
  reading->cursor = end;
  while (before > text && before[-1] == ' ') before--;
  const bool joined = start > text && (isalpha(start[-1]) || start[-1] == '_');
  const Field next = WordAt(end + strspn(end, " "));
  const bool exponent = strcspn(start, "eE") < (size_t)(end - start);
  name->hasFactor |= *end == '^' || (exponent && !next.length) || (start == text && !strcmp(next.start, "k")) ||
                     (before > text && (before[-1] == '*' || (before[-1] == 'x' && value >= LEAST_FACTOR)));
  if (NumbersPart(reading, (Field){start, end - start}, joined)) {
    SetPart(reading, *start == '1' ? REAL_PART : IMAGINARY_PART);
  } else if (reading->labelled && !name->unit.dimension && !reading->brackets && !next.length) {
    return;
  } else if (next.length && !IsWord(next, "x") && (reading->brackets || next.start == end || !IsWord(next, "n"))) {
    reading->cursor = next.start + next.length;
    reading->scaled |= !IsOrdinate(name->quantity) && !reading->index && !reading->e;
    name->hasNumber = true;
  } else {
    reading->scaled |= (before > text && strchr("-+*/^x", before[-1])) || strspn(end + strspn(end, " "), "-+*/^x") ||
                       exponent || (!joined && IsAbscissa(name->quantity));
    name->hasNumber |= !joined;
    name->strangeWords++;
  }
}

/* Primes mark the parts, as in eps' and eps''. The brackets of <n> mark a pseudo-index, which is taken only as a guess.
   A modulus or a leading minus changes the quantity. */
static void TakeSign(Reading *reading)
{
  const char sign = *reading->cursor++;

  if (strchr("([{", sign)) reading->brackets++;
  else if (strchr(")]}", sign)) reading->brackets -= reading->brackets > 0;
  else if (sign == '\'' && isalpha(*reading->cursor)) return; /* an apostrophe, as in "d'onde" */
  else if (sign == '"' || (sign == '\'' && Skip(&reading->cursor, "'"))) SetPart(reading, IMAGINARY_PART);
  else if (sign == '\'') SetPart(reading, REAL_PART);
  else if (sign == '/') reading->divided = true;
  else if (sign == '<') reading->name->strangeWords++;
  else if (sign == '%' && !reading->name->hasNumber) reading->name->hasFactor = true;
  else if (sign == '%' || sign == '|' ||
           (sign == '-' && !reading->words && isalpha(reading->cursor[*reading->cursor == ' '])))
    reading->scaled = true;
}

/* Passes over the "T=" of "n (T=300 K)", if such stands at the cursor. */
static bool TakeConditionName(Reading *reading)
{
  const char *after = reading->cursor + WordAt(reading->cursor).length;

  if (!reading->words || after == reading->cursor || !Skip(&after, "= | = |=") || !isdigit(*after)) return false;
  reading->cursor = after;
  return true;
}

/* The unit decides which abscissa it is, so "wavelength (eV)" is an energy. "extinction" or "a" in 1/cm is an
   absorption coefficient. */
void ColumnNameAddUnit(ColumnName *name, Unit unit)
{
  static const Quantity measured[] = {QUANTITY_LABEL,     QUANTITY_WAVELENGTH,        QUANTITY_ENERGY,
                                      QUANTITY_FREQUENCY, QUANTITY_ANGULAR_FREQUENCY, QUANTITY_WAVENUMBER};
  const bool inverse = unit.dimension == DIMENSION_INVERSE_LENGTH;

  name->unit = unit;
  if (name->quantity == QUANTITY_ANGULAR_FREQUENCY && unit.dimension == DIMENSION_FREQUENCY)
    name->unit.dimension = DIMENSION_UNKNOWN; /* with or without its 2 pi? */
  if (!name->unit.dimension || name->quantity >= QUANTITY_ELLIPSOMETRY) return;
  if (name->unit.dimension == DIMENSION_UNKNOWN) {
    if (name->quantity == QUANTITY_LABEL) name->quantity = QUANTITY_OTHER;
  } else if (inverse && (!strncasecmp(name->text, "ext", 3) || IsWord(WordAt(name->text), "a"))) {
    name->quantity = QUANTITY_ABSORPTION;
  } else if (IsAbscissa(name->quantity) || (name->quantity == QUANTITY_LABEL && !(inverse && name->strangeWords))) {
    name->quantity = measured[unit.dimension];
  } else if (name->quantity != QUANTITY_ABSORPTION) {
    name->quantity = QUANTITY_OTHER; /* n, k and the permittivity have no unit */
    name->mixed = true;
  }
}

/* "Dielectric" alone may as well describe the material. */
static bool IsBareDielectric(const Reading *reading)
{
  return IsWord(reading->last, "dielectric") && !reading->part && !reading->last.start[reading->last.length];
}

/* Settles the quantity and the unit from all the words. */
static void Conclude(const Reading *reading, ColumnName *name)
{
  Quantity *quantity = &name->quantity;
  const bool scaled = reading->scaled || name->hasFactor;

  if (reading->condition.length && *quantity == QUANTITY_LABEL) *quantity = QUANTITY_ASIDE;
  else if (reading->condition.length) name->strangeWords++;
  if (reading->e && *quantity == QUANTITY_LABEL && (reading->part || !name->strangeWords))
    *quantity = reading->part ? QUANTITY_EPSILON1 : QUANTITY_ENERGY;
  if (reading->index && *quantity == QUANTITY_ABSORPTION) *quantity = QUANTITY_K;
  name->mixed |= (reading->index || reading->part) && IsAbscissa(*quantity);
  if (*quantity == QUANTITY_LABEL && (reading->index || reading->part || name->hasAxis)) {
    *quantity = QUANTITY_N;
    name->strangeWords += !reading->index;
    name->onlyPart = !reading->index && reading->part;
  }
  name->strangeWords += IsBareDielectric(reading);
  if (reading->part == IMAGINARY_PART && *quantity == QUANTITY_N) *quantity = QUANTITY_K;
  else if (reading->part == IMAGINARY_PART && *quantity == QUANTITY_EPSILON1) *quantity = QUANTITY_EPSILON2;
  else if (reading->part == REAL_PART && IsLoss(*quantity)) name->mixed = true;
  if (reading->divided && name->unit.dimension == DIMENSION_LENGTH &&
      (*quantity == QUANTITY_ABSORPTION || *quantity == QUANTITY_WAVENUMBER || strstr(name->text, "(/")))
    name->unit = LengthUnit(name->unit.size, true);
  name->onlyUnit = *quantity == QUANTITY_LABEL && name->unit.dimension && !name->strangeWords;
  if (scaled && (IsAbscissa(*quantity) || *quantity == QUANTITY_ABSORPTION)) name->unit.dimension = DIMENSION_UNKNOWN;
  else if (scaled && (*quantity != QUANTITY_LABEL || name->hasFactor) && *quantity < QUANTITY_ELLIPSOMETRY)
    *quantity = QUANTITY_OTHER;
  ColumnNameAddUnit(name, name->unit);
  if (name->mixed && *quantity < QUANTITY_ELLIPSOMETRY) *quantity = QUANTITY_OTHER;
}

/* Copies the field into the name's text, with its signs spelled out and without the quotes round it. */
static void Spell(const Text *text, Field field, ColumnName *name)
{
  if (field.length > 1 && strchr("\"'", *field.start) && field.start[field.length - 1] == *field.start)
    field = (Field){field.start + 1, field.length - 2};
  for (size_t i = 0, end = 0; i < field.length && end < sizeof name->text; i++) {
    const char *word = text ? TextSignName(text, field.start + i) : NULL;

    if (word && !strcmp(word, "angstrom") && isalpha(field.start[i + 1])) word = NULL; /* the word's own first letter */
    if (word) end += snprintf(name->text + end, sizeof name->text - end, "%s", word);
    else if (field.start[i] != '"' || !i || field.start[i - 1] != '"')
      end += snprintf(name->text + end, sizeof name->text - end, "%c", field.start[i]);
  }
}

ColumnName ColumnNameRead(const Text *text, Field field)
{
  ColumnName name = {.quantity = QUANTITY_LABEL};
  Reading reading = {.name = &name, .cursor = name.text, .last = {"", 0}, .condition = {"", 0}};

  Spell(text, field, &name);
  while (*reading.cursor) {
    Field word = WordAt(reading.cursor);

    if (TakeConditionName(&reading) || TakeUnit(&reading)) continue;
    if (word.length) {
      word.length = FirstWordLength(word);
      reading.cursor += word.length;
      ApplyWord(&reading, word);
    } else if (isdigit(*reading.cursor)) TakeNumber(&reading);
    else TakeSign(&reading);
  }
  Conclude(&reading, &name);
  for (char *next = name.text; (next = strpbrk(next, "\t" FOREIGN));) *next = *next == '\t' ? ' ' : '?';
  return name;
}
