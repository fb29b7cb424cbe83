/* The edit distance, with swaps of neighbours. */
#include "nearest.h"
#include <ctype.h>

#define LETTERS_AN_EDIT 3
#define MOST_EDITS 3

static bool AreAlike(char one, char other)
{
  return tolower((unsigned char)one) == tolower((unsigned char)other);
}

/* Entry j of row i is the distance between the first i letters of one and the first j of the other. */
static PetscInt Distance(const char *one, PetscInt length, const char *other, PetscInt otherLength)
{
  PetscInt rows[3][NEAREST_SIZE] = {{0}};

  for (PetscInt j = 0; j <= otherLength; j++) rows[0][j] = j;
  for (PetscInt i = 1; i <= length; i++) {
    PetscInt *row = rows[i % 3];
    const PetscInt *above = rows[(i + 2) % 3], *twoAbove = rows[(i + 1) % 3];

    row[0] = i;
    for (PetscInt j = 1; j <= otherLength; j++) {
      row[j] = PetscMin(PetscMin(above[j], row[j - 1]) + 1, above[j - 1] + !AreAlike(one[i - 1], other[j - 1]));
      if (i > 1 && j > 1 && AreAlike(one[i - 1], other[j - 2]) && AreAlike(one[i - 2], other[j - 1]))
        row[j] = PetscMin(row[j], twoAbove[j - 2] + 1);
    }
  }
  return rows[length % 3][otherLength];
}

/* The length of the words, each with its underscore, that start both. */
static size_t SharedWords(const char *one, const char *other)
{
  size_t shared = 0;

  for (size_t i = 0; one[i] && AreAlike(one[i], other[i]); i++)
    if (one[i] == '_') shared = i + 1;
  return shared;
}

void NearestOffer(Nearest *nearest, const char *name)
{
  const size_t typed = strlen(nearest->typed), length = strlen(name);

  if (typed >= NEAREST_SIZE || length >= NEAREST_SIZE) return;
  const PetscInt edits = Distance(nearest->typed, (PetscInt)typed, name, (PetscInt)length);

  if (edits > MOST_EDITS || LETTERS_AN_EDIT * (size_t)edits > typed - SharedWords(nearest->typed, name)) return;
  if (*nearest->name && edits >= nearest->edits) return;
  memcpy(nearest->name, name, length + 1);
  nearest->edits = edits;
}

const char *NearestAdvice(const Nearest *nearest, const char *mark, const char *otherwise,
                          char buffer[2 * NEAREST_SIZE])
{
  if (!*nearest->name) return otherwise;
  snprintf(buffer, 2 * NEAREST_SIZE, "; did you mean %.8s%s?", mark, nearest->name);
  return buffer;
}
