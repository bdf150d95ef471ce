// Gmsh's MSH format, versions 2.2 and 4.1, as text or binary. Nothing is allocated on the word of a count:
// a file that claims more than it holds simply ends too early.
#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "host/io/input_error.hpp"
#include "host/io/mesh/assembly.hpp"

namespace jakago::mesh {
namespace {

struct MshType {
    Form form;
    int nodes;
    std::vector<int> middles = {};  ///< where Gmsh puts the mid-side node of each edge, if not in order
};

const std::map<Id, MshType>& types() {
    static const std::vector<int> on_tetrahedron{4, 5, 6, 7, 9, 8};
    static const std::vector<int> on_wedge{6, 9, 7, 12, 14, 13, 8, 10, 11};
    static const std::vector<int> on_hexahedron{8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15};
    using enum Form;
    static const std::map<Id, MshType> all{{15, {point, 1}},
                                           {1, {line, 2}},
                                           {8, {line, 3}},
                                           {2, {triangle, 3}},
                                           {9, {triangle, 6}},
                                           {3, {quadrilateral, 4}},
                                           {16, {quadrilateral, 8}},
                                           {10, {quadrilateral, 9}},
                                           {4, {tetrahedron, 4}},
                                           {11, {tetrahedron, 10, on_tetrahedron}},
                                           {6, {wedge, 6}},
                                           {18, {wedge, 15, on_wedge}},
                                           {13, {wedge, 18, on_wedge}},
                                           {5, {hexahedron, 8}},
                                           {17, {hexahedron, 20, on_hexahedron}},
                                           {12, {hexahedron, 27, on_hexahedron}}};
    return all;
}

/// Reads words or raw numbers, and knows where it is.
class Cursor {
public:
    Cursor(std::string_view bytes, const std::string& file) : all_(bytes), rest_(bytes), file_(file) {}

    bool binary = false;

    [[noreturn]] void fail(std::string_view what) const {
        const std::string_view read = all_.substr(0, all_.size() - rest_.size());
        if (binary) throw InputError(fmt::format("{}: at byte {}, {}.", file_, read.size(), what));
        throw InputError(fmt::format("{}:{}: {}.", file_, 1 + std::ranges::count(read, '\n'), what));
    }

    /// Empty at the end of the file.
    std::string_view word() {
        rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n"), rest_.size()));
        return take(std::min(rest_.find_first_of(" \t\r\n"), rest_.size()));
    }
    std::string_view line() {
        const std::size_t end = rest_.find('\n');
        return stripped(take(end == rest_.npos ? rest_.size() : end + 1));
    }

    Id written_whole() { return expect(&to_whole, "a whole number"); }
    Id integer() { return binary ? raw<std::int32_t>() : written_whole(); }
    Id size() { return binary ? raw<std::int64_t>() : written_whole(); }

    Point point() {
        Point at{};
        for (int axis = 0; axis < 3; ++axis) at[axis] = real();
        if (!(norm(at) < 1e12)) fail("a node's place is not a number, or is over 1e12");
        return at;
    }
    double real() { return binary ? raw<double>() : expect(&to_real, "a number"); }

    void skip_to(const std::string& marker) {
        const std::size_t at = rest_.find(marker);
        if (at == rest_.npos) fail(fmt::format("the file ends before {}", excerpt(marker)));
        take(at + marker.size());
    }

private:
    std::string_view take(std::size_t count) {
        if (count > rest_.size()) fail("the file ends too early");
        const std::string_view taken = rest_.substr(0, count);
        rest_.remove_prefix(count);
        return taken;
    }

    template <class Number>
    Number raw() {
        Number value{};
        std::memcpy(&value, take(sizeof(value)).data(), sizeof(value));
        return value;
    }

    template <class Number>
    Number expect(std::optional<Number> (*parse)(std::string_view), const char* what) {
        const std::string_view text = word();
        if (const auto value = parse(text)) return *value;
        fail(text.empty() ? "the file ends too early"
                          : fmt::format("found \"{}\" where {} should be", excerpt(text), what));
    }

    std::string_view all_, rest_;
    const std::string& file_;
};

class MshReader {
public:
    MshReader(std::string_view bytes, const std::string& file, const Encoding& encoding)
        : in_(bytes, file), encoding_(encoding) {
        mesh_.file = file;
    }

    Mesh read() && {
        if (in_.word() == "$Comments") in_.skip_to("$MeshFormat");
        read_format();
        for (std::string section(in_.word()); !section.empty(); section = in_.word()) {
            if (section[0] != '$')
                in_.fail(fmt::format("found \"{}\" where a section should start", excerpt(section)));
            in_.line();
            if (!read_section(section)) {
                in_.skip_to("$End" + section.substr(1));
            } else if (in_.word() != "$End" + section.substr(1)) {
                in_.fail(fmt::format("{} holds more than its counts say, or is cut short", section));
            }
        }
        name_groups();
        mesh_.nodes_in_file = mesh_.points.size();
        mesh_.cells_in_file = mesh_.cells.size();
        return std::move(mesh_);
    }

private:
    using Tag = std::array<Id, 2>;  ///< a dimension, and a number within it

