#pragma once

#include "core/device/command_options.h"
#include "core/device/reading.h"
#include "core/device/requester.h"
#include "core/link/line.h"

#include <map>

namespace rackpanel {

class DeviceJob;

/// An output or relay that the device reported to have moved.
struct Movement
{
    enum class Cause { Command, FrontPanel, Timer, WhileOffline };

    int number = 0;
    std::optional<int> from; ///< nothing if a command set what had never been read
    int to = 0;
    bool wasTimed = false;
    bool timed = false;
    Cause cause = Cause::FrontPanel;
    Requester by;
    quint64 operation = 0;
};

/// One machine on a line. It holds what the hardware said, and nothing else.
class Device : public QObject
{
    Q_OBJECT

public:
    using State = Presence;
    using Depth = ReadDepth;

    const Model &model() const { return m_model; }
    int machine() const { return m_machine; }
    Line &line() const { return m_line; }
    State state() const { return m_state; }
    bool isOnline() const { return m_state == State::Online; }
    /// Whether the reading that follows each connection is complete.
    bool isRead() const { return m_read; }
    /// Whether it has answered a question over this connection. What it says before that may have
    /// waited in a buffer since long ago.
    bool isInStep() const { return m_inStep; }
    /// What is wrong and what to do about it; empty when all is well.
    QString trouble() const;
    Reading reading(int number) const;
    bool hasCommands() const { return !m_intents.empty(); }

    /// Reads everything now and after each loss, and polls. Without it, the device sends only what
    /// it is asked to.
    void monitor();
    void read(Depth depth, const Done &done);
    /// Asks only whether the device is there.
    void ping(const Done &done);
    /// Has the orders of waiting commands look at them now, since something has changed.
    void reconsider();
    /// Ends the device's jobs; it must be called before a device is deleted from a live line.
    /// Inside a callback of that line they end only afterwards, so use deleteLater() there.
    void retire();

signals:
    /// Anything that the accessors return may be different.
    void changed();
    void stateChanged();
    void moved(const rackpanel::Movement &movement);

protected:
    Device(const Model &model, int machine, Line &line, QObject *parent);

    /// The reads that together reach `depth`. The first one starts with the heartbeat.
    virtual std::vector<std::unique_ptr<DeviceJob>> readJobs(Depth depth) = 0;
    virtual void hear(QByteArrayView frame) = 0;
    virtual Match answersHeartbeat(QByteArrayView frame) const = 0;
    virtual int heartbeatFrames() const { return 1; }
    /// Drops whatever else the subclass holds, on going offline.
    virtual void forget() {}
    /// The pause that the device needs after a frame that it may not have answered.
    virtual Duration quietTime() const { return {}; }

    /// What a command is after, for as long as it is under way.
    struct Intent
    {
        ChannelSet channels;
        std::optional<int> value; ///< nothing for "the other way"
        /// Whether it counts as pending before it has gone out.
        bool isShown = true;
        bool startsTimer = false;
    };
    void command(std::unique_ptr<DeviceJob> job, const Intent &intent,
                 const CommandOptions &options, Job::Terms terms = {});
    /// Ends `options` as invalid unless `valid`. A number out of range would encode as another.
    bool admits(bool valid, const CommandOptions &options) const;
    bool hasChannels(ChannelSet channels) const;
    bool isMonitoring() const { return m_monitoring; }
    void query(std::unique_ptr<DeviceJob> job, Priority priority, const Done &done = {});
    /// Records what the device said about `movement.number`; the rest is worked out here.
    void report(Movement movement);
    /// Those that a command has gone out for and may still be moving.
    ChannelSet commanded() const;
    /// Those among them whose command starts a timer.
    ChannelSet startingTimers() const;
    /// Stops believing what was last said about these.
    void doubt(ChannelSet channels);

private:
    friend class DeviceJob;

    struct Command
    {
        Intent intent;
        Requester by;
        quint64 operation = 0;
    };
    struct OpenCommand : Command
    {
        std::function<SendDecision(const SendCheck &)> check;
        bool foundOffline = false;
        bool acted = false;
        /// What a frame has gone out for.
        ChannelSet sent;
        /// Sent without an answer, and then given up.
        ChannelSet unsure;
    };
    struct SeatTransport
    {
        std::optional<int> value;
        bool believed = false;
        bool missed = false; ///< the device has been offline since `value` was reported
        std::optional<Command> failure;
        /// Until then, a movement may be the failed command's doing.
        Duration lateAnswerUntil = Duration::min();
    };

    void onFrame(int machine, const QByteArray &frame);
    void onLineState();
    void onRenewed();
    SendDecision checkCommand(quint64 id, ChannelSet channels, bool atWire);
    void onCommandDone(const OpenCommand &command, const Outcome &outcome);
    void goOffline(const QString &reason);
    void enqueue(std::unique_ptr<DeviceJob> job, Job::Terms terms);
    void readAll(Depth depth, Priority priority, const Done &done);
    void readAfresh();
    void onFullRead(const Outcome &outcome);
    void poll();
    void schedulePoll();
    const Command *commandBehind(const Movement &movement) const;
    SeatTransport &channel(int number) { return m_channels.at(static_cast<size_t>(number - 1)); }

    const Model &m_model;
    int m_machine;
    Line &m_line;
    State m_state = State::Connecting;
    QString m_offlineReason;
    QString m_lastFailure;
    /// Why the last full reading is incomplete.
    QString m_readFailure;
    std::vector<SeatTransport> m_channels;
    std::map<quint64, OpenCommand> m_intents; ///< in the order given
    quint64 m_lastCommand = 0;
    std::unique_ptr<Timer> m_pollTimer;
    int m_pollCount = 0;
    bool m_monitoring = false;
    bool m_polling = false;
    bool m_reading = false;
    bool m_read = false;
    bool m_inStep = false;
};

} // namespace rackpanel
