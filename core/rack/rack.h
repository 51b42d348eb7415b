#pragma once

#include "core/base/callback_queue.h"
#include "core/model/change.h"
#include "core/platform/system_clock.h"
#include "core/rack/device_pool.h"
#include "core/rack/locks.h"
#include "core/rack/operations/send_guard.h"
#include "core/rack/operations/timeliness.h"
#include "core/rack/read_gate.h"
#include "core/rack/records/activity_log.h"
#include "core/rack/records/alert_list.h"
#include "core/rack/records/card_memory.h"
#include "core/rack/sequences/sequencer.h"

namespace rackpanel {

class History;

/// The devices of a rack file, and the rules for switching them. Everything that changes a device
/// goes through submit(). Requests from outside the program get there through the Dispatcher. Until
/// goLive() is called, a link is opened only when a command or a read needs it.
class Rack : public QObject
{
    Q_OBJECT

public:
    using Finished = std::function<void(const Report &)>;
    /// How much of a sequence its sender waits for.
    enum class Await { End, Start };

    explicit Rack(std::unique_ptr<RoomDocument> document, Clock &clock = systemClock(),
                  DevicePool::Connector connector = createTransport);
    /// Aborts what is under way, and sends nothing.
    ~Rack() override;

    /// Connects to every device, polls, and follows the files on disk.
    void goLive();
    bool isLive() const { return m_live; }
    /// Whether the rack has just gone live, and is still reading a device that may answer.
    bool isStarting() const;

    RoomDocument &document() { return *m_document; }
    const RackConfig &config() const { return m_document->config(); }
    PresetCache &presets() { return m_document->presets(); }
    AlertList &alerts() { return m_alerts; }
    ActivityLog &activity() { return m_activity; }
    Locks &locks() { return m_locks; }
    const Locks &locks() const { return m_locks; }
    CardMemory &cards() { return m_cards; }
    const CardMemory &cards() const { return m_cards; }
    History &history() { return *m_history; }
    Sequencer &sequencer() { return m_sequencer; }
    Timeliness &timeliness() { return m_timeliness; }
    Clock &clock() const { return m_clock; }
    StallWatch &stalls() { return m_stalls; }

    /// Null if there is none. Valid until devicesChanged().
    Device *device(const QString &id) const { return m_pool.device(id); }
    SimulatedDevice *simulator(const QString &id) const { return m_pool.simulator(id); }
    QList<Line *> lines() const { return m_pool.lines(); }

    /// Runs a command once the rack file has been read afresh, and `presets` too unless that is
    /// null. See ReadGate.
    void withFreshFiles(PresetCache *presets, QObject *context, const ReadGate::Command &command);

    /// Returns the operation's number. `finished` runs once, after that, unless `context` is gone
    /// by then. With Await::Start, a sequence that has started gets an empty report.
    quint64 submit(Request request, QObject *context = nullptr, const Finished &finished = {},
                   Await await = Await::End);
    /// Drops what has not been sent of an operation, since whoever asked has gone.
    void withdraw(quint64 operation);
    /// See SendGuard::setClosing(). It also ends every sequence.
    void setClosing(bool closing);
    bool isClosing() const { return m_closing; }
    /// Whether any request is under way. A sequence between its steps does not count.
    bool isBusy() const { return m_running > 0; }
    /// Reads the devices, then calls `done`, unless `context` is gone by then. A device that failed
    /// is then offline, or has unconfirmed values.
    void read(const QStringList &ids, Device::Depth depth, QObject *context,
              const std::function<void()> &done) const;
    /// The same for the rack's own parts: `done` runs at once, perhaps inside a line's callback.
    void read(const QStringList &ids, Device::Depth depth, const Done &done) const;

signals:
    /// Devices came or went. It precedes configChanged().
    void devicesChanged();
    void configChanged();
    /// The device's state, client locks or simulator may have changed.
    void deviceChanged(const QString &id);
    void deviceStateChanged(const QString &id);
    void moved(const QString &id, const rackpanel::Movement &movement);
    /// See RelayCard::relaysReported().
    void relaysReported(const QString &id, bool isLiveChange);
    void buttonChanged(const QString &id, int button, bool down);

    void started(quint64 operation, const rackpanel::Request &request);
    void progress(quint64 operation, qsizetype ended, qsizetype total);
    /// The operation is only waiting for its pulses to end.
    void pulsing(quint64 operation);
    /// Never emitted from within submit().
    void finished(const rackpanel::Report &report);
    void idle();

private:
    struct Caller
    {
        QPointer<QObject> context;
        Finished finished;
    };

    void conclude(const Report &report);
    void answerCaller(const Report &report);
    void onConfigChanged();
    void followEdits();
    void adopt(const QString &id, Device *device);
    void monitorAll();
    void reconsiderAll() const;
    void onStalled(const StallWatch::Stall &stall);

    std::unique_ptr<RoomDocument> m_document;
    AlertList m_alerts;
    ReadGate m_gate;
    ActivityLog m_activity;
    Locks m_locks;
    StallWatch m_stalls;
    Timeliness m_timeliness;
    SendGuard m_guard{*this};
    DevicePool m_pool;
    Clock &m_clock;
    Sequencer m_sequencer{*this, m_clock};
    CardMemory m_cards{*this};
    std::unique_ptr<History> m_history;
    std::unique_ptr<Timer> m_monitorRest;
    CallbackQueue m_reports{m_clock};
    /// Those who still wait for a report, by operation.
    QHash<quint64, Caller> m_callers;
    quint64 m_lastOperation = 0;
    int m_running = 0;
    Duration m_liveSince{};
    bool m_live = false;
    bool m_closing = false;
};

} // namespace rackpanel
