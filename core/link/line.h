#pragma once

#include "core/link/connection.h"
#include "core/link/job_queue.h"
#include "core/link/line_health.h"
#include "core/link/line_settings.h"
#include "core/link/receiver.h"
#include "core/link/stray_answers.h"
#include "core/link/traffic.h"

#include <QHash>

namespace rackpanel {

/// The queue of one serial line. It decides what is sent when, matches answers, and retries what is
/// safe to repeat. When a command ends, its frames that are still in transit are discarded.
class Line : public QObject
{
    Q_OBJECT

public:
    using State = Connection::State;

    using Health = LineHealth;

    /// For each machine.
    static constexpr int maxQueuedCommands = 256;

    /// Without `baud`, the line runs at the protocol's usual speed.
    Line(QString name, std::unique_ptr<Transport> transport, const Codec &codec, Clock &clock,
         std::optional<int> baud = {}, QObject *parent = nullptr);
    ~Line() override;

    const QString &name() const { return m_name; }
    void setName(const QString &name) { m_name = name; }
    const LineFormat &format() const { return m_format; }
    Clock &clock() const { return m_clock; }
    State state() const { return m_connection.state(); }
    /// Why the line is down.
    const QString &trouble() const { return m_connection.trouble(); }
    /// Whether the line has stopped sending because another protocol answered.
    bool isHalted() const { return m_connection.isHalted(); }
    const Health &health() const { return m_health; }
    /// How many bytes have come that are not part of any whole frame.
    qint64 strayBytes() const { return m_health.discardedBytes + m_receiver.unfinishedSize(); }
    /// Whether another machine has answered lately, which shows that the port and cable work.
    bool hearsOtherThan(int machine) const;
    /// Whether any machine has answered in this protocol, and not fallen silent since.
    bool isAnswered() const { return !m_receiver.isSilentFor(Duration::min()); }
    bool isNetwork() const { return m_connection.transport().isNetwork(); }
    /// The settings' time-out, or longer where answers have been seen to take longer.
    Duration timeout() const;
    const LineSettings &settings() const { return m_settings; }
    void setSettings(const LineSettings &settings);
    /// Keeps the longest pause that any owner requires between frames, whatever the settings say.
    void requirePause(const void *owner, Duration pause);

    /// Does nothing unless the line is closed. The first submit() does this too.
    void open() { m_connection.open(); }
    void retry() { m_connection.retry(); }
    /// Resumes a line that is halted, and renews any other unless a command is under way.
    void reconnect();
    /// Aborts every job and lets go of the port.
    void close();
    /// Calls renew() if no machine has been heard for a while, since the connection may be dead.
    void suspectHang();
    /// Opens the port or the connection anew, since either can go deaf without a sign.
    void renew() { m_connection.renew(); }

    /// `terms.done` runs exactly once, perhaps before this returns.
    void submit(std::unique_ptr<Job> job, Job::Terms terms);
    enum class Keep { Nothing, Commands };
    /// Aborts the jobs of a machine that has stopped answering, and emits fellSilent().
    void giveUpOn(int machine, const QString &reason, Keep spare);
    /// Aborts the jobs with that Job::Terms::owner.
    void abort(int machine, const void *owner, const QString &reason);
    /// Calls Job::recheck() on the machine's waiting commands, and evaluates notBefore() again.
    void reconsider(int machine);

signals:
    void stateChanged();
    /// The line runs over a new connection, so frames may have been missed.
    void renewed();
    void settingsChanged();
    /// Emitted before the frame is matched, so the job that it answers sees the new state.
    void frameReceived(int machine, const QByteArray &frame);
    void fellSilent(int machine, const QString &reason);
    /// The last frame may have been only the start of another protocol's.
    void frameDoubted();
    /// Costs nothing while no slot is connected.
    void traffic(const rackpanel::Traffic &entry);

private:
    void onStateChanged();
    void onInterrupted();
    void startAfresh();
    void onReceived(const QByteArray &bytes);
    void haltFor(const QString &foreignDevice);
    void onTimer();

    void abortWhere(int machine, const QString &reason,
                    const std::function<bool(const Job &)> &fits);
    Duration gap() const { return std::max<Duration>(m_settings.gap, m_pause); }
    void updateHolds();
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
    LineFormat m_format;
    Clock &m_clock;
    Receiver m_receiver;
    LineSettings m_settings;
    QHash<const void *, Duration> m_requiredPauses;
    /// The longest of them.
    Duration m_pause{};
    Health m_health;
    StrayAnswers m_strays;

    JobQueue m_jobs;
    std::unique_ptr<Timer> m_timer;
    Duration m_quietUntil{};
    Duration m_noPollUntil{};
    /// LineHealth::received when the line was last renewed for its silence.
    qint64 m_receivedAtRenewal = -1;
    /// Frames up to this number are known to have arrived, because that one was answered.
    qint64 m_arrived = 0;
    /// Above zero while the cable is believed to echo what we send.
    int m_echoMemory = 0;
    /// Set while the queue is being worked on, since callbacks may submit and abort.
    bool m_busy = false;
};

} // namespace rackpanel
