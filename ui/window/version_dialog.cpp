#include "ui/window/version_dialog.h"

#include "core/base/text.h"
#include "core/config/room_versions.h"
#include "ui/widgets/dialog.h"
#include "ui/widgets/plain_text.h"
#include "ui/window/rack_session.h"

#include <QListWidget>

namespace rackpanel::ui {

bool hasVersions(const QString &path)
{
    return lastGoodVersion(RackPath::of(path).file).has_value();
}

void offerVersions(RackSession &session, const QString &path, QWidget *parent)
{
    const QString file = RackPath::of(path).file;
    const QList<RoomVersion> versions = roomVersions(file);
    auto *dialog = new Dialog(Text::tr("Earlier Versions"), parent);
    dialog->setManualPage("files.md#earlier-versions-of-the-rack-file");
    auto *list = new QListWidget;
    list->setAccessibleName(Text::tr("Versions"));
    for (const RoomVersion &version : versions)
        list->addItem(version.toText());
    list->setCurrentRow(0);
    dialog->body().addWidget(new PlainLabel(
        Text::tr("These are the last good versions of the rack file. The file as it is now will be "
                 "kept beside it.")));
    dialog->body().addWidget(list, 1);
    dialog->setWork(Text::tr("Restore"), [&session, path, file, versions, list]() -> Result<> {
        if (list->currentRow() < 0)
            return Error{Text::tr("Select a version first.")};
        const Result<QString> kept = restoreRackVersion(file, versions[list->currentRow()]);
        if (!kept)
            return kept.error();
        // If this rack is already open, it reloads the file by itself.
        session.open(path);
        if (!kept->isEmpty())
            emit session.noticed(
                {.level = Notice::Level::Info,
                 .lines = {Text::tr("The file that was replaced is kept as %1.").arg(*kept)}});
        return {};
    });
    dialog->open();
}

} // namespace rackpanel::ui
