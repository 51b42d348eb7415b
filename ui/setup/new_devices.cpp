#include "ui/setup/new_devices.h"

#include "core/base/text.h"
#include "ui/controller/edit_dialog.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/plain_text.h"

#include <QFormLayout>

namespace rackpanel::ui {
namespace {

bool couldReplace(const NewDevice &device, const RemovedDevice &removed)
{
    return device.device.model->isSwitcher() == removed.isSwitcher;
}

void saveDevices(EditDialog &dialog, const QList<NewDevice> &devices,
                 const QList<RemovedDevice> &removed)
{
    dialog.save(
        ofRack([devices, removed](RackConfig &rack) { return addDevices(rack, devices, removed); }),
        [&dialog](const Saved &) { dialog.accept(); });
}

void askWhatTheyReplace(EditDialog &parent, const QList<NewDevice> &devices,
                        const QList<RemovedDevice> &removed)
{
    auto *dialog = new Dialog(Text::tr("Is It a Replacement?"), &parent);
    dialog->addText(Text::tr(
        "Presets still name a device that was removed. A replacement gets its labels, locks, "
        "interlocks and limits, and those presets then switch it. A new device gets none of "
        "that."));
    auto *form = new QFormLayout;
    dialog->body().addLayout(form);
    QList<QComboBox *> boxes;
    for (const NewDevice &device : devices) {
        QComboBox *box = boxes.emplaceBack(new ComboBox(dialog));
        box->setObjectName("replaces");
        box->setPlaceholderText(Text::tr("Choose"));
        for (qsizetype index = 0; index < removed.size(); ++index) {
            if (couldReplace(device, removed[index]))
                box->addItem(Text::tr("replaces %1").arg(printable(removed[index].title())), index);
        }
        box->addItem(Text::tr("is a new device"), -1);
        box->setCurrentIndex(box->count() > 1 ? -1 : 0);
        form->addRow(menuText(device.device.name.isEmpty() ? device.usualName : device.device.name),
                     box);
    }
    dialog->setWork(
        Text::tr("Add"), [&parent, devices = devices, removed, boxes]() mutable -> Result<> {
            for (qsizetype index = 0; index < devices.size(); ++index) {
                if (boxes[index]->currentIndex() < 0)
                    return Error{Text::tr("Say of each whether it is a replacement.")};
                const int old = boxes[index]->currentData().toInt();
                devices[index].replaces = old < 0 ? std::nullopt : std::optional(removed[old]);
            }
            saveDevices(parent, devices, removed);
            return {};
        });
    dialog->setManualPage("changes.md#replacing-a-device");
    dialog->resize(520, 0);
    dialog->open();
}

} // namespace

void addNewDevices(EditDialog &dialog, const QList<NewDevice> &devices)
{
    if (dialog.isSaving() || dialog.isWaiting())
        return;
    dialog.setWaiting(Text::tr("Saving…"));
    dialog.controller().seat().editor().examine(
        removedDevices, [dialog = QPointer(&dialog), devices](const QList<RemovedDevice> &removed) {
            // It was cancelled meanwhile.
            if (!dialog || !dialog->isVisible())
                return;
            dialog->setWaiting({});
            const auto isInDoubt = [&removed](const NewDevice &device) {
                return std::ranges::any_of(removed, std::bind_front(couldReplace, device));
            };
            (std::ranges::any_of(devices, isInDoubt) ? askWhatTheyReplace
                                                     : saveDevices)(*dialog, devices, removed);
        });
}

} // namespace rackpanel::ui
