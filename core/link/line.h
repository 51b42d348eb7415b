#pragma once

#include "core/link/connection.h"
#include "core/link/job_queue.h"
#include "core/link/line_health.h"
#include "core/link/line_settings.h"
#include "core/link/traffic.h"
#include "core/protocol/channel_set.h"
#include "core/protocol/foreign_protocol_detector.h"
#include "core/protocol/framer.h"

namespace rackpanel {

/// The one queue of a serial line. It decides what is sent when, matches answers, and repeats
/// what is safe to repeat. No frame of a command stays on its way once the command has ended.
class Line : public QObject
{
    Q_OBJECT

public:
    using State = Connection::State;

    using Health = LineHealth;

    static constexpr int maxQueuedCommands = 256;

    Line(QString name, std::unique_ptr<Transport> transport, const Codec &codec, Clock &clock,
         QObject *parent = nullptr);
    ~Line() override;

    const QString &name() const { return m_name; }
    void setName(const QString &name) { m_name = name; }
    const Codec &codec() const { return m_codec; }
    Clock &clock() const { return m_clock; }
    State state() const { return m_connection.state(); }
    /// Why the line is down.
    const QString &trouble() const { return m_connection.trouble(); }
    /// It has stopped sending, because another protocol answered.
    bool isHalted() const { return m_connection.isHalted(); }
    const Health &health() const { return m_health; }
    /// Whether another machine has answered lately, which clears the port and the cable.
    bool hearsOtherThan(int machine) const;
    const LineSettings &settings() const { return m_settings; }
    void setSettings(const LineSettings &settings);

    /// Does nothing unless the line is closed. The first submit() does this too.
    void open() { m_connection.open(); }
    /// See Connection::retry().
    void retry() { m_connection.retry(); }
    /// Does nothing unless the line is halted.
    void resume() { m_connection.resume(); }
    /// Aborts every job and lets go of the port.
    void close();
    /// Replaces a connection that may have died without a word, if no machine is heard on it.
    void suspectHang();
    /// Replaces a network connection in any case.
    void renew();

    /// `terms.done` runs exactly once, perhaps before this returns.
    void submit(std::unique_ptr<Job> job, Job::Terms terms);
    enum class Keep { Nothing, Commands };
    /// Ends a machine's jobs.
    void abort(int machine, const Outcome &outcome, Keep spare = Keep::Nothing);
    /// Gives a machine's unstarted commands a look now, and asks anew whether they wait.
    void reconsider(int machine);

signals:
    void stateChanged();
    /// It runs over a new connection, so it may have missed something.
    void renewed();
    void settingsChanged();
    /// Comes before the frame is matched, so a job that it answers sees the new state.
    void frameReceived(int machine, const QByteArray &frame);
    /// Costs nothing while unconnected.
    void traffic(const rackpanel::Traffic &entry);

private:
    void onStateChanged();
    void onInterrupted();
    void startAfresh();
    void onReceived(const QByteArray &bytes);
    void discard(const QByteArray &bytes);
    void onTimer();

    void advance();
    bool removeEndedJob();
    bool recheckOneJob();
    Duration earliestStart(const Job &job) const;
    void run(Job &job);
    void transmit(Job &job);
    void accept(const QByteArray &frame, const Envelope &envelope);
    void answered(Job &job, Match match);
    void expire(Job &job);
    Duration wireTime(const Exchange &exchange) const;
    void trace(Traffic::Kind kind, const QByteArray &bytes, const Job *job);

    QString m_name;
    Connection m_connection;
    const Codec &m_codec;
    Clock &m_clock;
    Framer m_framer;
    ForeignProtocolDetector m_foreign;
    LineSettings m_settings;
    Health m_health;

    JobQueue m_jobs;
    std::unique_ptr<Timer> m_timer;
    Duration m_quietUntil{};
    Duration m_noPollUntil{};
    Duration m_lastHeard{};
    int m_lastMachine = 0;
    /// The machines that have been heard and not given up since.
    ChannelSet m_answering;
    /// So many of the frames sent are known to have arrived, since the last of them was answered.
    qint64 m_arrived = 0;
    /// Above zero while the cable is taken to echo.
    int m_echoMemory = 0;
    /// Set while the queue is being worked on, since callbacks may submit and abort.
    bool m_busy = false;
};

} // namespace rackpanel
