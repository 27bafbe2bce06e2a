#include "gmsh/format.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <unordered_map>

#include "errors.h"
#include "gmsh/cursor.h"
#include "gmsh/entities.h"

namespace sessile {
namespace {

struct GmshElementType {
  std::string_view shape;
  int dimension;
  int nodes;
};

GmshElementType gmsh_element_type(int number) {
  struct Family {
    std::string_view shape;
    int dimension;
    std::vector<std::array<int, 2>> numbers_and_nodes;
  };
  static const std::vector<Family> families{
      {"points", 0, {{15, 1}}},
      {"lines", 1, {{1, 2}, {8, 3}, {26, 4}, {27, 5}, {28, 6}}},
      {"triangles", 2, {{2, 3}, {9, 6}, {20, 9}, {21, 10}, {22, 12}, {23, 15}, {24, 15}, {25, 21}}},
      {"quadrilaterals", 2, {{3, 4}, {10, 9}, {16, 8}, {36, 16}, {37, 25}, {38, 36}}},
      {"tetrahedra", 3, {{4, 4}, {11, 10}, {29, 20}, {30, 35}, {31, 56}, {137, 16}}},
      {"hexahedra", 3, {{5, 8}, {12, 27}, {17, 20}, {92, 64}, {93, 125}}},
      {"prisms", 3, {{6, 6}, {13, 18}, {18, 15}}},
      {"pyramids", 3, {{7, 5}, {14, 14}, {19, 13}}}};
  for (const Family& family : families) {
    for (const auto& [known, nodes] : family.numbers_and_nodes) {
      if (known == number) return {family.shape, family.dimension, nodes};
    }
  }
  throw InputError(text("it has elements of the unknown type ", number,
                        ". Mesh with triangles or tetrahedra, and Mesh.ElementOrder = 1"));
}

[[noreturn]] void fail_not_gmsh() {
  throw InputError(
      "this is not a Gmsh mesh of version 2.2, 4.0 or 4.1: it does not start with $MeshFormat. "
      "Make one with `gmsh -3 FILE -o drop.msh`, or -2 in 2D");
}

/// Other programs call their files .msh too. Their bytes must not be taken for damaged sections.
void require_gmsh(std::string_view bytes) {
  if (bytes.starts_with("\x1F\x8B")) throw InputError("this file is compressed. Unpack it with gunzip");
  const bool is_hdf5 = bytes.starts_with("\x89HDF");
  if (!is_hdf5 && bytes.find("$MeshFormat") != std::string_view::npos) return;
  // A Fluent file is a series of numbered lists, such as (2 3). Binary lists have numbers such as 3010.
  const std::size_t number = bytes.find_first_not_of("( \t\r\n");
  const bool is_fluent = bytes.find('(') < number && bytes.find_first_of("0123456789") == number &&
                         number != std::string_view::npos;
  if (!is_fluent && !is_hdf5) fail_not_gmsh();
  const bool binary = bytes.find('\0') != std::string_view::npos;
  throw InputError(
      text("this is not a Gmsh mesh: it is ",
           is_hdf5 ? "an HDF5 file, such as ANSYS Fluent writes"
                   : text("in ANSYS Fluent's ", binary ? "binary" : "text", " format"),
           ". Convert it, say with meshio, or mesh the geometry with `gmsh -3 FILE -o drop.msh`"));
}

/// One pass over the sections. Any may be repeated, and those that we do not need are skipped.
class GmshParser {
 public:
  explicit GmshParser(std::string_view bytes) : in_(bytes) { require_gmsh(bytes); }

  GmshFile parse() {
    for (std::string_view word = in_.word(); !word.empty(); word = in_.word()) {
      if (word.starts_with('$') && !word.starts_with("$End")) read_section(word.substr(1));
    }
    if (version_ == 0) fail_not_gmsh();
    entities_.describe(file_, std::move(cells_));
    file_.curves = entities_.named_curves(curves_);
    return std::move(file_);
  }

