#include "core/device/requester.h"

#include "core/base/text.h"

namespace rackpanel {

QString Requester::toText(qint64 reader) const
{
    QString who = name;
    if (window != 0 && (reader == window || (reader == 0 && holdsRack)))
        who = Text::tr("this window");
    else if (window != 0)
        who = holdsRack ? Text::tr("the holding window")
                        : Text::tr("another window (process %1)").arg(window);
    return via.isEmpty() ? who : Text::tr("%1, from %2").arg(via, who);
}

} // namespace rackpanel
