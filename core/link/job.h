#pragma once

#include "core/link/clock.h"
#include "core/link/outcome.h"

#include <QByteArray>

#include <optional>

namespace rackpanel {

enum class Priority {
    Off, ///< a command that goes before those that have not started
    Command,
    Read, ///< someone is waiting for the answer
    Poll, ///< may use half of the line at most
};

enum class Match {
    No,
    Yes,
    /// It serves as the answer but may have been an event, so the device may still be busy.
    Perhaps,
    /// It looks like an event, and may be old. It counts only if asking again brings no better.
    LastResort,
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
    /// It can switch or store something.
    bool acts = false;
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
        /// Never in flight together with another such job, even for another machine.
        bool exclusive = false;
        Done done;
    };

    Job() = default;
    virtual ~Job() = default;
    Q_DISABLE_COPY_MOVE(Job)

protected:
    using Then = std::function<void(bool answered)>;

    /// Runs when the job's turn comes. Like every continuation, it must send() or finish().
    virtual void start() = 0;
    /// While this holds, the job and its machine's later commands stay in the queue.
    virtual bool waits() const { return false; }
    /// The last look. It comes before the start, and right before each frame that acts, repeats
    /// included. It may finish(), or once started send() something else instead.
    virtual void look() {}

    bool hasStarted() const { return m_started; }
    /// Whether a frame that acts has gone out.
    bool hasActed() const { return m_lastAct > 0; }
    void send(Exchange exchange, Then then)
    {
        m_exchange = std::move(exchange);
        m_then = std::move(then);
        m_attempt = 0;
        m_echoes = 0;
        m_hasLastResort = false;
    }
    void finish(const Outcome &outcome = {}) { m_outcome = outcome; }

private:
    friend class Line;

    bool isCommand() const { return m_terms.priority <= Priority::Command; }

    Terms m_terms;
    Exchange m_exchange;
    Then m_then;
    std::optional<Outcome> m_outcome;
    bool m_started = false;
    bool m_inFlight = false;
    bool m_needsLook = false;
    bool m_hasLastResort = false;
    int m_echoes = 0;
    int m_attempt = 0;
    /// Frames, by their place among all that the line has sent.
    qint64 m_firstAttempt = 0;
    qint64 m_lastAct = 0;
    Duration m_sentAt{};
    Duration m_holdsLineUntil{};
    Duration m_deadline{};
};

} // namespace rackpanel
