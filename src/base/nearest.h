/* Finds the known name that a mistyped one most likely stands for. */
#pragma once
#include "support.h"

#define NEAREST_SIZE 128

/* Start with only `typed`, and offer each known name. */
typedef struct {
  const char *typed;
  char name[NEAREST_SIZE]; /* empty if none is near enough to be meant */
  PetscInt edits;
} Nearest;

/* A name is kept if it takes fewer edits than those before, and at most one for each three letters from the first word
   that differs on. An edit adds, drops or changes a letter, or swaps two. Case is ignored. */
void NearestOffer(Nearest *nearest, const char *name);

/* Gives "; did you mean NAME?" with this mark before the name, in `buffer`; or without a name, `otherwise`. */
const char *NearestAdvice(const Nearest *nearest, const char *mark, const char *otherwise,
                          char buffer[2 * NEAREST_SIZE]);
