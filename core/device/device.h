#pragma once

#include "core/device/command_options.h"
#include "core/device/poller.h"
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
    std::optional<int> from; ///< empty if a command set a channel that was never read
    int to = 0;
    bool wasTimed = false;
    bool timed = false;
    Cause cause = Cause::FrontPanel;
    Requester by;
    quint64 operation = 0;
};

/// One machine on a line, or one level of it. Its state comes only from what the hardware has
/// reported.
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
    /// Whether the full read that follows each connection has finished.
    bool isRead() const { return m_poller.hasRead(); }
    /// Whether the device has answered a query over this connection. Frames that come before that
    /// may have waited in a buffer for a long time.
    bool isSynchronised() const { return m_inStep; }
    /// What is wrong and what to do about it; empty when all is well.
    QString trouble() const;
    Reading reading(int number) const;
    bool hasCommands() const { return !m_commands.empty(); }

    /// Reads everything now and after each reconnection, and polls. Without this call, the device
    /// sends only what it is asked to.
    void monitor();
    void read(Depth depth, const Done &done);
    /// Asks only whether the device is there.
    void ping(const Done &done);
    /// Calls `check` and `notBefore` of the waiting commands again, after a change.
    void reconsider();
    /// Aborts the device's jobs. Call it before deleting a device from a live line. Inside one of
    /// that line's callbacks the jobs end only afterwards, so use deleteLater() there.
    void retire();
    /// For a device whose machine number is in doubt: it stays offline, and nothing is sent.
    void setAside(const QString &reason);
    bool isSetAside() const { return m_isSetAside; }

signals:
    /// Anything that the accessors return may be different.
    void changed();
    void stateChanged();
    void moved(const rackpanel::Movement &movement);

protected:
    Device(const Model &model, int machine, Line &line, QObject *parent);

    /// The Poller's reads are routine.
    enum class Occasion { Need, Routine };
    /// The reads that together reach `depth`. The first one starts with the heartbeat.
    virtual std::vector<std::unique_ptr<DeviceJob>> readJobs(Depth depth, Occasion occasion) = 0;
    virtual void hear(QByteArrayView frame) = 0;
    /// The codec's heartbeat, and what answers it.
    virtual Exchange heartbeat() = 0;
    /// Clears the subclass's state when the device goes offline.
    virtual void forget() {}

    /// What a command is trying to set.
    struct Intent
    {
        ChannelSet channels;
        std::optional<int> value; ///< empty for a toggle
        /// Whether Reading::pending shows it before its first frame is sent.
        bool isShown = true;
        bool startsTimer = false;
        /// In place of `value`, where the channels get different ones.
        QMap<int, int> values;

        std::optional<int> valueFor(int number) const
        {
            return values.contains(number) ? values[number] : value;
        }
    };
    void command(std::unique_ptr<DeviceJob> job, const Intent &intent,
                 const CommandOptions &options, Job::Terms terms = {});
    /// Unless `valid`, reports Invalid to `options.done`. A bad number would encode as another one.
    bool checkArguments(bool valid, const CommandOptions &options) const;
    bool hasChannels(ChannelSet channels) const;
    bool isMonitoring() const { return m_poller.isActive(); }
    void query(std::unique_ptr<DeviceJob> job, Priority priority, const Done &done = {});
    /// Records the value that the device reported. Fills in `from`, and the command that caused it.
    void report(Movement movement);
    /// The channels for which an unfinished command has sent a frame.
    ChannelSet commanded() const;
    /// The part of commanded() whose command starts a timer.
    ChannelSet startingTimers() const;
    /// Marks these channels as unconfirmed.
    void markUnconfirmed(ChannelSet channels);

private:
    friend class DeviceJob;
    friend class Poller;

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
        std::function<void(ChannelSet)> partConfirmed;
        bool acted = false;
        /// The channels for which a frame has been sent.
        ChannelSet sent;
        /// Channels that were sent without an answer, and then withheld from the retry.
        ChannelSet unsure;
    };
    struct ChannelState
    {
        std::optional<int> value;
        bool believed = false;
        bool missed = false; ///< the device has been offline since `value` was reported
        std::optional<Command> failure;
        /// Until this time, a movement may be a late effect of the failed command.
        Duration lateAnswerUntil = Duration::min();
    };

    void onFrame(int machine, const QByteArray &frame);
    void onLineState();
    void onRenewed();
    void onFrameDoubted();
    void confirmPart(quint64 id, ChannelSet channels);
    SendDecision checkCommand(quint64 id, ChannelSet channels, bool atWire);
    void onCommandDone(const OpenCommand &command, const Outcome &outcome);
    void goOffline(const QString &reason);
    void enqueue(std::unique_ptr<DeviceJob> job, Job::Terms terms);
    void readAll(Depth depth, Priority priority, const Done &done,
                 Occasion occasion = Occasion::Need);
    const Command *commandBehind(const Movement &movement) const;
    ChannelState &channel(int number) { return m_channels.at(static_cast<size_t>(number - 1)); }

    const Model &m_model;
    int m_machine;
    Line &m_line;
    State m_state = State::Connecting;
    QString m_offlineReason;
    QString m_lastFailure;
    std::vector<ChannelState> m_channels;
    std::map<quint64, OpenCommand> m_commands; ///< in the order given
    quint64 m_lastCommand = 0;
    Poller m_poller;
    bool m_inStep = false;
    /// See Codec::lookalikes(). It lasts until the device goes offline.
    bool m_hasNoLookalike = false;
    bool m_isSetAside = false;
};

} // namespace rackpanel
