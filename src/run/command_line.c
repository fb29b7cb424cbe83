/* Reads the option files, and gives every rank the same words. */
#include "command_line.h"
#include "base/ranks.h"
#include <stdlib.h>

/* The first rank reads the files, which may be pipes, or lie where no other rank sees them. */
PetscErrorCode CommandLineRead(MPI_Comm comm, int argc, char *const argv[], CommandLine *line)
{
  Words *words = &line->words;
  PetscMPIInt rank;

  PetscFunctionBegin;
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  PetscCall(
      AgreeOnError(comm, rank ? PETSC_SUCCESS : ExpandOptionFiles(argc, argv, words, &line->files, &line->cautions)));
  PetscCallMPI(MPI_Bcast(&words->size, sizeof words->size, MPI_BYTE, 0, comm));
  if (rank) words->text = malloc(words->size);
  line->arguments = calloc(words->size + 1, sizeof *line->arguments);
  PetscCheck(words->text && line->arguments, PETSC_COMM_SELF, PETSC_ERR_MEM, "no memory for the options");
  PetscCallMPI(MPI_Bcast(words->text, (int)words->size, MPI_BYTE, 0, comm));
  for (char *word = words->text; word < words->text + words->size; word += strlen(word) + 1)
    line->arguments[line->count++] = word;
  PetscFunctionReturn(PETSC_SUCCESS);
}

void CommandLineDestroy(CommandLine *line)
{
  free(line->words.text);
  free(line->files.text);
  free(line->arguments);
}
