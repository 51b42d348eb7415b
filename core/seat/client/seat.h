#pragma once

#include "core/base/stall_watch.h"
#include "core/config/rack_path.h"
#include "core/platform/system_clock.h"
#include "core/presets/preset_cache.h"
#include "core/seat/client/seat_editor.h"
#include "core/seat/seat_transport.h"

#include <QPointer>

#include <deque>

namespace rackpanel {

/// A front end's access to a rack: it receives the state as values, and submits requests. It works
/// the same whether the rack is in this process or another, and survives a change of holder.
///
/// A callback runs once, perhaps before the call returns, unless its `context` is gone by then.
class Seat : public QObject
{
    Q_OBJECT

public:
    /// Blocks until the whole state has arrived.
    static Result<std::unique_ptr<Seat>> take(std::unique_ptr<SeatTransport> transport,
                                              const RackPath &path);
    ~Seat() override;

    /// See SeatTransport::begin(). Only the first call counts.
    void begin();

    const RackPath &path() const { return m_path; }
    const RackState &state() const { return m_state; }
    const RackConfig &config() const { return m_state.config; }
    const DeviceState &device(const QString &id) const { return m_state.device(id); }
    /// Why the rack file cannot be read; empty if it can. Edits are refused while this is set.
    const QString &fileTrouble() const { return m_fileTrouble; }
    /// Presets are files, which each seat reads for itself.
    PresetCache &presets() { return m_presets; }
    SeatEditor &editor() { return m_editor; }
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
    /// Unless its kind is Good, all device states are unknown and every request is refused.
    const events::Contact &contact() const { return m_contact; }
    bool isConnected() const { return m_contact.kind == events::Contact::Kind::Good; }
    bool isHolder() const { return isConnected() && m_contact.holder.isEmpty(); }
    /// Identifies this seat as the origin of its requests.
    Requester requester() const;
    /// Whether closing now would cut a command or an edit short, or lose the result of this seat's
    /// request.
    bool isBusy() const;

    /// For a sequence, the callback runs when it starts, and the finished() signal when it ends.
    void submit(const Request &request, QObject *context = nullptr,
                const std::function<void(const Report &)> &finished = {});
    void undoOrRedo(const UndoRequest &undo, QObject *context,
                    const std::function<void(const UndoResult &)> &done);
    /// Asks the devices afresh. Those that fail are offline, or show unknown values.
    void read(const QStringList &ids, ReadDepth depth, QObject *context = nullptr,
              const std::function<void()> &done = {});
    void readHealth(const QString &id, QObject *context,
                    const std::function<void(const LineHealth &)> &done);
    /// Detects the devices on a port, cancelling any earlier search. An empty port only cancels.
    void search(const requests::Search &search, QObject *context = nullptr,
                const std::function<void(const Result<QList<DetectedDevice>> &)> &done = {});
    /// Sends a request whose answer is only success or an error: Lock, Pause, PutOff, ClearAlerts
    /// or TryBroker. It does not block, since operators use some of these during a show.
    void request(const SeatRequest &request, QObject *context,
                 const std::function<void(const Result<> &)> &done);
    void reconnect(const QString &id) { ask(requests::Reconnect{id}); }
    void stop(quint64 operation) { ask(requests::Stop{operation}); }
    void touch(const requests::Touch &touch) { ask(touch); }
    /// Returns whether it was listening before.
    bool listenToTraffic(bool listens);
    /// See Rack::setClosing(). Does nothing unless this process holds the rack.
    void setClosing(bool closing);

    /// Blocks until the holder has answered. On return, config() is up to date.
    Result<> refresh();

signals:
    /// See Plan::renumbered.
    void renumbered(const QStringList &devices);
    /// Devices were added, removed or replaced. Emitted before configChanged().
    void devicesChanged();
    /// Also emitted when fileTrouble() changes.
    void configChanged();
    void deviceChanged(const QString &id);
    void presenceChanged(const QString &id);
    /// Emitted once per entry. `isLiveChange` is false for entries from before this seat connected.
    void activityAdded(const rackpanel::Activity &activity, bool isLiveChange);
    /// Emitted for every request, whoever made it.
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
    friend class SeatEditor;
    using Answered = std::function<void(const events::Answer &)>;

    struct Pending
    {
        QPointer<QObject> context;
        Answered answered;
        bool switches = false;
    };

    Seat(std::unique_ptr<SeatTransport> transport, const RackPath &path);

    void ask(SeatRequest request, QObject *context = nullptr, Answered answered = {});

    void handle(const events::Layout &layout);
    void handle(const DeviceState &device);
    void handle(const events::Backlog &backlog);
    void handle(const Activity &activity, bool isLiveChange = true);
    void handle(const events::Progress &progress);
    void handle(const Report &report) { emit finished(report); }
    void handle(const events::Steps &steps);
    void handle(const events::Sequences &sequences);
    void handle(const ScheduleState &schedule);
    void handle(const events::Alerts &alerts);
    void handle(const events::Renumbered &event) { emit renumbered(event.devices); }
    void handle(const ServiceState &service);
    void handle(const Traffic &entry) { emit traffic(entry); }
    void handle(const events::SearchProgress &progress) { emit searchProgress(progress); }
    void handle(const events::Answer &answer);
    void handle(const events::Contact &contact);

    RackPath m_path;
    PresetCache m_presets;
    SeatEditor m_editor{*this};
    /// Detects stalls of this process, which the holder cannot see.
    StallWatch m_stalls{systemClock()};
    RackState m_state;
    /// The last known device states, kept while the holder is silent.
    QHash<QString, DeviceState> m_lastTold;
    quint64 m_revision = 0;
    QString m_fileTrouble;
    std::deque<Activity> m_activity;
    QString m_logPath;
    events::Steps m_steps;
    QList<RunningSequence> m_sequences;
    ScheduleState m_schedule;
    QList<Alert> m_alerts;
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
