#pragma once

#include "ui/controller/saving.h"

namespace rackpanel::ui {

/// Which rack a window has open, and how it leaves one without cutting a command short.
class RackSession : public QObject
{
    Q_OBJECT

public:
    using Opener = std::function<Result<std::unique_ptr<Seat>>(const QString &path)>;

    RackSession(Opener opener, QWidget *window);

    /// Each is null while no rack is open.
    Seat *seat() const { return m_seat.get(); }
    WindowController *controller() const { return m_controller.get(); }

    /// If it fails, the rack that was open stays open.
    void open(const QString &path);
    /// Like open(), with a seat that was taken before the window was made.
    void adopt(const QString &path, Result<std::unique_ptr<Seat>> seat);
    void openDemo();
    /// Writes an empty rack to `path`, and opens it.
    void create(const QString &path);
    /// Edits the room at `path`, opens it unless it is open, and says what was done. Only the
    /// callbacks of `saving` and its verb are used, and `asker` is as for saveEdit().
    void editAndOpen(const QString &path, const RoomEdit &edit, QWidget *asker = nullptr,
                     const Saving &saving = {});
    void release();

    /// If it returns false, it closes the window later, after a question or the pending commands.
    bool mayClose();
    /// Closes the window without asking, after waiting briefly for pending commands.
    void closeUnattended();

signals:
    void opened();
    /// Everything that uses controller() must be deleted now.
    void releasing();
    void failed(const QString &path, const QString &reason);
    void noticed(const rackpanel::ui::Notice &notice);

private:
    bool isOpen(const QString &path) const;
    /// Returns whether releasing the rack would drop what was typed, or end a sequence. If so, it
    /// asks the user, and on confirmation does that and runs `then`.
    bool asksFirst(const QString &verb, const std::function<void()> &then);
    /// Returns whether closing would leave the schedule with nobody to keep it. If so, it asks.
    bool asksAboutSchedule();
    /// Runs `then` once the pending commands have ended, or after 3 s.
    void whenIdle(const std::function<void()> &then);
    void finishClosing();
    void closeNow();

    Opener m_opener;
    QWidget *m_window;
    std::unique_ptr<Seat> m_seat;
    std::unique_ptr<WindowController> m_controller;
    std::unique_ptr<DiskQueue> m_otherRooms = Disk::system().createQueue(Disk::Use::Sync);
    enum class Closing { No, Waiting, Ready } m_closing = Closing::No;
    bool m_mayDropSchedule = false;
};

} // namespace rackpanel::ui
