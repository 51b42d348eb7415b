#include "ui/controller/device_picker.h"

#include "core/base/text.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dialog.h"

#include <QFormLayout>

namespace rackpanel::ui {

void listDevices(QComboBox &picker, const RackConfig &rack, const QStringList &ids)
{
    for (const QString &leader : ids) {
        for (const QString &id : QStringList{leader} + rack.device(leader)->followers)
            picker.addItem(printable(rack.device(id)->title()), id);
    }
}

QComboBox *addDevicePicker(Dialog &dialog, const RackConfig &rack, const QStringList &ids)
{
    auto *picker = new ComboBox;
    picker->setObjectName("device");
    listDevices(*picker, rack, ids);
    auto *form = new QFormLayout;
    form->addRow(Text::tr("&For"), picker);
    dialog.body().addLayout(form);
    return picker;
}

} // namespace rackpanel::ui
