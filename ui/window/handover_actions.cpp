#include "ui/window/handover_actions.h"

#include "core/base/text.h"
#include "core/link/ports.h"
#include "core/room/handover.h"
#include "core/room/sheet.h"
#include "core/storage/storage.h"
#include "ui/setup/port_box.h"
#include "ui/widgets/dialog.h"
#include "ui/window/rack_session.h"

#include <QCheckBox>
#include <QDir>
#include <QFormLayout>
#include <QPushButton>

namespace rackpanel::ui {
namespace {

/// Asks where a backup is to become a room, and on which ports.
class HandoverDialog final : public Dialog
{
public:
    enum class Use { Restore, NewRoom };

    HandoverDialog(RackSession &session, const Backup &backup, Use use, QWidget *window)
        : Dialog(use == Use::Restore ? Text::tr("Restore") : Text::tr("New Room"), window),
          m_session(session),
          m_backup(backup),
          m_isNew(use == Use::NewRoom)
    {
        auto *form = new QFormLayout;
        form->addRow(Text::tr("&Name"), m_name);
        form->addRow(Text::tr("Rack &file"), m_path);
        form->addRow(QString(), m_replaces);
        form->setRowVisible(m_name, m_isNew);
        form->setRowVisible(m_replaces, !m_isNew);
        form->addRow(new PlainLabel(Text::tr("The port of each cable:"), &Theme::muted));
        for (const LinkConfig &link : backup.rack.links) {
            const bool keepsPort = !m_isNew || portKind(link.port) == PortKind::Simulated;
            m_ports << new PortBox(keepsPort ? link.port : QString());
            const QString devices = textsOf(link.devices, &DeviceConfig::title).join(", ");
            m_ports.last()->setAccessibleName(Text::tr("Port of %1").arg(devices));
            form->addRow(new PlainLabel(printable(devices).left(60)), m_ports.last());
        }
        addText(m_isNew ? Text::tr("It gets this room's labels, presets, rules and schedule, but "
                                   "none of its ports, network services or keys.")
                        : (backup.contents() + backup.cautions()).join('\n'));
        body().addLayout(form);
        addHint(
            Text::tr("Nothing is switched, and the schedule stays paused until you resume it."));
        body().addStretch();
        connect(addVerb(m_isNew ? Text::tr("Make It") : Text::tr("Restore")), &QPushButton::clicked,
                this, &HandoverDialog::take);
        connect(m_name, &QLineEdit::textChanged, this, &HandoverDialog::suggestPath);
        suggestPath();
        resize(620, 300);
        setManualPage("changes.md#handing-a-room-over");
    }

private:
    void suggestPath()
    {
        const QString here = m_session.seat() ? m_session.seat()->path().named : defaultRackPath();
        const QString folder = m_name->text().isEmpty() ? "new-room" : slug(m_name->text(), 60);
        if (!m_path->isModified())
            m_path->setText(m_isNew ? QDir::home().filePath(folder + "/rack.json") : here);
    }

    void take()
    {
        const QString path = QDir::home().filePath(m_path->text().trimmed());
        if (m_isNew && m_name->text().trimmed().isEmpty()) {
            showError(Text::tr("Give the room a name."));
        } else if (QFileInfo(path).suffix() != "json") {
            showError(Text::tr("Name a file that ends in .json, in the room's folder."));
        } else if (!isWaiting()) {
            setWaiting(Text::tr("Saving…"));
            const auto failed = [this](const QString &reason) {
                setWaiting({});
                showError(reason);
            };
            m_session.editAndOpen(
                path,
                restoreBackup({m_backup, m_isNew ? std::optional(m_name->text()) : std::nullopt,
                               textsOf(m_ports, &PortBox::port), m_replaces->isChecked(),
                               m_isNew ? Text::tr("Choose another folder.")
                                       : Text::tr("Tick Replace, or choose another folder.")}),
                this, {[this](const Saved &) { accept(); }, failed});
        }
    }

    RackSession &m_session;
    Backup m_backup;
    bool m_isNew;
    QLineEdit *m_name = createLineEdit("name", {});
    QLineEdit *m_path = createLineEdit("path", {});
    QCheckBox *m_replaces =
        new QCheckBox(Text::tr("&Replace a room that is there, and keep its files"));
    QList<PortBox *> m_ports;
};

/// Asks for a file, and has `write` fill it on another thread. That returns what to warn of.
void exportRoom(RackSession &session, QWidget *window, const QString &title, const QString &ending,
                const std::function<Result<QStringList>(const Room &, const QString &)> &write)
{
    WindowController &controller = *session.controller();
    const QString room = controller.config().name;
    const QString name = (room.isEmpty() ? "room" : slug(room, 60)) + '-'
                         + QDate::currentDate().toString(Qt::ISODate) + ending;
    const auto save = [&controller, write](const QString &path) {
        controller.seat().editor().examine(
            [write, path](const Room &now) { return write(now, path); },
            [&controller, path](const Result<QStringList> &cautions) {
                if (controller.check(cautions))
                    emit controller.noticed(
                        {.level = Notice::Level::Info,
                         .lines = QStringList{Text::tr("%1 is written.").arg(path)} + *cautions});
            });
    };
    askFile(window, FileUse::Save, title, QDir::home().filePath(name), QFileInfo(ending).suffix(),
            save);
}

} // namespace

void askToBackUp(RackSession &session, QWidget *window)
{
    exportRoom(session, window, Text::tr("Back Up"), "-backup.json", writeBackup);
}

void askForSheet(RackSession &session, QWidget *window)
{
    exportRoom(session, window, Text::tr("Room Sheet"), ".html",
               [](const Room &room, const QString &path) {
                   const Result<> written = writeSheet(room, path);
                   return written ? Result<QStringList>() : written.error();
               });
}

void askToRestore(RackSession &session, QWidget *window)
{
    const auto offer = [&session, window](const QString &path) {
        const Result<QByteArray> bytes = readFile(path);
        if (const Result<Backup> backup = bytes ? parseBackup(*bytes, path) : bytes.error())
            (new HandoverDialog(session, *backup, HandoverDialog::Use::Restore, window))->open();
        else
            emit session.noticed({.lines = {backup.error().text}});
    };
    askFile(window, FileUse::Open, Text::tr("Choose a Backup"), QDir::homePath(), "json", offer);
}

void askForNewRoom(RackSession &session, QWidget *window)
{
    session.seat()->editor().examine(backupOf, [&session, window](const Result<Backup> &backup) {
        if (session.controller()->check(backup))
            (new HandoverDialog(session, *backup, HandoverDialog::Use::NewRoom, window))->open();
    });
}

} // namespace rackpanel::ui
