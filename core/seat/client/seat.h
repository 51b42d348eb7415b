#pragma once

#include "core/base/stall_watch.h"
#include "core/config/rack_path.h"
#include "core/platform/system_clock.h"
#include "core/presets/preset_library.h"
#include "core/seat/seat_transport.h"

#include <QPointer>

#include <deque>

namespace rackpanel {

/// A front end's place at a rack: the state as values, and all that it may ask. It is the same
/// whether the rack is in this process or in another, and it stays when the holder changes.
///
/// A callback runs once, perhaps before the call returns, unless its `context` is gone by then.
class Seat : public QObject
{
    Q_OBJECT

public:
    /// Returns once the whole state is there.
    static Result<std::unique_ptr<Seat>> take(std::unique_ptr<SeatTransport> transport,
                                              const RackPath &path);
    ~Seat() override;

    /// See SeatTransport::begin(). Only the first call counts.
    void begin();

    const RackPath &path() const { return m_path; }
    const RackState &state() const { return m_state; }
    const RackConfig &config() const { return m_state.config; }
    const DeviceState &device(const QString &id) const { return m_state.device(id); }
    /// Why the file on disk cannot be read just now. Until it can, edits are refused.
    const QString &fileTrouble() const { return m_fileTrouble; }
    /// Presets are files, which each seat reads and writes for itself.
    PresetLibrary &presets() { return m_presets; }
    /// Oldest first.
    const std::deque<Activity> &activity() const { return m_activity; }
    const QString &logPath() const { return m_logPath; }
    const events::Steps &steps() const { return m_steps; }
    const QList<RunningSequence> &sequences() const { return m_sequences; }
    const ScheduleState &schedule() const { return m_schedule; }
    /// Oldest first.
    const QList<Alert> &alerts() const { return m_alerts; }
    const events::Progress &progress() const { return m_progress; }
    const QMap<ServiceState::Kind, ServiceState> &services() const { return m_services; }
    ServiceState service(ServiceState::Kind kind) const { return m_services.value(kind, {kind}); }
    /// Unless it is good, no device's state is known, and whatever is asked is refused.
    const events::Contact &contact() const { return m_contact; }
    bool isConnected() const { return m_contact.kind == events::Contact::Kind::Good; }
    bool isHolder() const { return isConnected() && m_contact.holder.isEmpty(); }
    /// This seat. It is the origin of all that it asks for.
    Requester requester() const;
    /// Whether leaving now would cut a command short, or miss how one of this seat's ends.
    bool isBusy() const;

    /// For a sequence, the callback runs once the rack has it. How it ends comes with finished().
    void submit(const Request &request, QObject *context = nullptr,
                const std::function<void(const Report &)> &finished = {});
    void undoOrRedo(const UndoRequest &undo, QObject *context,
                    const std::function<void(const UndoResult &)> &done);
    /// Asks the devices afresh. Those that fail are offline, or show unknown values.
    void read(const QStringList &ids, ReadDepth depth, QObject *context = nullptr,
              const std::function<void()> &done = {});
    void readHealth(const QString &id, QObject *context,
                    const std::function<void(const LineHealth &)> &done);
    /// One at a time. An empty port only ends the last.
    void search(const QString &port, QObject *context = nullptr,
                const std::function<void(const Result<QList<DetectedDevice>> &)> &done = {});
    /// For a wish whose answer is only whether it worked: a Lock, Pause, Skip, ClearAlerts or
    /// TryBroker. An operator asks for some in the middle of a show, so it does not wait.
    void request(const SeatRequest &request, QObject *context,
                 const std::function<void(const Result<> &)> &done);
    void reconnect(const QString &id) { ask(requests::Reconnect{id}); }
    void stop(quint64 operation) { ask(requests::Stop{operation}); }
    void touch(const requests::Touch &touch) { ask(touch); }
    void listenToTraffic(bool listens);
    /// Only the holder's own seat closes the rack, so for any other this does nothing.
    void setClosing(bool closing);

    // These write files. Each waits for the holder, as a save waits for the disk, and
    // when it returns, config() is up to date.

    Result<> refresh();
    /// `change` may run more than once, if someone else edits at the same moment.
    Result<> edit(const RackEdit &change);
    Result<> editDevice(const QString &id, const std::function<void(DeviceConfig &)> &change);
    /// Writes an edited preset, and has whatever recalls it follow a new name.
    Result<QString> updatePreset(const Preset &preset, const QString &oldName);
    /// Puts config() in place of an unreadable file, which is kept. Returns where.
    Result<QString> restoreFile();

signals:
    /// Devices came or went. It precedes configChanged().
    void devicesChanged();
    /// That includes fileTrouble().
    void configChanged();
    void deviceChanged(const QString &id);
    void presenceChanged(const QString &id);
    /// Each entry once. It is no news if it happened before this seat heard of it.
    void activityAdded(const rackpanel::Activity &activity, bool isNews);
    /// Of every request, whoever made it.
    void finished(const rackpanel::Report &report);
    void progressChanged();
    /// isBusy() has become false.
    void idle();
    void stepsChanged();
    void sequencesChanged();
    void scheduleChanged();
    void alertsChanged();
    void serviceChanged();
    void contactChanged();
    void traffic(const rackpanel::Traffic &entry);
    void searchProgress(const rackpanel::events::SearchProgress &progress);

private:
    using Answered = std::function<void(const events::Answer &)>;

    struct Pending
    {
        Answered answered;
        bool switches = false;
    };

    Seat(std::unique_ptr<SeatTransport> transport, const RackPath &path);

    void ask(SeatRequest request, Answered answered = {});
    events::Answer await(SeatRequest request);

    void handle(const events::Layout &layout);
    void handle(const DeviceState &device);
    void handle(const events::Backlog &backlog);
    void handle(const Activity &activity);
    void handle(const events::Progress &progress);
    void handle(const Report &report) { emit finished(report); }
    void handle(const events::Steps &steps);
    void handle(const events::Sequences &sequences);
    void handle(const ScheduleState &schedule);
    void handle(const events::Alerts &alerts);
    void handle(const events::StillSaving &);
    void handle(const ServiceState &service);
    void handle(const Traffic &entry) { emit traffic(entry); }
    void handle(const events::SearchProgress &progress) { emit searchProgress(progress); }
    void handle(const events::Answer &answer);
    void handle(const events::Contact &contact);
    void remember(const Activity &activity, bool isNews);

    RackPath m_path;
    PresetLibrary m_presets;
    /// The holder knows only of its own stalls.
    StallWatch m_stalls{systemClock()};
    RackState m_state;
    /// While the holder is silent: the devices as it last told of them.
    QHash<QString, DeviceState> m_lastTold;
    quint64 m_revision = 0;
    QString m_fileTrouble;
    std::deque<Activity> m_activity;
    QString m_logPath;
    events::Steps m_steps;
    QList<RunningSequence> m_sequences;
    ScheduleState m_schedule;
    QList<Alert> m_alerts;
    /// Until when await() waits.
    QDeadlineTimer m_answerDeadline;
    events::Progress m_progress;
    events::Contact m_contact;
    QMap<ServiceState::Kind, ServiceState> m_services;
    std::map<quint64, Pending> m_pending;
    quint64 m_lastCall = 0;
    bool m_begun = false;
    bool m_listens = false;
    std::unique_ptr<SeatTransport> m_transport;
};

} // namespace rackpanel
