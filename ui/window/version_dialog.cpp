#include "ui/window/version_dialog.h"

#include "core/base/text.h"
#include "core/room/edits.h"
#include "ui/widgets/dialog.h"
#include "ui/widgets/plain_text.h"
#include "ui/window/rack_session.h"

#include <QHeaderView>
#include <QTreeWidget>

namespace rackpanel::ui {
namespace {

class VersionDialog final : public Dialog
{
public:
    VersionDialog(RackSession &session, QString path, QWidget *parent)
        : Dialog(Text::tr("Earlier Versions"), parent), m_session(session), m_path(std::move(path))
    {
        m_table->header()->setStretchLastSection(false);
        m_table->header()->setMaximumSectionSize(-1);
        m_table->header()->setSectionResizeMode(1, QHeaderView::Stretch);
        addText(Text::tr(
            "Restore puts the rack and its presets back as they were just after the chosen "
            "edit. Nothing is switched, and what you have now stays in this list."));
        body().addWidget(m_table, 1);
        setWork(Text::tr("Restore"), [this] { return restore(); });
        m_reading->run(std::bind_front(roomVersions, RackPath::of(m_path).file, -1),
                       std::bind_front(&VersionDialog::list, this));
        setManualPage("changes.md#earlier-versions");
        resize(820, 440);
    }

private:
    void list(const QList<RoomVersion> &versions)
    {
        m_versions = versions;
        for (const RoomVersion &version : versions) {
            const QString text = printable(version.text);
            auto *item =
                new QTreeWidgetItem(m_table, {version.time.toString("yyyy-MM-dd HH:mm:ss"), text,
                                              printable(version.by), num(version.devices)});
            item->setToolTip(1, toolTipText(text));
        }
        m_table->setCurrentItem(m_table->topLevelItem(0));
    }

    Result<> restore()
    {
        const int row = m_table->currentIndex().row();
        if (row < 0)
            return Error{Text::tr("Select a version first.")};
        m_session.editAndOpen(m_path, restoreVersion(m_versions[row]), nullptr,
                              {.verb = Text::tr("Restore Anyway")});
        return {};
    }

    RackSession &m_session;
    QString m_path;
    QList<RoomVersion> m_versions;
    QTreeWidget *m_table = createTable(Text::tr("Versions"), {Text::tr("When"), Text::tr("Edit"),
                                                              Text::tr("By"), Text::tr("Devices")});
    std::unique_ptr<DiskQueue> m_reading = Disk::system().createQueue(Disk::Use::Read);
};

} // namespace

bool hasVersions(const QString &path)
{
    return lastGoodVersion(RackPath::of(path).file).has_value();
}

void offerVersions(RackSession &session, const QString &path, QWidget *parent)
{
    (new VersionDialog(session, path, parent))->open();
}

} // namespace rackpanel::ui
