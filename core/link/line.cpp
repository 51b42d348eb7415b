#include "core/link/line.h"

#include <QMetaMethod>
#include <QScopedValueRollback>

namespace rackpanel {
namespace {

/// How long past its wire time an exchange keeps other machines waiting. It covers the 16 ms for
/// which FTDI adapters hold bytes back.
constexpr Duration leastGrace = 20ms;
constexpr Duration hangTime = 3s;
/// After this many exchanges without an echo, the cable counts as fixed. One echo may just be lost.
constexpr int echoMemory = 8;

} // namespace

Line::Line(QString name, std::unique_ptr<Transport> transport, const Codec &codec, Clock &clock,
           std::optional<int> baud, QObject *parent)
    : QObject(parent),
      m_name(std::move(name)),
      m_connection(std::move(transport), clock),
      m_codec(codec),
      m_format(codec.format()),
      m_clock(clock),
      m_receiver(m_connection, codec, clock),
      m_timer(clock.createTimer([this] { onTimer(); }))
{
    m_format.baud = baud.value_or(m_format.baud);
    connect(&m_connection, &Connection::stateChanged, this, &Line::onStateChanged);
    connect(&m_connection, &Connection::interrupted, this, &Line::onInterrupted);
    connect(&m_connection, &Connection::received, this, &Line::onReceived);
    connect(&m_connection, &Connection::renewed, this, [this] {
        startAfresh();
        emit renewed();
        advance();
    });
    connect(&m_receiver, &Receiver::frameReceived, this, &Line::accept);
    connect(&m_receiver, &Receiver::frameDoubted, this, &Line::frameDoubted);
    connect(&m_receiver, &Receiver::foreignDeviceHeard, this, &Line::haltFor);
    connect(&m_receiver, &Receiver::discarded, this, [this](const QByteArray &bytes) {
        m_health.discardedBytes += bytes.size();
        trace(Traffic::Kind::Discarded, bytes, nullptr);
    });
}

Line::~Line()
{
    close();
}

void Line::setSettings(const LineSettings &settings)
{
    if (std::exchange(m_settings, settings) != settings)
        emit settingsChanged();
}

void Line::requirePause(const void *owner, Duration pause)
{
    m_requiredPauses[owner] = pause;
    m_pause = std::ranges::max(m_requiredPauses.values());
    m_requiredPauses.removeIf([](const auto &each) { return each.value() == Duration(); });
}

void Line::close()
{
    const auto isUnsure = [this](const auto &job) { return job->m_lastAct > m_arrived; };
    m_connection.close(std::ranges::any_of(m_jobs, isUnsure) ? Connection::CloseMode::Abrupt
                                                             : Connection::CloseMode::Polite);
}

void Line::suspectHang()
{
    // If a new start has not helped, the unit is probably off, and may be so all night.
    const bool isRepeat = !isNetwork() && m_receivedAtRenewal == m_health.received;
    if (!m_receiver.isSilentFor(
            std::max<Duration>(isRepeat ? 5 * hangTime : hangTime, 4 * timeout())))
        return;
    m_receivedAtRenewal = m_health.received;
    renew();
}

void Line::reconnect()
{
    if (isHalted())
        m_connection.resume();
    else if (std::ranges::none_of(m_jobs, [](const auto &job) { return job->hasActed(); }))
        renew();
}

Duration Line::timeout() const
{
    return std::max<Duration>(m_settings.timeout,
                              std::min<Duration>(m_health.roundTrip.value_or(0us) * 3 / 2, 2s));
}

bool Line::hearsOtherThan(int machine) const
{
    return m_receiver.hasHeardOtherThan(machine,
                                        std::min<Duration>(m_settings.poll, hangTime) + 100ms);
}

void Line::startAfresh()
{
    m_receiver.startAfresh();
    m_arrived = m_health.sent;
}

void Line::onStateChanged()
{
    m_receiver.reset();
    if (state() == State::Open) {
        startAfresh();
    } else {
        for (const auto &job : m_jobs) {
            job->m_inFlight = false;
            if (!job->m_outcome)
                job->finish({Outcome::Kind::Aborted, trouble()});
        }
    }
    emit stateChanged();
    advance();
}

void Line::onInterrupted()
{
    for (const auto &job : m_jobs) {
        job->m_inFlight = false;
        if (!job->hasActed())
            job->m_started = false;
        else if (!job->m_outcome)
            job->finish(
                {Outcome::Kind::Aborted,
                 tr("The connection to %1 ended before the device confirmed.").arg(m_name)});
    }
    advance();
}

void Line::submit(std::unique_ptr<Job> job, Job::Terms terms)
{
    open();
    if (state() == State::Down) {
        terms.done({Outcome::Kind::Aborted, trouble()});
        return;
    }
    job->m_terms = std::move(terms);
    const auto isPeer = [&own = job->m_terms](const auto &queued) {
        return queued->m_terms.priority == own.priority && queued->m_terms.machine == own.machine
               && !queued->m_outcome;
    };
    if (job->isCommand() && std::ranges::count_if(m_jobs, isPeer) >= maxQueuedCommands)
        job->finish(
            {Outcome::Kind::Aborted, tr("Too many commands are waiting on %1.").arg(m_name)});

    m_jobs.insert(std::move(job));
    advance();
}

void Line::reconsider(int machine)
{
    for (const auto &job : m_jobs) {
        if (job->m_terms.machine == machine && job->isCommand() && !job->m_started)
            job->m_needsRecheck = true;
    }
    advance();
}

void Line::giveUpOn(int machine, const QString &reason, Keep spare)
{
    abortWhere(machine, reason,
               [spare](const Job &job) { return spare == Keep::Nothing || !job.isCommand(); });
    emit fellSilent(machine, reason);
}

void Line::abort(int machine, const void *owner, const QString &reason)
{
    abortWhere(machine, reason, [owner](const Job &job) { return job.m_terms.owner == owner; });
}

void Line::abortWhere(int machine, const QString &reason,
                      const std::function<bool(const Job &)> &fits)
{
    m_receiver.noteSilent(machine);
    for (const auto &job : m_jobs) {
        if (job->m_terms.machine == machine && !job->m_outcome && fits(*job)) {
            if (std::exchange(job->m_inFlight, false) && job->m_exchange.isAnonymous)
                m_strays.expect(machine, m_clock.now(), timeout());
            job->finish({Outcome::Kind::Aborted, reason});
        }
    }
    advance();
}

void Line::updateHolds()
{
    for (const auto &job : m_jobs) {
        const bool waits = job->m_started && !job->m_inFlight && job->m_exchange.waitsForStrays;
        job->m_heldUntil = waits ? m_strays.clearAt(job->m_terms.machine) : Duration::min();
    }
}

void Line::advance()
{
    if (m_busy)
        return;
    const QScopedValueRollback busy(m_busy, true);
    Duration wake = Duration::max();
    for (;;) {
        if (removeEndedJob() || recheckOneJob())
            continue;
        // After a hang-up, a waiting job is reason enough to connect at once.
        if (!m_jobs.isEmpty() && state() == State::Open)
            open();
        updateHolds();
        const auto [job, reviewAt] =
            m_connection.isReady() ? m_jobs.choose(m_clock.now(), gap()) : JobQueue::Choice();
        const Duration start = job ? earliestStart(*job) : Duration::max();
        if (!job || start > m_clock.now()) {
            wake = std::min(start, reviewAt);
            break;
        }
        run(*job);
    }
    for (const auto &job : m_jobs) {
        if (job->m_inFlight)
            wake = std::min(wake, job->m_deadline);
    }
    if (wake != Duration::max())
        m_timer->start(wake - m_clock.now());
    else
        m_timer->stop();
}

bool Line::removeEndedJob()
{
    const std::unique_ptr<Job> job = m_jobs.takeEnded();
    if (!job)
        return false;
    // A frame that is stuck in transit would act when nobody expects it any more. Even a confirmed
    // command can leave one behind, if it was retried.
    if (job->m_lastAct > m_arrived
        && (!job->m_outcome->confirmed() || m_connection.transport().hasUnsent()))
        m_connection.discardUnsent();
    job->m_terms.done(*job->m_outcome);
    return true;
}

bool Line::recheckOneJob()
{
    const auto place =
        std::ranges::find_if(m_jobs, [](const auto &job) { return job->m_needsRecheck; });
    if (place == m_jobs.end())
        return false;
    Job &job = **place;
    job.m_needsRecheck = false;
    job.recheck();
    return true;
}

Duration Line::earliestStart(const Job &job) const
{
    Duration start = m_quietUntil;
    if (job.m_terms.priority == Priority::Poll)
        start = std::max(start, m_noPollUntil);
    // Answers name their machine, so one that is overdue need not hold up the others.
    for (const auto &other : m_jobs) {
        if (other->m_inFlight)
            start = std::max(start, other->m_holdsLineUntil);
    }
    return start;
}

void Line::run(Job &job)
{
    if (!job.m_started) {
        job.recheck();
        if (job.m_outcome)
            return;
        m_jobs.start(job);
        updateHolds();
        if (job.m_heldUntil > m_clock.now())
            return;
    }
    if (!job.m_outcome && job.m_exchange.acts)
        job.recheck();
    if (!job.m_outcome)
        transmit(job);
}

Duration Line::wireTime(const Exchange &exchange) const
{
    return m_format.wireTime(exchange.frame.size() + exchange.replyFrames * m_format.frameSize);
}

void Line::transmit(Job &job)
{
    const Exchange &exchange = job.m_exchange;
    const bool retry = job.m_attempt++ > 0;
    m_connection.write(exchange.frame, exchange.baud.value_or(m_format.baud));
    if (exchange.waitsForStrays)
        m_strays.forget(job.m_terms.machine);

    const Duration now = m_clock.now();
    const Duration wire = wireTime(exchange);
    const Duration sentBy = now + (exchange.baud ? 0us : m_format.wireTime(exchange.frame.size()));
    job.m_inFlight = true;
    job.m_sentAt = now;
    const Duration wait = std::min(timeout() + exchange.extraWait, exchange.longestWait);
    job.m_deadline = exchange.answerOptional ? sentBy + exchange.quiet : now + wire + wait;
    job.m_holdsLineUntil = std::min(
        job.m_deadline, now + std::max(wire + leastGrace, 2 * m_health.roundTrip.value_or(0us)));
    m_quietUntil = sentBy + std::max(exchange.quiet, gap());
    if (job.m_terms.priority == Priority::Poll)
        m_noPollUntil = now + 2 * (job.m_holdsLineUntil - now);

    ++m_health.sent;
    if (!retry)
        job.m_firstAttempt = m_health.sent;
    if (exchange.acts) {
        job.m_lastAct = m_health.sent;
        job.m_actedAt = now;
    }
    m_health.retries += retry ? 1 : 0;
    trace(retry ? Traffic::Kind::Retry : Traffic::Kind::Sent, exchange.frame, &job);
}

void Line::onReceived(const QByteArray &bytes)
{
    {
        // These bytes predate any frame that we send now, and must not be matched against one. So
        // nothing is sent until all of them have been handled.
        const QScopedValueRollback busy(m_busy, true);
        for (const auto &job : m_jobs) {
            if (job->m_inFlight && job->m_exchange.overhear)
                job->m_exchange.overhear(bytes);
        }
        m_receiver.feed(bytes, timeout());
    }
    advance();
}

void Line::haltFor(const QString &foreignDevice)
{
    m_connection.halt(tr("Nothing more is sent on %1, because %2 seems to be there, and even a "
                         "question could switch it. Put the cable or the port right, then "
                         "replug the adapter or reconnect.")
                          .arg(m_name, foreignDevice));
}

void Line::accept(const QByteArray &frame, const Envelope &envelope)
{
    Job *job = m_jobs.inFlight(envelope.machine);
    // Some K8090 answers equal their query. Such a copy is an echo only if the cable has echoed.
    const bool copy = job && job->m_echoes < job->m_attempt && job->m_exchange.frame == frame;
    if (envelope.sender == Sender::Host || (copy && m_echoMemory > 0)) {
        if (envelope.sender == Sender::Host)
            m_echoMemory = echoMemory;
        if (copy)
            ++job->m_echoes;
        ++m_health.echoes;
        trace(Traffic::Kind::Echo, frame, job);
        return;
    }

    ++m_health.received;
    m_receiver.noteHeard(envelope.machine);
    m_connection.markWorking();
    if (envelope.isAnonymous)
        m_strays.noteAnswer(envelope.machine, job && job->m_exchange.isAnonymous, m_clock.now(),
                            timeout());
    trace(Traffic::Kind::Received, frame, job);
    emit frameReceived(envelope.machine, frame);
    if (job && job->m_inFlight && job->m_exchange.match) {
        const Match match = job->m_exchange.match(frame);
        if (match == Match::Fallback)
            job->m_hasLastResort = job->m_attempt > 1;
        else if (match != Match::No)
            answered(*job, match);
    }
}

void Line::answered(Job &job, Match match)
{
    const Duration now = m_clock.now();
    const Duration elapsed = now - job.m_sentAt;
    // After a retry, this may answer the earlier attempt.
    const bool certain = match == Match::Yes && job.m_attempt == 1;
    if (certain) {
        if (job.m_echoes == 0 && m_echoMemory > 0)
            --m_echoMemory;
        m_health.roundTrip = (7 * m_health.roundTrip.value_or(elapsed) + elapsed) / 8;
    }
    if (!certain && job.m_exchange.isAnonymous)
        m_strays.expect(job.m_terms.machine, now, timeout());
    m_quietUntil = std::max(certain ? now : m_quietUntil, now + gap());
    if (job.m_terms.priority == Priority::Poll)
        m_noPollUntil = job.m_sentAt + 2 * (std::max(elapsed, wireTime(job.m_exchange)) + m_pause);
    m_arrived = std::max(m_arrived, job.m_firstAttempt);
    job.m_inFlight = false;
    std::exchange(job.m_then, {})(true);
}

void Line::onTimer()
{
    {
        const QScopedValueRollback busy(m_busy, true);
        for (int machine = 1; machine <= m_format.machines; ++machine) {
            if (Job *job = m_jobs.inFlight(machine); job && job->m_deadline <= m_clock.now()) {
                expire(*job);
                m_receiver.discardUnfinishedText();
            }
        }
    }
    advance();
}

void Line::expire(Job &job)
{
    job.m_inFlight = false;
    if (!job.m_exchange.answerOptional) {
        ++m_health.timeouts;
        trace(Traffic::Kind::TimedOut, job.m_exchange.frame, &job);
    }
    if (job.m_exchange.isAnonymous)
        m_strays.expect(job.m_terms.machine, m_clock.now(), timeout());
    if (job.m_hasLastResort || job.m_attempt >= job.m_exchange.attempts)
        std::exchange(job.m_then, {})(job.m_hasLastResort);
}

void Line::trace(Traffic::Kind kind, const QByteArray &bytes, const Job *job)
{
    static const QMetaMethod signal = QMetaMethod::fromSignal(&Line::traffic);
    if (!isSignalConnected(signal))
        return;
    const Sender sender = kind == Traffic::Kind::Received ? Sender::Device : Sender::Host;
    emit traffic({.time = QDateTime::currentDateTime(),
                  .link = m_name,
                  .kind = kind,
                  .bytes = bytes,
                  .meaning = kind == Traffic::Kind::Discarded ? tr("not part of any frame")
                                                              : m_codec.describe(bytes, sender),
                  .polling = job && job->m_terms.priority == Priority::Poll});
}

} // namespace rackpanel
