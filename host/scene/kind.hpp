// A kind of structure, as a scene sees it.
#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

namespace jakago {

class Materials;
class Table;
struct ClassicalChecks;
struct Model;
struct Scene;

struct ModelSize {
    double solids = 0, membranes = 0;
};

/// What a scene's vectors show of its space.
struct SpaceHints {
    bool has_pairs, has_depth;
};

/// What a `[model]` says, ready to be meshed.
class StructureSpec {
public:
    StructureSpec() = default;
    StructureSpec(const StructureSpec&) = delete;
    StructureSpec& operator=(const StructureSpec&) = delete;
    virtual ~StructureSpec() = default;

    /// What `build` would make, without making it.
    virtual ModelSize size() const = 0;
    /// Adds its nodes and groups, and any parts, supports, stages and probes of its own.
    virtual void build(const Scene& scene, Model& model) const = 0;
    /// With elements of half the size.
    virtual std::shared_ptr<const StructureSpec> halved() const = 0;

    /// Most kinds know from their keys whether they are in plane strain, and say so in the scene as they are
    /// read.
    virtual void settle_space(Scene& /*scene*/, SpaceHints /*hints*/) const {}

    /// Why `build` cannot make one of that many stretches alone, as a clause. It is empty if it can.
    virtual std::string why_not_cut(int /*ranks*/) const { return "only a wall is cut into stretches"; }

    /// Those that `build` would make. It is empty if only the mesh can tell.
    virtual std::vector<std::string> group_names() const { return {}; }

    /// With no coarsening away from the face. It is null if the structure has none.
    virtual std::shared_ptr<const StructureSpec> on_full_grid() const { return nullptr; }
    virtual bool has_full_grid() const { return true; }
};

/// One that is a record of its keys.
template <class Spec>
class Described : public StructureSpec {
public:
    explicit Described(Spec spec) : spec_(std::move(spec)) {}

    const Spec& spec() const { return spec_; }

private:
    Spec spec_;
};

/// For a plain record of keys, which has the functions `size_of(spec)`, `generate(spec, model)` and
/// `halve(spec)`.
template <class Spec>
class Specified final : public Described<Spec> {
public:
    using Described<Spec>::Described;

    ModelSize size() const override { return size_of(this->spec()); }
    void build(const Scene& /*scene*/, Model& model) const override { generate(this->spec(), model); }
    std::shared_ptr<const StructureSpec> halved() const override {
        Spec finer = this->spec();
        halve(finer);
        return std::make_shared<Specified>(std::move(finer));
    }
};

template <class Spec>
std::shared_ptr<const StructureSpec> specified(Spec spec) {
    return std::make_shared<Specified<Spec>>(std::move(spec));
}

/// Where a kind's keys are read from, and what they go into.
struct KindInput {
    Table& model;
    Table& root;  ///< the whole scene, for any table beside `[model]` that the kind has
    const Materials& materials;
    Scene& scene;
};

/// What `jakago size` finds.
struct SizedDesign {
    bool passes = false;
    std::string words;                         ///< for a terminal
    std::map<std::string, std::string> files;  ///< by their paths. `sizing.json` is always one
    std::vector<std::string> changes;          ///< that make it of the scene, as `KEY=VALUE`
};

struct Kind {
    const char* name;
    /// Sets the scene's `structure`, unless a fault leaves it unclear. It may also put parts, supports,
    /// stages and probes at the head of the scene's own.
    void (*read)(const KindInput&);
    const char* size_key = "element_size";  ///< the key that sets the number of elements
    bool needs_parts = false;    ///< whether it only meshes, so that the scene must fill and support it
    bool brings_stages = false;  ///< as it is built
    bool can_be_dug = true;      ///< whether stages may add and remove
    std::vector<std::string> own_probes = {};  ///< that it adds as it is built
    /// Once the whole scene has been read without a fault, for a kind whose checks depend on the rest of it.
    void (*complete)(Scene&) = nullptr;
    SizedDesign (*size)(const Scene&) = nullptr;
    /// The one route to the classical checks. Only a kind that has it reads the table `[checks]`.
    ClassicalChecks (*check)(const Scene&) = nullptr;

    bool has_checks() const { return check != nullptr; }
};

/// They are listed in models/kinds.cpp.
const std::vector<Kind>& structure_kinds();

}  // namespace jakago
