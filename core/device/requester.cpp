#include "core/device/requester.h"

#include "core/base/text.h"

namespace rackpanel {

QString Requester::thisWindow()
{
    return Text::tr("this window");
}

QString Requester::holdingWindow()
{
    return Text::tr("the holding window");
}

QString Requester::toText(qint64 reader) const
{
    QString who = name;
    if (window != 0 && (reader == window || (reader == 0 && holdsRack)))
        who = thisWindow();
    else if (window != 0)
        who = holdsRack ? holdingWindow() : Text::tr("another window (process %1)").arg(window);
    return via.isEmpty() ? who : Text::tr("%1, from %2").arg(via, who);
}

} // namespace rackpanel
