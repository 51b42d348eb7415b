#include "core/link/traffic.h"

#include "core/base/text.h"

namespace rackpanel {

QString Traffic::kindText() const
{
    switch (kind) {
    case Kind::Sent:
        return Text::tr("sent");
    case Kind::Retry:
        return Text::tr("retry");
    case Kind::Received:
        return Text::tr("received");
    case Kind::Echo:
        return Text::tr("echo");
    case Kind::Discarded:
        return Text::tr("discarded");
    case Kind::TimedOut:
        return Text::tr("time-out");
    }
    return {};
}

QString Traffic::toText() const
{
    return QStringList{timeText(), link, kindText().leftJustified(9), hex(bytes).leftJustified(8),
                       meaning}
        .join("  ");
}

} // namespace rackpanel
