#pragma once

#include "core/protocol/models.h"

#include <optional>

namespace rackpanel::ui {

/// A route as it is typed on a router's panel: the output, and then the input, with 0 for Off.
struct TypedRoute
{
    /// Each is empty until it has been typed.
    std::optional<int> output;
    std::optional<int> input;

    /// A number ends at a separator, or at as many digits as the model's highest has. Returns
    /// nothing if the keys do not begin a route of that model.
    static std::optional<TypedRoute> read(const QString &keys, const Model &model);
};

} // namespace rackpanel::ui
