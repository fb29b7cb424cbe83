#include "cli.h"
PetscErrorCode RunSweep(const Request *request, int *status){return 1;}
