#include "ui/controller/device_picker.h"

#include "core/base/text.h"

#include <QComboBox>

namespace rackpanel::ui {

void listDevices(QComboBox &picker, const RackConfig &rack, const QStringList &ids)
{
    for (const QString &leader : ids) {
        for (const QString &id : QStringList{leader} + rack.device(leader)->followers)
            picker.addItem(printable(rack.device(id)->title()), id);
    }
}

} // namespace rackpanel::ui