 private:
  void read_section(std::string_view name) {
    const std::string end = text("$End", name);
    if (name == "MeshFormat") {
      if (file_.dimension >= 0 && view_follows()) {
        in_.until("$MeshFormat");
        return;
      }
      read_header();
    } else if (name == "PhysicalNames") {
      entities_.read_names(in_);
    } else if (name == "Nodes" || name == "ParametricNodes" || name == "Elements") {
      if (version_ == 0) fail_not_gmsh();
      if (name == "Elements") {
        version_ == 22 ? read_elements_2() : read_blocks("elements", &GmshParser::read_element_block);
      } else {
        version_ == 22 ? read_nodes_2(name) : read_blocks("nodes", &GmshParser::read_node_block);
      }
    } else {
      if (name == "NOD") fail_not_gmsh();
      if (name == "Entities" && version_ >= 40) entities_.read_entities(in_, version_);
      if (name == "PartitionedEntities" && version_ >= 40) entities_.read_partitions(in_, version_);
      in_.skip_past(end);
      return;
    }
    in_.expect(end);
  }

  /// A view that is appended to a mesh has a header of its own, and often a copy of the mesh, which may be
  /// rounded or numbered differently.
  [[nodiscard]] bool view_follows() const {
    const std::string_view rest = in_.ahead("$MeshFormat");
    const auto has = [&](const char* section) { return rest.find(section) != std::string_view::npos; };
    return has("$NodeData") || has("$ElementData") || has("$ElementNodeData");
  }

  void read_header() {
    in_.turn_text();
    const auto version = in_.written<double>();
    const auto encoding = in_.written<int>();
    const auto size_bytes = in_.written<int>();
    if (!(version >= 2 && version <= 2.2) && version != 4 && version != 4.1) {
      throw InputError(
          text("version ", version, " of Gmsh's format is not supported. Save with `-format msh41`"));
    }
    version_ = version < 4 ? 22 : static_cast<int>(std::lround(10 * version));
    file_.format = text(version, version == 4 ? ".0" : "", encoding == 0 ? ", text" : ", binary");
    if (encoding == 0) return;
    if (size_bytes != 8 && (size_bytes != 4 || version_ != 41))
      in_.fail(text("the data size is ", size_bytes));
    in_.turn_binary(size_bytes);
  }

  std::uint64_t read_tag() { return version_ == 41 ? in_.size() : in_.next<std::uint32_t>(); }

  void skip_parameters(int count) {
    if (count < 0 || count > 3) in_.fail(text("a node lies on an entity of dimension ", count));
    for (int k = 0; k < count; ++k) in_.next<double>();
  }

  void read_node(std::uint64_t tag) {
    const std::array<double, 3> x{in_.next<double>(), in_.next<double>(), in_.next<double>()};
    for (const double value : x) {
      if (!std::isfinite(value)) in_.fail(text("node ", tag, " has the coordinate ", value));
    }
    const auto [entry, is_new] = index_of_tag_.try_emplace(tag, static_cast<int>(file_.nodes.size()));
    if (is_new) file_.nodes.push_back(x);
    if (file_.nodes[entry->second] != x) in_.fail(text("two different nodes have the tag ", tag));
  }

  /// An element's nodes, of which the corners come first. Only elements of the highest dimension are kept,
  /// and the places of curves.
  void read_element(const GmshElementType& type, const GmshOwner& owner) {
    GmshCell corners{-1, -1, -1, -1};
    for (int i = 0; i < type.nodes; ++i) {
      const std::uint64_t tag = read_tag();
      if (i > type.dimension) continue;
      const auto entry = index_of_tag_.find(tag);
      if (type.dimension == 1 && entry != index_of_tag_.end()) curves_[owner].add(file_.nodes[entry->second]);
      if (type.dimension < 2) continue;
      if (entry == index_of_tag_.end()) in_.fail(text("an element uses node ", tag, ", which is not listed"));
      corners[i] = entry->second;
    }
    if (type.dimension > file_.dimension) {
      file_.dimension = type.dimension;
      cells_.clear();
    }
    if (type.dimension < file_.dimension) return;
    GmshPatch& patch = cells_[owner];
    if (type.shape == "triangles" || type.shape == "tetrahedra") {
      patch.cells.push_back(corners);
    } else {
      patch.other_cells = type.shape;
    }
  }

  // Version 2: plain lists, whose length is text even in a binary file.

