/* From the results of a face's solve to its entries in the networks. */
#pragma once
#include "face_waves.h"
#include "findings.h"

/* Fills the arrivals' columns of their Jones matrices. */
void FaceStoreJones(const FaceWaves *waves, const ConeResults *solved);

/* Fills their columns of the shares absorbed, but for the layers that light crosses. */
void FaceStoreAbsorbed(const FaceWaves *waves, const ConeResults *solved);
