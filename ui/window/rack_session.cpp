#include "ui/window/rack_session.h"

#include "core/config/demo.h"
#include "core/room/edits.h"
#include "core/seat/client/unheld_edit.h"
#include "ui/controller/sequence_question.h"
#include "ui/controller/settings.h"
#include "ui/setup/background_service.h"
#include "ui/widgets/dialog.h"
#include "ui/widgets/local_text.h"

#include <QCoreApplication>
#include <QStatusTipEvent>
#include <QTimer>

namespace rackpanel::ui {

RackSession::RackSession(Opener opener, QWidget *window)
    : m_opener(std::move(opener)), m_window(window)
{
}

bool RackSession::isOpen(const QString &path) const
{
    return m_seat && RackPath::of(path).file == m_seat->path().file;
}

void RackSession::open(const QString &path)
{
    if (isOpen(path) || asksFirst(tr("Stop and Open"), [this, path] { open(path); }))
        return;
    if (m_seat && m_seat->isBusy()) {
        whenIdle([this, path] {
            if (m_seat->isBusy())
                emit failed(path,
                            tr("Commands are still under way. Try again when they have ended."));
            else
                open(path);
        });
        return;
    }
    adopt(path, m_opener(path));
}

void RackSession::adopt(const QString &path, Result<std::unique_ptr<Seat>> seat)
{
    if (!seat) {
        emit failed(path, seat.error().text);
        return;
    }
    // The old rack lets go of its ports before the new one opens any.
    release();
    m_seat = std::move(*seat);
    m_controller = std::make_unique<WindowController>(*m_seat);
    connect(m_controller.get(), &WindowController::noticed, this, &RackSession::noticed);
    // Begin before opened(), so that the devices are read while the widgets are being built.
    m_seat->begin();
    emit opened();
    if (path != demoRackPath())
        rememberRack(m_seat->path().named);
}

void RackSession::openDemo()
{
    if (const Result<QString> path = prepareDemoRack())
        open(*path);
    else
        emit failed(demoRackPath(), path.error().text);
}

void RackSession::create(const QString &path)
{
    if (isOpen(path)) {
        emit noticed({.level = Notice::Level::Info,
                      .lines = {tr("That is the open rack, which is saved as it is edited. Choose "
                                   "another name.")}});
        return;
    }
    editAndOpen(path, emptyRack());
}

void RackSession::editAndOpen(const QString &path, const RoomEdit &edit, QWidget *asker,
                              const Saving &saving)
{
    const auto tell = [this, asker = QPointer(asker), then = saving.then](const Saved &saved) {
        QStringList lines = QStringList{saved.plan.lines.first().text + '.'} + saved.plan.cautions;
        if (!saved.copy.isEmpty())
            lines << tr("The file that was replaced is kept as %1.").arg(saved.copy);
        emit noticed({.level = Notice::Level::Info, .lines = lines});
        if (asker && then)
            then(saved);
    };
    if (isOpen(path)) {
        saveEdit(*m_controller, asker, edit,
                 {.then = tell, .failed = saving.failed, .verb = saving.verb});
        return;
    }
    m_otherRooms->run(
        std::bind_front(editUnheldRoom, RackPath::of(path), edit, tr("a window")),
        [this, path, tell, asker = QPointer(asker), saving](const Result<Saved> &saved) {
            if (saved) {
                open(path);
                tell(*saved);
            } else if (asker && saving.failed) {
                saving.failed(saved.error().text);
            } else {
                emit noticed({.lines = {saved.error().text}});
            }
        });
}

void RackSession::release()
{
    if (!m_seat)
        return;
    emit releasing();
    m_controller.reset();
    m_seat.reset();
}

void RackSession::whenIdle(const std::function<void()> &then)
{
    auto *wait = new QTimer(m_controller.get());
    wait->setSingleShot(true);
    m_seat->setClosing(true);
    connect(m_seat.get(), &Seat::idle, wait, [wait] { wait->start(0); });
    connect(wait, &QTimer::timeout, this, [this, wait, then] {
        m_seat->disconnect(wait);
        wait->deleteLater();
        m_seat->setClosing(false);
        // Queued, since `then` may delete the controller, which owns this timer.
        QMetaObject::invokeMethod(this, then, Qt::QueuedConnection);
    });
    wait->start(3s);
}

bool RackSession::asksFirst(const QString &verb, const std::function<void()> &then)
{
    if (m_controller && m_controller->asksAboutUnapplied(m_window, then))
        return true;
    if (!m_seat || !m_seat->isHolder() || m_seat->sequences().isEmpty())
        return false;
    confirmEndingSequences(
        m_window, *m_seat,
        tr("This window is running: %1.\n\nThe steps that are left will not be taken, and no "
           "other program will go on with them."),
        verb, [this, then] {
            for (const RunningSequence &each : QList(m_seat->sequences()))
                m_seat->stop(each.operation);
            // refresh() blocks, so the stops have been processed when it returns.
            std::ignore = m_seat->refresh();
            QMetaObject::invokeMethod(this, then, Qt::QueuedConnection);
        });
    return true;
}

bool RackSession::asksAboutSchedule()
{
    const auto next = m_seat ? m_seat->schedule().nextRun(m_seat->config().schedule) : std::nullopt;
    if (!next || m_mayDropSchedule || !m_seat->isHolder() || m_seat->schedule().paused
        || m_seat->path().named == demoRackPath() || runsInBackground(*m_controller))
        return false;
    Dialog *question =
        confirm(m_window, tr("The Schedule Will Stop"),
                tr("%1 will not run at %2, unless Rackpanel is open again by then. The background "
                   "service can keep the schedule without a window.")
                    .arg(next->names.join(", "), momentText(next->time)),
                tr("Close Anyway"), [this] {
                    m_mayDropSchedule = true;
                    m_window->close();
                });
    question->addButton(tr("&Keep Running in the Background"), [this, question] {
        question->reject();
        setRunsInBackground(*m_controller, true, m_window, [this] { m_window->close(); });
    });
    return true;
}

bool RackSession::mayClose()
{
    if (m_closing == Closing::No
        && (asksAboutSchedule() || asksFirst(tr("Stop and Close"), [this] { m_window->close(); })))
        return false;
    if (!m_seat || !m_seat->isBusy() || m_closing == Closing::Ready)
        return true;
    if (m_closing == Closing::No)
        finishClosing();
    return false;
}

void RackSession::closeNow()
{
    m_closing = Closing::Ready;
    m_window->close();
}

void RackSession::closeUnattended()
{
    const auto quit = [this] {
        if (m_seat)
            m_seat->setClosing(true);
        closeNow();
        QCoreApplication::exit();
    };
    if (m_seat && m_seat->isBusy())
        whenIdle(quit);
    else
        quit();
}

void RackSession::finishClosing()
{
    m_closing = Closing::Waiting;
    QStatusTipEvent tip(tr("Finishing the commands under way…"));
    QCoreApplication::sendEvent(m_window, &tip);
    auto remarks = std::make_shared<QStringList>();
    const auto listening = connect(m_seat.get(), &Seat::finished, m_controller.get(),
                                   [this, remarks](const Report &report) {
                                       if (!report.failed().isEmpty())
                                           *remarks += report.remarks(m_seat->config());
                                   });
    whenIdle([this, remarks, listening] {
        disconnect(listening);
        m_closing = Closing::No;
        if (m_seat->isBusy())
            *remarks << (m_seat->editor().isBusy() ? tr("An edit has not been saved yet.")
                         : m_seat->isHolder()
                             ? tr("Some commands have not been confirmed yet. Closing "
                                  "drops those that are unsent.")
                             : tr("Some commands have not been confirmed yet."));
        if (remarks->isEmpty())
            closeNow();
        else
            confirm(m_window, tr("Not Everything Was Confirmed"), remarks->mid(0, 8).join('\n'),
                    tr("Close Anyway"), [this] { closeNow(); });
    });
}

} // namespace rackpanel::ui