  void read_nodes_2(std::string_view section) {
    const std::uint64_t count = in_.checked(in_.written<std::uint64_t>(), "nodes");
    in_.begin_data();
    for (std::uint64_t i = 0; i < count; ++i) {
      read_node(read_tag());
      if (section != "ParametricNodes") continue;
      const auto dimension = in_.next<std::int32_t>();
      read_tag();
      skip_parameters(dimension == 3 ? 0 : dimension);
    }
  }

  /// The physical group, the entity, a count of partitions, and then the partition that owns the element.
  GmshOwner read_labels(std::uint64_t count) {
    std::array<int, 4> labels{};
    for (std::uint64_t k = 0; k < count; ++k) {
      const auto label = in_.next<std::int32_t>();
      if (k < labels.size()) labels[k] = label;
    }
    return {.entity = labels[1], .group = labels[0], .partition = labels[2] > 0 ? labels[3] : 0};
  }

  void read_elements_2() {
    std::uint64_t left = in_.checked(in_.written<std::uint64_t>(), "elements");
    in_.begin_data();
    while (left > 0) {
      // In text each element has its own type and number of labels; in binary a run of them shares both.
      if (!in_.binary()) read_tag();
      const GmshElementType type = gmsh_element_type(in_.next<std::int32_t>());
      const std::uint64_t run = in_.binary() ? in_.checked(in_.next<std::uint32_t>(), "elements") : 1;
      const std::uint64_t labels = in_.checked(in_.next<std::uint32_t>(), "labels of an element");
      if (run > left) in_.fail("there are more elements than announced");
      for (std::uint64_t i = 0; i < run; ++i) {
        if (in_.binary()) read_tag();
        read_element(type, read_labels(labels));
      }
      left -= run;
    }
  }

  // Version 4: a block for each entity of the geometry.

  struct Block {
    int dimension;
    int entity;
    int kind;  ///< of nodes, whether they are parametric; of elements, their type
    std::uint64_t count;
  };

  void read_blocks(std::string_view items, void (GmshParser::*read_block)(const Block&)) {
    in_.begin_data();
    const std::uint64_t blocks = in_.checked(in_.size(), "blocks");
    in_.checked(in_.size(), items);
    for (int k = 0; version_ == 41 && k < 2; ++k) in_.size();  // the least and the greatest tag
    for (std::uint64_t b = 0; b < blocks; ++b) {
      const auto first = in_.next<std::int32_t>();
      const auto second = in_.next<std::int32_t>();
      const auto kind = in_.next<std::int32_t>();
      (this->*read_block)({version_ == 41 ? first : second, version_ == 41 ? second : first, kind,
                           in_.checked(in_.size(), items)});
    }
  }

  /// Version 4.1 lists a block's tags before its coordinates; 4.0 gives each node its own.
  void read_node_block(const Block& block) {
    std::vector<std::uint64_t> tags;
    while (version_ == 41 && tags.size() < block.count) tags.push_back(read_tag());
    const bool parametric = block.kind != 0 && (version_ == 41 || block.dimension != 3);
    for (std::uint64_t i = 0; i < block.count; ++i) {
      read_node(version_ == 41 ? tags[i] : read_tag());
      if (parametric) skip_parameters(block.dimension);
    }
  }

  void read_element_block(const Block& block) {
    const GmshElementType type = gmsh_element_type(block.kind);
    for (std::uint64_t i = 0; i < block.count; ++i) {
      read_tag();
      read_element(type, {.entity = block.entity});
    }
  }

  GmshCursor in_;
  int version_ = 0;  ///< 22, 40 or 41, once the header is read
  std::unordered_map<std::uint64_t, int> index_of_tag_;
  GmshEntities entities_;
  GmshCellsByOwner cells_;
  std::map<GmshOwner, GmshCurve> curves_;
  GmshFile file_;
};

}  // namespace

GmshFile parse_gmsh_format(std::string_view bytes) {
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.remove_prefix(3);
  if (!bytes.starts_with("\xFF\xFE") && !bytes.starts_with("\xFE\xFF")) return GmshParser(bytes).parse();
  std::string narrow(bytes.substr(2));  // UTF-16, of which all that matters is ASCII
  std::erase(narrow, '\0');
  return GmshParser(narrow).parse();
}

}  // namespace sessile