    void read_format() {
        const std::string_view version = in_.word();
        if (!to_real(version)) in_.fail("this is not a Gmsh mesh, which starts with $MeshFormat");
        modern_ = version == "4.1";
        if (!modern_ && !version.starts_with('2')) {
            in_.fail(fmt::format("MSH {} is not supported. Save the mesh as version 4.1 or 2.2",
                                 excerpt(version)));
        }
        const bool binary = in_.written_whole() != 0;
        const Id word_size = in_.written_whole();
        in_.line();
        in_.binary = binary;
        if (binary && (word_size != 8 || in_.integer() != 1))
            in_.fail("the file comes from another kind of machine. Save it as text");
        in_.skip_to("$EndMeshFormat");
    }

    bool read_section(const std::string& section) {
        if (section == "$PartitionedEntities")
            in_.fail("partitioned meshes are not supported. Save the mesh whole");
        if (section == "$Periodic")
            mesh_.warnings.push_back(mesh_.file +
                                     ": $Periodic is not read, so its matching sides move independently.");
        if (section == "$PhysicalNames") {
            read_names();
        } else if (section == "$Entities" && modern_) {
            read_entities();
        } else if (section == "$Nodes" || (section == "$ParametricNodes" && !modern_)) {
            modern_ ? read_node_blocks() : read_nodes(section != "$Nodes");
        } else if (section == "$Elements") {
            modern_ ? read_element_blocks() : read_elements();
        } else {
            return false;
        }
        return true;
    }

    void read_names() {
        for (Id count = in_.written_whole(); count > 0; --count) {
            const Tag tag{in_.written_whole(), in_.written_whole()};
            std::string_view name = in_.line();
            if (name.size() >= 2 && name.front() == '"' && name.back() == '"')
                name = name.substr(1, name.size() - 2);
            names_[tag] = encoding_.decode(name, mesh_.file + ", in a group's name");
        }
    }

    void read_entities() {
        const std::array counts{in_.size(), in_.size(), in_.size(), in_.size()};
        for (int dimension = 0; dimension < 4; ++dimension) {
            for (Id count = counts[dimension]; count > 0; --count) {
                std::vector<Id>& physicals = entities_[{dimension, in_.integer()}];
                for (int i = dimension == 0 ? 3 : 6; i > 0; --i) in_.real();
                for (Id i = in_.size(); i > 0; --i) physicals.push_back(in_.integer());
                for (Id i = dimension == 0 ? 0 : in_.size(); i > 0; --i) in_.integer();
            }
        }
    }

    void add_node(Id id) {
        if (!nodes_.try_emplace(id, static_cast<Index>(nodes_.size())).second)
            in_.fail(fmt::format("node {} is defined twice", id));
    }

    Id read_old_count() {
        const Id count = in_.written_whole();
        in_.line();
        return count;
    }

    /// A parametric node also gives its entity, and its place on that if it is a curve or a surface.
    void read_nodes(bool parametric) {
        for (Id count = read_old_count(); count > 0; --count) {
            add_node(in_.integer());
            mesh_.points.push_back(in_.point());
            const Id dimension = parametric ? std::array{in_.integer(), in_.integer()}[0] : 0;
            for (Id extra = dimension < 3 ? dimension : 0; extra > 0; --extra) in_.real();
        }
    }

    Id read_block_count() { return std::array{in_.size(), in_.size(), in_.size(), in_.size()}[0]; }

    void read_node_blocks() {
        for (Id blocks = read_block_count(); blocks > 0; --blocks) {
            const auto [dimension, entity, parametric, count] =
                std::array{in_.integer(), in_.integer(), in_.integer(), in_.size()};
            for (Id i = 0; i < count; ++i) add_node(in_.size());
            for (Id i = 0; i < count; ++i) {
                mesh_.points.push_back(in_.point());
                for (Id extra = parametric != 0 ? dimension : 0; extra > 0; --extra) in_.real();
            }
        }
    }

    struct Member {
        Index cell;
        bool reversed;
    };

    /// Whether two lines or two faces on the same nodes run opposite ways.
    static bool are_opposed(const Cell& a, const Cell& b) {
        if (a.topology().dimension != 2) return a.form == Form::line && a.nodes[0] != b.nodes[0];
        const std::span<const Index> corners = b.corners();
        return corners[(std::ranges::find(corners, a.nodes[0]) - corners.begin() + 1) % corners.size()] !=
               a.nodes[1];
    }

