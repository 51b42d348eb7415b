#include "ui/setup/label_transfer.h"

#include "core/files/label_file.h"
#include "core/files/storage.h"
#include "core/text.h"
#include "ui/desk/desk.h"
#include "ui/widgets/dialog.h"
#include "ui/widgets/plain_text.h"

#include <QDir>
#include <QTreeWidget>

namespace rackpanel::ui {
namespace {

void previewLabels(Desk &desk, const QList<LabelChange> &changes, QWidget *parent)
{
    auto *dialog = new Dialog(Text::tr("Import Labels"), parent);
    QTreeWidget *table =
        createTable(Text::tr("Labels that change"),
                    {Text::tr("Device"), Text::tr("Where"), Text::tr("Now"), Text::tr("Becomes")});
    for (const LabelChange &change : changes)
        table->addTopLevelItem(new QTreeWidgetItem(
            {desk.config().device(change.device)->title(),
             DeviceConfig().mention(change.kind, change.number), printable(change.from),
             change.to.isEmpty() ? Text::tr("(no label)") : printable(change.to)}));
    dialog->body().addWidget(
        new PlainLabel(Text::tr("Labels that would change: %1. All others stay as they are.")
                           .arg(changes.size())));
    dialog->body().addWidget(table);
    dialog->setWork(Text::tr("Import"), [&desk, changes] {
        return desk.seat().edit(std::bind_front(applyLabels, changes));
    });
    dialog->resize(680, 420);
    dialog->open();
}

} // namespace

void importLabels(Desk &desk, QWidget *parent)
{
    askFile(parent, FileUse::Open, Text::tr("Import Labels"), QDir::homePath(), "csv",
            [&desk, parent](const QString &path) {
                const Result<QByteArray> bytes = readFile(path);
                const Result<QList<LabelChange>> changes =
                    bytes ? parseLabels(*bytes, path, desk.config()) : bytes.error();
                if (!desk.check(changes))
                    return;
                if (changes->isEmpty())
                    desk.inform(Text::tr("No label in %1 differs from the rack's.").arg(path));
                else
                    previewLabels(desk, *changes, parent);
            });
}

void exportLabels(Desk &desk, QWidget *parent)
{
    askFile(parent, FileUse::Save, Text::tr("Export Labels"), QDir::home().filePath("labels.csv"),
            "csv", [&desk](const QString &path) {
                if (desk.check(writeLabelFile(path, labelsToCsv(desk.config().devices()))))
                    desk.inform(Text::tr("The labels are in %1.").arg(path));
            });
}

} // namespace rackpanel::ui
