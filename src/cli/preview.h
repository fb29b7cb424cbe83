/* Draws the structure without solving. */
#pragma once
#include "run/request.h"

PetscErrorCode RunPreview(const Request *request, PeriScat scat);
