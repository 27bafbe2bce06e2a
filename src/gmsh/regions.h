// Which cells of a Gmsh file are the liquid. A file may hold the air around the drop too, or the plate under
// it. A region is a physical group, or a surface or volume of the geometry.
#pragma once

#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "gmsh/format.h"
#include "gmsh/layout.h"

namespace sessile {

struct GmshLiquid {
  PatchList patches;
  std::string region;  ///< the value of the key that picks them; empty if all were taken by default
};

/// The patches that `region` names. If it is empty, they are those about which the names of the groups and
/// the layout of the patches leave no doubt. Otherwise an InputError gives the doubt and lists the regions.
GmshLiquid choose_liquid(const GmshFile& file, const std::string& axes, const std::string& region);

/// A line for each region: how to name it, its volume and where it lies.
std::vector<std::string> region_lines(const GmshFile& file, const std::string& axes);

/// A sentence that names the key and lists the regions.
std::string region_advice(const GmshFile& file, const std::string& axes);

/// The words of a name such as "waterDrop_2" that are in a list, which has a space around each.
std::set<std::string> words_among(const std::string& name, std::string_view list);

}  // namespace sessile
