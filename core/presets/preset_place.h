#pragma once

#include "core/base/json.h"

#include <optional>

namespace rackpanel {

/// Where a preset stands among the others.
struct PresetPlace
{
    QString group;
    /// Not always whole, since people write 2.5 to put one between two others.
    std::optional<double> order;

    bool operator==(const PresetPlace &) const = default;
};

/// In another group a preset comes last, since its old order would pull that group along.
PresetPlace movedTo(const PresetPlace &place, const QString &group);

/// `root` is a preset file's object. It need not be a valid preset.
PresetPlace readPlace(const Json &root);
/// Leaves a key as it was typed if its value has not changed.
void writePlace(Json &root, const PresetPlace &place);

} // namespace rackpanel
