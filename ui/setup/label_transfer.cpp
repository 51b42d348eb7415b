#include "ui/setup/label_transfer.h"

#include "core/base/text.h"
#include "core/labels/label_file.h"
#include "core/storage/storage.h"
#include "ui/controller/device_picker.h"
#include "ui/controller/window_controller.h"
#include "ui/widgets/dialog.h"
#include "ui/widgets/plain_text.h"

#include <QComboBox>
#include <QDir>
#include <QTreeWidget>

namespace rackpanel::ui {
namespace {

/// `ids` are the devices to choose from, if the sheet leaves a choice.
void previewLabels(WindowController &controller, const LabelSheet &sheet, const QStringList &ids,
                   QWidget *parent)
{
    auto *dialog = new Dialog(Text::tr("Import Labels"), parent);
    auto *summary = new PlainLabel;
    QTreeWidget *table =
        createTable(Text::tr("Labels that change"),
                    {Text::tr("Device"), Text::tr("Where"), Text::tr("Now"), Text::tr("Becomes")});
    const QComboBox *picker =
        ids.isEmpty() ? nullptr : addDevicePicker(*dialog, controller.config(), ids);
    const auto changesNow = [&controller, sheet, picker] {
        return labelChanges(sheet, controller.config(),
                            picker ? picker->currentData().toString() : QString());
    };
    const auto show = [&controller, dialog, summary, table, changesNow] {
        const Result<QList<LabelChange>> changes = changesNow();
        dialog->check(changes ? Result<>() : changes.error());
        table->clear();
        for (const LabelChange &change : changes ? *changes : QList<LabelChange>())
            table->addTopLevelItem(new QTreeWidgetItem(
                {controller.config().device(change.device)->title(),
                 DeviceConfig().mention(change.kind, change.number), printable(change.from),
                 change.to.isEmpty() ? Text::tr("(no label)") : printable(change.to)}));
        summary->setText(Text::tr("Labels that would change: %1. All others stay as they are.")
                             .arg(table->topLevelItemCount()));
    };
    if (picker)
        QObject::connect(picker, &QComboBox::currentIndexChanged, dialog, show);
    QObject::connect(&controller.seat(), &Seat::configChanged, dialog, show);
    show();
    dialog->body().addWidget(summary);
    dialog->body().addWidget(table);
    dialog->setWork(Text::tr("Import"), [&controller, changesNow] {
        const Result<QList<LabelChange>> changes = changesNow();
        return changes ? controller.seat().edit(std::bind_front(applyLabels, *changes))
                       : changes.error();
    });
    dialog->resize(680, 420);
    dialog->setManualPage("files.md#label-files");
    dialog->open();
}

void importLabelFile(WindowController &controller, const QString &path, QWidget *parent)
{
    const Result<QByteArray> bytes = readFile(path);
    const Result<LabelSheet> sheet = bytes ? readLabelSheet(*bytes, path) : bytes.error();
    if (!controller.check(sheet))
        return;
    if (const QStringList ids =
            sheet->needsDevice() ? devicesFitting(*sheet, controller.config()) : QStringList();
        !ids.isEmpty()) {
        previewLabels(controller, *sheet, ids, parent);
        return;
    }
    const Result<QList<LabelChange>> changes = labelChanges(*sheet, controller.config(), {});
    if (!controller.check(changes))
        return;
    if (changes->isEmpty())
        controller.inform(Text::tr("No label in %1 differs from the rack's.").arg(path));
    else
        previewLabels(controller, *sheet, {}, parent);
}

} // namespace

void importLabels(WindowController &controller, QWidget *parent)
{
    askFile(
        parent, FileUse::Open, Text::tr("Import Labels"), QDir::homePath(), "csv txt",
        [&controller, parent](const QString &path) { importLabelFile(controller, path, parent); });
}

void exportLabels(WindowController &controller, QWidget *parent)
{
    askFile(
        parent, FileUse::Save, Text::tr("Export Labels"), QDir::home().filePath("labels.csv"),
        "csv", [&controller](const QString &path) {
            if (controller.check(writeLabelFile(path, labelsToCsv(controller.config().devices()))))
                controller.inform(exportCaution(path).isEmpty()
                                      ? Text::tr("The labels are in %1.").arg(path)
                                      : exportCaution(path));
        });
}

} // namespace rackpanel::ui