    /// Version 2 writes an element once for each group that it is in, so repeats become one cell.
    Member read_cell(Id id, Id code) {
        const auto known = types().find(code);
        if (known == types().end()) {
            const bool pyramid = code == 7 || code == 14 || code == 19;
            in_.fail(
                fmt::format("element {} is {}, which is not supported. {}", id,
                            pyramid ? "a pyramid" : fmt::format("of Gmsh's type {}", code),
                            pyramid ? "Mesh with tetrahedra alone, or extrude" : "Mesh with order 1 or 2"));
        }
        const MshType& type = known->second;
        std::vector<Id> written(type.nodes);
        for (Id& node : written) node = modern_ ? in_.size() : in_.integer();
        Entry entry{id, type.form, written};
        for (std::size_t e = 0; e < type.middles.size(); ++e)
            entry.nodes[topology_of(type.form).corners + e] = written[type.middles[e]];

        const Index cell = add_cell(mesh_, entry, nodes_);
        const auto [first, is_new] =
            seen_.try_emplace({type.form, key_of(mesh_.cells.back().corners())}, cell);
        const bool reversed = are_opposed(mesh_.cells[first->second], mesh_.cells.back());
        if (!is_new) mesh_.cells.pop_back();
        return {first->second, reversed && !is_new};
    }

    /// A group that takes an entity the other way round has a negative number there.
    void join(const Member& member, Id physical) {
        if (physical == 0) return;
        Set& set =
            groups_[{mesh_.cells[member.cell].topology().dimension, std::abs(physical % (Id{1} << 62))}];
        set.cells.push_back(member.cell);
        if (member.reversed != (physical < 0)) set.reversed.push_back(member.cell);
    }

    void read_elements() {
        for (Id left = read_old_count(); left > 0;) {
            // Binary files give type and tag count once for a run of elements, and text files for each.
            auto [code, run, tags] = in_.binary ? std::array{in_.integer(), in_.integer(), in_.integer()}
                                                : std::array<Id, 3>{0, 1, 0};
            for (; run > 0; --run, --left) {
                const Id id = in_.integer();
                if (!in_.binary) {
                    code = in_.integer();
                    tags = in_.integer();
                }
                const Id physical = tags > 0 ? in_.integer() : 0;
                for (Id i = 1; i < tags; ++i) in_.integer();
                join(read_cell(id, code), physical);
            }
        }
    }

    void read_element_blocks() {
        for (Id blocks = read_block_count(); blocks > 0; --blocks) {
            const auto [dimension, entity, code, count] =
                std::array{in_.integer(), in_.integer(), in_.integer(), in_.size()};
            const std::vector<Id>& physicals = entities_[{dimension, entity}];
            for (Id i = 0; i < count; ++i) {
                const Member member = read_cell(in_.size(), code);
                for (const Id physical : physicals) join(member, physical);
            }
        }
    }

    /// A group with no name goes by its kind and number, as in "surface 3".
    void name_groups() {
        constexpr std::array kinds{"point", "curve", "surface", "volume"};
        for (const auto& [tag, members] : groups_) {
            const auto named = names_.find(tag);
            const std::string name =
                named != names_.end() ? named->second : fmt::format("{} {}", kinds[tag[0]], tag[1]);
            Set& set = mesh_.element_sets[name];
            if (!set.cells.empty() && tag[0] == mesh_.dimension() &&
                mesh_.cells[set.cells[0]].topology().dimension < tag[0]) {
                mesh_.warnings.push_back(fmt::format(
                    "{}: \"{}\" names both a {} and a {}. A support on it holds both.", mesh_.file, name,
                    kinds[mesh_.cells[set.cells[0]].topology().dimension], kinds[tag[0]]));
            }
            set.append(members);
        }
        if (groups_.empty() && !names_.empty() && !modern_)
            mesh_.warnings.push_back(mesh_.file +
                                     ": its physical groups are empty, as Mesh.SaveAll leaves them in "
                                     "version 2. Save it without that, or as version 4.1.");
    }

    Cursor in_;
    Mesh mesh_;
    bool modern_ = false;
    const Encoding& encoding_;
    Numbering nodes_;
    std::map<Tag, std::string> names_;
    std::map<Tag, std::vector<Id>> entities_;
    std::map<Tag, Set> groups_;
    std::map<std::pair<Form, Key>, Index> seen_;
};

}  // namespace

Mesh read_msh(std::string_view bytes, const std::string& file, const Encoding& encoding) {
    // A binary file is taken as it is. Text may have been through an editor.
    const bool binary = bytes.substr(0, 40).find(" 1 8") != bytes.npos;
    const std::string text = binary ? std::string() : encoding.decode(bytes, file);
    return MshReader(binary ? bytes : text, file, encoding).read();
}

}  // namespace jakago::mesh
