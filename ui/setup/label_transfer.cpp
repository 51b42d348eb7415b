#include "ui/setup/label_transfer.h"

#include "core/base/text.h"
#include "core/labels/label_file.h"
#include "core/storage/storage.h"
#include "ui/desk/desk.h"
#include "ui/desk/device_picker.h"
#include "ui/widgets/dialog.h"
#include "ui/widgets/plain_text.h"

#include <QComboBox>
#include <QDir>
#include <QTreeWidget>

namespace rackpanel::ui {
namespace {

/// `ids` are the devices to choose from, if the sheet leaves a choice.
void previewLabels(Desk &desk, const LabelSheet &sheet, const QStringList &ids, QWidget *parent)
{
    auto *dialog = new Dialog(Text::tr("Import Labels"), parent);
    auto *summary = new PlainLabel;
    QTreeWidget *table =
        createTable(Text::tr("Labels that change"),
                    {Text::tr("Device"), Text::tr("Where"), Text::tr("Now"), Text::tr("Becomes")});
    const QComboBox *picker =
        ids.isEmpty() ? nullptr : addDevicePicker(*dialog, desk.config(), ids);
    const auto changesNow = [&desk, sheet, picker] {
        return labelChanges(sheet, desk.config(),
                            picker ? picker->currentData().toString() : QString());
    };
    const auto show = [&desk, dialog, summary, table, changesNow] {
        const Result<QList<LabelChange>> changes = changesNow();
        dialog->check(changes ? Result<>() : changes.error());
        table->clear();
        for (const LabelChange &change : changes ? *changes : QList<LabelChange>())
            table->addTopLevelItem(new QTreeWidgetItem(
                {desk.config().device(change.device)->title(),
                 DeviceConfig().mention(change.kind, change.number), printable(change.from),
                 change.to.isEmpty() ? Text::tr("(no label)") : printable(change.to)}));
        summary->setText(Text::tr("Labels that would change: %1. All others stay as they are.")
                             .arg(table->topLevelItemCount()));
    };
    if (picker)
        QObject::connect(picker, &QComboBox::currentIndexChanged, dialog, show);
    QObject::connect(&desk.seat(), &Seat::configChanged, dialog, show);
    show();
    dialog->body().addWidget(summary);
    dialog->body().addWidget(table);
    dialog->setWork(Text::tr("Import"), [&desk, changesNow] {
        const Result<QList<LabelChange>> changes = changesNow();
        return changes ? desk.seat().edit(std::bind_front(applyLabels, *changes)) : changes.error();
    });
    dialog->resize(680, 420);
    dialog->open();
}

void importLabelFile(Desk &desk, const QString &path, QWidget *parent)
{
    const Result<QByteArray> bytes = readFile(path);
    const Result<LabelSheet> sheet = bytes ? readLabelSheet(*bytes, path) : bytes.error();
    if (!desk.check(sheet))
        return;
    if (const QStringList ids =
            sheet->needsDevice() ? devicesFitting(*sheet, desk.config()) : QStringList();
        !ids.isEmpty()) {
        previewLabels(desk, *sheet, ids, parent);
        return;
    }
    const Result<QList<LabelChange>> changes = labelChanges(*sheet, desk.config(), {});
    if (!desk.check(changes))
        return;
    if (changes->isEmpty())
        desk.inform(Text::tr("No label in %1 differs from the rack's.").arg(path));
    else
        previewLabels(desk, *sheet, {}, parent);
}

} // namespace

void importLabels(Desk &desk, QWidget *parent)
{
    askFile(parent, FileUse::Open, Text::tr("Import Labels"), QDir::homePath(), "csv txt",
            [&desk, parent](const QString &path) { importLabelFile(desk, path, parent); });
}

void exportLabels(Desk &desk, QWidget *parent)
{
    askFile(parent, FileUse::Save, Text::tr("Export Labels"), QDir::home().filePath("labels.csv"),
            "csv", [&desk](const QString &path) {
                if (desk.check(writeLabelFile(path, labelsToCsv(desk.config().devices()))))
                    desk.inform(exportCaution(path).isEmpty()
                                    ? Text::tr("The labels are in %1.").arg(path)
                                    : exportCaution(path));
            });
}

} // namespace rackpanel::ui
