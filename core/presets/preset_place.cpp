#include "core/presets/preset_place.h"

#include "core/base/text.h"

#include <cmath>

namespace rackpanel {

PresetPlace movedTo(const PresetPlace &place, const QString &group)
{
    return sameName(place.group, group) ? place : PresetPlace{group.simplified()};
}

PresetPlace readPlace(const Json &root)
{
    const Json *group = root.find("group");
    const Json *order = root.find("order");
    bool isNumber = false;
    const double number = order ? QString(order->text).replace(',', '.').toDouble(&isNumber) : 0;
    return {group ? group->text.simplified() : QString(),
            isNumber && std::isfinite(number) ? std::optional(number) : std::nullopt};
}

void writePlace(Json &root, const PresetPlace &place)
{
    const PresetPlace old = readPlace(root);
    if (place.group != old.group && place.group.isEmpty())
        root.remove("group");
    else if (place.group != old.group)
        root.set("group", Json::string(place.group));

    if (place.order != old.order && !place.order)
        root.remove("order");
    else if (place.order != old.order && place.order)
        root.set("order",
                 {.type = Json::Type::Number, .text = QString::number(*place.order, 'g', 15)});
}

} // namespace rackpanel
