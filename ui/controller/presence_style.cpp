#include "ui/controller/presence_style.h"

#include "core/base/text.h"

namespace rackpanel::ui {

PresenceStyle styleOf(Presence presence)
{
    switch (presence) {
    case Presence::Connecting:
        return {Text::tr("Connecting"), "connecting", &Theme::muted};
    case Presence::Online:
        return {Text::tr("Online"), "online", &Theme::live};
    case Presence::Offline:
        return {Text::tr("Offline"), "warning", &Theme::failed};
    case Presence::Unknown:
        break;
    }
    return {Text::tr("Unknown"), "warning", &Theme::staged};
}

} // namespace rackpanel::ui
