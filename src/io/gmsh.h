// The name under which programs written for releases 1.0.0 and 1.1.0 include the mesh reader.
#pragma once

#include "gmsh/gmsh.h"
