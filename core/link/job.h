#pragma once

#include "core/link/clock.h"
#include "core/link/outcome.h"
#include "core/protocol/channel_set.h"

#include <QObject>

#include <optional>

namespace rackpanel {

enum class Priority {
    Command,
    Read, ///< someone is waiting for the answer
    Poll, ///< may use half of the line at most
};

enum class Match {
    No,
    Yes,
    /// It serves as the answer but may have been an event, so the device may still be busy.
    Perhaps,
};

/// One frame out, and whatever answers it.
struct Exchange
{
    QByteArray frame;
    /// Sees each frame from the machine until one completes the answer.
    std::function<Match(QByteArrayView)> match;
    int replyFrames = 1;
    /// More than one only for what is safe to repeat.
    int attempts = 1;
    /// How long the line stays silent afterwards, unless the answer was beyond doubt.
    Duration quiet{};
    /// The device may well say nothing, so wait for `quiet` instead of the time-out.
    bool answerOptional = false;
};

/// Keeps a command, and those behind it, in the queue until something on another line is done.
class Gate : public QObject
{
    Q_OBJECT

public:
    /// Unless `verdict` is a confirmation, the waiting commands end with it instead of running.
    void release(const Outcome &verdict)
    {
        m_verdict = verdict;
        emit released();
    }
    const std::optional<Outcome> &verdict() const { return m_verdict; }

signals:
    void released();

private:
    std::optional<Outcome> m_verdict;
};

/// One conversation with one machine. A command runs from start to finish before that machine's
/// next one; a read that a command interrupts is started again.
class Job
{
public:
    struct Terms
    {
        int machine = 1;
        Priority priority = Priority::Command;
        /// The outputs that this job sets outright.
        ChannelSet sets;
        /// It may be dropped, while unsent, for a later job that sets the same outputs.
        bool replaceable = false;
        /// Never in flight together with another such job, even for another machine.
        bool exclusive = false;
        std::shared_ptr<Gate> gate;
        Done done;
    };

    Job() = default;
    virtual ~Job() = default;
    Q_DISABLE_COPY_MOVE(Job)

protected:
    using Then = std::function<void(bool answered)>;

    /// Runs when the job's turn comes. Like every continuation, it must send() or finish().
    virtual void start() = 0;
    void send(Exchange exchange, Then then)
    {
        m_exchange = std::move(exchange);
        m_then = std::move(then);
        m_attempt = 0;
        m_echoes = 0;
    }
    void finish(const Outcome &outcome = {}) { m_outcome = outcome; }

private:
    friend class Line;

    Terms m_terms;
    Exchange m_exchange;
    Then m_then;
    std::optional<Outcome> m_outcome;
    bool m_started = false;
    bool m_inFlight = false;
    int m_echoes = 0;
    int m_attempt = 0;
    Duration m_sentAt{};
    Duration m_holdsLineUntil{};
    Duration m_deadline{};
};

} // namespace rackpanel
