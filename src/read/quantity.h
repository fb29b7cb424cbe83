/* What the name of a material table's column says: the quantity in it, and its unit. Needs the C locale. */
#pragma once
#include "vocabulary.h"

typedef struct {
  char text[96]; /* in ASCII, with Greek letters spelled out */
  Quantity quantity;
  Unit unit;
  int strangeWords; /* how many words are not understood. With any, the quantity is a guess */
  bool mixed;       /* it names two quantities, or one twice, and so is not one column's name */
  bool onlyUnit;    /* the quantity follows from the unit alone, as in "eV" */
  bool onlyPart;    /* it says "real" or "imaginary", but not of what */
  bool hasNumber;   /* as in "Temperature 300" */
  bool hasFactor;   /* the values are scaled or raised to a power, as in "k x 10^3" or "k (%)" */
  bool hasAxis;     /* of an anisotropic medium, as in "n_o" */
} ColumnName;

/* The field points into text->plain, so that its Greek letters can be recovered. If the text is NULL, it is any
   ASCII. */
ColumnName ColumnNameRead(const Text *text, Field field);

/* Applies a unit that is stated apart from the name. */
void ColumnNameAddUnit(ColumnName *name, Unit unit);
