#include "host/scene/kind.hpp"

// Every kind of structure. A line here gives a new one to scenes, scans, checkpoints and reports.
// clang-format off
#define JAKAGO_KINDS(kind) \
    kind(wall_kind) \
    kind(panel_kind) \
    kind(basket_kind) \
    kind(box_kind) \
    kind(file_kind) \
    kind(slope_kind) \
    kind(tunnel_kind) \
    kind(frame_dam_kind) \
    kind(plate_kind)
// clang-format on

namespace jakago {

#define JAKAGO_DECLARE(function) Kind function();
JAKAGO_KINDS(JAKAGO_DECLARE)

const std::vector<Kind>& structure_kinds() {
#define JAKAGO_CALL(function) function(),
    static const std::vector<Kind> kinds{JAKAGO_KINDS(JAKAGO_CALL)};
    return kinds;
}

}  // namespace jakago
