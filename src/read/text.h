/* Loads a file in any common encoding as plain text. */
#pragma once
#include "base/support.h"

/* Stands for each character that has no ASCII counterpart. */
#define FOREIGN "\x7f"
#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyz"
#define CAPITALS "ABCDEFGHIJKLMNOPQRSTUVWXYZ"

typedef struct {
  char *plain;    /* ASCII, with '\n' for each line end. The micro sign is u, and the angstrom sign A */
  char *original; /* UTF-8, or the file's own code page */
  int *origins;   /* where in the original each plain character starts */
} Text;

/* Messages start with the label. After a refusal there is nothing to destroy. */
PetscErrorCode TextLoad(const char *path, const char *label, Text *text);
/* The same for a body's file, where the advice on a format that is not read names those of drawings. */
PetscErrorCode TextLoadOutlines(const char *path, const char *label, Text *text);
PetscErrorCode TextDestroy(Text *text);

/* Writes the original of so many plain characters. */
void TextWriteOriginal(const Text *text, const char *start, size_t length, FILE *stream);

/* The ASCII name of the Greek letter or the sign that a plain character stands for, or NULL. */
const char *TextSignName(const Text *text, const char *plain);

/* "option: path", without control characters. */
void TextLabel(const char *option, const char *path, char label[], size_t size);

/* The start of the next line, or the text's end. */
static inline const char *NextLine(const char *line)
{
  line += strcspn(line, "\n");
  return line + (*line == '\n');
}

/* The length of the valid UTF-8 character that starts here, or 0. */
int CharacterLength(const char *start);
