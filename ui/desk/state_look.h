#pragma once

#include "core/device/reading.h"
#include "ui/style/theme.h"

namespace rackpanel::ui {

/// A device's presence in a word, a shape and a colour.
struct StateLook
{
    QString text;
    QString icon;
    QColor Theme::*colour;
};

StateLook lookOf(Presence presence);

} // namespace rackpanel::ui
