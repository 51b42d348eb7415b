#pragma once

#include "core/device/reading.h"
#include "ui/style/theme.h"

namespace rackpanel::ui {

/// A device's presence in a word, a shape and a colour.
struct PresenceStyle
{
    QString text;
    QString icon;
    QColor Theme::*colour;
};

PresenceStyle styleOf(Presence presence);

} // namespace rackpanel::ui
