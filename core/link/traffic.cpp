#include "core/link/traffic.h"

#include "core/base/text.h"

namespace rackpanel {

QString Traffic::kindText() const
{
    const QStringList words{Text::tr("sent"), Text::tr("retry"),     Text::tr("received"),
                            Text::tr("echo"), Text::tr("discarded"), Text::tr("time-out")};
    return words.at(static_cast<qsizetype>(kind));
}

QString Traffic::toText() const
{
    return QStringList{timeText(), link, kindText().leftJustified(9), hex(bytes).leftJustified(8),
                       meaning}
        .join("  ");
}

} // namespace rackpanel
